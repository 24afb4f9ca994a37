//! The fields of an orbit, its forces and its spacecraft, for the studies that integrate one.

use crate::{
    astro::forces::Force,
    format::{document, typed},
    study::common::{carried::Carried, forces::Forces, orbit::Orbit, spacecraft::Spacecraft},
    view::form::Form,
};

const AIR: &str = r#"{"f107": 150, "f107_mean": 150, "ap": 15}"#;

pub fn force_name(force: Force) -> &'static str {
    match force {
        Force::Harmonics => "Earth's shape",
        Force::Moon => "Moon",
        Force::Sun => "Sun",
        Force::Radiation => "Sunlight",
        Force::Drag => "Drag",
    }
}

/// The few values that most set the orbit at `path`.
pub fn orbit_outline(form: &mut Form, path: &str) {
    let at = |key: &str| format!("{path}.{key}");
    match form.get(&at("kind")).as_str() {
        Some("elements") => {
            form.number(&at("semi_major_axis_km"), "Semi-major axis")
                .log_slider(6550.0, 45_000.0)
                .help("From the Earth's centre: 6,378 km plus the mean altitude.");
            form.number(&at("inclination_deg"), "Inclination").slider(0.0, 120.0, 0.1);
        }
        Some("state") => {
            form.numbers(&at("position_m"), "Position (m)");
            form.numbers(&at("velocity_m_s"), "Velocity (m/s)");
        }
        _ => {
            let target = at("longitude_deg");
            // A box goes with its satellite.
            form.number(&target, "Longitude").slider(-180.0, 180.0, 0.5).help("East is positive.").on_edit(
                move |scenario, value| {
                    let moved =
                        value.as_f64().zip(document::get(scenario, &target).as_f64()).map(|(new, old)| new - old);
                    if let Some((moved, slot)) = moved
                        .zip(scenario["slot"]["longitude_deg"].as_f64())
                        .filter(|_| target == "orbit.longitude_deg")
                    {
                        scenario["slot"]["longitude_deg"] =
                            typed::number(crate::format::number::rounded(slot + moved, 12));
                    }
                    document::set(scenario, &target, value);
                },
            );
        }
    }
}

/// The rest of the orbit at `path`.
pub fn orbit_detail(form: &mut Form, path: &str) {
    let at = |key: &str| format!("{path}.{key}");
    let frames = [("gcrf", "GCRF (J2000)"), ("teme", "TEME (of date)"), ("earth_fixed", "Earth-fixed")];
    match form.get(&at("kind")).as_str() {
        Some("elements") => {
            form.number(&at("eccentricity"), "Eccentricity")
                .slider(0.0, 0.9, 0.001)
                .help("0 is a circle. The elements are osculating: those of this instant.");
            form.number(&at("raan_deg"), "Node")
                .slider(0.0, 360.0, 1.0)
                .help("The right ascension at which it crosses the equator northward.");
            form.number(&at("arg_perigee_deg"), "Argument of perigee")
                .slider(0.0, 360.0, 1.0)
                .help("From the node to the lowest point.");
            form.number(&at("mean_anomaly_deg"), "Mean anomaly")
                .slider(0.0, 360.0, 1.0)
                .help("The share of a revolution since perigee, as an angle.");
            form.choice(&at("frame"), "Frame", &frames[..2]);
        }
        Some("state") => drop(form.choice(&at("frame"), "Frame", &frames)),
        _ => {
            form.optional(&at("semi_major_axis_km"), "Set the semi-major axis", "42164.2")
                .help("Otherwise it starts at rest over the ground.");
            if form.has(&at("semi_major_axis_km")) {
                form.number(&at("semi_major_axis_km"), "Semi-major axis").slider(42_150.0, 42_180.0, 0.1);
            }
        }
    }
}

pub fn spacecraft(form: &mut Form, path: &str) {
    form.number(&format!("{path}.mass_kg"), "Mass").log_slider(1.0, 10_000.0);
    form.number(&format!("{path}.area_m2"), "Area")
        .log_slider(0.01, 1000.0)
        .help("The cross-section, for both drag and sunlight.");
    form.number(&format!("{path}.cr"), "Cr").help("1 absorbs all sunlight, and 2 reflects it straight back.");
    form.number(&format!("{path}.cd"), "Cd").help("The drag coefficient; 2.2 is usual.");
}

/// The sections of the orbit, the forces and the spacecraft.
pub fn sections(form: &mut Form) {
    form.section("orbit", "Orbit and date");
    form.text("epoch", "Epoch (UTC)");
    orbit_detail(form, "orbit");
    form.section("forces", "Forces");
    form.number("forces.gravity.degree", "Gravity degree")
        .slider(0.0, 70.0, 1.0)
        .help("0 is a point mass, and 2 adds the equator's bulge.")
        .on_edit(|scenario, degree| {
            let gravity = &mut scenario["forces"]["gravity"];
            if gravity["order"] == gravity["degree"] || gravity["order"].as_f64() > degree.as_f64() {
                gravity["order"] = degree.clone();
            }
            gravity["degree"] = degree;
        });
    form.number("forces.gravity.order", "Gravity order").help("0 makes the field the same at every longitude.");
    form.toggle("forces.moon", "The Moon's pull");
    form.toggle("forces.sun", "The Sun's pull");
    form.toggle("forces.radiation", "The pressure of sunlight");
    form.optional("forces.drag", "Drag", AIR);
    if form.has("forces.drag") {
        form.number("forces.drag.f107_mean", "Mean solar flux")
            .slider(65.0, 250.0, 1.0)
            .help("F10.7 over 81 days: 70 is a quiet Sun, and 200 an active one.");
        form.number("forces.drag.f107", "Daily solar flux").slider(65.0, 250.0, 1.0);
        form.number("forces.drag.ap", "Ap")
            .slider(0.0, 200.0, 1.0)
            .help("Geomagnetic activity: 5 is calm, and 50 a storm.");
    }
    form.section("spacecraft", "Spacecraft");
    spacecraft(form, "spacecraft");
}

/// The inclination of an orbit that comes with none, to a scenario that has none: about sun-synchronous.
const USUAL_INCLINATION_DEG: f64 = 98.0;

/// The parts of a scenario that say what is propagated.
pub struct Satellite<'a> {
    pub epoch: &'a mut String,
    pub orbit: &'a mut Orbit,
    pub forces: &'a mut Forces,
    pub spacecraft: &'a mut Spacecraft,
}

impl Satellite<'_> {
    /// Takes on an orbit, with its epoch, forces and spacecraft if it has them.
    pub fn receive(self, carried: &Carried) {
        let inclination_deg = match *self.orbit {
            Orbit::Elements { inclination_deg, .. } => inclination_deg,
            Orbit::State { .. } | Orbit::Geostationary { .. } => USUAL_INCLINATION_DEG,
        };
        *self.orbit = carried.orbit(inclination_deg);

        if let Some(start) = &carried.start {
            self.epoch.clone_from(&start.epoch);
        }
        if let Some(body) = carried.body {
            *self.forces = body.forces;
            *self.spacecraft = body.spacecraft;
        }
    }
}
