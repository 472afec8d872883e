//! What `thermometry-comparison` reads, and what it works out.

use crate::engine::{Calculation, Input, Isotherms, Model, Pilot};
use crate::error::Result;
use crate::methods::acoustic::temperatures::Temperatures;
use crate::units::{Dimension, Unit};

pub struct Comparison {
    /// Each with the name of its analysis.
    pub fits: Vec<(String, Temperatures)>,
    pub isotherms: Isotherms,
}

pub fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let fits: Vec<_> = input.products::<Temperatures>().map(|(name, fit)| (name.to_owned(), fit.clone())).collect();
    let all = fits.iter().flat_map(|(_, fit)| &fit.each).map(|own| own.t90);
    let isotherms = Isotherms::new(all, 0.05, Unit::si(Dimension::TEMPERATURE));
    Ok(Box::new(Calculation(Comparison { fits, isotherms })))
}
