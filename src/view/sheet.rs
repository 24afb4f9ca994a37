//! A result as the page shows it: the answer, the key figures, then charts and tables.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    chart::{Chart, Ink},
    format::{number::grouped, warning::Warning},
    model::{copied_orbit::CopiedOrbit, products::Products},
};

/// All that the page shows of one report.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    /// The study's name, which the worker fills in.
    pub study: String,
    /// Its "Method and limits" as HTML, likewise unless the view has.
    pub method: String,
    /// One sentence that answers the study's question.
    pub answer: String,
    pub tone: Tone,
    /// The report's warnings, which the worker fills in.
    pub warnings: Vec<String>,
    /// A mission's requirements.
    pub compliance: Vec<Compliance>,
    pub cards: Vec<Card>,
    /// A line on how to read the cards.
    pub key: String,
    pub charts: Vec<Chart>,
    pub tables: Vec<Table>,
    /// The files on offer beside the report.
    pub exports: Vec<Export>,
    /// Why a usual file is not on offer.
    pub withheld: Option<String>,
    /// The orbit, for use in another study.
    pub copied: Option<CopiedOrbit>,
    /// The results that another study may use. The worker fills these in.
    pub products: Products,
    /// The seconds over which the view can give frames of an animation.
    pub animation: Option<f64>,
    /// The report's JSON at each pointer that was asked for. The worker fills these in.
    pub quotes: HashMap<String, String>,
}

/// A file that a result offers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Export {
    pub name: String,
    /// What its button says.
    pub label: String,
}

impl Export {
    pub fn new(name: &str, label: &str) -> Self {
        Self { name: name.into(), label: label.into() }
    }
}

impl Sheet {
    /// Takes the report's warnings. A verdict that carries one is not shown as plainly good.
    pub fn warn_of(&mut self, warnings: Vec<Warning>) {
        if self.tone == Tone::Good && !warnings.is_empty() {
            self.tone = Tone::Mixed;
        }
        self.warnings = warnings.into_iter().map(|warning| warning.text).collect();
    }

    /// Moves a chart to the front, if there is such a one.
    pub fn lead_with(&mut self, wanted: impl Fn(&Chart) -> bool) {
        if let Some(index) = self.charts.iter().position(wanted) {
            self.charts[..=index].rotate_right(1);
        }
    }

    /// The report's value at a pointer that was asked for.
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
    /// The tone for a number of things that passed, out of all.
    pub fn of(passed: usize, all: usize) -> Self {
        match passed {
            0 => Self::Bad,
            _ if passed == all => Self::Good,
            _ => Self::Mixed,
        }
    }
}

/// How a mission stands to one requirement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Compliance {
    /// The key of the metric.
    pub metric: String,
    pub name: String,
    /// Which figure is meant.
    pub definition: String,
    /// The name of the study that gives it.
    pub study: String,
    pub value: String,
    pub limit: String,
    pub margin: String,
    pub meets: Option<bool>,
    /// Why there is no value.
    pub note: String,
    /// The pinned result's value, where it differs.
    pub pinned: Option<String>,
}

/// A few key figures about one thing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Card {
    pub title: String,
    /// The colour that the thing has in the charts.
    pub ink: Option<Ink>,
    /// Whether it meets the requirement, if there is one.
    pub meets: Option<bool>,
    pub figures: Vec<KeyFigure>,
}

/// One line of a [`Card`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeyFigure {
    pub label: String,
    pub value: String,
    /// The pinned result's value, where it differs.
    pub pinned: Option<String>,
}

impl Card {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Adds a figure, whose value carries its unit.
    pub fn with(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.figures.push(KeyFigure { label: label.into(), value: value.into(), pinned: None });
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
    /// Whether it has further rows, which only its CSV file holds.
    pub is_cut_short: bool,
    /// Whether it starts unfolded.
    pub open: bool,
    /// Whether it follows the first row of charts, and not the last.
    pub leading: bool,
    /// Whether its cells are words, and not figures.
    pub is_of_words: bool,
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

    /// Unfolded, and high on the page.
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

/// A figure's text, or a dash where it does not exist.
pub fn or_dash<T>(value: Option<T>, text: impl FnOnce(T) -> String) -> String {
    value.map_or_else(|| "–".into(), text)
}
