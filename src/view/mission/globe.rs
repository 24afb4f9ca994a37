//! A mission's globe, which is that of its coverage in any month of its life.

use crate::{
    astro::time::{DAY, YEAR},
    chart::globe::{Animation, Scene, SceneRequest},
    mission::{derive::Options, scenario::Scenario},
    model::case::Span,
    study::{
        Study,
        access::life::{Life, MONTH},
        coverage::Coverage,
        part::MissionPart,
    },
    view::coverage::globe::{self, StandIns},
};

/// A month's scenes run on for this long, s, so that its last one is whole.
const OVERRUN: f64 = 2.0 * DAY;

/// Returns the mission's animation, given that of its coverage if it has one.
pub fn animation(scenario: &Scenario, of_coverage: Option<Animation>) -> Animation {
    let opening_s = of_coverage.map_or(0.0, |animation| animation.opening_s);
    Animation { duration_s: scenario.mission.years * YEAR, opening_s, moments: Vec::new() }
}

/// Returns the scene of the fleet as it is in the month of the request, or `None` if it has all re-entered by then.
pub fn scene(scenario: &Scenario, request: SceneRequest) -> Option<Scene> {
    let mission = &scenario.mission;
    let mut coverage = Options::<Coverage>::for_tab(scenario).ok()?.for_verdict();
    let from = (request.time_s / MONTH).floor().max(0.0) * MONTH;
    if from > 0.0 {
        Coverage::move_to(&mut coverage, &Life::of_fleet(mission).ok()?.case(Span { from, to: from + MONTH })?);
    }
    coverage.days = (MONTH + OVERRUN) / DAY;

    let stand_ins = StandIns { sensor: mission.sensor.is_none(), area: mission.area.is_none() };
    Some(globe::scene(&Coverage::validate(coverage).ok()?, request, from, stand_ins))
}
