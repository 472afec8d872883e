//! Which parameters a virial equation has, and how they make a [`Gas`].

use super::series_terms::{self, Part, SeriesTerms};
use std::sync::Arc;

use super::description::Species;
use crate::engine::reference::held::Held;
use crate::engine::{NuisanceParameters, Parameter, ParameterInfo};
use crate::fit::{Bounds, Role};
use crate::fluids::{helium_xenon_cross_virials, helium_xenon_virials};
use crate::physics::Real;
use crate::physics::virial_functions::{Component, Function, Gas, SquareWell};
use crate::units::{Dimension, Unit};

const fn covolume(name: &'static str, symbol: &'static str) -> ParameterInfo {
    ParameterInfo::new(name, symbol, Bounds::new(1e-8, 0.1), "The covolume of the square well's hard core.")
        .of(Dimension::MOLAR_VOLUME)
}

const fn width(name: &'static str, symbol: &'static str, most: f64) -> ParameterInfo {
    ParameterInfo::new(name, symbol, Bounds::new(1.0, most), "The width of the square well over that of its core.")
}

const fn depth(name: &'static str, symbol: &'static str) -> ParameterInfo {
    ParameterInfo::new(name, symbol, Bounds::new(0.1, 1e4), "The depth of the square well, as a temperature.")
        .of(Dimension::TEMPERATURE)
}

const fn series(name: &'static str, symbol: &'static str, power: i32) -> ParameterInfo {
    ParameterInfo::new(name, symbol, Bounds::ANY, "The term [i] is the coefficient of 1/Tⁱ.")
        .of(Dimension::MOLAR_VOLUME.pow(power))
}

pub const MOLAR_MASS: ParameterInfo =
    ParameterInfo::new("M", "M", Bounds::new(1e-4, 2.0), "The molar mass. Freed, it comes from the speed of sound.")
        .of(Dimension::MOLAR_MASS)
        .by_default(Role::Fixed);
pub const FRACTION: ParameterInfo =
    ParameterInfo::new("x1", "x₁", Bounds::new(0.0, 1.0), "The mole fraction of a mixture's first component.")
        .by_default(Role::Fixed);
const HEAT_CAPACITY: ParameterInfo =
    ParameterInfo::new("cp", "cp⁰/R", Bounds::ANY, "The ideal gas's c_p/R: the term [i] is the coefficient of Tⁱ.");
const WELLS: [[ParameterInfo; 3]; 2] = [
    [covolume("b0_B", "b₀ of B"), width("lambda_B", "λ of B", 10.0), depth("epsilon_B", "ε/k of B")],
    // Eq. 13 holds up to λ = 2.
    [covolume("b0_C", "b₀ of C"), width("lambda_C", "λ of C", 2.0), depth("epsilon_C", "ε/k of C")],
];
const PURE: [ParameterInfo; 3] = [series("B", "B", 1), series("C", "C", 2), series("D", "D", 3)];
const CROSS: [ParameterInfo; 3] = [series("B12", "B₁₂", 1), series("C112", "C₁₁₂", 2), series("C122", "C₁₂₂", 2)];

/// B and C of each of a mixture's gases, where they are fitted with it.
const COMPONENTS: [[ParameterInfo; 2]; 2] =
    [[series("B11", "B₁₁", 1), series("C111", "C₁₁₁", 2)], [series("B22", "B₂₂", 1), series("C222", "C₂₂₂", 2)]];

pub const PARAMETERS: &[ParameterInfo] = &[
    WELLS[0][0],
    WELLS[0][1],
    WELLS[0][2],
    WELLS[1][0],
    WELLS[1][1],
    WELLS[1][2],
    PURE[0],
    PURE[1],
    PURE[2],
    CROSS[0],
    CROSS[1],
    CROSS[2],
    COMPONENTS[0][0],
    COMPONENTS[0][1],
    COMPONENTS[1][0],
    COMPONENTS[1][1],
    HEAT_CAPACITY,
    MOLAR_MASS,
    FRACTION,
    series_terms::PARAMETERS[0],
    series_terms::PARAMETERS[1],
    series_terms::PARAMETERS[2],
    series_terms::PARAMETERS[3],
];

