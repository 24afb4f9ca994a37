//! A study's errors and warnings, restated at the mission's own keys.

use super::{derive::RANGE_NOISE, name::StudyName, scenario::Scenario, shared::{self, ORBIT}};
use crate::{InputError, format::{document::{self, is_within}, error::{Key, key, Problem}, typed, warning::Warning}};

/// Where the value at one of a study's keys comes from.
enum Source {
    /// The mission has that very value at this key.
    Shared(Key),
    /// This entry of the mission's settings gives it.
    Setting(Key),
    /// It is derived from the mission's value at this key.
    Derived(Key),
    /// It is the study's usual value, which only a setting would change.
    Usual,
}

impl Source {
    fn of(mission: &Scenario, study: StudyName, path: &str) -> Self {
        if is_within(path, ORBIT) {
            return Self::Shared(key("constellation"));
        }

        // Where the mission leaves a shared value out, the study has a stand-in.
        let table = shared::table(mission, study);
        let values = typed::write(mission);
        let owner = table.iter().rfind(|shared| is_within(path, &shared.in_study));
        let is_stand_in = owner.is_some_and(|owner| document::get(&values, &owner.in_mission).is_null());
        let derived = derived_from(mission, study, path);
        if let Some(in_mission) = shared::in_mission(&table, path).filter(|_| !is_stand_in || derived.is_none()) {
            return Self::Shared(key(&in_mission));
        }

        let setting = |is_related: &dyn Fn(&str) -> bool| {
            let index = mission.settings.iter().rposition(|setting| {
                setting.study == study && !shared::touches(&table, &setting.key) && is_related(&setting.key)
            })?;
            Some(Self::Setting(key("settings").item(index)))
        };
        setting(&|set| is_within(path, set))
            .or(derived.map(Self::Derived))
            .or_else(|| setting(&|set| is_within(set, path)))
            .unwrap_or(Self::Usual)
    }

    fn key(&self) -> Key {
        match self {
            Self::Shared(key) | Self::Setting(key) | Self::Derived(key) => key.clone(),
            Self::Usual => key("settings"),
        }
    }
}

/// Returns the part of the mission that decides a value which the study does not share with it.
fn derived_from(mission: &Scenario, study: StudyName, path: &str) -> Option<Key> {
    let is_in = |other: &str| is_within(path, other);
    let has_propulsion = mission.propulsion.is_some();

    Some(match study {
        StudyName::Determination if is_in("tracking") && path.ends_with(RANGE_NOISE) => key("radio"),
        StudyName::Determination if is_in("tracking") => {
            // The stations are the first trackers, and the GPS receiver is the last.
            let stations = if StudyName::Ranging.applies(mission) { mission.stations.len() } else { 0 };
            match document::steps(path).nth(1).and_then(|index| index.parse::<usize>().ok()) {
                Some(index) if index < stations => key("stations").item(index),
                None if stations > 0 => key("stations"),
                _ => key("gps"),
            }
        }
        StudyName::Orbit if is_in("budget.disposal") => key("requirements.disposal_years"),
        StudyName::Orbit if is_in("budget.isp_s") && has_propulsion => key("propulsion.isp_s"),
        StudyName::Orbit if is_in("budget.dry_mass_kg") && has_propulsion => key("propulsion.propellant_kg"),
        StudyName::Orbit if path == "budget" && has_propulsion => key("propulsion"),
        StudyName::Orbit if is_in("slot.longitude_deg") => key("constellation"),
        StudyName::Coverage if path == "constellations" => key("constellation"),
        StudyName::Agile if is_in("mode.targets") && mission.area.is_some() => key("area"),
        _ => return None,
    })
}

/// Restates a study's error. One with no key is about the study as a whole.
pub fn error(mission: &Scenario, study: StudyName, error: &InputError) -> InputError {
    let title = study.title();
    let path = error.path();
    let problem = error.problem();
    if path.is_empty() {
        return InputError::whole(format!("{title} has no result. {problem}"));
    }
    if let Some(reentry) = reentry(mission, study, error) {
        return reentry;
    }

    let source = Source::of(mission, study, path);
    source.key().fault(match source {
        Source::Shared(_) => problem.to_string(),
        Source::Setting(_) => format!("sets {title}'s {path}, which {problem}"),
        Source::Derived(_) => format!("gives {title} its {path}, which {problem}"),
        Source::Usual => format!("leaves {title} its usual {path}, which {problem}"),
    })
}

/// Determination refuses an orbit that re-enters within its arc, and advises a shorter arc. That would not help a
/// mission, and one with propulsion does not decay at all.
fn reentry(mission: &Scenario, study: StudyName, error: &InputError) -> Option<InputError> {
    let Problem::Advised { fact, .. } = error.problem() else { return None };
    let problem = match mission.propulsion {
        Some(_) => format!(
            "is too low for {}, which leaves out the thrust that holds the orbit: without it, the satellite {fact}; raise the orbit",
            study.title()
        ),
        None => format!("{fact}; raise the orbit"),
    };
    Some(key("constellation").fault(problem))
}

/// Restates a study's warning.
pub fn warning(mission: &Scenario, study: StudyName, warning: &Warning) -> Warning {
    let title = study.title();
    let source = Source::of(mission, study, &warning.key);
    let place = match source {
        Source::Shared(_) | Source::Derived(_) => String::new(),
        Source::Setting(_) | Source::Usual => format!(" The setting is in the {title} tab."),
    };
    Warning::new(&source.key(), format!("{title}: {}{place}", warning.text))
}
