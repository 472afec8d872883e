//! What holds for a setting that a form leaves empty, and where that comes from.

use indexmap::IndexMap;

use crate::data::Dataset;
use crate::engine::Method;
use crate::engine::options::{Group, SettingSpec};
use crate::error::listed;

/// In place of a value that is not the same for all the inputs.
pub const DIFFERS: &str = "differs by file";

/// The settings of a dataset or of the apparatus, in one method's spelling.
pub struct Layer {
    /// In a word or two, and in full.
    tag: &'static str,
    name: String,
    settings: IndexMap<String, String>,
}

pub struct Inherited {
    pub text: String,
    pub tag: &'static str,
    /// The value and its origin, in full.
    pub account: String,
}

#[derive(Default)]
pub struct Inheritance {
    pub inputs: Vec<Layer>,
    pub apparatus: Option<Layer>,
}

pub fn in_spelling_of(method: &Method, settings: &IndexMap<String, String>) -> IndexMap<String, String> {
    settings.iter().filter_map(|(name, text)| Some((method.spelling_of(name)?, text.clone()))).collect()
}

impl Layer {
    pub fn of_apparatus(method: &Method, settings: &IndexMap<String, String>) -> Self {
        Self { tag: "apparatus", name: "the apparatus".to_owned(), settings: in_spelling_of(method, settings) }
    }

    /// That of a file's dataset, or of an earlier analysis's rows.
    pub fn of_input(method: &Method, dataset: &Dataset, is_file: bool) -> Self {
        let tag = if is_file { "file" } else { "handed on" };
        Self { tag, name: dataset.name.clone(), settings: in_spelling_of(method, &dataset.settings) }
    }
}

impl Inheritance {
    /// All that is set anywhere, the weakest first.
    pub fn all(&self) -> impl Iterator<Item = (&String, &String)> {
        self.apparatus.iter().chain(self.inputs.iter().rev()).flat_map(|layer| &layer.settings)
    }

    /// Each input has its own value, or else the apparatus's.
    pub fn of(&self, setting: &SettingSpec) -> Option<Inherited> {
        let giver = |input: Option<usize>| {
            let mut layers = input.map(|input| &self.inputs[input]).into_iter().chain(&self.apparatus);
            layers.find_map(|layer| Some((layer, layer.settings.get(setting.name)?.as_str())))
        };
        let givers: Vec<_> = (0..self.inputs.len()).map(|input| giver(Some(input))).collect();
        let (layer, text) = givers.iter().flatten().next().copied().or_else(|| giver(None))?;
        // The gas need be described only once.
        let agrees = |own: &Option<(&Layer, &str)>| own.map_or(setting.group == Group::Gas, |(_, own)| own == text);
        if givers.iter().all(agrees) {
            return Some(Inherited {
                text: text.to_owned(),
                tag: layer.tag,
                account: format!("{text}, from {}", layer.name),
            });
        }
        let each = self.inputs.iter().zip(&givers);
        let each = each.map(|(input, own)| format!("{} in {}", own.map_or("not set", |(_, text)| text), input.name));
        Some(Inherited { text: DIFFERS.to_owned(), tag: "files differ", account: listed(each) })
    }
}