/// The form of one fitted function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// So many terms in 1/T.
    Terms(usize),
    SquareWell,
    /// The source's own function, with no parameters.
    Known,
}

/// Where a mixture gets one of its pure gases.
#[derive(Clone)]
pub enum Pure {
    /// The source's own functions.
    Known,
    /// B and C.
    Reference([Arc<Held>; 2]),
    /// Its B and C are parameters of the mixture, in the forms of B₁₂ and C₁₁₂.
    Free,
    /// From an analysis of its own.
    Fitted { layout: Arc<Layout>, nuisance: NuisanceParameters },
}

#[derive(Clone)]
pub struct Layout {
    pub species: Vec<Species>,
    /// Of B, C and D, or for a mixture of B₁₂, C₁₁₂ and C₁₂₂.
    pub forms: [Form; 3],
    /// How many terms of a pure gas's c_p⁰ are parameters; none if it is given.
    pub heat_capacity_terms: usize,
    /// A mixture's two; none for a pure gas.
    pub pure: Vec<Pure>,
    /// The mole fractions of a mixture's data, as given.
    pub compositions: Vec<f64>,
    /// A pure gas's B and C, where they are held at the reference. They then have no terms.
    pub held: [Option<Arc<Held>>; 2],
    /// Whether C₁₂₂ follows from the other three, for want of compositions.
    pub has_quadratic_third: bool,
    /// Its parameters follow those that [`Self::parameters`] lists.
    pub series: Option<SeriesTerms>,
}

impl Form {
    fn count(self) -> usize {
        match self {
            Self::Terms(count) => count,
            Self::SquareWell => 3,
            Self::Known => 0,
        }
    }
}

impl Layout {
    /// With nothing fitted.
    pub fn new(species: Vec<Species>, pure: Vec<Pure>, compositions: Vec<f64>) -> Self {
        Self {
            species,
            forms: [Form::Known; 3],
            heat_capacity_terms: 0,
            pure,
            compositions,
            held: [None, None],
            has_quadratic_third: false,
            series: None,
        }
    }

    /// The places of the pure gases that are fitted with the mixture.
    pub fn free_components(&self) -> Vec<usize> {
        (0..self.pure.len()).filter(|index| matches!(self.pure[*index], Pure::Free)).collect()
    }

    /// Takes their terms from the functions that are held or tied.
    pub fn leave_out_given(&self, forms: &mut [Form; 3]) {
        let is_given = [self.held[0].is_some(), self.held[1].is_some(), self.has_quadratic_third];
        for (form, _) in forms.iter_mut().zip(is_given).filter(|(_, is_given)| *is_given) {
            *form = Form::Terms(0);
        }
    }

    /// How many parameters each free pure gas has. They follow those of `forms`.
    fn terms_of_component(&self) -> usize {
        self.forms[0].count() + self.forms[1].count()
    }

    pub fn is_mixture(&self) -> bool {
        self.species.len() == 2
    }

    pub fn uses_known_functions(&self) -> bool {
        self.forms.contains(&Form::Known) || self.pure.iter().any(|pure| matches!(pure, Pure::Known))
    }

    /// The index of the first parameter after the functions': c_p⁰ and then M, or the mole fractions.
    pub fn end_of_functions(&self) -> usize {
        self.forms.iter().map(|form| form.count()).sum::<usize>()
            + self.free_components().len() * self.terms_of_component()
    }

