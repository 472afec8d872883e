//! What `virial-surface` reads, and the equations that it fits.

use num_dual::Dual64;

use crate::data::columns;
use crate::engine::options::common::{AT_T, VOLUME_UNIT};
use crate::engine::reference::held;
use crate::engine::{Input, Isotherms, Parameter, Pilot, Varied};
use crate::error::{Result, bail};
use crate::fit::{Equations, Minimum, Role};
use crate::methods::virial::choices::{FORM, FormChoice, forms, ideal_gas, is_one_isobar, read};
use crate::methods::virial::coverage::Coverage;
use crate::methods::virial::description::species;
use crate::methods::virial::equation::Surface;
use crate::methods::virial::layout::{Form, Layout, MOLAR_MASS, PARAMETERS};
use crate::methods::virial::pure_gases;
use crate::methods::virial::readings::{Reading, Readings};
use crate::methods::virial::series_terms::SeriesTerms;
use crate::methods::virial::starts::{Survey, ideal_ratios};
use crate::physics::Real;
use crate::physics::virial_functions::Gas;
use crate::report::{Span, Warning};
use crate::units::Unit;

pub struct VirialSurfaceModel {
    pub surface: Surface,
    pub readings: Readings,
    pub isotherms: Isotherms,
    /// Those of the table of coefficients.
    pub temperatures: Vec<f64>,
    pub measured_temperatures: Span,
    /// The series' equation, beside a classical form.
    pub series: Option<Varied<Gas<Dual64>>>,
    pub pressure_unit: Unit,
    pub volume_unit: Unit,
    pub notes: Vec<Warning>,
    pub parameters: Vec<Parameter>,
}

/// In a classical form, with the first fit that gave its start values.
pub fn read_model(input: &Input, pilot: &Pilot<'_>) -> Result<(VirialSurfaceModel, Option<Survey>)> {
    if input.parts.is_empty() {
        bail!("the analysis has no data; an earlier virial-surface gives a mixture only its pure gas");
    }
    let (settings, mut species, mut notes) = (&input.settings, species(input)?, Vec::new());
    let pure = pure_gases::from_fits(input, &mut species)?;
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
    let mut layout = Layout::new(species, pure, compositions);
    pure_gases::complete(input, &mut layout, &readings.all, &mut notes)?;
    let temperatures: Vec<f64> = readings.all.iter().map(|reading| reading.temperature).collect();
    layout.held = [held::B.read(settings, &temperatures)?, held::C.read(settings, &temperatures)?];
    notes.extend(layout.held.iter().flatten().flat_map(|held| held.warnings.clone()));
    notes.extend(layout.species.iter().flat_map(|species| species.warnings.clone()));
    let is_given = form == FormChoice::Known || layout.held.iter().all(Option::is_some);
    // u, c_p and c_v rest on the second derivative of B.
    if measured.len() < 3 && !is_given {
        if fitted.iter().any(|reading| reading.sound().is_some()) {
            bail!(
                "speeds of sound give B only through its slope and curvature in T, which need three isotherms; sound-isotherms reduces one alone"
            );
        }
        for species in &mut layout.species {
            species.heat_capacity = None;
        }
    } else if fitted.iter().all(|reading| reading.sound().is_some()) && !is_given {
        notes.push(Warning::note(
            "speeds of sound fix βₐ and leave B and C loose, as their uncertainties show; densities would fix them",
        ));
    }

    let (volume_unit, mass_unit) = (settings.get(&VOLUME_UNIT)?, Unit::grams_per_mole());
    let is_isobar = is_one_isobar(&fitted);
    let tail = ideal_gas(input, &mut layout, &ideal_ratios(&sorted), is_isobar, &mass_unit)?;

    if is_isobar && !is_given && form != FormChoice::Series {
        notes.push(Warning::note("one pressure cannot tell C from B, so by default there is no C; what that costs is in the uncertainty of B"));
    }
    let surface = Surface { layout, fitted };
    let survey = pilot.decide(|| match input.chosen(tail.clone(), &mut Vec::new()) {
        Ok(tail) if form != FormChoice::Known => Survey::of(&surface, &tail, &measured, pilot),
        _ => Ok(None),
    })?;

    // The table and the curves stay at their temperatures while the thermometer is varied.
    let nominal = pilot.decide(|| Ok(measured.clone()))?;
    let measured_temperatures = Span::of(nominal.iter().copied()).unwrap_or(Span::around(300.0, 0.0));
    let temperatures = Some(settings.get(&AT_T)?).filter(|chosen| !chosen.is_empty()).unwrap_or(nominal);
    let pressure_unit = input.unit(&columns::P)?;
    let mut fit = VirialSurfaceModel {
        surface,
        readings,
        isotherms,
        temperatures,
        measured_temperatures,
        series: None,
        pressure_unit,
        volume_unit,
        notes,
        parameters: Vec::new(),
    };
    let shape = |fit: &mut VirialSurfaceModel, form: FormChoice| -> Result<()> {
        let mut layout = Layout {
            forms: forms(input, form, &fit.surface.layout, &measured, survey.as_ref(), is_isobar)?,
            series: None,
            ..fit.surface.layout.clone()
        };
        fit.parameters = layout.parameters(&fit.volume_unit, &mass_unit);
        fit.parameters.splice(layout.end_of_functions().., tail.clone());
        if let Some(survey) = &survey {
            survey.start(&layout, &mut fit.parameters);
        }
        if form != FormChoice::Known {
            layout.series = Some(SeriesTerms::join(
                layout.series_parts(),
                measured_temperatures,
                false,
                &fit.volume_unit,
                &mut fit.parameters,
            ));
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
    Ok((fit, survey))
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
