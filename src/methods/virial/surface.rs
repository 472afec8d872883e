//! `virial-surface`: one virial equation fitted to any number of datasets of sound speeds and of densities.

mod comparison;
mod functions;
mod outputs;
mod presentation;

use std::sync::Arc;

use num_dual::Dual64;

use super::choices::{self, FORM, FormChoice, forms, ideal_gas, pure_gases, read};
use super::coverage::Coverage;
use super::description::{self, species};
use super::layout::{FRACTION, Form, Layout, MOLAR_MASS, PARAMETERS};
use super::readings::{DENSITY_SETTINGS, Measured, Reading, Readings, SOUND_SETTINGS};
use super::starts::{Survey, ideal_ratios};
use crate::data::columns;
use crate::engine::options::common::{AT_T, T_TOLERANCE, VOLUME_UNIT};
use crate::engine::{
    Derived, Evaluation, Input, Isotherms, Method, Model, NuisanceParameters, Parameter, Pilot, Product, ReadingErrors,
    Varied, Weighting,
};
use crate::error::{Result, bail};
use crate::fit::{Equations, Minimum, Role, SurfaceKind};
use crate::physics::Real;
use crate::physics::virial::Isotherm;
use crate::physics::virial_functions::Gas;
use crate::report::{Span, Warning};
use crate::units::Unit;

pub static METHOD: Method = Method {
    name: "virial-surface",
    summary: "One virial equation of state from speeds of sound and densities, for a pure gas or a binary mixture",
    equations: &[
        super::PRESSURE,
        super::SOUND,
        super::HEAT_CAPACITY,
        super::MIXING,
        "Square well: B = b0 [1 − (λ³ − 1)(exp(ε/kT) − 1)]. Polynomial: B = Σ B[i]/Tⁱ",
        super::SOURCE,
    ],
    columns: &[&columns::T, &columns::P],
    one_of_columns: &[&columns::U, &columns::RHO, &columns::V, &columns::Z],
    optional_columns: &[&columns::X1],
    takes_fits: &["virial-surface"],
    settings: &[
        choices::SETTINGS,
        SOUND_SETTINGS,
        DENSITY_SETTINGS,
        &[&FRACTION.as_setting("Mole fraction x₁", "none"), &AT_T, &VOLUME_UNIT, &T_TOLERANCE],
        description::SETTINGS,
    ],
    parameters: PARAMETERS,
    axes: ["lambda_B", "epsilon_B"],
    surface_kind: SurfaceKind::Profile,
    ..Method::new(build)
};

/// What a fit hands to a mixture or to the calculator.
pub struct FittedGas {
    pub gas: Varied<Gas<Dual64>>,
    pub layout: Arc<Layout>,
    pub coverage: Coverage,
    pub nuisance: NuisanceParameters,
}

/// An equation, and the readings that are fitted.
pub struct Surface {
    pub layout: Layout,
    pub fitted: Vec<Reading>,
}

pub struct VirialSurfaceModel {
    pub surface: Surface,
    pub readings: Readings,
    pub isotherms: Isotherms,
    /// Those of the table of coefficients.
    pub temperatures: Vec<f64>,
    pub drawn_temperatures: Span,
    pub pressure_unit: Unit,
    pub volume_unit: Unit,
    pub notes: Vec<Warning>,
    parameters: Vec<Parameter>,
}

fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    if input.parts.is_empty() {
        bail!("the analysis has no data; an earlier virial-surface gives a mixture only its pure gas");
    }
    let (settings, mut species, mut notes) = (&input.settings, species(input)?, Vec::new());
    let pure = pure_gases(input, &mut species, &mut notes)?;
    species[0].molar_mass = input.start(&MOLAR_MASS)?.or(species[0].molar_mass);
    let (readings, compositions) = read(input, &species)?;
    let fitted: Vec<Reading> = readings.all.iter().copied().filter(Reading::is_fitted).collect();
    let isotherms = readings.isotherms(input)?;
    let sorted = isotherms.sort(&fitted, |reading| reading.temperature);
    let measured: Vec<f64> = isotherms
        .indices()
        .filter(|index| !sorted[*index].is_empty())
        .map(|index| isotherms.temperature(index))
        .collect();

    let form = settings.get(&FORM)?;
    // u, c_p and c_v rest on the second derivative of B.
    if measured.len() < 3 && form != FormChoice::Known {
        if fitted.iter().any(|reading| reading.sound().is_some()) {
            bail!(
                "speeds of sound give B only through its slope and curvature in T, which need three isotherms; sound-isotherms reduces one alone"
            );
        }
        species.iter_mut().for_each(|species| species.heat_capacity.clear());
    } else if fitted.iter().all(|reading| reading.sound().is_some()) && form != FormChoice::Known {
        notes.push(Warning::note("with no densities, B and C depend on the form of their functions, which the errors leave out; compare another form or degree"));
    }
    let mut layout = Layout { species, forms: [Form::Known; 3], heat_capacity_terms: 0, pure, compositions };
    let (volume_unit, mass_unit) = (settings.get(&VOLUME_UNIT)?, Unit::grams_per_mole());
    let tail = ideal_gas(input, &mut layout, &ideal_ratios(&sorted), &mass_unit)?;
    let surface = Surface { layout, fitted };
    let survey = pilot.decide(|| match input.chosen(tail.clone(), &mut Vec::new()) {
        Ok(tail) if form != FormChoice::Known => Survey::of(&surface, &tail, &measured, pilot),
        _ => Ok(None),
    })?;

    // The table and the curves stay at their temperatures while the thermometer is varied.
    let nominal = pilot.decide(|| Ok(measured.clone()))?;
    let drawn_temperatures = Span::of(nominal.iter().copied()).unwrap_or(Span::around(300.0, 0.0)).padded(0.01);
    let temperatures = Some(settings.get(&AT_T)?).filter(|chosen| !chosen.is_empty()).unwrap_or(nominal);
    let pressure_unit = input.unit(&columns::P)?;
    let mut fit = VirialSurfaceModel {
        surface,
        readings,
        isotherms,
        temperatures,
        drawn_temperatures,
        pressure_unit,
        volume_unit,
        notes,
        parameters: Vec::new(),
    };
    let shape = |fit: &mut VirialSurfaceModel, form: FormChoice| -> Result<()> {
        let layout = Layout {
            forms: forms(input, form, &fit.surface.layout, &measured, survey.as_ref())?,
            ..fit.surface.layout.clone()
        };
        fit.parameters = layout.parameters(&fit.volume_unit, &mass_unit);
        fit.parameters.splice(layout.end_of_functions().., tail.clone());
        if let Some(survey) = &survey {
            survey.start(&layout, &mut fit.parameters);
        }
        fit.surface.layout = layout.joined_to(&mut fit.parameters);
        Ok(())
    };
    shape(&mut fit, form)?;
    if form == FormChoice::Auto && fit.surface.layout.forms[0] == Form::SquareWell {
        let chosen = input.chosen(fit.parameters.clone(), &mut Vec::new())?;
        match pilot.decide(|| pilot.fit(&fit.surface, &chosen, 100))?.filter(Minimum::is_sound) {
            Some(minimum) => {
                let starts = fit.parameters.iter_mut().zip(minimum.values).zip(&chosen);
                for ((parameter, start), _) in starts.filter(|(_, chosen)| chosen.variable.role == Role::Free) {
                    parameter.start = start;
                }
            }
            None if PARAMETERS[..6].iter().any(|well| input.is_chosen(well)) => {}
            None => {
                shape(&mut fit, FormChoice::Polynomial)?;
                fit.notes
                    .push(Warning::note("polynomials are fitted, as these data do not determine two square wells"));
            }
        }
    }
    Ok(Box::new(fit))
}

impl Reading {
    /// The molar density: as measured, or for a speed of sound the gas root.
    pub fn density<D: Real>(&self, isotherm: &Isotherm<D>) -> Option<D> {
        match self.measured {
            Measured::Sound(_) => isotherm.density(self.pressure),
            Measured::MolarDensity(density) => Some(D::from(density)),
            Measured::MassDensity(density) => Some(isotherm.molar_mass.recip() * density),
        }
    }

