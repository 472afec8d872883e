//! The series of a virial surface: B to F, and c_p⁰, each as a sum of Chebyshev polynomials. Those of c_p⁰ are in T. The
//! others are in ln T, in which evenly spaced isotherms over a wide range crowd together less than they do in 1/T.
//!
//! It is added to the equation's other functions. In `form = series` there are no others. Beside a classical form its
//! terms are hidden parameters at zero, which carry that form's error into everything that follows from the equation.
//!
//! The prior of term j of the coefficient of ρⁿ has the width (q/ρ_max)ⁿ rʲ. That of c_p⁰/R has 5 r′ʲ,
//! and its constant none.

use crate::engine::series::virial_series;
use crate::engine::{Parameter, ParameterInfo};
use crate::fit::{Bounds, Rate, Role, Series, Term};
use crate::physics::Real;
use crate::physics::chebyshev::ChebyshevRange;
use crate::physics::virial_functions::{Function, Gas};
use crate::report::Span;
use crate::units::{Dimension, Unit};

const VIRIAL_TERMS: usize = 10;
const HEAT_CAPACITY_TERMS: usize = 9;
const HEAT_CAPACITY_SCALE: f64 = 5.0;
/// Of each function that has a name, in `form = series`.
const SHOWN_TERMS: usize = 2;

const fn shown(name: &'static str, symbol: &'static str, power: i32) -> ParameterInfo {
    ParameterInfo::new(
        name,
        symbol,
        Bounds::ANY,
        "With form = series, the term [j] is that of the jth Chebyshev polynomial.",
    )
    .of(Dimension::MOLAR_VOLUME.pow(power))
}

pub const PARAMETERS: [ParameterInfo; 4] = [
    shown("B_series", "B", 1),
    shown("C_series", "C", 2),
    shown("B12_series", "B₁₂", 1),
    shown("cp_series", "cp⁰/R", 0),
];

/// One function of temperature.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// The coefficient of ρ to this power, of a pure gas or of one gas in a mixture.
    Virial {
        gas: usize,
        power: usize,
    },
    /// B₁₂, C₁₁₂ or C₁₂₂.
    Cross(usize),
    /// What mixing adds to the coefficient of ρ to this power, from 3 up.
    Mixed {
        power: usize,
    },
    HeatCapacity,
}

impl Part {
    pub fn power(self) -> i32 {
        match self {
            Self::Virial { power, .. } | Self::Mixed { power } => power as i32,
            Self::Cross(index) => 1 + i32::from(index > 0),
            Self::HeatCapacity => 0,
        }
    }

    fn function<D: Real>(self, gas: &mut Gas<D>) -> &mut Function<D> {
        match (self, gas) {
            (Self::Cross(index), Gas::Binary { cross, .. }) => &mut cross[index],
            (Self::Mixed { power }, Gas::Binary { mixed, .. }) => {
                &mut mixed.get_or_insert([Function::ZERO; 3])[power - 3]
            }
            (Self::Virial { gas, power }, Gas::Binary { components, .. }) => components[gas].virial_mut(power),
            (Self::Virial { power, .. }, Gas::Pure(own)) => own.virial_mut(power),
            (_, Gas::Pure(own) | Gas::Binary { components: [own, _], .. }) => {
                own.heat_capacity.get_or_insert(Function::ZERO)
            }
        }
    }

    fn info(self, is_mixture: bool) -> Option<&'static ParameterInfo> {
        match self {
            Self::Virial { power: power @ (1 | 2), .. } if !is_mixture => Some(&PARAMETERS[power - 1]),
            Self::Cross(0) => Some(&PARAMETERS[2]),
            Self::HeatCapacity => Some(&PARAMETERS[3]),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct SeriesTerms {
    /// Each with the places of its terms among the parameters.
    parts: Vec<(Part, Vec<usize>)>,
    temperatures: Span,
    /// Whether it is the whole of the equation.
    pub is_whole: bool,
}

impl SeriesTerms {
    /// For `all` these functions, over the data's `temperatures`. It adds its `parameters`.
    pub fn join(
        all: Vec<Part>,
        temperatures: Span,
        is_whole: bool,
        volume: &Unit,
        parameters: &mut Vec<Parameter>,
    ) -> Self {
        let is_mixture = all.contains(&Part::Cross(0));
        let mut parts: Vec<(Part, Vec<usize>)> = all.into_iter().map(|part| (part, Vec::new())).collect();
        for is_hidden in [false, true] {
            for (part, places) in &mut parts {
                let most = if *part == Part::HeatCapacity { HEAT_CAPACITY_TERMS } else { VIRIAL_TERMS };
                let (count, info) = (if temperatures.width() > 0.0 { most } else { 1 }, part.info(is_mixture));
                let end =
                    if is_hidden { count } else { count.min(SHOWN_TERMS * usize::from(is_whole && info.is_some())) };
                for order in places.len()..end {
                    places.push(parameters.len());
                    let own = info
                        .unwrap_or(&PARAMETERS[0])
                        .starting_at(0.0)
                        .shown_in(&volume.pow(part.power()))
                        .indexed(order);
                    parameters.push(Parameter {
                        is_hidden,
                        ..own.with_role(if is_whole { Role::Free } else { Role::Fixed })
                    });
                }
            }
        }
        Self { parts, temperatures, is_whole }
    }

    fn range(&self, part: Part) -> ChebyshevRange {
        // A lone isotherm has only constants, for which any range will do.
        let Span { low, high } =
            if self.temperatures.width() > 0.0 { self.temperatures } else { Span::around(self.temperatures.low, 1e-6) };
        ChebyshevRange { temperatures: [low, high], is_logarithmic: part != Part::HeatCapacity }
    }

    pub fn has_heat_capacity(&self) -> bool {
        self.parts.iter().any(|(part, _)| *part == Part::HeatCapacity)
    }

    /// Those of all its terms, part by part.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(_, places)| places).copied()
    }

    pub fn add_to<D: Real>(&self, gas: &mut Gas<D>, values: &[D]) {
        for (part, places) in &self.parts {
            let function = part.function(gas);
            let base = std::mem::replace(function, Function::ZERO);
            // The series' own heat capacity takes the place of any that was given.
            let base = Box::new(if self.is_whole { Function::ZERO } else { base });
            *function = Function::Plus {
                base,
                range: self.range(*part),
                terms: places.iter().map(|place| values[*place]).collect(),
            };
        }
    }

    /// The terms that would describe `gas`, in the order of [`Self::places`].
    pub fn describing<D: Real>(&self, mut gas: Gas<D>) -> Vec<D> {
        let terms = |(part, places): &(Part, Vec<usize>)| {
            let function = part.function(&mut gas);
            self.range(*part).terms_of(places.len(), |temperature| function.value(temperature))
        };
        self.parts.iter().flat_map(terms).collect()
    }

    /// `density` is the highest of the data.
    pub fn priors(&self, density: f64) -> Series {
        let mut series = virial_series([], 1.0, density, density);
        series.rates.extend([Rate::OF_POLYNOMIALS].repeat(1 + usize::from(self.has_heat_capacity())));
        for (part, places) in &self.parts {
            for (&parameter, order) in places.iter().zip(0..) {
                series.terms.extend(match part.power() {
                    0 => (order > 0).then(|| Term {
                        parameter,
                        scale: HEAT_CAPACITY_SCALE,
                        powers: vec![0, 0, order],
                        is_leading: false,
                    }),
                    power => Some(Term {
                        parameter,
                        scale: density.powi(-power),
                        powers: vec![power, order],
                        is_leading: (power, order) == (1, 0),
                    }),
                });
            }
        }
        series
    }
}
