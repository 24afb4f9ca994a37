//! The fields of an orbit of any kind. A change of kind keeps the orbit where the new kind can hold it.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::shape::{self, USUAL_LOCAL_TIME_H};
use crate::{
    astro::time::{DAY, Instant},
    format::{catalog, date},
    model::{
        copied_orbit::CopiedOrbit,
        element_set::STALE_DAYS,
        orbit::{MeanOrbit, Orbit},
    },
    view::form::{Control, Field, Form, Role},
};

/// Each kind's label, and the orbit that it starts as if the old one cannot be converted.
pub const KINDS: [(&str, &str); 5] = [
    ("Mean altitude", r#"{"kind": "mean", "altitude_km": 550, "inclination_deg": 97.6}"#),
    ("TLE or OMM", r#"{"kind": "catalog", "text": ""}"#),
    (
        "Osculating elements",
        r#"{"kind": "elements", "semi_major_axis_km": 7054.187, "eccentricity": 0.0005, "inclination_deg": 98.13,
            "raan_deg": 0, "arg_perigee_deg": 0, "mean_anomaly_deg": 0}"#,
    ),
    ("State vector", r#"{"kind": "state", "position_m": [7000000, 0, 0], "velocity_m_s": [0, 4700, 5900]}"#),
    ("GEO slot", r#"{"kind": "geostationary", "longitude_deg": 116}"#),
];

/// One of a scenario's orbits, and the date that it is of.
pub struct OrbitAt<'a> {
    pub epoch: &'a mut String,
    pub orbit: &'a mut Orbit,
}

/// A study's scenario, as its own type.
pub trait Typed: Clone + Serialize + DeserializeOwned + 'static {}

impl<T: Clone + Serialize + DeserializeOwned + 'static> Typed for T {}

/// Finds an orbit in a typed scenario.
pub trait Locator<T>: Fn(&mut T) -> Option<OrbitAt<'_>> + Copy + Send + Sync + 'static {}

impl<T, F: Fn(&mut T) -> Option<OrbitAt<'_>> + Copy + Send + Sync + 'static> Locator<T> for F {}

/// Gives a closure the signature of a [`Locator`], which Rust does not infer by itself.
pub fn locator<T, F: Fn(&mut T) -> Option<OrbitAt<'_>>>(locate: F) -> F {
    locate
}

/// Adds the field that chooses the kind of the orbit at `path`, which `locate` finds.
pub fn choice<T: Typed>(form: &mut Form, path: &str, locate: impl Locator<T>) {
    form.kind(path, "Orbit given by", &KINDS, &[]).then_from(move |before: &T, after| {
        if let Some(old) = locate(&mut before.clone())
            && let Some(new) = locate(after)
        {
            new.keep(old.orbit);
        }
    });
}

impl OrbitAt<'_> {
    /// Replaces the orbit with a copied one, and the epoch too if the copied orbit has one.
    pub fn receive(self, copied: &CopiedOrbit) {
        /// The inclination for a copied orbit when neither it nor the scenario gives one. It is roughly sun-synchronous.
        const USUAL_INCLINATION_DEG: f64 = 98.0;

        let inclination_deg = match *self.orbit {
            Orbit::Elements { inclination_deg, .. } => inclination_deg,
            Orbit::Mean(MeanOrbit { inclination_deg: Some(inclination_deg), .. }) => inclination_deg,
            _ => USUAL_INCLINATION_DEG,
        };
        *self.orbit = copied.orbit(inclination_deg);
        if let Some(start) = &copied.start {
            self.epoch.clone_from(&start.epoch);
        }
    }

    /// Replaces the orbit by `old`, converted to the kind that the orbit has now, if that kind can hold it.
    pub fn keep(self, old: &Orbit) {
        if let Some(converted) = date::parse(self.epoch).and_then(|epoch| old.as_kind_of(self.orbit, epoch)) {
            *self.orbit = converted;
        }
    }

    /// Moves the date to the day of an element set whose epoch is far from it.
    fn follow_element_set(self) {
        let Orbit::Catalog { text } = self.orbit else { return };
        let Some(day) = epoch_day(text) else { return };
        if date::parse(self.epoch).is_none_or(|epoch| (epoch.tt() - day.tt()).abs() > STALE_DAYS * DAY) {
            *self.epoch = day.to_string();
        }
    }
}

