//! The answer, the cards and the charts of the orbital lifetime.

use super::{
    answer::Answer,
    names::{self, cycle_name, years},
    remedies,
};
use crate::{
    astro::{
        solar_activity::{self, Activity, Cycle},
        time::{DAY, Instant, YEAR},
    },
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::{date, number::exact},
    numeric::linspace,
    study::orbit::{
        lifetime::{
            decay::Heights,
            report::{LifetimeReport, Record, Reentry, Rule},
            setup::{HORIZON_YEARS, Setup},
            sweep::{SWEEP_YEARS, Variable},
        },
        scenario::Scenario,
    },
    view::{
        common::dates::DateAxis,
        sheet::{Card, Tone},
    },
};

/// The number of points on a curve of the solar flux.
const FLUX_POINTS: usize = 600;
/// The solar flux, sfu, that reaches the top of the chart when the flux is drawn behind the apogee and perigee.
const BACKDROP_FLUX: f64 = 700.0;
/// Heights are drawn on a logarithmic axis once the apogee is this many times the perigee.
const LOG_RATIO: f64 = 5.0;

/// A lifetime report, with the scenario, the setup and the recorded decays that are needed to show it.
pub struct Lifetime<'a> {
    pub scenario: &'a Scenario,
    pub setup: &'a Setup,
    pub report: &'a LifetimeReport,
    pub record: &'a Record,
}

fn rough_date(reentry: &Reentry) -> Option<&str> {
    Some(names::rough_date(reentry.reentry.as_deref()?, reentry.years?))
}

fn wait(reentry: &Reentry) -> String {
    reentry.years.map_or_else(|| format!("over {}", years(HORIZON_YEARS)), years)
}

fn verdict(rule: &Rule) -> &'static str {
    match [rule.meets_in_low_cycle, rule.meets, rule.meets_in_high_cycle] {
        [true, true, true] => "meets",
        [false, false, false] => "misses",
        [_, true, _] => "probably meets",
        [_, false, _] => "probably misses",
    }
}

