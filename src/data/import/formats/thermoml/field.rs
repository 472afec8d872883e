//! A constraint, a variable or a property of a data set, with its values and their uncertainties.

use std::collections::HashMap;

use roxmltree::Node;
use statrs::distribution::{ContinuousCDF, Normal};

use super::xml::{children, number, text};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Constraint,
    Variable,
    Property,
}

/// The tags by which one kind of column is declared and filled.
pub struct Tags {
    pub role: Role,
    pub declaration: &'static str,
    pub identity: &'static str,
    pub number: &'static str,
    pub name: &'static str,
    pub phase: &'static str,
    pub cell: &'static str,
    pub value: &'static str,
    pub uncertainty: &'static str,
}

#[rustfmt::skip]
pub static KINDS: [Tags; 3] = [
    Tags {
        role: Role::Constraint, declaration: "Constraint", identity: "ConstraintID", number: "", name: "ConstraintType",
        phase: "eConstraintPhase", cell: "", value: "nConstraintValue", uncertainty: "ConstrUncertainty",
    },
    Tags {
        role: Role::Variable, declaration: "Variable", identity: "VariableID", number: "nVarNumber", name: "VariableType",
        phase: "eVarPhase", cell: "VariableValue", value: "nVarValue", uncertainty: "VarUncertainty",
    },
    Tags {
        role: Role::Property, declaration: "Property", identity: "Property-MethodID", number: "nPropNumber",
        name: "ePropName", phase: "ePropPhase", cell: "PropertyValue", value: "nPropValue", uncertainty: "PropUncertainty",
    },
];

