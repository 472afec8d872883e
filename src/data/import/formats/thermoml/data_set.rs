//! One data set as a sheet, with its columns named by their meaning: compound, phase and kind of fraction.

use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::Node;

use super::compound::{Compound, Compounds};
use super::field::{Field, KINDS, Reading, Role};
use super::xml::{children, text};
use crate::data::import::Sheet;
use crate::data::import::account::{Account, Loss, line_ranges};
use crate::data::import::table::heading::{Heading, WrittenUnit};
use crate::data::{columns, limits};
use crate::error::{Result, bail, listed_in_full};
use crate::units::format;

pub struct DataSet<'a, 'i> {
    node: Node<'a, 'i>,
    components: Vec<Rc<Compound>>,
    phases: Vec<&'a str>,
    fields: Vec<Field<'a, 'i>>,
    /// For each field, the component that it is about.
    subjects: Vec<Option<usize>>,
}

/// A field's column.
struct Values<'a> {
    name: String,
    unit: String,
    readings: Vec<Reading<'a>>,
}

/// `Liquid`, or `Fluid (supercritical or subcritical phases)`, as one word.
fn phase_word(phase: &str) -> String {
    phase.split(' ').next().unwrap_or(phase).to_lowercase()
}

impl<'a, 'i> DataSet<'a, 'i> {
    pub fn of(node: Node<'a, 'i>, compounds: &Compounds<'a>) -> Result<Self> {
        let tags = ["Component", "PhaseID"].into_iter().chain(KINDS.iter().map(|tags| tags.declaration));
        if tags.map(|tag| children(node, tag).count()).sum::<usize>() > limits::COLUMNS {
            bail!("a data set has more than {} columns, components and phases", limits::COLUMNS);
        }
        // A mixture stays one, though the file fails to describe a component.
        let compound = |component| compounds.find(component).unwrap_or_else(|| Rc::new(Compound::new(&[], None, None)));
        let components: Vec<Rc<Compound>> = children(node, "Component").map(compound).collect();
        let declared =
            KINDS.iter().flat_map(|tags| children(node, tags.declaration).map(move |own| Field::new(tags, own)));
        let fields: Vec<Field<'_, '_>> = declared.collect();
        let subject = |field: &Field<'a, 'i>| {
            let compound = field.identity().and_then(|identity| compounds.find(identity))?;
            components.iter().position(|own| Rc::ptr_eq(own, &compound))
        };
        let phases = children(node, "PhaseID").filter_map(|phase| text(phase, "ePhase")).collect();
        Ok(Self { node, subjects: fields.iter().map(subject).collect(), components, phases, fields })
    }

    fn fluid(&self) -> String {
        Vec::from_iter(self.components.iter().map(|compound| compound.name.as_str())).join(" + ")
    }

    fn formulas(&self) -> String {
        Vec::from_iter(self.components.iter().map(|compound| compound.formula.as_deref().unwrap_or("?"))).join(" + ")
    }

    fn properties(&self) -> impl Iterator<Item = &Field<'a, 'i>> {
        self.fields.iter().filter(|field| field.tags.role == Role::Property)
    }

    pub fn title(&self) -> String {
        let names = listed_in_full(self.properties().map(|field| Heading::parse(field.name).name));
        let phase = self.properties().find_map(Field::phase).map_or("any phase".to_owned(), phase_word);
        format!("{names} of {}, {phase}", self.fluid())
    }

    /// Its formulas, the phases that are present, and how it was measured.
    pub fn about(&self) -> String {
        let formulas = self.components.iter().any(|compound| compound.formula.is_some()).then(|| self.formulas());
        let phases =
            (self.phases.len() > 1).then(|| format!("{} in equilibrium", self.phases.join(" and ").to_lowercase()));
        let method =
            |field: &Field<'a, 'i>| text(field.declaration, "eMethodName").or(text(field.declaration, "sMethodName"));
        let method = self.properties().find_map(method).map(String::from);
        Vec::from_iter([formulas, phases, method].into_iter().flatten()).join("; ")
    }

