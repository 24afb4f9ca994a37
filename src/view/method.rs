//! A study's "Method and limits", cut down to what one scenario uses.

use super::View;

/// Each section of a method begins with this tag.
const HEADING: &str = "<h3>";

/// Returns the HTML of the sections that a study's scenario uses.
pub fn used<S: View>(study: &S) -> String {
    let unused = study.unused_methods();
    let is_used = |section: &&str| !unused.iter().any(|title| section.starts_with(&format!("{title}</h3>")));
    S::METHOD.split(HEADING).filter(is_used).collect::<Vec<_>>().join(HEADING)
}

/// Returns the titles of the sections that are not used, given each with whether it is.
pub fn unused<const COUNT: usize>(sections: [(&'static str, bool); COUNT]) -> Vec<&'static str> {
    sections.into_iter().filter(|(_, is_used)| !is_used).map(|(title, _)| title).collect()
}
