//! How a study's program answers the page.

use serde_json::Value;

use super::{
    jobs::Served,
    protocol::{Query, REPORT, Reply, Request, unpack_parts},
};
use crate::{
    any_study::with_study,
    format::{document, error::Checked},
    study::{self, Plan},
    view::{
        editor::{Editor, Local},
        labels,
        sheet::Sheet,
        table_file,
    },
};

/// Answers a request that is addressed to the study `S`.
pub fn answer<S: Served>(request: Request) -> Reply {
    match request {
        Request::Step { job, given } => S::step(&job, &given),
        Request::About { scenario, query, .. } => answer_query::<S>(&scenario, query).unwrap_or_else(Reply::Refused),
        Request::Edit { call, .. } => Reply::Edited(S::answer_call(*call).into()),
    }
}

/// Answers a request that is addressed to any study, or to the mission.
pub fn answer_any(request: Request) -> Reply {
    with_study!(&request.study(), S => Ok(answer::<S>(request))).unwrap_or_else(Reply::Refused)
}

fn answer_query<S: Served>(scenario: &str, query: Query) -> Checked<Reply> {
    let scenario = document::parse_json(scenario)?;
    document::check_envelope(&scenario)?;
    let study = S::open(&scenario)?;

    match query {
        Query::Plan => {
            let Plan { jobs, essential, later, seconds } = study.plan();
            Ok(Reply::Planned(Plan { jobs: jobs.iter().map(S::pack_job).collect(), essential, later, seconds }))
        }
        Query::Show { parts, whole, quote } => show(&study, &scenario, unpack_parts(&parts), whole, quote),
        Query::Export { parts, name } => {
            let report = study.combine(unpack_parts(&parts))?;
            let text = if name == REPORT {
                study::report_json(&study, &report)
            } else {
                table_file::export(&study, &report, &name).unwrap_or_else(|| study.export(&report, &name))
            };
            Ok(Reply::Exported { name, text })
        }
        Query::Scene(request) => Ok(Reply::Scene(serde_json::to_string(&study.scene(request)).unwrap_or_default())),
    }
}

fn show<S: Served>(
    study: &S,
    scenario: &Value,
    parts: Vec<Vec<S::Part>>,
    whole: bool,
    pointers: Vec<String>,
) -> Checked<Reply> {
    let further = if whole { study.further(&parts) } else { Vec::new() };
    let report = study.combine(parts)?;

    let mut sheet = study.sheet(&report);
    sheet.study = S::NAME.into();
    if sheet.method.is_empty() {
        sheet.method = S::METHOD.into();
    }
    sheet.products = study.products(&report);
    sheet.measures = study.measures(&report);
    sheet.warn_of(study.warnings(&report));
    name_keys_by_label::<S>(&mut sheet, scenario);

    if !pointers.is_empty() {
        let values: Value = serde_json::from_str(&study::report_json(study, &report)).unwrap_or_default();
        for pointer in pointers {
            if let Some(value) = values.pointer(&pointer) {
                sheet.quotes.insert(pointer, value.to_string());
            }
        }
    }
    Ok(Reply::Shown(sheet.into(), further.iter().map(S::pack_job).collect()))
}

/// A warning names keys, so that a script can act on it. On the page, it names their fields.
fn name_keys_by_label<S: Served>(sheet: &mut Sheet, scenario: &Value) {
    let notes = sheet.compliance.iter_mut().map(|row| &mut row.note);
    let texts: Vec<_> = sheet.warnings.iter_mut().chain(notes).filter(|text| labels::may_name_a_key(text)).collect();
    if texts.is_empty() {
        return;
    }

    let editor = Local::<S>::EDITOR;
    let sections = editor.complete(scenario).and_then(|whole| editor.sections(&whole)).unwrap_or_default();
    for text in texts {
        *text = labels::without_keys(text, &sections, "");
    }
}