impl Lifetime<'_> {
    fn epoch(&self) -> Instant {
        self.setup.forces.dynamics.epoch
    }

    fn own_rule(&self) -> Option<&Rule> {
        self.report.rules.iter().find(|rule| rule.years == self.scenario.disposal_rule_years)
    }

    /// Returns whether the low and the high solar cycle give different lifetimes, after rounding for display.
    fn has_range(&self) -> bool {
        wait(&self.report.low_cycle) != wait(&self.report.high_cycle)
    }

    fn observed(&self) -> Option<Instant> {
        date::parse(self.scenario.lifetime.as_ref()?.observed_reentry.as_ref()?)
    }

    pub fn answer(&self) -> Answer {
        let LifetimeReport { mean, low_cycle, high_cycle, rules, .. } = self.report;
        let mut text = match [high_cycle, mean, low_cycle].map(rough_date) {
            [None, None, None] => format!("The satellite stays up for {}.", wait(mean)),
            [_, Some(date), _] if !self.has_range() => {
                format!("The satellite re-enters after about {}, around {date}.", wait(mean))
            }
            [Some(high), Some(date), Some(low)] if high != low => {
                // Where the Sun and Moon govern the decay, the mean cycle's date need not lie between the others.
                let [first, last] = [high.min(low).min(date), high.max(low).max(date)];
                format!(
                    "The satellite re-enters between {first} and {last}: after about {} under the mean solar cycle.",
                    wait(mean)
                )
            }
            [_, Some(date), Some(_)] => format!("The satellite re-enters after about {}, around {date}.", wait(mean)),
            [_, Some(date), None] => {
                format!("The satellite re-enters around {date}, or far later if the Sun is quiet.")
            }
            [_, None, _] => format!("The satellite probably stays up for {}.", wait(mean)),
        };

        let clauses = rules.chunk_by(|a, b| verdict(a) == verdict(b)).map(|alike| {
            let names: Vec<String> = alike.iter().map(|rule| format!("{}-year", exact(rule.years))).collect();
            format!(
                "{} the {} {}",
                verdict(&alike[0]),
                names.join(" and "),
                if alike.len() > 1 { "disposal rules" } else { "disposal rule" }
            )
        });
        if !rules.is_empty() {
            let means = match (self.setup.disposal_area, self.setup.disposal_burn) {
                (None, None) => "With no burn",
                (Some(_), None) => "With its drag sail",
                (None, Some(_)) => "With its disposal burn",
                (Some(_), Some(_)) => "With its drag sail and disposal burn",
            };
            text += &format!(" {means} it {}.", clauses.collect::<Vec<_>>().join(", and "));
        }

        let tone = self.own_rule().map_or(Tone::Neutral, |rule| {
            let verdicts = [rule.meets_in_low_cycle, rule.meets, rule.meets_in_high_cycle];
            Tone::of(verdicts.into_iter().filter(|&meets| meets).count(), verdicts.len())
        });
        Answer { text, tone }
    }

    pub fn cards(&self) -> Vec<Card> {
        let LifetimeReport { mean, low_cycle, high_cycle, trades, .. } = self.report;
        let mut card = Card::new("Lifetime");
        if self.has_range() {
            for (cycle, reentry) in [(Cycle::Mean, mean), (Cycle::Low, low_cycle), (Cycle::High, high_cycle)] {
                card = card.with(cycle_name(cycle), wait(reentry));
            }
        } else {
            card = card.with("From the epoch", wait(mean));
        }
        if let Some(date) = rough_date(mean) {
            card = card.with("Re-entry", date);
        }
        if let Some(observed) = self.observed() {
            let real = years((observed.tt() - self.epoch().tt()) / YEAR);
            card = card.with("Real lifetime", real).with("Real re-entry", observed.civil().date().to_string());
        }

        [card]
            .into_iter()
            .chain(trades.is_some().then(|| remedies::card(self.scenario, self.setup, self.record)))
            .collect()
    }

    pub fn charts(&self) -> Vec<Chart> {
        let ends = self.record.decays.iter().filter_map(|decay| Some(decay.heights.last()?.t));
        let observed = self.observed().map(|instant| instant.tt() - self.epoch().tt());
        let end = ends.chain(observed).fold(DAY, f64::max).min(HORIZON_YEARS * YEAR) * 1.04;
        let dates = DateAxis::new("Time from the epoch", self.epoch(), [0.0, end]);

        let mut charts = vec![self.heights(&dates, end, observed)];
        if self.report.trades.is_some() {
            charts.extend([self.by_altitude(), self.by_launch_date()]);
        }
        charts.push(self.flux(&dates, end));
        charts
    }

    /// Returns the solar cycles that are drawn, each with the index of its series colour.
    fn cycles(&self) -> impl Iterator<Item = (usize, Cycle)> {
        let drawn = if self.has_range() { self.record.decays.len() } else { 1 };
        Cycle::ALL.into_iter().enumerate().take(drawn)
    }

    fn flux_curve(&self, activity: Activity, dates: &DateAxis, end: f64) -> impl Iterator<Item = Xy> {
        linspace(0.0, end, FLUX_POINTS).map(move |t| [dates.x(t), activity.at(self.epoch().after(t)).f107_mean])
    }

    fn heights(&self, dates: &DateAxis, end: f64, observed: Option<f64>) -> Chart {
        let all = || self.record.decays.iter().flat_map(|decay| &decay.heights);
        let top_km = 1.05e-3 * all().map(|heights| heights.apogee).fold(0.0, f64::max);
        let is_log = all().next().is_some_and(|first| first.apogee > LOG_RATIO * first.perigee);
        let y = if is_log { Axis::log("Altitude", "km") } else { Axis::linear("Altitude", "km").range(0.0, top_km) };

        let mut layers = Vec::new();
        let mut caption =
            "These are the mean orbit's altitudes above the equatorial radius. The air thickens when the Sun is active.".to_string();
        if !is_log && matches!(self.setup.forces.activity, Activity::Cycle(_)) {
            let scaled = self
                .flux_curve(self.setup.forces.activity, dates, end)
                .map(|[x, flux]| [x, flux / BACKDROP_FLUX * top_km]);
            let outline = scaled.chain([[dates.x(end), 0.0], [0.0, 0.0]]).collect();
            layers.push(Layer::new("Solar flux", Ink::Muted, Mark::Fill(vec![outline])).guide());
            caption += " The solar flux in the background is not to scale.";
        }

        for ((index, cycle), decay) in self.cycles().zip(&self.record.decays) {
            let line = |height: fn(&Heights) -> f64| {
                decay.heights.iter().map(|at| [dates.x(at.t), 1e-3 * height(at)]).collect()
            };
            let name = if self.has_range() { cycle_name(cycle) } else { "Apogee and perigee" };
            let lines = Mark::Lines(vec![line(|at| at.apogee), line(|at| at.perigee)]);
            layers.push(Layer::new(name, Ink::Series(index), lines).sized(1.4));
        }

        let deadline = self.setup.mission_end + self.scenario.disposal_rule_years * YEAR;
        if self.own_rule().is_some() && deadline < end {
            layers.push(Layer::limit("The rule's limit", Mark::RuleX(dates.x(deadline))));
        }
        if let Some(t) = observed {
            layers.push(
                Layer::new("Real re-entry", Ink::Highlight, Mark::Points(vec![[dates.x(t), 100.0]], Symbol::Star))
                    .sized(7.0),
            );
        }
        Chart::new("decay", "Apogee and perigee", dates.axis.clone(), y).caption(caption).with(layers)
    }

    fn flux(&self, dates: &DateAxis, end: f64) -> Chart {
        let [_, record_end] = solar_activity::record();
        let recorded = record_end.tt() - self.epoch().tt();
        let setups = self.setup.under_each_cycle();
        let drawn = if recorded < end { setups.len() } else { 1 };

        let curve = |(index, setup): (usize, &Setup)| {
            let name = if drawn > 1 { cycle_name(setup.cycle()) } else { "" };
            Layer::curve(name, index, self.flux_curve(setup.forces.activity, dates, end)).dashed(0).sized(1.4)
        };
        let forecast =
            (drawn > 1 && recorded > 0.0).then(|| Layer::limit("Measured data ends", Mark::RuleX(dates.x(recorded))));
        Chart::new(
            "solar",
            "Solar activity",
            dates.axis.clone(),
            Axis::linear("F10.7, 81-day mean", "sfu").starting_at(0.0),
        )
        .caption(
            "The Sun's radio flux is a proxy for the ultraviolet light that heats and swells the upper atmosphere.",
        )
        .with(setups.iter().enumerate().take(drawn).rev().map(curve))
        .with(forecast)
    }

    /// Returns a horizontal line for each disposal rule, at the lifetime that just meets the rule.
    fn limits(&self) -> impl Iterator<Item = Layer> {
        self.report.rules.iter().enumerate().map(|(index, rule)| {
            Layer::limit(
                format!("{}-year rule", exact(rule.years)),
                Mark::RuleY(self.scenario.mission_years + rule.years),
            )
            .dashed(index + 1)
        })
    }

    fn yours(&self, x: f64) -> Option<Layer> {
        let years = self.report.mean.years.filter(|&years| years > 0.0)?;
        Some(Layer::new("Yours", Ink::Highlight, Mark::Points(vec![[x, years]], Symbol::Star)).sized(7.0))
    }

    fn by_altitude(&self) -> Chart {
        let curve = |(index, cycle): (usize, Cycle)| {
            let points = self.record.sweep(Variable::Altitude, cycle);
            let points =
                points.filter_map(|point| Some([1e-3 * point.value, point.years.filter(|&years| years > 0.0)?]));
            Layer::curve(cycle_name(cycle), index, points).dashed(0)
        };
        let cycles = Cycle::ALL.into_iter().enumerate().take(self.record.decays.len());

        let x = Axis::linear(if self.setup.is_eccentric() { "Initial perigee" } else { "Initial altitude" }, "km");
        Chart::new("lifetime-altitude", "Lifetime against altitude", x, Axis::log("Lifetime", "years"))
            .caption(format!(
                "Each curve ends where the satellite stays in orbit for {} after its mission.",
                years(SWEEP_YEARS)
            ))
            .with(cycles.map(curve))
            .with(self.limits())
            .with(self.yours(1e-3 * self.setup.altitude()))
    }

    fn by_launch_date(&self) -> Chart {
        let points = || self.record.sweep(Variable::LaunchDate, Cycle::Mean);
        let last = points().map(|point| point.value).fold(YEAR, f64::max);
        let dates = DateAxis::new("Delay of the launch", self.epoch(), [0.0, last]);
        let curve = points().filter_map(|point| Some([dates.x(point.value), point.years?]));

        let mut caption = "The same orbit, launched in later years, under the mean cycle.".to_string();
        if points().any(|point| point.years.is_none()) {
            caption += &format!(
                " A launch date is left out if the satellite would stay in orbit {} past its mission.",
                years(SWEEP_YEARS)
            );
        }
        Chart::new(
            "lifetime-launch",
            "Lifetime against launch date",
            dates.axis.clone(),
            Axis::linear("Lifetime", "years").starting_at(0.0),
        )
        .caption(caption)
        .with([Layer::curve("", 0, curve)])
        .with(self.limits())
        .with(self.yours(0.0))
    }
}
