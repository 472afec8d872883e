//! Adding the reference to a report. It only reads the results, which are complete before it is called.

use super::lookup::Reference;
use super::measured::Measured;
use super::table;
use crate::engine::outputs::NamedValue;
use crate::report::{Report, Table};

/// Where the first deviation plot goes among a method's figures: on the window's first screen, after the method's main ones.
const PLACE: usize = 3;

impl Reference {
    /// A density by mass is compared as the equation's authors would, with its own molar mass, unless the user gave one.
    pub(super) fn in_moles(&self, measured: Measured) -> Measured {
        let Some((fluid, equation)) = self.fluid().zip(self.equation()) else { return measured };
        let [used, wanted] = [fluid.molar_mass(), equation.molar_mass].map(|own| self.given_molar_mass.unwrap_or(own));
        measured.in_moles(used, wanted)
    }

    /// Draws the reference on the report's figures, and adds the deviation plots. Given the best fit's `results`, it
    /// adds any finding too, and returns the table `reference`.
    pub fn put_beside(&self, report: &mut Report, measured: Measured, results: Option<&[NamedValue]>) -> Option<Table> {
        let measured = self.in_moles(measured);
        let mut added = self.deviation_figures(&measured);
        added.extend(measured.functions.iter().filter_map(|own| self.draw_function(own, &mut report.figures)));
        let (rest, place) = (added.split_off(added.len().min(1)), PLACE.min(report.figures.len()));
        report.figures.splice(place..place, added);
        report.figures.extend(rest);
        report.warnings.extend(self.remarks_on_states(&measured));

        let rows = self.rows(&measured, results?);
        for answer in &mut report.answers {
            answer.reference = table::beside(&rows, answer.estimate.value);
        }
        report.warnings.extend(table::remarks(&rows, &measured));
        table::table(&rows, &measured)
    }
}
