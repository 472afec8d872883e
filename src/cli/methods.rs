//! `isotherm methods`.

use super::Outcome;
use super::output::{aligned, print};
use crate::data::columns::ColumnSpec;
use crate::engine::Method;
use crate::error::{Error, Result};
use crate::methods::{METHODS, find_method};

pub(super) fn run(name: Option<&str>) -> Result<Outcome> {
    match name {
        Some(name) => print(&describe(find_method(name).map_err(Error::usage)?)),
        None => print(&aligned(METHODS.iter().map(|method| [method.name, method.summary].map(From::from)))),
    }
}

fn describe(method: &Method) -> String {
    let column = |need: &'static str| {
        move |spec: &&ColumnSpec| [spec.name, &spec.dimension().si_label(), need, spec.help].map(From::from)
    };
    let columns = method
        .columns
        .iter()
        .map(column("required"))
        .chain(method.one_of_columns.iter().map(column("one of")))
        .chain(
            method
                .other_columns
                .iter()
                .copied()
                .flatten()
                .filter(|spec| !method.columns.contains(spec))
                .map(column("instead")),
        )
        .chain(method.optional_columns.iter().map(column("optional")));
    let settings = method.shown_settings().into_iter().map(|s| {
        [s.name, &s.kind.describe(), &format!("{}. {} Default: {}.", s.label, s.help, s.default)].map(From::from)
    });
    let parameters = method
        .parameters
        .iter()
        .map(|p| [p.name, &p.dimension.si_label(), p.variable.role.name(), p.help].map(From::from));
    let equations = aligned(method.equations.iter().map(|line| [(*line).to_owned()]));
    let taken = if method.takes_fits.is_empty() {
        String::new()
    } else {
        format!("\nIt takes the results of {}.", method.takes_fits.join(", "))
    };
    format!(
        "{}: {}\n{}{taken}\n\nEquations\n{equations}\nColumns\n{}\nSettings\n{}\nParameters\n{}",
        method.name,
        method.title,
        method.summary,
        aligned(columns),
        aligned(settings),
        aligned(parameters)
    )
}
