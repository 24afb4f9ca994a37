//! How a study's program answers the page.

use serde_json::Value;

use super::{
    jobs::Served,
    protocol::{REPORT, Reply, Request, Wish, unpack_parts},
};
use crate::{
    format::{document, error::Checked},
    study::{self, Plan},
    view::table_file,
};

/// A worker's whole task.
pub fn answer<S: Served>(request: Request) -> Reply {
    match request {
        Request::Step { job, given } => S::step(&job, &given),
        Request::About { scenario, wish } => grant::<S>(&scenario, wish).unwrap_or_else(Reply::Refused),
    }
}

fn grant<S: Served>(scenario: &str, wish: Wish) -> Checked<Reply> {
    let scenario = document::parse_json(scenario)?;
    document::check_envelope(&scenario)?;
    let study = S::open(&scenario)?;

    match wish {
        Wish::Plan => {
            let Plan { jobs, essential, later, seconds } = study.plan();
            Ok(Reply::Planned(Plan { jobs: jobs.iter().map(S::pack_job).collect(), essential, later, seconds }))
        }
        Wish::Show { parts, whole, quote } => show(&study, unpack_parts(&parts), whole, quote),
        Wish::Export { parts, name } => {
            let report = study.combine(unpack_parts(&parts))?;
            let text = if name == REPORT {
                study::report_json(&study, &report)
            } else {
                table_file::export(&study, &report, &name).unwrap_or_else(|| study.export(&report, &name))
            };
            Ok(Reply::Exported { name, text })
        }
        Wish::Frame(camera) => Ok(Reply::Framed(study.frame(camera).map(Box::new))),
    }
}

fn show<S: Served>(study: &S, parts: Vec<Vec<S::Part>>, whole: bool, pointers: Vec<String>) -> Checked<Reply> {
    let further = if whole { study.further(&parts) } else { Vec::new() };
    let report = study.combine(parts)?;

    let mut sheet = study.sheet(&report);
    sheet.study = S::NAME.into();
    if sheet.method.is_empty() {
        sheet.method = S::METHOD.into();
    }
    sheet.warn_of(study.warnings(&report));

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

/// The same in a test, where one thread holds every program. The request is of a run of the study with this name.
#[cfg(test)]
pub fn answer_any(of_run: &str, request: Request) -> Reply {
    let name = request.study().unwrap_or(of_run);
    study::with_study!(name, S => Ok(answer::<S>(request))).unwrap_or_else(Reply::Refused)
}
