//! The terms, their root sum of squares, and T − T90 with that.

use super::model::{Budget, Term};
use super::outputs::differences;
use crate::engine::{Outputs, Presentation};
use crate::methods::acoustic::temperatures::Temperatures;
use crate::report::{Axis, Figure, Mark, Point, Series, Table};
use crate::uncertainty::{Cause, ErrorMatrix, ErrorSource, Uncertain};
use crate::units::{Dimension, Unit};

/// A term for each uncertain setting of the chain, which the engine has added to the outputs.
fn terms_of_settings(budget: &Budget, outputs: &Outputs) -> Vec<Term> {
    let whole = outputs.column("temperatures", "T_minus_T90").iter();
    let added: Vec<Uncertain> = whole.zip(differences(budget)).map(|(whole, own)| whole - &own).collect();
    let label =
        |source: &ErrorSource| if let Cause::Constant { label } = &source.cause { Some(label.clone()) } else { None };
    let mut terms = Vec::new();
    for (name, sizes) in ErrorMatrix::of(&Vec::from_iter(&added)).budget(label) {
        if let Some(name) = name.filter(|_| sizes.iter().any(|size| *size > 0.0)) {
            let sizes = sizes.iter().zip(&budget.temperatures).map(|(size, temperature)| size / temperature).collect();
            terms.push(Term { name, sizes });
        }
    }
    terms.sort_by(|a, b| a.name.cmp(&b.name));
    terms
}

pub fn present(own: &Budget, outputs: &Outputs) -> Presentation {
    let (temperatures, terms) = (&own.temperatures, [own.terms.clone(), terms_of_settings(own, outputs)].concat());
    let combined: Vec<f64> =
        (0..temperatures.len()).map(|index| terms.iter().map(|term| term.sizes[index]).fold(0.0, f64::hypot)).collect();
    let absolute = || combined.iter().zip(temperatures).map(|(relative, temperature)| relative * temperature);
    let (kelvin, millikelvin, ppm, coverage) =
        (Unit::si(Dimension::TEMPERATURE), Unit::millikelvin(), Unit::ppm(), own.coverage_factor);
    let differences = || outputs.column("temperatures", "T_minus_T90").iter().map(|difference| difference.value);
    let summary = Table::new("temperatures", "Temperatures")
        .quantity("T90", &kelvin, temperatures.iter().copied())
        .quantity("T_minus_T90", &millikelvin, differences())
        .quantity("sigma_T_minus_T90", &millikelvin, absolute())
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

    let mut figures: Vec<Figure> = Vec::from_iter(own.differences.is_some().then(|| {
        let points = temperatures
            .iter()
            .zip(differences())
            .zip(absolute())
            .map(|((t90, difference), sigma)| Point { sigma, ..Point::at(*t90, difference) });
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
    Presentation { figures, tables: vec![budget, summary], warnings: own.warnings.clone() }
}
