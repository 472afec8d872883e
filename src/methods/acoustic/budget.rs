//! `thermometry-budget`: the uncertainty of each T − T90, from the fit's terms and the user's, as in the source's Table 2.

use super::thermometry::Temperatures;
use crate::data::{Cells, columns};
use crate::engine::options::common::COVERAGE;
use crate::engine::options::{Group, Setting, Text};
use crate::engine::{Calculation, Input, Method, Model, SelectedRows, Uncertain};
use crate::error::{Result, bail, quoted};
use crate::report::{Axis, Figure, Mark, Point, Report, Series, Table, Warning};
use crate::units::{Dimension, Quantity, Unit};

const TERMS: Setting<Text> = Setting {
    name: "terms",
    label: "Your own terms",
    group: Group::Model,
    kind: Text { otherwise: "none" },
    help: "Standard uncertainties that hold at every temperature: gradient: 0.1 mK; conductivity: 0.2 ppm. A dataset gives those that vary.",
};

pub static METHOD: Method = Method {
    name: "thermometry-budget",
    summary: "The uncertainty budget of each T − T90: the fit's terms, and yours in ppm or mK",
    equations: &["u(T)/T = √(Σ uᵢ²), over the relative uncertainties uᵢ of independent sources", super::SOURCE],
    columns: &[&columns::T90],
    takes_fits: &["acoustic-thermometry"],
    has_own_budget: true,
    settings: &[&[&TERMS, &COVERAGE]],
    ..Method::new(build)
};

/// A relative standard uncertainty of T at each temperature.
struct Term {
    name: String,
    sizes: Vec<f64>,
}

/// An uncertainty in ppm or the like, or in a unit of temperature, as a fraction of `temperature`.
fn relative(size: f64, unit: &Unit, temperature: f64) -> Option<f64> {
    let size = unit.difference().to_si(size).abs();
    match unit.dimension() {
        Dimension::TEMPERATURE => Some(size / temperature),
        Dimension::NONE if !unit.is_one() => Some(size),
        _ => None,
    }
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let fit = match input.products::<Temperatures>().collect::<Vec<_>>()[..] {
        [] => None,
        [(_, fit)] => Some(fit),
        _ => bail!("a budget takes one fit; thermometry-comparison takes several"),
    };
    let mut terms = Vec::new();
    let temperatures: Vec<f64> = match fit {
        Some(fit) => {
            terms.push(Term {
                name: "acoustic fit".to_owned(),
                sizes: fit.each.iter().map(|own| own.from_sound).collect(),
            });
            let radius =
                Term { name: "microwave fit".to_owned(), sizes: fit.each.iter().map(|own| own.from_radius).collect() };
            terms.extend(radius.sizes.iter().any(|size| *size > 0.0).then_some(radius));
            fit.each.iter().map(|own| own.t90).collect()
        }
        None => input.parts[0].positive_numbers(&columns::T90)?,
    };
    if temperatures.is_empty() {
        bail!("the fit has no isotherm but the one at 273.16 K");
    }
    let mut warnings = Vec::new();
    for part in &input.parts {
        terms.extend(tabulated(part, &temperatures, &mut warnings)?);
    }
    let typed = |text: &str| {
        text.split(';')
            .filter(|item| !item.trim().is_empty())
            .map(|item| typed_term(item, &temperatures))
            .collect::<Result<Vec<_>>>()
    };
    terms.extend(typed(&input.settings.get(&TERMS)?.unwrap_or_default()).map_err(|error| error.at(TERMS.name))?);

    let combined: Vec<f64> =
        (0..temperatures.len()).map(|index| terms.iter().map(|term| term.sizes[index]).fold(0.0, f64::hypot)).collect();
    let absolute = || combined.iter().zip(&temperatures).map(|(relative, temperature)| relative * temperature);
    let (kelvin, millikelvin, ppm, coverage) =
        (Unit::si(Dimension::TEMPERATURE), Unit::millikelvin(), Unit::ppm(), input.settings.get(&COVERAGE)?);
    let difference = |index: usize| fit.map_or(f64::NAN, |fit| fit.each[index].difference.value);
    let summary = Table::new("temperatures", "Temperatures")
        .quantity("T90", &kelvin, temperatures.iter().copied())
        .measured("T_minus_T90", &millikelvin, absolute().enumerate().map(|(index, sigma)| [difference(index), sigma]))
        .quantity("expanded", &millikelvin, absolute().map(|sigma| coverage * sigma))
        .quantity("relative", &ppm, combined.iter().copied());
    let names = terms.iter().map(|term| term.name.as_str()).chain(["root sum of squares"]);
    let budget = temperatures.iter().enumerate().fold(
        Table::new("budget", "Budget").plain("source", names),
        |table, (index, temperature)| {
            table.quantity(
                &kelvin.show(*temperature, 7),
                &ppm,
                terms.iter().map(|term| term.sizes[index]).chain([combined[index]]),
            )
        },
    );

    let mut figures: Vec<Figure> = Vec::from_iter(fit.map(|fit| {
        let points =
            fit.each.iter().zip(absolute()).map(|(own, sigma)| Uncertain { sigma, ..own.difference }.at(own.t90));
        Temperatures::figure().with([Series::markers("with the combined standard uncertainty", 0, points)])
    }));
    let marked = |name: &str, style, sizes: &[f64]| {
        let points: Vec<Point> =
            temperatures.iter().zip(sizes).map(|(temperature, size)| Point::at(*temperature, *size)).collect();
        [
            Series::curve("", Mark::Dotted, style, points.iter().map(|point| [point.x, point.y])),
            Series { style, ..Series::markers(name, 0, points) },
        ]
    };
    let each = terms.iter().enumerate().flat_map(|(style, term)| marked(&term.name, Some(style), &term.sizes));
    let figure = Figure::new("terms", "Terms", Axis::new("T₉₀", &kelvin), Axis::new("u(T)/T", &ppm).including([0.0]));
    figures.push(figure.with(marked("combined", None, &combined)).with(each));
    Ok(Box::new(Calculation(Report {
        estimates: Vec::new(),
        figures,
        tables: vec![budget, summary],
        warnings,
        ..Report::default()
    })))
}

