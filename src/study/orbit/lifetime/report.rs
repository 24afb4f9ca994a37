//! The lifetime section of the orbit report.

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

/// The combined results of the lifetime's jobs.
#[derive(Debug, Default)]
pub struct Record {
    /// The decay under each solar cycle, with the mean cycle first.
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

    /// Returns the points of the sweep of one variable under one solar cycle.
    pub fn sweep(&self, variable: Variable, cycle: Cycle) -> impl Iterator<Item = &SweepPoint> {
        self.points.iter().filter(move |point| point.variable == variable && point.cycle == cycle)
    }
}

#[derive(Debug, Serialize)]
pub struct LifetimeReport {
    /// The re-entry under the mean solar cycle, or under the scenario's constant activity.
    #[serde(flatten)]
    pub mean: Reentry,
    /// The re-entry under a low solar cycle. With a constant activity, it is the same as the mean result.
    pub low_cycle: Reentry,
    /// The re-entry under a high solar cycle. With a constant activity, it is the same as the mean result.
    pub high_cycle: Reentry,
    /// The verdict on each disposal rule. The list is empty above low orbit, where the rules do not apply.
    pub rules: Vec<Rule>,
    pub trades: Option<Trades>,
}

/// The time of re-entry. Both fields are null if the satellite is still in orbit after 200 years.
#[derive(Clone, Debug, Serialize)]
pub struct Reentry {
    /// The lifetime, in years from the epoch.
    pub years: Option<f64>,
    /// The date of re-entry, in UTC.
    pub reentry: Option<String>,
}

/// The verdict on a disposal rule. It counts the scenario's own drag sail and disposal burn, but not the disposal that
/// the Δv budget plans.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Rule {
    /// The years that the rule allows from the mission's end to re-entry.
    pub years: f64,
    /// Whether the rule is met under the mean solar cycle.
    pub meets: bool,
    pub meets_in_low_cycle: bool,
    pub meets_in_high_cycle: bool,
}

/// The altitude, the area and the burn that each just meet the scenario's own disposal rule under the mean solar cycle,
/// and the curves of lifetime against altitude and against launch date.
#[derive(Debug, Serialize)]
pub struct Trades {
    /// The highest mean altitude at the epoch that meets the rule, or the highest perigee of an eccentric orbit. It is
    /// null unless the search found a limit.
    pub max_altitude_km: Option<f64>,
    /// The least area from the mission's end on that meets the rule. It is null unless the search found a limit, and
    /// null if the satellite re-enters before the mission's end.
    pub min_area_m2: Option<f64>,
    /// The least burn that meets the rule. It is null if none was found, or if the satellite re-enters before the
    /// mission's end.
    pub disposal_burn: Option<DisposalBurn>,
    /// The altitude, the area and the burn again, each rounded to a value that can be given to its scenario key.
    pub remedies: Vec<RemedyReport>,
    pub by_altitude: Vec<AltitudePoint>,
    pub by_launch_date: Vec<LaunchPoint>,
}

/// The value to give one of the scenario's keys, so that the disposal rule is met.
#[derive(Debug, Serialize)]
pub struct RemedyReport {
    pub key: &'static str,
    pub outcome: Outcome,
    /// The value, in the key's unit. The lifetime was computed with exactly this value, and meets the rule.
    pub value: Option<f64>,
    /// The `orbit.eccentricity` that an eccentric orbit must be given together with the altitude in `value`.
    pub eccentricity: Option<f64>,
    /// The value at which the search ended, if it found no limit. For an eccentric orbit's altitude, it is the perigee.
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

/// A single disposal burn, made at apogee at the mission's end.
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
    /// Returns the lifetime's report, or `None` if the scenario asks for no lifetime or no decay has a result yet.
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