    /// What the file says of its gas.
    fn gas_settings(&self) -> Vec<(&'static str, String)> {
        let mut settings = Vec::from_iter((!self.components.is_empty()).then(|| ("fluid", self.fluid())));
        if self.components.iter().any(|compound| compound.needs_formula) {
            settings.push(("formula", self.formulas()));
        }
        let is_by_mass =
            |field: &Field<'_, '_>| ["Mass density", "Specific volume"].iter().any(|name| field.name.starts_with(name));
        if self.fields.iter().any(is_by_mass) && !self.components.iter().all(|compound| compound.has_critical_constants)
        {
            settings.push(("by_mass", "true".to_owned()));
        }
        settings
    }

    fn heading(&self, field: &Field<'_, '_>, subject: Option<usize>) -> Heading {
        let mut heading = Heading::parse(field.name);
        let is_saturated = self.phases.contains(&"Liquid") && self.phases.contains(&"Gas");
        let phase = field.phase().filter(|_| is_saturated);
        heading.name = match (heading.canonical_name().as_str(), subject, phase) {
            ("Mole fraction", Some(index), _) => format!("x{}", index + 1),
            ("w1", Some(index), _) => format!("w{}", index + 1),
            // With no compound it must not pass for the first one's.
            ("w1", None, _) => "Mass fraction of an unnamed compound".to_owned(),
            (name @ ("rho" | "v"), _, Some("Liquid")) => format!("{name}_liquid"),
            (name @ ("rho" | "v"), _, Some("Gas")) => format!("{name}_vapor"),
            _ => heading.meaning().map_or(heading.name.clone(), |meaning| meaning.name.to_owned()),
        };
        // A difference or a ratio must not pass for the property itself.
        if let Some(form) = text(field.declaration, "ePresentation").filter(|form| !form.starts_with("Direct")) {
            heading.name = format!("{} as {}", heading.name, form.split(',').next().unwrap_or(form).to_lowercase());
            if form.starts_with("Ratio") {
                heading.unit = WrittenUnit::Absent;
            }
        }
        heading
    }

    /// Columns that would share a name are told apart by their phases, or else by their compounds.
    fn headings(&self) -> Vec<Heading> {
        let mut headings: Vec<Heading> =
            self.fields.iter().zip(&self.subjects).map(|(field, subject)| self.heading(field, *subject)).collect();
        // The x1 of one phase and the x2 of another are no pair.
        let stem =
            |name: &str| if name.len() == 2 && name.starts_with(['x', 'w']) { "x".to_owned() } else { name.to_owned() };
        let stems: Vec<String> = headings.iter().map(|heading| stem(&heading.name)).collect();
        for (place, heading) in headings.iter_mut().enumerate() {
            let twins = || (0..stems.len()).filter(|other| stems[*other] == stems[place]);
            let phase = self.fields[place].phase();
            if let Some(phase) =
                phase.filter(|_| twins().any(|other| self.fields[other].phase().is_some_and(|own| Some(own) != phase)))
            {
                heading.name = format!("{}_{}", heading.name, phase_word(phase));
            } else if let Some(subject) = self.subjects[place].filter(|_| stems[place] != "x" && twins().count() > 1) {
                heading.name = format!("{} of component {}", heading.name, subject + 1);
            }
        }
        headings
    }

