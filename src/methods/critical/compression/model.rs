//! The fit of a sealed sample, with every further error as a hidden parameter, so that all results follow from its values.

use std::ops::Range;

use super::branches::{Branches, FIRST_PLATEAU, optional};
use super::dome::{Dome, DomeFit, Saturated, VapourLine};
use super::faults::Faults;
use super::options::{ATTRACTION, COVOLUME};
use super::readings::{Data, Reading};
use super::reference::Reference;
use super::rough::Flat;
use super::sorting::{End, Sorting, meeting};
use crate::engine::parameter::start_of;
use crate::engine::{Input, Model, Parameter, Pilot, with_priors};
use crate::error::Result;
use crate::fit::{Equations, Role};
use crate::physics::{GAS_CONSTANT, Real};
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

/// The relative errors of taking ln P as straight in 1/T: that of Pc, and that of the slope.
const LINE_ERRORS: [f64; 2] = [0.005, 0.03];

/// The |ΔT| and |Δρ| within which points go on to a scaled equation.
const CRITICAL_REGION: [f64; 2] = [0.03, 0.5];

pub struct CompressionModel {
    pub data: Data,
    pub sorting: Sorting,
    pub branches: Branches,
    pub parameters: Vec<Parameter>,
    /// Where van der Waals's a is, with b after it.
    pub van_der_waals: usize,
    /// For each plateau, where the relative errors of its two ends are.
    end_errors: Vec<[Option<usize>; 2]>,
    line_errors: [Option<usize>; 2],
    /// With where its own errors are.
    dome: Option<(DomeFit, Range<usize>)>,
    /// For each reading.
    pub is_critical: Vec<bool>,
    pub reference: Option<Reference>,
    pub density_unit: Unit,
    pub warnings: Vec<Warning>,
}

impl CompressionModel {
    /// With no critical point they are only values to try, which have about the right critical volume and B.
    fn add_van_der_waals(&mut self, has_dome: bool) -> Result<()> {
        let (values, temperature) =
            (&self.sorting.values, self.data.isotherms.temperature(self.data.isotherms.indices().len() - 1));
        let covolume = self.sorting.rough.volume / values[0] / 2.5;
        let attraction =
            (GAS_CONSTANT * temperature * (covolume - self.branches.second_virial(values, temperature))).abs();
        let role = if has_dome { Role::Derived } else { Role::Fixed };
        for (info, start, unit) in [
            (ATTRACTION, attraction, Unit::parse("bar L2/mol2")?),
            (COVOLUME, covolume, Unit::cubic_centimetres_per_mole()),
        ] {
            let constant = info.by_default(role).starting_at(start).shown_in(&unit);
            self.parameters.push(Parameter { is_for_trying: true, half_width: 0.4 * start, ..constant });
        }
        Ok(())
    }

    /// Adds a hidden parameter, unless its uncertainty is zero.
    fn add_error(&mut self, input: &Input, sigma: f64) -> Option<usize> {
        let place = Some(self.parameters.len()).filter(|_| sigma > 0.0)?;
        self.parameters.push(Parameter::carrying(
            Uncertain::with_error(0.0, input.model_source("the cell").error(place), sigma),
            place,
        ));
        Some(place)
    }
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let data = Data::read(input)?;
    let mut sorting = pilot.decide(|| Sorting::find(input, &data, pilot))?;
    let faults = pilot.decide(|| Faults::find(input, &data, &sorting, pilot))?;
    for (plateau, _) in sorting.plateaus.iter_mut().zip(&faults.hides_liquid).filter(|(_, is_hidden)| **is_hidden) {
        plateau.liquid = plateau.liquid.filter(|end| end.is_given);
    }
    let mut parameters = sorting.parameters(input, &data);
    for (parameter, start) in parameters.iter_mut().zip(&sorting.values) {
        parameter.start = *start;
    }
    let mut model = CompressionModel {
        branches: sorting.branches(&data),
        van_der_waals: parameters.len(),
        parameters,
        end_errors: vec![[None; 2]; sorting.plateaus.len()],
        line_errors: [None; 2],
        dome: None,
        is_critical: Vec::new(),
        reference: pilot.decide(|| Ok(input.settings.fluid().and_then(|fluid| Reference::of(fluid, &data))))?,
        density_unit: Unit::parse("mol/L")?,
        warnings: faults.warnings,
        sorting,
        data,
    };
    let dome = pilot.decide(|| DomeFit::of(&model.saturated(&model.sorting.values), pilot))?;
    model.add_van_der_waals(dome.is_ok())?;
    for isotherm in model.data.isotherms.indices() {
        model.branches.drifts[isotherm] = model.add_error(input, faults.drift);
    }
    for (place, plateau) in model.sorting.plateaus.clone().into_iter().enumerate() {
        model.branches.offsets[place] = model.add_error(input, faults.offsets[place]);
        let ends = [plateau.vapour.filter(|end| end.is_given), plateau.liquid];
        model.end_errors[place] = ends.map(|end| model.add_error(input, end?.sigma));
    }
    model.line_errors = LINE_ERRORS.map(|sigma| model.add_error(input, sigma));
    match dome {
        Ok(fit) => {
            let first = model.parameters.len();
            for doubt in &fit.doubts {
                model.add_error(input, *doubt);
            }
            let text = "the plateaus' ends scatter about the dome more than their uncertainties allow, and the critical point's have been widened for that; check the ends in the P–V diagram";
            model.warnings.extend((fit.scatter > 2.0).then(|| Warning::new(text)));
            model.warnings.push(Warning::note("the critical point rests on the dome's having about the shape of common fluids', as those of water, alcohols and helium do not"));
            model.dome = Some((fit, first..model.parameters.len()));
        }
        Err(cause) => model.warnings.push(Warning::note(format!(
            "the critical point is not given: {cause}. Van der Waals's a and b are then only values to try"
        ))),
    }
    model.is_critical = pilot.decide(|| Ok(model.find_critical_region(&start_of(&model.parameters))))?;
    let priors = Branches::priors(model.sorting.noise);
    Ok(with_priors(model, priors))
}

