//! What an analysis's settings and rows say of its gas, where that is in doubt.

use crate::data::Dataset;
use crate::engine::options::Settings;
use crate::engine::options::common::{FLUID, MASS_FRACTION, MOLE_FRACTION};
use crate::error::{Error, Result, bail};
use crate::fluids::{Identity, Substance};
use crate::report::{Span, Warning};

pub(super) fn check_composition(settings: &Settings) -> Result<()> {
    if settings.is_set(MOLE_FRACTION.name) && settings.is_set(MASS_FRACTION.name) {
        bail!("x1 and w1 are both set; keep one of them");
    }
    settings.composition().check().map_err(|error| error.at(FLUID.name))
}

/// How each name that is not plainly a known fluid's was taken. With M set, any name will do.
pub(super) fn doubts(settings: &Settings) -> Vec<Warning> {
    let has_mass = settings.given_molar_mass().is_some();
    let doubt = |substance: &Substance| match substance.identity {
        Identity::Formula(_) if has_mass => None,
        Identity::Unknown if !has_mass => substance.doubt().map(Warning::new),
        _ => substance.doubt().map(Warning::note),
    };
    settings.composition().components.iter().filter_map(doubt).collect()
}

/// A method that fails may have done so for want of a misspelt fluid.
pub(super) fn with_suggestion(error: Error, settings: &Settings) -> Error {
    let unknown = settings.composition().components.iter().filter(|own| own.molar_mass().is_none());
    match unknown.filter_map(Substance::doubt).next() {
        Some(doubt) if matches!(error, Error::Input(_)) && !error.to_string().contains(&doubt) => {
            Error::input(format!("{error} ({doubt})"))
        }
        _ => error,
    }
}

/// To a method that describes one gas, rows with different fractions `x1`, `x2`, `w1`, … do not belong together.
pub(super) fn mixed_compositions(dataset: &Dataset, rows: &[usize]) -> Option<Warning> {
    let is_fraction = |name: &str| {
        name.strip_prefix(['x', 'w']).is_some_and(|number| number.parse::<u8>().is_ok_and(|number| number > 0))
    };
    dataset.columns.iter().filter(|column| is_fraction(&column.name)).find_map(|column| {
        let Span { low, high } =
            Span::of(rows.iter().filter_map(|row| column.number(*row))).filter(|span| span.width() > 1e-3)?;
        let kind = if column.name.starts_with('x') { "mole" } else { "mass" };
        let range = format!("the {kind} fraction {} runs from {low} to {high}", column.name);
        Some(Warning::new(format!("{range}, yet the rows are fitted as one gas; choose one composition")))
    })
}
