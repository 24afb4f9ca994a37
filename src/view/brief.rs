//! A mission's brief as XHTML, which the page prints and [`crate::format::word`] turns into a file.
//!
//! Its first page stands alone, with the fleet, a map, the verdict and the options. Each further `section` begins a page.

use super::{
    form::{Place, Section},
    sheet::{Brief, Card, Compliance, Panel, Sheet, StudyPage, Table},
};
use crate::chart::Chart;

/// The id of the panel whose table belongs on the first page.
const FIXES: &str = "fixes";

/// Writes a chart as an element: a `canvas` for paper, or an `img` for a file.
pub type DrawChart<'a> = &'a dyn Fn(&Chart) -> String;

/// Returns text in which no character has a meaning to XML.
pub fn escaped(text: &str) -> String {
    let text: String = text.chars().filter(|letter| !letter.is_control() || *letter == '\n').collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Returns an element that holds some text, or nothing if there is no text.
fn element(tag: &str, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("<{tag}>{}</{tag}>", escaped(text)) }
}

fn row<T: AsRef<str>>(tag: &str, cells: impl IntoIterator<Item = T>) -> String {
    let cells: String = cells.into_iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell.as_ref()))).collect();
    format!("<tr>{cells}</tr>")
}

fn table(table: &Table) -> String {
    let body: String = table.rows.iter().map(|cells| row("td", cells)).collect();
    format!("<table>{}{body}</table>{}", row("th", &table.headings), element("small", &table.caption))
}

fn facts(card: &Card) -> String {
    format!(
        "<table>{}</table>",
        card.figures.iter().map(|figure| row("td", [&figure.label, &figure.value])).collect::<String>()
    )
}

/// Returns the table of some requirements. With `is_detailed`, it also names each one's worst case.
fn requirements<'a>(rows: impl Iterator<Item = &'a Compliance>, is_detailed: bool) -> String {
    let headings = ["Requirement", "Value", "Limit", "Margin", "Verdict", "Worst case and notes"];
    let columns = headings.len() - usize::from(!is_detailed);
    let line = |each: &Compliance| {
        let name =
            if each.definition.is_empty() { each.name.clone() } else { format!("{}: {}", each.name, each.definition) };
        let verdict = each.meets.map_or("Not judged", |meets| if meets { "✓ Met" } else { "✕ Missed" });
        let detail = format!("{} {}", each.worst_case, each.note);
        row("td", &[&name, &each.value, &each.limit, &each.margin, verdict, detail.trim()][..columns])
    };
    let body: String = rows.map(line).collect();
    if body.is_empty() { body } else { format!("<table>{}{body}</table>", row("th", &headings[..columns])) }
}

fn figure(chart: &Chart, draw: DrawChart) -> String {
    format!("<figure>{}{}</figure>", draw(chart), element("small", &chart.caption))
}

fn first_page(sheet: &Sheet, brief: &Brief, title: &str, draw: DrawChart) -> String {
    let map = brief.map.as_ref().map(|map| format!("<figure>{}</figure>", draw(map))).unwrap_or_default();
    let mut page = format!("{}<p><b>{}</b></p>", element("h1", title), escaped(&sheet.answer));
    page += &format!("<div class=\"beside\">{}{map}</div>", facts(&brief.fleet));
    page += &requirements(sheet.compliance.iter(), false);

    if !sheet.panels.is_empty() {
        page += "<h2>Options</h2>";
    }
    for panel in &sheet.panels {
        page += &format!("<p><b>{}.</b> {}</p>", escaped(&panel.title), escaped(&panel.finding));
        page.extend(panel.tables.iter().filter(|_| panel.id == FIXES).map(table));
    }
    page.extend(sheet.warnings.iter().map(|warning| element("small", &format!("Warning: {warning}"))));
    page
}

fn panel_page(panel: &Panel, draw: DrawChart) -> String {
    let mut page = element("h2", &panel.title) + &element("p", &panel.finding);
    page.extend(panel.charts.iter().map(|chart| figure(chart, draw)));
    page.extend(panel.tables.iter().filter(|each| each.open).map(table));
    page
}

fn study_page(sheet: &Sheet, study: &StudyPage, draw: DrawChart) -> String {
    let mut page = element("h2", &study.title);
    page += &requirements(sheet.compliance.iter().filter(|each| each.study == study.study), true);
    page += &element("h3", "At the mission's start");
    page += &element("p", &study.answer);
    page.extend(
        sheet
            .charts
            .iter()
            .find(|chart| chart.id == study.study)
            .map(|chart| format!("<figure>{}</figure>", draw(chart))),
    );
    page.extend(study.cards.iter().map(|card| element("h3", &card.title) + &facts(card)));
    page
}

/// Returns the pages of a mission's results, or `None` for the sheet of any other study.
pub fn results(sheet: &Sheet, title: Option<&str>, draw: DrawChart) -> Option<String> {
    let brief = sheet.brief.as_ref()?;
    let is_own = |chart: &&Chart| brief.studies.iter().all(|study| study.study != chart.id);

    let mut pages = vec![first_page(sheet, brief, title.unwrap_or("Mission brief"), draw)];
    pages.extend(sheet.panels.iter().filter(|panel| panel.id != FIXES).map(|panel| panel_page(panel, draw)));
    pages.push(sheet.charts.iter().filter(is_own).map(|chart| figure(chart, draw)).collect());
    pages.extend(brief.studies.iter().map(|study| study_page(sheet, study, draw)));
    pages.push(sheet.tables.iter().map(|each| element("h2", &each.title) + &table(each)).collect());
    Some(pages.iter().filter(|page| !page.is_empty()).map(|page| format!("<section>{page}</section>")).collect())
}

/// Returns the whole brief as one element: its results, and then every input, its link and the methods that were used.
pub fn document(sheet: &Sheet, title: Option<&str>, form: &[Section], link: &str, draw: DrawChart) -> Option<String> {
    let mut inputs = String::new();
    for section in form.iter().filter(|section| section.place != Place::Chart) {
        let rows: String =
            section.fields.iter().filter_map(|field| Some(row("td", [field.label.clone(), field.brief()?]))).collect();
        if !rows.is_empty() {
            inputs += &format!("{}<table>{rows}</table>", element("h3", &section.title));
        }
    }
    Some(format!(
        "<body>{}<section><h2>Inputs</h2>{inputs}<h2>Link</h2>{}</section><section><h1>Appendix: methods and limits</h1>{}</section></body>",
        results(sheet, title, draw)?,
        element("small", link),
        sheet.method
    ))
}
