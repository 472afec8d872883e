//! What the isotherms' intercepts and slopes give.

use num_dual::{Dual64, DualNum};

use super::model::{Line, SoundIsothermsModel, Unknown};
use crate::engine::input::statistics::deviation;
use crate::engine::{Evaluation, NamedValue, Outputs, ParameterInfo, Rows, derived};
use crate::methods::virial::layout::{FRACTION, MOLAR_MASS};
use crate::methods::virial::readings::Reading;
use crate::physics::GAS_CONSTANT;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

impl SoundIsothermsModel {
    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (values, (info, unit)) = (at.values, self.unknown_info());
        let is_fitted = |(reading, line): (&Reading, &Line)| reading.is_fitted() && !line.terms.is_empty();
        let outliers = at.outliers_among(self.all().map(is_fitted));
        let lines: Vec<&Line> = self.fitted_lines().collect();
        let duals = at.varied(<[Dual64]>::to_vec);
        let each = |function: &dyn Fn(&[Dual64], &Line) -> Dual64| -> Vec<Uncertain> {
            lines.iter().map(|line| duals.uncertain(|values| function(values, line))).collect()
        };
        let acoustic = |power: usize| each(&|values, line| line.acoustic_virial(values, power));
        let (second, unknowns) = (acoustic(1), each(&|values, line| self.solve(values, line)));
        let by_isotherm = Rows::new("isotherms", "Isotherms")
            .plain("isotherm", (1..=self.lines.len()).filter(|label| !self.lines[label - 1].terms.is_empty()))
            .plain("sample", lines.iter().map(|line| line.sample + 1))
            .quantity("T", &self.isotherms.unit, lines.iter().map(|line| line.temperature))
            .plain("points", lines.iter().map(|line| line.points))
            .measured(info.name, &unit, unknowns)
            .measured("u0", &Unit::si(Dimension::SPEED), each(&|values, line| values[line.terms.start].sqrt()))
            .measured("beta_a", &self.volume_unit, second)
            .measured("gamma_a", &self.volume_unit.times(&Unit::si(Dimension::PRESSURE), -1), acoustic(2));
        let points = Rows::with_lines("points", "Points", self.all().map(|(reading, _)| reading.origin))
            .quantity("T", &self.isotherms.unit, self.all().map(|(reading, _)| reading.temperature))
            .quantity("P", &self.pressure_unit, self.all().map(|(reading, _)| reading.pressure))
            .quantity("u", &Unit::si(Dimension::SPEED), self.all().map(|(reading, _)| reading.sound()))
            .quantity(
                "deviation",
                &Unit::ppm(),
                self.all().map(|(reading, line)| Self::deviation(values, reading, line)),
            )
            .plain("residual", self.all().map(|(reading, line)| Self::deviation(values, reading, line) / reading.sigma))
            .plain("outlier", outliers.iter().copied())
            .plain("fitted", self.all().map(is_fitted))
            .plain("masked", self.all().map(|(reading, _)| reading.origin.masked));

        let means = self.means(at, &lines);
        Outputs { values: means, tables: vec![by_isotherm, points], ..Outputs::default() }
    }

    /// What a line's intercept gives, from A0 = γ⁰RT/M.
    fn solve(&self, values: &[Dual64], line: &Line) -> Dual64 {
        let ratio = values[line.terms.start] / (GAS_CONSTANT * line.temperature);
        let ends = [0, self.species.len() - 1].map(|index| &self.species[index]);
        let masses = ends.map(|species| species.molar_mass.unwrap_or(f64::NAN));
        let heats = ends.map(|species| species.heat_capacity_at(line.temperature));
        let blend = |[first, second]: [f64; 2], x1: Dual64| x1 * (first - second) + second;
        let mass_at = |x1: Dual64| blend(heats, x1) / (blend(heats, x1) - 1.0) / ratio;
        let stated = Dual64::from(self.samples[line.sample].stated.unwrap_or(if self.species.len() == 2 {
            f64::NAN
        } else {
            1.0
        }));
        match self.unknown {
            Unknown::MolarMass => mass_at(if heats[0] == heats[1] { 1.0.into() } else { stated }),
            Unknown::HeatCapacity => (-(ratio * blend(masses, stated)).recip() + 1.0).recip(),
            // Newton's method; one step is exact if the two heat capacities are equal.
            Unknown::Fraction => (0..20).fold(Dual64::from(0.5), |x1, _| {
                let slope =
                    masses[0] - masses[1] + (heats[0] - heats[1]) / ((blend(heats, x1).re - 1.0).powi(2) * ratio.re);
                x1 - (blend(masses, x1) - mass_at(x1)) / slope
            }),
            Unknown::Nothing => f64::NAN.into(),
        }
    }

    pub(super) fn unknown_info(&self) -> (ParameterInfo, Unit) {
        const HELP: &str = "The isotherms' mean. Its error is the larger of the fit's and that from their scatter.";
        match self.unknown {
            Unknown::MolarMass => (derived(MOLAR_MASS.name, MOLAR_MASS.symbol, HELP), self.mass_unit.clone()),
            Unknown::Fraction => (derived(FRACTION.name, FRACTION.symbol, HELP), Unit::one()),
            _ => (derived("cp_R", "cp⁰/R", HELP), Unit::one()),
        }
    }

    /// For each sample, the mean of M or x1 over its isotherms.
    fn means(&self, at: &Evaluation<'_>, lines: &[&Line]) -> Vec<NamedValue> {
        let (info, unit) = self.unknown_info();
        let mean = |own: &[&Line]| {
            let each = at.varied(|values| own.iter().map(|line| self.solve(values, line)).collect::<Vec<_>>());
            let (count, sample) = (own.len() as f64, own[0].sample);
            let mean = each.uncertain(|each| each.iter().sum::<Dual64>() / count);
            let found: Vec<f64> = each.central.iter().map(|own| own.re).collect();
            let scatter = deviation(&found, mean.value).unwrap_or(0.0) / count.sqrt();
            let excess = (scatter * scatter - mean.variance()).max(0.0).sqrt();
            let mean =
                info.result(mean.plus_error(at.input.method_error("scatter of the isotherms", sample), excess), &unit);
            if self.samples.len() > 1 { mean.indexed(sample + 1) } else { mean }
        };
        lines
            .chunk_by(|a, b| a.sample == b.sample)
            .filter(|_| matches!(self.unknown, Unknown::MolarMass | Unknown::Fraction))
            .map(mean)
            .collect()
    }
}
