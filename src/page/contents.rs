//! Lists the charts after a sheet's first row, and folds away the less important ones until the reader asks for them.

use leptos::prelude::*;

use super::{browser, session::Session, storage};
use crate::{view::sheet::Sheet, workspace::storage::Storage};

/// How many charts fit in a row, unless one is wide.
const CHARTS_PER_ROW: usize = 2;
/// How many charts after the first row are not folded.
const UNFOLDED: usize = 2;
/// The key in local storage that is present if the reader wants no chart folded.
const SHOWS_ALL: &str = "phase-zero:all-charts";

/// Returns how many of a sheet's charts go in its first row.
pub fn first_row(sheet: &Sheet) -> usize {
    if sheet.charts.iter().take(CHARTS_PER_ROW).any(|chart| chart.wide) { 1 } else { CHARTS_PER_ROW }
}

#[derive(Clone, PartialEq)]
struct Entry {
    id: String,
    title: String,
}

/// The charts after the first row, and which of them are folded.
#[derive(Clone, Copy)]
pub struct Contents {
    entries: Memo<Vec<Entry>>,
    /// The ids of the charts in the first finished result after the scenario was opened. A chart that a later edit adds
    /// is never folded.
    at_opening: RwSignal<Option<Vec<String>>>,
    /// The ids of the charts that the reader has unfolded.
    picked: RwSignal<Vec<String>>,
    shows_all: RwSignal<bool>,
}

fn entries(sheet: &Sheet) -> Vec<Entry> {
    let charts = sheet.charts.iter().skip(first_row(sheet));
    charts.map(|chart| Entry { id: chart.id.clone(), title: chart.title.clone() }).collect()
}

impl Contents {
    pub fn new(session: Session) -> Self {
        let contents = Self {
            entries: session.runs.sheet_part(entries),
            at_opening: RwSignal::new(None),
            picked: RwSignal::new(Vec::new()),
            shows_all: RwSignal::new(storage::lasting().is_some_and(|store| store.get(SHOWS_ALL).is_some())),
        };

        Effect::new(move |earlier: Option<u32>| {
            let generation = session.generation.get();
            if earlier != Some(generation) {
                contents.at_opening.set(None);
            }
            if session.is_final() && contents.at_opening.read_untracked().is_none() {
                contents
                    .at_opening
                    .set(Some(contents.entries.get_untracked().into_iter().map(|each| each.id).collect()));
            }
            generation
        });
        contents
    }

    pub fn is_folded(self, id: &String) -> bool {
        let is_lesser = self.entries.read().iter().skip(UNFOLDED).any(|entry| entry.id == *id);
        let is_new = self.at_opening.read().as_ref().is_some_and(|ids| !ids.contains(id));
        is_lesser && !is_new && !self.shows_all.get() && !self.picked.read().contains(id)
    }

    fn go_to(self, id: String) {
        let selector = format!("[data-chart=\"{id}\"]");
        self.picked.write().push(id);

        // The scroll is delayed because the chart has no height until it is drawn, and the page may be too short until
        // then.
        let reveal = move || browser::bring_to_top(&selector);
        set_timeout(reveal, std::time::Duration::from_millis(120));
    }

    fn toggle_all(self) {
        let shows_all = !self.shows_all.get_untracked();
        self.shows_all.set(shows_all);
        self.picked.write().clear();

        match storage::lasting() {
            Some(store) if shows_all => _ = store.set(SHOWS_ALL, "true"),
            Some(store) => store.remove(SHOWS_ALL),
            None => {}
        }
    }

    pub fn list(self) -> impl IntoView {
        let button = move |Entry { id, title }| {
            let id = StoredValue::new(id);
            let is_shown = move || !self.is_folded(&id.read_value());
            view! {
                <button aria-expanded=move || is_shown().to_string() on:click=move |_| self.go_to(id.get_value())>
                    {title}
                </button>
            }
        };

        view! {
            <div class="contents" role="group" aria-label="More charts" hidden=move || self.entries.read().len() <= UNFOLDED>
                <b>"More charts"</b>
                {move || self.entries.get().into_iter().map(button).collect_view()}
                <button class="all" on:click=move |_| self.toggle_all()>
                    {move || if self.shows_all.get() { "Show fewer" } else { "Show all" }}
                </button>
            </div>
        }
    }
}
