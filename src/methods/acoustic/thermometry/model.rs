//! What `acoustic-thermometry` reads, and the equations that it fits.

use super::options::{ACCOMMODATION_TERM, BEND, LAYOUT, Layout, OWN, QUADRATIC, SLOPE};
use super::readings;
use super::readings::{Isotherm, Reading};
use crate::data::columns;
use crate::engine::reference::held;
use crate::engine::{Input, Isotherms, Model, Parameter, ParameterInfo, Pilot, Weighting};
use crate::error::{Result, bail, listed_in_full};
use crate::fit::Equations;
use crate::methods::acoustic::expansion::Expansion;
use crate::physics::virial_functions::KnownFunction;
use crate::physics::{GAS_CONSTANT, Real, WATER_TRIPLE_POINT, polynomial};
use crate::report::Warning;
use crate::units::{Unit, format};

pub struct ThermometryModel {
    pub readings: Vec<Reading>,
    pub isotherms: Vec<Isotherm>,
    pub grouping: Isotherms,
    /// The isotherm at 273.16 K.
    pub reference: usize,
    /// For each isotherm, where its own A0, A1, A2 and A₋₁ are among the parameters.
    pub places: Vec<[Option<usize>; 4]>,
    /// Where a surface's b and c are.
    pub slope: std::ops::Range<usize>,
    bend: std::ops::Range<usize>,
    /// For each isotherm, A1/A0 = β_a/RT, where β_a is held.
    pub held_slopes: Option<Vec<f64>>,
    pub expansion: Option<Expansion>,
    pub parameters: Vec<Parameter>,
    pub weighting: Weighting,
    pub is_monatomic: bool,
    pub pressure_unit: Unit,
    pub notes: Vec<Warning>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let readings::Data { readings, isotherms, grouping, weighting } = readings::read(input, pilot)?;
    let Some(reference) =
        isotherms.iter().position(|isotherm| isotherm.temperature == WATER_TRIPLE_POINT && isotherm.pressures > 0)
    else {
        let present = listed_in_full(
            grouping.indices().filter(|index| isotherms[*index].pressures > 0).map(|index| grouping.label(index)),
        );
        bail!("there is no isotherm at 273.16 K, to which every temperature is referred; the data have {present}")
    };
    let expansions: Vec<(&str, &Expansion)> = input.products().collect();
    if expansions.len() > 1 {
        bail!("it takes one microwave-expansion, not {}", expansions.len());
    }
    let used = || isotherms.iter().filter(|isotherm| isotherm.pressures > 0);
    if expansions.is_empty() && used().any(|isotherm| isotherm.radius.is_none()) {
        bail!(
            "T needs the cavity's thermal expansion: add a column a0 with each isotherm's radius, or a microwave-expansion input"
        );
    }

    let is_surface = settings.get(&LAYOUT)? == Layout::Surface;
    let temperatures: Vec<f64> = isotherms.iter().map(|isotherm| isotherm.temperature).collect();
    let held = held::ACOUSTIC_VIRIAL.read(settings, &temperatures)?;
    let held_slopes =
        held.as_ref().map(|held| temperatures.iter().map(|own| held.at(*own).value / (GAS_CONSTANT * own)).collect());
    let has_base = is_surface && held.is_none() && used().all(|isotherm| isotherm.base_slope.is_some());
    let has_own = [true, !has_base && held.is_none(), !is_surface, !is_surface && settings.get(&ACCOMMODATION_TERM)?];
    let needed = has_own.iter().filter(|has| **has).count();
    if let Some(short) = used().find(|isotherm| isotherm.pressures < needed) {
        bail!(
            "the isotherm at {} has too few pressures for its {needed} coefficients; mask it, or use layout = surface",
            grouping.unit.show(short.temperature, 7)
        );
    }
    let (mut parameters, mut places) = (Vec::new(), Vec::new());
    for isotherm in &isotherms {
        places.push(std::array::from_fn(|index| {
            (has_own[index] && isotherm.pressures > 0).then(|| {
                parameters.push(OWN[index].starting_at(0.0).indexed(format::significant(isotherm.temperature, 7)));
                parameters.len() - 1
            })
        }));
    }
    let mut add = |infos: &[ParameterInfo], count: usize| {
        let start = parameters.len();
        parameters.extend(infos.iter().take(count.min(used().count())).map(|info| info.starting_at(0.0)));
        start..parameters.len()
    };
    let slope = add(&SLOPE, if has_base { 2 + usize::from(settings.get(&QUADRATIC)?) } else { 0 });
    let bend = add(&BEND, if is_surface { 3 } else { 0 });
    let expansion = expansions.first().map(|(_, own)| (*own).clone());
    let notes = [
        (is_surface && has_own[1]).then(|| Warning::note("with no column A1_base, each isotherm keeps its own A1")),
        expansion.as_ref().and_then(|own| own.extrapolation(used().map(|isotherm| isotherm.temperature))),
        settings.fluid().filter(|fluid| !fluid.is_monatomic()).map(|fluid| {
            Warning::new(format!(
                "{} is not monatomic, so γ⁰ varies with T and these are not its temperatures",
                fluid.name
            ))
        }),
    ];
    let (is_monatomic, pressure_unit) =
        (settings.fluid().is_none_or(|fluid| fluid.is_monatomic()), input.unit(&columns::P)?);
    let notes = notes.into_iter().flatten().chain(held.iter().flat_map(|held| held.warnings.clone())).collect();
    Ok(Box::new(ThermometryModel {
        readings,
        isotherms,
        grouping,
        reference,
        places,
        slope,
        bend,
        held_slopes,
        expansion,
        parameters,
        weighting,
        is_monatomic,
        pressure_unit,
        notes,
    }))
}

impl ThermometryModel {
    pub fn fitted(&self) -> impl Iterator<Item = &Reading> {
        self.readings.iter().filter(|reading| reading.is_fitted())
    }

    /// An isotherm's A0, A1, A2 and A₋₁. A0 is NaN if all its points are left out.
    pub fn coefficients<D: Real>(&self, values: &[D], index: usize) -> [D; 4] {
        let (isotherm, own) =
            (&self.isotherms[index], self.places[index].map(|place| place.map(|place| values[place])));
        let slope = || {
            polynomial(&values[self.slope.clone()], D::from(isotherm.temperature - WATER_TRIPLE_POINT))
                + isotherm.base_slope.unwrap_or(0.0)
        };
        let bend = || polynomial(&values[self.bend.clone()], D::from(isotherm.temperature.recip()));
        let intercept = own[0].unwrap_or(D::from(f64::NAN));
        let held = self.held_slopes.as_ref().map(|slopes| intercept * slopes[index]);
        [intercept, own[1].or(held).unwrap_or_else(slope), own[2].unwrap_or_else(bend), own[3].unwrap_or(D::from(0.0))]
    }

    /// Δu²/u².
    pub fn deviation<D: Real>(&self, values: &[D], reading: &Reading) -> D {
        let ([constant, slope, bend, inverse], pressure) =
            (self.coefficients(values, reading.isotherm), reading.pressure);
        (-constant + reading.square - (slope + bend * pressure) * pressure - inverse / pressure) / reading.square
    }

    /// A0(T)/A0(273.16 K).
    pub fn speed_ratio<D: Real>(&self, values: &[D], index: usize) -> D {
        self.coefficients(values, index)[0] / self.coefficients(values, self.reference)[0]
    }
}

impl Equations for ThermometryModel {
    fn points(&self) -> usize {
        self.fitted().count()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        for (reading, out) in self.fitted().zip(out) {
            *out = self.deviation(values, reading) / reading.sigma;
        }
    }
}
