//! One self-contained page about a project, with all that is needed to repeat its analyses.

use base64::Engine;

use super::csv::dataset_table;
use super::markup::escaped;
use super::printed::{Cell, Printed};
use super::{Page, lay_out, svg};
use crate::data::Dataset;
use crate::engine::{Analysis, Fitted, Source, Treatment};
use crate::error::{Result, counted};
use crate::report::{Figure, Report, Severity, Table};

/// Longer tables start folded.
const OPEN_ROWS: usize = 30;
const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;max-width:66rem;margin:2rem auto;padding:0 1rem;color:#1c1e21}\
    h2{margin-top:2.5rem;border-bottom:1px solid #bbb}dt{font-weight:600;float:left;clear:left;width:9rem}dd{margin-left:9.5rem}\
    pre{background:#f4f5f7;padding:.6rem;white-space:pre-wrap}details{overflow-x:auto;margin:.6rem 0}summary{font-weight:600;cursor:pointer}\
    table{border-collapse:collapse;border-block:1.5px solid;font-size:13px;margin:.4rem 0}th{border-bottom:1px solid}\
    td,th{padding:1px .6rem;text-align:left;white-space:nowrap}.n{text-align:right;font-variant-numeric:tabular-nums}\
    figure{display:inline-block;margin:.5rem;vertical-align:top;break-inside:avoid}figure>svg{max-width:100%;height:auto}.warning{color:#a04a00}";

/// What one analysis came to.
pub struct Findings<'a> {
    pub fitted: &'a Fitted,
    pub report: &'a Report,
    pub figures: Vec<Figure>,
}

/// The parts of a page, which the caller gathers in order.
pub struct Html(String);

fn facts(facts: impl IntoIterator<Item = (&'static str, Vec<String>)>) -> String {
    let entry = |(name, lines): (&str, Vec<String>)| {
        format!("<dt>{name}</dt><dd>{}</dd>\n", lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("<br>"))
    };
    format!("<dl>\n{}</dl>\n", facts.into_iter().filter(|(_, lines)| !lines.is_empty()).map(entry).collect::<String>())
}

fn assignments<'a>(settings: impl IntoIterator<Item = (&'a String, &'a String)>) -> Vec<String> {
    settings.into_iter().map(|(name, value)| format!("{name} = {value}")).collect()
}

fn table(table: &Printed) -> String {
    let classes: Vec<&str> =
        table.columns.iter().map(|column| if column.is_numeric() { " class=\"n\"" } else { "" }).collect();
    let row = |tag: &str, cells: Vec<&Cell>| {
        let cells =
            cells.iter().zip(&classes).map(|(cell, class)| format!("<{tag}{class}>{}</{tag}>", cell.tagged(escaped)));
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    format!(
        "<details{}><summary>{}</summary><table>\n{}{}</table>{}</details>\n",
        if table.rows().count() <= OPEN_ROWS { " open" } else { "" },
        escaped(&table.title),
        row("th", table.columns.iter().map(|column| &column.heading).collect()),
        table.rows().map(|cells| row("td", cells.collect())).collect::<String>(),
        escaped(table.note.as_deref().unwrap_or_default()),
    )
}

impl Html {
    /// `project` is the text of the project's file, which the page carries.
    pub fn new<'a>(
        title: &str,
        description: &str,
        apparatus: impl IntoIterator<Item = (&'a String, &'a String)>,
        project: &str,
    ) -> Self {
        let (title, description, version) = (escaped(title), escaped(description), crate::VERSION);
        let project = base64::engine::general_purpose::STANDARD.encode(project);
        Self(format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n\
            <title>{title}</title><style>{STYLE}</style></head><body>\n<h1>{title}</h1>\n<p>{description}</p>\n\
            <p>Made by Isotherm {version}. To repeat the analyses, save <a download=\"project.ron\" href=\"data:text/plain;base64,{project}\">\
            the project</a>, which this page holds, and open it.</p>\n{}",
            facts([("Apparatus", assignments(apparatus))])
        ))
    }

    /// `name_of` names a source in the project.
    pub fn add_analysis(
        &mut self,
        analysis: &Analysis,
        name_of: impl Fn(Source) -> String,
        findings: Result<Findings<'_>>,
    ) {
        let choices =
            analysis.parameters.iter().map(|(name, choice)| match (choice.from, choice.treatment, &choice.value) {
                (Some(from), ..) => format!("{name} is taken from {}", name_of(Source::Analysis(from))),
                (_, Some(Treatment::Fixed), Some(value)) => format!("{name} is fixed at {value}"),
                (_, Some(Treatment::Fixed), None) => format!("{name} is fixed"),
                (_, Some(Treatment::Free), Some(value)) => format!("{name} is free, from {value}"),
                (_, Some(Treatment::Free), None) => format!("{name} is free"),
                (_, None, value) => format!("{name} starts at {}", value.as_deref().unwrap_or("its default")),
            });
        self.0 += &format!("<h2>{}</h2>\n", escaped(&analysis.name));
        self.0 += &facts([
            ("Method", vec![analysis.method.clone()]),
            ("Inputs", analysis.inputs.iter().map(|input| name_of(input.source)).collect()),
            ("Settings", assignments(&analysis.settings)),
            ("Parameters", choices.collect()),
        ]);
        match findings {
            Ok(findings) => self.add_findings(analysis, &findings),
            Err(error) => {
                self.0 += &format!("<p class=\"warning\">It cannot be fitted: {}</p>\n", escaped(&error.to_string()))
            }
        }
    }

    fn add_findings(&mut self, analysis: &Analysis, Findings { fitted, report, figures }: &Findings<'_>) {
        let sources = fitted.sources();
        let masked = fitted
            .inputs
            .iter()
            .flat_map(|input| input.masked.range(..input.dataset.rows()).map(|row| input.dataset.place(*row)));
        let conditions =
            sources.iter().take(1).flat_map(|rows| analysis.filters.iter().map(|filter| filter.describe(rows)));
        let is_default = |name: &&str| {
            let given = sources.iter().flat_map(|rows| rows.settings.keys()).chain(analysis.settings.keys());
            !given.into_iter().any(|own| own.eq_ignore_ascii_case(name))
        };
        let defaults = fitted.method.shown_settings().into_iter().filter(|setting| is_default(&setting.name));
        let defaults: Vec<String> = defaults.map(|setting| format!("{} = {}", setting.name, setting.default)).collect();
        let of_fit = |text: String| Vec::from_iter((!fitted.is_calculation()).then_some(text));
        let goodness = fitted.best_goodness();
        self.0 += &facts([
            ("Conditions", conditions.collect()),
            ("Masked points", masked.collect()),
            ("Defaults", vec![defaults.join("; "), "The apparatus, where it is given, overrides these.".to_owned()]),
            ("Weighting", of_fit(fitted.weighting.description.clone())),
            (
                "Fit",
                of_fit(format!(
                    "{}, {} degrees of freedom, {goodness}",
                    counted(fitted.points(), "point"),
                    fitted.best.dof
                )),
            ),
            (
                "Checks passed",
                report
                    .verdict
                    .iter()
                    .filter(|check| check.finding.is_none())
                    .map(|check| check.claim.to_owned())
                    .collect(),
            ),
            ("Notes", report.messages(Severity::Note).map(From::from).collect()),
        ]);
        for warning in report.messages(Severity::Warning) {
            self.0 += &format!("<p class=\"warning\">Warning: {}</p>\n", escaped(warning));
        }
        let equations: Vec<String> = fitted.method.equations.iter().map(|line| escaped(line)).collect();
        self.0 += &format!(
            "<h3>Equations</h3>\n<p>{}.</p>\n<pre>{}</pre>\n",
            escaped(fitted.method.summary),
            equations.join("\n")
        );
        self.0.extend(report.tables.iter().map(|own| table(&Printed::of(own, &report.estimates))));
        for figure in figures {
            let drawing = svg::svg(&lay_out(figure, &fitted.name, Page::default()));
            self.0 += &format!("<figure><figcaption>{}</figcaption>\n{drawing}</figure>\n", escaped(&figure.title));
        }
    }

    pub fn add_dataset(&mut self, dataset: &Dataset) {
        self.0 += &format!("<h2>Data: {}</h2>\n", escaped(&dataset.name));
        self.0 += &facts([
            ("File", dataset.source.iter().map(|source| source.path.display().to_string()).collect()),
            ("Notes", dataset.notes.clone()),
            ("Settings", assignments(&dataset.settings)),
        ]);
        let rows = Table { title: counted(dataset.rows(), "row"), ..dataset_table(dataset, Clone::clone) };
        self.0 += &table(&Printed::of(&rows, &[]));
    }

    pub fn finish(self) -> String {
        self.0 + "</body></html>\n"
    }
}
