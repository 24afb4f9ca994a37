//! Joins the parts of each job into one record.

use super::{Part, budget, history, lifetime, relative, scenario::Scenario, station_keeping, survey};
use crate::astro::forces::Force;

/// The results of all the study's jobs, from which the report and the charts are made.
#[derive(Debug, Default)]
pub struct Records {
    pub survey: Vec<survey::Row>,
    /// The history of the first satellite, with no burns.
    pub nominal: history::Record,
    pub without: Option<Comparison>,
    /// The companion's motion relative to the first satellite, with no burns.
    pub free_drift: Option<relative::Record>,
    /// The companion's motion relative to the first satellite, through the transfer and up to the rendezvous.
    pub transfer: Option<relative::Record>,
    pub station_keeping: Option<station_keeping::Record>,
    pub lifetime: lifetime::report::Record,
    pub budget: budget::report::Record,
}

/// The first satellite, propagated again with one force off.
#[derive(Debug)]
pub struct Comparison {
    pub omitted: Force,
    pub history: history::Record,
    /// The offsets of this trajectory from the nominal trajectory.
    pub difference: relative::Record,
}

/// The parts of one job, joined. Only the field for that kind of job is filled.
#[derive(Default)]
struct Joined {
    survey: Vec<survey::Row>,
    history: history::Record,
    pair: relative::Record,
    station_keeping: station_keeping::Record,
}

impl Joined {
    fn new(parts: Vec<Part>) -> Self {
        let mut joined = Self::default();
        for part in parts {
            match part {
                Part::Survey(rows) => joined.survey = rows,
                Part::History(record) => joined.history.append(&record),
                Part::Pair(record) => joined.pair.append(&record),
                Part::StationKeeping(record) => joined.station_keeping.append(&record),
                Part::Lifetime(_) | Part::Budget(_) => {}
            }
        }
        joined
    }
}

impl Records {
    /// Joins the parts of every job. The jobs come in the order of the study's plan, which starts with `decays` decay
    /// jobs. A job that has not begun gives an empty record.
    pub(super) fn new(scenario: &Scenario, decays: usize, parts: Vec<Vec<Part>>) -> Self {
        let mut jobs = parts.into_iter();
        let mut long_term: Vec<Part> = jobs.by_ref().take(decays).flatten().collect();
        let mut next_job = || Joined::new(jobs.next().unwrap_or_default());

        let mut records = Self { survey: next_job().survey, nominal: next_job().history, ..Self::default() };
        if let Some(omitted) = scenario.without {
            records.without = Some(Comparison { omitted, history: next_job().history, difference: next_job().pair });
        }
        if let Some(companion) = &scenario.companion {
            records.free_drift = Some(next_job().pair);
            if companion.rendezvous.is_some() {
                records.transfer = Some(next_job().pair);
            }
        }
        if scenario.keeping().is_some() {
            records.station_keeping = Some(next_job().station_keeping);
        }

        // The remaining jobs belong to the lifetime or the budget, and each part's variant says which.
        long_term.extend(jobs.flatten());
        for part in long_term {
            match part {
                Part::Lifetime(part) => records.lifetime.add(part),
                Part::Budget(part) => records.budget.add(part),
                _ => {}
            }
        }
        records
    }
}
