//! The view of the determination study.

mod budgets;
mod charts;
mod form;
mod summary;

use serde_json::Value;

use super::{About, View, about, imports, satellite};
use crate::{
    InputError,
    app::{
        form::{Form, literal},
        sheet::{Preview, Sheet},
    },
    format::{
        catalog, document,
        error::Checked,
        import::{self, Import},
        number::counted,
    },
    study::{
        carried::Carried,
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
            self.dynamics.sky(0.0),
            &scenario.epoch,
            scenario.orbit,
            (scenario.forces, scenario.spacecraft),
        );
        Sheet {
            carried,
            charts: charts::all(self, report),
            tables: summary::tables(self, report),
            ..summary::headline(self, report)
        }
    }

    /// The ranging study's error becomes the noise of every range.
    fn receive(scenario: &mut Value, carried: &Carried) {
        satellite::receive(scenario, carried);
        for case in 0..=scenario["cases"].as_array().map_or(0, Vec::len) {
            document::edit_list(scenario, &Scenario::case_key(case).at("tracking").to_string(), |trackers| {
                let ranges = trackers.iter_mut().filter_map(|tracker| tracker["noise"].get_mut("range_m"));
                ranges.for_each(|noise| carried.range_error_m.into_iter().for_each(|metres| *noise = metres.into()));
            });
        }
    }

    /// Places become the stations of the case in focus, and measure as its first station did.
    fn import(mut scenario: Value, text: &str) -> Checked<Preview> {
        if catalog::looks_like_one(text) {
            return imports::orbit::<Self>(scenario, text);
        }
        let (Import::Places(places), mut notes) = import::geography(text)? else {
            return Err(InputError::whole("This is an area, but this study takes stations. Areas go into Coverage."));
        };
        import::at_most(places.len(), MAX_TRACKERS, "stations")?;
        if places.iter().any(|place| place.height_m.is_none()) {
            notes.push("A station with no height is put at 0 m.".into());
        }
        if places.iter().any(|place| place.mask_deg.is_none()) {
            notes.push("A station with no mask takes that of the first station so far, or else 5°.".into());
        }
        let list = form::in_focus(&scenario, "tracking");
        document::edit_list(&mut scenario, &list, |trackers| {
            let model = trackers
                .iter()
                .find(|tracker| tracker["kind"] == "station")
                .cloned()
                .unwrap_or_else(|| literal(form::STATION));
            trackers.retain(|tracker| tracker["kind"] != "station");
            trackers.extend(places.iter().map(|place| {
                let mut station = model.clone();
                (station["name"], station["lat_deg"], station["lon_deg"]) =
                    (place.name.as_str().into(), place.lat_deg.into(), place.lon_deg.into());
                station["height_m"] = place.height_m.unwrap_or(0.0).into();
                place.mask_deg.into_iter().for_each(|mask| station["min_elevation_deg"] = mask.into());
                station
            }));
        });
        let (summary, (table, chart)) = (
            format!("{} will replace this case's stations.", counted(places.len(), "station", "stations")),
            imports::places(&places),
        );
        Ok(Preview { summary, notes, table: Some(table), chart: Some(chart), ..Preview::new(&scenario) })
    }
}
