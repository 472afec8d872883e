//! What a file holds, with a whole command for each thing that can be done with it.

use indexmap::IndexMap;

use super::arguments::Choices;
use super::files::{Splitting, add_analyses};
use super::output::{tell, tell_remarks};
use super::table::described;
use crate::data::{Dataset, Import, PartKind, Weight, columns};
use crate::engine::input::survey::fraction_column;
use crate::engine::input::{near_miss, why_missing};
use crate::engine::{Context, Fitness, Method};
use crate::error::{Error, Result, listed_in_full};
use crate::methods::METHODS;
use crate::project::Project;
use crate::project::intake::{Judge, Offer, by_gas};

/// A command is tried before it is offered, unless that would take long.
const MOST_ROWS_TRIED: usize = 5000;
const MOST_TRIALS: usize = 40;

pub(super) struct Menu<'a> {
    pub choices: &'a Choices,
    pub project: &'a Project,
    pub judge: Judge<'a>,
}

/// A method, and the parts that it would read.
struct Item {
    method: &'static Method,
    imports: Vec<Import>,
    /// Whether the command must name those parts.
    names_parts: bool,
}

impl Menu<'_> {
    /// Prints the choices, and returns the error that asks for one.
    pub fn ask(&self, offers: &mut [Offer]) -> Error {
        for offer in offers.iter_mut() {
            let all = offer.all();
            if let Some(Err(error)) = all.iter().all(|import| import.dataset.is_err()).then(|| &all[0].dataset) {
                tell_remarks(&all[0].remarks, Weight::Note);
                return error.clone();
            }
        }
        for offer in offers.iter_mut() {
            offer.all().iter().for_each(|import| tell_remarks(&import.remarks, Weight::Warning));
            tell(format_args!("{} holds:", offer.name()));
            offer.all().iter().for_each(|import| tell(format_args!("  {}", described(import))));
        }
        let items = match offers {
            [offer] => self.items(offer),
            _ => METHODS.iter().filter_map(|method| self.joint_item(method, offers)).collect(),
        };
        let (mut commands, mut failures) = (0, Vec::new());
        for (place, item) in items.iter().enumerate() {
            match if place < MOST_TRIALS { self.try_out(item) } else { Ok(()) } {
                Ok(()) => {
                    tell(format_args!("{}:", item.method.summary));
                    tell(format_args!("  {}", self.command(item)));
                    commands += 1;
                }
                // A calculator has only the columns in common with the data.
                Err(_) if item.method.works_alone => {}
                Err(error) => failures.push(format!("{} would need more: {error}", item.method.name)),
            }
        }
        if commands == 0 {
            failures.extend(offers.iter_mut().flat_map(|offer| self.obstacles(offer)));
        }
        failures.iter().for_each(tell);
        let advice = if commands > 0 {
            "no one method plainly suits these data, so run one of the commands above"
        } else {
            "no method suits these data as they are read; `isotherm methods` lists what each needs"
        };
        Error::usage(format!("choose a method with --method; {advice}"))
            .at(listed_in_full(offers.iter().map(Offer::name)))
    }

    /// Why the methods that come near do not suit a file.
    fn obstacles(&self, offer: &mut Offer) -> Vec<String> {
        let mut causes: IndexMap<String, Vec<&str>> = IndexMap::new();
        for method in METHODS.iter().filter(|method| !method.works_alone) {
            let cause = match offer.best(method, self.judge) {
                Fitness::Unsuited(cause) => Some(cause.to_owned()),
                Fitness::LacksColumns => offer.all()[0].dataset.as_ref().ok().and_then(|dataset| {
                    let mut missing = method.columns.iter().filter(|spec| dataset.column(spec.name).is_none());
                    match (missing.next(), missing.next()) {
                        (None, _) => near_miss(dataset, method.one_of_columns),
                        (Some(only), None) if **only == columns::T && method.one_of_columns.is_empty() => {
                            Some(format!("T is missing; {}", why_missing(dataset, &[only])))
                        }
                        (Some(only), None) => near_miss(dataset, &[only]),
                        _ => None,
                    }
                }),
                _ => None,
            };
            if let Some(cause) = cause {
                causes.entry(cause).or_default().push(method.name);
            }
        }
        causes.into_iter().map(|(cause, methods)| format!("not {}: {cause}", listed_in_full(methods))).collect()
    }

    /// After a first answer from some of a file's parts, the commands for the others.
    pub fn mention_the_rest(&self, offer: &mut Offer, taken: &[Import]) {
        if offer.parts().kind != PartKind::DataSet || offer.is_chosen() || offer.parts().all.len() == taken.len() {
            return;
        }
        let is_left = |import: &Import| taken.iter().all(|own| own.preview.chosen_part != import.preview.chosen_part);
        let items =
            self.items(offer).into_iter().filter(|item| !item.method.works_alone && item.imports.iter().all(is_left));
        for item in items.take(MOST_TRIALS).filter(|item| self.try_out(item).is_ok()) {
            tell(format_args!("note: for more of this file: {}", self.command(&item)));
        }
    }

    fn items(&self, offer: &mut Offer) -> Vec<Item> {
        let (mut items, names_parts) = (Vec::new(), offer.parts().all.len() > 1 && !offer.is_chosen());
        for method in METHODS.iter() {
            let suited = offer.suited(method, self.judge);
            if offer.is_chosen() && suited.len() < offer.all().len() {
                continue;
            }
            let is_joined = offer.parts().kind == PartKind::DataSet || method.joins_sheets || offer.is_chosen();
            let imports: Vec<Import> = suited.into_iter().map(|place| offer.all()[place].clone()).collect();
            let groups = if is_joined {
                by_gas(vec![imports])
            } else {
                imports.into_iter().map(|import| vec![import]).collect()
            };
            items.extend(groups.into_iter().map(|imports| Item { method, imports, names_parts }));
        }
        items
    }

    /// One that takes something from every file.
    fn joint_item(&self, method: &'static Method, offers: &mut [Offer]) -> Option<Item> {
        let of = |offer: &mut Offer| offer.suited(method, self.judge).first().map(|place| offer.all()[*place].clone());
        Some(Item { method, imports: offers.iter_mut().map(of).collect::<Option<_>>()?, names_parts: false })
    }

    fn try_out(&self, item: &Item) -> Result<()> {
        let datasets = || item.imports.iter().filter_map(|import| import.dataset.as_ref().ok());
        let varies = |dataset: &&Dataset| {
            fraction_column(dataset)
                .is_some_and(|column| (1..dataset.rows()).any(|row| column.number(row) != column.number(0)))
        };
        let mixed = datasets().find(varies).and_then(fraction_column);
        let is_for_one_gas = !item.method.optional_columns.contains(&&columns::X1) && self.choices.filters.is_empty();
        if let Some(column) = mixed.filter(|_| is_for_one_gas) {
            return Err(Error::input(format!(
                "one composition, as --where {}={} chooses",
                column.name,
                column.text(0)
            )));
        }
        if datasets().map(|dataset| dataset.rows()).sum::<usize>() > MOST_ROWS_TRIED {
            return Ok(());
        }
        let (mut project, context) = (self.project.clone(), Context::default());
        let groups = vec![item.imports.clone()];
        for id in add_analyses(&mut project, self.choices, item.method, groups, Splitting::AsTheMethodDoes, &context)? {
            if !project.graph().solve(id, &context)?.best.converged() {
                return Err(Error::not_converged("its fit does not converge as it is"));
            }
        }
        Ok(())
    }

    fn command(&self, item: &Item) -> String {
        let numbers: Vec<String> =
            item.imports.iter().map(|import| (import.preview.chosen_part + 1).to_string()).collect();
        let sheets = if item.names_parts { format!(" --sheet {}", numbers.join(",")) } else { String::new() };
        let typed: Vec<String> = self.choices.typed.iter().map(|word| for_the_shell(word)).collect();
        format!("isotherm {}{sheets} --method {}", typed.join(" "), item.method.name)
    }
}

fn for_the_shell(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=:,+".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', "'\\''")) }
}