impl CompressionModel {
    /// The true volumes at a plateau's two ends.
    pub fn ends<D: Real>(&self, values: &[D], place: usize) -> [Option<D>; 2] {
        let (own, errors) = (self.sorting.plateaus[place], self.end_errors[place]);
        let as_found =
            |end: End, side: usize| Branches::true_volume(values, end.volume) * (optional(values, errors[side]) + 1.0);
        let where_gas_meets = || {
            let (temperature, pressure) =
                (self.data.isotherms.temperature(own.isotherm), values[FIRST_PLATEAU + place]);
            let plain = Vec::from_iter(values.iter().map(|own| own.re()));
            let [volume, stiffness] = meeting(&self.branches, &plain, own.isotherm, temperature, pressure.re())?;
            // One Newton step from the root carries the derivatives.
            Some(
                ((self.branches.gas_pressure(values, own.isotherm, temperature, D::from(volume)) / pressure - 1.0)
                    / stiffness
                    + 1.0)
                    * volume,
            )
        };
        [
            own.vapour.and_then(|end| if end.is_given { Some(as_found(end, 0)) } else { where_gas_meets() }),
            own.liquid.map(|end| as_found(end, 1)),
        ]
    }

    pub fn saturated<D: Real>(&self, values: &[D]) -> Vec<Saturated<D>> {
        let each = self.sorting.plateaus.iter().enumerate().map(|(place, own)| Saturated {
            temperature: self.data.isotherms.temperature(own.isotherm),
            pressure: values[FIRST_PLATEAU + place],
            densities: self
                .ends(values, place)
                .map(|volume| Some(self.branches.amount(values, own.isotherm) / volume?)),
            sigmas: [own.vapour, own.liquid].map(|end| end.map_or(0.0, |end| end.sigma)),
        });
        each.collect()
    }

    pub fn dome<D: Real>(&self, values: &[D], plateaus: &[Saturated<D>]) -> Option<Dome<D>> {
        self.dome.as_ref().and_then(|(fit, errors)| fit.following(plateaus, &values[errors.clone()]))
    }

    /// For each reading, whether it is in the critical region at the trial fit's `values`.
    fn find_critical_region(&self, values: &[f64]) -> Vec<bool> {
        let dome = self.dome(values, &self.saturated(values));
        let is_near = |reading: &Reading, dome: Dome<f64>| {
            let density = values[0] / Branches::true_volume(values, reading.volume);
            (reading.temperature / dome.temperature() - 1.0).abs() < CRITICAL_REGION[0]
                && (density / dome.density() - 1.0).abs() < CRITICAL_REGION[1]
        };
        self.data.readings.iter().map(|reading| dome.is_some_and(|dome| is_near(reading, dome))).collect()
    }

    /// The isotherms that have a flat stretch, but no plateau.
    pub fn unplaced(&self) -> impl Iterator<Item = (usize, Flat)> {
        let top = self
            .dome(&start_of(&self.parameters), &self.saturated(&start_of(&self.parameters)))
            .map_or(f64::INFINITY, |dome| dome.temperature());
        let is_open = move |index: &usize| {
            self.data.isotherms.temperature(*index) < 1.005 * top
                && !self.data.vapour_ends.contains_key(index)
                && self.sorting.plateaus.iter().all(|own| own.isotherm != *index)
        };
        self.data
            .isotherms
            .indices()
            .filter(is_open)
            .filter_map(|index| Some((index, self.sorting.rough.flats[index]?)))
    }

    pub fn has_dome(&self) -> bool {
        self.dome.is_some()
    }

    pub fn critical_pressure<D: Real>(&self, values: &[D], dome: &Dome<D>) -> D {
        dome.pressure(dome.temperature()) * (optional(values, self.line_errors[0]) + 1.0)
    }

    /// By Clapeyron's equation. The dome stands in for a liquid end that was not reached.
    pub fn heats_of_vaporisation<D: Real>(
        &self,
        values: &[D],
        plateaus: &[Saturated<D>],
        dome: Option<&Dome<D>>,
    ) -> Vec<Option<D>> {
        let slope =
            VapourLine::through(plateaus).map(|line| line.slope * (optional(values, self.line_errors[1]) + 1.0));
        let heat = |own: &Saturated<D>| {
            let liquid = own.densities[1].or(dome.map(|dome| dome.densities(own.temperature)[1]))?;
            Some((own.densities[0]?.recip() - liquid.recip()) * own.pressure * slope? / own.temperature)
        };
        plateaus.iter().map(heat).collect()
    }

    /// a and b.
    fn van_der_waals_constants<D: Real>(&self, values: &[D]) -> Option<[D; 2]> {
        let dome = self.dome(values, &self.saturated(values))?;
        let energy = dome.temperature() * GAS_CONSTANT;
        let covolume = energy / (self.critical_pressure(values, &dome) * 8.0);
        Some([covolume * energy * (27.0 / 8.0), covolume])
    }
}

impl Equations for CompressionModel {
    fn points(&self) -> usize {
        self.branches.points()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.branches.residuals(values, out);
    }

    fn tied_value<D: Real>(&self, index: usize, values: &[D]) -> D {
        // Far from the best fit the gas may not meet its plateaus, and there is then no dome.
        let constant = self.van_der_waals_constants(values).map(|both| both[index - self.van_der_waals]);
        constant.filter(|own| own.re().is_finite()).unwrap_or(values[index])
    }
}
