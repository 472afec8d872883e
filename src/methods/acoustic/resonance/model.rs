//! What `resonance` reads, and the equations that it fits.

use super::batch::Batch;
use super::options::{BACKGROUND, Background, CABLE_DELAY, COUNT, DELAY, LINE, SINGLET, Singlet};
use super::resonances::Labels;
use super::shape::Shape;
use super::sweep::Sweep;
use super::{batch, search, sweep};
use crate::data::columns;
use crate::engine::options::CountChoice;
use crate::engine::{Calculation, Input, Model, Parameter, Pilot};
use crate::error::Result;
use crate::fit::{Equations, FastPaths, LinearSystem};
use crate::physics::Real;
use crate::report::Warning;
use crate::units::Unit;

pub struct ResonanceModel {
    pub sweep: Sweep,
    pub shape: Shape,
    pub parameters: Vec<Parameter>,
    pub unit: Unit,
    /// The sweep's own columns, such as its mode and pressure, as one row.
    pub labels: Labels,
    /// Which of a triplet's two lines, counted upward from 0, is the singlet.
    pub singlet: usize,
    pub warnings: Vec<Warning>,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let settings = &input.settings;
    let wanted = search::Wanted {
        count: match settings.get(&COUNT)? {
            CountChoice::NotSet => Some(1),
            CountChoice::Auto => None,
            CountChoice::Exactly(count) => Some(count),
        },
        has_slope: match settings.get(&BACKGROUND)? {
            Background::Auto => None,
            Background::Constant => Some(false),
            Background::Linear => Some(true),
        },
        has_delay: settings.get(&CABLE_DELAY)?.chosen().or(input.start(&DELAY)?.map(|_| true)),
    };
    let singlet = usize::from(settings.get(&SINGLET)? == Singlet::Upper);
    let warnings = Vec::from_iter(input.parts.iter().find_map(sweep::unused_phase));
    let (groups, unit) = (sweep::groups(input), input.unit(&columns::F)?);
    let labels = Labels::of(&groups);
    let [group] = &groups[..] else {
        let fits = pilot.decide(|| batch::fit_all(input, &groups, wanted, pilot.cancel))?;
        return Ok(Box::new(Calculation(Batch { fits, labels, unit, singlet, warnings })));
    };
    let sweep = Sweep::read(group)?;
    let found = pilot
        .decide(|| search::find(&sweep, wanted, pilot.cancel))
        .map_err(|error| error.at(&group.part.dataset.name))?;
    let sweep = found.weighted(sweep);
    let mut parameters = found.shape.parameters(&found.minimum.values, &unit);
    for (line, parameters) in
        (1..).zip(parameters.chunks_mut(LINE.len()).take(found.shape.count)).filter(|_| found.shape.count > 1)
    {
        for parameter in parameters {
            *parameter =
                Parameter { alias: (line == 1).then(|| parameter.name.clone()), ..parameter.clone().indexed(line) };
        }
    }
    Ok(Box::new(ResonanceModel { sweep, shape: found.shape, parameters, unit, labels, singlet, warnings }))
}

impl Equations for ResonanceModel {
    fn points(&self) -> usize {
        self.shape.on(&self.sweep).points()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.shape.on(&self.sweep).residuals(values, out);
    }

    fn fast_paths(&self) -> &dyn FastPaths {
        self
    }
}

impl FastPaths for ResonanceModel {
    fn linear_system(&self, values: &[f64], linear: &[usize], system: &mut LinearSystem) -> bool {
        self.shape.on(&self.sweep).linear_system(values, linear, system)
    }
}
