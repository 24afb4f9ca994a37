//! The ways in which a payload contradicts the rest of its mission.

use super::{USUAL_ALBEDO, USUAL_INCIDENCE_DEG};
use crate::{
    astro::{earth::RADIUS, time::YEAR},
    format::{
        date,
        error::key,
        number::{counted, fixed, length, quantity},
        warning::Warning,
    },
    model::{
        imaged_area::ImagedArea, instrument::Instrument, mission::Mission, representatives::representatives,
        sensor::Sensor,
    },
    study::{
        part::MissionPart,
        payload::{Payload, camera::CameraModel, scenario::Scenario},
    },
};

/// Saturation is tested for at most this many of a fleet's different orbits.
const MAX_ORBITS: usize = 16;

pub fn all(mission: &Mission) -> Vec<Warning> {
    [other_sensor(mission), oversized_aperture(mission), saturation(mission)].into_iter().flatten().collect()
}

fn other_sensor(mission: &Mission) -> Option<Warning> {
    let differs = |instrument: &str| {
        format!(
            "The payload is a {instrument}, but the sensor is of another kind. The coverage and the image quality are \
             therefore those of two different instruments."
        )
    };
    let text = match (mission.payload?, &mission.sensor) {
        (Instrument::Radar(_), Some(Sensor::Sar { .. }))
        | (Instrument::Camera(_), None | Some(Sensor::Optical { .. })) => {
            return None;
        }
        (Instrument::Radar(_), None) => format!(
            "No sensor is set, so the radar has no incidence range. It is evaluated only at the angle in the Payload tab, which is \
             {USUAL_INCIDENCE_DEG}° unless you have changed it."
        ),
        (Instrument::Radar(_), Some(_)) => differs("radar"),
        (Instrument::Camera(_), Some(_)) => differs("camera"),
    };
    Some(Warning::new(&key("payload"), text))
}

fn oversized_aperture(mission: &Mission) -> Option<Warning> {
    let (Instrument::Camera(optics), spacecraft) = mission.payload.zip(mission.spacecraft)? else { return None };
    let text = format!(
        "An aperture of {} does not fit a spacecraft whose cross-section is {}.",
        length(optics.aperture_m),
        quantity(spacecraft.area_m2, "m²")
    );
    (optics.aperture_m > spacecraft.area_m2.sqrt()).then(|| Warning::new(&key("payload.aperture_m"), text))
}

/// Warns if the detector saturates under the first year's highest Sun, from apogee and at the edge of the field of regard,
/// where the exposure is longest.
fn saturation(mission: &Mission) -> Option<Warning> {
    let usual = Payload::scenario(mission)?;
    let camera = usual.camera?;
    let full_well_e = camera.full_well_e?;
    let start = date::parse(&mission.start)?;
    let area = ImagedArea::of(mission);

    let brightest = representatives(mission).into_iter().take(MAX_ORBITS).filter_map(|satellite| {
        let orbit = mission.mean_elements(&satellite.orbit)?;
        let [_, sun_deg] = area.sun_range_deg(&orbit, start, mission.years.min(1.0) * YEAR)?;
        let altitude_km = 1e-3 * (orbit.semi_major_axis * (1.0 + orbit.eccentricity) - RADIUS);
        let model =
            CameraModel::new(&Scenario { altitude_km, sun_elevation_deg: Some(sun_deg), ..usual }, camera).ok()?;
        Some((model.looking(model.edge.unwrap_or(model.sight)).signal(1.0), sun_deg))
    });
    let (signal_a_stage, sun_deg) = brightest.max_by(|a, b| a.0.total_cmp(&b.0))?;

    let stages = (full_well_e / signal_a_stage).floor();
    (stages < f64::from(camera.stages)).then(|| {
        let text = format!(
            "Under the highest Sun, at {}°, ground of albedo {USUAL_ALBEDO} saturates the detector. Those images can use \
             at most {}.",
            fixed(sun_deg, 0),
            counted(stages as usize, "TDI stage", "TDI stages")
        );
        Warning::new(&key("imaging.camera.stages"), text)
    })
}
