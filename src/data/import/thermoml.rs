//! ThermoML, the IUPAC format for thermophysical data.
//!
//! Each `PureOrMixtureData` element is one table. It declares its variables, properties and
//! constraints by number, and each `NumValues` element is a row that refers to those numbers.

use roxmltree::{Document, Node};
use statrs::distribution::{ContinuousCDF, Normal};

use super::heading::Heading;
use super::thermoml_compound::Compound;
use super::{Reader, Sheet};
use crate::data::{columns, limits};
use crate::error::{Error, Result, bail};
use crate::units::format;

impl Reader<'_> {
    pub(super) fn thermoml(&mut self, text: &str) -> Result<Sheet> {
        check_nesting(text)?;
        let document =
            Document::parse(text).map_err(|error| Error::input(format!("it is not well-formed XML: {error}")))?;
        let report = document.root_element();
        if !report.has_tag_name("DataReport") {
            bail!("it is XML but not ThermoML, whose root element is DataReport");
        }
        let compounds: Vec<Node<'_, '_>> = children(report, "Compound").take(limits::COLUMNS).collect();
        let sets: Vec<DataSet<'_, '_>> =
            children(report, "PureOrMixtureData").map(|node| DataSet::of(node, &compounds)).collect();
        let chosen = self.choose_part("data set", sets.iter().map(DataSet::title).collect(), 0)?;
        sets[chosen].sheet(&citation(report), &mut self.warnings)
    }
}

/// The XML parser recurses, so depth is checked before it runs.
fn check_nesting(text: &str) -> Result<()> {
    let mut depth = 0usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        let literal =
            [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|(open, _)| tag.starts_with(open));
        if let Some((_, close)) = literal {
            rest = tag.split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let end = tag.find(|c: char| {
            quote = if quote == Some(c) { None } else { quote.or(Some(c).filter(|c| matches!(c, '"' | '\''))) };
            c == '>' && quote.is_none()
        });
        let (tag, after) = tag.split_at(end.unwrap_or(tag.len()));
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + usize::from(!tag.ends_with('/')) };
        if depth > limits::NESTING {
            bail!("its XML is nested more than {} deep", limits::NESTING);
        }
        rest = after;
    }
    Ok(())
}

fn children<'a, 'i>(node: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

/// The text of the first element `tag` at any depth.
fn text<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    node.descendants().find(|inner| inner.has_tag_name(tag))?.text().map(str::trim)
}

fn number(node: Node<'_, '_>, tag: &str) -> Option<f64> {
    text(node, tag)?.parse().ok().filter(|value: &f64| value.is_finite())
}

