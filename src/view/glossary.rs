//! The field's terms with their meanings, from `data/glossary.tsv`, and where they occur in a text.

use std::{cmp::Reverse, sync::LazyLock};

/// Each spelling of each term with the term's meaning, the longest spelling first.
static SPELLINGS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    let mut spellings = Vec::new();
    for line in include_str!("../../data/glossary.tsv").lines() {
        let Some((names, meaning)) = line.rsplit_once('\t') else { continue };
        spellings.extend(names.split(['\t', '|']).filter(|name| !name.is_empty()).map(|name| (name, meaning)));
    }
    spellings.sort_by_key(|(name, _)| Reverse(name.len()));
    spellings
});

/// A stretch of a text, with its meaning if it is a term.
#[derive(Debug, PartialEq)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub meaning: Option<&'static str>,
}

/// Returns the length and the meaning of the term with which a text begins. A spelling with no capital matches any case.
fn leading_term(text: &str) -> Option<(usize, &'static str)> {
    let is_there = |(name, _): &&(&str, &str)| {
        let Some((start, rest)) = text.split_at_checked(name.len()) else { return false };
        let is_same = start == *name || start.eq_ignore_ascii_case(name) && !name.contains(char::is_uppercase);
        is_same && !rest.starts_with(char::is_alphanumeric)
    };
    SPELLINGS.iter().find(is_there).map(|&(name, meaning)| (name.len(), meaning))
}

/// Splits a text at its terms. Only the first use of each term is marked.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut done = 0;
    for (index, _) in text.char_indices() {
        let starts_a_word =
            index >= done && !text[..index].ends_with(|letter: char| letter.is_alphanumeric() || letter == '-');
        let Some((length, meaning)) = starts_a_word.then(|| leading_term(&text[index..])).flatten() else { continue };
        if pieces.iter().all(|piece| piece.meaning != Some(meaning)) {
            pieces.push(Piece { text: &text[done..index], meaning: None });
            done = index + length;
            pieces.push(Piece { text: &text[index..done], meaning: Some(meaning) });
        }
    }
    pieces.push(Piece { text: &text[done..], meaning: None });
    pieces.retain(|piece| !piece.text.is_empty());
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_terms_are_marked_once_and_the_text_is_kept() {
        let text = "Revisit, off-nadir GSD at 5 dB; a dragon's revisit needs Δv, and a sar.";
        let pieces = pieces(text);
        let terms: Vec<&str> = pieces.iter().filter(|piece| piece.meaning.is_some()).map(|piece| piece.text).collect();
        assert_eq!(terms, ["Revisit", "off-nadir", "GSD", "dB", "Δv"]);
        assert_eq!(pieces.iter().map(|piece| piece.text).collect::<String>(), text);
    }
}
