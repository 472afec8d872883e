//! The critical point, the saturated states, B(T), and the densities that later steps take.

use num_dual::Dual64;

use super::branches::{Branches, Phase};
use super::dome::{Dome, Saturated};
use super::model::CompressionModel;
use super::readings::Reading;
use crate::engine::input::grouping::temperature_key;
use crate::engine::{Evaluation, Headline, NamedValue, Outputs, Rows, Varied};
use crate::methods::critical::constants::{CRITICAL_DENSITY, CRITICAL_PRESSURE, CRITICAL_TEMPERATURE};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit, format};

/// All that follows from the plateaus.
struct Coexistence {
    plateaus: Vec<Saturated<Dual64>>,
    heats: Vec<Option<Dual64>>,
    /// Tc, Pc and ρc.
    critical: Option<[Dual64; 3]>,
}

fn or_missing<T>(varied: &Varied<T>, quantity: impl Fn(&T) -> Option<Dual64>) -> Uncertain {
    quantity(&varied.central)
        .map_or(Uncertain::unknown(f64::NAN), |central| varied.uncertain(|own| quantity(own).unwrap_or(central)))
}

impl CompressionModel {
    fn coexistence(&self, values: &[Dual64]) -> Coexistence {
        let plateaus = self.saturated(values);
        let dome = self.dome(values, &plateaus);
        let critical = |dome: &Dome<Dual64>| [dome.temperature(), self.critical_pressure(values, dome), dome.density()];
        Coexistence {
            heats: self.heats_of_vaporisation(values, &plateaus, dome.as_ref()),
            critical: dome.as_ref().map(critical),
            plateaus,
        }
    }

    fn saturation_rows(&self, own: &Varied<Coexistence>) -> Rows {
        let (places, temperatures) =
            (0..own.central.plateaus.len(), || own.central.plateaus.iter().map(|own| own.temperature));
        let densities =
            |side: usize| places.clone().map(move |place| or_missing(own, |own| own.plateaus[place].densities[side]));
        Rows::new("saturation", "Saturation")
            .keyed(temperatures().map(temperature_key))
            .quantity("T", &self.data.isotherms.unit, temperatures())
            .measured(
                "P",
                &self.data.pressure_unit,
                places.clone().map(|place| own.uncertain(|own| own.plateaus[place].pressure)),
            )
            .measured("rho_liquid", &self.density_unit, densities(1))
            .measured("rho_vapor", &self.density_unit, densities(0))
            .measured(
                "heat_of_vaporisation",
                &Unit::si(Dimension::ENERGY.per(Dimension::AMOUNT)),
                places.clone().map(|place| or_missing(own, |own| own.heats[place])),
            )
    }

    /// Some readings as states, with their molar volumes or their densities.
    fn states(&self, at: &Evaluation<'_>, rows: Rows, readings: &[&Reading], as_volumes: bool) -> Rows {
        let values = at.varied(<[_]>::to_vec);
        let pressure = |reading: &&Reading| {
            let mut number = at.reading(reading.pressure + at.values[2], reading.on_pressure(1.0));
            number.add_errors(1.0, &values.uncertain(|values| values[2]));
            number
        };
        let density = |reading: &&Reading| {
            values.uncertain(|values| {
                self.branches.amount(values, reading.isotherm) / Branches::true_volume(values, reading.volume)
            })
        };
        let rows = rows
            .quantity("T", &self.data.isotherms.unit, readings.iter().map(|own| own.temperature))
            .carried("P", &self.data.pressure_unit, readings.iter().map(pressure))
            .weighted_by(readings.iter().map(|own| Some(own.sigma * self.sorting.noise)));
        let rows = if as_volumes {
            rows.carried("v", &Unit::cubic_centimetres_per_mole(), readings.iter().map(|own| density(own).recip()))
        } else {
            rows.carried("rho", &self.density_unit, readings.iter().map(density))
        };
        rows.plain("masked", readings.iter().map(|own| own.origin.masked))
    }

    /// The gas has v, and the critical region ρ, so that each later method finds the table that suits it.
    fn handed_on(&self, at: &Evaluation<'_>) -> [Rows; 2] {
        let all = || self.data.readings.iter().zip(&self.sorting.phases);
        let gas = Vec::from_iter(all().filter(|(_, phase)| **phase == Phase::Gas).map(|(reading, _)| reading));
        let near = Vec::from_iter(
            self.data
                .readings
                .iter()
                .zip(&self.is_critical)
                .filter(|(_, is_near)| **is_near)
                .map(|(reading, _)| reading),
        );
        let lines =
            |id, title, readings: &[&Reading]| Rows::with_lines(id, title, readings.iter().map(|own| own.origin));
        [
            self.states(at, lines("gas", "Gas", &gas), &gas, true),
            self.states(at, lines("critical", "Near the critical point", &near), &near, false),
        ]
    }

