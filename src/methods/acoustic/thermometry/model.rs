//! What `acoustic-thermometry` reads, and the equations that it fits.

use super::higher_parameters::{add_higher_terms, remarks_on_terms};
use super::higher_terms::{Series, Term};
use super::options::{
    ACCOMMODATION_TERM, BEND, DILATION, HIGHER_TERMS, HigherTerms, LAYOUT, Layout, OWN, QUADRATIC, SLOPE,
};
use super::readings;
use super::readings::{Isotherm, Reading};
use super::route::Route;
use crate::data::columns;
use crate::engine::reference::held;
use crate::engine::{Input, Isotherms, Model, Parameter, ParameterInfo, Pilot, Weighting};
use crate::error::{Error, Result, bail};
use crate::fit::Equations;
use crate::fluids::Fluid;
use crate::methods::acoustic::expansion::Expansion;
use crate::physics::virial_functions::KnownFunction;
use crate::physics::{GAS_CONSTANT, Real, WATER_TRIPLE_POINT, polynomial};
use crate::report::Warning;
use crate::units::{Unit, format};

pub struct ThermometryModel {
    pub readings: Vec<Reading>,
    pub isotherms: Vec<Isotherm>,
    pub grouping: Isotherms,
    pub route: Route,
    /// For each isotherm, where its own A0, A1, A2 and A₋₁ are among the parameters.
    pub places: Vec<[Option<usize>; 4]>,
    /// For each isotherm, where its A3 to A6 are, if it has them.
    pub higher: Vec<[Option<usize>; 4]>,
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
    let (data, mut notes) = (readings::read(input, pilot)?, Vec::new());
    let route = Route::choose(input, &data, &mut notes)?;
    let readings::Data { readings, isotherms, grouping, weighting, .. } = data;
    let used = || isotherms.iter().filter(|isotherm| isotherm.pressures > 0);

    let is_surface = settings.get(&LAYOUT)? == Layout::Surface;
    let temperatures: Vec<f64> = isotherms.iter().map(|isotherm| isotherm.temperature).collect();
    let held = held::ACOUSTIC_VIRIAL.read(settings, &temperatures)?;
    let held_slopes: Option<Vec<f64>> =
        held.as_ref().map(|held| temperatures.iter().map(|own| held.at(*own).value / (GAS_CONSTANT * own)).collect());
    let has_base = is_surface && held.is_none() && used().all(|isotherm| isotherm.base_slope.is_some());
    let mut has_own =
        [true, !has_base && held.is_none(), !is_surface, !is_surface && settings.get(&ACCOMMODATION_TERM)?];
    let needed = has_own.iter().filter(|has| **has).count();
    if let Some(short) = used().find(|isotherm| isotherm.pressures < needed) {
        bail!(
            "the isotherm at {} has too few pressures for its {needed} coefficients; mask it, or use layout = surface",
            grouping.unit.show(short.temperature, 7)
        );
    }
    let choice = settings.get(&HIGHER_TERMS)?;
    let equation = settings.fluid().and_then(Fluid::equation).filter(|_| choice == HigherTerms::Reference);
    if choice == HigherTerms::Reference && equation.is_none() {
        bail!("higher_terms = reference needs a fluid that has a reference equation");
    }
    let terms_of = |(index, isotherm): (usize, &Isotherm)| {
        if choice == HigherTerms::None || isotherm.pressures == 0 {
            return Ok(Vec::new());
        }
        let series = Series {
            readings: readings.iter().filter(|reading| reading.isotherm == index && reading.is_fitted()).collect(),
            temperature: isotherm.temperature,
            pressures: isotherm.pressures,
            has_inverse: has_own[3],
            has_cubic: isotherm.cubic.is_some(),
        };
        let liquid = || {
            Error::input(format!(
                "higher_terms: the reference is no gas at the highest pressures at {}",
                grouping.label(index)
            ))
        };
        series.terms(equation).ok_or_else(liquid)
    };
    let terms: Vec<Vec<Term>> = pilot.decide(|| isotherms.iter().enumerate().map(terms_of).collect())?;
    // A gas that is so far from ideal has an A2 that no short formula in T follows.
    if is_surface && terms.iter().flatten().any(Term::is_fitted) {
        has_own[2] = true;
        notes.push(Warning::note("as terms beyond P² are fitted, each isotherm keeps its own A2"));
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
    let bend = add(&BEND, if has_own[2] { 0 } else { 3 });
    let higher = add_higher_terms(input, &isotherms, &terms, &mut parameters);
    notes.extend(remarks_on_terms(&isotherms, &terms, settings.fluid().and_then(Fluid::equation).is_some()));
    let stiff = "with βₐ held, a change of the radius with pressure goes into A0; radius_per_pressure corrects for it";
    let others = [
        (held.is_some() && !settings.is_set(DILATION.name)).then(|| Warning::note(stiff)),
        (is_surface && has_own[1]).then(|| Warning::note("with no column A1_base, each isotherm keeps its own A1")),
        settings.fluid().filter(|fluid| !fluid.is_monatomic()).map(|fluid| {
            Warning::new(format!(
                "{} is not monatomic, so γ⁰ varies with T and these are not its temperatures",
                fluid.name
            ))
        }),
    ];
    let (is_monatomic, pressure_unit) =
        (settings.fluid().is_none_or(|fluid| fluid.is_monatomic()), input.unit(&columns::P)?);
    notes.extend(others.into_iter().flatten().chain(held.iter().flat_map(|held| held.warnings.clone())));
    Ok(Box::new(ThermometryModel {
        readings,
        isotherms,
        grouping,
        route,
        places,
        higher,
        slope,
        bend,
        held_slopes,
        expansion: Expansion::among(input)?.cloned(),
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
        let higher = self.higher[reading.isotherm]
            .iter()
            .zip(3..)
            .filter_map(|(place, power)| Some(values[(*place)?] * pressure.powi(power)));
        (-constant + reading.square - (slope + bend * pressure) * pressure - inverse / pressure - higher.sum::<D>())
            / reading.square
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
