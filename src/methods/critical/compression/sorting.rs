//! Which readings are gas, which lie on a plateau, and where each plateau ends. Trial fits settle that in a few rounds.

use num_dual::Dual64;

use super::branches::{Branches, FIRST_PLATEAU, Phase};
use super::options::AMOUNT;
use super::readings::{Data, Reading, TypedEnd};
use super::rough::{Level, Rough, levels, median, stiffness};
use crate::engine::{Input, Parameter, Pilot, WeightBasis};
use crate::error::{Result, bail, counted};
use crate::fit::{Role, WithPriors};
use crate::physics::GAS_CONSTANT;
use crate::report::Span;
use crate::units::Unit;

/// The least Z of a gas that the series follows. In common fluids it is that of the saturated vapour 1 % below Tc.
/// Nearer than that, a teaching cell cannot tell a plateau from the flat middle of an isotherm just above Tc.
const LEAST_Z: f64 = 0.42;
/// The least −d ln P/d ln V at which the gas meets a plateau.
const LEAST_STIFFNESS: f64 = 0.1;
const ROUNDS: usize = 4;

/// Its volume is as it would be read.
#[derive(Clone, Copy)]
pub struct End {
    pub volume: f64,
    /// Relative. Where the series gives the end, this is only a weight.
    pub sigma: f64,
    /// Whether it was set by the user or by the readings alone, and is not to be found again.
    pub is_given: bool,
}

#[derive(Clone, Copy)]
pub struct Plateau {
    pub isotherm: usize,
    /// As it would be read.
    pub pressure: f64,
    /// Each is `None` if the data do not reach it.
    pub vapour: Option<End>,
    pub liquid: Option<End>,
}

#[derive(Clone)]
pub struct Sorting {
    pub rough: Rough,
    pub plateaus: Vec<Plateau>,
    /// For each reading.
    pub phases: Vec<Phase>,
    /// The last trial's parameters, and the size of its residuals.
    pub values: Vec<f64>,
    pub noise: f64,
}

/// It is taken as good to half the step between the readings about it.
fn given_end(volume: f64, levels: &[Level]) -> End {
    let step = levels.windows(2).find(|pair| pair[1].volume <= volume).or(levels.windows(2).last());
    End { volume, sigma: step.map_or(0.1, |pair| (pair[0].volume - pair[1].volume) / 2.0 / volume), is_given: true }
}

/// The true volume at which the series reaches a true `pressure`, with −d ln P/d ln V there. `None` if it turns first.
pub fn meeting(
    branches: &Branches,
    values: &[f64],
    isotherm: usize,
    temperature: f64,
    pressure: f64,
) -> Option<[f64; 2]> {
    let constants = Vec::from_iter(values.iter().copied().map(Dual64::from));
    let mut volume = values[0] * GAS_CONSTANT * temperature / pressure;
    for _ in 0..50 {
        let own = branches.gas_pressure(&constants, isotherm, temperature, Dual64::new(volume, volume));
        let (stiffness, excess) = (-own.eps / own.re, (own.re / pressure).ln());
        if stiffness < LEAST_STIFFNESS || !excess.is_finite() {
            return None;
        }
        volume *= (excess / stiffness).clamp(-0.1, 0.1).exp();
        if excess.abs() < 1e-12 {
            return Some([volume, stiffness]);
        }
    }
    None
}

/// From the first level that stands clear above the plateau, back along a liquid as stiff as common ones are.
///
/// With R = ρ_liquid/ρ_vapor and L = ln ln R, their bulk modulus is K = P exp(0.08 + 3.6 L + 0.58 L²) to 15 %, and they
/// follow ΔP = (K/12) [(V_liquid/V)¹² − 1].
fn liquid_end(data: &Data, levels: &[Level], pressure: f64, vapour: f64, noise: f64) -> Option<End> {
    let is_risen =
        |level: &&Level| level.pressure - pressure > (5.0 * noise).max(0.05 * pressure) && level.volume < vapour / 1.8;
    let first = levels.iter().rev().take_while(is_risen).last()?;
    let (rise, mut shrinkage, mut modulus) = (first.pressure - pressure, 0.0f64, 0.0);
    for _ in 0..10 {
        let order = ((vapour / first.volume).ln() - shrinkage).max(0.6).ln();
        modulus = pressure * (0.08 + 3.6 * order + 0.58 * order * order).exp();
        shrinkage = (12.0 * rise / modulus).ln_1p() / 12.0;
    }
    let sigma =
        (0.25 * shrinkage).hypot(noise / (modulus + 12.0 * rise)).hypot(data.volume_sigma / first.volume).hypot(0.005);
    Some(End { volume: first.volume * shrinkage.exp(), sigma, is_given: false })
}

