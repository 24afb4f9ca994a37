//! The lifetime in the report.

use serde::Serialize;

use super::{
    Part,
    advice::{Advice, Outcome},
    decay::Stretch,
    setup::Setup,
    solve::{Remedy, Trial},
    sweep::{SweepPoint, Variable},
};
use crate::{
    astro::{
        solar_activity::Cycle,
        time::{Instant, YEAR},
    },
    study::orbit::scenario::Scenario,
};

/// The years that a satellite may stay in low orbit after its mission: the FCC's and ESA's rule, and the IADC's.
const RULES_YEARS: [f64; 2] = [5.0, 25.0];

/// The parts of the lifetime's jobs, joined.
#[derive(Debug, Default)]
pub struct Record {
    /// One for each cycle, the mean one first.
    pub decays: Vec<Stretch>,
    pub points: Vec<SweepPoint>,
    remedies: Vec<Advice>,
}

impl Record {
    pub fn add(&mut self, part: Part) {
        match part {
            Part::Decay(later) => match self.decays.last_mut().filter(|decay| decay.cycle == later.cycle) {
                Some(decay) => {
                    decay.heights.extend(later.heights);
                    decay.reentry = later.reentry;
                    decay.is_cut_short = later.is_cut_short;
                }
                None => self.decays.push(later),
            },
            Part::Sweep(point) => self.points.push(point),
            Part::Advice(advice) => self.remedies.push(advice),
        }
    }

    /// Returns what is known of a remedy, once its job is done.
    pub fn advice(&self, remedy: Remedy) -> Option<&Advice> {
        self.remedies.iter().find(|advice| advice.solution.remedy == remedy)
    }

    /// Returns the limit that the search found. A search's bound is no limit, except for a burn of 0 m/s.
    fn found(&self, remedy: Remedy) -> Option<Trial> {
        let advice = self.advice(remedy)?;
        let is_limit = advice.outcome == Outcome::Found || (remedy == Remedy::Burn && advice.solution.is_at_bound);
        advice.solution.found.filter(|_| is_limit)
    }

    /// The points of one sweep.
    pub fn sweep(&self, variable: Variable, cycle: Cycle) -> impl Iterator<Item = &SweepPoint> {
        self.points.iter().filter(move |point| point.variable == variable && point.cycle == cycle)
    }
}

#[derive(Debug, Serialize)]
pub struct LifetimeReport {
    /// Under the mean cycle, or the constant activity.
    #[serde(flatten)]
    pub mean: Reentry,
    /// Under a constant activity, these two are the same.
    pub low_cycle: Reentry,
    pub high_cycle: Reentry,
    /// Empty above low orbit, where they do not hold.
    pub rules: Vec<Rule>,
    pub trades: Option<Trades>,
}

/// Both are null past the horizon.
#[derive(Clone, Debug, Serialize)]
pub struct Reentry {
    /// From the epoch.
    pub years: Option<f64>,
    /// The date, in UTC.
    pub reentry: Option<String>,
}

/// The verdict on a disposal rule, with the scenario's own drag sail and disposal burn, but without the budget's.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Rule {
    /// From the mission's end.
    pub years: f64,
    /// Under the mean cycle.
    pub meets: bool,
    pub meets_in_low_cycle: bool,
    pub meets_in_high_cycle: bool,
}

/// What just meets the scenario's own rule under the mean cycle, and the two curves.
#[derive(Debug, Serialize)]
pub struct Trades {
    /// The mean altitude at the epoch, or an eccentric orbit's perigee. This and the area are null unless the search found a limit.
    pub max_altitude_km: Option<f64>,
    /// From the mission's end on. This and the burn are null if the satellite is down by then.
    pub min_area_m2: Option<f64>,
    pub disposal_burn: Option<DisposalBurn>,
    /// The same three, rounded as the scenario's keys take them.
    pub remedies: Vec<RemedyReport>,
    pub by_altitude: Vec<AltitudePoint>,
    pub by_launch_date: Vec<LaunchPoint>,
}