    /// (measured − calculated)/measured, of u or of P. It is NaN where there is no gas root.
    pub fn deviation<D: Real>(&self, isotherm: &Isotherm<D>) -> D {
        let Some(density) = self.density(isotherm) else { return D::from(f64::NAN) };
        -self.sound().map_or_else(
            || isotherm.pressure(density) / self.pressure,
            |speed| isotherm.properties(density).sound_speed / speed,
        ) + 1.0
    }
}

impl Surface {
    /// Visits each of `readings` with the gas at its temperature and composition, which neighbours mostly share.
    pub fn visit<D: Real>(&self, values: &[D], readings: &[Reading], mut visit: impl FnMut(&Reading, &Isotherm<D>)) {
        let gas = self.layout.gas(values);
        for run in readings.chunk_by(|a, b| (a.temperature, a.composition) == (b.temperature, b.composition)) {
            let isotherm = gas.at(run[0].temperature, self.layout.fraction(values, run[0].composition));
            run.iter().for_each(|reading| visit(reading, &isotherm));
        }
    }
}

impl Equations for Surface {
    fn points(&self) -> usize {
        self.fitted.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let mut out = out.iter_mut();
        self.visit(values, &self.fitted, |reading, isotherm| {
            if let Some(slot) = out.next() {
                *slot = reading.deviation(isotherm) / reading.sigma;
            }
        });
    }
}

impl Equations for VirialSurfaceModel {
    fn points(&self) -> usize {
        self.surface.points()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.surface.residuals(values, out);
    }
}

impl VirialSurfaceModel {
    pub fn coverage(&self, values: &[f64]) -> Coverage {
        let mut states = Vec::new();
        self.surface.visit(values, &self.surface.fitted, |reading, isotherm| {
            states.extend(reading.density(isotherm).map(|density| [reading.temperature, density]))
        });
        Coverage::of(states)
    }
}

impl Model for VirialSurfaceModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn weighting(&self) -> Weighting {
        self.readings.weighting()
    }

    fn advice_on_few_points(&self) -> &'static str {
        "widen the range of pressure, lower the degrees, or fix a parameter"
    }

    fn domain_error(&self, values: &[f64]) -> Option<String> {
        let mut domain_error = None;
        self.surface.visit(values, &self.surface.fitted, |reading, isotherm| {
            if domain_error.is_none() && !reading.deviation(isotherm).is_finite() {
                let lack = if reading.density(isotherm).is_none() { "gas root" } else { "positive heat capacity" };
                let temperature = self.isotherms.unit.show(reading.temperature, 6);
                let pressure = self.pressure_unit.show(reading.pressure, 6);
                let place = format!("at {temperature} and {pressure} (line {})", reading.origin.line);
                domain_error =
                    Some(format!("{place} this equation has no {lack}; change its parameters, or lower P_max_sound"));
            }
        });
        domain_error
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let (duals, mut stiffnesses) = (Vec::from_iter(values.iter().copied().map(Dual64::from)), Vec::new());
        self.surface.visit(&duals, &self.surface.fitted, |reading, isotherm| {
            let density = reading.sound().is_none().then(|| reading.density(isotherm)).flatten();
            let rise = density.map(|density| isotherm.pressure(Dual64::new(density.re, density.re)).eps);
            stiffnesses.push(rise.map_or(1.0, |rise| rise / reading.pressure));
        });
        let fitted = (0..self.readings.all.len()).filter(|place| self.readings.all[*place].is_fitted());
        self.readings.reading_errors(fitted, |residual| stiffnesses[residual])
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let (layout, rows) = (&self.surface.layout, self.rows(at));
        let equation = at.varied(|values| {
            (layout.gas(values), (0..layout.compositions.len()).map(|index| layout.fraction(values, index)).collect())
        });
        let functions = self.functions(&equation.central.0);
        Derived::new(self.outputs(at, &rows, &functions, &equation), move |outputs| {
            self.present(at, &rows, &functions, outputs)
        })
    }

    fn product(&self, at: &Evaluation<'_>) -> Option<Product> {
        let layout = Arc::new(self.surface.layout.clone());
        Some(Arc::new(FittedGas {
            gas: at.varied(|values| layout.gas(values)),
            layout,
            coverage: self.coverage(at.values),
            nuisance: at.nuisance_parameters(),
        }))
    }
}
