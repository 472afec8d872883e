//! The temperatures and the acoustic virial coefficients, with the errors of the sound and of the radius.

use num_dual::Dual64;

use super::model::ThermometryModel;
use super::options::{HIGHER, OWN};
use super::readings::Reading;
use super::route::Route;
use crate::engine::input::grouping::temperature_key;
use crate::engine::input::statistics::root_mean_square;
use crate::engine::{Evaluation, NamedValue, Outputs, Rows, Varied, derived};
use crate::methods::acoustic::columns::mode_name;
use crate::methods::acoustic::temperatures::{Temperature, Temperatures};
use crate::physics::{GAS_CONSTANT, WATER_TRIPLE_POINT};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit, format};

/// γ⁰.
const MONATOMIC_RATIO: f64 = 5.0 / 3.0;

impl ThermometryModel {
    /// The isotherms that have points in the fit.
    pub(super) fn used(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.isotherms.len()).filter(|index| self.places[*index][0].is_some())
    }

    /// What the sound and the radius each give to T, which is their product times the route's constant.
    fn factors(&self, values: &Varied<Vec<Dual64>>, index: usize) -> [Uncertain; 2] {
        let (intercept, own) =
            (|values: &[Dual64], index: usize| self.coefficients(values, index)[0], &self.isotherms[index]);
        let Some(reference) = self.route.reference() else {
            return [
                values.uncertain(|values| intercept(values, index)),
                own.absolute_radius(self.expansion.as_ref()).known_part().powf(2.0),
            ];
        };
        if index == reference {
            return [values.uncertain(|_| 1.0.into()), Uncertain::exact(1.0)];
        }
        let other = &self.isotherms[reference];
        let growth = match (&self.expansion, &own.radius, &other.radius) {
            (Some(expansion), ..) => {
                (&expansion.squared_ratio(own.temperature) / &expansion.squared_ratio(other.temperature)).known_part()
            }
            (None, Some(radius), Some(reference)) => (radius / reference).powf(2.0),
            _ => Uncertain::unknown(f64::NAN),
        };
        [values.uncertain(|values| intercept(values, index) / intercept(values, reference)), growth]
    }

    fn constant(&self) -> Uncertain {
        match &self.route {
            Route::Relative { temperature, .. } => Uncertain::exact(*temperature),
            Route::Absolute { molar_mass } => molar_mass * (MONATOMIC_RATIO * GAS_CONSTANT).recip(),
        }
    }

    /// The thermodynamic one.
    fn temperature(&self, values: &Varied<Vec<Dual64>>, index: usize) -> Uncertain {
        let [sound, radius] = self.factors(values, index);
        &(&sound * &radius) * &self.constant()
    }

    /// The isotherms whose temperatures are found.
    pub(super) fn found(&self) -> impl Iterator<Item = usize> {
        self.used().filter(|index| Some(*index) != self.route.reference())
    }

    fn difference(&self, values: &Varied<Vec<Dual64>>, index: usize) -> Uncertain {
        &self.temperature(values, index) - &Uncertain::exact(self.isotherms[index].temperature)
    }

    fn scatter(&self, at: &Evaluation<'_>) -> f64 {
        root_mean_square(self.fitted().map(|reading| self.deviation(at.values, reading)))
    }

    pub(super) fn temperatures(&self, at: &Evaluation<'_>) -> Temperatures {
        let values = at.varied(<[_]>::to_vec);
        let relative = |found: Uncertain| found.sigma().unwrap_or(f64::NAN) / found.value;
        let each = self.found().map(|index| {
            let [from_sound, from_radius] = self.factors(&values, index).map(relative);
            let (t90, difference) = (self.isotherms[index].temperature, self.difference(&values, index));
            Temperature { t90, difference, from_sound, from_radius, from_molar_mass: relative(self.constant()) }
        });
        Temperatures { each: each.collect(), scatter: self.scatter(at) }
    }

    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (values, all, ppm) = (at.varied(<[_]>::to_vec), || self.readings.iter(), Unit::ppm());
        let (volume, unit) = (Unit::cubic_centimetres_per_mole(), &self.grouping.unit);
        let t90 = || self.used().map(|index| self.isotherms[index].temperature);
        let by_isotherm =
            |id, title| Rows::new(id, title).keyed(t90().map(temperature_key)).quantity("T90", unit, t90());
        let acoustic = |power: usize, index: usize| {
            let over_intercept = values.uncertain(|values| {
                let own = self.coefficients(values, index);
                own[power] / own[0]
            });
            &(&over_intercept * &self.temperature(&values, index)) * GAS_CONSTANT
        };
        let temperatures = by_isotherm("temperatures", "Temperatures")
            .measured("T_minus_T90", &Unit::millikelvin(), self.used().map(|index| self.difference(&values, index)))
            .measured(
                "T_over_Tw",
                &Unit::one(),
                self.used().map(|index| &self.temperature(&values, index) / &Uncertain::exact(WATER_TRIPLE_POINT)),
            )
            .measured("beta_a", &volume, self.used().map(|index| acoustic(1, index)))
            .measured(
                "gamma_a",
                &volume.times(&Unit::si(Dimension::PRESSURE), -1),
                self.used().map(|index| acoustic(2, index)),
            );
        let mut coefficients = by_isotherm("isotherms", "Coefficients");
        for (power, info) in OWN.iter().enumerate() {
            let each = self.used().map(|index| values.uncertain(|values| self.coefficients(values, index)[power]));
            coefficients = coefficients.measured(info.name, &Unit::si(info.dimension), each);
        }
        if self.used().any(|index| self.higher[index][0].is_some()) {
            let cubic = |index: usize| {
                let given = Uncertain::exact(self.isotherms[index].cubic.unwrap_or(0.0));
                self.higher[index][0].map_or(given, |place| at.parameter(place))
            };
            coefficients =
                coefficients.measured(HIGHER[0].name, &Unit::si(HIGHER[0].dimension), self.used().map(cubic));
        }
        let outliers = at.outliers_among(all().map(Reading::is_fitted));
        let points = Rows::with_lines("points", "Points", all().map(|reading| reading.origin))
            .quantity("T90", unit, all().map(|reading| self.isotherms[reading.isotherm].temperature))
            .quantity("P", &self.pressure_unit, all().map(|reading| reading.pressure))
            .plain("mode", all().map(|reading| reading.mode.map(mode_name)))
            .quantity("deviation", &ppm, all().map(|reading| self.deviation(at.values, reading)))
            .plain("residual", all().map(|reading| self.deviation(at.values, reading) / reading.sigma))
            .plain("outlier", outliers.iter().copied())
            .plain("fitted", all().map(Reading::is_fitted))
            .plain("masked", all().map(|reading| reading.origin.masked));
        Outputs {
            values: self.results(at, &values),
            tables: vec![temperatures, coefficients, points],
            ..Outputs::default()
        }
    }

    fn results(&self, at: &Evaluation<'_>, values: &Varied<Vec<Dual64>>) -> Vec<NamedValue> {
        let difference = |index: usize| {
            derived(
                "T_minus_T90",
                "T − T₉₀",
                "The thermodynamic temperature less T90. A thermometry-budget adds the terms that no fit sees.",
            )
            .result(self.difference(values, index), &Unit::millikelvin())
            .indexed(format::significant(self.isotherms[index].temperature, 7))
        };
        let mut results: Vec<NamedValue> = self.found().map(difference).collect();
        let rms = derived("rms", "RMS of Δu²/u²", "The root mean square of the fitted points' relative deviations.");
        results.push(rms.result(Uncertain::unknown(format::rounded(self.scatter(at), 3)), &Unit::ppm()));
        let at_water = || self.used().find(|index| self.isotherms[*index].temperature == WATER_TRIPLE_POINT);
        if let Some(index) = self.route.reference().or_else(at_water).filter(|_| self.is_monatomic) {
            let isotherm = &self.isotherms[index];
            let radius = isotherm.absolute_radius(self.expansion.as_ref());
            let temperature =
                if self.route.reference().is_some() { self.constant().value } else { isotherm.temperature };
            let info = derived(
                "M",
                "M",
                "The molar mass that A0 and the radius imply at the reference isotherm. A radius with no error is taken as exact.",
            );
            let intercept = values.uncertain(|values| self.coefficients(values, index)[0]);
            let squared_speed = &intercept * &radius.powf(2.0).known_part();
            results.push(info.result(
                &squared_speed.recip() * (MONATOMIC_RATIO * GAS_CONSTANT * temperature),
                &Unit::grams_per_mole(),
            ));
        }
        results
    }
}
