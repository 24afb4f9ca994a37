//! Changes to a scenario that keep its view and its sweep in step with its constellations and its area.

use super::element::{self, Element};
use crate::{
    atlas::LonLat,
    model::{
        area::Area,
        constellation::{Constellation, Slot},
        copied_orbit::CopiedOrbit,
        station::{MAX_STATIONS, Station},
    },
    study::coverage::scenario::{MAX_CONSTELLATIONS, Scenario},
    view::common::maps::normalised,
};

/// The inclination given to a copied orbit when neither it nor the scenario has one. A polar orbit passes over any
/// area.
const FALLBACK_INCLINATION_DEG: f64 = 90.0;

/// Replaces all the constellations with one, and makes the view, the sweep and the search refer to it. The sweep is
/// switched off for a catalogue or a single satellite, whose orbit it cannot vary.
pub fn replace_constellations(scenario: &mut Scenario, constellation: Constellation) {
    let is_movable = element::shape(&constellation).is_some();
    scenario.sweep.take_if(|_| !is_movable);
    if let Some(search) = &mut scenario.search {
        search.start_from(search.constellation.filter(|_| is_movable).map(|_| 0));
    }

    scenario.constellations = vec![constellation];
    scenario.view.constellation = 0;
    scenario.view.minus = None;
    if let Some(sweep) = &mut scenario.sweep {
        sweep.constellation = 0;
    }
}

/// Adds a constellation and shows it. It replaces one of the same name, or the last of a full list.
pub fn add_constellation(scenario: &mut Scenario, constellation: Constellation) {
    let list = &mut scenario.constellations;
    let namesake = list.iter().position(|other| other.given_name() == constellation.given_name());
    let index = namesake.unwrap_or(list.len().min(MAX_CONSTELLATIONS - 1));

    match list.get_mut(index) {
        Some(replaced) => *replaced = constellation,
        None => list.push(constellation),
    }
    scenario.view.constellation = index as u32;
}

/// Updates the constellation indices in the view, the sweep and the search after the constellation at `removed` is
/// deleted.
pub fn renumber(scenario: &mut Scenario, removed: usize) {
    scenario.view.minus.take_if(|minus| *minus as usize == removed);

    let indices = [
        scenario.sweep.as_mut().map(|sweep| &mut sweep.constellation),
        scenario.search.as_mut().and_then(|search| search.constellation.as_mut()),
        Some(&mut scenario.view.constellation),
        scenario.view.minus.as_mut(),
    ];
    for index in indices.into_iter().flatten() {
        if *index as usize >= removed {
            *index = index.saturating_sub(1);
        }
    }
}

/// Replaces all the constellations with one satellite in a copied orbit, and takes the copied orbit's epoch, if it has
/// one, as the start.
pub fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
    let name = "Your satellite".into();
    let mean = copied.mean.unwrap_or_default();
    let present_inclination = scenario.constellations.iter().flat_map(|each| Element::Inclination.values(each)).next();

    let constellation = match &copied.element_set {
        Some(text) => Constellation::Catalog { name, text: text.clone() },
        None => Constellation::Slots {
            name,
            altitude_km: mean.altitude_km.unwrap_or(copied.altitude_km),
            inclination_deg: copied.inclination_deg.or(present_inclination).unwrap_or(FALLBACK_INCLINATION_DEG),
            slots: vec![Slot { raan_deg: mean.raan_deg, phase_deg: mean.phase_deg }],
            orbit: mean.shape(),
        },
    };
    replace_constellations(scenario, constellation);

    if let Some(start) = &copied.start {
        scenario.start = start.epoch.clone();
    }
}

/// Replaces the scenario's area, and fits the map to the new area.
pub fn replace_area(scenario: &mut Scenario, area: Area) {
    scenario.area = area;
    follow_area(scenario);
}

/// Updates the scenario after a change of area: fits the map to the area, and switches off the list of passes if there
/// are now no stations, or too many.
pub fn follow_area(scenario: &mut Scenario) {
    reset_map(scenario);
    scenario.list_passes &= (1..=MAX_STATIONS).contains(&stations_mut(scenario).len());
}

/// Returns the downlink's stations, or the area's points if there is no downlink. An area of any other kind gives none.
pub fn stations_mut(scenario: &mut Scenario) -> &mut [Station] {
    match (&mut scenario.downlink, &mut scenario.area) {
        (Some(downlink), _) => &mut downlink.stations,
        (None, Area::Points { points }) => points,
        (None, _) => &mut [],
    }
}

/// Discards the user's map window, so that the map fits the area, and discards any outline that is being drawn.
fn reset_map(scenario: &mut Scenario) {
    scenario.view.map = None;
    scenario.view.sketch = None;
}

/// Adds a corner to the outline that is being drawn.
pub fn add_sketch_corner(scenario: &mut Scenario, corner: LonLat) {
    scenario.view.sketch.get_or_insert_default().push(normalised(corner));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{model::shape::Shape, study::coverage::Coverage, view::about::preset};

    fn named(name: &str) -> Constellation {
        Constellation::Walker { name: name.into(), code: "D:720:47:4/4/1".into(), orbit: Shape::default() }
    }

    #[test]
    fn an_added_constellation_replaces_its_namesake_or_the_last_of_a_full_list() {
        let mut scenario = preset::<Coverage>(0).unwrap();
        replace_constellations(&mut scenario, named("first"));
        add_constellation(&mut scenario, named("second"));
        add_constellation(&mut scenario, named("first"));
        assert_eq!(scenario.constellations, [named("first"), named("second")]);
        assert_eq!(scenario.view.constellation, 0);

        scenario.constellations = vec![named("other"); MAX_CONSTELLATIONS];
        add_constellation(&mut scenario, named("new"));
        assert_eq!(scenario.constellations[MAX_CONSTELLATIONS - 1..], [named("new")]);
        assert_eq!(scenario.view.constellation as usize, MAX_CONSTELLATIONS - 1);
    }

    #[test]
    fn a_removal_moves_only_the_indices_from_its_own_on() {
        let mut scenario = preset::<Coverage>(0).unwrap();
        scenario.view.constellation = 0;
        scenario.view.minus = Some(2);
        renumber(&mut scenario, 1);
        assert_eq!(scenario.view.constellation, 0);
        assert_eq!(scenario.view.minus, Some(1));

        renumber(&mut scenario, 1);
        assert_eq!(scenario.view.minus, None, "the map must not subtract another constellation in its place");
    }
}
