//! The usual values of what each study has of its own. The shared values are laid over them.
//!
//! A saved mission holds only what differs from these, so a change here would change its answer.

use serde_json::{Value, json};

use super::{name::StudyName, scenario::Scenario};
use crate::{
    atlas::{self, LonLat},
    format::{number::decimals, typed},
    model::{area::Area, first_satellite::first_orbit, orbit::Orbit, regime::Regime},
};

/// Stands for ranging's error in a station's tracker, m, until that is known.
const UNKNOWN_RANGE_NOISE: f64 = 1.0;
/// The stand-in targets, in degrees east and north of the area's middle: a zigzag with legs of about 170 km.
const STAND_IN_OFFSETS: [LonLat; 3] = [[0.5, 1.4], [-0.5, 0.0], [0.2, -1.4]];
/// Of an area of points, this many are targets.
const MAX_POINTS_AS_TARGETS: usize = 20;

/// A sensor, an area or a spacecraft that the mission may lack is given too, so that the study always has a form.
pub fn of(mission: &Scenario, study: StudyName) -> Value {
    match study {
        StudyName::Coverage => parsed(
            r#"{"days": 30, "constellations": [null], "one_access_a_pass": true, "view": {"gaps": "grid"},
                "sensor": {"kind": "elevation", "min_elevation_deg": 10}, "area": {"kind": "globe", "spacing_km": 1500}}"#,
        ),
        StudyName::Ranging => {
            // In low orbit the range accelerates so fast that a narrower PLL loses lock.
            let is_low = Regime::of(&mission.constellation) == Regime::Low;
            let bandwidths_hz = if is_low { [1.0, 2.0, 4.0, 10.0] } else { [0.1, 0.3, 1.0, 3.0] };
            json!({"days": 7, "min_elevation_deg": 0, "damping": 0.707, "bandwidths_hz": bandwidths_hz})
        }
        StudyName::Orbit => orbit(mission),
        StudyName::Determination => determination(mission),
        StudyName::Agile => {
            // Near a repeat cycle, one satellite takes weeks to come within reach of a place.
            let mut agile = parsed(
                r#"{"days": 30, "max_off_nadir_deg": 45, "settling_s": 3,
                    "mode": {"kind": "places", "length_km": 20, "reserve": 0.1}}"#,
            );
            agile["mode"]["targets"] = mission.area.as_ref().map(stand_in_targets).unwrap_or_default().into();
            add_name(&mut agile, mission);
            agile
        }
    }
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).expect("each template is valid JSON, as the tests show")
}

/// Names the satellite after its constellation, unless it has an element set, whose name is that of one satellite.
fn add_name(scenario: &mut Value, mission: &Scenario) {
    let name = mission.constellation.given_name();
    if !name.is_empty() && !matches!(first_orbit(&mission.constellation), Orbit::Catalog { .. }) {
        scenario["name"] = name.into();
    }
}