impl Plateau {
    pub fn spans(&self, reading: &Reading) -> bool {
        let is_past_vapour = self.vapour.is_none_or(|end| reading.volume < end.volume);
        let is_short_of_liquid = self
            .liquid
            .is_none_or(|end| reading.volume > end.volume * (1.0 + if end.is_given { 0.0 } else { 2.0 * end.sigma }));
        is_past_vapour && is_short_of_liquid
    }

    fn holds(&self, reading: &Reading, rough: &Rough) -> bool {
        // A liquid whose end was not recognised, or is a little off, must not raise the plateau.
        let may_be_liquid = reading.volume < 0.7 * rough.volume && !self.liquid.is_some_and(|end| end.is_given);
        let highest = self.pressure + 3.0 * rough.noise + if may_be_liquid { 0.0 } else { 0.1 * self.pressure };
        self.spans(reading) && reading.pressure < highest
    }
}

impl Sorting {
    pub fn find(input: &Input, data: &Data, pilot: &Pilot<'_>) -> Result<Self> {
        let rough = Rough::of(data)?;
        if let Some(given) = input.start(&AMOUNT)?.filter(|given| !(0.5..2.0).contains(&(given / rough.amount))) {
            let [given, found] = [given, rough.amount].map(|own| Unit::millimole().show(own, 2));
            bail!(
                "n is set to {given}, and the readings give about {found}; check its unit, as a bare number is in mol"
            );
        }
        let plateaus =
            data.isotherms.indices().map(|index| first_guess(data, &rough, index)).collect::<Result<Vec<_>>>()?;
        let values = vec![rough.amount];
        let mut sorting =
            Self { rough, plateaus: plateaus.into_iter().flatten().collect(), phases: Vec::new(), values, noise: 1.0 };
        for round in 0..=ROUNDS {
            sorting.sort(data);
            let branches = sorting.branches(data);
            sorting.fit(input, data, &branches, pilot)?;
            if round < ROUNDS {
                sorting.plateaus =
                    (0..sorting.plateaus.len()).filter_map(|place| sorting.refined(data, &branches, place)).collect();
            }
        }
        Ok(sorting)
    }

    pub fn branches(&self, data: &Data) -> Branches {
        Branches::new(data, &self.rough, &self.phases)
    }

    /// With n held if it is set.
    pub fn parameters(&self, input: &Input, data: &Data) -> Vec<Parameter> {
        let mut parameters = Branches::parameters(data, &self.rough, self.plateaus.iter().map(|own| own.isotherm));
        if input.settings.is_set(AMOUNT.name) {
            parameters[0].variable.role = Role::Fixed;
        }
        parameters
    }

    /// A plateau needs readings at two volumes.
    fn sort(&mut self, data: &Data) {
        let rough = &self.rough;
        self.plateaus
            .retain(|own| levels(data.on(own.isotherm).filter(|reading| own.holds(reading, rough))).len() >= 2);
        let amount = self.rough.amount;
        let phase = |reading: &Reading| {
            let plateau = self.plateaus.iter().enumerate().find(|(_, own)| own.isotherm == reading.isotherm);
            match plateau {
                Some((place, own)) if own.holds(reading, rough) => Phase::Two(place),
                Some((_, own)) if own.vapour.is_some_and(|end| reading.volume >= end.volume) => Phase::Gas,
                None if reading.apparent_amount() > (LEAST_Z + 0.03) * amount
                    && reading.volume > 1.1 * self.rough.volume =>
                {
                    Phase::Gas
                }
                _ => Phase::Dense,
            }
        };
        self.phases = data.readings.iter().map(phase).collect();
    }

    fn fit(&mut self, input: &Input, data: &Data, branches: &Branches, pilot: &Pilot<'_>) -> Result<()> {
        let gas = branches.fitted.iter().filter(|(_, phase)| *phase == Phase::Gas).count();
        if gas < 5 {
            bail!("the gas has {}, and needs five; measure at larger volumes", counted(gas, "reading"));
        }
        for _ in 0..2 {
            let priors = Branches::priors(self.noise);
            let Some(minimum) = pilot.fit_as_chosen(
                &WithPriors { data: branches, priors: &priors },
                self.parameters(input, data),
                input,
            )?
            else {
                bail!("no gas follows these pressures; check the columns V and P, or free fewer parameters")
            };
            let residual = |(reading, phase): &(Reading, Phase)| {
                branches.deviation(&minimum.values, reading, *phase) / reading.sigma
            };
            // The series takes about three degrees of freedom, and one more for each isotherm up to four.
            let spent = self.plateaus.len() + 3 + data.isotherms.indices().len().min(4);
            let dof = branches.fitted.len().saturating_sub(spent).max(2);
            let scatter = (branches.fitted.iter().map(|own| residual(own).powi(2)).sum::<f64>() / dof as f64).sqrt();
            self.noise = scatter.max(if matches!(data.weighting.basis, WeightBasis::Assumed) { 1e-5 } else { 1.0 });
            self.values = minimum.values;
        }
        Ok(())
    }