/// Returns the start of the day of the first element set's epoch.
fn epoch_day(text: &str) -> Option<Instant> {
    let epoch = catalog::parse(text).ok()?.entries.first()?.set.epoch.to_string();
    date::parse(epoch.split('T').next()?)
}

/// Returns a sentence that says that a pasted element set has moved the date.
fn moved_date(before: &Value, after: &Value) -> Option<String> {
    let moved = ["epoch", "start"].into_iter().find(|key| before[key] != after[key])?;
    Some(format!("The date has moved to {}, the day of this element set.", after[moved].as_str()?.get(..10)?))
}

/// Adds the button that moves a scenario's start to the present. An element set brings the date of its epoch with it,
/// but its next passes are those from now. `start` finds the date in the scenario.
pub fn start_now_button<T: Typed>(
    form: &mut Form,
    start: impl Fn(&mut T) -> Option<&mut String> + Send + Sync + 'static,
) {
    let button = form.field("", "Start from now", Control::Button);
    button.id = "start-now".into();
    button.edits(move |scenario: &mut T, now| {
        if let Some((start, now)) = start(scenario).zip(now.as_str()) {
            *start = now.into();
        }
        Ok(())
    });
}

/// Adds the fields of the few values that matter most in the orbit at `path`.
pub fn outline<T: Typed>(form: &mut Form, path: &str, locate: impl Locator<T>) {
    let at = |key: &str| format!("{path}.{key}");
    match form.typed(path) {
        Some(Orbit::Mean(mean)) => {
            if mean.repeat.is_none() {
                form.number(&at("altitude_km"), "Altitude")
                    .role(Role::Altitude)
                    .log_slider(150.0, 40_000.0)
                    .help("The altitude averaged over one orbit.");
            }
            match mean.local_time_h {
                Some(hours) => shape::local_time(form, path, mean.node, Some(hours)),
                None => {
                    form.number(&at("inclination_deg"), "Inclination").role(Role::Inclination).slider(0.0, 120.0, 0.1)
                }
            };
        }
        Some(Orbit::Catalog { text }) => {
            form.field(&at("text"), "Element set", Control::Lines(text))
                .role(Role::ElementSet)
                .help("Paste one TLE or OMM.")
                .explained(moved_date)
                .then_from(move |before: &T, after| {
                    let old = locate(&mut before.clone()).map(|at| at.orbit.clone());
                    if let Some(new) = locate(after).filter(|new| Some(&*new.orbit) != old.as_ref()) {
                        new.follow_element_set();
                    }
                });
            start_now_button(form, move |scenario: &mut T| Some(locate(scenario)?.epoch));
        }
        Some(Orbit::Elements { .. }) => {
            form.number(&at("semi_major_axis_km"), "Semi-major axis")
                .log_slider(6550.0, 45_000.0)
                .help("This is the osculating value. In low orbit it differs from the mean value by up to 10 km.");
            form.number(&at("inclination_deg"), "Inclination").role(Role::Inclination).slider(0.0, 120.0, 0.1);
        }
        Some(Orbit::State { .. }) => {
            form.numbers(&at("position_m"), "Position (m)");
            form.numbers(&at("velocity_m_s"), "Velocity (m/s)");
        }
        Some(Orbit::Geostationary { .. }) | None => {
            longitude(form, path);
        }
    }
}

/// Adds the field for the longitude of the geostationary orbit at `path`.
pub fn longitude<'a>(form: &'a mut Form, path: &str) -> &'a mut Field {
    form.number(&format!("{path}.longitude_deg"), "Longitude")
        .role(Role::SlotLongitude)
        .slider(-180.0, 180.0, 0.5)
        .help("East is positive.")
}

