//! `thermometry-comparison`: T − T90 from several fits side by side, as in the source's Table 9. Nothing is fitted.

mod model;
mod outputs;
mod presentation;

use self::model::{Comparison, build};
use crate::engine::{Calculator, Method, Outputs, Presentation};

pub static METHOD: Method = Method {
    name: "thermometry-comparison",
    summary: "T − T90 from several acoustic-thermometry fits, side by side",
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
