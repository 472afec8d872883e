//! The virial series at every order: which to choose, and what cutting it off costs.
//!
//! B moves with the order by more than its standard error, which holds the order as known. The next
//! order up is the best measure of that bias that the data offer.

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::engine::{Input, NamedValue, Presentation, derived};
use crate::report::{Axis, Figure, Point, Series, Table, Warning};
use crate::uncertainty::Uncertain;
use crate::units::{Unit, format};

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

    /// `own`, the coefficient in place `index` of N0, B and C, with the truncation uncertainty of `order` added.
    pub fn combined(&self, order: usize, index: usize, own: Uncertain, input: &Input) -> Uncertain {
        let at = |order: usize| self.at(order)?.leading.get(index).copied();
        let cut = at(order)
            .zip(at(order + 1))
            .map_or(0.0, |(own, next)| truncation(own, next).copysign(next.value - own.value));
        // It is the one next term that moves all three.
        own.plus_error(input.method_error("truncation", 0), cut)
    }

    /// N0, B and C with their truncation uncertainties, which `leading` has, where those are known.
    pub fn combined_results(&self, order: usize, volume_unit: &Unit, leading: &[Uncertain]) -> Vec<NamedValue> {
        let Some((own, _)) = self.at(order).zip(self.at(order + 1)) else { return Vec::new() };
        let combined = [
            (
                derived(
                    "N0_combined",
                    "N₀, combined",
                    "N₀ with its statistical and truncation uncertainties combined.",
                ),
                Unit::one(),
            ),
            (
                derived("B_combined", "B, combined", "B with its statistical and truncation uncertainties combined."),
                volume_unit.clone(),
            ),
            (
                derived("C_combined", "C, combined", "C with its statistical and truncation uncertainties combined."),
                volume_unit.pow(2),
            ),
        ];
        let free = combined.into_iter().zip(leading).enumerate().filter(|(index, _)| own.leading[*index].sigma > 0.0);
        free.map(|(_, ((info, unit), number))| info.result(number.clone(), &unit)).collect()
    }

    /// Adds the table and the plot of the orders, and what they say of the chosen one.
    pub fn present(&self, presentation: &mut Presentation, order: usize, volume_unit: &Unit) {
        if self.0.len() < 2 {
            return;
        }
        presentation.figures.push(self.figure(order, volume_unit));
        presentation.tables.push(self.table(order, volume_unit));
        let Some(own) = self.at(order) else { return };
        let Some(next) = self.at(order + 1) else {
            return presentation.warnings.push(Warning::note(
                "the next order up cannot be fitted, so the error of cutting the series off is not known",
            ));
        };
        if own.is_bettered_by(next) && next.leading[1].sigma > 0.0 {
            let [b, sigma] = [next.leading[1].value, next.leading[1].sigma].map(|si| volume_unit.express(si));
            let b = volume_unit.after(format::with_uncertainty(b, sigma));
            presentation.warnings.push(Warning::note(format!(
                "order {} fits significantly better, and gives B = {b}; order = auto chooses",
                order + 1
            )));
        }
    }

    /// The orders near the chosen one. Far below it B is wrong by too much to share an axis.
    fn figure(&self, order: usize, volume_unit: &Unit) -> Figure {
        let points = |is_chosen: bool| {
            let near = self.0.iter().filter(move |fit| fit.order + 1 >= order && (fit.order == order) == is_chosen);
            near.map(|fit| Point { sigma: fit.leading[1].sigma, ..Point::at(fit.order as f64, fit.leading[1].value) })
        };
        let axis = Axis::plain("order").including([order as f64 - 2.0, order as f64 + 3.0]);
        Figure::new("orders", "B against order", axis, Axis::new("B", volume_unit))
            .with([Series::markers("other orders", 0, points(false)), Series::markers("this fit", 1, points(true))])
    }

    fn table(&self, order: usize, volume_unit: &Unit) -> Table {
        let fits = || self.0.iter();
        Table::new("orders", "Orders")
            .plain("order", fits().map(|fit| fit.order))
            .plain("reduced_chi2", fits().map(|fit| fit.chi2 / fit.dof as f64))
            .plain("N0", fits().map(|fit| fit.leading[0].value))
            .plain("sigma_N0", fits().map(|fit| fit.leading[0].sigma))
            .quantity("B", volume_unit, fits().map(|fit| fit.leading[1].value))
            .quantity("sigma_B", volume_unit, fits().map(|fit| fit.leading[1].sigma))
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
