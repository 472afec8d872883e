//! Measured speeds of sound and densities, each with its own dataset's weights and range.

use crate::data::columns::{self, ColumnSpec};
use crate::engine::Condition;
use crate::engine::input::Input;
use crate::engine::input::densities::{densities, density_sigmas};
use crate::engine::input::weights::{Account, ColumnErrors};
use crate::engine::options::common::{SIGMA_P_ABS, SIGMA_P_REL, SIGMA_RHO, SIGMA_T, T_TOLERANCE};
use crate::engine::options::{AnySetting, Group, Measure, OptionalNumber, Setting};
use crate::engine::plausibility::{doubt_jump, doubt_sound};
use crate::engine::reference::{self, MeasuredState, Observed};
use crate::engine::{Dependence, Isotherms, Origin, ReadingErrors, SelectedRows, Weighting};
use crate::error::{Result, listed};
use crate::fit::Bounds;
use crate::physics::GAS_CONSTANT;
use crate::units::{Dimension, Unit, format};

const SIGMA_U_REL: Setting<OptionalNumber> = Setting {
    name: "sigma_u_rel",
    label: "σ(u), relative part",
    group: Group::Weights,
    kind: Measure::spread(Dimension::NONE).optional("0, or assumed if no uncertainty is given"),
    help: "The part of a sound speed's standard uncertainty that is proportional to it.",
};

const SIGMA_U_ABS: Setting<OptionalNumber> = Setting {
    name: "sigma_u_abs",
    label: "σ(u), constant part",
    group: Group::Weights,
    kind: Measure::spread(Dimension::SPEED).optional("0"),
    help: "The part of a sound speed's standard uncertainty that is constant.",
};

const P_MIN_SOUND: Setting<OptionalNumber> = Setting {
    name: "P_min_sound",
    label: "Lowest P for sound",
    group: Group::Points,
    kind: Measure::new(Dimension::PRESSURE, Bounds::NOT_NEGATIVE).optional("none"),
    help: "Speeds of sound below this pressure are shown but not fitted.",
};

const P_MAX_SOUND: Setting<OptionalNumber> = Setting {
    name: "P_max_sound",
    label: "Highest P for sound",
    group: Group::Points,
    kind: Measure::new(Dimension::PRESSURE, Bounds::NOT_NEGATIVE).optional("none"),
    help: "Speeds of sound above this pressure are shown but not fitted.",
};

const P_MIN_DENSITY: Setting<OptionalNumber> = Setting {
    name: "P_min_density",
    label: "Lowest P for densities",
    group: Group::Points,
    kind: Measure::new(Dimension::PRESSURE, Bounds::NOT_NEGATIVE).optional("none"),
    help: "Densities below this pressure are shown but not fitted.",
};

const P_MAX_DENSITY: Setting<OptionalNumber> = Setting {
    name: "P_max_density",
    label: "Highest P for densities",
    group: Group::Points,
    kind: Measure::new(Dimension::PRESSURE, Bounds::NOT_NEGATIVE).optional("none"),
    help: "Densities above this pressure are shown but not fitted.",
};

const SOUND_RANGE: [&Setting<OptionalNumber>; 2] = [&P_MIN_SOUND, &P_MAX_SOUND];
const DENSITY_RANGE: [&Setting<OptionalNumber>; 2] = [&P_MIN_DENSITY, &P_MAX_DENSITY];

pub const SOUND_SETTINGS: &[&dyn AnySetting] = &[SOUND_RANGE[0], SOUND_RANGE[1], &SIGMA_U_REL, &SIGMA_U_ABS, &SIGMA_T];
/// σ(T) weights densities too.
pub const SOUND_CONDITION: Condition = Condition {
    settings: &[SOUND_RANGE[0], SOUND_RANGE[1], &SIGMA_U_REL, &SIGMA_U_ABS],
    holds: |now| now.has_any(&[&columns::U]),
};
pub const DENSITY_SETTINGS: &[&dyn AnySetting] =
    &[DENSITY_RANGE[0], DENSITY_RANGE[1], &SIGMA_P_REL, &SIGMA_P_ABS, &SIGMA_RHO];

