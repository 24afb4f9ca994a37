//! The one way in which XML is opened.

use std::borrow::Cow;

use roxmltree::{Document, Error, Node};

/// The parser recurses, so deeper input could overflow the stack.
const MAX_DEPTH: i32 = 64;

/// The most namespace prefixes that are declared on a file's behalf.
const MAX_UNDECLARED: usize = 8;

/// Mends what strict XML forbids, but programs write: blank lines before the declaration, and a
/// prefix such as `xsi` that is never declared. Lines keep their numbers.
pub fn mended(text: &str) -> Cow<'_, str> {
    let mut text = Cow::from(text);
    let blank = text.len() - text.trim_start().len();
    if let Some(end) = text.find("?>").filter(|_| blank > 0 && text[blank..].starts_with("<?xml")) {
        text = format!("{}{}", &text[..blank], &text[end + 2..]).into();
    }
    for _ in 0..MAX_UNDECLARED {
        let Some(name_end) = end_of_root_name(&text).filter(|_| check_depth(&text).is_ok()) else { break };
        let Err(Error::UnknownNamespace(prefix, _)) = Document::parse(&text) else { break };
        text.to_mut().insert_str(name_end, &format!(" xmlns:{prefix}=\"urn:undeclared:{prefix}\""));
    }
    text
}

fn end_of_root_name(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('<')? + 1;
        match &text[at..] {
            comment if comment.starts_with("!--") => at += comment.find("-->")?,
            other if other.starts_with(['?', '!']) => {}
            tag => return Some(at + tag.find(|c: char| c.is_whitespace() || c == '>' || c == '/')?),
        }
    }
}

/// All of an element's own text, which a comment may have cut in two.
pub fn text_of(element: Node) -> String {
    let pieces = element.children().filter(Node::is_text).filter_map(|piece| piece.text());
    pieces.collect::<String>().trim().into()
}

/// The error starts "line N: ". A document type definition is refused, and with it any entity.
pub fn parse(text: &str) -> Result<Document<'_>, String> {
    check_depth(text)?;
    Document::parse(text).map_err(|error| format!("line {}: this is not valid XML: {error}", error.pos().row))
}

fn check_depth(text: &str) -> Result<(), String> {
    // Only the end of a real closing tag counts, so no comment or quoted value can hide a level.
    let (mut depth, mut rest) = (0, text);
    while let Some((_, tag)) = rest.split_once('<') {
        let skipped =
            [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|(start, _)| tag.starts_with(start));
        let mut quote = None;
        let ends_tag = |c: char| {
            quote = if quote == Some(c) { None } else { quote.or(Some(c).filter(|c| matches!(c, '"' | '\''))) };
            c == '>' && quote.is_none()
        };
        let Some((inside, after)) = skipped.map_or_else(|| tag.split_once(ends_tag), |(_, end)| tag.split_once(end))
        else {
            break;
        };
        depth += if skipped.is_some() || inside.ends_with('/') {
            0
        } else if inside.starts_with('/') {
            -1
        } else {
            1
        };
        if depth > MAX_DEPTH {
            return Err(format!(
                "line {}: the XML is nested more than {MAX_DEPTH} deep",
                1 + text[..text.len() - tag.len()].matches('\n').count()
            ));
        }
        rest = after;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn deep_nesting_is_refused_however_it_is_dressed() {
        for level in ["<a>", "<a b=\"/>\">", "<a><!-- </a> -->"] {
            assert!(super::parse(&level.repeat(50_000)).unwrap_err().contains("nested more than 64"));
        }
    }
}
