//! The mission's two trades: the design window over altitude, and the map over inclination and altitude.
//!
//! Once the window's own altitudes are judged, rounds of probes find its edges and the notches of repeating ground tracks.

use super::{
    agenda::{Agenda, Extents},
    job::Part,
    outcome::Outcome,
    rows,
    scenario::Scenario,
};
use crate::{
    format::date,
    model::{first_satellite, metric::Topic, mission::Mission, verdict::Row},
    study::name::StudyName,
    trade::{
        Trade,
        design::Design,
        edges::{Edges, Probe},
        repeats,
        window::{Sample, Window},
    },
};

/// Returns the studies that apply and have a metric with a limit.
fn studies(mission: &Mission) -> Vec<StudyName> {
    let mut studies = StudyName::applying(mission);
    studies.retain(|study| study.metrics().iter().any(|metric| metric.limit(mission).is_some()));
    studies
}

/// The trades of one mission.
pub struct Trades<'a> {
    scenario: &'a Scenario,
    extents: &'a Extents,
    studies: Vec<StudyName>,
    window: Trade<Design>,
    map: Trade<Design>,
}

/// What the trades have come to.
pub struct Judged {
    pub window: Option<Window>,
    pub map: Option<Vec<Sample>>,
    /// The probes of the next round, once all jobs so far are done.
    pub next: Vec<Agenda>,
}

impl<'a> Trades<'a> {
    pub fn new(scenario: &'a Scenario, extents: &'a Extents) -> Self {
        let studies = studies(&scenario.mission);
        // A trade needs an altitude to choose, and something to judge it by.
        let is_possible = first_satellite::movable(&scenario.mission.constellation).is_some() && !studies.is_empty();
        let window = scenario.window.filter(|_| is_possible).map_or(Trade::empty(), Design::over_altitude);
        let map = scenario.map.filter(|_| is_possible);
        let map = map.map_or(Trade::empty(), |map| Design::over_grid(map.inclination_deg, map.altitude_km));
        Self { scenario, extents, studies, window, map }
    }

    fn agenda(&self, design: Design, studies: &[StudyName]) -> Agenda {
        let mut variant = self.scenario.mission.clone();
        design.apply(&mut variant.constellation);
        Agenda::of_variant(variant, self.extents, studies)
    }

    /// Returns the agendas of the window's designs, and then those of the map's. None depends on the mission's own altitude.
    pub fn agendas(&self) -> Vec<Agenda> {
        self.window.cases().iter().chain(self.map.cases()).map(|&design| self.agenda(design, &self.studies)).collect()
    }

    pub fn has_window(&self) -> bool {
        !self.window.cases().is_empty()
    }

    /// Takes the parts of an agenda's jobs from the front of `parts`, and returns its rows if they are all done.
    fn rows<'p>(&self, agenda: &Agenda, parts: &mut impl Iterator<Item = &'p Vec<Part>>) -> Option<Vec<Row>> {
        let outcomes = Outcome::gather(self.scenario, agenda, parts);
        outcomes.iter().all(|outcome| outcome.is_whole).then(|| rows::limited(agenda, &outcomes, false))
    }

    fn samples<'p>(&self, trade: &Trade<Design>, parts: &mut impl Iterator<Item = &'p Vec<Part>>) -> Vec<Sample> {
        let judged = trade.gather(|&design| self.rows(&self.agenda(design, &self.studies), parts));
        judged.into_iter().map(|(&design, rows)| Sample::new(design, rows)).collect()
    }

    /// Returns the altitudes of the short repeat cycles in the window, and the studies whose rows a repeat can move.
    fn repeat_probes(&self) -> Vec<Probe<StudyName>> {
        let mission = &self.scenario.mission;
        let is_limited = |study: &StudyName| {
            study.metrics().iter().any(|metric| metric.topic == Topic::Coverage && metric.limit(mission).is_some())
        };
        let suspects: Vec<StudyName> = self.studies.iter().copied().filter(is_limited).collect();

        let found =
            first_satellite::movable(&mission.constellation).zip(date::parse(&mission.start)).zip(self.scenario.window);
        let Some(((orbit, start), steps)) = found.filter(|_| !suspects.is_empty()) else { return Vec::new() };
        let probe = |altitude_km| Probe { altitude_km, suspects: suspects.clone() };
        repeats::altitudes_km(orbit, start, [steps.from, steps.to]).into_iter().map(probe).collect()
    }

    /// Judges the designs as far as they are computed. `parts` holds those of [`Trades::agendas`], and then those of each
    /// round of probes. The rounds follow from the results before them, so they are found again here, in the same order.
    pub fn judge<'p>(&self, parts: &mut impl ExactSizeIterator<Item = &'p Vec<Part>>) -> Judged {
        let samples = self.samples(&self.window, parts);
        let map = (!self.map.cases().is_empty()).then(|| self.samples(&self.map, parts));
        let mut is_whole = samples.len() == self.window.cases().len();

        let failing = |rows: &[Row], among: &[StudyName]| -> Vec<StudyName> {
            among
                .iter()
                .copied()
                .filter(|study| rows.iter().any(|row| row.study == study.key() && !row.is_met()))
                .collect()
        };
        let known = samples
            .iter()
            .map(|sample| (sample.design.altitude_km, sample.meets, failing(&sample.requirements, &self.studies)));
        let mut edges = Edges::new(known, if is_whole { self.repeat_probes() } else { Vec::new() });

        let mut next = Vec::new();
        while is_whole {
            let probes = edges.next_round();
            let agenda = |probe: &Probe<StudyName>| {
                self.agenda(Design { altitude_km: probe.altitude_km, inclination_deg: None }, &probe.suspects)
            };
            if probes.is_empty() || parts.len() == 0 {
                is_whole = probes.is_empty();
                next = probes.iter().map(agenda).collect();
                break;
            }
            for probe in &probes {
                match self.rows(&agenda(probe), parts) {
                    Some(rows) => edges.record(probe.altitude_km, failing(&rows, &probe.suspects)),
                    None => is_whole = false,
                }
            }
        }

        let window = self.has_window().then(|| Window::new(samples, edges.runs(), edges.notches_km(), is_whole));
        Judged { window, map, next }
    }
}