#[derive(Clone, Copy, Debug)]
pub enum Measured {
    Sound(f64),
    MolarDensity(f64),
    MassDensity(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub origin: Origin,
    pub temperature: f64,
    pub pressure: f64,
    pub measured: Measured,
    /// The relative standard uncertainty of u, or for a density that of P, with the others' carried into it.
    pub sigma: f64,
    /// Its place among the compositions.
    pub composition: usize,
    pub is_in_range: bool,
}

impl Reading {
    pub fn is_fitted(&self) -> bool {
        self.is_in_range && !self.origin.masked
    }

    pub fn sound(&self) -> Option<f64> {
        if let Measured::Sound(speed) = self.measured { Some(speed) } else { None }
    }
}

/// What is impossible about the speeds of sound of one isotherm.
pub fn doubt_speeds<'a>(readings: impl Iterator<Item = &'a Reading>, molar_mass: f64) -> Option<String> {
    let mut sorted: Vec<(&Reading, f64)> = readings.filter_map(|reading| Some((reading, reading.sound()?))).collect();
    sorted.sort_by(|a, b| a.0.pressure.total_cmp(&b.0.pressure));
    let (lowest, speed) = *sorted.first()?;
    let jump = sorted.windows(2).find_map(|pair| doubt_jump([0, 1].map(|place| (pair[place].0.origin, pair[place].1))));
    jump.or_else(|| doubt_sound(lowest.origin, [lowest.temperature, lowest.pressure, speed], molar_mass))
}

/// How a reading's relative deviation rests on its cells.
#[derive(Clone, Copy)]
struct Cells {
    /// u, or for a density P.
    measured: Dependence,
    temperature: Dependence,
    /// The column that gave the density, with the ∂ln P/∂ln ρ that its slope was found with.
    density: Option<(Dependence, f64)>,
}

/// What one row measured.
struct Measurement {
    measured: Measured,
    /// Relative, and without the temperature's part.
    sigma: f64,
    on_measured: Dependence,
    on_density: Option<(Dependence, f64)>,
}

#[derive(Clone, Default)]
pub struct Readings {
    pub all: Vec<Reading>,
    cells: Vec<Cells>,
    account: Account,
}

impl Readings {
    /// Adds a dataset's speeds of sound. `compositions` has each row's.
    pub fn add_sound(&mut self, part: &SelectedRows, compositions: &[usize]) -> Result<()> {
        let speeds = part.positive_numbers(&columns::U)?;
        let sigmas = self.relative_sigmas(part, &columns::U, [&SIGMA_U_REL, &SIGMA_U_ABS], &speeds)?;
        // u goes as the square root of T.
        self.add(part, SOUND_RANGE, compositions, 0.5, |index, _| {
            let (speed, sigma) = (speeds[index], sigmas[index]);
            let on_measured = Dependence::on(part.origin(index), &columns::U, speed.recip(), sigma * speed);
            Measurement { measured: Measured::Sound(speed), sigma, on_measured, on_density: None }
        })
    }

