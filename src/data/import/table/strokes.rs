//! The pressures of a sample that was compressed and then expanded again, in a column for each stroke.

use super::heading::Heading;
use crate::data::columns;
use crate::data::names;
use crate::units::Dimension;

#[rustfmt::skip]
const DIRECTIONS: &[&str] = &[
    "up", "down", "rising", "falling", "increasing", "decreasing", "ascending", "descending", "compression", "expansion",
    "compressing", "expanding", "forward", "back", "backward", "↑", "↓", "aufsteigend", "absteigend", "steigend", "fallend", "hin",
    "zuruck", "kompression", "montee", "descente", "croissante", "decroissante", "aller", "retour", "detente", "subida", "bajada",
    "ascendente", "descendente", "compresion",
];

/// Whether it is a pressure with a direction, as `P up (bar)` is.
fn is_stroke(heading: &Heading) -> bool {
    let (directions, rest): (Vec<String>, Vec<String>) =
        names::words(&heading.name).into_iter().partition(|word| DIRECTIONS.contains(&word.as_str()));
    let is_pressure = heading.unit.unit().is_some_and(|unit| unit.dimension() == Dimension::PRESSURE);
    is_pressure && directions.len() == 1 && names::candidates(&rest.join(" ")).contains(&&columns::P)
}

/// Beside each total volume, the first such column becomes `P` and a second `P_return`.
pub fn name_strokes(mut headings: Vec<&mut Heading>) {
    if headings.iter().any(|heading| heading.meaning() == Some(&columns::P)) {
        return;
    }
    let volumes = headings.iter().filter(|heading| heading.meaning() == Some(&columns::TOTAL_VOLUME)).count();
    headings.retain(|heading| is_stroke(heading));
    let Some(each) = [1, 2].into_iter().find(|each| headings.len() == each * volumes) else { return };
    for (place, heading) in headings.into_iter().enumerate() {
        [&columns::P, &columns::P_RETURN][place % each].name.clone_into(&mut heading.name);
    }
}
