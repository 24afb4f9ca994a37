//! A result as the page shows it: the answer, the key figures, then charts and tables.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    chart::{
        Chart, Ink,
        globe::{Animation, Moment},
    },
    format::{number::grouped, warning::Warning},
    model::{copied_orbit::CopiedOrbit, products::Products},
};

/// All that the page shows of one report.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    /// The study's name, which the worker fills in.
    pub study: String,
    /// The study's "Method and limits" as HTML. The worker fills it in if the view leaves it empty.
    pub method: String,
    /// One sentence that answers the study's question.
    pub answer: String,
    pub tone: Tone,
    /// The report's warnings, which the worker fills in.
    pub warnings: Vec<String>,
    /// A mission's requirements.
    pub compliance: Vec<Compliance>,
    /// The further analyses that the user has asked for, which stand right under the answer.
    pub panels: Vec<Panel>,
    pub cards: Vec<Card>,
    /// A line on how to read the cards.
    pub key: String,
    pub charts: Vec<Chart>,
    pub tables: Vec<Table>,
    /// The files on offer beside the report.
    pub exports: Vec<Export>,
    /// The reason why a file that the study usually offers is not available.
    pub withheld: Option<String>,
    /// The orbit, for use in another study.
    pub copied: Option<CopiedOrbit>,
    /// The results that another study may use. The worker fills these in.
    pub products: Products,
    /// This is `None` if the view has no globe.
    pub animation: Option<Animation>,
    /// The figures on which a piece of homework can set its goal. The worker fills these in.
    pub measures: Vec<Measure>,
    pub brief: Option<Brief>,
    /// The report's JSON at each pointer that was asked for. The worker fills these in.
    pub quotes: HashMap<String, String>,
}

/// One of a result's metrics.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    pub key: String,
    pub label: String,
    /// The value in the metric's own unit, if it has one that can be judged.
    pub value: Option<f64>,
    /// The limit that a mission has on it, which is the first suggestion for a goal.
    pub limit: Option<f64>,
    /// Whether the true value is greater, by an unknown amount.
    pub is_lower_bound: bool,
    pub is_higher_better: bool,
    /// The unit in which it is shown, and that unit's size in the metric's own.
    pub unit: String,
    pub unit_size: f64,
}

/// One further analysis. Its controls are those of the form's chart with the same id.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub id: String,
    pub title: String,
    /// A sentence or two on what was found.
    pub finding: String,
    pub charts: Vec<Chart>,
    pub tables: Vec<Table>,
}

/// A change to the scenario that a button makes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    /// The change in words, which names its step in the history.
    pub name: String,
    /// The change, as JSON that only [`View::adopt`](super::View::adopt) reads.
    pub json: String,
}

/// The parts of a mission's printed summary, the brief, that the page does not show on screen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Brief {
    pub fleet: Card,
    pub map: Option<Chart>,
    pub studies: Vec<StudyPage>,
}

/// One study's page of a brief. Its chart is the sheet's chart whose id is the study's name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StudyPage {
    pub study: String,
    pub title: String,
    pub answer: String,
    pub cards: Vec<Card>,
}

/// A file that a result offers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Export {
    pub name: String,
    /// The text of the button that downloads the file.
    pub label: String,
}

impl Export {
    pub fn new(name: &str, label: &str) -> Self {
        Self { name: name.into(), label: label.into() }
    }
}

impl Sheet {
    /// Stores the report's warnings. If there are any, a good tone is lowered to mixed.
    pub fn warn_of(&mut self, warnings: Vec<Warning>) {
        if self.tone == Tone::Good && !warnings.is_empty() {
            self.tone = Tone::Mixed;
        }
        self.warnings = warnings.into_iter().map(|warning| warning.text).collect();
    }

    /// Returns every chart, with those of the panels first.
    pub fn all_charts(&self) -> impl Iterator<Item = &Chart> {
        self.panels.iter().flat_map(|panel| &panel.charts).chain(&self.charts)
    }

    /// Returns every table, with those of the panels last.
    pub fn all_tables(&self) -> impl Iterator<Item = &Table> {
        self.tables.iter().chain(self.panels.iter().flat_map(|panel| &panel.tables))
    }

    /// Moves the first chart that passes `wanted` to the front, if there is one.
    pub fn lead_with(&mut self, wanted: impl Fn(&Chart) -> bool) {
        if let Some(index) = self.charts.iter().position(wanted) {
            self.charts[..=index].rotate_right(1);
        }
    }

    /// Returns the report's value at a JSON pointer, if the run was asked to quote that pointer.
    pub fn quoted(&self, pointer: &str) -> Option<Value> {
        serde_json::from_str(self.quotes.get(pointer)?).ok()
    }
}