    fn points_rows(&self, at: &Evaluation<'_>) -> Rows {
        let (data, all) = (&self.data, || self.data.readings.iter().zip(self.sorting.phases.iter().copied()));
        let is_fitted = |(reading, phase): (&Reading, Phase)| !reading.origin.masked && phase != Phase::Dense;
        let name = |phase: Phase| match phase {
            Phase::Gas => "gas",
            Phase::Two(_) => "two phases",
            Phase::Dense => "dense",
        };
        let deviations = || all().map(|(reading, phase)| self.branches.deviation(at.values, reading, phase));
        Rows::with_lines("points", "Points", data.readings.iter().map(|own| own.origin))
            .quantity("T", &data.isotherms.unit, data.readings.iter().map(|own| own.temperature))
            .quantity("V", &data.volume_unit, data.readings.iter().map(|own| own.volume))
            .quantity("P", &data.pressure_unit, data.readings.iter().map(|own| own.pressure))
            .plain("phase", all().map(|(_, phase)| name(phase)))
            .quantity("deviation", &data.pressure_unit.difference(), deviations())
            .plain("residual", deviations().zip(&data.readings).map(|(own, reading)| own / reading.sigma))
            .plain("outlier", at.outliers_among(all().map(is_fitted)))
            .plain("fitted", all().map(is_fitted))
            .plain("masked", data.readings.iter().map(|own| own.origin.masked))
    }

    pub(super) fn outputs(&self, at: &Evaluation<'_>) -> Outputs {
        let (data, coexistence) = (&self.data, at.varied(|values| self.coexistence(values)));
        let constants = [
            (CRITICAL_TEMPERATURE, &data.isotherms.unit),
            (CRITICAL_PRESSURE, &data.pressure_unit),
            (CRITICAL_DENSITY, &self.density_unit),
        ];
        let constants = constants.iter().enumerate().filter(|_| self.has_dome());
        let values: Vec<NamedValue> = constants
            .map(|(place, (info, unit))| info.result(or_missing(&coexistence, |own| Some(own.critical?[place])), unit))
            .collect();
        let has_gas = |index: &usize| {
            self.branches.fitted.iter().any(|(own, phase)| own.isotherm == *index && *phase == Phase::Gas)
        };
        let temperatures = || data.isotherms.indices().filter(has_gas).map(|index| data.isotherms.temperature(index));
        let second = |temperature: f64| {
            at.varied(|values| self.branches.second_virial(values, temperature)).uncertain(|own| *own)
        };
        let virials = Rows::new("virials", "Virial coefficients")
            .keyed(temperatures().map(temperature_key))
            .quantity("T", &data.isotherms.unit, temperatures())
            .measured("B", &Unit::cubic_centimetres_per_mole(), temperatures().map(second));
        let headline = |(row, temperature): (usize, f64)| {
            let name = format!("B({})", data.isotherms.unit.show(temperature, 6));
            Headline {
                symbol: name.clone(),
                name,
                help: "The second virial coefficient.",
                table: "virials",
                column: "B",
                row,
            }
        };
        let headlines = temperatures().enumerate().step_by(virials.len().div_ceil(8).max(1)).map(headline).collect();
        let [gas, mut critical] = self.handed_on(at);
        // They reduce the data. Tc is fitted again, so it is only a start.
        for (info, own) in [CRITICAL_TEMPERATURE, CRITICAL_PRESSURE, CRITICAL_DENSITY]
            .iter()
            .zip(&values)
            .filter(|(_, own)| own.number.value.is_finite())
        {
            let sigma = own
                .number
                .sigma()
                .filter(|_| info.name != CRITICAL_TEMPERATURE.name)
                .map(|sigma| format!(" ± {}", format::significant(sigma, 3)));
            critical.settings.push((
                info.name,
                format!(
                    "{}{} {}",
                    format::exact(own.number.value),
                    sigma.unwrap_or_default(),
                    info.dimension.si_label()
                ),
            ));
        }
        let tables = [self.saturation_rows(&coexistence), virials, self.points_rows(at), gas, critical];
        Outputs {
            values,
            headlines,
            tables: tables.into_iter().filter(|own| own.len() > 0).collect(),
            ..Outputs::default()
        }
    }
}
