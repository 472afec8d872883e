//! What `thermometry-budget` reads, and what it works out.

use super::options::TERMS;
use crate::data::{Cells, columns};
use crate::engine::options::common::COVERAGE;
use crate::engine::{Calculation, Input, Model, Pilot, SelectedRows};
use crate::error::{Result, bail, quoted};
use crate::methods::acoustic::temperatures::Temperatures;
use crate::report::Warning;
use crate::uncertainty::{IndependentError, Uncertain};
use crate::units::{Dimension, Quantity, Unit};

/// A relative standard uncertainty of T at each temperature.
#[derive(Clone)]
pub struct Term {
    pub name: String,
    pub sizes: Vec<f64>,
}

/// An uncertainty in ppm or the like, or in a unit of temperature, as a fraction of `temperature`.
pub fn relative(size: f64, unit: &Unit, temperature: f64) -> Option<f64> {
    let size = unit.difference().to_si(size).abs();
    match unit.dimension() {
        Dimension::TEMPERATURE => Some(size / temperature),
        Dimension::NONE if !unit.is_one() => Some(size),
        _ => None,
    }
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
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
            let others = [
                Term { name: "microwave fit".to_owned(), sizes: fit.each.iter().map(|own| own.from_radius).collect() },
                Term { name: "molar mass".to_owned(), sizes: fit.each.iter().map(|own| own.from_molar_mass).collect() },
            ];
            terms.extend(others.into_iter().filter(|term| term.sizes.iter().any(|size| *size > 0.0)));
            fit.each.iter().map(|own| own.t90).collect()
        }
        None => input.parts[0].positive_numbers(&columns::T90)?,
    };
    if temperatures.is_empty() {
        bail!("the fit has no isotherm but the reference");
    }
    let (mut warnings, of_fit) = (Vec::new(), terms.len());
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

    let differences = fit.map(|fit| fit.each.iter().map(|own| own.difference.clone()).collect());
    Ok(Box::new(Calculation(Budget {
        errors: (of_fit..terms.len()).map(|index| input.method_error("a term of the budget", index)).collect(),
        temperatures,
        differences,
        terms,
        coverage_factor: input.settings.get(&COVERAGE)?,
        warnings,
    })))
}

pub struct Budget {
    /// T90.
    pub temperatures: Vec<f64>,
    /// The fit's T − T90 at each, if there is a fit.
    pub differences: Option<Vec<Uncertain>>,
    /// The fit's, and then the user's.
    pub terms: Vec<Term>,
    /// One for each of the user's terms.
    pub errors: Vec<IndependentError>,
    pub coverage_factor: f64,
    pub warnings: Vec<Warning>,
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