    /// The parameters that are shown, with the functions' at zero. `volume` is the unit of B.
    pub fn parameters(&self, volume: &Unit, mass: &Unit) -> Vec<Parameter> {
        let kelvin = Unit::si(Dimension::TEMPERATURE);
        let mut parameters = Vec::new();
        let own = self.forms.iter().zip(if self.is_mixture() { CROSS } else { PURE }).enumerate();
        let of_components =
            self.free_components().into_iter().flat_map(|index| self.forms.iter().zip(COMPONENTS[index]).enumerate());
        for (index, (form, info)) in own.chain(of_components) {
            let unit = volume.pow(if self.is_mixture() { index.min(1) } else { index } as i32 + 1);
            match *form {
                Form::Terms(count) => parameters.extend(
                    (0..count)
                        .map(|term| info.starting_at(0.0).shown_in(&unit.times(&kelvin, term as i32)).indexed(term)),
                ),
                Form::SquareWell => {
                    let [b0, lambda, depth] = WELLS[index.min(1)].map(|info| info.starting_at(0.0));
                    parameters.extend([b0.shown_in(volume), lambda.with_half_width(0.3), depth]);
                }
                Form::Known => {}
            }
        }
        if self.is_mixture() {
            parameters
                .extend(self.compositions.iter().zip(1..).map(|(x1, label)| FRACTION.starting_at(*x1).indexed(label)));
        } else {
            let term = |term: usize| HEAT_CAPACITY.starting_at(0.0).shown_in(&kelvin.pow(-(term as i32))).indexed(term);
            parameters.extend((0..self.heat_capacity_terms).map(term));
            parameters.extend(self.species[0].molar_mass.map(|start| MOLAR_MASS.starting_at(start).shown_in(mass)));
        }
        parameters
    }

    /// Adds the hidden parameters that carry the errors of fitted pure gases.
    pub fn joined_to(mut self, parameters: &mut Vec<Parameter>) -> Self {
        for pure in &mut self.pure {
            if let Pure::Fitted { nuisance, .. } = pure {
                *nuisance = nuisance.join(parameters);
            }
        }
        self
    }

    pub fn fraction<D: Real>(&self, values: &[D], composition: usize) -> D {
        if self.is_mixture() { values[self.end_of_functions() + composition] } else { D::from(1.0) }
    }

    /// The functions of a series that has all that this classical equation fits or leaves out.
    pub fn series_parts(&self) -> Vec<Part> {
        let of_gas = |gas: usize| (1..=5).map(move |power| Part::Virial { gas, power });
        if self.is_mixture() {
            let cross = (0..3 - usize::from(self.has_quadratic_third)).map(Part::Cross);
            let pure = self.free_components().into_iter().flat_map(of_gas);
            cross.chain((3..=5).map(|power| Part::Mixed { power })).chain(pure).collect()
        } else {
            let is_held = |part: &Part| matches!(self.held.get(part.power() as usize - 1), Some(Some(_)));
            of_gas(0)
                .filter(|part| !is_held(part))
                .chain((self.heat_capacity_terms > 0).then_some(Part::HeatCapacity))
                .collect()
        }
    }

    /// Whether the equation has a D, apart from the hidden one that carries its error.
    pub fn has_fourth(&self) -> bool {
        let is_built_in = |species: &Species| {
            helium_xenon_virials::<f64>(&species.name).is_some_and(|[.., fourth]| fourth.value(300.0) != 0.0)
        };
        let of_gas = |(pure, species): (&Pure, &Species)| match pure {
            Pure::Known => is_built_in(species),
            Pure::Fitted { layout, .. } => layout.has_fourth(),
            Pure::Reference(_) | Pure::Free => false,
        };
        match self.forms[2] {
            _ if self.is_series() => true,
            _ if self.is_mixture() => self.pure.iter().zip(&self.species).any(of_gas),
            Form::Known => is_built_in(&self.species[0]),
            form => form.count() > 0,
        }
    }

    pub fn is_series(&self) -> bool {
        self.series.as_ref().is_some_and(|series| series.is_whole)
    }

    pub fn fits_heat_capacity(&self) -> bool {
        self.heat_capacity_terms > 0 || self.series.as_ref().is_some_and(SeriesTerms::has_heat_capacity)
    }

    /// With the hidden terms that carry the error of a classical form.
    pub fn gas<D: Real>(&self, values: &[D]) -> Gas<D> {
        self.with_series(values, self.series.as_ref())
    }

