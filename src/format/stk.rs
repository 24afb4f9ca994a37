//! What STK's text files share: a version stamp, `#` comments, and blocks from `BEGIN name` to `END name`.

use super::table::SEARCHED_ROWS;

/// Returns the trimmed lines that are neither blank nor comments, each with its number from 1.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let without_comments = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).zip(without_comments).filter(|(_, line)| !line.is_empty())
}

/// Returns what follows a keyword, as in `BEGIN Ephemeris` or `NumberOfPoints 12`, if the line starts with it.
pub fn value_after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (first, name) = line.split_once(char::is_whitespace)?;
    first.eq_ignore_ascii_case(keyword).then(|| name.trim())
}

/// Whether a block of this name begins near the top of the text.
pub fn has_block(text: &str, name: &str) -> bool {
    let mut names = lines(text).take(SEARCHED_ROWS).filter_map(|(_, line)| value_after(line, "BEGIN"));
    names.any(|found| found.eq_ignore_ascii_case(name))
}
