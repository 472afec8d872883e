//! `thermometry-comparison`: T − T90 from several fits side by side, as in the source's Table 9. Nothing is fitted.

mod model;
mod outputs;
mod presentation;

use self::model::{Comparison, build};
use crate::engine::{Calculator, Family, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "thermometry-comparison",
    title: "Thermometry, compared",
    family: Family::Acoustic,
    summary: "T − T90 from several acoustic-thermometry fits, side by side",
    needs: "several fits of acoustic thermometry",
    gives: "their T − T₉₀ side by side",
    equations: &[super::TEMPERATURE, super::SOURCE],
    takes_fits: &["acoustic-thermometry"],
    ..Method::new(build)
};

impl Calculator for Comparison {
    fn outputs(&self) -> Outputs {
        outputs::outputs(self)
    }

    fn present(&self, outputs: &Outputs) -> Presentation {
        presentation::present(self, outputs)
    }
}
