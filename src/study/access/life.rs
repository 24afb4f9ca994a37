//! A mission's satellites through the years, as mean elements.
//!
//! Satellites that are kept on station drift at J₂'s secular rates alone. Satellites that are adrift follow the
//! orbit-averaged forces in a mean solar cycle, and near GEO they also swing about a stable longitude.
//!
//! Limits: within a month the elements drift under J₂ alone, so a decay goes down in monthly steps.

use serde::{Deserialize, Serialize};

use super::{fleet::Fleet, path::Member};
use crate::{
    astro::{
        averaged::{AveragedForces, AveragedOrbit, AveragedPropagator},
        catalog::Sgp4,
        earth::SIDEREAL_RATE,
        geo::GeoBelt,
        secular::MeanElements,
        solar_activity::{Activity, Cycle},
        time::{DAY, Instant},
    },
    format::{
        date,
        error::{Checked, key},
    },
    model::{
        case::{Case, Span},
        forces::Forces,
        mission::Mission,
        regime::Regime,
        spacecraft::Spacecraft,
    },
};

/// The interval, s, at which the elements of a satellite adrift are brought up to date.
pub const MONTH: f64 = 30.0 * DAY;
/// A satellite whose longitude drifts by less than this, °/day, feels the geopotential's pull along the geostationary belt.
const MAX_RESONANT_DRIFT: f64 = 1.0;
/// The degree and order of the geopotential that gives that pull.
const BELT_DEGREE: usize = 4;
/// Months are ranked by the drag on this spacecraft. Any other gives the same order.
const TRIAL_SPACECRAFT: Spacecraft = Spacecraft { mass_kg: 100.0, area_m2: 1.0, cr: 1.3, cd: 2.2 };

/// Some satellites at one time of their life. It only goes forward.
#[derive(Clone, Serialize, Deserialize)]
pub struct Life {
    start: Instant,
    /// The time of the elements, s from the start.
    t: f64,
    satellites: Vec<Satellite>,
    /// The forces on satellites that are adrift.
    forces: Option<AveragedForces>,
    /// The propagation of each distinct orbit plane, if the satellites are adrift.
    planes: Vec<AveragedPropagator>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Satellite {
    elements: MeanElements,
    /// The index of its plane, if it is adrift.
    plane: usize,
}

fn averaged_forces(start: Instant, spacecraft: &Spacecraft, cycle: Cycle) -> Checked<AveragedForces> {
    Ok(AveragedForces {
        dynamics: Forces::usual(false).dynamics(start, spacecraft)?,
        cd_area_to_mass: spacecraft.cd * spacecraft.area_m2 / spacecraft.mass_kg,
        activity: Activity::Cycle(cycle),
    })
}

impl Life {
    /// Returns all of a mission's satellites at its start.
    pub fn of_fleet(mission: &Mission) -> Checked<Self> {
        let start = date::read(&key("start"), &mission.start)?;
        let mean_elements = |member: &Member| match member {
            Member::Designed(elements) => Some(*elements),
            Member::Tracked(set) => MeanElements::from_osculating(&Sgp4::new(set, start)?.state(0.0)?),
        };
        let fleet = Fleet::new(&mission.constellation, &key("constellation"), start, DAY)?;
        Self::new(mission, start, fleet.members.iter().filter_map(mean_elements).collect())
    }

    /// Returns a mission's first satellite at its start.
    pub fn of_first(mission: &Mission) -> Checked<Self> {
        let start = date::read(&key("start"), &mission.start)?;
        Self::new(mission, start, Vec::from_iter(mission.mean_elements(&mission.orbit())))
    }

    fn new(mission: &Mission, start: Instant, orbits: Vec<MeanElements>) -> Checked<Self> {
        let spacecraft = mission.spacecraft.filter(|_| mission.is_adrift());
        let forces = spacecraft.map(|spacecraft| averaged_forces(start, &spacecraft, Cycle::Mean)).transpose()?;
        let mut life = Self { start, t: 0.0, satellites: Vec::new(), forces, planes: Vec::new() };

        // The satellites of a plane follow each other in the list.
        for in_plane in orbits.chunk_by(MeanElements::shares_plane_with) {
            let holds_a_slot = forces.is_none() && Regime::of(&in_plane[0]) == Regime::Geostationary;
            let satellite = |orbit: &MeanElements| Satellite {
                elements: if holds_a_slot { orbit.geosynchronous() } else { *orbit },
                plane: life.planes.len(),
            };
            life.satellites.extend(in_plane.iter().map(satellite));
            life.planes.extend(forces.map(|_| AveragedPropagator::new(0.0, AveragedOrbit::new(&in_plane[0]), 0.0)));
        }
        Ok(life)
    }

    /// Returns the case of a span that begins no earlier than the last one did, or `None` if all have re-entered by then.
    pub fn case(&mut self, span: Span) -> Option<Case> {
        while self.t + MONTH <= span.from {
            self.advance(MONTH);
        }

        let orbits: Vec<_> = self.satellites.iter().map(|each| each.elements.after(span.from - self.t)).collect();
        let epoch = self.start.after(span.from);
        let weather = Activity::Cycle(Cycle::High).at(epoch);
        (!orbits.is_empty()).then_some(Case { span, epoch, orbits, weather, imaged_area: None })
    }

