//! Applies `--set` and `--vary`, either to their keys alone or as the page would.

use serde_json::Value;

use crate::{
    format::{
        document,
        error::{Checked, listed},
        typed,
    },
    mission::{MISSION, scenario::Scenario},
    trade::assignment::Assignment,
    view::mission::typical,
};

/// A scenario with some assignments made.
pub struct Edited {
    pub scenario: Value,
    /// The keys of a mission's assumed values that the page would have changed too, but that were left alone.
    pub left_alone: Vec<&'static str>,
}

/// Makes some assignments. With `updates_assumed`, a mission's assumed values and its studies' options follow them.
pub fn apply(scenario: &Value, assignments: &[Assignment], updates_assumed: bool) -> Checked<Edited> {
    let mut edited = scenario.clone();
    for assignment in assignments {
        assignment.apply(&mut edited)?;
    }

    // A scenario that cannot be read is refused later, with its reason.
    let as_mission = |each: &Value| typed::read::<Scenario>(each, &document::ENVELOPE).ok();
    let missions = (scenario["study"] == MISSION).then(|| as_mission(scenario).zip(as_mission(&edited))).flatten();
    let Some((before, mut after)) = missions.filter(|_| !assignments.is_empty()) else {
        return Ok(Edited { scenario: edited, left_alone: Vec::new() });
    };

    assignments.iter().for_each(|assignment| after.given.add(&assignment.path));
    let followed = typical::follow(&before, &mut after);
    Ok(if updates_assumed {
        Edited { scenario: document::enveloped(&edited, typed::write(&after)), left_alone: Vec::new() }
    } else {
        Edited { scenario: edited, left_alone: followed.iter().map(|follower| follower.key).collect() }
    })
}

/// Returns a sentence on the assumed values that were left alone, if there are any.
pub fn remark(left_alone: &[&str]) -> Option<String> {
    let keys = listed(left_alone, "and");
    (!keys.is_empty()).then(|| {
        format!(
            "The assumed values of {keys} were not updated. Add --update-assumed to update them, as the web page does."
        )
    })
}