    /// Without those, which are zero in the fit.
    pub fn fitted_gas<D: Real>(&self, values: &[D]) -> Gas<D> {
        self.with_series(values, self.series.as_ref().filter(|series| series.is_whole))
    }

    fn with_series<D: Real>(&self, values: &[D], series: Option<&SeriesTerms>) -> Gas<D> {
        let mut gas = self.classical_gas(values);
        if let Some(series) = series {
            series.add_to(&mut gas, values);
        }
        gas
    }

    fn classical_gas<D: Real>(&self, values: &[D]) -> Gas<D> {
        let names: Vec<&str> = self.species.iter().map(|species| species.name.as_str()).collect();
        let known = || {
            if let [first, second] = names[..] {
                helium_xenon_cross_virials([first, second])
            } else {
                helium_xenon_virials(names[0])
            }
        };
        let mut rest = values;
        let functions = std::array::from_fn(|index| {
            let own;
            (own, rest) = rest.split_at(self.forms[index].count());
            match (self.forms[index], own) {
                _ if let Some(Some(held)) = self.held.get(index) => Function::Known(held.clone()),
                (Form::SquareWell, &[b0, lambda, depth]) if index == 0 => {
                    Function::Second(SquareWell { b0, lambda, depth })
                }
                (Form::SquareWell, &[b0, lambda, depth]) => Function::Third(SquareWell { b0, lambda, depth }),
                (Form::Known, _) => known().map_or(Function::ZERO, |functions| functions[index].clone()),
                _ => Function::Inverse(own.to_vec()),
            }
        });
        if self.is_mixture() {
            let mut components = [0, 1].map(|index| self.component(index, values));
            for (place, index) in self.free_components().into_iter().enumerate() {
                let own = &rest[place * self.terms_of_component()..][..self.terms_of_component()];
                let (second, third) = own.split_at(self.forms[0].count());
                components[index].virials =
                    [Function::Inverse(second.to_vec()), Function::Inverse(third.to_vec()), Function::ZERO];
            }
            return Gas::Binary {
                components,
                cross: functions,
                has_quadratic_third: self.has_quadratic_third,
                mixed: None,
            };
        }
        let (fitted, rest) = rest.split_at(self.heat_capacity_terms);
        let given = given(&self.species[0], functions);
        let molar_mass = self.species[0].molar_mass.map_or(given.molar_mass, |_| rest[0]);
        Gas::Pure(Component {
            molar_mass,
            heat_capacity: if fitted.is_empty() { given.heat_capacity } else { Some(Function::Power(fitted.to_vec())) },
            ..given
        })
    }

    /// A mixture's pure gas. What its own analysis does not know comes from the mixture's settings.
    fn component<D: Real>(&self, index: usize, values: &[D]) -> Component<D> {
        let species = &self.species[index];
        let virials = match &self.pure[index] {
            Pure::Known => helium_xenon_virials(&species.name),
            Pure::Reference([second, third]) => {
                Some([Function::Known(second.clone()), Function::Known(third.clone()), Function::ZERO])
            }
            _ => None,
        };
        let given = given(species, virials.unwrap_or([Function::ZERO, Function::ZERO, Function::ZERO]));
        let Pure::Fitted { layout, nuisance, .. } = &self.pure[index] else { return given };
        let Gas::Pure(own) = layout.gas(&nuisance.values(values)) else { return given };
        Component {
            molar_mass: if own.molar_mass.re().is_nan() { given.molar_mass } else { own.molar_mass },
            heat_capacity: own.heat_capacity.or(given.heat_capacity),
            ..own
        }
    }
}

fn given<D: Real>(species: &Species, virials: [Function<D>; 3]) -> Component<D> {
    let heat_capacity = species.heat_capacity.as_ref().map(|own| own.map(D::from));
    Component { molar_mass: D::from(species.molar_mass.unwrap_or(f64::NAN)), heat_capacity, virials, higher: None }
}