    /// Returns the case of a span as [`Life::case`] does, but follows a decay right up to the span's start.
    pub fn exact_case(&mut self, span: Span) -> Option<Case> {
        self.case(span)?;
        if span.from > self.t {
            self.advance(span.from - self.t);
        }
        self.case(span)
    }

    /// Returns the case, among those of some spans in order, in which a high solar cycle gives the first satellite most drag.
    pub fn case_of_greatest_drag(&mut self, spans: &[Span]) -> Option<Case> {
        let forces = averaged_forces(self.start, &TRIAL_SPACECRAFT, Cycle::High).ok()?;
        let drag = |case: &Case| {
            let day_later = case.span.from + DAY;
            let mut held = AveragedPropagator::new(case.span.from, AveragedOrbit::new(&case.orbits[0]), day_later);
            held.propagate(&forces, day_later, |_| ());
            held.drag_delta_v
        };
        let cases = spans.iter().map_while(|&span| self.case(span)).map(|case| (drag(&case), case));
        cases.max_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, case)| case)
    }

    fn advance(&mut self, duration: f64) {
        self.t += duration;
        for satellite in &mut self.satellites {
            satellite.elements = satellite.elements.after(duration);
        }
        let Some(forces) = &self.forces else { return };

        for plane in &mut self.planes {
            plane.propagate(forces, self.t, |_| ());
        }
        self.satellites.retain(|satellite| !self.planes[satellite.plane].has_reentered());

        let now = self.start.after(self.t);
        for Satellite { elements, plane } in &mut self.satellites {
            // Averaging does not follow a satellite's place in its orbit, so that carries on from the secular drift.
            let averaged = self.planes[*plane].orbit.elements();
            let moved =
                MeanElements { arg_latitude: elements.raan + elements.arg_latitude - averaged.raan, ..averaged };
            *elements = swung(&moved, elements.longitude_drift(), now, duration).unwrap_or(moved);
        }
    }
}

/// Returns the elements of a nearly geostationary satellite after the geopotential has changed its drift, rad/s, for `duration` s.
/// The drift follows from the semi-major axis: `drift = −(3/2)·ω·Δa/a`.
fn swung(orbit: &MeanElements, drift: f64, now: Instant, duration: f64) -> Option<MeanElements> {
    if drift.to_degrees().abs() * DAY > MAX_RESONANT_DRIFT {
        return None;
    }

    let pull = GeoBelt::new(BELT_DEGREE, BELT_DEGREE).acceleration(orbit.mean_longitude(now).to_degrees());
    let drift = drift + pull.to_radians() / (DAY * DAY) * duration;
    let at_rest = orbit.geosynchronous();
    Some(MeanElements {
        semi_major_axis: at_rest.semi_major_axis * (1.0 - 2.0 / 3.0 * drift / SIDEREAL_RATE),
        ..at_rest
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::{
        atlas::wrapped,
        format::{document, typed},
        mission::scenario::Scenario,
        view::about::About,
    };

    fn adrift(preset: &str, constellation: serde_json::Value) -> Life {
        let mut mission = About::of("mission").unwrap().named(preset);
        mission["constellation"] = constellation;
        mission["propulsion"] = json!(null);
        Life::of_fleet(&typed::read::<Scenario>(&mission, &document::ENVELOPE).unwrap().mission).unwrap()
    }

    fn month(index: u32) -> Span {
        Span { from: f64::from(index) * MONTH, to: f64::from(index + 1) * MONTH }
    }

    /// The J₂₂ pendulum has its stable longitude at 75° E, and takes some 900 days for a swing of 45° and back.
    #[test]
    fn a_geo_satellite_adrift_swings_about_the_stable_longitude() {
        let mut life =
            adrift("relay", json!({"kind": "satellite", "orbit": {"kind": "geostationary", "longitude_deg": 30}}));
        let mut longitude = |index| {
            let case = life.case(month(index)).unwrap();
            wrapped(case.orbits[0].mean_longitude(case.epoch).to_degrees())
        };
        let longitudes: Vec<f64> = (0..34).map(&mut longitude).collect();
        let (farthest, east) = longitudes.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
        assert!(
            (110.0..125.0).contains(east) && (14..19).contains(&farthest) && longitudes[33] < 36.0,
            "{longitudes:?}"
        );
    }

    /// With pymsis, this cubesat comes down from 440 km to 380 km in two years.
    #[test]
    fn a_cubesat_decays_keeps_its_spacing_and_is_gone_after_reentry() {
        let mut life = adrift("cubesat", json!({"kind": "walker", "code": "D:440:97.2:2/1/0"}));
        let orbits = life.case(month(24)).unwrap().orbits;
        assert!((360.0..400.0).contains(&orbits[0].altitude_km()), "{orbits:?}");
        assert!((wrapped((orbits[1].arg_latitude - orbits[0].arg_latitude).to_degrees()).abs() - 180.0).abs() < 1e-6);
        assert!(life.case(month(120)).is_none());
    }
}
