//! How far each slider reaches, and what moving it does to the user's choices.

use super::fitted::Fitted;
use crate::engine::choices::{Analysis, Sliders, Treatment};
use crate::fit::Role;
use crate::units::{Unit, format};

impl Fitted {
    /// The sliders that have been moved, as indices and values.
    pub fn moved(&self, sliders: &Sliders) -> Vec<(usize, f64)> {
        sliders.moved.iter().filter_map(|(name, value)| Some((self.index_of(name).ok()?, *value))).collect()
    }

    /// How far a slider reaches to each side of the best value: five standard errors. A parameter
    /// that is not free gets the error that it would have if it were, beside the linear ones alone.
    pub fn slider_half_width(&self, index: usize) -> f64 {
        if self.parameters[index].is_for_trying {
            return self.parameters[index].half_width;
        }
        let own = self.sigma(index).filter(|_| self.parameters[index].variable.role == Role::Free);
        let freed = || {
            let objective = self.objective();
            let others = objective.indices(|variable| variable.role == Role::Free && !variable.linear);
            let alone = objective.with_role(&others, Role::Fixed).with_role(&[index], Role::Free);
            alone.covariance(&self.minimum().values, self.chi2_unit()).ok().map(|covariance| covariance.sigma(index))
        };
        self.sensible_half_width(index, own.or_else(freed).map(|sigma| 5.0 * sigma))
    }

    /// A half-width for parameter `index` that is neither absurdly wide nor lost in rounding.
    pub(super) fn sensible_half_width(&self, index: usize, wanted: Option<f64>) -> f64 {
        let size = self.minimum().values[index].abs();
        let fallback = if size > 0.0 { 0.01 * size } else { self.parameters[index].unit.difference().to_si(1.0) };
        wanted
            .filter(|width| width.is_normal())
            .unwrap_or(fallback)
            .min(self.parameters[index].half_width)
            .max(1e-10 * size)
    }

    /// Moves sliders to new values. `shown` are the values on show, which the others keep unless they are solved for.
    pub fn move_sliders(&self, sliders: &mut Sliders, shown: &[f64], changes: &[(usize, f64)]) {
        let earlier = self.moved(sliders);
        sliders.moved.clear();
        for (index, parameter) in self.parameters.iter().enumerate() {
            let find =
                |moves: &[(usize, f64)]| moves.iter().find(|(moved, _)| *moved == index).map(|(_, value)| *value);
            let kept = match parameter.variable.role {
                Role::Free if sliders.follow_valley || parameter.variable.linear => None,
                Role::Free => {
                    find(&earlier).or(shown.get(index).copied().filter(|value| *value != self.minimum().values[index]))
                }
                Role::Fixed | Role::Derived => find(&earlier),
            };
            if let Some(value) = find(changes).or(kept) {
                sliders.moved.insert(parameter.name.clone(), parameter.variable.bounds.clamp(value));
            }
        }
    }

    /// Makes the sliders' values the start of the fit, and the values of what is not free.
    pub fn adopt_sliders(&self, analysis: &mut Analysis) {
        for (index, value) in self.moved(&analysis.sliders) {
            let is_free = self.parameters[index].variable.role == Role::Free;
            self.treat(analysis, index, (!is_free).then_some(Treatment::Fixed), Some(value));
        }
        analysis.sliders.moved.clear();
    }

    /// Fixes or frees a parameter, or gives it a value, and takes its slider's excursion back.
    pub fn treat(&self, analysis: &mut Analysis, index: usize, treatment: Option<Treatment>, value: Option<f64>) {
        let parameter = &self.parameters[index];
        analysis.choose(
            &parameter.names().collect::<Vec<_>>(),
            treatment,
            value.map(|value| exact_text(value, &parameter.unit)),
        );
        analysis.sliders.moved.shift_remove(&parameter.name);
    }
}

/// Text that reads back as exactly `si`: in `unit` if that is possible, or else in SI.
fn exact_text(si: f64, unit: &Unit) -> String {
    let shown = format::tidy(unit.express(si));
    let is_exact = Unit::parse(unit.label()).is_ok_and(|plain| plain == *unit && plain.to_si(shown) == si);
    let (number, unit) = if is_exact { (shown, unit.clone()) } else { (si, Unit::si(unit.dimension())) };
    if unit.is_one() { format::exact(number) } else { format!("{} {}", format::exact(number), unit.label()) }
}
