//! The ways in which a payload's figures may mislead.

use super::{
    Model, Payload, Report,
    camera::{CameraModel, CameraReport},
    geometry::CircularOrbit,
    radar::{RadarModel, RadarReport},
    radiance::SPECTRUM_NM,
    scenario::{INCIDENCE_RANGE_DEG, Scenario},
};
use crate::{
    astro::earth::{RADIUS, SIDEREAL_RATE},
    format::{
        error::key,
        number::{counted, figure, length, percent, quantity},
        warning::Warning,
    },
    model::camera::MAX_INCIDENCE_DEG,
};

/// The Earth's rotation is warned of once its rate is this share of the orbit's, which is above about 2,700 km.
const MAX_ROTATION_SHARE: f64 = 0.1;
/// Above this Q, the optics pass nothing at Nyquist.
const MAX_Q: f64 = 2.0;
/// Optics that are faster than this f-number are seldom limited by diffraction.
const MIN_F_NUMBER: f64 = 2.0;
/// A band that is wider than this share of its wavelength is poorly described by its middle alone.
const MAX_RELATIVE_BANDWIDTH: f64 = 0.7;

/// The key of the warning of saturation. A mission has its own, for its brightest season.
pub const SATURATION_KEY: &str = "camera.stages";
/// The warning that every PRF has an eclipse. It is of one beam, and moves none of a mission's rows.
pub const ECLIPSED: &str = "Each PRF that avoids the ambiguities loses part of the swath to a transmitted pulse or to the nadir \
                            echo. Try a slightly different incidence.";

pub fn all(study: &Payload, report: &Report) -> Vec<Warning> {
    let scenario = &study.scenario;
    let mut warnings = match (&study.model, report) {
        (Model::Camera(model), Report::Camera(report)) => of_camera(scenario, model, report),
        (Model::Radar(model), Report::Radar(report)) => of_radar(scenario, model, report),
        _ => Vec::new(),
    };

    let orbit = CircularOrbit::at_km(scenario.altitude_km);
    let rotation_share = SIDEREAL_RATE * (RADIUS + orbit.altitude) / orbit.speed();
    if rotation_share > MAX_ROTATION_SHARE {
        let text = format!(
            "The Earth's rotation is left out. At this altitude it changes the speed over the ground by up to {}, and the \
             signal and the data rate with it.",
            percent(rotation_share)
        );
        warnings.push(Warning::new(&key("altitude_km"), text));
    }
    warnings
}

fn of_camera(scenario: &Scenario, model: &CameraModel, report: &CameraReport) -> Vec<Warning> {
    let camera = &model.camera;
    let mut warnings = Vec::new();
    let mut warn = |at: &str, text: String| warnings.push(Warning::new(&key(at), text));

    if report.q > MAX_Q {
        let text = format!(
            "The GSD of {} is finer than the aperture's diffraction limit of {}. The sampling ratio Q is {}, and above 2 a longer focal length adds \
             no detail. Widen the aperture.",
            length(report.gsd_m),
            length(report.diffraction_limit_m),
            figure(report.q, 3)
        );
        warn("camera.aperture_m", text);
    }
    if let Some(stages) = report.saturation_stages.filter(|&stages| stages < f64::from(camera.stages)) {
        let remedy = match stages as usize {
            0 => "Even one TDI stage is too many, so narrow the spectral band".into(),
            count => format!("Use at most {}", counted(count, "stage", "stages")),
        };
        let signal = figure(report.signal_e, 3);
        warn(SATURATION_KEY, format!("The detector saturates: {signal} electrons overfill its well. {remedy}."));
    }
    if report.swath_km.is_none() {
        warn("off_nadir_deg", "An end of the detector sees past the horizon, so there is no swath.".into());
    }

    if let Some(edge_deg) = scenario.max_off_nadir_deg {
        if scenario.off_nadir_deg.is_some_and(|deg| deg > edge_deg) {
            let text =
                format!("The camera looks outside its field of regard, which ends at {}.", quantity(edge_deg, "°"));
            warn("off_nadir_deg", text);
        }
        if model.half_field().to_degrees() > edge_deg {
            let text = format!(
                "The camera sees {} to each side, which is more than its field of regard of {}. The coverage is therefore \
                 understated.",
                quantity(model.half_field().to_degrees(), "°"),
                quantity(edge_deg, "°")
            );
            warn("max_off_nadir_deg", text);
        }
        if model.edge.is_some_and(|edge| edge.off_nadir.to_degrees() < edge_deg - 1e-6) {
            let text = format!(
                "The field of regard reaches the horizon. Its worst GSD is taken at an incidence of {MAX_INCIDENCE_DEG}°."
            );
            warn("max_off_nadir_deg", text);
        }
    }

    if report.f_number < MIN_F_NUMBER {
        let text = format!(
            "Aberrations are not modelled, but at f/{} they will blur the image more than diffraction does.",
            figure(report.f_number, 2)
        );
        warn("camera.aperture_m", text);
    }
    if camera.bandwidth_nm > MAX_RELATIVE_BANDWIDTH * camera.wavelength_nm {
        let text =
            "The MTF and the photon energy use the centre wavelength, which is only approximate for so wide a band.";
        warn("camera.bandwidth_nm", text.into());
    }
    if camera.wavelength_nm > SPECTRUM_NM[1] {
        let text = "The dark current and the instrument's thermal emission are left out. At this wavelength they lower the SNR.";
        warn("camera.wavelength_nm", text.into());
    }
    warnings
}

