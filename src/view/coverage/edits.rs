//! Changes to a scenario that keep its view and its sweep in step with its constellations and its area.

use super::element::{Element, given_name};
use crate::{
    atlas::{LonLat, wrapped},
    study::{
        common::carried::Carried,
        coverage::{
            area::Area,
            constellation::{Constellation, Slot},
            scenario::{MAX_CONSTELLATIONS, Scenario},
            shape::Shape,
        },
    },
};

/// The inclination of a carried orbit that has none: a polar orbit passes over any area.
const FALLBACK_INCLINATION_DEG: f64 = 90.0;
/// The limit of zooming in on the area's map, in degrees of latitude.
const MIN_MAP_HEIGHT_DEG: f64 = 0.05;

/// Puts one constellation in place of all, and points the view and the sweep at it.
pub fn replace_constellations(scenario: &mut Scenario, constellation: Constellation) {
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
    let namesake = list.iter().position(|other| given_name(other) == given_name(&constellation));
    let index = namesake.unwrap_or(list.len().min(MAX_CONSTELLATIONS - 1));

    match list.get_mut(index) {
        Some(replaced) => *replaced = constellation,
        None => list.push(constellation),
    }
    scenario.view.constellation = index as u32;
}

/// Keeps each index of a constellation right, once the one at `removed` is gone.
pub fn renumber(scenario: &mut Scenario, removed: usize) {
    scenario.view.minus.take_if(|minus| *minus as usize == removed);

    let indices = [
        scenario.sweep.as_mut().map(|sweep| &mut sweep.constellation),
        Some(&mut scenario.view.constellation),
        scenario.view.minus.as_mut(),
    ];
    for index in indices.into_iter().flatten() {
        if *index as usize >= removed {
            *index = index.saturating_sub(1);
        }
    }
}

/// Makes another study's satellite the only one.
pub fn receive(scenario: &mut Scenario, carried: &Carried) {
    let mean = carried.mean.unwrap_or_default();
    let present_inclination = scenario.constellations.first().and_then(|first| Element::Inclination.own_value(first));

    let constellation = Constellation::Slots {
        name: "Your satellite".into(),
        altitude_km: carried.altitude_km,
        inclination_deg: carried.inclination_deg.or(present_inclination).unwrap_or(FALLBACK_INCLINATION_DEG),
        slots: vec![Slot { raan_deg: mean.raan_deg, phase_deg: mean.arg_latitude_deg }],
        orbit: Shape { eccentricity: mean.eccentricity, arg_perigee_deg: mean.arg_perigee_deg, ..Shape::default() },
    };
    replace_constellations(scenario, constellation);

    if let Some(start) = &carried.start {
        scenario.start = start.epoch.clone();
    }
}

/// Puts in a new area, and lets the map go to it.
pub fn replace_area(scenario: &mut Scenario, area: Area) {
    scenario.area = area;
    reset_map(scenario);
}

/// Lets the area's map choose its own window, and discards any outline that is being drawn.
pub fn reset_map(scenario: &mut Scenario) {
    scenario.view.map = None;
    scenario.view.sketch = None;
}

/// Centres the area's map on a point, and shows `height_deg` of latitude.
pub fn move_map(scenario: &mut Scenario, centre: LonLat, height_deg: f64) {
    let [lon, lat] = normalised(centre);
    let height = to_millidegree(height_deg.clamp(MIN_MAP_HEIGHT_DEG, 180.0));
    scenario.view.map = Some([lon, lat, height]);
}

/// Adds a corner to the outline that is being drawn.
pub fn add_sketch_corner(scenario: &mut Scenario, corner: LonLat) {
    scenario.view.sketch.get_or_insert_default().push(normalised(corner));
}

/// A point of a map, which may lie past the antimeridian or a pole, as a scenario holds it.
fn normalised([lon, lat]: LonLat) -> LonLat {
    [to_millidegree(wrapped(lon)), to_millidegree(lat.clamp(-90.0, 90.0))]
}

fn to_millidegree(degrees: f64) -> f64 {
    (1e3 * degrees).round() / 1e3
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{study::coverage::Coverage, view::about::preset};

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