    /// Adds a dataset's densities, from the first that it has of `rho`, `v` and `Z`. `molar_mass` is each row's, near enough for its weight.
    pub fn add_densities(
        &mut self,
        part: &SelectedRows,
        compositions: &[usize],
        molar_mass: impl Fn(usize) -> f64,
    ) -> Result<()> {
        let Some(spec) = [&columns::RHO, &columns::V, &columns::Z].into_iter().find(|spec| part.has(spec)) else {
            return Ok(());
        };
        let written = part.dataset.column(spec.name).map_or_else(Unit::one, |column| column.unit_or_one());
        // Each row of a mixture has its own molar mass, so what is by mass stays so.
        let by_mass = if *spec == columns::V { Dimension::MASS_DENSITY.pow(-1) } else { Dimension::MASS_DENSITY };
        let is_by_mass = written.dimension() == by_mass;
        let (values, own_sigmas) = if *spec == columns::RHO {
            let unit = if is_by_mass { written } else { part.density_unit(spec)? };
            (densities(part, &unit)?, density_sigmas(part, spec, &unit)?)
        } else if is_by_mass {
            (part.positive_numbers_in(spec, by_mass)?, part.sigmas_in(spec, by_mass)?)
        } else {
            (part.positive_numbers(spec)?, part.sigmas(spec)?)
        };
        let pressures = part.positive_numbers(&columns::P)?;
        let sigmas = self.relative_sigmas(part, &columns::P, [&SIGMA_P_REL, &SIGMA_P_ABS], &pressures)?;
        if own_sigmas.iter().any(Option::is_some) {
            self.account.add(format!("σ({}) as stated", spec.name), false);
        }
        self.add(part, DENSITY_RANGE, compositions, 1.0, |index, temperature| {
            let (value, ideal) = (values[index], pressures[index] / (GAS_CONSTANT * temperature));
            let as_given = match spec.name {
                "rho" => value,
                "v" => value.recip(),
                _ => ideal / value,
            };
            let density = if is_by_mass { as_given / molar_mass(compositions[index]) } else { as_given };
            // ∂ln P/∂ln ρ is 2 − 1/Z, to first order in the density.
            let (stiffness, own_sigma, origin) =
                (2.0 - density / ideal, own_sigmas[index].unwrap_or(0.0), part.origin(index));
            let slope = if *spec == columns::RHO { -stiffness } else { stiffness } / value;
            let on_density = Dependence::on(origin, spec, slope, own_sigma);
            let on_density = if is_by_mass { on_density.read_as(by_mass) } else { on_density };
            Measurement {
                measured: if is_by_mass { Measured::MassDensity(as_given) } else { Measured::MolarDensity(density) },
                sigma: sigmas[index].hypot(stiffness * own_sigma / value),
                on_measured: Dependence::on(
                    origin,
                    &columns::P,
                    pressures[index].recip(),
                    sigmas[index] * pressures[index],
                ),
                on_density: Some((on_density, stiffness)),
            }
        })
    }

    /// `power` is that of T in what is measured. `row` gives that, from a row's index and temperature.
    fn add(
        &mut self,
        part: &SelectedRows,
        range: [&Setting<OptionalNumber>; 2],
        compositions: &[usize],
        power: f64,
        row: impl Fn(usize, f64) -> Measurement,
    ) -> Result<()> {
        let (temperatures, pressures) = (part.positive_numbers(&columns::T)?, part.positive_numbers(&columns::P)?);
        let (temperature_sigmas, set) = (part.sigmas(&columns::T)?, part.settings.get(&SIGMA_T)?);
        if set.is_some() || temperature_sigmas.iter().any(Option::is_some) {
            self.account.add("σ(T) as stated", false);
        }
        let (low, high) =
            (part.settings.get(range[0])?.unwrap_or(0.0), part.settings.get(range[1])?.unwrap_or(f64::INFINITY));
        for (index, (&temperature, &pressure)) in temperatures.iter().zip(&pressures).enumerate() {
            let Measurement { measured, sigma, on_measured, on_density } = row(index, temperature);
            let sigma_temperature = temperature_sigmas[index].or(set).unwrap_or(0.0);
            let sigma = sigma.hypot(power * sigma_temperature / temperature);
            let on_temperature =
                Dependence::on(part.origin(index), &columns::T, -power / temperature, sigma_temperature);
            self.cells.push(Cells {
                measured: on_measured,
                temperature: on_temperature.never_redrawn(),
                density: on_density,
            });
            let is_in_range = (low * (1.0 - 1e-12)..=high * (1.0 + 1e-12)).contains(&pressure);
            self.all.push(Reading {
                origin: part.origin(index),
                temperature,
                pressure,
                measured,
                sigma,
                composition: compositions[index],
                is_in_range,
            });
        }
        Ok(())
    }