fn citation(report: Node<'_, '_>) -> String {
    let Some(citation) = children(report, "Citation").next() else { return String::new() };
    let author =
        |node: Node<'_, '_>| node.text().and_then(|name| name.split('[').next()).map(|name| name.trim().to_owned());
    let authors: Vec<String> = children(citation, "sAuthor").filter_map(author).collect();
    let fields =
        ["sTitle", "sPubName", "sVol", "sPage", "yrPubYr", "sDOI"].into_iter().filter_map(|tag| text(citation, tag));
    let parts: Vec<String> = std::iter::once(authors.join("; ")).chain(fields.map(From::from)).collect();
    parts.join(", ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The tags by which one kind of column is declared and filled.
struct Tags {
    declaration: &'static str,
    number: &'static str,
    name: &'static str,
    cell: &'static str,
    value: &'static str,
}

#[rustfmt::skip]
static KINDS: [Tags; 3] = [
    Tags { declaration: "Constraint", number: "", name: "ConstraintType", cell: "", value: "nConstraintValue" },
    Tags { declaration: "Variable", number: "nVarNumber", name: "VariableType", cell: "VariableValue", value: "nVarValue" },
    Tags { declaration: "Property", number: "nPropNumber", name: "ePropName", cell: "PropertyValue", value: "nPropValue" },
];

struct Field<'a, 'i> {
    tags: &'static Tags,
    declaration: Node<'a, 'i>,
    /// ThermoML's own, such as "Pressure, kPa".
    name: &'a str,
}

impl<'a, 'i> Field<'a, 'i> {
    /// The element that holds this field's value in `row`. A constraint holds its own.
    fn cell(&self, row: Node<'a, 'i>) -> Option<Node<'a, 'i>> {
        if self.tags.cell.is_empty() {
            return Some(self.declaration);
        }
        let own = text(self.declaration, self.tags.number);
        children(row, self.tags.cell).find(|cell| text(*cell, self.tags.number) == own)
    }

    /// The standard uncertainty in `cell`. An expanded one is divided by its coverage factor, or
    /// else by that of a normal distribution at its level of confidence.
    fn sigma(&self, cell: Node<'_, '_>) -> Option<f64> {
        let expanded = |value: &str, factor: &str, level: &str| {
            let value = number(cell, value)?;
            let stated = |tag: &str| number(cell, tag).or_else(|| number(self.declaration, tag));
            let normal = |level: f64| {
                (level > 0.0 && level < 100.0).then(|| Normal::standard().inverse_cdf(0.5 + level / 200.0))
            };
            Some(value / stated(factor).or_else(|| normal(stated(level)?))?).filter(|sigma| sigma.is_finite())
        };
        number(cell, "nCombStdUncertValue")
            .or_else(|| expanded("nCombExpandUncertValue", "nCombCoverageFactor", "nCombUncertLevOfConfid"))
            .or_else(|| number(cell, "nStdUncertValue"))
            .or_else(|| expanded("nExpandUncertValue", "nCoverageFactor", "nUncertLevOfConfid"))
    }
}

struct DataSet<'a, 'i> {
    node: Node<'a, 'i>,
    components: Vec<Node<'a, 'i>>,
    fields: Vec<Field<'a, 'i>>,
}

/// Whether two elements refer to one compound, by any of ThermoML's ways of numbering them.
fn same_compound(a: Node<'_, '_>, b: Node<'_, '_>) -> bool {
    ["nOrgNum", "nCASRNum", "nCompIndex"].iter().any(|tag| text(a, tag).is_some() && text(a, tag) == text(b, tag))
}

impl<'a, 'i> DataSet<'a, 'i> {
    fn of(node: Node<'a, 'i>, compounds: &[Node<'a, 'i>]) -> Self {
        let compound = |component| compounds.iter().copied().find(|compound| same_compound(*compound, component));
        let field = |tags: &'static Tags, declaration: Node<'a, 'i>| {
            let holder = declaration.descendants().find(|inner| inner.has_tag_name(tags.name));
            let name = holder.and_then(|holder| holder.first_element_child().unwrap_or(holder).text());
            Field { tags, declaration, name: name.unwrap_or("unnamed").trim() }
        };
        let fields = KINDS.iter().flat_map(|tags| children(node, tags.declaration).map(move |node| field(tags, node)));
        Self { node, components: children(node, "Component").filter_map(compound).collect(), fields: fields.collect() }
    }

    fn fluid(&self) -> String {
        self.compounds().map(|compound| compound.name).collect::<Vec<_>>().join(" + ")
    }

    fn compounds(&self) -> impl Iterator<Item = Compound> {
        let all =
            |node: Node<'a, 'i>, tag: &'static str| children(node, tag).filter_map(|name| name.text()).map(str::trim);
        self.components.iter().map(move |&node| {
            let names: Vec<&str> = all(node, "sCommonName").chain(all(node, "sIUPACName")).take(50).collect();
            Compound::new(&names, text(node, "nCASRNum"), text(node, "sFormulaMolec"))
        })
    }

    /// What the file says of its gas, as settings.
    fn gas_settings(&self) -> Vec<String> {
        let (mut settings, compounds) = (vec![format!("fluid = {}", self.fluid())], Vec::from_iter(self.compounds()));
        if compounds.iter().any(|compound| compound.needs_formula) {
            let formulas: Vec<&str> =
                compounds.iter().map(|compound| compound.formula.as_deref().unwrap_or("?")).collect();
            settings.push(format!("formula = {}", formulas.join(" + ")));
        }
        let is_by_mass = self.fields.iter().any(|field| field.name.starts_with("Mass density"));
        if is_by_mass && !compounds.iter().all(|compound| compound.has_critical_constants) {
            settings.push("by_mass = true".to_owned());
        }
        settings
    }

    fn title(&self) -> String {
        let properties = self.fields.iter().filter(|field| field.tags.declaration == "Property");
        let names: Vec<String> = properties.map(|field| Heading::parse(field.name).name).collect();
        let phase = text(self.node, "ePropPhase").and_then(|phase| phase.split(' ').next()).unwrap_or("any phase");
        format!("{} of {}, {}", names.join(", "), self.fluid(), phase.to_lowercase())
    }

    fn heading(&self, field: &Field<'_, '_>) -> Heading {
        let mut heading = Heading::parse(field.name);
        let component = self.components.iter().position(|compound| same_compound(*compound, field.declaration));
        let phases: Vec<&str> = children(self.node, "PhaseID").filter_map(|phase| text(phase, "ePhase")).collect();
        let is_saturated = phases.contains(&"Liquid") && phases.contains(&"Gas");
        heading.name = match (heading.canonical_name().as_str(), component, text(field.declaration, "ePropPhase")) {
            ("Mole fraction", Some(index), _) => format!("x{}", index + 1),
            ("Mass fraction" | "w1", Some(index), _) => format!("w{}", index + 1),
            ("rho", _, Some("Liquid")) if is_saturated => columns::RHO_LIQUID.name.to_owned(),
            ("rho", _, Some("Gas")) if is_saturated => columns::RHO_VAPOR.name.to_owned(),
            _ => heading.meaning().map_or(heading.name.clone(), |meaning| meaning.name.to_owned()),
        };
        // A difference or a ratio must not pass for the property itself.
        if let Some(form) = text(field.declaration, "ePresentation").filter(|form| !form.starts_with("Direct")) {
            heading.name = format!("{} as {}", heading.name, form.split(',').next().unwrap_or(form).to_lowercase());
        }
        heading
    }

    /// The table, with its points numbered from 1 in place of lines.
    fn sheet(&self, citation: &str, warnings: &mut Vec<String>) -> Result<Sheet> {
        let rows: Vec<Node<'_, '_>> = children(self.node, "NumValues").collect();
        if self.fields.len() > limits::COLUMNS || self.fields.len() * rows.len() > limits::CELLS {
            bail!("it has more than {} columns or {} cells", limits::COLUMNS, limits::CELLS);
        }
        let mut headings = Vec::new();
        let mut has_sigma = Vec::new();
        for field in &self.fields {
            let Heading { name, unit } = self.heading(field);
            let unit = if unit.text().is_empty() { "1".to_owned() } else { unit.text() };
            let cells = || rows.iter().filter_map(|row| field.cell(*row));
            let is_uncertain = cells().any(|cell| field.sigma(cell).is_some());
            let is_expanded =
                |cell| ["nExpandUncertValue", "nCombExpandUncertValue"].iter().any(|tag| text(cell, tag).is_some());
            if !is_uncertain && cells().any(is_expanded) {
                warnings.push(format!("the expanded uncertainties of {name} state no coverage, and were left out"));
            }
            headings.push(format!("{name} ({unit})"));
            headings.extend(is_uncertain.then(|| format!("{} ({unit})", columns::sigma_name(&name))));
            has_sigma.push(is_uncertain);
        }

        let mut sheet = Sheet::default();
        for remark in [citation.to_owned(), self.title()].into_iter().chain(self.gas_settings()) {
            sheet.push_row(0, [format!("# {remark}")])?;
        }
        sheet.push_row(0, headings)?;
        for (index, row) in rows.iter().enumerate() {
            sheet.start_row(index + 1)?;
            let mut column = 0;
            for (field, has_sigma) in self.fields.iter().zip(&has_sigma) {
                let cell = field.cell(*row);
                sheet.put(column, cell.and_then(|cell| text(cell, field.tags.value)).unwrap_or_default(), true)?;
                if let Some(sigma) = cell.and_then(|cell| field.sigma(cell)) {
                    sheet.put(column + 1, &format::exact(sigma), true)?;
                }
                column += 1 + usize::from(*has_sigma);
            }
        }
        Ok(sheet)
    }
}
