//! The Validation view: it recomputes every reference case, one after another, and shows the outcome.

use std::sync::Arc;

use js_sys::Uint8Array;
use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen_futures::spawn_local;

use super::{
    address, browser,
    pool::{self, RunUpdate},
    programs,
};
use crate::{
    any_study,
    format::{document, number::counted},
    view::{
        about::About,
        sheet::Table,
        table_file,
        validation::{self, CASES, Finding, Outcome},
    },
    worker::schedule::Order,
    workspace::snapshot::Snapshot,
};

const HEADINGS: [&str; 6] = ["Figure", "Expected", "Computed here", "Difference", "Outcome", "Tolerance or reason"];

struct Checked {
    case: Value,
    findings: Vec<Finding>,
}

/// The cases that have been run so far.
type Results = RwSignal<Vec<Arc<Checked>>>;

fn study_of(case: &Value) -> Option<About> {
    About::of(case["scenario"]["study"].as_str()?).ok()
}

/// Returns the study whose workers run a case. A case of an unknown study goes to the first study's workers.
fn worker_for(case: &Value) -> &'static str {
    study_of(case).unwrap_or_else(About::first).name
}

async fn fetch_case(name: &str) -> Option<Value> {
    let buffer = browser::fetch(&format!("reference/{name}")).await.ok()?;
    let bytes = Uint8Array::new(&buffer).to_vec();
    document::parse_json(str::from_utf8(&bytes).ok()?).ok()
}

/// Fetches every reference case, grouped by study so that the workers are seldom replaced.
async fn fetch_cases() -> Option<Vec<Value>> {
    let mut cases = Vec::new();
    for name in CASES {
        cases.push(fetch_case(name).await?);
    }

    let mut by_study = Vec::new();
    for study in any_study::names() {
        by_study.extend(cases.iter().filter(|case| worker_for(case) == study).cloned());
    }
    Some(by_study)
}

/// Runs the cases one after another, and stops if the view is closed.
fn check(cases: &[Value], results: Results) {
    let Some((case, rest)) = cases.split_first() else { return };
    if results.is_disposed() {
        return;
    }

    let order = Order {
        study: worker_for(case),
        scenario: case["scenario"].to_string(),
        quote: validation::expectations(case).map(|(pointer, _)| pointer.into()).collect(),
        guarded: false,
    };

    let case = case.clone();
    let rest = rest.to_vec();
    pool::run(order, move |update| {
        let findings = match update {
            RunUpdate::Partial(_) => return,
            RunUpdate::Final(sheet) => validation::findings(&case, Ok(&|pointer| sheet.quoted(pointer))),
            RunUpdate::Refused(error) => validation::findings(&case, Err(Some(&error))),
            RunUpdate::Failed => validation::findings(&case, Err(None)),
        };
        results.try_update(|results| results.push(Arc::new(Checked { case: case.clone(), findings })));
        check(&rest, results);
    });
}

pub fn page() -> impl IntoView {
    let results = Results::default();
    let has_fetch_failed = RwSignal::new(false);

    pool::stop();
    spawn_local(async move {
        match fetch_cases().await {
            Some(cases) if !results.is_disposed() => {
                programs::when_loaded(any_study::names(), move || check(&cases, results))
            }
            Some(_) => {}
            None => _ = has_fetch_failed.try_set(true),
        }
    });

    let has_failures = move || count(results, Outcome::Fails) > 0;
    let summary = move || {
        if has_fetch_failed.get() {
            return "The reference cases could not be loaded. Check the connection, then reload.".into();
        }
        tally(results)
    };

    view! {
        <main class="proof" data-state=move || if is_done(results) { "done" } else { "filling" }>
            <h1>"Can these numbers be trusted?"</h1>
            <p class="answer" class:bad=has_failures role="status">{summary}</p>
            <p class="prose">
                "Your browser recomputes each paper's figures, and reference cases from Orekit, brute force and closed-form solutions, \
                 with the code that runs the studies. "
                "Where we differ from a paper, both figures are shown with the reason, or with a note that the reason is unknown."
            </p>
            <div class="actions">
                <button disabled=move || !is_done(results) on:click=move |_| save_csv(results)>"Every figure as CSV"</button>
            </div>
            {About::all().map(|study| study_view(study, results)).collect_view()}
        </main>
    }
}

