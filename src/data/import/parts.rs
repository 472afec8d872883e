//! The parts of a file, of which each gives a dataset, and choosing among them.

use std::sync::Arc;

use indexmap::IndexSet;

use super::Sheet;
use super::account::Account;
use crate::error::{Error, Result, bail, listed_in_full, printable, unknown_name};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PartKind {
    /// Text, which has one part.
    #[default]
    Table,
    Sheet,
    /// ThermoML's.
    DataSet,
    /// Touchstone's.
    Parameter,
}

impl PartKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Sheet => "sheet",
            Self::DataSet => "data set",
            Self::Parameter => "parameter",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Part {
    pub name: String,
    pub is_hidden: bool,
    /// What the file says of it beyond its name.
    pub about: String,
}

#[derive(Clone, Default)]
pub struct Parts {
    pub kind: PartKind,
    pub all: Arc<[Part]>,
}

#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Usual,
    All,
    Named(&'a [String]),
}

/// A file that has been opened as one format.
pub trait Container {
    fn parts(&self) -> Parts;

    /// The part to read where nothing else decides.
    fn usual(&mut self) -> usize {
        0
    }

    fn sheet(&mut self, index: usize, account: &mut Account) -> Result<Sheet>;
}

/// Text, whose one sheet is handed over once.
impl Container for Option<Sheet> {
    fn parts(&self) -> Parts {
        Parts { kind: PartKind::Table, all: Arc::new([Part::default()]) }
    }

    fn sheet(&mut self, _: usize, _: &mut Account) -> Result<Sheet> {
        Ok(self.take().unwrap_or_default())
    }
}

impl Parts {
    pub(super) fn chosen(&self, wanted: Wanted<'_>, container: &mut dyn Container) -> Result<IndexSet<usize>> {
        Ok(match wanted {
            _ if self.all.is_empty() => bail!("the file has no {}", self.kind.noun()),
            // One choice may be meant for several files, of which only some have parts.
            _ if self.kind == PartKind::Table => IndexSet::from([0]),
            Wanted::Usual | Wanted::Named([]) => IndexSet::from([container.usual()]),
            Wanted::All => (0..self.all.len()).collect(),
            Wanted::Named(names) => {
                names.iter().map(|name| self.named(name)).collect::<Result<Vec<_>>>()?.concat().into_iter().collect()
            }
        })
    }

    /// The parts of a name, a number, a list such as `2,3`, or `all`.
    fn named(&self, text: &str) -> Result<Vec<usize>> {
        let one = |text: &str| {
            let by_number = text.parse::<usize>().ok().filter(|n| (1..=self.all.len()).contains(n)).map(|n| n - 1);
            self.all.iter().position(|part| part.name.eq_ignore_ascii_case(text)).or(by_number)
        };
        let list = || text.split(',').map(|item| one(item.trim())).collect();
        let visible = Vec::from_iter((0..self.all.len()).filter(|index| !self.all[*index].is_hidden));
        let all = || Some(visible).filter(|visible| text.eq_ignore_ascii_case("all") && !visible.is_empty());
        one(text)
            .map(|index| vec![index])
            .or_else(list)
            .or_else(all)
            .ok_or_else(|| Error::input(unknown_name(self.kind.noun(), text, self.all.iter().map(|part| &part.name))))
    }

    /// What finds a part again. A name outlasts a reordering of the sheets, but two data sets may share one.
    pub fn lasting_name(&self, index: usize) -> Option<String> {
        let name = &self.all[index].name;
        let is_unique = self.all.iter().filter(|other| other.name.eq_ignore_ascii_case(name)).count() == 1;
        (self.all.len() > 1).then(|| if is_unique { name.clone() } else { (index + 1).to_string() })
    }

    /// `2 "final"`.
    pub fn title(&self, index: usize) -> String {
        let Part { name, is_hidden, .. } = &self.all[index];
        format!("{} \"{}\"{}", index + 1, printable(name), if *is_hidden { " (hidden)" } else { "" })
    }

    /// Says which of them were read, where the user did not choose and there are others.
    pub fn others_than(&self, read: &[usize]) -> Option<String> {
        let others =
            listed_in_full((0..self.all.len()).filter(|index| !read.contains(index)).map(|index| self.title(index)));
        let (noun, verb) = if read.len() > 1 { ("s", "were") } else { ("", "was") };
        let (kind, numbers) = (self.kind.noun(), listed_in_full(read.iter().map(|index| index + 1)));
        let remark = match read {
            _ if read.iter().any(|index| self.all[*index].is_hidden) => ", though it is hidden".to_owned(),
            [only] if self.kind != PartKind::DataSet => format!(" (\"{}\")", printable(&self.all[*only].name)),
            _ => String::new(),
        };
        (!others.is_empty())
            .then(|| format!("{kind}{noun} {numbers} {verb} read{remark}, and not {others}; --sheet chooses"))
    }
}
