//! What `resonator-modes` reads, and what it works out.

use super::cavity::{Cavity, Corrected, Resonance};
use super::contamination::Rates;
use super::options::{CONTAMINATION, NOMINAL, TO_ISOTHERM};
use crate::data::columns;
use crate::engine::options::common::T_TOLERANCE;
use crate::engine::{Calculation, Dependence, Input, Isotherms, Model, Origin, Pilot, Rows, SelectedRows};
use crate::error::{Result, bail};
use crate::methods::acoustic::columns::{RowGroup, carry, radial_modes, temperature_column};
use crate::methods::acoustic::expansion::Expansion;
use crate::methods::acoustic::gas::Conditions;
use crate::physics::WATER_TRIPLE_POINT;
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

pub struct Row {
    pub origin: Origin,
    pub temperature: f64,
    pub pressure: f64,
    pub corrected: Corrected,
    /// The relative standard uncertainty of f, where it is stated.
    pub sigma: Option<f64>,
    /// The measured g/f, or NaN.
    pub width: f64,
    /// The relative rise of u since the filling.
    pub contamination: f64,
    /// The temperature that it is brought to, with the errors of its own, and the factor that does that.
    pub target: Uncertain,
    pub scaling: f64,
    /// u/a, and the radius at zero pressure, at that temperature.
    pub speed: Uncertain,
    pub radius: Uncertain,
}

impl Row {
    pub fn excess_half_width(&self) -> f64 {
        self.width - self.calculated_width()
    }

    pub fn calculated_width(&self) -> f64 {
        self.corrected.widths.iter().sum()
    }

    /// The radius follows the temperature too, where the expansion is known.
    fn bring_to(&mut self, target: f64, expansion: Option<&Expansion>) {
        let mut scaling = Uncertain::exact((target / self.temperature).sqrt());
        if let Some(expansion) = expansion {
            let growth = (&expansion.squared_ratio(target) / &expansion.squared_ratio(self.temperature)).powf(0.5);
            (scaling, self.radius) = (&scaling / &growth.known_part(), expansion.radius_at(target));
        }
        (self.target.value, self.scaling, self.speed) = (target, scaling.value, &self.speed * &scaling);
    }
}

pub struct ResonatorModes {
    pub rows: Vec<Row>,
    pub isotherms: Isotherms,
    /// The inputs' other columns.
    pub carried: Rows,
    pub has_ducts: bool,
    pub pressure_unit: Unit,
    pub warnings: Vec<Warning>,
}

pub fn read(input: &Input, part: &SelectedRows, cavity: &Cavity<'_>, rates: &mut Rates) -> Result<Vec<Row>> {
    let (conditions, modes) = (Conditions::of_rows(part)?, radial_modes(part)?);
    let (pressures, temperature_sigmas) =
        (Vec::from_iter(conditions.iter().map(|own| own.pressure)), part.sigmas(temperature_column(part))?);
    // Data that are in u/a already get only the last two corrections.
    let measured = if part.has(&columns::F) { &columns::F } else { &columns::U_OVER_A };
    let (values, sigmas) = (part.positive_numbers(measured)?, part.sigmas(measured)?);
    let (widths, radii) = (part.sparse_numbers(&columns::G)?, part.sparse_numbers(&columns::RADIUS)?);
    let (contamination, sources) = (rates.accumulate(part, &pressures)?, input.stated_errors());
    let row = |index: usize| {
        let (Conditions { origin, temperature, pressure, .. }, value) = (conditions[index], values[index]);
        let corrected = if part.has(&columns::F) && (pressure + value).is_finite() {
            let resonance =
                Resonance { conditions: conditions[index], frequency: value, mode: modes[index], radius: radii[index] };
            cavity.correct(resonance).map_err(|error| part.fault(index, error))?
        } else {
            Corrected::as_given(value, modes[index], cavity.radius(temperature, radii[index]))
        };
        let mut speed = &corrected.u_over_a * (1.0 - contamination[index]);
        let reading = Dependence::on(origin, measured, speed.value / value, sigmas[index].unwrap_or(0.0));
        speed.add_errors(1.0, &sources.number(value, &reading, 1.0));
        let radius = corrected.radius.filter(|_| part.has(&columns::RADIUS)).unwrap_or(f64::NAN);
        let on_temperature =
            Dependence::on(origin, temperature_column(part), 1.0, temperature_sigmas[index].unwrap_or(0.0));
        Ok(Row {
            origin,
            temperature,
            pressure,
            corrected,
            sigma: sigmas[index].map(|sigma| sigma / value),
            width: widths[index].map_or(f64::NAN, |width| width / value),
            contamination: contamination[index],
            target: sources.number(temperature, &on_temperature, 1.0).known_part(),
            scaling: 1.0,
            speed,
            radius: sources.number(radius, &Dependence::on(origin, &columns::RADIUS, 1.0, 0.0), 1.0),
        })
    };
    (0..part.rows.len()).map(row).collect()
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let Some(first) = input.parts.first() else {
        bail!("the analysis has no frequencies; add a dataset or a resonance analysis as an input")
    };
    let (cavity, mut rates) = (Cavity::read(input)?, Rates::new(settings.get(&CONTAMINATION)?));
    let mut rows: Vec<Row> = input.gather(|part| read(input, part, &cavity, &mut rates))?;
    let tolerance = settings.get(&T_TOLERANCE)?;
    let isotherms =
        Isotherms::new(rows.iter().map(|row| row.temperature), tolerance, input.unit(temperature_column(first))?);
    let (nominal, is_scaled) =
        ([settings.get(&NOMINAL)?, vec![WATER_TRIPLE_POINT]].concat(), settings.get(&TO_ISOTHERM)?);
    let middle = |row: &Row| isotherms.temperature(isotherms.index_of(row.temperature));
    let near = |row: &Row| nominal.iter().position(|nominal| (nominal - middle(row)).abs() <= tolerance);
    let places: Vec<Option<usize>> = pilot.decide(|| Ok(rows.iter().map(near).collect()))?;
    let expansion = Expansion::among(input)?;
    for (row, place) in rows.iter_mut().zip(places) {
        let target = if is_scaled { place.map_or(middle(row), |place| nominal[place]) } else { row.temperature };
        row.bring_to(target, expansion);
    }

    let each = input
        .parts
        .iter()
        .flat_map(|part| (0..part.rows.len()).map(move |index| RowGroup { part, indices: vec![index] }));
    let carried = carry(&Vec::from_iter(each), &[&columns::T, &columns::T90, &columns::U_OVER_A, &columns::F]);
    let mut warnings = Vec::from_iter(expansion.map_or(Ok(None), |own| own.extrapolation(rows.iter().map(middle)))?);
    if input.parts.iter().any(|part| part.has(&columns::F)) {
        warnings.extend(cavity.notes(&input.gather(Conditions::of_rows)?));
    }
    Ok(Box::new(Calculation(ResonatorModes {
        rows,
        isotherms,
        carried,
        has_ducts: !cavity.ducts.is_empty(),
        pressure_unit: input.unit(&columns::P)?,
        warnings,
    })))
}
