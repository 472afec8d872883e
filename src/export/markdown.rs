//! A table in GitHub's Markdown.

use super::printed::Printed;

fn inert(text: &str) -> String {
    let character = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '~' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(character).collect()
}

pub fn markdown(table: &Printed) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let headings = line(table.columns.iter().map(|column| column.heading.tagged(inert)).collect());
    let rule =
        line(table.columns.iter().map(|column| if column.is_numeric() { "--:" } else { ":--" }.to_owned()).collect());
    let rows: String = table.rows().map(|row| line(row.map(|cell| cell.tagged(inert)).collect())).collect();
    let note = table.note.as_deref().map(|note| format!("\n{}\n", inert(note))).unwrap_or_default();
    format!("{headings}{rule}{rows}{note}")
}
