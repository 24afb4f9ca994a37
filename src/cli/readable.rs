//! Writes a result as plain text for a terminal. The text has what the page shows, except the charts.

use crate::{
    format::number::counted,
    view::sheet::{Card, Compliance, Sheet, Table},
};

/// Sentences are wrapped at this many characters. A table keeps its own width.
const LINE_WIDTH: usize = 100;
/// The most rows of a table that are printed, so that a long list of points or passes does not scroll the answer away.
const MAX_ROWS: usize = 50;

/// Returns a sheet's answer, warnings, key figures and tables as text, separated by blank lines.
pub fn text(sheet: &Sheet) -> String {
    let mut blocks = vec![wrapped(&sheet.answer)];
    blocks.extend(sheet.warnings.iter().map(|warning| wrapped(&format!("Warning: {warning}"))));
    if !sheet.compliance.is_empty() {
        blocks.push(requirements(&sheet.compliance));
    }
    for panel in &sheet.panels {
        blocks.push(wrapped(&format!("{}\n{}", panel.title, panel.finding)));
        blocks.extend(panel.tables.iter().map(table));
    }
    blocks.extend(sheet.cards.iter().map(card));
    blocks.push(wrapped(&sheet.key));
    blocks.extend(sheet.tables.iter().map(table));

    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n")
}

/// Replaces control characters and all whitespace with plain spaces, so that a name in a scenario cannot send the
/// terminal a command, and a text search matches every space.
fn plain(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() || letter.is_whitespace() { ' ' } else { letter }).collect()
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    // The text is split only at ASCII whitespace, so that a no-break space keeps a number with its unit.
    for word in text.split_ascii_whitespace().map(plain) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < LINE_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word),
        }
    }
    lines.join("\n")
}

/// Lays out a title above indented columns. The first `word_columns` columns are aligned left, and the others right.
fn columns(title: &str, rows: &[Vec<String>], word_columns: usize) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max();
    let widths: Vec<usize> = (0..count).filter_map(width).collect();

    let mut lines = vec![plain(title)];
    for row in rows {
        let mut line = String::new();
        for (column, cell) in row.iter().map(|cell| plain(cell)).enumerate() {
            let width = widths[column];
            line += &if column < word_columns { format!("  {cell:<width$}") } else { format!("  {cell:>width$}") };
        }
        lines.push(line.trim_end().into());
    }
    lines.join("\n")
}

fn verdict(meets: Option<bool>) -> &'static str {
    match meets {
        Some(true) => "meets",
        Some(false) => "misses",
        None => "",
    }
}

fn requirements(all: &[Compliance]) -> String {
    let mut rows = vec![["Requirement", "Of", "Value", "Limit", "Margin", ""].map(String::from).to_vec()];
    let mut notes = String::new();
    for Compliance { name, definition, value, limit, margin, meets, note, worst_case, .. } in all {
        rows.push([name, definition, value, limit, margin, verdict(*meets)].map(String::from).to_vec());
        let worst_case = if worst_case.is_empty() { String::new() } else { format!("Worst: {worst_case}. ") };
        if !note.is_empty() || !worst_case.is_empty() {
            notes += &format!("\n{}", wrapped(format!("{name}: {worst_case}{note}").trim_end()));
        }
    }
    columns("Requirements", &rows, 2) + &notes
}

fn card(card: &Card) -> String {
    let title = match card.meets {
        Some(_) => format!("{}: {} the requirement", card.title, verdict(card.meets)),
        None => card.title.clone(),
    };
    let rows: Vec<_> = card.figures.iter().map(|figure| vec![figure.label.clone(), figure.value.clone()]).collect();
    columns(&title, &rows, usize::MAX)
}

fn table(table: &Table) -> String {
    let (shown, further) = table.rows.split_at(table.rows.len().min(MAX_ROWS));
    let rows = [std::slice::from_ref(&table.headings), shown].concat();

    let mut body = columns(&table.title, &rows, if table.is_of_words { usize::MAX } else { 1 });
    if !further.is_empty() {
        body +=
            &format!("\n  … and {}, which `phase-zero run` prints", counted(further.len(), "more row", "more rows"));
    }
    if table.caption.is_empty() { body } else { format!("{body}\n{}", wrapped(&table.caption)) }
}