/// Whether an answer is good news.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    #[default]
    Neutral,
    Good,
    Mixed,
    Bad,
}

impl Tone {
    /// Returns the tone for `passed` successes out of `all`: bad for none, good for all, and mixed otherwise.
    pub fn of(passed: usize, all: usize) -> Self {
        match passed {
            0 => Self::Bad,
            _ if passed == all => Self::Good,
            _ => Self::Mixed,
        }
    }
}

/// One row of a mission's table of requirements, with its figures as text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Compliance {
    /// The key of the metric.
    pub metric: String,
    pub name: String,
    /// The definition of the figure that is compared with the limit, such as "mean, at the worst point".
    pub definition: String,
    /// Whether the user chooses that definition, which must then always be in view.
    pub has_chosen_statistic: bool,
    /// The name of the study that computes the value.
    pub study: String,
    pub value: String,
    pub limit: String,
    pub margin: String,
    /// The margin as a share of the limit, for its bar.
    pub share: Option<f64>,
    /// The heading under which the row stands while it is met.
    pub group: String,
    pub meets: Option<bool>,
    /// A remark on the requirement, such as why it has no value. It is empty if there is nothing to say.
    pub note: String,
    /// The satellite, the place and the dates at which the value is worst, in words.
    pub worst_case: String,
    /// The study's scenario for that case, as JSON.
    pub worst_scenario: Option<String>,
    /// The time and the place of that case, for the globe.
    pub moment: Option<Moment>,
    /// The pinned result's value, where it differs.
    pub pinned: Option<String>,
}

/// A few key figures about one thing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Card {
    pub title: String,
    /// The colour of the card's subject in the charts.
    pub ink: Option<Ink>,
    /// Whether the card's subject meets the requirement, or `None` if there is no requirement.
    pub meets: Option<bool>,
    pub figures: Vec<KeyFigure>,
}

/// One line of a [`Card`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeyFigure {
    pub label: String,
    pub value: String,
    /// The time and the place that decide the value, for the globe.
    pub moment: Option<Moment>,
    /// The pinned result's value, where it differs.
    pub pinned: Option<String>,
}

impl Card {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Adds a figure, whose value carries its unit.
    pub fn with(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.figures.push(KeyFigure { label: label.into(), value: value.into(), moment: None, pinned: None });
        self
    }
}

/// A table of text, whose first column names the rows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub caption: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Whether the table has further rows, which only its CSV file holds.
    pub is_cut_short: bool,
    /// Whether the table is unfolded at first.
    pub open: bool,
    /// Whether the table is placed after the first row of charts, instead of after all the charts.
    pub leading: bool,
    /// Whether the table's cells are words, and not figures.
    pub is_of_words: bool,
    /// For each row, the change that its button adopts. A table with no buttons has none.
    pub offers: Vec<Offer>,
}

impl Table {
    /// The `max_rows` with which [`Table::list`] leaves nothing out.
    pub const ALL_ROWS: usize = usize::MAX;

    pub fn new<H: Into<String>>(title: impl Into<String>, headings: impl IntoIterator<Item = H>) -> Self {
        Self { title: title.into(), headings: headings.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Sets the line that explains the table.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub fn opened(self) -> Self {
        Self { open: true, ..self }
    }

    /// Returns the table unfolded, and placed after the first row of charts.
    pub fn leading(self) -> Self {
        Self { leading: true, ..self.opened() }
    }

    pub fn of_words(self) -> Self {
        Self { is_of_words: true, ..self }
    }

    /// Adds a row, with a cell for each heading after the first.
    pub fn row(&mut self, name: impl Into<String>, cells: impl IntoIterator<Item = String>) {
        self.rows.push([name.into()].into_iter().chain(cells).collect());
    }

    /// Adds up to `max_rows` rows of a list that may be long, and says in the caption if there are more. The view must
    /// also give such a table whole, from [`View::long_tables`](super::View::long_tables).
    pub fn list(&mut self, rows: impl ExactSizeIterator<Item = Vec<String>>, max_rows: usize) {
        let total = self.rows.len() + rows.len();
        self.rows.extend(rows.take(max_rows));

        self.is_cut_short = self.rows.len() < total;
        if self.is_cut_short {
            let note = format!("These are the first {} of {} rows; the CSV has all.", self.rows.len(), grouped(total));
            self.caption = format!("{} {note}", self.caption).trim_start().into();
        }
    }
}

/// Formats a value with `text`, or returns a dash if there is no value.
pub fn or_dash<T>(value: Option<T>, text: impl FnOnce(T) -> String) -> String {
    value.map_or_else(|| "–".into(), text)
}
