//! A mission's globe, which is that of its coverage in any month of its life.

use crate::{
    astro::time::{DAY, YEAR},
    chart::globe::{Animation, Scene, SceneRequest},
    mission::{derive::Options, job::parts_of, scenario::Scenario},
    model::{area::Area, case::Span, station::Station, verdict::Row},
    study::{
        Study,
        access::life::{Life, MONTH},
        coverage::{Coverage, mission::REVISIT, scenario::Scenario as CoverageScenario},
        part::MissionPart,
    },
    view::coverage::globe::{self, StandIns},
};

/// A month's scenes run on for this long, s, so that its last one is whole.
const OVERRUN: f64 = 2.0 * DAY;
/// The moment of a longest gap is sought for each sheet, so only if that takes less than this, s.
const MAX_GAP_SEARCH: f64 = 0.02;

/// Returns the mission's animation, given that of its coverage if it has one.
pub fn animation(scenario: &Scenario, of_coverage: Option<Animation>) -> Animation {
    let opening_s = of_coverage.map_or(0.0, |animation| animation.opening_s);
    Animation { duration_s: scenario.mission.years * YEAR, opening_s, moments: Vec::new() }
}

/// Returns the coverage scenario of the month that begins `from` seconds into the mission, unless all have re-entered.
fn coverage_of_month(scenario: &Scenario, from: f64) -> Option<CoverageScenario> {
    let mut coverage = Options::<Coverage>::for_tab(scenario).ok()?.for_verdict();
    if from > 0.0 {
        Coverage::move_to(
            &mut coverage,
            &Life::of_fleet(&scenario.mission).ok()?.case(Span { from, to: from + MONTH })?,
        );
    }
    coverage.days = MONTH / DAY;
    Some(coverage)
}

/// Returns the longest gap at the worst place of the revisit's row, in its worst month, as seconds from the mission's start.
pub fn longest_gap(scenario: &Scenario, row: &Row) -> Option<[f64; 2]> {
    let case = row.worst_case.as_ref().filter(|_| row.metric.key == REVISIT.key && !row.is_provisional)?;
    let [lon_deg, lat_deg] = case.position?;
    let from = (case.time_s / MONTH).round() * MONTH;

    let mut coverage = coverage_of_month(scenario, from)?;
    coverage.area = Area::Points { points: vec![Station { lat_deg, lon_deg, ..Station::default() }] };
    let study = Coverage::validate(coverage).ok()?;
    let plan = Some(study.plan()).filter(|plan| plan.seconds < MAX_GAP_SEARCH)?;
    let report = study.combine(parts_of::<Coverage>(plan.jobs)).ok()?;
    Some(globe::longest_gap(&report.constellations[0])?.map(|time| from + time))
}

/// Returns the scene of the fleet as it is in the month of the request, or `None` if it has all re-entered by then.
pub fn scene(scenario: &Scenario, request: SceneRequest) -> Option<Scene> {
    let mission = &scenario.mission;
    let from = (request.time_s / MONTH).floor().max(0.0) * MONTH;
    let mut coverage = coverage_of_month(scenario, from)?;
    coverage.days += OVERRUN / DAY;

    let stand_ins = StandIns { sensor: mission.sensor.is_none(), area: mission.area.is_none() };
    Some(globe::scene(&Coverage::validate(coverage).ok()?, request, from, stand_ins))
}
