//! What `cylinder-calibration` reads, and the equations that it fits.
//!
//! Each mode gets its own k, since ports and end plates move the modes by different amounts, and those shifts then cancel
//! in another gas. L and a follow from them. Only where every mode was measured once are L and a fitted themselves.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::ops::Range;

use super::ideal_cylinder::IdealCylinder;
use crate::data::columns;
use crate::engine::input::grouping::group;
use crate::engine::input::statistics::mean;
use crate::engine::{Input, Model, Parameter, ParameterInfo, Pilot};
use crate::error::{Error, Result, bail};
use crate::fit::{Bounds, Equations};
use crate::fluids::{Fluid, Property};
use crate::methods::acoustic::cylinder::dimensions::Geometry;
use crate::methods::acoustic::cylinder::identification::{Doubt, Search, review};
use crate::methods::acoustic::cylinder::options::{EXPANSION, LENGTH, MEASURED_AT, RADIUS};
use crate::methods::acoustic::cylinder::readings::{Reading, Readings};
use crate::methods::acoustic::gas::{CavityGas, uncertain_molar_mass};
use crate::physics::cylinder::{BoundaryLayers, Cylinder, Mode};
use crate::physics::ringing::GasState;
use crate::physics::virial::second_acoustic_virial;
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::{Span, Warning};
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit, format};

pub const WAVENUMBER: ParameterInfo =
    ParameterInfo::new("k", "k", Bounds::POSITIVE, "The mode's wavenumber at T_dimensions.")
        .of(Dimension::LENGTH.pow(-1));
pub const SIZE: [ParameterInfo; 2] = [
    ParameterInfo::new(
        "L",
        "L",
        Bounds::POSITIVE,
        "The length at T_dimensions. Its error includes the modes' disagreement.",
    )
    .of(Dimension::LENGTH),
    ParameterInfo::new(
        "a",
        "a",
        Bounds::POSITIVE,
        "The radius at T_dimensions. Its error includes the modes' disagreement.",
    )
    .of(Dimension::LENGTH),
];
pub const GROWTH: [ParameterInfo; 2] = [
    ParameterInfo::linear("alpha", "α", "The linear thermal expansion at T_dimensions.")
        .of(Dimension::TEMPERATURE.pow(-1)),
    ParameterInfo::linear("alpha2", "α₂", "The coefficient of (T − T_dimensions)² in the dimensions.")
        .of(Dimension::TEMPERATURE.pow(-2)),
];
/// The ranges of temperature, in K, from which α and α₂ are fitted.
const RANGE_FOR_GROWTH: [f64; 2] = [2.0, 30.0];

pub struct Row {
    pub reading: Reading,
    pub mode: Mode,
    pub layers: BoundaryLayers,
    /// As measured, at the row's temperature.
    pub wavenumber: f64,
    /// What the molar mass, the gas's βₐ, and the jump and slip at the wall may each change that by, as a fraction.
    doubts: [f64; 3],
}

pub struct CalibrationModel {
    pub rows: Vec<Row>,
    pub modes: Vec<Mode>,
    pub ideal: IdealCylinder,
    pub has_own_wavenumbers: bool,
    /// Where α and α₂ are among the parameters. Before them are the sizes, and after them the doubts.
    pub growth: Range<usize>,
    pub typed_expansion: Option<f64>,
    pub temperature: f64,
    pub temperatures: Span,
    pub parameters: Vec<Parameter>,
    pub is_weighted: bool,
    pub temperature_unit: Unit,
    pub pressure_unit: Unit,
    pub warnings: Vec<Warning>,
}

/// u, and its relative uncertainty. That is what the ab initio βₐ would change.
///
/// The equation gives only the departure from the ideal gas, as its R and M are not today's.
fn sound_speed(fluid: &'static Fluid, gas: &GasState) -> [f64; 2] {
    let (temperature, energy) = (gas.temperature, GAS_CONSTANT * gas.temperature);
    let on_equation = || {
        let equation = fluid.equation()?;
        let ratio =
            equation.state(temperature, gas.density).sound_speed / equation.state(temperature, 1e-9).sound_speed;
        let difference = fluid.property(Property::AcousticVirial, temperature)?.value
            - second_acoustic_virial(equation.virials(temperature)[0], 1.5);
        Some([ratio * (5.0 / 3.0 * energy / gas.molar_mass).sqrt(), difference * gas.pressure / (2.0 * energy)])
    };
    on_equation().unwrap_or([gas.properties.sound_speed, 0.0])
}

