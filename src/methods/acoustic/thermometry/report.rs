//! The temperatures, the acoustic virial coefficients and the deviations.

use num_dual::Dual64;

use super::ThermometryModel;
use super::readings::Reading;
use crate::engine::statistics::root_mean_square;
use crate::engine::{Evaluation, Uncertain, derived, rows_table};
use crate::methods::acoustic::columns::mode_name;
use crate::physics::{GAS_CONSTANT, WATER_TRIPLE_POINT};
use crate::report::{Axis, Estimate, Figure, Point, Report, Series, Table};
use crate::units::{Dimension, Unit, format};

/// One isotherm other than the reference.
#[derive(Clone, Copy)]
pub struct Temperature {
    pub t90: f64,
    /// T − T90.
    pub difference: Uncertain,
    /// The relative standard uncertainties that the acoustic and the microwave fit give to T.
    pub from_sound: f64,
    pub from_radius: f64,
}

/// What a fit hands to a comparison or a budget.
pub struct Temperatures {
    pub each: Vec<Temperature>,
    /// The RMS of Δu²/u².
    pub scatter: f64,
}

impl Temperatures {
    pub fn figure() -> Figure {
        let kelvin = Unit::si(Dimension::TEMPERATURE);
        Figure::new(
            "temperatures",
            "T − T₉₀",
            Axis::new("T₉₀", &kelvin).including([WATER_TRIPLE_POINT]),
            Axis::new("T − T₉₀", &Unit::millikelvin()).including([0.0]),
        )
        .with_zero_line()
    }
}

