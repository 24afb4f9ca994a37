//! Parses XML (1.0, with namespaces). Every reader of XML goes through this module.

use std::borrow::Cow;

use roxmltree::{Document, Error, Node};

use super::text::line_at;

/// The parser recurses, so deeper input could overflow the stack.
const MAX_DEPTH: i32 = 64;

/// The most namespace prefixes that are declared on a file's behalf.
const MAX_UNDECLARED: usize = 8;

/// Mends what strict XML forbids, but programs write: blank lines before the declaration, and a
/// prefix such as `xsi` that is never declared. Lines keep their numbers.
pub fn mended(text: &str) -> Cow<'_, str> {
    let mut text = Cow::from(text);
    let blank = text.len() - text.trim_start().len();
    if blank > 0
        && text[blank..].starts_with("<?xml")
        && let Some(end) = text.find("?>")
    {
        text = format!("{}{}", &text[..blank], &text[end + "?>".len()..]).into();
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

/// Returns all of an element's own text, which a comment may have cut in two.
pub fn text_of(element: Node) -> String {
    let pieces = element.children().filter(Node::is_text).filter_map(|piece| piece.text());
    pieces.collect::<String>().trim().into()
}

/// Parses an XML document. The error starts "line N: ". A document type definition is refused, and with it any entity.
pub fn parse(text: &str) -> Result<Document<'_>, String> {
    check_depth(text)?;
    Document::parse(text).map_err(|error| format!("line {}: this is not valid XML: {error}", error.pos().row))
}

/// Refuses XML that is nested deeper than [`MAX_DEPTH`]. Only a real closing tag ends a level, so no comment or quoted
/// value can hide one.
fn check_depth(text: &str) -> Result<(), String> {
    /// How a comment, a CDATA section and a processing instruction start and end.
    const NOT_ELEMENTS: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];

    let mut depth = 0;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some((_, end)) = NOT_ELEMENTS.iter().find(|(start, _)| tag.starts_with(start)) {
            let Some((_, after)) = tag.split_once(end) else { break };
            rest = after;
            continue;
        }

        let Some((inside, after)) = split_at_tag_end(tag) else { break };
        let is_empty_element = inside.ends_with('/');
        if !is_empty_element {
            depth += if inside.starts_with('/') { -1 } else { 1 };
        }
        if depth > MAX_DEPTH {
            let line = line_at(text.as_bytes(), text.len() - tag.len());
            return Err(format!("line {line}: the XML is nested more than {MAX_DEPTH} deep"));
        }
        rest = after;
    }
    Ok(())
}

/// The text before and after the first `>` that is not in quotes.
fn split_at_tag_end(tag: &str) -> Option<(&str, &str)> {
    let mut open_quote = None;
    for (at, c) in tag.char_indices() {
        match (open_quote, c) {
            (None, '>') => return Some((&tag[..at], &tag[at + 1..])),
            (None, '"' | '\'') => open_quote = Some(c),
            (Some(quote), _) if quote == c => open_quote = None,
            _ => {}
        }
    }
    None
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
