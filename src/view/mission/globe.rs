//! A mission's globe, which is that of its coverage in any month of its life.

use crate::{
    astro::time::{DAY, YEAR},
    chart::globe::{Animation, Moment, Scene, SceneRequest},
    mission::{derive::Options, scenario::Scenario},
    model::{case::Span, event::Event, metric::Metric},
    study::{
        Study,
        access::life::{Life, MONTH},
        coverage::{Coverage, scenario::Scenario as CoverageScenario},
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

/// Returns the moment at which a metric is worst, for the globe.
pub fn moment(metric: &Metric, event: &Event) -> Moment {
    let caption = format!("The worst case of {}: {}.", metric.label, event.clause);
    Moment { time_s: event.time_s, place: event.position, caption }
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

#[cfg(test)]
mod tests;