    /// From the column of uncertainties, or else from the relative and absolute settings in quadrature.
    fn relative_sigmas(
        &mut self,
        part: &SelectedRows,
        spec: &ColumnSpec,
        settings: [&Setting<OptionalNumber>; 2],
        values: &[f64],
    ) -> Result<Vec<f64>> {
        let (errors, symbol) = (ColumnErrors::read(part, spec, settings)?, spec.name);

        if errors.uses_formula() {
            let mut formula = format!("σ({symbol}) = {} {symbol}", format::significant(errors.relative, 6));
            if errors.absolute > 0.0 {
                formula += &format!(" ⊕ {}", Unit::si(spec.dimension()).show(errors.absolute, 6));
            }
            self.account.add(formula + if errors.is_assumed { " (assumed)" } else { "" }, errors.is_assumed);
        }
        if errors.uses_column() {
            self.account.add(format!("σ({symbol}) from its column"), false);
        }
        Ok(values.iter().enumerate().map(|(index, value)| errors.relative_sigma(index, *value)).collect())
    }

    /// For the readings in these places. `stiffness` gives a density's ∂ln P/∂ln ρ by the fitted equation.
    pub fn reading_errors(
        &self,
        places: impl Iterator<Item = usize>,
        stiffness: impl Fn(usize) -> f64,
    ) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for (residual, place) in places.enumerate() {
            let Cells { measured, temperature, density } = self.cells[place];
            // The stated uncertainty keeps the share that the weight gives it.
            let density = density.map(|(mut cell, assumed)| {
                let ratio = Some(stiffness(residual) / assumed).filter(|ratio| ratio.is_normal()).unwrap_or(1.0);
                (cell.slope, cell.sigma) = (cell.slope * ratio, cell.sigma / ratio.abs());
                cell
            });
            for mut cell in [measured, temperature].into_iter().chain(density) {
                cell.slope /= self.all[place].sigma;
                errors.add(residual, cell);
            }
        }
        errors
    }

    /// The readings of a pure gas, for the reference.
    pub fn for_reference(&self, input: &Input) -> reference::Measured {
        let of_equation = || Some(input.settings.fluid()?.equation()?.molar_mass);
        let molar_mass = input.settings.given_molar_mass().or_else(of_equation).unwrap_or(f64::NAN);
        let mut compared = reference::Measured::default();
        for is_sound in [true, false] {
            let own: Vec<&Reading> = self.all.iter().filter(|reading| reading.sound().is_some() == is_sound).collect();
            compared = compared.states(own.len(), |index| {
                let Reading { origin, temperature, pressure, measured, sigma, .. } = *own[index];
                let (observed, value) = match measured {
                    Measured::Sound(speed) => (Observed::SoundSpeed { pressure }, speed),
                    Measured::MolarDensity(density) => (Observed::Density { pressure }, density),
                    Measured::MassDensity(density) => (Observed::Density { pressure }, density / molar_mass),
                };
                // A density's σ is that of P, and ∂ln P/∂ln ρ is about 2 − 1/Z.
                let stiffness = if is_sound { 1.0 } else { 2.0 - value * GAS_CONSTANT * temperature / pressure };
                let sigma = if self.account.is_assumed() || stiffness < 0.1 { 0.0 } else { value * sigma / stiffness };
                Some(MeasuredState { temperature, observed, value, sigma, origin: Some(origin) })
            });
        }
        compared
    }

    pub fn isotherms(&self, input: &Input) -> Result<Isotherms> {
        let tolerance = input.settings.get(&T_TOLERANCE)?;
        Ok(Isotherms::new(self.all.iter().map(|reading| reading.temperature), tolerance, input.unit(&columns::T)?))
    }

    pub fn weighting(&self) -> Weighting {
        self.account.weighting(|sources| format!("each dataset's own: {}", listed(sources)))
    }
}
