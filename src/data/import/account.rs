//! What a reader has to say of a file: its doubts, its choices, and every line that it passed over.

use indexmap::{IndexMap, IndexSet};

use crate::error::{counted, listed, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Weight {
    /// The numbers may not be what the user meant.
    Warning,
    /// It changes the numbers, as the user most likely meant.
    Note,
    /// It completes the account, for someone who looks at how the file was read.
    Detail,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Remark {
    pub weight: Weight,
    pub text: String,
}

/// Why a line gave no row of data.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reason {
    Text,
    FormatHeader,
    RepeatedHeadings,
    NewHeadings,
    Caption,
    /// A caption that has a unit or a factor.
    DoubtfulCaption,
    CommentedOut,
    /// It is taken as commented out, in a table whose rows have labels.
    CommentOrLabel,
    /// One of the tables that stand side by side has nothing there.
    Gap,
    Summary,
    Footnote,
    NotUnderstood,
    OtherTable,
    LabelWithoutRows,
}

/// Why a cell has no number.
#[derive(Clone, Copy, PartialEq)]
pub enum Loss {
    Reading,
    /// The file gives only a bound.
    Limit,
}

#[derive(Clone)]
struct Passage {
    line: u32,
    /// Kept only for the first few.
    text: String,
}

#[derive(Clone, Default)]
pub struct Account {
    remarks: IndexSet<Remark>,
    passed: IndexMap<Reason, Vec<Passage>>,
    /// The lines with a lost reading, by the name of the column.
    lost: IndexMap<String, IndexMap<u32, Loss>>,
}

impl Account {
    const MOST_REMARKS: usize = 100;

    pub fn say(&mut self, weight: Weight, text: impl Into<String>) {
        self.remarks.insert(Remark { weight, text: text.into() });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.say(Weight::Warning, text);
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.say(Weight::Note, text);
    }

    pub fn pass_over(&mut self, reason: Reason, line: u32, text: &str) {
        let passages = self.passed.entry(reason).or_default();
        passages.push(Passage { line, text: if passages.len() < 10 { quoted(text) } else { String::new() } });
    }

    /// The first cause that is given for a cell stands.
    pub fn lose(&mut self, column: &str, loss: Loss, line: u32) {
        self.lost.entry(column.to_owned()).or_default().entry(line).or_insert(loss);
    }

    pub fn gaps(&self) -> Vec<u32> {
        let passages =
            [Reason::CommentedOut, Reason::CommentOrLabel, Reason::Gap].map(|reason| self.passed.get(&reason));
        let mut lines: Vec<u32> = passages.into_iter().flatten().flatten().map(|passage| passage.line).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    /// What became of the lines that gave no row, and of the lost readings: one remark for each cause.
    pub fn of_lines(&self) -> Vec<Remark> {
        let mut remarks: Vec<Remark> = self.passed.iter().map(|(reason, passages)| reason.explain(passages)).collect();
        for (column, cells) in &self.lost {
            for (loss, nouns) in [
                (Loss::Reading, ["lost reading", "lost readings"]),
                (Loss::Limit, ["limit and no value", "limits and no values"]),
            ] {
                let lines: Vec<u32> = cells.iter().filter(|(_, own)| **own == loss).map(|(line, _)| *line).collect();
                if !lines.is_empty() {
                    let (count, place) = (lines.len(), line_ranges(lines));
                    let noun = nouns[usize::from(count > 1)];
                    let text =
                        format!("{place}, column {column}: {count} {noun}, set aside wherever {column} is needed");
                    remarks.push(Remark { weight: Weight::Warning, text });
                }
            }
        }
        remarks
    }

    /// The weightiest first.
    pub fn into_remarks(self) -> Vec<Remark> {
        let mut remarks = self.of_lines();
        remarks.extend(self.remarks);
        remarks.sort_by_key(|remark| remark.weight);
        if let Some(&Remark { weight, .. }) = remarks.get(Self::MOST_REMARKS) {
            let text = format!("there are {} more remarks", remarks.len() - Self::MOST_REMARKS);
            remarks.splice(Self::MOST_REMARKS.., [Remark { weight, text }]);
        }
        remarks
    }
}

impl Reason {
    fn explain(self, passages: &[Passage]) -> Remark {
        let (texts, rows) = (listed(passages.iter().map(|own| &own.text)), counted(passages.len(), "row"));
        let was = if passages.len() == 1 { "was" } else { "were" };
        let (weight, cause) = match self {
            Self::Text => (Weight::Detail, "text, kept among the notes".to_owned()),
            Self::FormatHeader => (Weight::Detail, "the format's own header".to_owned()),
            Self::RepeatedHeadings => (Weight::Detail, "the headings again".to_owned()),
            Self::NewHeadings => (Weight::Note, "the headings change, and hold for the rows below".to_owned()),
            Self::DoubtfulCaption => (
                Weight::Warning,
                format!(
                    "{texts}, beside the headings, {was} not understood; \
                         a unit or a factor belongs in the heading, as in P (barg) or 10^3 B (L/mol)"
                ),
            ),
            Self::Caption => (Weight::Note, format!("{texts}, beside the headings, {was} passed over")),
            Self::CommentedOut => (Weight::Note, format!("{rows} {was} commented out, and left out")),
            Self::CommentOrLabel => (
                Weight::Warning,
                format!(
                    "{rows} {was} taken as commented out; if the mark is part of a label, put it in quotation marks"
                ),
            ),
            Self::Gap => (Weight::Note, "one of the tables has no reading there, and goes on below".to_owned()),
            Self::Summary => (Weight::Note, format!("{texts} {was} taken for a summary of other rows, and left out")),
            Self::Footnote => (Weight::Warning, format!("{texts} {was} taken for a footnote")),
            Self::NotUnderstood => (
                Weight::Warning,
                format!(
                    "{texts} {was} not understood, and the rows below are read as those above; a new temperature is \
                     written T = 320 K, and new units need a whole row of headings"
                ),
            ),
            Self::OtherTable => {
                (Weight::Warning, format!("{rows} of another table {was} left out; --cells chooses what is read"))
            }
            Self::LabelWithoutRows => {
                (Weight::Warning, format!("{texts} {was} not used, as no rows of data are left for it to label"))
            }
        };
        Remark { weight, text: format!("{}: {cause}", line_ranges(passages.iter().map(|own| own.line))) }
    }
}

/// `line 4`, or `lines 4, 7 to 9`.
pub fn line_ranges(lines: impl IntoIterator<Item = u32>) -> String {
    const MOST_RANGES: usize = 100;
    let mut lines = Vec::from_iter(lines);
    lines.sort_unstable();
    lines.dedup();
    let runs: Vec<&[u32]> = lines.chunk_by(|a, b| b - a == 1).collect();
    let range = |run: &&[u32]| match run {
        [first, _, .., last] => format!("{first} to {last}"),
        _ => listed(run.iter()),
    };
    let shown: Vec<String> = runs.iter().take(MOST_RANGES).map(range).collect();
    let more: usize = runs.iter().skip(MOST_RANGES).map(|run| run.len()).sum();
    let tail = if more > 0 { format!(" and {more} more") } else { String::new() };
    format!("{} {}{tail}", if lines.len() == 1 { "line" } else { "lines" }, shown.join(", "))
}
