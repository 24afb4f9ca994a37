//! A mission's ride to orbit, and the map on which its area is drawn.

use super::{study_fields, words};
use crate::{
    format::{document, typed},
    mission::{derive::Options, scenario::Scenario},
    model::{
        constellation::Constellation,
        first_satellite,
        mission::Mission,
        orbit::{MeanOrbit, Orbit},
        shape::{Node, USUAL_SPREAD_H},
        sites::nearest_known,
        station::Station,
    },
    study::{Study, coverage::Coverage, name::StudyName},
    trade::pattern,
    view::{
        coverage::maps,
        form::{Control, Field, Form, chosen_index},
        sheet::Panel,
    },
};

/// The id of coverage's map of the area, whose gestures and buttons the mission borrows.
pub const SKETCH_CHART: &str = "area";
const START_DRAWING: &str = "Draw an area";

/// A launch that takes other people's satellites to a usual orbit.
struct Ride {
    name: &'static str,
    altitude_km: f64,
    /// This is `None` for a sun-synchronous orbit.
    inclination_deg: Option<f64>,
}

static RIDES: [Ride; 3] = [
    Ride { name: "Deployed from the ISS", altitude_km: 415.0, inclination_deg: Some(51.6) },
    Ride { name: "Sun-synchronous rideshare", altitude_km: 525.0, inclination_deg: None },
    Ride { name: "Mid-inclination rideshare", altitude_km: 575.0, inclination_deg: Some(45.0) },
];

impl Ride {
    fn reaches(&self, orbit: &MeanOrbit) -> bool {
        orbit.altitude_km == Some(self.altitude_km)
            && self.inclination_deg == orbit.inclination_deg.filter(|_| orbit.local_time_h.is_none())
    }

    fn take(&self, mission: &mut Mission) {
        let Some(own) = first_satellite::movable(&mission.constellation) else { return };
        let altitude_km = Some(self.altitude_km);
        mission.set_orbit(Orbit::Mean(match self.inclination_deg {
            Some(degrees) => MeanOrbit {
                altitude_km,
                inclination_deg: Some(degrees),
                local_time_h: None,
                node: Node::default(),
                ..own
            },
            None if own.local_time_h.is_some() => MeanOrbit { altitude_km, ..own },
            None => MeanOrbit { altitude_km, local_time_h: Some(10.5), node: Node::Descending, ..own },
        }));

        let has_planes = pattern::only_shell(&mission.constellation).is_some_and(|shell| shell.planes > 1);
        if let Constellation::Walker { orbit, .. } = &mut mission.constellation
            && has_planes
            && own.local_time_h.is_none()
        {
            orbit.local_time_spread_h = orbit.local_time_h.and(Some(USUAL_SPREAD_H));
        }
    }

    /// Replaces a station that is only assumed, if the ride never comes to its latitude, with the known site nearest the area.
    fn move_assumed_station(&self, Scenario { mission, given, kind, .. }: &mut Scenario) -> Option<()> {
        let reach_deg = self.inclination_deg.unwrap_or(90.0);
        let [station] = &mut mission.stations[..] else { return None };
        if kind.is_none() || given.has("stations") || station.lat_deg.abs() < reach_deg {
            return None;
        }

        let nearest = nearest_known(mission.area.as_ref()?.middle()?, reach_deg)?;
        *station = Station { min_elevation_deg: station.min_elevation_deg, ..nearest };
        Some(())
    }
}

fn ride_of(mission: &Mission) -> Option<&'static Ride> {
    let orbit = first_satellite::movable(&mission.constellation)?;
    RIDES.iter().find(|ride| ride.reaches(&orbit))
}

/// Returns whether a mission flies in the orbit of one of the usual rides, and so cannot choose its altitude.
pub fn has_ride(mission: &Mission) -> bool {
    ride_of(mission).is_some()
}

/// Adds the menu of the usual rides. Any other orbit appears as an extra option.
pub fn ride_choice(form: &mut Form, mission: &Mission) {
    let Some(orbit) = first_satellite::movable(&mission.constellation) else { return };
    let chosen = RIDES.iter().position(|ride| ride.reaches(&orbit));
    let labels =
        RIDES.iter().map(|ride| ride.name).chain(chosen.is_none().then_some("Your own orbit")).map(String::from);

    let field = form.field("", "Ride", Control::Choice(chosen.or(Some(RIDES.len())), labels.collect()));
    field.id = "Ride".into();
    field.explained(|before, after| {
        let mission = typed::read::<Scenario>(after, &document::ENVELOPE).ok()?.mission;
        let moved = mission.stations.first().filter(|_| before["stations"] != after["stations"]);
        let station = moved.map(|site| {
            format!(" This orbit never passes over the assumed station, so the station is now {}.", site.label(0))
        });
        let ride = ride_of(&mission)?;
        let plane = ride.inclination_deg.map_or("sun-synchronous".into(), |degrees| format!("inclined at {degrees}°"));
        Some(format!(
            "That ride has made the orbit {plane}, at {}.{}",
            words::kilometres(ride.altitude_km),
            station.unwrap_or_default()
        ))
    });
    field.edits(|scenario: &mut Scenario, choice| {
        if let Some(ride) = RIDES.get(chosen_index(&choice)) {
            ride.take(&mut scenario.mission);
            ride.move_assumed_station(scenario);
        }
        Ok(())
    });
}

/// Returns coverage's buttons for drawing an area: the one that starts a drawing, or those that go on with it.
fn sketch_buttons(scenario: &Scenario) -> Vec<Field> {
    let sections = study_fields::sections(scenario, StudyName::Coverage).into_iter();
    let of_map = sections.filter(|section| section.id == format!("chart-{SKETCH_CHART}"));
    of_map.flat_map(|section| section.fields).filter(Field::is_button).collect()
}

/// Adds the button that starts a drawing to the section of the area, and the others to the map's controls.
pub fn add_sketch_buttons(form: &mut Form, scenario: &Scenario) {
    let (start, others): (Vec<Field>, Vec<Field>) =
        sketch_buttons(scenario).into_iter().partition(|button| button.label == START_DRAWING);
    if let Some(section) = form.sections.iter_mut().find(|section| section.id == "sensor") {
        section.fields.extend(start);
    }
    form.with_chart(SKETCH_CHART);
    form.add(others);
}

/// Returns the panel of the map on which the area is being drawn, if it is.
pub fn sketch_panel(scenario: &Scenario) -> Option<Panel> {
    let coverage = Options::<Coverage>::for_tab(scenario).ok()?.chosen;
    coverage.view.sketch.as_ref()?;
    let chart = maps::sketch(&Coverage::validate(coverage).ok()?)?;
    Some(Panel { id: "sketch".into(), title: "A new area".into(), charts: vec![chart], ..Panel::default() })
}
