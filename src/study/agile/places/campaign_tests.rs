//! Tests of planning across passes.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{
    allocation,
    campaign::Campaign,
    report::Report,
    target_set::TargetSet,
    tests::{report, scattered, scenario, with_targets},
    timetable::{Booking, Timetable},
};
use crate::{
    mission::MissionAnalysis,
    study::{Study, agile::Agile, report_json, threads},
};

#[test]
fn a_later_pass_takes_what_the_others_leave() {
    let scenario = scenario(json!({"max_torque_nm": 0.05}));
    let found = report(&scenario);
    assert!(found.feasible && found.exact && found.taken == 3, "{found:?}");
    assert!(found.passes.iter().all(|pass| pass.taken == 1));
    assert_eq!(found.passes.iter().filter(|pass| pass.replanned).count(), 1);

    let study = Agile::open(&scenario).unwrap();
    let [alone, shared] = [1, 3].map(|workers| report_json(&study, &threads::solve(&study, workers, &|_| {}).unwrap()));
    assert_eq!(alone, shared);
}

#[test]
fn a_missions_row_is_of_one_pass_and_tells_what_all_take() {
    let mut mission: Value = serde_json::from_str(include_str!("../../../../presets/mission/optical.json")).unwrap();
    mission["imaging"]["max_torque_nm"] = json!(0.005);
    let changes =
        json!({"window": null, "propulsion": null, "spacecraft": null, "requirements": {"targets_in_a_pass": 3}});
    let found = serde_json::to_value(threads::solved_with::<MissionAnalysis>(mission, changes).unwrap()).unwrap();

    let row = &found["requirements"][0];
    assert_eq!((&row["value"], &row["note"]), (&json!(2.0), &json!("All passes together image 3 of 3 targets.")));
}

/// Collects every set of targets, as bits, that some order takes, by trying every slot of each look in turn.
fn collect_sets(timetable: &Timetable, last: Option<Booking>, taken: u32, sets: &mut BTreeSet<u32>) {
    sets.insert(taken);
    for (look, bit) in
        timetable.looks.iter().map(|look| 1 << look.target).enumerate().filter(|(_, bit)| taken & bit == 0)
    {
        let booking = timetable.slots(look).map(|slot| Booking { look, slot }).find(|&to| timetable.allows(last, to));
        if booking.is_some() {
            collect_sets(timetable, booking, taken | bit, sets);
        }
    }
}

/// Returns the most priority that any combination of the passes' orders takes.
fn most_by_enumeration(campaign: &Campaign) -> f64 {
    let mut unions = BTreeSet::from([0]);
    for pass in &campaign.passes {
        let mut sets = BTreeSet::new();
        collect_sets(&Timetable::new(campaign.imager, &campaign.path, pass), None, 0, &mut sets);
        unions = unions.iter().flat_map(|union| sets.iter().map(move |set| union | set)).collect();
    }
    unions.into_iter().map(|union| priority(campaign, |target| union >> target & 1 == 1)).fold(0.0, f64::max)
}

fn priority(campaign: &Campaign, is_taken: impl Fn(usize) -> bool) -> f64 {
    (0..campaign.targets.len()).filter(|&target| is_taken(target)).map(|target| campaign.targets[target].priority).sum()
}

/// Returns the report, and the priority that it takes over the most that can be taken.
fn against_enumeration(scenario: &Value) -> (Report, f64) {
    let campaign = Agile::open(scenario).unwrap().campaign.unwrap();
    let found = report(scenario);
    let share = priority(&campaign, |target| found.targets[target].passes > 0) / most_by_enumeration(&campaign);
    (found, share)
}

#[test]
fn a_small_campaign_takes_as_much_as_enumeration() {
    let mut replanned = 0;
    let mut short = 0;
    for seed in 0..40 {
        let torque = [0.05, 0.15, 0.3][seed as usize % 3];
        let limits = json!({"days": 4 + seed % 7, "max_torque_nm": torque, "max_off_nadir_deg": 40});
        let (found, share) = against_enumeration(&with_targets(scattered(seed, 4 + seed as usize % 5), limits));
        assert!(found.exact && share == 1.0, "seed {seed}: {share}");

        replanned += usize::from(found.passes.iter().any(|pass| pass.replanned));
        short += usize::from(!found.feasible);
    }
    assert!(replanned >= 15 && short >= 5, "{replanned} {short}");
}

#[test]
fn a_larger_campaign_takes_nearly_as_much_and_claims_no_more() {
    let mut unproven = 0;
    for seed in 0..6 {
        let limits = json!({"days": 6, "max_torque_nm": 0.3, "max_off_nadir_deg": 40});
        let (found, share) = against_enumeration(&with_targets(scattered(seed, 14), limits));
        assert!(share == 1.0 || (!found.exact && share >= 0.9), "seed {seed}: {share}");
        unproven += usize::from(!found.exact);
    }
    assert!(unproven > 0);
}

#[test]
fn an_areas_passes_take_as_many_strips_as_enumeration_and_each_once() {
    let mut replanned = 0;
    for step in 0..24 {
        let area = json!({
            "kind": "area", "lat_deg": 10 + 2 * step, "lon_deg": 7 * step, "length_km": 40, "width_km": 350 + 10 * step,
        });
        let camera = json!({"pixel_um": 10, "focal_length_m": 1.5, "pixels": 20000, "stages": 8});
        let changes = json!({"mode": area, "camera": camera, "days": 4, "max_torque_nm": 0.3, "max_off_nadir_deg": 30});
        let (found, share) = against_enumeration(&scenario(changes));
        assert!(found.exact && share == 1.0, "step {step}: {share}");
        assert!(found.targets.iter().all(|strip| strip.passes <= 1), "step {step}");
        replanned += usize::from(found.passes.iter().any(|pass| pass.replanned));
    }
    assert!(replanned > 0);
}

/// No single pass gains by a change: the second must give up a target before the first can take the missed one.
#[test]
fn the_allocation_follows_a_chain_of_exchanges_and_changes_no_more() {
    let sets = |targets: &[usize]| Vec::from_iter(targets.iter().map(|&target| TargetSet::from_iter([target])));
    let found = allocation::best(&[sets(&[0, 1]), sets(&[2, 0]), sets(&[2]), sets(&[3, 2])], &[1.0; 4]);
    assert!(found.is_exact);
    assert_eq!(found.choices, [1, 1, 0, 0]);
}
