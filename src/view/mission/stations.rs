//! A list of well-known ground stations, from which the user can choose a mission's first station.

use crate::{
    mission::scenario::Scenario,
    model::station::Station,
    view::form::{Control, Form, Switch, chosen_index},
};

/// The usual elevation mask, °.
const MASK_DEG: f64 = 5.0;

/// Each known station's name, latitude and longitude in degrees, accurate to about a kilometre.
const KNOWN: [(&str, f64, f64); 16] = [
    ("Bengaluru", 13.03, 77.51),
    ("Cuiabá", -15.56, -56.07),
    ("Daejeon", 36.38, 127.35),
    ("Fairbanks", 64.98, -147.52),
    ("Hartebeesthoek", -25.89, 27.71),
    ("Inuvik", 68.32, -133.55),
    ("Kiruna", 67.86, 20.96),
    ("Kourou", 5.25, -52.80),
    ("Matera", 40.65, 16.70),
    ("Perth", -31.80, 115.89),
    ("Punta Arenas", -52.94, -70.86),
    ("Santiago", -33.15, -70.67),
    ("Svalbard", 78.23, 15.39),
    ("Troll", -72.01, 2.54),
    ("Wallops", 37.93, -75.47),
    ("Weilheim", 47.88, 11.08),
];

fn known(index: usize) -> Option<Station> {
    let &(name, lat_deg, lon_deg) = KNOWN.get(index)?;
    Some(Station { lat_deg, lon_deg, name: Some(name.into()), min_elevation_deg: Some(MASK_DEG), ..Station::default() })
}

/// Adds the menu that gives a mission one known station. If the mission's stations are anything else, they appear as an
/// extra option.
pub fn choice(form: &mut Form, stations: &[Station]) {
    let mut labels: Vec<String> = KNOWN.iter().map(|(name, ..)| name.to_string()).collect();
    let chosen = (0..KNOWN.len()).find(|&index| known(index).as_slice() == stations).unwrap_or(KNOWN.len());
    if chosen == KNOWN.len() {
        labels.push(match stations {
            [] => "None".into(),
            [only] => only.label(0),
            several => format!("{} stations", several.len()),
        });
    }

    let field = form.field("stations", "Station", Control::Choice(Some(chosen), labels));
    field.switch(Switch::Remembered).help("Others, or several, go under Stations and link.");
    field.edits(|scenario: &mut Scenario, choice| {
        if let Some(station) = known(chosen_index(&choice)) {
            scenario.mission.stations = vec![station];
        }
        Ok(())
    });
}