/// What to give one of the scenario's keys, so that the rule is met.
#[derive(Debug, Serialize)]
pub struct RemedyReport {
    pub key: &'static str,
    pub outcome: Outcome,
    /// In the key's unit. The lifetime was found with this very value, and meets the rule.
    pub value: Option<f64>,
    /// An eccentric orbit needs this `orbit.eccentricity` with its altitude.
    pub eccentricity: Option<f64>,
    /// Where the search ended, if it found no limit. For an eccentric orbit's altitude, it is the perigee.
    pub bound: Option<f64>,
}

impl RemedyReport {
    fn new(advice: &Advice) -> Self {
        let key = match advice.solution.remedy {
            Remedy::Altitude => "orbit.altitude_km",
            Remedy::Area => "disposal_area_m2",
            Remedy::Burn => "lifetime.disposal_burn_m_s",
        };
        let (altitude_km, eccentricity) = advice.entry.and_then(|entry| entry.ellipse).unzip();
        let value = altitude_km.or(advice.entry.map(|entry| entry.size));
        Self { key, outcome: advice.outcome, value, eccentricity, bound: advice.bound }
    }
}

/// One burn at apogee, at the mission's end.
#[derive(Debug, Serialize)]
pub struct DisposalBurn {
    pub perigee_km: f64,
    pub delta_v_m_s: f64,
}

#[derive(Debug, Serialize)]
pub struct AltitudePoint {
    pub altitude_km: f64,
    pub cycle: Cycle,
    pub years: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct LaunchPoint {
    pub launch: String,
    pub years: Option<f64>,
}

fn day(instant: Instant) -> String {
    instant.civil().date().to_string()
}

impl LifetimeReport {
    /// For a scenario that asks for it.
    pub fn new(scenario: &Scenario, setup: &Setup, record: &Record) -> Option<Self> {
        let lifetime = scenario.lifetime.as_ref()?;
        let mean = record.decays.first()?;
        let under = |cycle: Cycle| {
            let time = record.decays.iter().find(|decay| decay.cycle == cycle).unwrap_or(mean).reentry;
            Reentry { years: time.map(|t| t / YEAR), reentry: time.map(|t| day(setup.forces.dynamics.epoch.after(t))) }
        };

        let rule = |years: f64| {
            let meets = |cycle| under(cycle).years.is_some_and(|lifetime| lifetime <= scenario.mission_years + years);
            Rule {
                years,
                meets: meets(Cycle::Mean),
                meets_in_low_cycle: meets(Cycle::Low),
                meets_in_high_cycle: meets(Cycle::High),
            }
        };
        let own_rule = Some(scenario.disposal_rule_years).filter(|years| !RULES_YEARS.contains(years));
        let rules = RULES_YEARS.into_iter().chain(own_rule).filter(|_| setup.is_in_low_orbit());

        Some(Self {
            mean: under(Cycle::Mean),
            low_cycle: under(Cycle::Low),
            high_cycle: under(Cycle::High),
            rules: rules.map(rule).collect(),
            trades: (lifetime.trades && setup.is_in_low_orbit()).then(|| Trades::new(setup, record)),
        })
    }
}

impl Trades {
    fn new(setup: &Setup, record: &Record) -> Self {
        let altitudes = record.points.iter().filter(|point| point.variable == Variable::Altitude);
        let altitude_point = |point: &SweepPoint| AltitudePoint {
            altitude_km: 1e-3 * point.value,
            cycle: point.cycle,
            years: point.years,
        };
        let launch_point = |point: &SweepPoint| LaunchPoint {
            launch: day(setup.forces.dynamics.epoch.after(point.value)),
            years: point.years,
        };
        let burn = |trial: Trial| DisposalBurn { perigee_km: 1e-3 * trial.value, delta_v_m_s: trial.delta_v };

        Self {
            max_altitude_km: record.found(Remedy::Altitude).map(|trial| 1e-3 * trial.value),
            min_area_m2: record.found(Remedy::Area).map(|trial| trial.value),
            disposal_burn: record.found(Remedy::Burn).map(burn),
            remedies: record.remedies.iter().map(RemedyReport::new).collect(),
            by_altitude: altitudes.map(altitude_point).collect(),
            by_launch_date: record.sweep(Variable::LaunchDate, Cycle::Mean).map(launch_point).collect(),
        }
    }
}
