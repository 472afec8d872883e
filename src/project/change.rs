//! Saying what a change of a project was, for Undo and Redo.

use indexmap::IndexMap;

use super::Project;
use crate::data::Dataset;
use crate::engine::Analysis;
use crate::error::counted;
use crate::methods::METHODS;

/// The keys that one map has and the other lacks, or has with another value.
fn differing<'a, V: PartialEq>(before: &'a IndexMap<String, V>, after: &'a IndexMap<String, V>) -> Option<&'a str> {
    after.keys().chain(before.keys()).find(|key| before.get(*key) != after.get(*key)).map(String::as_str)
}

/// `method` says first what a setting is called.
fn of_settings(before: &IndexMap<String, String>, after: &IndexMap<String, String>, method: &str) -> Option<String> {
    let name = differing(before, after)?;
    let mut known = METHODS.find(method).into_iter().chain(METHODS.iter()).flat_map(|own| own.all_settings());
    let label = known.find(|setting| setting.name() == name).map_or(name, |setting| setting.label());
    let is_other = |key: &&String| *key != name && before.get(*key) != after.get(*key);
    let more = if before.keys().chain(after.keys()).any(|key| is_other(&key)) { " and others" } else { "" };
    Some(format!("{} “{label}”{more}", if after.contains_key(name) { "setting" } else { "resetting" }))
}

fn of_analysis(before: &Analysis, after: &Analysis) -> String {
    let symbol = |name: &str| {
        let (kind, index) = name.split_at(name.find('[').unwrap_or(name.len()));
        let known = METHODS.find(&after.method).ok().and_then(|own| own.parameters.iter().find(|own| own.name == kind));
        format!("{}{index}", known.map_or(kind, |parameter| parameter.symbol))
    };
    let masks =
        |own: &Analysis| own.inputs.iter().map(|own| own.masked.len() + own.masked_results.len()).sum::<usize>();
    let (were, are) = (masks(before), masks(after));
    if let Some(text) = of_settings(&before.settings, &after.settings, &after.method) {
        text
    } else if let Some(name) = differing(&before.parameters, &after.parameters) {
        format!("changing how {} is fitted", symbol(name))
    } else if before.inputs.len() != after.inputs.len() {
        "changing the inputs".to_owned()
    } else if were != are {
        format!("{} {}", if are > were { "masking" } else { "unmasking" }, counted(are.abs_diff(were), "point"))
    } else if let Some(name) = differing(&before.sliders.moved, &after.sliders.moved) {
        if after.sliders.moved.is_empty() {
            "going back to the best fit".to_owned()
        } else {
            format!("moving {}", symbol(name))
        }
    } else {
        let others = [
            (before.sliders != after.sliders, "switching “Follow the valley”"),
            (before.filters != after.filters, "changing the choice of rows"),
            (before.surface != after.surface, "changing the surface"),
            (before.figures != after.figures, "styling a figure"),
            (before.pinned != after.pinned, "changing the comparison"),
            (before.name != after.name, "renaming an analysis"),
        ];
        others.into_iter().find(|(differs, _)| *differs).map_or("changing an analysis", |(_, text)| text).to_owned()
    }
}

fn of_dataset(before: &Dataset, after: &Dataset) -> String {
    let what = match after.rows().cmp(&before.rows()) {
        _ if before.name != after.name => "renaming",
        std::cmp::Ordering::Greater => "adding rows to",
        std::cmp::Ordering::Less => "deleting rows of",
        _ if before.columns == after.columns
            && let Some(text) = of_settings(&before.settings, &after.settings, "") =>
        {
            return format!("{text} of {}", before.name);
        }
        _ => "editing",
    };
    format!("{what} {}", before.name)
}

impl Project {
    /// What was done to this project to give `after`, as in "masking 1 point".
    pub fn describe_change(&self, after: &Self) -> String {
        let only_in = |first: &Self, second: &Self| {
            let dataset = first.datasets.iter().find(|(id, _)| !second.datasets.contains_key(*id));
            let analysis = || first.analyses.iter().find(|(id, _)| !second.analyses.contains_key(*id));
            dataset.map(|(_, own)| own.name.clone()).or_else(|| Some(analysis()?.1.name.clone()))
        };
        let dataset = || {
            let mut pairs = self.datasets.iter().filter_map(|(id, own)| Some((own, after.datasets.get(id)?)));
            pairs.find(|(before, after)| before != after).map(|(before, after)| of_dataset(before, after))
        };
        let analysis = || {
            let mut pairs = self.analyses.iter().filter_map(|(id, own)| Some((own, after.analyses.get(id)?)));
            pairs.find(|(before, after)| before != after).map(|(before, after)| {
                let change = of_analysis(before, after);
                if self.analyses.len() > 1 { format!("{change} in {}", before.name) } else { change }
            })
        };
        (only_in(after, self).map(|name| format!("adding {name}")))
            .or_else(|| only_in(self, after).map(|name| format!("removing {name}")))
            .or_else(dataset)
            .or_else(|| Some(of_settings(&self.apparatus, &after.apparatus, "")? + " of the apparatus"))
            .or_else(analysis)
            .unwrap_or_else(|| "a change".to_owned())
    }
}