/// The tags of one kind of uncertainty.
struct UncertaintyTags {
    assessment: &'static str,
    standard: [&'static str; 2],
    expanded: [&'static str; 2],
    factor: &'static str,
    level: &'static str,
}

const COMBINED: &str = "CombinedUncertainty";

const OF_COMBINED: UncertaintyTags = UncertaintyTags {
    assessment: "nCombUncertAssessNum",
    standard: ["nCombStdUncertValue", "AsymCombStdUncert"],
    expanded: ["nCombExpandUncertValue", "AsymCombExpandUncert"],
    factor: "nCombCoverageFactor",
    level: "nCombUncertLevOfConfid",
};

const OF_OWN: UncertaintyTags = UncertaintyTags {
    assessment: "nUncertAssessNum",
    standard: ["nStdUncertValue", "AsymStdUncert"],
    expanded: ["nExpandUncertValue", "AsymExpandUncert"],
    factor: "nCoverageFactor",
    level: "nUncertLevOfConfid",
};

/// What a field's declaration says of one assessment of its uncertainty.
#[derive(Clone, Copy, Default)]
struct Assessment {
    coverage: Option<f64>,
    is_propagated: bool,
}

/// What one cell says.
#[derive(Clone, Copy, Default)]
pub struct Reading<'a> {
    pub value: Option<&'a str>,
    /// The file gives only a bound on it.
    pub is_limit: bool,
    pub sigma: Option<Sigma>,
    /// It has an expanded uncertainty that cannot be brought back to a standard one.
    pub lacks_coverage: bool,
    pub has_several_assessments: bool,
}

/// A standard uncertainty.
#[derive(Clone, Copy)]
pub struct Sigma {
    pub value: f64,
    /// It is the larger of two sides.
    pub is_asymmetric: bool,
    /// It holds the uncertainties of the variables and constraints already.
    pub is_propagated: bool,
}

pub struct Field<'a, 'i> {
    pub tags: &'static Tags,
    pub declaration: Node<'a, 'i>,
    /// ThermoML's own, such as "Pressure, kPa".
    pub name: &'a str,
    /// By the tag of their element, and their number.
    assessments: HashMap<(&'static str, Option<&'a str>), Assessment>,
}

impl UncertaintyTags {
    /// The coverage factor, or else that of a normal distribution at the level of confidence.
    fn coverage(&self, node: Node<'_, '_>) -> Option<f64> {
        let level = || number(node, self.level).filter(|level| *level > 0.0 && *level < 100.0);
        let normal = || Some(Normal::standard().inverse_cdf(0.5 + level()? / 200.0));
        number(node, self.factor).or_else(normal).filter(|factor| *factor > 1e-3)
    }
}

/// A symmetric uncertainty, or else the larger side of an asymmetric one, and whether its sides differ.
fn size(node: Node<'_, '_>, [symmetric, asymmetric]: [&'static str; 2]) -> Option<(f64, bool)> {
    let sides = || {
        let sides = children(node, asymmetric).next()?;
        let [up, down] = ["nPositiveValue", "nNegativeValue"].map(|tag| number(sides, tag).map_or(0.0, f64::abs));
        Some((up.max(down), up != down))
    };
    number(node, symmetric).map(|size| (size, false)).or_else(sides)
}

impl<'a, 'i> Field<'a, 'i> {
    pub fn new(tags: &'static Tags, declaration: Node<'a, 'i>) -> Self {
        let holder = declaration.descendants().find(|inner| inner.has_tag_name(tags.name));
        let name = holder.and_then(|holder| holder.first_element_child().unwrap_or(holder).text());
        let mut assessments = HashMap::new();
        for (tag, kind) in [(COMBINED, &OF_COMBINED), (tags.uncertainty, &OF_OWN)] {
            for node in children(declaration, tag) {
                let is_propagated =
                    text(node, "eCombUncertEvalMethod").is_some_and(|how| how.starts_with("Propagation"));
                assessments.insert(
                    (tag, text(node, kind.assessment)),
                    Assessment { coverage: kind.coverage(node), is_propagated },
                );
            }
        }
        Self { tags, declaration, name: name.unwrap_or("unnamed").trim(), assessments }
    }

    pub fn phase(&self) -> Option<&'a str> {
        text(self.declaration, self.tags.phase)
    }

    /// The element that says which compound it is about.
    pub fn identity(&self) -> Option<Node<'a, 'i>> {
        children(self.declaration, self.tags.identity).next()
    }

    /// Reads a cell, or a constraint's declaration. A combined uncertainty comes before the quantity's own, and of several
    /// assessments the first.
    pub fn read(&self, cell: Node<'a, 'i>) -> Reading<'a> {
        let value = children(cell, self.tags.value).next().and_then(|value| value.text()).map(str::trim);
        let mut reading =
            Reading { value, is_limit: children(cell, "PropLimit").next().is_some(), ..Reading::default() };
        for (tag, kind) in [(COMBINED, &OF_COMBINED), (self.tags.uncertainty, &OF_OWN)] {
            for node in children(cell, tag) {
                let declared = self.assessment(tag, text(node, kind.assessment));
                let expanded = size(node, kind.expanded);
                let reduced = || Some((expanded?.0 / kind.coverage(node).or(declared.coverage)?, expanded?.1));
                let Some((value, is_asymmetric)) = size(node, kind.standard).or_else(reduced) else {
                    reading.lacks_coverage |= expanded.is_some();
                    continue;
                };
                reading.sigma = Some(Sigma { value, is_asymmetric, is_propagated: declared.is_propagated });
                return Reading {
                    lacks_coverage: false,
                    has_several_assessments: children(cell, tag).count() > 1,
                    ..reading
                };
            }
        }
        reading
    }

    /// The assessment of this number. Where a number is left out, the only one there is.
    fn assessment(&self, tag: &'static str, number: Option<&'a str>) -> Assessment {
        let only = || {
            let mut own = self.assessments.iter().filter(|((other, _), _)| *other == tag);
            own.next()
                .filter(|((_, other), _)| (number.is_none() || other.is_none()) && own.next().is_none())
                .map(|(_, own)| own)
        };
        self.assessments.get(&(tag, number)).or_else(only).copied().unwrap_or_default()
    }
}
