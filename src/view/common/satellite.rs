//! The form fields of the forces and the spacecraft, for the studies that propagate an orbit numerically.

use super::orbit_kinds::{self, OrbitAt, Typed};
use crate::{
    astro::forces::Force,
    model::{
        copied_orbit::CopiedOrbit,
        forces::{Forces, Gravity},
        orbit::Orbit,
        spacecraft::Spacecraft,
    },
    view::form::Form,
};

/// The space weather that drag starts with when it is switched on: moderate solar and geomagnetic activity.
const SPACE_WEATHER: &str = r#"{"f107": 150, "f107_mean": 150, "ap": 15}"#;

/// Returns a force's name for a label or a legend.
pub fn force_name(force: Force) -> &'static str {
    match force {
        Force::Harmonics => "Geopotential",
        Force::Moon => "Moon",
        Force::Sun => "Sun",
        Force::Radiation => "Solar radiation pressure",
        Force::Drag => "Drag",
    }
}

/// Adds the fields of the spacecraft at `path`: its mass, area, Cr and Cd.
pub fn spacecraft(form: &mut Form, path: &str) {
    form.number(&format!("{path}.mass_kg"), "Mass").log_slider(1.0, 10_000.0);
    cross_section(form, path);
}

/// Adds the fields of the area, the radiation pressure coefficient and the drag coefficient of the spacecraft at
/// `path`.
pub fn cross_section(form: &mut Form, path: &str) {
    form.number(&format!("{path}.area_m2"), "Area")
        .log_slider(0.01, 1000.0)
        .help("The cross-section, for both drag and solar radiation pressure.");
    form.number(&format!("{path}.cr"), "Cr")
        .help("The radiation pressure coefficient: 1 absorbs all sunlight, and 2 reflects it straight back.");
    form.number(&format!("{path}.cd"), "Cd").help("The drag coefficient; 2.2 is usual.");
}

/// Adds the form sections of the orbit, the forces and the spacecraft.
pub fn sections<T: HasSatellite>(form: &mut Form) {
    form.section("orbit", "Orbit and date");
    form.text("epoch", "Epoch (UTC)");
    orbit_kinds::detail(form, "orbit", T::orbit_at);

    form.section("forces", "Forces");
    forces::<T>(form);

    form.section("spacecraft", "Spacecraft");
    spacecraft(form, "spacecraft");
}

fn forces<T: HasSatellite>(form: &mut Form) {
    form.number("forces.gravity.degree", "Gravity degree")
        .slider(0.0, 70.0, 1.0)
        .help("The degree of the EGM96 geopotential: 0 is a point mass, and 2 adds J₂, the equatorial bulge.")
        .then_from(keep_order_with_degree::<T>);
    form.number("forces.gravity.order", "Gravity order")
        .help("0 keeps only the zonal harmonics, which are the same at every longitude.");

    form.toggle("forces.moon", "Moon's gravity");
    form.toggle("forces.sun", "Sun's gravity");
    form.toggle("forces.radiation", "Solar radiation pressure")
        .help("SRP: the push of sunlight, which stops in eclipse.");

    form.optional("forces.drag", "Drag", SPACE_WEATHER);
    if form.has("forces.drag") {
        form.number("forces.drag.f107_mean", "Mean solar flux")
            .slider(65.0, 250.0, 1.0)
            .help("The F10.7 index averaged over 81 days: 70 is a quiet Sun, and 200 an active one.");
        form.number("forces.drag.f107", "Daily solar flux").slider(65.0, 250.0, 1.0).help("F10.7 of the day before.");
        form.number("forces.drag.ap", "Ap")
            .slider(0.0, 200.0, 1.0)
            .help("Geomagnetic activity: 5 is calm, and 50 a storm.");
    }
}

/// Adjusts the gravity field's order after an edit of its degree. The order is set to the new degree if it equalled the
/// old degree or exceeds the new one.
fn keep_order_with_degree<T: HasSatellite>(before: &T, after: &mut T) {
    let old = before.clone().satellite().forces.gravity;
    let Gravity { degree, order } = &mut after.satellite().forces.gravity;
    if old.order == old.degree || old.order > *degree {
        *order = *degree;
    }
}

/// The parts of a scenario that say what is propagated.
pub struct Satellite<'a> {
    pub epoch: &'a mut String,
    pub orbit: &'a mut Orbit,
    pub forces: &'a mut Forces,
    pub spacecraft: &'a mut Spacecraft,
}

/// The scenario of a study that propagates a satellite numerically.
pub trait HasSatellite: Typed {
    fn satellite(&mut self) -> Satellite<'_>;

    /// Returns the scenario's orbit and epoch, for the orbit's form fields to edit.
    fn orbit_at(&mut self) -> Option<OrbitAt<'_>> {
        let Satellite { epoch, orbit, .. } = self.satellite();
        Some(OrbitAt { epoch, orbit })
    }
}

impl Satellite<'_> {
    /// Replaces the orbit with a copied orbit, and also the epoch, the forces and the spacecraft if the copied orbit
    /// has them.
    pub fn receive(self, copied: &CopiedOrbit) {
        OrbitAt { epoch: self.epoch, orbit: self.orbit }.receive(copied);
        if let Some(body) = copied.body {
            *self.forces = body.forces;
            *self.spacecraft = body.spacecraft;
        }
    }
}
