//! `thermometry-comparison`: T − T90 from several fits side by side, as in the source's Table 9. Nothing is fitted.

mod outputs;
mod presentation;

use super::temperatures::Temperatures;
use crate::engine::{Calculation, Calculator, Input, Isotherms, Method, Model, Outputs, Pilot, Presentation};
use crate::error::Result;
use crate::units::{Dimension, Unit};

pub static METHOD: Method = Method {
    name: "thermometry-comparison",
    summary: "T − T90 from several acoustic-thermometry fits, side by side",
    equations: &[super::TEMPERATURE, super::SOURCE],
    takes_fits: &["acoustic-thermometry"],
    ..Method::new(build)
};

struct Comparison {
    /// Each with the name of its analysis.
    fits: Vec<(String, Temperatures)>,
    isotherms: Isotherms,
}

fn build(input: &Input, _: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let fits: Vec<_> = input.products::<Temperatures>().map(|(name, fit)| (name.to_owned(), fit.clone())).collect();
    let all = fits.iter().flat_map(|(_, fit)| &fit.each).map(|own| own.t90);
    let isotherms = Isotherms::new(all, 0.05, Unit::si(Dimension::TEMPERATURE));
    Ok(Box::new(Calculation(Comparison { fits, isotherms })))
}

impl Calculator for Comparison {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