impl ThermometryModel {
    fn used(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.isotherms.len()).filter(|index| self.places[*index][0].is_some())
    }

    /// T/T_w.
    fn ratio(&self, values: &[Dual64], index: usize) -> Dual64 {
        if index == self.reference {
            1.0.into()
        } else {
            self.speed_ratio(values, index) * self.radius_ratio(values, index)
        }
    }

    fn difference(&self, values: &[Dual64], index: usize) -> Dual64 {
        self.ratio(values, index) * WATER_TRIPLE_POINT - self.isotherms[index].temperature
    }

    pub(super) fn temperatures(&self, at: &Evaluation<'_>) -> Temperatures {
        let values = at.varied(<[_]>::to_vec);
        let relative = |found: Uncertain| found.sigma / found.value;
        let each = self.used().filter(|index| *index != self.reference).map(|index| Temperature {
            t90: self.isotherms[index].temperature,
            difference: values.uncertain(|values| self.difference(values, index)),
            from_sound: relative(values.uncertain(|values| self.speed_ratio(values, index))),
            from_radius: relative(values.uncertain(|values| self.radius_ratio(values, index))),
        });
        let scatter = root_mean_square(self.fitted().map(|reading| self.deviation(at.values, reading)));
        Temperatures { each: each.collect(), scatter }
    }

    pub(super) fn describe(&self, at: &Evaluation<'_>) -> Report {
        let (values, all, ppm, found) =
            (at.varied(<[_]>::to_vec), || self.readings.iter(), Unit::ppm(), self.temperatures(at));
        let each = |function: &dyn Fn(&[Dual64], usize) -> Dual64| -> Vec<Uncertain> {
            self.used().map(|index| values.uncertain(|values| function(values, index))).collect()
        };
        let t90 = || self.used().map(|index| self.isotherms[index].temperature);
        let acoustic = |power: usize| {
            each(&|values, index| {
                let own = self.coefficients(values, index);
                own[power] / own[0] * self.ratio(values, index) * (GAS_CONSTANT * WATER_TRIPLE_POINT)
            })
        };
        let (volume, unit) = (Unit::cubic_centimetres_per_mole(), &self.grouping.unit);
        let temperatures = Table::new("temperatures", "Temperatures")
            .quantity("T90", unit, t90())
            .measured("T_minus_T90", &Unit::millikelvin(), each(&|values, index| self.difference(values, index)))
            .measured("T_over_Tw", &Unit::one(), each(&|values, index| self.ratio(values, index)))
            .measured("beta_a", &volume, acoustic(1))
            .measured("gamma_a", &volume.times(&Unit::si(Dimension::PRESSURE), -1), acoustic(2));
        let coefficients = super::OWN.iter().enumerate().fold(
            Table::new("isotherms", "Coefficients").quantity("T90", unit, t90()),
            |table, (power, info)| {
                table.measured(
                    info.name,
                    &Unit::si(info.dimension),
                    each(&|values, index| self.coefficients(values, index)[power]),
                )
            },
        );
        let outliers = at.outliers_among(all().map(Reading::is_fitted));
        let points = rows_table("points", "Points", all().map(|reading| reading.origin))
            .quantity("T90", unit, all().map(|reading| self.isotherms[reading.isotherm].temperature))
            .quantity("P", &self.pressure_unit, all().map(|reading| reading.pressure))
            .plain("mode", all().map(|reading| reading.mode.map(mode_name)))
            .quantity("deviation", &ppm, all().map(|reading| self.deviation(at.values, reading)))
            .plain("residual", all().map(|reading| self.deviation(at.values, reading) / reading.sigma))
            .plain("outlier", outliers.iter().copied())
            .plain("fitted", all().map(Reading::is_fitted))
            .plain("masked", all().map(|reading| reading.origin.masked));

        let deviations = || {
            all().zip(&outliers).map(|(reading, &flagged)| {
                (
                    reading,
                    Point {
                        flagged,
                        hollow: !reading.is_fitted(),
                        ..reading.origin.point(reading.pressure, self.deviation(at.values, reading))
                    },
                )
            })
        };
        let against_pressure = |id, title| {
            Figure::new(id, title, Axis::new("P", &self.pressure_unit), Axis::new("Δu²/u²", &ppm)).with_zero_line()
        };
        let by_mode = |n: usize| {
            Series::markers(
                mode_name(n),
                n - 2,
                deviations().filter(|(reading, _)| reading.mode == Some(n)).map(|(_, point)| point),
            )
        };
        let highest = all().filter_map(|reading| reading.mode).max().unwrap_or(0);
        let mut figures = vec![
            Temperatures::figure().with([Series::markers(
                "",
                0,
                found.each.iter().map(|own| own.difference.at(own.t90)),
            )]),
            against_pressure("deviations", "Deviations")
                .with(self.grouping.markers(
                    deviations().map(|(reading, point)| (self.grouping.temperature(reading.isotherm), point)),
                )),
            against_pressure("modes", "Deviations by mode").with((2..=highest).map(by_mode)),
            Figure::new("beta_a", "βₐ against T", Axis::new("T₉₀", unit), Axis::new("βₐ", &volume))
                .with([Series::markers("", 0, acoustic(1).into_iter().zip(t90()).map(|(own, t90)| own.at(t90)))]),
        ];
        figures.retain(|figure| !figure.series.is_empty());

        let difference = |index: usize| {
            let info = derived(
                "T_minus_T90",
                "T − T₉₀",
                "The thermodynamic temperature less T90, with the fit's error alone.",
            );
            let (own, label) = (
                values.estimate(&info, &Unit::millikelvin(), |values| self.difference(values, index)),
                format::significant(self.isotherms[index].temperature, 7),
            );
            Estimate { name: format!("{}[{label}]", own.name), symbol: format!("{} [{label}]", own.symbol), ..own }
        };
        let mut estimates: Vec<Estimate> =
            self.used().filter(|index| *index != self.reference).map(difference).collect();
        estimates.push(
            derived("rms", "RMS of Δu²/u²", "The root mean square of the fitted points' relative deviations.")
                .estimate(format::rounded(found.scatter, 3), &ppm),
        );
        let radius = self
            .expansion
            .as_ref()
            .map(|own| own.radius)
            .or(self.isotherms[self.reference].radius)
            .filter(|_| self.is_monatomic);
        estimates.extend(radius.map(|radius| {
            let info = derived(
                "M",
                "M",
                "The molar mass that A0 and the radius at 273.16 K imply. Its error leaves out the radius's.",
            );
            let scale = 5.0 / 3.0 * GAS_CONSTANT * WATER_TRIPLE_POINT / (radius * radius);
            values.estimate(&info, &Unit::grams_per_mole(), |values| {
                Dual64::from(scale) / self.coefficients(values, self.reference)[0]
            })
        }));
        Report {
            estimates,
            figures,
            tables: vec![temperatures, coefficients, points],
            warnings: self.notes.clone(),
            ..Report::default()
        }
    }
}
