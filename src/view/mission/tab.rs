//! A study's tab as a view of a mission. The page's scenario stays the mission, and names the tab in `view.tab`.
//!
//! The page calls the functions here. Each passes a [`TabCall`] to the mission's program, which runs [`answer`].

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::{options, typical};
use crate::{
    format::{
        bytes::pack,
        document,
        error::{Checked, listed},
        typed,
    },
    mission::{
        MISSION,
        derive::{self, Use},
        edit::with_shared_values,
        scenario::Scenario,
        shared_keys::SharedKeys,
    },
    model::{first_satellite, products::Products},
    study::name::StudyName,
    view::{
        differences::Difference,
        editor::remote::{Call, Json, Remote},
    },
};

/// A question about the tabs of a mission. Each variant is named for the function that asks it.
#[derive(Serialize, Deserialize)]
pub enum TabCall {
    Showing(Json),
    TurnedTo(Json, Option<StudyName>),
    Task(Json, Vec<Products>),
    WithValuesOf(Json, StudyName, Json),
    OptionChanges(Json, Json),
    Remark(Json, Json),
}

/// What the workers are to compute next for a scenario of the page.
#[derive(Serialize, Deserialize)]
pub enum Task {
    /// The scenario whose sheet the page shows is ready to compute. `notes` describes each product that it has received
    /// from other studies.
    Ready { scenario: Json, notes: Vec<String> },
    /// This scenario must be computed first, because the tab's study uses its products.
    Needs(Json),
}

fn ask<T: DeserializeOwned>(call: TabCall) -> Checked<T> {
    #[cfg(target_arch = "wasm32")]
    let program = Remote::in_page(MISSION);
    #[cfg(not(target_arch = "wasm32"))]
    let program = Remote {
        study: MISSION,
        connection: |_, call| if let Call::Tab(call) = call { Some(answer(call)) } else { None },
    };
    program.call(Call::Tab(call))
}

/// Returns whether a scenario is a mission that names one of its studies' tabs.
fn names_a_tab(scenario: &Value) -> bool {
    scenario["study"] == MISSION && !scenario["view"]["tab"].is_null()
}

/// Returns the name of the tab that shows a scenario.
pub fn showing(scenario: &Value) -> &str {
    let open =
        names_a_tab(scenario).then(|| ask::<Option<StudyName>>(TabCall::Showing(Json(scenario.clone()))).ok()?);
    open.flatten().map_or_else(|| scenario["study"].as_str().unwrap_or_default(), |study| study.key())
}

/// Returns the mission with the named tab open. If that tab's study does not apply, the error names the parts that the
/// mission needs for it.
pub fn turned_to(mission: &Value, tab: &str) -> Result<Value, &'static str> {
    let study = StudyName::of_key(tab);
    let turned: Option<Json> =
        ask(TabCall::TurnedTo(Json(mission.clone()), study)).unwrap_or(Some(Json(mission.clone())));
    turned.map(|Json(turned)| turned).ok_or_else(|| study.map_or("", StudyName::needs))
}

/// Returns the next scenario to compute, given the products that have been `supplied` so far. A mission with an open
/// tab needs each supplying study first, and then the tab's own scenario. Any other scenario is ready as it is.
pub fn task(scenario: Value, supplied: &[Products]) -> Task {
    let of_tab = names_a_tab(&scenario).then(|| ask(TabCall::Task(Json(scenario.clone()), supplied.to_vec())).ok()?);
    of_tab.flatten().unwrap_or(Task::Ready { scenario: Json(scenario), notes: Vec::new() })
}

/// Returns the mission with every value that it shares with a study copied from that study's scenario `own`. The
/// study's tab is opened if the study applies.
pub fn with_values_of(mission: &Value, own: &Value) -> Option<Value> {
    let study = StudyName::of_key(own["study"].as_str()?)?;
    let Json(taken) = ask(TabCall::WithValuesOf(Json(mission.clone()), study, Json(own.clone()))).ok()?;
    Some(taken)
}

/// Returns the studies' own options that differ between two missions. Scenarios of any other study have none.
pub fn option_changes(old: &Value, new: &Value) -> Vec<Difference> {
    let call = || ask(TabCall::OptionChanges(Json(old.clone()), Json(new.clone()))).ok();
    (new["study"] == MISSION).then(call).flatten().unwrap_or_default()
}

/// Returns sentences on what an edit has changed in a mission, which the open form may not show.
pub fn remark(before: &Value, after: &Value) -> Option<String> {
    let call = || ask(TabCall::Remark(Json(before.clone()), Json(after.clone()))).ok()?;
    (before["study"] == MISSION && after["study"] == MISSION).then(call)?
}

