//! The virial series cut off at every order: which to choose, and how they compare with the whole series.

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::engine::Presentation;
use crate::engine::series::{OrderResult, orders_figure};
use crate::report::{Axis, Table, Warning};
use crate::units::Unit;

/// More coefficients are taken while chance would improve χ² as much less often than this.
const SIGNIFICANCE: f64 = 0.02;

/// A value with its standard error, from a fit that is made only for comparison.
#[derive(Clone, Copy)]
pub struct Coefficient {
    pub value: f64,
    pub sigma: f64,
}

/// The converged fit at one order.
#[derive(Clone)]
pub struct OrderFit {
    pub order: usize,
    pub chi2: f64,
    pub dof: usize,
    /// N0, B and, from order 2, C.
    pub leading: Vec<Coefficient>,
    /// The errors that are shown, over those in `leading`, which follow the scatter even where it is low.
    pub widening: f64,
}

impl OrderFit {
    /// The F test for nested models.
    fn is_bettered_by(&self, higher: &Self) -> bool {
        let (added, dof) = (self.dof.saturating_sub(higher.dof) as f64, higher.dof as f64);
        let ratio = (self.chi2 - higher.chi2) / added / (higher.chi2 / dof);
        FisherSnedecor::new(added, dof)
            .is_ok_and(|f| ratio > 0.0 && (ratio.is_infinite() || f.sf(ratio) < SIGNIFICANCE))
    }
}

/// From the lowest order up.
#[derive(Clone, Default)]
pub struct Orders(pub Vec<OrderFit>);

impl Orders {
    /// The lowest order that neither of the next two betters: one coefficient may be small by accident.
    pub fn choice(&self) -> Option<usize> {
        let is_enough = |(index, fit): &(usize, &OrderFit)| {
            !self.0[index + 1..].iter().take(2).any(|higher| fit.is_bettered_by(higher))
        };
        self.0.iter().enumerate().find(is_enough).map(|(_, fit)| fit.order)
    }

    fn at(&self, order: usize) -> Option<&OrderFit> {
        self.0.iter().find(|fit| fit.order == order)
    }

    /// What the next order up says of the bias of B and of C. A later fit gives less weight to those with more.
    pub fn truncations(&self, order: usize) -> [f64; 2] {
        let at = |order: usize, index: usize| self.at(order)?.leading.get(index).copied();
        [1, 2].map(|index| at(order, index).zip(at(order + 1, index)).map_or(0.0, |(own, next)| truncation(own, next)))
    }

    /// Adds the table and the plot of the orders, and what they say of the chosen one.
    pub fn present(&self, presentation: &mut Presentation, order: usize, series: Option<[f64; 2]>, volume_unit: &Unit) {
        if self.0.len() < 2 {
            return;
        }
        let result = |fit: &OrderFit| OrderResult {
            order: fit.order,
            value: fit.leading[1].value,
            sigma: fit.widening * fit.leading[1].sigma,
        };
        let (results, axes) =
            (Vec::from_iter(self.0.iter().map(result)), [Axis::plain("order"), Axis::new("B", volume_unit)]);
        presentation.figures.push(orders_figure(
            "B against order".to_owned(),
            axes,
            &results,
            self.at(order).map(|_| order),
            series,
        ));
        presentation.tables.push(self.table(order, volume_unit));
        let Some((own, next)) = self.at(order).zip(self.at(order + 1)) else { return };
        if own.is_bettered_by(next) && next.leading[1].sigma > 0.0 {
            presentation
                .warnings
                .push(Warning::note(format!("order {} fits significantly better; order = auto chooses", order + 1)));
        }
    }

    fn table(&self, order: usize, volume_unit: &Unit) -> Table {
        let fits = || self.0.iter();
        Table::new("orders", "Orders")
            .plain("order", fits().map(|fit| fit.order))
            .plain("reduced_chi2", fits().map(|fit| fit.chi2 / fit.dof as f64))
            .plain("N0", fits().map(|fit| fit.leading[0].value))
            .plain("sigma_N0", fits().map(|fit| fit.widening * fit.leading[0].sigma))
            .quantity("B", volume_unit, fits().map(|fit| fit.leading[1].value))
            .quantity("sigma_B", volume_unit, fits().map(|fit| fit.widening * fit.leading[1].sigma))
            .quantity(
                "truncation_B",
                volume_unit,
                fits().map(|fit| self.at(fit.order + 1).map(|next| truncation(fit.leading[1], next.leading[1]))),
            )
            .plain("used", fits().map(|fit| fit.order == order))
    }
}

/// The shift to the next order estimates the bias, and has the variance σ²_next − σ² itself.
fn truncation(own: Coefficient, next: Coefficient) -> f64 {
    ((next.value - own.value).powi(2) + (next.sigma.powi(2) - own.sigma.powi(2)).max(0.0)).sqrt()
}