fn identify(readings: &Readings, typed: [Option<f64>; 2], pilot: &Pilot<'_>) -> Result<Vec<Option<Mode>>> {
    let Some(unlabelled) = readings.all.iter().find(|reading| reading.label.is_none() && !reading.origin.masked) else {
        return Ok(readings.all.iter().map(|reading| reading.label).collect());
    };
    let [Some(length), Some(radius)] = typed else {
        bail!(
            "line {} has no mode; name the modes in a column mode, or set length and radius to within 1 %",
            unlabelled.origin.line
        )
    };
    Search { doubt: Doubt::Dimensions, cylinder: &|_| Cylinder { length, radius }, rarity: &|_| 1.0 }
        .identify(readings, pilot)
}

fn mean_wavenumbers(rows: impl Iterator<Item = (Mode, f64)>) -> BTreeMap<Mode, f64> {
    let mut each: BTreeMap<Mode, Vec<f64>> = BTreeMap::new();
    for (mode, wavenumber) in rows {
        each.entry(mode).or_default().push(wavenumber);
    }
    each.into_iter().filter_map(|(mode, own)| Some((mode, mean(&own)?))).collect()
}

fn nearest_cylinder(wavenumbers: &BTreeMap<Mode, f64>, typed: [Option<f64>; 2]) -> Result<(IdealCylinder, Cylinder)> {
    let ideal = IdealCylinder::new(wavenumbers, typed)?;
    let [length, radius] = ideal.size(&Vec::from_iter(wavenumbers.values().copied()));
    Ok((ideal, Cylinder { length, radius }))
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let fluid = (settings.fluid().filter(|fluid| fluid.is_monatomic()))
        .ok_or_else(|| Error::input("a calibration needs a noble gas, whose speed of sound is known; set fluid"))?;
    let (gas, typed) =
        (CavityGas::read(input)?.with_whole_equation(), [settings.get(&LENGTH)?, settings.get(&RADIUS)?]);
    let readings = Readings::read(input, &gas)?;
    let modes = pilot.decide(|| identify(&readings, typed, pilot))?;
    let mut warnings = review(&readings, &modes)?;
    let known = || readings.all.iter().zip(&modes).filter_map(|(reading, mode)| Some((reading, (*mode)?)));
    let rough = mean_wavenumbers(
        known().filter(|(own, _)| !own.origin.masked).map(|(own, mode)| (mode, own.rough_wavenumber())),
    );
    let (_, cylinder) = nearest_cylinder(&rough, typed)?;

    let (molar_mass, doubt_of_mass) = uncertain_molar_mass(input)?;
    let row = |(reading, mode): (&Reading, Mode)| {
        let [speed, doubt_of_speed] = sound_speed(fluid, &reading.gas);
        // The layers need the size at this temperature, which the row's own k gives well enough.
        let correct = |wavenumber: f64| {
            let layers = reading.layers(cylinder.scaled(cylinder.wavenumber(mode) / wavenumber), mode);
            (layers, TAU * reading.frequency * (1.0 + layers.total()) / speed)
        };
        let (layers, wavenumber) = correct(correct(reading.rough_wavenumber()).1);
        let doubts = [molar_mass.variance().sqrt() / molar_mass.value / 2.0, doubt_of_speed, layers.jump_and_slip];
        Row { reading: *reading, mode, layers, wavenumber, doubts }
    };
    let rows: Vec<Row> = known().filter(|(_, mode)| rough.contains_key(mode)).map(row).collect();
    let fitted = || rows.iter().filter(|row| !row.reading.origin.masked);
    let starts = mean_wavenumbers(fitted().map(|row| (row.mode, row.wavenumber)));
    let (ideal, cylinder) = nearest_cylinder(&starts, typed)?;

    for ((name, found), typed) in [("length", cylinder.length), ("radius", cylinder.radius)].into_iter().zip(typed) {
        if let Some(typed) = typed.filter(|typed| (found / typed - 1.0).abs() > 0.02) {
            let [found, typed] = [found, typed].map(|own| Unit::millimetre().show(own, 4));
            warnings.push(Warning::new(format!(
                "the modes give a {name} of {found}, and it is set to {typed}; check their labels, and the gas"
            )));
        }
    }

    let temperatures = Span::of(fitted().map(|row| row.reading.gas.temperature)).unwrap_or(Span::around(0.0, 0.0));
    let (typed_expansion, stated_temperature) = (settings.get(&EXPANSION)?, settings.get(&MEASURED_AT)?);
    let terms = pilot.decide(|| {
        let in_range =
            RANGE_FOR_GROWTH.iter().filter(|range| typed_expansion.is_none() && temperatures.width() >= **range);
        Ok(in_range.count().min(group(fitted().map(|row| row.reading.gas.temperature), 1.0).len() - 1))
    })?;
    let can_be_moved = terms > 0 || typed_expansion.is_some();
    let temperature = stated_temperature
        .filter(|_| can_be_moved)
        .unwrap_or(pilot.decide(|| Ok(format::rounded(temperatures.at(0.5), 5)))?);

    let has_own_wavenumbers = fitted().count() > starts.len() + terms + 1;
    let mut parameters: Vec<Parameter> = if has_own_wavenumbers {
        starts
            .iter()
            .map(|(mode, start)| {
                WAVENUMBER.starting_at(*start).indexed(mode.to_string().trim_matches(['(', ')']).replace(',', "-"))
            })
            .collect()
    } else {
        let sizes =
            SIZE.iter().zip([cylinder.length, cylinder.radius]).zip(ideal.given).filter(|(_, given)| given.is_none());
        sizes.map(|((info, start), _)| info.starting_at(start).shown_in(&Unit::millimetre())).collect()
    };
    let growth = parameters.len()..parameters.len() + terms;
    let per_kelvin = |power: i32| Unit::ppm().times(&Unit::si(Dimension::TEMPERATURE), -power);
    parameters.extend(
        GROWTH.iter().zip(1..).take(terms).map(|(info, power)| info.starting_at(0.0).shown_in(&per_kelvin(power))),
    );
    let errors = [
        input.method_error("the usual molar mass", 0),
        input.model_source("gas").error(0),
        input.model_source("gas").error(1),
    ];
    for error in errors {
        parameters.push(Parameter::carrying(Uncertain::with_error(0.0, error, 1.0), parameters.len()));
    }
    warnings.extend(doubt_of_mass.map(Warning::note).into_iter().chain(gas.remarks(&readings.conditions())));
    Ok(Box::new(CalibrationModel {
        is_weighted: rows.iter().all(|row| row.reading.frequency_sigma.is_some()),
        rows,
        modes: starts.into_keys().collect(),
        ideal,
        has_own_wavenumbers,
        growth,
        typed_expansion,
        temperature,
        temperatures,
        parameters,
        temperature_unit: readings.isotherms.unit.clone(),
        pressure_unit: input.unit(&columns::P)?,
        warnings,
    }))
}