    /// With the ends that the last fit gives it. `None` if it proves too near the critical point.
    fn refined(&self, data: &Data, branches: &Branches, place: usize) -> Option<Plateau> {
        let (own, values) = (self.plateaus[place], &self.values);
        let (temperature, levels, pressure) =
            (data.isotherms.temperature(own.isotherm), levels(data.on(own.isotherm)), values[FIRST_PLATEAU + place]);
        let vapour = match own.vapour {
            Some(end) if end.is_given => Some(end),
            _ => {
                let compressibility = |volume: f64| pressure * volume / (values[0] * GAS_CONSTANT * temperature);
                match meeting(branches, values, own.isotherm, temperature, pressure)
                    .filter(|[volume, _]| compressibility(*volume) > LEAST_Z)
                {
                    Some([volume, stiffness]) => {
                        let end = End {
                            volume: volume - values[1],
                            sigma: 0.6 * self.rough.noise / pressure / stiffness,
                            is_given: false,
                        };
                        Some(end).filter(|end| end.volume < levels[0].volume)
                    }
                    // A knee that haste or air has rounded leads the series astray. The flat stretch then says where it is.
                    None => {
                        let start = self.rough.flats[own.isotherm]?.volumes.high * 1.001;
                        // It must be flat where no isotherm of one phase can be, and not only in its middle.
                        let (high, ideal) = (compressibility(start), values[0] * GAS_CONSTANT * temperature);
                        let flattest = 0.05 + 0.5 * (high - 0.5).max(0.0);
                        (high > LEAST_Z + 0.05 && stiffness(&levels, ideal, Span { low: 0.36, high })? < flattest)
                            .then_some(())?;
                        let end = given_end(start, &levels);
                        Some(End { sigma: end.sigma.hypot(0.05), ..end }).filter(|_| start < levels[0].volume)
                    }
                }
            }
        };
        let pressure = pressure - values[2];
        let found =
            || liquid_end(data, &levels, pressure, vapour.map_or(levels[0].volume, |end| end.volume), self.rough.noise);
        let liquid = if data.liquid_ends.contains_key(&own.isotherm) { own.liquid } else { found() };
        Some(Plateau { pressure, vapour, liquid, ..own })
    }
}

fn first_guess(data: &Data, rough: &Rough, isotherm: usize) -> Result<Option<Plateau>> {
    let (levels, temperature) = (levels(data.on(isotherm)), data.isotherms.temperature(isotherm));
    let typed_liquid = data
        .liquid_ends
        .get(&isotherm)
        .map(|end| if let TypedEnd::At(volume) = end { Some(given_end(*volume, &levels)) } else { None });
    let (pressure, vapour) = match (data.vapour_ends.get(&isotherm), rough.flats[isotherm]) {
        (Some(TypedEnd::At(volume)), flat) => {
            let lowest = typed_liquid.flatten().map_or(0.0, |end| end.volume);
            let within = Vec::from_iter(
                levels.iter().filter(|own| (lowest..*volume).contains(&own.volume)).map(|own| own.pressure),
            );
            if within.len() < 2 {
                bail!(
                    "the plateau that is set at {} has fewer than two volumes on it; move its ends apart",
                    data.isotherms.label(isotherm)
                );
            }
            (flat.map_or(median(within), |flat| flat.pressure), given_end(*volume, &levels))
        }
        (None, Some(flat))
            if flat.pressure * flat.volumes.high > 0.8 * LEAST_Z * rough.amount * GAS_CONSTANT * temperature =>
        {
            (flat.pressure, End { volume: flat.volumes.high * 1.001, sigma: 0.1, is_given: false })
        }
        _ => return Ok(None),
    };
    let liquid = typed_liquid.unwrap_or_else(|| liquid_end(data, &levels, pressure, vapour.volume, rough.noise));
    Ok(Some(Plateau { isotherm, pressure, vapour: Some(vapour), liquid }))
}
