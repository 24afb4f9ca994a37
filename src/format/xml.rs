//! The one way in which XML is opened.

use roxmltree::Document;

/// The parser recurses, so deeper input could overflow the stack.
const MAX_DEPTH: i32 = 64;

/// The error starts "line N: ". A document type definition is refused, and with it any entity.
pub fn parse(text: &str) -> Result<Document<'_>, String> {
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
    Document::parse(text).map_err(|error| format!("line {}: this is not valid XML: {error}", error.pos().row))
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