fn of_radar(scenario: &Scenario, model: &RadarModel, report: &RadarReport) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let mut warn = |at: &str, text: String| warnings.push(Warning::new(&key(at), text));
    let [least_deg, greatest_deg] = model.incidence_range_deg;

    if model.radar.duty_cycle >= 0.5 {
        warn(
            "radar.duty_cycle",
            "At a duty cycle of 50 % or more, no PRF leaves time for the echo between pulses. Lower the duty cycle."
                .into(),
        );
    } else if report.max_prf_hz < report.min_prf_hz {
        let text = format!(
            "The antenna is too small for any PRF: the Doppler spectrum needs {}, but the swath allows only {}. Give it about \
             {} times the area, or ambiguities will appear as ghost images.",
            quantity(report.min_prf_hz, "Hz"),
            quantity(report.max_prf_hz, "Hz"),
            figure(report.min_prf_hz / report.max_prf_hz, 3)
        );
        warn("radar.antenna_height_m", text);
    } else if let Some(from_deg) = report.worst.no_prf_from_deg {
        let text = format!(
            "The antenna is too small for any PRF at an incidence of {} or more. Enlarge it, or lower the maximum incidence.",
            quantity(from_deg, "°")
        );
        warn("radar.antenna_height_m", text);
    }
    if report.max_prf_hz >= report.min_prf_hz && report.clear_prfs_hz.is_empty() {
        warn("incidence_deg", ECLIPSED.into());
    }

    if scenario.incidence_deg.is_some_and(|deg| !(least_deg..=greatest_deg).contains(&deg)) {
        let [least, greatest] = model.incidence_range_deg.map(|deg| quantity(deg, "°"));
        warn("incidence_deg", format!("The beam lies outside its range of incidence, {least} to {greatest}."));
    }
    if let Some((min_deg, max_deg)) = scenario.min_incidence_deg.zip(scenario.max_incidence_deg) {
        let [near, far] = model.at_incidence(0.5 * (least_deg + greatest_deg)).edges();
        let beam_deg = (far.incidence - near.incidence).to_degrees();
        if beam_deg > max_deg - min_deg {
            let text = format!(
                "The beam spans {} of incidence, which is more than the whole range of incidence. The coverage is therefore understated.",
                quantity(beam_deg, "°")
            );
            warn("max_incidence_deg", text);
        }
    }

    let [lowest, highest] = INCIDENCE_RANGE_DEG;
    for (at, end) in
        [("min_incidence_deg", scenario.min_incidence_deg), ("max_incidence_deg", scenario.max_incidence_deg)]
    {
        if end.is_some_and(|deg| !(lowest..=highest).contains(&deg)) {
            warn(
                at,
                format!(
                    "A radar cannot image at this incidence. The worst-case figures cover only {lowest}° to {highest}°."
                ),
            );
        }
    }
    warnings
}