/// Saves all the cases' tables as one file.
fn save_csv(results: Results) {
    let mut table = Table::new("Validation", ["Case"].into_iter().chain(HEADINGS));
    for checked in results.read_untracked().iter() {
        for Finding { what, expected, got, difference, remark, outcome } in &checked.findings {
            let cells = [what, expected, got, difference, outcome_word(*outcome), remark].map(String::from);
            table.row(checked.case["title"].as_str().unwrap_or_default(), cells);
        }
    }
    browser::save_text("validation.csv", &table_file::as_csv(&table));
}

fn is_done(results: Results) -> bool {
    results.read().len() == CASES.len()
}

/// Returns how many figures have this outcome.
fn count(results: Results, outcome: Outcome) -> usize {
    results.read().iter().flat_map(|checked| &checked.findings).filter(|finding| finding.outcome == outcome).count()
}

fn tally(results: Results) -> String {
    if !is_done(results) {
        return format!("Computing case {} of {}…", results.read().len() + 1, CASES.len());
    }

    let agree = counted(count(results, Outcome::Agrees), "figure agrees", "figures agree");
    let differ = counted(count(results, Outcome::KnownDifference), "differs", "differ");
    let fail = counted(count(results, Outcome::Fails), "fails", "fail");
    format!("{agree}, {differ} from a paper, and {fail}.")
}

fn study_view(study: About, results: Results) -> impl IntoView {
    let is_of_study = move |checked: &Checked| study_of(&checked.case).is_some_and(|own| own.name == study.name);
    let numbered_cases =
        move || results.get().into_iter().enumerate().filter(|(_, checked)| is_of_study(checked)).collect::<Vec<_>>();

    view! {
        <h2>{study.tab}</h2>
        <For each=numbered_cases key=|(index, _)| *index children=|(_, checked)| case_view(checked) />
    }
}

fn case_view(checked: Arc<Checked>) -> impl IntoView {
    let Checked { case, findings } = &*checked;
    let text = |key: &str| case[key].as_str().unwrap_or_default().to_string();
    let worst = findings.iter().map(|finding| finding.outcome).max().unwrap_or(Outcome::Fails);

    let can_be_opened = case["refused"].is_null();
    let link = can_be_opened
        .then(|| view! { " " <a href=address::link(&Snapshot::new(case["scenario"].clone()))>"Open its scenario"</a> });

    view! {
        <details class="fold" open=worst != Outcome::Agrees>
            <summary>{text("title")} " " {badge(worst)}</summary>
            <p class="caption">"Source: " {text("source")} "." {link}</p>
            <div class="scroll" tabindex="0" role="group" aria-label=text("title")>
                <table>
                    <thead>
                        <tr>{HEADINGS.map(|heading| view! { <th scope="col">{heading}</th> })}</tr>
                    </thead>
                    <tbody>{findings.iter().cloned().map(finding_row).collect_view()}</tbody>
                </table>
            </div>
        </details>
    }
}

fn finding_row(finding: Finding) -> impl IntoView {
    view! {
        <tr>
            <th scope="row">{finding.what}</th>
            <td>{finding.expected}</td>
            <td>{finding.got}</td>
            <td>{finding.difference}</td>
            <td>{badge(finding.outcome)}</td>
            <td class="words">{finding.remark}</td>
        </tr>
    }
}

fn outcome_word(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Agrees => "Agrees",
        Outcome::KnownDifference => "Differs",
        Outcome::Fails => "Fails",
    }
}

fn badge(outcome: Outcome) -> impl IntoView {
    let (class, sign) = match outcome {
        Outcome::Agrees => ("badge good", '✓'),
        Outcome::KnownDifference => ("badge known", '≠'),
        Outcome::Fails => ("badge", '✕'),
    };
    view! { <span class=class>{format!("{sign} {}", outcome_word(outcome))}</span> }
}
