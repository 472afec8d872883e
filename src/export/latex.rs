//! A table as a LaTeX `tabular`, in ASCII, that needs only booktabs and siunitx.

use super::markup::{Level, unfolded};
use super::printed::{Cell, Printed, PrintedColumn};

/// Characters, each with the name of its command in mathematics.
const SYMBOLS: &str = "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu µ mu \
    ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi \
    Σ Sigma Φ Phi Ψ Psi Ω Omega \u{2126} Omega ± pm × times · cdot ⊕ oplus ≤ leq ≥ geq ≈ approx ∞ infty √ surd ∂ partial ⋯ cdots";

/// Each accent's command, its letters, and those letters without it.
const ACCENTS: [(&str, &str, &str); 8] = [
    ("'", "áéíóúýćńśźÁÉÍÓÚ", "aeiouycnszAEIOU"),
    ("`", "àèìòùÀÈ", "aeiouAE"),
    ("^", "âêîôû", "aeiou"),
    ("\"", "äëïöüÄÖÜ", "aeiouAOU"),
    ("~", "ãñõÑ", "anoN"),
    ("r", "åÅ\u{212b}", "aAA"),
    ("c", "çÇ", "cC"),
    ("v", "čěřšžČŠŽ", "cerszCSZ"),
];

fn character(c: char) -> String {
    let mut words = SYMBOLS.split_whitespace().skip_while(|word| !word.starts_with(c));
    let accented = |(accent, letters, bare): &(&str, &str, &str)| {
        letters.chars().zip(bare.chars()).find(|(own, _)| *own == c).map(|(_, bare)| format!("\\{accent}{{{bare}}}"))
    };
    let command = match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return format!("\\{c}"),
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        '"' => "\\texttt{\"}",
        '`' => "\\textasciigrave{}",
        _ if c.is_ascii() => return c.to_string(),
        '−' => "$-$",
        '′' => "$'$",
        '°' => "$^\\circ$",
        '–' => "--",
        '—' => "---",
        'ß' => "\\ss{}",
        'ø' => "\\o{}",
        _ => {
            let known = words.nth(1).map(|name| format!("$\\{name}$")).or_else(|| ACCENTS.iter().find_map(accented));
            // pdfLaTeX would stop at a character that it has no font for.
            return known.unwrap_or_else(|| format!("[U+{:04X}]", u32::from(c)));
        }
    };
    command.to_owned()
}

fn text(runs: &[(Level, String)]) -> String {
    let levelled = |(level, run): &(Level, String)| -> Vec<(Level, char)> {
        run.chars().map(unfolded).map(|(own, c)| (if own == Level::Plain { *level } else { own }, c)).collect()
    };
    let characters: Vec<(Level, char)> = runs.iter().flat_map(levelled).collect();
    let stretch = |stretch: &[(Level, char)]| {
        let inside: String = stretch.iter().map(|(_, c)| character(*c)).collect();
        match stretch[0].0 {
            Level::Plain => inside,
            Level::Lowered => format!("\\textsubscript{{{inside}}}"),
            Level::Raised => format!("\\textsuperscript{{{inside}}}"),
        }
    };
    characters.chunk_by(|a, b| a.0 == b.0).map(stretch).collect()
}

/// siunitx counts an uncertainty in units of the last place, so 7938.4(6.2) becomes 7938.4(62).
fn for_siunitx(number: &str) -> String {
    number.split_once('(').map_or(number.to_owned(), |(value, rest)| format!("{value}({}", rest.replacen('.', "", 1)))
}

/// The type of a column: numbers are aligned at the point, with room for the most digits in each of their parts.
fn column_type(column: &PrintedColumn) -> String {
    let mut most = [0; 4];
    for cell in &column.cells {
        let Cell::Number(number) = cell else { continue };
        let (mantissa, exponent) = number.split_once('e').unwrap_or((number, ""));
        let (value, uncertainty) = mantissa.split_once('(').unwrap_or((mantissa, ""));
        let (whole, fraction) = value.split_once('.').unwrap_or((value, ""));
        for (most, part) in most.iter_mut().zip([whole, fraction, uncertainty, exponent]) {
            *most = part.chars().filter(char::is_ascii_digit).count().max(*most);
        }
    }
    let [whole, fraction, uncertainty, exponent] = most;
    let uncertainty = if uncertainty > 0 { format!("({uncertainty})") } else { String::new() };
    let exponent = if exponent > 0 { format!("e-{exponent}") } else { String::new() };
    if column.is_numeric() {
        format!("S[table-format=-{whole}.{fraction}{uncertainty}{exponent}]")
    } else {
        "l".to_owned()
    }
}

pub fn latex(table: &Printed) -> String {
    let is_numeric: Vec<bool> = table.columns.iter().map(PrintedColumn::is_numeric).collect();
    // Braces keep siunitx from reading text as a number, and \\ from taking a leading [ or * as its own.
    let cell = |(cell, is_numeric): (&Cell, &bool)| match cell {
        Cell::Number(number) if *is_numeric => for_siunitx(number),
        Cell::Number(number) => format!("\\num{{{}}}", for_siunitx(number)),
        Cell::Text(runs) => format!("{{{}}}", text(runs)),
    };
    let line =
        |cells: Vec<&Cell>| cells.into_iter().zip(&is_numeric).map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let remarks = [Some(table.title.as_str()), table.note.as_deref(), Some("It needs \\usepackage{booktabs,siunitx}.")];
    let remark = |remark: &str| format!("% {}\n", remark.replace(|c: char| !c.is_ascii(), "?"));
    format!(
        "{}\\begin{{tabular}}{{{}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}\n",
        remarks.into_iter().flatten().map(remark).collect::<String>(),
        table.columns.iter().map(column_type).collect::<Vec<_>>().join(" "),
        line(table.columns.iter().map(|column| &column.heading).collect()),
        table.rows().map(|row| line(row.collect())).collect::<String>(),
    )
}
