//! Writing CSV (RFC 4180) that a spreadsheet opens safely.

use super::number;

/// Returns a CSV cell for some text. Text that a spreadsheet would run as a formula gets a leading apostrophe.
pub fn text(cell: &str) -> String {
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if cell.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{guard}{}\"", cell.replace('"', "\"\""))
    } else {
        format!("{guard}{cell}")
    }
}

/// Returns a CSV cell for a number, to twelve significant digits. The cell is empty if the number is not finite.
pub fn value(cell: f64) -> String {
    if cell.is_finite() { number::exact(number::rounded(cell, 12)) } else { String::new() }
}

/// Appends one row of cells made by [`text`] and [`value`].
pub fn push_row(file: &mut String, cells: impl IntoIterator<Item = String>) {
    file.push_str(&cells.into_iter().collect::<Vec<_>>().join(","));
    file.push_str("\r\n");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_stay_numbers() {
        let mut file = String::new();
        push_row(&mut file, [text("=1+1"), text("a, \"b\""), value(-0.1 - 0.2), value(f64::NAN)]);
        assert_eq!(file, "'=1+1,\"a, \"\"b\"\"\",-0.3,\r\n");
    }
}