    fn values(&self) -> Result<Vec<Values<'a>>> {
        let rows: Vec<Node<'a, 'i>> = children(self.node, "NumValues").collect();
        if rows.len() > limits::ROWS || self.fields.len() * rows.len() > limits::CELLS {
            bail!("it has more than {} rows or {} cells", limits::ROWS, limits::CELLS);
        }
        let start = |(field, heading): (&Field<'a, 'i>, Heading)| {
            let common =
                if field.tags.role == Role::Constraint { field.read(field.declaration) } else { Reading::default() };
            let unit = Some(heading.unit.text()).filter(|unit| !unit.is_empty()).unwrap_or_else(|| "1".to_owned());
            Values { name: heading.name, unit, readings: vec![common; rows.len()] }
        };
        let mut values: Vec<Values<'a>> = self.fields.iter().zip(self.headings()).map(start).collect();
        let key = |field: &Field<'a, 'i>| (field.tags.role, text(field.declaration, field.tags.number));
        let places: HashMap<_, usize> = self.fields.iter().map(key).zip(0..).collect();
        for (row, node) in rows.into_iter().enumerate() {
            for tags in &KINDS[1..] {
                for cell in children(node, tags.cell) {
                    let Some(&place) = places.get(&(tags.role, text(cell, tags.number))) else {
                        bail!("point {}: it has a {} that the data set does not declare", row + 1, tags.cell);
                    };
                    values[place].readings[row] = self.fields[place].read(cell);
                }
            }
        }
        Ok(values)
    }

    /// The table, with its points numbered from 1 in place of lines.
    pub fn sheet(&self, account: &mut Account) -> Result<Sheet> {
        let all = self.values()?;
        let is_propagated =
            |values: &&Values<'_>| values.readings.iter().any(|own| own.sigma.is_some_and(|sigma| sigma.is_propagated));
        let whole = all.iter().find(is_propagated);
        let mut headings = Vec::new();
        for (values, field) in all.iter().zip(&self.fields) {
            let (Values { name, unit, .. }, mut sigma) = (values, columns::sigma_name(&values.name));
            values.explain(account);
            if let Some(whole) = whole.filter(|_| field.tags.role != Role::Property && values.is_uncertain()) {
                sigma.push_str("_included");
                account.note(format!(
                    "the combined uncertainty of {} includes those of the variables, which are not added again",
                    whole.name
                ));
            }
            headings.push(format!("{name} ({unit})"));
            headings.extend(values.is_uncertain().then(|| format!("{sigma} ({unit})")));
        }
        if let Some(equations) = Some(children(self.node, "Equation").count()).filter(|count| *count > 0) {
            account.note(format!("its fitted equations are passed over; there are {equations}"));
        }

        let mut sheet = Sheet::default();
        sheet.settings = self.gas_settings();
        sheet.push_row(0, headings)?;
        let widths: Vec<usize> = all.iter().map(|values| 1 + usize::from(values.is_uncertain())).collect();
        for row in 0..all.first().map_or(0, |values| values.readings.len()) {
            sheet.start_row(row + 1)?;
            let mut column = 0;
            for (values, width) in all.iter().zip(&widths) {
                let reading = &values.readings[row];
                // A point need not have every property.
                sheet.put(
                    column,
                    reading.value.unwrap_or("NaN"),
                    reading.value.is_some_and(|text| text.parse().is_ok_and(f64::is_finite)),
                )?;
                if let Some(sigma) = reading.sigma {
                    sheet.put(column + 1, &format::exact(sigma.value), true)?;
                }
                column += width;
            }
        }
        Ok(sheet)
    }
}

impl Values<'_> {
    fn is_uncertain(&self) -> bool {
        self.readings.iter().any(|reading| reading.sigma.is_some())
    }

    fn explain(&self, account: &mut Account) {
        let name = &self.name;
        let place = |is_wanted: fn(&Reading<'_>) -> bool| {
            let lines: Vec<u32> =
                (1..).zip(&self.readings).filter(|(_, own)| is_wanted(own)).map(|(line, _)| line).collect();
            (!lines.is_empty()).then(|| line_ranges(lines))
        };
        for (line, _) in (1..).zip(&self.readings).filter(|(_, own)| own.is_limit) {
            account.lose(name, Loss::Limit, line);
        }
        if let Some(place) = place(|own| own.lacks_coverage) {
            account.warn(format!("{place}: the expanded uncertainties of {name} state no coverage, and were left out"));
        }
        if let Some(place) = place(|own| own.sigma.is_some_and(|sigma| sigma.is_asymmetric)) {
            account.warn(format!("{place}: the uncertainty of {name} is asymmetric, and its larger side is used"));
        }
        if let Some(place) = place(|own| own.has_several_assessments) {
            account.note(format!(
                "{place}: the uncertainty of {name} is assessed more than once, and the first assessment is used"
            ));
        }
    }
}
