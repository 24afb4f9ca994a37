//! The analyses that lead from a verdict to a design.
//!
//! Each is a plain function that puts [`Question`]s to a [`Judge`] and makes its report from the answers. While some are
//! unanswered it reports what it has so far. It is called again from the start whenever more are known, both to plan the next
//! trials and to make the report, so the result does not depend on the number of workers.

pub mod compare;
pub mod fixes;
pub mod fleets;
mod judge;
pub mod search;
pub mod stations;
pub mod trade;

use serde::{Deserialize, Serialize};

use self::{
    compare::{Compared, KeptDesign},
    fixes::Fixes,
    fleets::PartialFleets,
    judge::Judge,
    search::{Search, SearchReport},
    stations::{StationChoice, StationReport},
    trade::{InputTrade, TradeReport},
};
use super::{
    question::{Answer, Question},
    scenario::Scenario,
};
use crate::format::{
    document,
    error::{Checked, key},
    typed,
    warning::Warning,
};

/// The explorations that a scenario asks for. [`super::file`] describes each key.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Explorations {
    pub fixes: bool,
    pub search: Option<Search>,
    pub trade: Option<InputTrade>,
    pub choose_stations: Option<StationChoice>,
    pub partial_fleets: bool,
    pub designs: Vec<KeptDesign>,
}

/// One kind of exploration.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Exploration {
    Compare,
    Search,
    Trade,
    Stations,
    PartialFleets,
    Fixes,
}

/// The result of each exploration that is asked for and can be made.
#[derive(Debug, Default, Serialize)]
pub struct Explored {
    pub fixes: Option<Fixes>,
    pub search: Option<SearchReport>,
    pub trade: Option<TradeReport>,
    pub choose_stations: Option<StationReport>,
    pub partial_fleets: Option<PartialFleets>,
    pub designs: Option<Vec<Compared>>,
    /// A warning for each that cannot be made.
    #[serde(skip)]
    pub obstacles: Vec<Warning>,
}

impl Explorations {
    pub(super) fn check(&self) -> Checked {
        self.search.map_or(Ok(()), |search| search.check(&key("search")))?;
        self.trade.as_ref().map_or(Ok(()), |trade| trade.check(&key("trade")))?;
        self.choose_stations.as_ref().map_or(Ok(()), |choice| choice.check(&key("choose_stations")))?;
        compare::check(&self.designs, &key("designs"))
    }

    /// Returns those that are asked for, in the order in which they are run, each with the keys that it alone needs.
    pub fn each(&self) -> Vec<(Exploration, Self)> {
        let none = Self::default;
        let all = [
            (Exploration::Compare, Self { designs: self.designs.clone(), ..none() }),
            (Exploration::Search, Self { search: self.search, ..none() }),
            (Exploration::Trade, Self { trade: self.trade.clone(), ..none() }),
            (Exploration::Stations, Self { choose_stations: self.choose_stations.clone(), ..none() }),
            (Exploration::PartialFleets, Self { partial_fleets: self.partial_fleets, ..none() }),
            (Exploration::Fixes, Self { fixes: self.fixes, ..none() }),
        ];
        all.into_iter().filter(|(_, own)| *own != none()).collect()
    }
}

impl Exploration {
    /// Returns the questions that the exploration asks next, and about what share of its work is done.
    pub fn next_questions(self, scenario_json: &str, answers: &[Answer]) -> (Vec<Question>, f64) {
        let Ok(scenario) = document::parse_json(scenario_json).and_then(|json| typed::read(&json, &[])) else {
            return (Vec::new(), 1.0);
        };
        let judge = Judge::new(answers);
        self.explore(&scenario, &judge, &mut Explored::default());
        judge.into_next_questions()
    }

    fn explore(self, scenario: &Scenario, judge: &Judge, found: &mut Explored) {
        /// Keeps a report, or the warning that says why there is none.
        fn keep<R>(outcome: Option<Result<R, Warning>>, obstacles: &mut Vec<Warning>) -> Option<R> {
            outcome?.map_err(|warning| obstacles.push(warning)).ok()
        }

        let Scenario { mission, explore, .. } = scenario;
        let obstacles = &mut found.obstacles;
        match self {
            Self::Compare => found.designs = Some(compare::judged(&explore.designs, judge)),
            Self::Search => found.search = keep(explore.search.map(|search| search.run(mission, judge)), obstacles),
            Self::Trade => {
                found.trade = keep(explore.trade.as_ref().map(|trade| trade.run(scenario, judge)), obstacles)
            }
            Self::Stations => {
                let outcome = explore.choose_stations.as_ref().map(|choice| choice.run(mission, judge));
                found.choose_stations = keep(outcome, obstacles);
            }
            Self::PartialFleets => found.partial_fleets = keep(Some(fleets::judged(mission, judge)), obstacles),
            Self::Fixes => found.fixes = Some(fixes::find(mission, judge)),
        }
    }

    /// Returns about how many times as much work as the verdict the exploration makes. Fixes count as none: they are sought
    /// only after a miss has been shown, and can be stopped.
    pub fn verdicts(self, Scenario { mission, explore, .. }: &Scenario) -> f64 {
        /// A first month costs about this share of a verdict, once the studies that it leaves unchanged are known.
        const FIRST_MONTH: f64 = 0.01;

        match self {
            Self::Compare => explore.designs.len() as f64,
            Self::Search => 6.0 + FIRST_MONTH * explore.search.map_or(0, Search::count) as f64,
            Self::Trade => 0.7 * explore.trade.as_ref().map_or(0, InputTrade::count) as f64,
            Self::Stations => 4.0,
            Self::PartialFleets => 0.4 * fleets::launch_sizes(mission).len() as f64 + 1.5,
            Self::Fixes => 0.0,
        }
    }
}

impl Explored {
    /// Makes each exploration's report from the answers so far.
    pub fn new<'a>(scenario: &Scenario, answers: impl IntoIterator<Item = &'a Answer>) -> Self {
        let judge = Judge::new(answers);
        let mut found = Self::default();
        for (exploration, _) in scenario.explore.each() {
            exploration.explore(scenario, &judge, &mut found);
        }
        found
    }
}
