//! The NBS equation's amplitudes, and each point's G.

use super::model::NbsModel;
use crate::engine::{Evaluation, Outputs};
use crate::methods::critical::potential_outputs::Row;

impl NbsModel {
    /// `line` has each point's y, G and σ(G).
    pub(super) fn outputs(&self, at: &Evaluation<'_>, rows: &[Row<'_>], line: &[[f64; 3]]) -> Outputs {
        let equation = at.varied(|values| self.fluid(values).equation);
        self.data.outputs(at, rows, Vec::new(), &equation, |table| {
            table.plain("G", line.iter().map(|[_, ordinate, _]| *ordinate))
        })
    }
}
