//! What to try next: the series in place of a classical fit, and the instruments' errors beside a series.

use num_dual::Dual64;

use super::fitted::Fitted;
use crate::engine::outputs::Outputs;
use crate::engine::series::{Difference, Lead};
use crate::report::{Remedy, Warning};
use crate::units::format;

/// The series is mentioned if its uncertainty is smaller by this factor. A result that disagrees with it is as much wider.
const WORTH_MENTIONING: f64 = 2.0;

impl Fitted {
    /// Once a series has removed the model's bias, the instruments' is usually the largest that is left.
    pub(super) fn mention_calibrations(&self) -> Option<Warning> {
        let text = "no calibration has an uncertainty, so the instruments are taken as exact; give them one, as in P_scale = 1 ± 1e-4 or T_offset = 0 ± 10 mK";
        (self.model.prior_count() > 0 && !self.has_uncertain_settings()).then(|| Warning::note(text))
    }

    /// About the main result that would gain the most.
    pub(super) fn advise_series(&self, outputs: &Outputs) -> Option<Warning> {
        let (model_error, setting) = (self.best.model_error.as_ref()?, self.method.series_setting?);
        let leads = self.model.leads(&Vec::from_iter(self.minimum().values.iter().copied().map(Dual64::from)));
        let quoted: Vec<_> = outputs.quoted().take(5000).collect();
        let compared = |(lead, difference): (Lead, Difference)| {
            let own = quoted.iter().find(|own| (own.number.value / lead.value.re - 1.0).abs() < 1e-12)?;
            let sigma = own.number.sigma()?;
            let other = Some((sigma * sigma + difference.variance).sqrt()).filter(|other| other.is_normal())?;
            Some((
                sigma / other,
                lead.label,
                own,
                [[own.number.value, sigma], [own.number.value + difference.value, other]],
            ))
        };
        let all =
            leads.into_iter().zip(model_error.differences(|values| self.model.leads(values))).filter_map(compared);
        let (gain, label, own, both) = all.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let [classical, series] = both.map(|[value, sigma]| {
            format::with_uncertainty(own.unit.express(value), own.unit.difference().express(sigma))
        });
        let text = format!(
            "{label} is {} here, mostly uncertain through the model; {setting} = series gives about {}",
            own.unit.after(classical),
            own.unit.after(series)
        );
        let remedy = Remedy { label: "Use the series", setting, value: "series" };
        (gain > WORTH_MENTIONING).then(|| Warning::note(text).with_remedy(remedy))
    }
}
