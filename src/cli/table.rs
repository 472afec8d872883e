//! `isotherm table`.

use super::Outcome;
use super::arguments::TableArguments;
use super::output::{print, tell_remarks};
use crate::data::{DataFile, Import, Weight};
use crate::engine::Fitness;
use crate::error::{Result, counted, listed_in_full, printable};
use crate::export::dataset_csv;
use crate::project::intake::{Gases, Offer};

pub(super) fn run(TableArguments { file, sets, reading }: &TableArguments) -> Result<Outcome> {
    let file = DataFile::open(file)?;
    if *sets {
        let imports = file.import_all(&reading.options);
        if let [Import { dataset: Err(error), .. }] = &imports[..] {
            return Err(error.clone());
        }
        return print(&imports.iter().map(|import| described(import) + "\n").collect::<String>());
    }
    let imports =
        Offer::new(file, reading.options.clone(), &reading.sheets).take(None, Gases::All, &|_, _| Fitness::Possible)?;
    let (mut tables, is_alone) = (Vec::new(), imports.len() == 1);
    for Import { dataset, remarks, preview } in imports {
        tell_remarks(&remarks, Weight::Detail);
        let title = if is_alone { String::new() } else { format!("# {}\n", preview.parts.title(preview.chosen_part)) };
        tables.push(title + &dataset_csv(&dataset?));
    }
    print(&tables.join("\n"))
}

/// One line about a part: its number and name, and what it holds.
pub(super) fn described(Import { preview, dataset, .. }: &Import) -> String {
    let holds = match dataset {
        Ok(dataset) => {
            let headings = dataset.columns.iter().map(|column| column.unit_or_one().heading(&column.name));
            format!("{} of {}", counted(dataset.rows(), "row"), listed_in_full(headings))
        }
        Err(error) => format!("not read ({error})"),
    };
    printable(&match preview.parts.all.get(preview.chosen_part).filter(|part| !part.name.is_empty()) {
        Some(part) if part.about.is_empty() => format!("{}: {holds}", preview.parts.title(preview.chosen_part)),
        Some(part) => format!("{} ({}): {holds}", preview.parts.title(preview.chosen_part), part.about),
        None => holds,
    })
}
