//! From bytes to text, whatever the encoding.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::delimited::lines;
use crate::data::import::account::{Account, line_ranges};
use crate::error::{Error, Result, bail, quoted};

pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>, account: &mut Account) -> Result<Cow<'a, str>> {
    let (marked, body) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (None, bytes),
    };
    let named = |label: &str| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| Error::input(format!("there is no encoding {}", quoted(label))))
    };
    let encoding = match marked.or(label.map(named).transpose()?).or_else(|| unmarked_utf16(body)) {
        Some(encoding) => encoding,
        None if std::str::from_utf8(body).is_ok() => UTF_8,
        None => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            // Only the lines outside ASCII hold evidence.
            for line in body.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii()).take(1000) {
                detector.feed(line, false);
            }
            let guess = if has_western_units(body) { WINDOWS_1252 } else { detector.guess(None, Utf8Detection::Deny) };
            account.warn(format!("it is not UTF-8 and was read as {}; --encoding chooses another", guess.name()));
            guess
        }
    };
    let (text, damaged) = encoding.decode_without_bom_handling(body);
    let text = if text.contains('\0') { without_padding(&text, account)?.into() } else { text };
    if damaged {
        let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)).unwrap_or(0) + 1;
        bail!("line {line}: the bytes are not {}; --encoding chooses another encoding", encoding.name());
    }
    Ok(text)
}

/// A logger may pad its lines or its file with NULs. Inside a line they stand where something was lost.
fn without_padding(text: &str, account: &mut Account) -> Result<String> {
    let is_binary = |c: char| c.is_control() && !"\0\t\n\r\u{c}\u{1a}".contains(c);
    if text.contains(is_binary) || !text.contains(|c: char| c.is_ascii_digit()) {
        bail!("this is not a text file, a workbook or ThermoML");
    }
    let (mut clean, mut padded) = (String::with_capacity(text.len()), Vec::new());
    for (number, line) in (1..).zip(lines(text)) {
        let own = line.trim_matches('\0');
        if own.contains('\0') {
            bail!("line {number}: it has NUL bytes inside it, so a part of it may be lost; mend or delete the line");
        }
        padded.extend((own.len() < line.len()).then_some(number));
        clean.extend([own, "\n"]);
    }
    account.warn(format!(
        "{}: NUL bytes were taken for padding; check that nothing is cut short there",
        line_ranges(padded)
    ));
    Ok(clean)
}

/// Whether it has m² or m³ as windows-1252 writes them, which a detector of languages takes for Polish.
fn has_western_units(bytes: &[u8]) -> bool {
    bytes.windows(3).any(
        |three| matches!(three, [b'm' | b'M', 0xB2 | 0xB3, next] if next.is_ascii() && !next.is_ascii_alphabetic()),
    )
}

/// In UTF-16, every other byte of a table of numbers is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let mostly_zero =
        |offset: usize| sample.iter().skip(offset).step_by(2).filter(|b| **b == 0).count() * 3 > sample.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}