fn typed_term(text: &str, temperatures: &[f64]) -> Result<Term> {
    let Some((name, size)) = text.rsplit_once(':') else {
        bail!("{} is not of the form \"gradient: 0.1 mK\"", quoted(text.trim()))
    };
    if name.contains(':') {
        bail!("{} seems to be several terms; put ; between them", quoted(text.trim()));
    }
    let Quantity { value, unit } = Quantity::parse(size)?;
    let sizes: Option<Vec<f64>> =
        temperatures.iter().map(|temperature| relative(value, unit.as_ref()?, *temperature)).collect();
    let Some(sizes) = sizes else { bail!("{} needs a unit such as ppm or mK", quoted(text.trim())) };
    Ok(Term { name: name.trim().to_owned(), sizes })
}

/// Each column but T90 is a term. A temperature takes the row that is nearest to it, which must be within 1 K unless there is only one.
fn tabulated(part: &SelectedRows, temperatures: &[f64], warnings: &mut Vec<Warning>) -> Result<Vec<Term>> {
    let own = part.positive_numbers(&columns::T90)?;
    let nearest = |temperature: &f64| {
        let distance = |index: &usize| (own[*index] - temperature).abs();
        match (0..own.len())
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|index| own.len() == 1 || distance(index) <= 1.0)
        {
            Some(index) => Ok(index),
            None => bail!("{}: no row has a T90 within 1 K of {temperature} K", part.dataset.name),
        }
    };
    let rows: Vec<usize> = temperatures.iter().map(nearest).collect::<Result<_>>()?;
    let mut terms = Vec::new();
    for column in part.dataset.columns.iter().filter(|column| column.name != columns::T90.name) {
        let unit = column.unit_or_one();
        if relative(1.0, &unit, 1.0).is_none() || matches!(column.cells, Cells::Text(_)) {
            warnings.push(Warning::new(format!(
                "{}: the column {} is left out, as it is not numbers in ppm or mK",
                part.dataset.name,
                quoted(&column.name)
            )));
            continue;
        }
        let size = |(index, temperature): (&usize, &f64)| {
            let size = column.number(part.rows[*index]).and_then(|size| relative(size, &unit, *temperature));
            size.ok_or_else(|| {
                part.fault(*index, format!("{} is empty; write 0 if it adds nothing", quoted(&column.name)))
            })
        };
        terms.push(Term {
            name: column.name.clone(),
            sizes: rows.iter().zip(temperatures).map(size).collect::<Result<_>>()?,
        });
    }
    Ok(terms)
}
