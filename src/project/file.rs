//! A project as a RON file.

use std::hash::Hash;
use std::marker::PhantomData;
use std::path::Path;

use indexmap::IndexMap;
use ron::extensions::Extensions;
use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Project, VERSION};
use crate::atomic;
use crate::data::{limits, read_file};
use crate::engine::{Context, Filter};
use crate::error::{Error, Result, bail, quoted};

pub const EXTENSION: &str = "ron";

pub fn is_project_path(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

impl Project {
    pub fn open(path: &Path) -> Result<Self> {
        Self::from_bytes(&read_file(path)?).map_err(|error| error.at(path.display()))
    }

    /// Returns the text that was written.
    pub fn save(&self, path: &Path) -> Result<String> {
        let text = self.to_text().map_err(|error| error.at(path.display()))?;
        atomic::write(path, text.as_bytes()).map(|()| text)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::read(bytes, &Context::default())
    }

    /// Bringing an old project up to date may run some of its analyses.
    pub fn read(bytes: &[u8], context: &Context) -> Result<Self> {
        // An editor may have added a byte-order mark, or changed the encoding or the line ends.
        let (text, encoding, is_damaged) = encoding_rs::UTF_8.decode(bytes);
        if is_damaged {
            let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)).unwrap_or(0) + 1;
            bail!("line {line}: the project is damaged: it is not {} text", encoding.name());
        }
        let text = if text.contains('\n') { text } else { text.replace('\r', "\n").into() };
        let text = text.as_ref();
        // A newer project may not parse at all, so its version is looked for first.
        stated_version(text).map_or(Ok(()), check_version)?;
        let options = ron::Options::default()
            .with_default_extension(Extensions::IMPLICIT_SOME)
            .with_recursion_limit(limits::NESTING);
        let mut project: Self = options.from_str(text).map_err(|error| {
            let cause: String = error.code.to_string().chars().take(300).collect();
            Error::input(format!(
                "line {}, column {}: the project is damaged: {cause}",
                error.span.start.line, error.span.start.col
            ))
        })?;
        check_version(project.version.into())?;
        project.validate().map_err(|error| error.at("the project is damaged"))?;
        // Otherwise, each version only adds fields that may be left out.
        if project.version < 4 {
            project.keep_densities_by_mass();
        }
        if project.version < 3 {
            project.identify_masked_results(context);
        }
        Ok(Self { version: VERSION, ..project })
    }

    pub fn to_text(&self) -> Result<String> {
        // Each column, filter and choice takes one line.
        let style = ron::ser::PrettyConfig::new().new_line("\n").depth_limit(4).extensions(Extensions::IMPLICIT_SOME);
        let text = ron::ser::to_string_pretty(self, style).map_err(Error::input)?;
        let text = format!("// An Isotherm project.\n{}\n", with_line_numbers_joined(&text));
        if text.len() as u64 > limits::BYTES {
            bail!(
                "the project would be larger than {} MB, and could not be opened again; remove a dataset",
                limits::BYTES >> 20
            );
        }
        Ok(text)
    }

    /// Checks what a file edited by hand could break.
    fn validate(&self) -> Result<()> {
        for dataset in self.datasets.values() {
            dataset.validate().map_err(|error| error.at(format!("dataset {}", quoted(&dataset.name))))?;
        }
        for analysis in self.analyses.values() {
            let place = format!("analysis {}", quoted(&analysis.name));
            if let Some(missing) = analysis.upstream().chain(analysis.pinned).find(|id| !self.analyses.contains_key(id))
            {
                bail!("{place}: there is no analysis {}", missing.0);
            }
            for (input, id) in analysis.inputs.iter().filter_map(|input| Some((input, input.source.dataset()?))) {
                let Some(dataset) = self.datasets.get(&id) else { bail!("{place}: there is no dataset {}", id.0) };
                if let Some(row) = input.masked.last().filter(|row| **row >= dataset.rows()) {
                    bail!(
                        "{place}: row {row} is masked, but {} has only {} rows",
                        quoted(&dataset.name),
                        dataset.rows()
                    );
                }
            }
            let ends = analysis.filters.iter().flat_map(|filter| match filter {
                Filter::Range { low, high, .. } => vec![*low, *high],
                Filter::Text { .. } => Vec::new(),
            });
            if !ends.chain(analysis.sliders.moved.values().copied()).all(f64::is_finite) {
                bail!("{place}: a filter or a slider is not a finite number");
            }
        }
        Ok(())
    }
}

/// The number after a leading `version:`, which is the first field in every version.
fn stated_version(text: &str) -> Option<u64> {
    let code = text.lines().map(str::trim).filter(|line| !line.starts_with("//") && !line.starts_with("#!"));
    let start: String = code.flat_map(str::chars).filter(|c| !c.is_whitespace()).take(60).collect();
    let (_, rest) = start.split_once("(version:")?;
    rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

fn check_version(version: u64) -> Result<()> {
    match version {
        0 => bail!("the project is damaged: there is no format version 0"),
        _ if version > VERSION.into() => {
            bail!(
                "it was saved by a newer Isotherm, in format version {version}; this one reads up to version {VERSION}, so update it"
            )
        }
        _ => Ok(()),
    }
}

/// Puts a list of whole numbers on one line, where the printer gives each its own. Strings are
/// escaped, so a line that is only digits and a comma is never text.
fn with_line_numbers_joined(text: &str) -> String {
    let is_entry =
        |line: &str| line.trim_start().strip_suffix(',').is_some_and(|n| n.bytes().all(|byte| byte.is_ascii_digit()));
    let mut joined = String::with_capacity(text.len());
    let mut follows_entry = false;
    for line in text.lines() {
        match (is_entry(line), follows_entry) {
            (true, true) => joined.extend([" ", line.trim_start()]),
            _ => joined.extend([if joined.is_empty() { "" } else { "\n" }, line]),
        }
        follows_entry = is_entry(line);
    }
    joined
}

/// Reads a map, and refuses a repeated key, which would otherwise drop an entry unseen.
pub fn map_without_twins<'de, D, K, V>(deserializer: D) -> std::result::Result<IndexMap<K, V>, D::Error>
where
    D: Deserializer<'de>,
    K: Deserialize<'de> + Hash + Eq,
    V: Deserialize<'de>,
{
    struct Entries<K, V>(PhantomData<(K, V)>);

    impl<'de, K: Deserialize<'de> + Hash + Eq, V: Deserialize<'de>> Visitor<'de> for Entries<K, V> {
        type Value = IndexMap<K, V>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a map with a number for each entry")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> std::result::Result<Self::Value, A::Error> {
            let mut map = IndexMap::new();
            while let Some((key, value)) = entries.next_entry()? {
                if map.insert(key, value).is_some() {
                    return Err(A::Error::custom("two entries have the same number"));
                }
            }
            Ok(map)
        }
    }

    deserializer.deserialize_map(Entries(PhantomData))
}
