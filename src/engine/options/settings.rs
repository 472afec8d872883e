//! The settings in force, gathered from files and from the user, and read as typed values.

use std::sync::Arc;

use indexmap::IndexMap;

use super::common::{BY_MASS, FORMULA, MASS_FRACTION, MOLE_FRACTION};
use super::common::{FLUID, MOLAR_MASS};
use super::entry::{Entry, Measure};
use super::kinds::{Kind, List, OptionalNumber, ValueType};
use super::setting::{AnySetting, Setting};
use crate::error::Result;
use crate::fit::Bounds;
use crate::fluids::{Composition, CriticalConstants, Fluid, Fraction};
use crate::uncertainty::{ErrorSource, Uncertain};
use crate::units::{Dimension, Unit};

#[derive(Clone, Debug, Default)]
pub struct Settings {
    entries: IndexMap<String, Entry>,
    /// What `fluid` and `formula` come to.
    composition: Arc<Composition>,
}

impl Settings {
    /// Adds an entry, in place of any other of that name.
    pub fn set(&mut self, name: impl Into<String>, entry: Entry) {
        let name = name.into();
        let is_about_gas = [FLUID.name, FORMULA.name].contains(&name.as_str());
        self.entries.insert(name, entry);
        if is_about_gas {
            self.identify_gas();
        }
    }

    fn identify_gas(&mut self) {
        let formulas = self.entries.get(FORMULA.name).map(Entry::text);
        self.composition =
            Arc::new(self.fluid_name().map(|name| Composition::parse(name, formulas)).unwrap_or_default());
    }

    /// Adds what `other` has and this lacks.
    pub fn fill_from(&mut self, other: &Self) {
        for (name, entry) in &other.entries {
            self.entries.entry(name.clone()).or_insert_with(|| entry.clone());
        }
        self.identify_gas();
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    /// Reads the entry `name`, and names its place in any error.
    fn read<T>(&self, name: &str, parse: impl FnOnce(&Entry) -> Result<T>) -> Result<Option<T>> {
        self.entries.get(name).map(|entry| parse(entry).map_err(|error| entry.locate(name, error))).transpose()
    }

    /// A setting's value, or else its default. A quantity is in SI.
    pub fn get<K: ValueType>(&self, setting: &Setting<K>) -> Result<K::Value> {
        let given = self.read(setting.name, |entry| setting.kind.read(Some(entry), self.molar_mass()))?;
        given.map_or_else(|| setting.kind.read(None, None), Ok)
    }

    /// A density, by moles or by mass as `dimension` says.
    pub fn get_in(&self, setting: &Setting<OptionalNumber>, dimension: Dimension) -> Result<Option<f64>> {
        let Kind::Quantity(measure) = setting.kind.kind() else { return Ok(None) };
        self.value(setting.name, dimension, measure.bounds)
    }

    /// The same for a list.
    pub fn list_in(&self, setting: &Setting<List>, dimension: Dimension) -> Result<Vec<f64>> {
        let Kind::List(measure) = setting.kind.kind() else { return Ok(Vec::new()) };
        let list = self.read(setting.name, |entry| entry.list(Measure { dimension, ..measure }, self.molar_mass()))?;
        Ok(list.unwrap_or_default())
    }

    /// The value of the parameter `name`, in SI.
    pub fn value(&self, name: &str, dimension: Dimension, bounds: Bounds) -> Result<Option<f64>> {
        self.read(name, |entry| entry.number(Measure::new(dimension, bounds), self.molar_mass()))
    }

    /// The same with its error, and as it was given.
    pub fn uncertain(&self, name: &str, dimension: Dimension, bounds: Bounds) -> Result<Option<Uncertain>> {
        self.read(name, |entry| entry.uncertain(name, Measure::new(dimension, bounds), self.molar_mass()))
    }

    /// The unit in which the entry `name` was written.
    pub fn written_unit(&self, name: &str) -> Option<Unit> {
        self.entries.get(name)?.unit()
    }

    pub fn check(&self, setting: &dyn AnySetting) -> Result<()> {
        match setting.kind() {
            // A method that works in reduced variables takes densities by mass, with no molar mass.
            Kind::Quantity(measure) | Kind::List(measure)
                if measure.dimension == Dimension::MOLAR_DENSITY && self.molar_mass_for_densities().is_none() =>
            {
                Ok(())
            }
            _ => self.read(setting.name(), |entry| setting.check(Some(entry), self.molar_mass())).map(drop),
        }
    }

    pub fn fluid_name(&self) -> Option<&str> {
        self.entries.get(FLUID.name).map(Entry::text)
    }

    pub fn composition(&self) -> &Composition {
        &self.composition
    }

    /// The gas, if it is a single known one.
    pub fn fluid(&self) -> Option<&'static Fluid> {
        self.composition.fluid()
    }

    pub fn critical_constants(&self) -> Option<&'static CriticalConstants> {
        self.fluid()?.critical_constants()
    }

    /// A setting that converting a unit rests on, and that so cannot itself be converted.
    fn plain(&self, setting: &Setting<OptionalNumber>) -> Option<f64> {
        setting.kind.read(self.entries.get(setting.name), None).ok().flatten()
    }

    /// The share of the first of two gases.
    pub fn first_fraction(&self) -> Option<Fraction> {
        let given = self.plain(&MOLE_FRACTION).map(Fraction::Mole).or(self.plain(&MASS_FRACTION).map(Fraction::Mass));
        given.or_else(|| self.composition.first_fraction())
    }

    pub fn given_molar_mass(&self) -> Option<f64> {
        self.plain(&MOLAR_MASS)
    }

    /// As given, or else the gas's own.
    pub fn molar_mass(&self) -> Option<f64> {
        self.given_molar_mass().or_else(|| self.composition.molar_mass(self.first_fraction()))
    }

    /// For a method that can work by mass: the molar mass, if it is to work in moles.
    pub fn molar_mass_for_densities(&self) -> Option<f64> {
        let is_by_mass = BY_MASS.kind.read(self.entries.get(BY_MASS.name), None) == Ok(true);
        if is_by_mass && self.critical_constants().is_none() { self.given_molar_mass() } else { self.molar_mass() }
    }

    /// The source of the error of each number in a setting, where it has one.
    pub fn sources(&self, setting: &dyn AnySetting) -> Vec<Option<Arc<ErrorSource>>> {
        match (self.entries.get(setting.name()), setting.kind()) {
            (Some(entry), Kind::Quantity(measure)) if !measure.is_spread() => {
                entry.sources(setting.name(), measure, false)
            }
            (Some(entry), Kind::List(measure)) => entry.sources(setting.name(), measure, true),
            _ => Vec::new(),
        }
    }

    /// Moves each uncertain number in a setting by as many standard uncertainties as `sigmas` gives its source.
    pub fn shift(&mut self, setting: &dyn AnySetting, sigmas: impl Fn(&Arc<ErrorSource>) -> f64) {
        let moves = self.sources(setting).iter().map(|source| source.as_ref().map_or(0.0, &sigmas)).collect();
        if let Some(entry) = self.entries.get_mut(setting.name()) {
            entry.moves = moves;
        }
    }
}