/// Adds the fields of the orbit at `path` that [`outline`] leaves out.
pub fn detail<T: Typed>(form: &mut Form, path: &str, locate: impl Locator<T>) {
    let at = |key: &str| format!("{path}.{key}");
    let gcrf = ("gcrf", "GCRF (J2000)");
    let teme = ("teme", "TEME (of date)");
    let earth_fixed = ("earth_fixed", "Earth-fixed");

    match form.typed(path) {
        Some(Orbit::Mean(mean)) => mean_detail(form, path, mean, locate),
        Some(Orbit::Catalog { .. }) => {}
        Some(Orbit::Elements { .. }) => {
            form.number(&at("eccentricity"), "Eccentricity")
                .slider(0.0, 0.9, 0.001)
                .help("0 is a circle. The elements are osculating: those of this instant.");
            form.number(&at("raan_deg"), "RAAN")
                .slider(0.0, 360.0, 1.0)
                .help("Right ascension of the ascending node: where the orbit crosses the equator northward.");
            form.number(&at("arg_perigee_deg"), "Argument of perigee")
                .slider(0.0, 360.0, 1.0)
                .help("From the ascending node to the lowest point.");
            form.number(&at("mean_anomaly_deg"), "Mean anomaly")
                .slider(0.0, 360.0, 1.0)
                .help("The fraction of a period since perigee, as an angle.");
            form.choice(&at("frame"), "Frame", &[gcrf, teme]);
        }
        Some(Orbit::State { .. }) => {
            form.choice(&at("frame"), "Frame", &[gcrf, teme, earth_fixed]);
        }
        Some(Orbit::Geostationary { .. }) | None => {
            form.optional(&at("semi_major_axis_km"), "Set the semi-major axis", "42164.2")
                .help("If this is off, the satellite starts at rest relative to the ground.");
            if form.has(&at("semi_major_axis_km")) {
                form.number(&at("semi_major_axis_km"), "Semi-major axis").slider(42_150.0, 42_180.0, 0.1);
            }
        }
    }
}

fn mean_detail<T: Typed>(form: &mut Form, path: &str, mean: MeanOrbit, locate: impl Locator<T>) {
    let shape = mean.shape();
    shape::sun_synchronous_choice(form, path, Some(shape::node_of(&shape)), move |scenario: &mut T, node| {
        let Some(OrbitAt { orbit: Orbit::Mean(mean), .. }) = locate(scenario) else { return };
        if node.is_some() && mean.local_time_h.is_none() {
            mean.raan_deg = 0.0;
        }
        if let Some(altitude_km) = mean.altitude_km.filter(|_| node.is_none() && mean.local_time_h.is_some()) {
            let flown = mean.shape().flown(altitude_km, mean.inclination_deg.unwrap_or_default());
            mean.inclination_deg = flown.map(|[_, inclination_deg]| inclination_deg).or(mean.inclination_deg);
        }
        mean.local_time_h = node.map(|_| mean.local_time_h.unwrap_or(USUAL_LOCAL_TIME_H));
        mean.node = node.unwrap_or_default();
    })
    .help("Sets the inclination so that the orbit keeps its angle to the Sun.");

    if mean.local_time_h.is_none() || mean.raan_deg != 0.0 {
        let help = match mean.local_time_h {
            None => "Right ascension of the ascending node: where the orbit crosses the equator northward.",
            Some(_) => "The offset in RAAN from the orbit plane that the local time defines.",
        };
        form.number(&format!("{path}.raan_deg"), "RAAN").slider(0.0, 360.0, 1.0).help(help);
    }
    form.number(&format!("{path}.phase_deg"), "Argument of latitude")
        .slider(0.0, 360.0, 1.0)
        .help("How far past the ascending node the satellite starts.");
    shape::ellipse(form, path, &shape);
    shape::repeat(form, path, &shape);
}
