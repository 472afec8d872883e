//! The messages of many analyses, with one line for each cause.

use indexmap::IndexMap;

use super::output::tell;

/// For each kind of message and its text, the analyses that have it.
#[derive(Default)]
pub(super) struct Messages<'a>(IndexMap<(&'static str, String), Vec<&'a str>>);

impl<'a> Messages<'a> {
    pub fn add(&mut self, kind: &'static str, analysis: &'a str, text: &str) {
        self.0.entry((kind, text.to_owned())).or_default().push(analysis);
    }

    pub fn print(self) {
        for ((kind, text), analyses) in self.0 {
            tell(format_args!("{kind}: {}: {text}", together(&analyses)));
        }
    }
}

/// `neon 70 K, 80 K`, with the words that all the names begin with written once.
fn together(names: &[&str]) -> String {
    let ends = names[0].match_indices(' ').map(|(at, _)| at + 1);
    let shared = ends.rev().find(|end| names.iter().all(|name| name.starts_with(&names[0][..*end]))).unwrap_or(0);
    let short: Vec<&str> = names[..1].iter().copied().chain(names[1..].iter().map(|name| &name[shared..])).collect();
    short.join(if short.iter().any(|name| name.contains(',')) { "; " } else { ", " })
}
