//! Reading XML within the limits, and finding its elements.

use roxmltree::{Document, Node};

use crate::data::limits;
use crate::error::{Error, Result, bail};

pub fn parse(text: &str) -> Result<Document<'_>> {
    if text.get(..300).unwrap_or(text).to_ascii_lowercase().contains("html") && !text.contains("<DataReport") {
        bail!("it is a web page; copy its table into a spreadsheet, or save it as xlsx or CSV");
    }
    check_nesting(text)?;
    Document::parse(text).map_err(|error| Error::input(format!("it is not well-formed XML: {error}")))
}

/// The XML parser recurses, so depth is checked before it runs.
fn check_nesting(text: &str) -> Result<()> {
    let mut depth = 0usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        let literal =
            [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|(open, _)| tag.starts_with(open));
        if let Some((_, close)) = literal {
            rest = tag.split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let end = tag.find(|c: char| {
            quote = if quote == Some(c) { None } else { quote.or(Some(c).filter(|c| matches!(c, '"' | '\''))) };
            c == '>' && quote.is_none()
        });
        let (tag, after) = tag.split_at(end.unwrap_or(tag.len()));
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + usize::from(!tag.ends_with('/')) };
        if depth > limits::NESTING {
            bail!("its XML is nested more than {} deep", limits::NESTING);
        }
        rest = after;
    }
    Ok(())
}

pub fn children<'a, 'i>(node: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

/// The text of the first element `tag` at any depth.
pub fn text<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    node.descendants().find(|inner| inner.has_tag_name(tag))?.text().map(str::trim)
}

pub fn number(node: Node<'_, '_>, tag: &str) -> Option<f64> {
    text(node, tag)?.parse().ok().filter(|value: &f64| value.is_finite())
}
