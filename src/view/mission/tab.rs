//! A study's tab as a view of a mission. The page's scenario stays the mission, and names the tab in `view.tab`.

use serde_json::Value;

use crate::{
    format::{document, error::Checked, typed},
    study::{
        Study,
        mission::{Mission, absorb, derive, name::StudyName, scenario::Scenario},
    },
};

/// The value of a mission's `study` key.
pub const MISSION: &str = Mission::NAME;
/// Where a ranging report has the error of each PLL, and the index of the one to use.
const PLLS: &str = "/loops";
const BEST_PLL: &str = "/best_loop";

/// The study whose tab is open, if the mission gives it a scenario. If not, the verdict is shown, and says why.
pub(super) fn open_in(mission: &Scenario) -> Option<StudyName> {
    mission.view.tab.filter(|&study| study.applies(mission) && Task::of_study(mission, study).is_ok())
}

fn mission_in(scenario: &Value) -> Option<Scenario> {
    (scenario["study"] == MISSION).then(|| typed::read(scenario, &document::ENVELOPE).ok())?
}

/// The name of the tab that shows a scenario.
pub fn showing(scenario: &Value) -> &str {
    let open = (!scenario["view"]["tab"].is_null()).then(|| open_in(&mission_in(scenario)?));
    open.flatten().map_or_else(|| scenario["study"].as_str().unwrap_or_default(), |study| study.key())
}

/// A mission as the tab of this name shows it. The error completes "It needs".
pub fn turned_to(mission: &Value, tab: &str) -> Result<Value, &'static str> {
    let study = StudyName::of_key(tab);
    let mut turned = mission.clone();
    let lacks = document::edit(&mut turned, |mission: &mut Scenario| {
        mission.view.tab = study;
        study?.lacks(mission)
    });
    lacks.ok().flatten().map_or(Ok(turned), Err)
}

/// What a study's workers are to compute for a scenario of the page.
pub struct Task {
    pub scenario: Value,
    /// The ranging scenario whose error it must first be given, by [`Task::fed`].
    pub ranging: Option<Value>,
}

impl Task {
    /// The open tab's own scenario, if this is a mission with such a tab. Any other scenario is its own task.
    pub fn of(scenario: Value) -> Self {
        let of_tab = mission_in(&scenario).and_then(|mission| Self::of_study(&mission, open_in(&mission)?).ok());
        let Some(mut task) = of_tab else { return Self { scenario, ranging: None } };

        // An exported file may take its name from the title.
        if let Some(title) = scenario.get("title") {
            task.scenario["title"] = title.clone();
        }
        task
    }

    fn of_study(mission: &Scenario, study: StudyName) -> Checked<Self> {
        let ranging = derive::needs_ranging(mission, study).then(|| derive::for_verdict(mission, StudyName::Ranging));
        Ok(Self { scenario: derive::scenario(mission, study)?, ranging: ranging.transpose()? })
    }

    /// The pointers into ranging's report that [`Task::range_error`] needs.
    pub fn ranging_quotes() -> Vec<String> {
        vec![PLLS.into(), BEST_PLL.into()]
    }

    /// From the report's values at those pointers. There is none without a pass.
    pub fn range_error(quoted: impl Fn(&str) -> Option<Value>) -> Option<f64> {
        quoted(PLLS)?[quoted(BEST_PLL)?.as_u64()? as usize]["max_error_m"].as_f64()
    }

    pub fn fed(mut self, range_error_m: Option<f64>) -> Value {
        derive::feed(&mut self.scenario, range_error_m);
        self.scenario
    }
}

/// A mission with all that it can share of a study's own scenario, as that study's tab shows it.
pub fn with_values_of(mission: &Value, own: &Value) -> Option<Value> {
    let study = StudyName::of_key(own["study"].as_str()?)?;
    let mut taken = absorb::shared_values(&mission_in(mission)?, study, own)?;
    taken.view.tab = study.applies(&taken).then_some(study);
    Some(document::enveloped(mission, typed::write(&taken)))
}