/// Answers a call in the mission's program, and returns the answer's bytes.
pub fn answer(call: TabCall) -> Vec<u8> {
    let read = |Json(mission): &Json| typed::read::<Scenario>(mission, &document::ENVELOPE);
    let written =
        |Json(envelope): &Json, scenario: Scenario| Json(document::enveloped(envelope, typed::write(&scenario)));

    match call {
        TabCall::Showing(mission) => pack(&read(&mission).map(|scenario| open_in(&scenario))),
        TabCall::TurnedTo(mission, tab) => pack(&read(&mission).map(|mut scenario| {
            scenario.view.tab = tab;
            tab.is_none_or(|study| study.applies(&scenario.mission)).then(|| written(&mission, scenario))
        })),
        TabCall::Task(mission, supplied) => pack(
            &read(&mission)
                .map(|scenario| task_of_tab(&scenario, open_in(&scenario)?, &mission.0["title"], supplied).ok()),
        ),
        TabCall::WithValuesOf(mission, study, Json(own)) => pack(&read(&mission).and_then(|scenario| {
            let mut taken = with_shared_values(&scenario, study, &own)?;
            typical::follow(&scenario, &mut taken);
            taken.view.tab = study.applies(&taken.mission).then_some(study);
            Ok(written(&mission, taken))
        })),
        TabCall::OptionChanges(old, new) => pack(&read(&old).and_then(|old| Ok(options::changes(&old, &read(&new)?)))),
        TabCall::Remark(old, new) => pack(&read(&old).and_then(|old| Ok(unseen_changes(&old, &read(&new)?)))),
    }
    .into_vec()
}

fn unseen_changes(before: &Scenario, after: &Scenario) -> Option<String> {
    let mut sentences = Vec::new();

    let [was, is] = [before, after].map(|scenario| first_satellite::count(&scenario.mission.constellation));
    let shows_one_satellite = open_in(after).is_some_and(|study| !SharedKeys::of(&after.mission, study).show_fleet());
    if let Some(count) = was.filter(|&count| shows_one_satellite && count > 1 && is == Some(1)) {
        sentences.push(format!("The mission now has this one satellite, in place of its previous {count} satellites."));
    }

    let followed = typical::followed(before, after);
    if !followed.is_empty() {
        let labels = listed(followed.iter().map(|follower| follower.label), "and");
        sentences.push(format!("These assumed values have changed to suit: {labels}."));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// Returns the study whose tab is open, if the mission has the parts for it. If not, the verdict is shown, and says why.
pub(super) fn open_in(scenario: &Scenario) -> Option<StudyName> {
    scenario.view.tab.filter(|study| study.applies(&scenario.mission))
}

/// Returns the studies whose products `study` uses, directly or indirectly. Each comes after the studies that it
/// depends on.
fn suppliers_in_order(scenario: &Scenario, study: StudyName) -> Vec<StudyName> {
    let with_its_own = |supplier: StudyName| {
        let its_own = if supplier.supplies_each_case() { Vec::new() } else { suppliers_in_order(scenario, supplier) };
        its_own.into_iter().chain([supplier])
    };
    study.suppliers(&scenario.mission).into_iter().flat_map(with_its_own).collect()
}

fn task_of_tab(scenario: &Scenario, study: StudyName, title: &Value, supplied: Vec<Products>) -> Checked<Task> {
    let next_supplier = suppliers_in_order(scenario, study).get(supplied.len()).copied();
    let mut products = Products::default();
    supplied.into_iter().for_each(|more| products.merge(more));

    let document_of = |study: StudyName, used_in| {
        let has_suppliers = !study.suppliers(&scenario.mission).is_empty();
        derive::study_document(scenario, study, used_in, has_suppliers.then_some(&products))
    };
    if let Some(supplier) = next_supplier {
        let own = document_of(supplier, Use::Verdict).or_else(|_| document_of(supplier, Use::Tab))?;
        return Ok(Task::Needs(Json(own)));
    }

    let mut own = document_of(study, Use::Tab)?;
    // An exported file may take its name from the title.
    if !title.is_null() {
        own["title"] = title.clone();
    }
    let mut notes: Vec<String> = study.uses().iter().filter_map(|&product| products.describe(product)).collect();
    if derive::study_document(scenario, study, Use::Verdict, None).is_err() {
        notes.push("A setting that cannot be read is left out here. Any edit in this tab removes it.".into());
    }
    Ok(Task::Ready { scenario: Json(own), notes })
}