fn forces(has_drag: bool) -> Value {
    let mut forces = parsed(r#"{"gravity": {"degree": 8, "order": 8}, "sun": true, "moon": true, "radiation": true}"#);
    if has_drag {
        forces["drag"] = parsed(r#"{"f107": 150, "f107_mean": 150, "ap": 15}"#);
    }
    forces
}

fn orbit(mission: &Scenario) -> Value {
    let regime = Regime::of(&mission.constellation);
    let mut orbit = json!({"days": 1, "forces": forces(matches!(regime, Regime::Low | Regime::LowPerigee))});
    add_name(&mut orbit, mission);
    if mission.propulsion.is_none() {
        orbit["lifetime"] = json!({"activity": "cycle"});
        return orbit;
    }

    let disposal = match regime {
        _ if mission.requirements.disposal_years.is_none() => "none",
        Regime::Low | Regime::LowPerigee => "decay",
        Regime::High => "none",
        Regime::Geostationary => "graveyard",
    };
    orbit["budget"] = parsed(r#"{"altitude_error_km": 10, "inclination_error_deg": 0.1, "margin": 0.1}"#);
    orbit["budget"]["drag_make_up"] = (regime == Regime::Low).into();
    orbit["budget"]["disposal"] = disposal.into();
    if let Some((spacecraft, propulsion)) = mission.spacecraft.zip(mission.propulsion)
        && regime == Regime::Geostationary
    {
        orbit["budget"]["dry_mass_kg"] =
            typed::number(decimals(spacecraft.mass_kg - propulsion.propellant_kg, 6).max(0.0));
    }

    if let Orbit::Geostationary { longitude_deg, .. } = first_orbit(&mission.constellation) {
        orbit["days"] = 60.into();
        orbit["slot"] = parsed(r#"{"half_width_deg": 0.05, "half_height_deg": 0.05}"#);
        orbit["slot"]["longitude_deg"] = longitude_deg.into();
    }
    orbit
}

fn determination(mission: &Scenario) -> Value {
    let is_low = Regime::of(&mission.constellation) == Regime::Low;
    let parameter =
        |source: &str, treatment: &str, sigma: f64| json!({"source": source, "treatment": treatment, "sigma": sigma});

    let mut parameters = if is_low {
        vec![
            parameter("drag", "solve", 0.5),
            parameter("radiation", "consider", 0.2),
            parameter("acceleration_m_s2", "consider", 1e-8),
            parameter("predicted_flux", "consider", 0.1),
        ]
    } else {
        vec![parameter("radiation", "solve", 0.1)]
    };

    let mut tracking = Vec::new();
    if StudyName::Ranging.applies(mission) {
        let mut station = parsed(
            r#"{"kind": "station", "min_elevation_deg": 0, "noise": {"azimuth_arcsec": 36, "elevation_arcsec": 36}}"#,
        );
        station["interval_s"] = if is_low { 30 } else { 1800 }.into();
        station["noise"]["range_m"] = UNKNOWN_RANGE_NOISE.into();
        tracking = vec![station; mission.stations.len()];

        // GPS calibrates a station's range.
        parameters.push(parameter("range_bias_m", if mission.gps { "solve" } else { "consider" }, 10.0));
        parameters.push(parameter("azimuth_bias_deg", "consider", 0.005));
        parameters.push(parameter("elevation_bias_deg", "consider", 0.005));
        parameters.push(parameter("troposphere", "consider", 0.2));
        parameters.push(parameter("ionosphere", "consider", 0.5));
    }
    if mission.gps {
        tracking.push(parsed(r#"{"kind": "gps", "interval_s": 60, "noise": {"position_m": 10, "velocity_m_s": 0.1}}"#));
        parameters.push(parameter("gps_error_m", "consider", 5.0));
    }

    let arc_days = if is_low { 1 } else { 2 };
    json!({
        "arc_days": arc_days, "prediction_days": 1, "forces": forces(is_low),
        "tracking": tracking, "parameters": parameters,
    })
}

/// A place in the middle of an area.
pub fn middle(area: &Area) -> Option<LonLat> {
    match *area {
        Area::Country { ref code, .. } => Some(atlas::find(code)?.middle),
        Area::Box { south_deg, north_deg, west_deg, east_deg, .. } => {
            let width = 360.0 - (west_deg - east_deg).rem_euclid(360.0);
            Some([west_deg + 0.5 * width, 0.5 * (south_deg + north_deg)])
        }
        Area::Globe { .. } => Some([0.0, 0.0]),
        Area::Polygon { ref parts_deg, .. } => {
            let ring = atlas::unwrapped(parts_deg.first()?.first()?.clone());
            let mean = |axis: usize| ring.iter().map(|corner| corner[axis]).sum::<f64>() / ring.len().max(1) as f64;
            Some([mean(0), mean(1)])
        }
        Area::Points { ref points } => points.first().map(|point| [point.lon_deg, point.lat_deg]),
    }
}

fn stand_in_targets(area: &Area) -> Vec<Value> {
    if let Area::Points { points } = area {
        let targets = points.iter().take(MAX_POINTS_AS_TARGETS);
        return targets.map(|at| json!({"lat_deg": at.lat_deg, "lon_deg": at.lon_deg, "name": at.name})).collect();
    }

    let Some([lon_deg, lat_deg]) = middle(area) else { return Vec::new() };
    let target = |([east, north], number): (LonLat, u32)| {
        json!({
            "lat_deg": decimals((lat_deg + north).clamp(-90.0, 90.0), 2),
            "lon_deg": decimals(atlas::wrapped(lon_deg + east), 2),
            "name": format!("Stand-in {number}"),
        })
    };
    STAND_IN_OFFSETS.into_iter().zip(1..).map(target).collect()
}
