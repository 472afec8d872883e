//! What a file offers: which method its data plainly call for, and which of its parts a method should read.

use indexmap::{IndexMap, IndexSet};

use super::Project;
use crate::data::{DataFile, Dataset, Import, ImportOptions, PartKind, Parts, Remark, Weight, columns};
use crate::engine::input::survey::fraction_column;
use crate::engine::options::common::FLUID;
use crate::engine::{Analysis, Context, Fitness, Method, Source};
use crate::error::{Result, bail, listed_in_full};
use crate::methods::METHODS;

const MOST_ROWS_JUDGED: usize = 20_000;

/// Says how well a dataset suits a method, under the user's settings.
pub type Judge<'a> = &'a dyn Fn(&'static Method, &Dataset) -> Fitness;

impl Project {
    /// How well a dataset that is not in the project suits `method`. `choose` gives the analysis the user's choices.
    pub fn fitness(&self, method: &Method, dataset: &Dataset, choose: impl FnOnce(&Self, &mut Analysis)) -> Fitness {
        if !method.suits(dataset) {
            return Fitness::LacksColumns;
        }
        let mut trial = Self { apparatus: self.apparatus.clone(), ..Self::default() };
        let inputs = vec![Source::Dataset(trial.add_dataset(dataset.head(MOST_ROWS_JUDGED))).into()];
        let mut draft = Analysis { method: method.name.to_owned(), inputs, ..Analysis::default() };
        choose(&trial, &mut draft);
        trial.graph().fitness(&draft, &Context::default())
    }
}

/// A method that needs no choosing, and why.
#[derive(Clone, Copy)]
pub struct Suggestion {
    pub method: &'static Method,
    /// `None` if the files name it.
    pub reason: Option<&'static str>,
}

/// Whether a file's other gases are analysed too, each by itself.
#[derive(Clone, Copy, PartialEq)]
pub enum Gases {
    First,
    All,
}

/// One file, and as many of its parts as have been read.
pub struct Offer {
    file: DataFile,
    options: ImportOptions,
    /// The user's choice, or else the usual part and then, once they are needed, the other visible ones. Never empty.
    imports: Vec<Import>,
    is_chosen: bool,
    has_more: bool,
}

impl Offer {
    /// `sheets` are the parts that the user chose, if any.
    pub fn new(file: DataFile, options: ImportOptions, sheets: &[String]) -> Self {
        let imports = if sheets.is_empty() { vec![file.import(&options)] } else { file.import_named(&options, sheets) };
        let (is_chosen, parts) = (!sheets.is_empty() || options.sheet.is_some(), &imports[0].preview.parts);
        let has_more = !is_chosen && parts.all.len() > 1 && parts.kind != PartKind::Parameter;
        Self { file, options, imports, is_chosen, has_more }
    }

    pub fn name(&self) -> &str {
        &self.file.name
    }

    pub fn file(&self) -> &DataFile {
        &self.file
    }

    pub fn parts(&self) -> &Parts {
        &self.imports[0].preview.parts
    }

    pub fn is_chosen(&self) -> bool {
        self.is_chosen
    }

    /// All the parts that may be used.
    pub fn all(&mut self) -> &[Import] {
        if std::mem::take(&mut self.has_more) {
            let (usual, parts) = (self.imports[0].preview.chosen_part, self.parts().clone());
            let is_other = |import: &Import| {
                import.preview.chosen_part != usual && !parts.all[import.preview.chosen_part].is_hidden
            };
            self.imports.extend(self.file.import_all(&self.options).into_iter().filter(is_other));
        }
        &self.imports
    }

    /// That of the part which suits `method` best.
    pub fn best(&mut self, method: &'static Method, judge: Judge<'_>) -> Fitness {
        let datasets = self.all().iter().filter_map(|import| import.dataset.as_ref().ok());
        datasets.map(|dataset| judge(method, dataset)).max().unwrap_or(Fitness::LacksColumns)
    }

    /// The same among the parts that it would get with no choosing. Of a workbook, that is as a rule the usual sheet.
    fn unasked(&mut self, method: &'static Method, judge: Judge<'_>) -> Fitness {
        if self.parts().kind == PartKind::DataSet || method.joins_sheets || self.is_chosen {
            return self.best(method, judge);
        }
        self.imports[0].dataset.as_ref().map_or(Fitness::LacksColumns, |dataset| judge(method, dataset))
    }

    /// The places, among [`Self::all`], of the parts that `method` should read. It is empty if none suits it.
    pub fn suited(&mut self, method: &'static Method, judge: Judge<'_>) -> Vec<usize> {
        let kind = self.parts().kind;
        let judged =
            |import: &Import| import.dataset.as_ref().map_or(Fitness::LacksColumns, |dataset| judge(method, dataset));
        let fitness: Vec<Fitness> = self.all().iter().map(judged).collect();
        // ThermoML says which states are saturated, so there only those are; a workbook may leave it to the user.
        let must_be_plain =
            method.joins_sheets && (kind == PartKind::DataSet || fitness.iter().any(|own| own.is_plain()));
        let mut suited: Vec<usize> = Vec::new();
        for (place, own) in fitness.into_iter().enumerate() {
            let is_new = || suited.iter().all(|other| !has_same_readings(&self.imports[*other], &self.imports[place]));
            if own.is_possible() && (own.is_plain() || !must_be_plain) && (self.is_chosen || is_new()) {
                suited.push(place);
            }
        }
        suited
    }

    /// The parts to read for `method`, in the order of the file. The first says which were left.
    pub fn take(&mut self, method: Option<&'static Method>, gases: Gases, judge: Judge<'_>) -> Result<Vec<Import>> {
        let (places, has_rivals) = match method {
            _ if self.parts().all.is_empty() => return Ok(self.imports.clone()),
            Some(method) if self.is_chosen && method.joins_sheets => return Ok(self.without_unsuited(method, judge)),
            _ if self.is_chosen => (Vec::from_iter(0..self.imports.len()), false),
            Some(method) if self.parts().all.len() > 1 || self.parts().kind == PartKind::DataSet => {
                self.places_for(method, gases, judge)?
            }
            _ => (vec![0], true),
        };
        let mut taken: Vec<Import> = places.into_iter().map(|place| self.imports[place].clone()).collect();
        if !self.is_chosen {
            taken.sort_by_key(|import| import.preview.chosen_part);
        }
        let (read, parts) = (Vec::from_iter(taken.iter().map(|import| import.preview.chosen_part)), self.parts());
        if read.len() > 1 {
            taken.iter_mut().for_each(Import::number);
        }
        if let Some(text) = parts.others_than(&read).filter(|_| !self.is_chosen) {
            let is_shown = |index: usize| !parts.all[index].is_hidden;
            let is_in_doubt = !is_shown(read[0])
                || (has_rivals && (0..parts.all.len()).any(|index| is_shown(index) && !read.contains(&index)));
            let weight = if is_in_doubt { Weight::Warning } else { Weight::Note };
            taken[0].remarks.insert(0, Remark { weight, text: format!("{}: {text}", self.file.name) });
        }
        Ok(taken)
    }

    /// The user's choice, less the parts that would spoil those which plainly suit `method`.
    fn without_unsuited(&mut self, method: &'static Method, judge: Judge<'_>) -> Vec<Import> {
        let suited = self.suited(method, judge);
        let is_kept =
            |place: &usize| suited.is_empty() || suited.contains(place) || self.imports[*place].dataset.is_err();
        let (kept, left): (Vec<usize>, Vec<usize>) = (0..self.imports.len()).partition(is_kept);
        let mut taken: Vec<Import> = kept.into_iter().map(|place| self.imports[place].clone()).collect();
        if taken.len() > 1 {
            taken.iter_mut().for_each(Import::number);
        }
        if !left.is_empty() {
            let left =
                listed_in_full(left.iter().map(|place| self.parts().title(self.imports[*place].preview.chosen_part)));
            let text = format!("{}: left out, as it does not hold what {} needs: {left}", self.file.name, method.name);
            taken[0].remarks.push(Remark { weight: Weight::Warning, text });
        }
        taken
    }

    /// The places of the parts to read, and whether any that is left might have been meant.
    fn places_for(&mut self, method: &'static Method, gases: Gases, judge: Judge<'_>) -> Result<(Vec<usize>, bool)> {
        let has_columns = |import: &Import| import.dataset.as_ref().is_ok_and(|dataset| method.suits(dataset));
        let is_thermoml = self.parts().kind == PartKind::DataSet;
        // Other sheets are as often drafts as data, so a workbook gives one.
        let is_one = !is_thermoml && !method.joins_sheets;
        if is_one && has_columns(&self.imports[0]) {
            return Ok((vec![0], true));
        }
        let suited = self.suited(method, judge);
        let is_unread = self.imports.iter().any(|import| import.dataset.is_err());
        let Some(&first) = suited.first() else {
            if is_thermoml && method.joins_sheets && !is_unread {
                let all = listed_in_full((0..self.imports.len()).map(|index| self.parts().title(index)));
                bail!(
                    "{}: none of its data sets holds what {} needs: {all}; --sheet chooses one all the same",
                    self.file.name,
                    method.name
                );
            }
            return Ok((vec![self.imports.iter().position(has_columns).unwrap_or(0)], true));
        };
        let is_kept = |place: &usize| match gases {
            _ if is_one => *place == first,
            Gases::First if !method.joins_sheets => gas_of(&self.imports[*place]) == gas_of(&self.imports[first]),
            _ => true,
        };
        let kept: Vec<usize> = suited.iter().copied().filter(is_kept).collect();
        let has_rivals = kept.len() < suited.len() || is_unread;
        Ok((kept, has_rivals))
    }
}

/// The method that the files name, or the only one that their columns allow, or else the first that their numbers plainly suit.
pub fn suggest(offers: &mut [Offer], judge: Judge<'_>) -> Result<Option<Suggestion>> {
    let usual: Option<Vec<&Dataset>> = offers.iter().map(|offer| offer.imports[0].dataset.as_ref().ok()).collect();
    if let Some(datasets) = &usual {
        if let Some(method) = METHODS.named_by(datasets)? {
            return Ok(Some(Suggestion { method, reason: None }));
        }
        if let Some(method) =
            METHODS.only_one_for(datasets).filter(|method| datasets.iter().all(|own| judge(method, own).is_possible()))
        {
            let reason = match datasets.first().map(|first| judge(method, first)) {
                Some(Fitness::Plain(reason)) => reason,
                _ => "its columns leave no doubt",
            };
            return Ok(Some(Suggestion { method, reason: Some(reason) }));
        }
    }
    for method in METHODS.iter() {
        if let Some(Fitness::Plain(reason)) = offers.iter_mut().map(|offer| offer.unasked(method, judge)).min() {
            return Ok(Some(Suggestion { method, reason: Some(reason) }));
        }
    }
    Ok(None)
}

pub fn gas_of(import: &Import) -> Option<&str> {
    let settings = &import.dataset.as_ref().ok()?.settings;
    settings.iter().find(|(name, _)| name.eq_ignore_ascii_case(FLUID.name)).map(|(_, gas)| gas.as_str())
}

/// What is analysed together, out of what each file gave. The parts of one file are never pooled across gases. Whole files
/// may be, as a mixture with its pure gases is.
pub fn by_gas(files: Vec<Vec<Import>>) -> Vec<Vec<Import>> {
    let has_several = |imports: &Vec<Import>| IndexSet::<&str>::from_iter(imports.iter().filter_map(gas_of)).len() > 1;
    let is_pure_set = |import: &Import| {
        import.preview.parts.kind == PartKind::DataSet && gas_of(import).is_some_and(|gas| !gas.contains(" + "))
    };
    let is_parted = files.iter().any(has_several) || files.iter().flatten().all(is_pure_set);
    let mut groups: IndexMap<Option<String>, Vec<Import>> = IndexMap::new();
    for import in files.into_iter().flatten() {
        groups.entry(gas_of(&import).filter(|_| is_parted).map(String::from)).or_default().push(import);
    }
    groups.into_values().collect()
}

/// Whether two parts give one measurement in two forms, as ρ and Z at the same states do.
fn has_same_readings(first: &Import, second: &Import) -> bool {
    let (Ok(a), Ok(b)) = (&first.dataset, &second.dataset) else { return false };
    let is_same = |name: &str| a.column(name).is_some() && a.column(name) == b.column(name);
    let is_alike = a.column(columns::U.name).is_some() == b.column(columns::U.name).is_some();
    let has_other_form = [&columns::RHO, &columns::V, &columns::Z]
        .iter()
        .any(|spec| a.column(spec.name).map(|own| &own.unit) != b.column(spec.name).map(|own| &own.unit));
    gas_of(first) == gas_of(second)
        && is_alike
        && has_other_form
        && is_same(columns::T.name)
        && is_same(columns::P.name)
        && fraction_column(a) == fraction_column(b)
}
