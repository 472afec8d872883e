//! Each T − T90, with the user's terms among its errors.

use super::model::Budget;
use crate::engine::input::grouping::temperature_key;
use crate::engine::{Outputs, Rows};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

pub fn outputs(budget: &Budget) -> Outputs {
    let rows = Rows::new("temperatures", "Temperatures")
        .keyed(budget.temperatures.iter().copied().map(temperature_key))
        .quantity("T90", &Unit::si(Dimension::TEMPERATURE), budget.temperatures.iter().copied())
        .measured("T_minus_T90", &Unit::millikelvin(), differences(budget));
    Outputs { tables: vec![rows], ..Outputs::default() }
}

/// Their values are NaN if there is no fit.
pub fn differences(budget: &Budget) -> Vec<Uncertain> {
    let users = &budget.terms[budget.terms.len() - budget.errors.len()..];
    let with_terms = |index: usize| {
        let mut difference = budget.differences.as_ref().map_or(Uncertain::unknown(f64::NAN), |all| all[index].clone());
        for (term, error) in users.iter().zip(&budget.errors) {
            difference.add_error(error.clone(), term.sizes[index] * budget.temperatures[index]);
        }
        difference
    };
    (0..budget.temperatures.len()).map(with_terms).collect()
}
