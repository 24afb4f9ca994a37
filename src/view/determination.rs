//! The view of the determination study.

mod budgets;
mod charts;
mod form;
mod stations;
mod summary;

use serde_json::Value;

use super::{
    View,
    about::{About, about},
    common::{imports, satellite},
    form::{Form, literal},
    proposal::Proposal,
    sheet::Sheet,
};
use crate::{
    format::{
        document,
        import::{
            self, Import,
            choices::{Reading, Remark},
        },
        number::counted,
        place_line::Location,
        typed,
    },
    study::{
        common::carried::{Body, Carried, Start},
        determination::{
            Determination,
            report::Report,
            scenario::{MAX_TRACKERS, Scenario},
        },
    },
};

impl View for Determination {
    const ABOUT: About = about!("determination", "Determination", "How well will the orbit be known and predicted?", [
        "paper": "Paper: KOMPSAT's five cases",
        "launch": "The first hours after launch",
        "monte-carlo": "Two stations, checked by Monte Carlo",
        "geostationary": "A geostationary satellite",
    ]);

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let scenario = &self.scenario;
        let carried = Carried::integrated(
            &self.start,
            self.dynamics.environment(0.0),
            Start { epoch: scenario.epoch.clone(), orbit: scenario.orbit },
            Body { forces: scenario.forces, spacecraft: scenario.spacecraft },
        );
        Sheet {
            carried,
            charts: charts::all(self, report),
            tables: summary::tables(self, report),
            ..summary::headline(self, report)
        }
    }

    /// The ranging study's error becomes the noise of every range.
    fn receive(scenario: &mut Self::Scenario, carried: &Carried) {
        let satellite = satellite::Satellite {
            epoch: &mut scenario.epoch,
            orbit: &mut scenario.orbit,
            forces: &mut scenario.forces,
            spacecraft: &mut scenario.spacecraft,
        };
        satellite.receive(carried);
        super::as_json(scenario, |scenario| {
            for list in stations::lists(scenario) {
                document::edit_list(scenario, &list, |trackers| {
                    let ranges = trackers.iter_mut().filter_map(|tracker| tracker["noise"].get_mut("range_m"));
                    ranges
                        .for_each(|noise| carried.range_error_m.into_iter().for_each(|metres| *noise = metres.into()));
                });
            }
        })
    }

    fn reveal(scenario: &mut Self::Scenario, path: &str) -> Option<String> {
        super::as_json(scenario, |scenario| {
            let case = match path.split(['[', ']', '.']).collect::<Vec<_>>()[..] {
                ["cases", index, ..] => 1 + index.parse::<usize>().ok()?,
                ["name" | "arc_days" | "tracking", ..] if scenario["cases"][0].is_object() => 0,
                _ => return None,
            };
            scenario["focus"] = case.into();
            let name = document::get(scenario, &Scenario::case_key(case).at("name").to_string()).as_str();
            Some(name.filter(|name| !name.is_empty()).map_or_else(|| format!("Case {}", case + 1), String::from))
        })
    }

    /// Places become the stations of the case in focus, and of those that share all of its stations.
    /// In each they measure as its first station did.
    fn import(scenario: &mut Self::Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        let places = match import {
            Import::Places(places) => places,
            Import::Area(..) => {
                return Err(Remark::new("This is an area, but this study takes stations. Areas go into Coverage."));
            }
            other => return imports::orbit::<Self>(scenario, other, reading),
        };
        super::as_json(scenario, |scenario| {
            import::at_most(places.len(), MAX_TRACKERS, "stations")?;
            if places.iter().any(|place| place.height_m.is_none()) {
                reading.note("A station with no height is put at 0 m.");
            }
            if places.iter().any(|place| place.mask_deg.is_none()) {
                reading.note("A station with no mask takes that of the first station so far, or else 5°.");
            }
            let lists = stations::lists_like(scenario, &form::in_focus(scenario, "tracking"));
            for list in &lists {
                document::edit_list(scenario, list, |trackers| replace_stations(trackers, &places));
            }
            let whose = match lists.len() {
                1 => "this case's stations".into(),
                cases => format!("the stations that {cases} cases share"),
            };
            let summary = format!("{} will replace {whose}.", counted(places.len(), "station", "stations"));
            Ok(imports::places(summary, &places))
        })
    }
}

fn replace_stations(trackers: &mut Vec<Value>, places: &[Location]) {
    let first = trackers.iter().find(|tracker| stations::is_station(tracker));
    let model = first.cloned().unwrap_or_else(|| literal(form::STATION));
    trackers.retain(|tracker| !stations::is_station(tracker));
    for place in places {
        let mut station = model.clone();
        station["name"] = place.name.as_str().into();
        station["lat_deg"] = typed::number(place.lat_deg);
        station["lon_deg"] = typed::number(place.lon_deg);
        station["height_m"] = typed::number(place.height_m.unwrap_or(0.0));
        if let Some(mask) = place.mask_deg {
            station["min_elevation_deg"] = typed::number(mask);
        }
        trackers.push(station);
    }
}
