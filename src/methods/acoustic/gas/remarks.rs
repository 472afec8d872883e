//! Where a cavity's gas has its properties from, and where those are stretched.

use indexmap::{IndexMap, IndexSet};

use super::{CavityGas, Conditions};
use crate::engine::input::statistics::distinct;
use crate::report::Warning;
use crate::units::format;

impl CavityGas<'_> {
    pub fn remarks(&self, rows: &[Conditions]) -> Vec<Warning> {
        let text =
            "the gas is taken as ideal in the corrections; a virial-surface input gives it its virial coefficients";
        let is_ideal = self.is_real && rows.first().is_some_and(|row| self.is_ideal(row.temperature));
        let ideal = is_ideal.then(|| Warning::note(text));
        ideal.into_iter().chain(self.stretched_power_law(rows)).chain(self.remarks_on_sources(rows)).collect()
    }

    fn stretched_power_law(&self, rows: &[Conditions]) -> Option<Warning> {
        let stretched = |place: usize| {
            let law = self.typed[place].filter(|law| law.is_exponent_assumed)?;
            let far = rows
                .iter()
                .find(|row| row.transport[place].is_none() && (row.temperature / law.temperature - 1.0).abs() > 0.05)?;
            let [from, to] = [law.temperature, far.temperature].map(|own| format::significant(own, 5));
            Some(Warning::new(format!(
                "{} is carried from {from} K to {to} K as T to the power {}, which suits only small molecules; \
                 set T_transport and transport_exponent, or add the columns gas_conductivity and gas_viscosity",
                ["κ", "η"][place],
                law.exponent
            )))
        };
        stretched(0).or_else(|| stretched(1))
    }

    fn remarks_on_sources(&self, rows: &[Conditions]) -> Vec<Warning> {
        let Some(known) = self.known else { return Vec::new() };
        let is_built_in = |place: usize| rows.iter().any(|row| self.given_transport(*row)[place].is_none());
        let uses_virials = self.is_real && self.fitted_gas.is_none() && !self.uses_equation;
        let uses_transport = is_built_in(0) || is_built_in(1);
        let (mut labels, mut warnings) = (IndexSet::new(), IndexMap::new());
        for temperature in distinct(rows.iter().map(|row| row.temperature)) {
            let sources = [
                ("κ and η", known.transport(temperature, 0.0).filter(|_| uses_transport).map(|own| own.source)),
                ("B", known.virials(temperature).filter(|_| uses_virials).map(|own| own.source)),
                ("ρ, c_p and γ", known.0.equation().filter(|_| self.uses_equation).map(|own| own.source())),
                (
                    "cp⁰",
                    self.reference_heat_capacity(temperature).filter(|_| !self.uses_equation).map(|own| own.source),
                ),
            ];
            for (what, source) in sources.into_iter().filter_map(|(what, source)| Some((what, source?))) {
                labels.insert(format!("{what} from {}", source.label));
                if !source.covers(temperature) {
                    let subject = format!("{what} at {} K: that is", format::significant(temperature, 6));
                    warnings.entry(what).or_insert_with(|| Warning::new(source.extrapolation(&subject)));
                }
            }
        }
        let dilute = (is_built_in(0) && !known.has_density_dependence()).then(|| {
            Warning::note(format!(
                "{}'s κ is that of the dilute gas; an estimate of its rise with density is carried as an uncertainty",
                known.0.name
            ))
        });
        let note = (!labels.is_empty())
            .then(|| Warning::note(format!("the corrections take {}", Vec::from_iter(labels).join("; "))));
        warnings.into_values().chain(dilute).chain(note).collect()
    }
}