impl CalibrationModel {
    pub fn fitted(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| !row.reading.origin.masked)
    }

    /// That of Δf/f, which is 1 with equal weights.
    pub fn sigma(&self, row: &Row) -> f64 {
        row.reading.frequency_sigma.filter(|_| self.is_weighted).map_or(1.0, |sigma| sigma / row.reading.frequency)
    }

    pub fn geometry<D: Real>(&self, values: &[D]) -> Geometry<D> {
        let (sizes, growth) = (&values[..self.growth.start], &values[self.growth.clone()]);
        let (size, wavenumbers) = if self.has_own_wavenumbers {
            (self.ideal.size(sizes), self.modes.iter().copied().zip(sizes.iter().copied()).collect())
        } else {
            let mut found = sizes.iter().copied();
            let size =
                self.ideal.given.map(|given| given.map(D::from).or_else(|| found.next()).unwrap_or(D::from(f64::NAN)));
            (size, BTreeMap::new())
        };
        let unfitted = [self.typed_expansion.unwrap_or(0.0), 0.0];
        let growth = [0, 1].map(|place| growth.get(place).copied().unwrap_or(D::from(unfitted[place])));
        Geometry { temperature: self.temperature, size, wavenumbers, growth }
    }

    /// Δf/f.
    pub fn deviation<D: Real>(&self, values: &[D], geometry: &Geometry<D>, row: &Row) -> D {
        let doubts = values[self.growth.end..].iter().zip(row.doubts).map(|(size, doubt)| *size * doubt);
        geometry.wavenumber(row.mode, row.reading.gas.temperature).recip() * row.wavenumber - 1.0 + doubts.sum::<D>()
    }
}

impl Equations for CalibrationModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let geometry = self.geometry(values);
        for (row, out) in self.fitted().zip(out) {
            *out = self.deviation(values, &geometry, row) / self.sigma(row);
        }
    }
}
