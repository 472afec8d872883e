//! ThermoML, the IUPAC format for thermophysical data.
//!
//! Each `PureOrMixtureData` element is one table. It declares its variables, properties and
//! constraints by number, and each `NumValues` element is a row that refers to those numbers.

mod compound;
mod data_set;
mod field;
mod xml;

use roxmltree::{Document, Node};
pub use xml::parse;

use self::compound::Compounds;
use self::data_set::DataSet;
use self::xml::{children, text};
use crate::data::import::Sheet;
use crate::data::import::account::Account;
use crate::data::import::parts::{Container, Part, PartKind, Parts};
use crate::data::limits;
use crate::error::{Result, bail, counted};

pub struct Report<'a, 'i> {
    citation: String,
    sets: Vec<DataSet<'a, 'i>>,
    reactions: usize,
}

impl<'a, 'i> Report<'a, 'i> {
    pub fn of(document: &'a Document<'i>) -> Result<Self> {
        let root = document.root_element();
        if !root.has_tag_name("DataReport") {
            bail!("it is XML but not ThermoML, whose root element is DataReport; save a workbook as xlsx");
        }
        if ["Compound", "PureOrMixtureData"].iter().any(|tag| children(root, tag).count() > limits::PARTS) {
            bail!("it has more than {} compounds or data sets", limits::PARTS);
        }
        let compounds = Compounds::of(root);
        let sets =
            children(root, "PureOrMixtureData").map(|node| DataSet::of(node, &compounds)).collect::<Result<_>>()?;
        Ok(Self { citation: citation(root), sets, reactions: children(root, "ReactionData").count() })
    }
}

impl Container for Report<'_, '_> {
    fn parts(&self) -> Parts {
        let part = |set: &DataSet<'_, '_>| Part { name: set.title(), about: set.about(), is_hidden: false };
        Parts { kind: PartKind::DataSet, all: self.sets.iter().map(part).collect() }
    }

    fn sheet(&mut self, index: usize, account: &mut Account) -> Result<Sheet> {
        if self.reactions > 0 {
            account
                .note(format!("no method reads data on reactions, of which it has {}", counted(self.reactions, "set")));
        }
        let (set, mut sheet) = (&self.sets[index], self.sets[index].sheet(account)?);
        sheet.notes =
            [self.citation.clone(), set.title(), set.about()].into_iter().filter(|note| !note.is_empty()).collect();
        Ok(sheet)
    }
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
