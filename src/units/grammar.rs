//! The grammar of a unit: symbols, products, quotients, powers and brackets.

use std::iter::Peekable;
use std::str::Chars;

use super::{Dimension, format, symbols};

/// Folds typographic and spelt-out forms into those that the grammar knows.
pub fn plain_spelling(text: &str) -> String {
    let mut plain = String::new();
    let mut raised = false;
    for c in text.chars() {
        let lowered = format::lowered(c);
        if lowered.is_some() && !raised {
            plain.push('^');
        }
        raised = lowered.is_some();
        match lowered.unwrap_or(c) {
            '−' | '–' => plain.push('-'),
            'µ' | 'μ' => plain.push('u'),
            'º' | '˚' => plain.push('°'),
            '℃' => plain.push_str("°C"),
            '℉' => plain.push_str("°F"),
            '\u{212a}' => plain.push('K'),
            '\u{212b}' => plain.push('Å'),
            '·' | '⋅' | '×' => plain.push('*'),
            c if c.is_whitespace() => plain.push(' '),
            c => plain.push(c),
        }
    }
    let spelt_out = [
        ("degrees", "°"),
        ("degree", "°"),
        ("deg.", "°"),
        ("deg_", "°"),
        ("deg", "°"),
        ("grad", "°"),
        ("° ", "°"),
        ("mm hg", "mmHg"),
        ("lb-mole", "lbmol"),
        ("**", "^"),
    ];
    for (long, short) in spelt_out {
        if let Some(at) = plain.to_ascii_lowercase().find(long) {
            plain.replace_range(at..at + long.len(), short);
        }
    }
    plain
}

#[derive(Clone, Copy)]
pub struct Factor {
    pub scale: f64,
    pub dimension: Dimension,
    /// That of a temperature scale that stands alone. In K/°C it is a difference, and has none.
    pub zero: f64,
}

impl Factor {
    fn number(scale: f64) -> Self {
        Self { scale, dimension: Dimension::NONE, zero: 0.0 }
    }
}

/// What the whole of a plain spelling comes to.
pub fn evaluate(plain: &str) -> Option<Factor> {
    let mut chars = plain.chars().peekable();
    product(&mut chars).filter(|factor| chars.next().is_none() && factor.scale.is_normal())
}

type Cursor<'a> = Peekable<Chars<'a>>;

/// Factors up to the end or to a closing bracket.
fn product(chars: &mut Cursor<'_>) -> Option<Factor> {
    let mut total = Factor::number(1.0);
    let (mut sign, mut complete, mut factors, mut zero) = (1, false, 0, 0.0);
    loop {
        match chars.peek() {
            None | Some(')') => {
                // In 10 °C, as a unit, it is anyone's guess where the zero lies.
                let is_in_doubt = factors > 1 && zero != 0.0 && total.dimension == Dimension::TEMPERATURE;
                let zero = if factors == 1 { zero } else { 0.0 };
                return (complete && !is_in_doubt).then_some(Factor { zero, ..total });
            }
            // A full stop multiplies, or ends an abbreviation.
            Some(' ' | '.') => drop(chars.next()),
            Some('*') => {
                chars.next();
                chars.peek()?;
            }
            Some('/') => {
                chars.next();
                (sign, complete) = (-1, false);
            }
            Some(_) => {
                let factor = base(chars, !complete)?;
                let power = sign * exponent(chars)?;
                factors += 1;
                if power == 1 && factor.zero != 0.0 {
                    zero = factor.zero;
                }
                total.scale *= factor.scale.powi(power);
                total.dimension = total.dimension.times(factor.dimension.pow(power));
                complete = true;
                if !total.dimension.is_modest() {
                    return None;
                }
            }
        }
    }
}

/// A bracket, a symbol or, in the lead, a power of ten.
fn base(chars: &mut Cursor<'_>, leading: bool) -> Option<Factor> {
    if chars.next_if_eq(&'(').is_some() {
        let inner = product(chars)?;
        return chars.next_if_eq(&')').map(|_| inner);
    }
    let mut number = take_while(chars, |c| c.is_ascii_digit());
    if number.is_empty() {
        let symbol = symbols::find(&take_while(chars, |c| c.is_alphabetic() || matches!(c, '°' | '%')))?;
        return Some(Factor { scale: symbol.scale, dimension: symbol.dimension, zero: symbol.zero });
    }
    if !leading || number.trim_end_matches('0') != "1" {
        return None;
    }
    if chars.next_if(|c| matches!(c, 'e' | 'E')).is_some() {
        number = format!("{number}e{}", take_while(chars, |c| c.is_ascii_digit() || matches!(c, '-' | '+')));
    }
    number.parse().ok().map(Factor::number)
}

fn exponent(chars: &mut Cursor<'_>) -> Option<i32> {
    let marked = chars.next_if_eq(&'^').is_some();
    match take_while(chars, |c| c.is_ascii_digit() || c == '-').as_str() {
        "" if !marked => Some(1),
        digits => digits.parse::<i8>().ok().map(i32::from),
    }
}

fn take_while(chars: &mut Cursor<'_>, wanted: impl Fn(char) -> bool) -> String {
    std::iter::from_fn(|| chars.next_if(|c| wanted(*c))).collect()
}
