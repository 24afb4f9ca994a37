//! The Validation view: it recomputes every reference case, one after another, and shows the outcome.

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen_futures::spawn_local;

use super::{
    address, browser,
    pool::{self, News},
};
use crate::{
    format::{document, number::counted},
    study::NAMES,
    view::{
        about::About,
        validation::{self, CASES, Finding, Outcome},
    },
    worker::schedule::{Order, Scheduler},
};

struct Checked {
    case: Value,
    findings: Vec<Finding>,
}

type Results = RwSignal<Vec<Arc<Checked>>>;

fn study_of(case: &Value) -> Option<About> {
    About::of(case["scenario"]["study"].as_str()?).ok()
}

async fn load(name: &str) -> Option<Value> {
    let bytes = js_sys::Uint8Array::new(&browser::fetch(&format!("reference/{name}")).await.ok()?).to_vec();
    document::parse_json(str::from_utf8(&bytes).ok()?).ok()
}

/// Runs the last of the cases, and then the rest. It ends when the view has gone.
fn check(mut cases: Vec<Value>, results: Results) {
    let Some(case) = cases.pop().filter(|_| !results.is_disposed()) else { return };
    let order = Order {
        study: study_of(&case).map_or(NAMES[0], |about| about.name),
        scenario: case["scenario"].to_string(),
        quote: validation::expectations(&case).map(|(at, _)| at.into()).collect(),
        guarded: false,
    };
    pool::run(order, move |news: News| {
        let findings = match news {
            Ok((_, false)) => return,
            Ok((sheet, true)) => validation::findings(&case, Ok(&|at| sheet.quoted(at))),
            Err(error) => validation::findings(&case, Err(error.as_ref())),
        };
        results.try_update(|results| results.push(Arc::new(Checked { case: case.clone(), findings })));
        check(cases.clone(), results);
    });
}

fn mark(outcome: Outcome) -> impl IntoView {
    let (class, words) = match outcome {
        Outcome::Agrees => ("badge good", "✓ Agrees"),
        Outcome::KnownDifference => ("badge known", "≠ Differs"),
        Outcome::Fails => ("badge", "✕ Fails"),
    };
    view! { <span class=class>{words}</span> }
}

fn case_view(checked: Arc<Checked>) -> impl IntoView {
    let Checked { case, findings } = &*checked;
    let text = |key: &str| case[key].as_str().unwrap_or_default().to_string();
    let worst = findings.iter().map(|finding| finding.outcome).max().unwrap_or(Outcome::Fails);
    let row = |finding: &Finding| {
        let Finding { what, expected, got, difference, remark, outcome } = finding.clone();
        view! { <tr><th scope="row">{what}</th><td>{expected}</td><td>{got}</td><td>{difference}</td><td>{mark(outcome)}</td><td class="words">{remark}</td></tr> }
    };
    let headings = ["Figure", "Expected", "Computed here", "Difference", "Outcome", "Tolerance or reason"];
    let link = case["refused"]
        .is_null()
        .then(|| view! { " " <a href=address::link(&case["scenario"])>"Open its scenario"</a> });
    view! {
        <details class="fold" open=worst != Outcome::Agrees>
            <summary>{text("title")} " " {mark(worst)}</summary>
            <p class="caption">"Source: " {text("source")} "." {link}</p>
            <div class="scroll" tabindex="0" role="group" aria-label=text("title")>
                <table>
                    <thead><tr>{headings.map(|heading| view! { <th scope="col">{heading}</th> })}</tr></thead>
                    <tbody>{findings.iter().map(row).collect_view()}</tbody>
                </table>
            </div>
        </details>
    }
}

pub fn proof() -> impl IntoView {
    let (results, missing): (Results, _) = (RwSignal::default(), RwSignal::new(false));
    pool::order(Scheduler::stop);
    spawn_local(async move {
        let mut cases = Vec::new();
        for name in CASES {
            let Some(case) = load(name).await else {
                missing.try_set(true);
                return;
            };
            cases.push(case);
        }
        // Study by study, so that the workers are replaced seldom.
        let of_study = |name: &'static &str| {
            cases.iter().filter(move |case| study_of(case).map_or(NAMES[0], |about| about.name) == *name)
        };
        check(NAMES.iter().flat_map(of_study).rev().cloned().collect(), results);
    });
    let count = move |outcome| {
        results.read().iter().flat_map(|each| &each.findings).filter(|finding| finding.outcome == outcome).count()
    };
    let done = move || results.read().len() == CASES.len();
    let tally = move || {
        if missing.get() {
            "The reference cases could not be loaded. Check the connection, then reload.".into()
        } else if done() {
            let agree = counted(count(Outcome::Agrees), "figure agrees", "figures agree");
            format!(
                "{agree}, {} differ from a paper, and {} fail.",
                count(Outcome::KnownDifference),
                count(Outcome::Fails)
            )
        } else {
            format!("Computing case {} of {}…", results.read().len() + 1, CASES.len())
        }
    };
    let group = move |study: About| {
        let own = move || {
            let all = results.get().into_iter().enumerate();
            all.filter(|(_, each)| study_of(&each.case).is_some_and(|own| own.name == study.name)).collect::<Vec<_>>()
        };
        view! { <h2>{study.tab}</h2> <For each=own key=|(index, _)| *index children=|(_, each)| case_view(each) /> }
    };
    view! {
        <main class="proof" data-state=move || if done() { "done" } else { "filling" }>
            <h1>"Can these numbers be trusted?"</h1>
            <p class="answer" class:bad={move || count(Outcome::Fails) > 0} role="status">{tally}</p>
            <p class="prose">
                "Your browser recomputes each paper's figures, and cases from Orekit, brute force and closed forms, with the code that runs the studies. "
                "Where we differ from a paper, both figures stand with the reason, or with the word that it is unknown."
            </p>
            {About::all().map(group).collect_view()}
        </main>
    }
}
