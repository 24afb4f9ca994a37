//! Every table of a sheet as a CSV file.

use super::{
    View,
    sheet::{Compliance, Sheet, Table},
};
use crate::format::{csv, number};

/// The names of the tables' files start with this, which tells them from a study's own files.
const PREFIX: &str = "table-";
/// The title of a mission's table of requirements.
pub const REQUIREMENTS: &str = "Requirements";

/// Returns the file name of the table with this title, such as `table-the-burn-plan.csv`.
pub fn name(title: &str) -> String {
    let title = title.replace('Δ', "delta-").to_ascii_lowercase();
    let words: Vec<&str> = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    format!("{PREFIX}{}.csv", words.join("-"))
}

/// Returns the text of the file with this name, or `None` if it is not the name of one of the report's tables.
pub fn export<S: View>(study: &S, report: &S::Report, file_name: &str) -> Option<String> {
    if !file_name.starts_with(PREFIX) {
        return None;
    }
    let tables = whole_tables(study, report, &study.sheet(report));
    tables.iter().find(|table| name(&table.title) == file_name).map(as_csv)
}

/// Returns the tables of a report's sheet with every row, and a mission's requirements as one more.
pub fn whole_tables<S: View>(study: &S, report: &S::Report, sheet: &Sheet) -> Vec<Table> {
    let mut tables = sheet.all_tables().cloned().collect::<Vec<_>>();
    if tables.iter().any(|table| table.is_cut_short) {
        for whole in study.long_tables(report) {
            if let Some(shortened) = tables.iter_mut().find(|table| table.title == whole.title) {
                *shortened = whole;
            }
        }
    }

    if !sheet.compliance.is_empty() {
        tables.push(requirements(&sheet.compliance));
    }
    tables
}

fn requirements(rows: &[Compliance]) -> Table {
    let headings = ["Requirement", "Of", "Value", "Limit", "Margin", "Verdict", "Note", "Worst case"];
    let mut table = Table::new(REQUIREMENTS, headings);
    for Compliance { name, definition, value, limit, margin, meets, note, worst_case, .. } in rows {
        let verdict = match meets {
            Some(true) => "meets",
            Some(false) => "misses",
            None => "not judged",
        };
        table.row(name, [definition, value, limit, margin, verdict, note, worst_case].map(String::from));
    }
    table
}

/// Writes a table's headings and rows as CSV.
pub fn as_csv(table: &Table) -> String {
    let mut file = String::new();
    for row in [&table.headings].into_iter().chain(&table.rows) {
        csv::push_row(&mut file, row.iter().map(|text| cell(text)));
    }
    file
}

/// Writes a cell so that a spreadsheet reads a bare number as a number, and anything else as text.
fn cell(text: &str) -> String {
    if text == "–" {
        return String::new();
    }

    let bare = text.replace('−', "-").replace(',', "");
    let decimals = bare.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    // A name such as "1,2" is no number, since its comma does not group thousands.
    let is_as_written = |value: f64| !text.contains(',') || number::fixed(value, decimals) == text;
    match bare.parse::<f64>() {
        Ok(value) if value.is_finite() && !bare.starts_with('+') && is_as_written(value) => bare,
        _ => csv::text(&text.replace('\u{a0}', " ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_become_numbers_and_names_stay_text() {
        let mut table = Table::new("The Δv budget", ["Item", "a", "b", "c", "d", "e"]);
        table.row("=SUM(A1)", ["−1,234.50", "1,2", "–", "1.5e−7", "3.2\u{a0}h"].map(String::from));

        assert_eq!(name(&table.title), "table-the-delta-v-budget.csv");
        assert_eq!(as_csv(&table), "Item,a,b,c,d,e\r\n'=SUM(A1),-1234.50,\"1,2\",,1.5e-7,3.2 h\r\n");
    }
}
