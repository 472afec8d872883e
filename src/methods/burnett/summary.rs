//! `virial-summary`: B(T) and C(T) from several analyses, beside tables from the literature. Nothing is fitted.

use crate::data::columns;
use crate::engine::options::common::VOLUME_UNIT;
use crate::engine::{Calculation, Input, Method, Model, Origin, SelectedRows};
use crate::error::Result;
use crate::report::{Axis, Figure, Point, Report, Series, Table};

pub static METHOD: Method = Method {
    name: "virial-summary",
    summary: "B(T) and C(T) across isotherms, with error bars, beside tables from the literature",
    equations: &["Z = 1 + B(T) ρ + C(T) ρ² + …"],
    columns: &[&columns::T, &columns::B],
    optional_columns: &[&columns::C],
    settings: &[&[&VOLUME_UNIT]],
    is_preferred: true,
    ..Method::new(build)
};

/// The virial coefficients at one temperature. What is not known is NaN.
pub struct Entry {
    pub origin: Origin,
    pub temperature: f64,
    /// B and C.
    pub values: [f64; 2],
    pub sigmas: [f64; 2],
}

/// The entries of a part; C only if `with_third`.
pub fn entries(part: &SelectedRows, with_third: bool) -> Result<Vec<Entry>> {
    let (temperatures, second, second_sigmas) =
        (part.positive_numbers(&columns::T)?, part.numbers(&columns::B)?, part.sigmas(&columns::B)?);
    let (third, third_sigmas) =
        if with_third { (part.sparse_numbers(&columns::C)?, part.sigmas(&columns::C)?) } else { Default::default() };
    let known = |list: &[Option<f64>], index: usize| list.get(index).copied().flatten().unwrap_or(f64::NAN);
    let entry = |index: usize| Entry {
        origin: part.origin(index),
        temperature: temperatures[index],
        values: [second[index], known(&third, index)],
        sigmas: [known(&second_sigmas, index), known(&third_sigmas, index)],
    };
    Ok((0..part.rows.len()).map(entry).collect())
}

fn build(input: &Input) -> Result<Box<dyn Model>> {
    // The results of analyses are one series, and come first. Each dataset is a series of its own.
    let mut groups: Vec<(String, Vec<Entry>)> = vec![("this work".to_owned(), Vec::new())];
    for part in &input.parts {
        match entries(part, true)? {
            entries if part.is_result => groups[0].1.extend(entries),
            entries => groups.push((part.dataset.name.clone(), entries)),
        }
    }
    let has_results = !groups[0].1.is_empty();
    let (temperature_unit, volume_unit) = (input.unit(&columns::T)?, input.settings.get(&VOLUME_UNIT)?);
    let units = [volume_unit.clone(), volume_unit.pow(2)];

    let figure = |(index, [id, title, symbol]): (usize, [&'static str; 3])| {
        let series = groups.iter().enumerate().map(|(style, (name, entries))| {
            let known = entries.iter().filter(|entry| entry.values[index].is_finite());
            Series::markers(
                name,
                style,
                known.map(|entry| Point {
                    sigma: entry.sigmas[index].max(0.0),
                    ..entry.origin.point(entry.temperature, entry.values[index])
                }),
            )
        });
        Figure::new(id, title, Axis::new("T", &temperature_unit), Axis::new(symbol, &units[index])).with(series)
    };
    let mut figures: Vec<Figure> =
        [["second", "B against T", "B"], ["third", "C against T", "C"]].into_iter().enumerate().map(figure).collect();
    figures.retain(|figure| !figure.series.is_empty());

    let table = |id, title, groups: &[(String, Vec<Entry>)]| {
        let rows = || groups.iter().flat_map(|(_, entries)| entries);
        Table { sources: rows().map(|entry| entry.origin.source).collect(), ..Table::new(id, title) }
            .plain("source", groups.iter().flat_map(|(name, entries)| entries.iter().map(|_| name.as_str())))
            .quantity("T", &temperature_unit, rows().map(|entry| entry.temperature))
            .quantity("B", &units[0], rows().map(|entry| entry.values[0]))
            .quantity("sigma_B", &units[0], rows().map(|entry| entry.sigmas[0]))
            .quantity("C", &units[1], rows().map(|entry| entry.values[1]))
            .quantity("sigma_C", &units[1], rows().map(|entry| entry.sigmas[1]))
            .plain("masked", rows().map(|entry| entry.origin.masked))
    };
    // A later analysis takes the first table, so the literature stays out of it.
    let (own, literature) = groups.split_at(if has_results { 1 } else { groups.len() });
    let mut tables = vec![table("virials", "Virial coefficients", own)];
    tables.extend((!literature.is_empty()).then(|| table("literature", "Literature", literature)));
    Ok(Box::new(Calculation(Report { figures, tables, ..Report::default() })))
}
