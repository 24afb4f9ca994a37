//! The payload study's inputs.

use serde_json::Value;

use super::scene;
use crate::{
    format::{number::rounded, typed},
    study::payload::{Payload, radiance, scenario::Scenario},
    view::{
        View,
        about::preset,
        form::{Control, Field, Form, Switch, chosen_index},
    },
};

/// A spectral band that is common on Earth observation satellites.
pub struct Band {
    name: &'static str,
    /// The shortest and the longest wavelength.
    pub range_nm: [f64; 2],
}

pub const BANDS: [Band; 6] = [
    Band { name: "Panchromatic", range_nm: [500.0, 800.0] },
    Band { name: "Blue", range_nm: [450.0, 520.0] },
    Band { name: "Green", range_nm: [520.0, 600.0] },
    Band { name: "Red", range_nm: [630.0, 690.0] },
    Band { name: "Near infrared", range_nm: [770.0, 900.0] },
    Band { name: "Short-wave infrared", range_nm: [1550.0, 1750.0] },
];

impl Band {
    pub fn label(&self) -> String {
        let [shortest, longest] = self.range_nm;
        format!("{}, {shortest} to {longest} nm", self.name)
    }
}

/// Each kind of instrument, with the preset from which it starts.
const INSTRUMENTS: [(&str, &str); 2] = [("Camera", "telescope"), ("Radar", "small-radar")];

pub fn build(form: &mut Form) {
    instrument(form);
    form.number("altitude_km", "Altitude").slider(200.0, 1500.0, 10.0);
    if form.has("radar") {
        radar(form)
    } else {
        camera(form)
    }

    // Only the worst case of an eccentric orbit, or a file, gives a speed.
    if form.has("speed_km_s") {
        form.section("speed", "Orbital speed");
        form.optional("speed_km_s", "Differs from a circular orbit's", "8");
        form.number("speed_km_s", "Speed").slider(1.0, 11.0, 0.1);
    }
    scene_width(form);
}

fn scene_width(form: &mut Form) {
    const USUAL_WIDTHS: [f64; 7] = [50.0, 100.0, 200.0, 500.0, 1000.0, 2000.0, 5000.0];

    let mut widths: Vec<f64> = USUAL_WIDTHS.into_iter().chain(form.get("view.scene_m").as_f64()).collect();
    widths.sort_by(f64::total_cmp);
    widths.dedup();
    let options = widths.into_iter().map(|metres| (typed::number(metres), format!("{metres} m")));

    form.with_chart(scene::ID);
    let automatic = (Value::Null, "To suit the resolution".into());
    form.choose("view.scene_m", "Scene width", [automatic].into_iter().chain(options).collect());
}

fn instrument(form: &mut Form) {
    let labels = INSTRUMENTS.iter().map(|(label, _)| label.to_string()).collect();
    let field = form.field("radar", "Instrument", Control::Choice(Some(form.has("radar").into()), labels));
    field.switch(Switch::Remembered).edits(|scenario: &mut Scenario, choice| {
        let (_, file) = INSTRUMENTS[chosen_index(&choice).min(INSTRUMENTS.len() - 1)];
        let typical = Payload::ABOUT.presets.iter().position(|each| each.file == file).and_then(preset::<Payload>);
        if let Some(typical) = typical.filter(|typical| typical.radar.is_some() != scenario.radar.is_some()) {
            *scenario = Scenario { altitude_km: scenario.altitude_km, ..typical };
        }
        Ok(())
    });
}

/// Adds a number that a scenario may leave out, in which case it is 0.
fn number_or_zero<'a>(form: &'a mut Form, path: &str, label: &str) -> &'a mut Field {
    form.derived_number(path, label, form.get(path).as_f64().or(Some(0.0)))
}

fn camera(form: &mut Form) {
    const RADIANCE: &str = "radiance_w_m2_sr_um";

    form.number("camera.aperture_m", "Aperture")
        .log_slider(0.02, 2.5)
        .help("A wider aperture makes a sharper image, and gathers more light.");
    form.number("camera.focal_length_m", "Focal length").log_slider(0.1, 30.0);
    form.number("camera.stages", "TDI stages")
        .slider(1.0, 128.0, 1.0)
        .help("Time delay and integration adds up this many exposures.");
    number_or_zero(form, "off_nadir_deg", "Off-nadir angle").slider(0.0, 50.0, 1.0);
    if form.has(RADIANCE) {
        form.number(RADIANCE, "Radiance").unit("W/(m²·sr·µm)", 1.0).log_slider(1.0, 500.0);
    } else {
        form.number("sun_elevation_deg", "Sun's elevation").slider(1.0, 90.0, 1.0);
    }

    form.section("light", "Band and light");
    band(form);
    form.number("camera.wavelength_nm", "Wavelength").unit("nm", 1.0).slider(400.0, 2300.0, 10.0);
    form.number("camera.bandwidth_nm", "Band's width").unit("nm", 1.0).log_slider(5.0, 400.0);
    let field = form.field(RADIANCE, "Give the radiance itself", Control::Toggle(form.has(RADIANCE)));
    field.switch(Switch::Remembered).edits(|scenario: &mut Scenario, on| {
        set_light(scenario, on == true);
        Ok(())
    });
    if !form.has(RADIANCE) {
        form.number("albedo", "Albedo")
            .slider(0.02, 0.9, 0.01)
            .help("It is roughly 0.06 for the sea, 0.15 for forest, 0.35 for desert and 0.8 for fresh snow.");
    }

    form.section("optics", "Optics and pointing");
    form.number("camera.obscuration", "Obscuration")
        .unit("%", 0.01)
        .slider(0.0, 60.0, 1.0)
        .help("The secondary mirror's diameter, as a share of the aperture.");
    form.number("camera.transmission", "Transmission").unit("%", 0.01).slider(10.0, 100.0, 1.0);
    form.number("camera.jitter_urad", "Jitter")
        .slider(0.0, 5.0, 0.05)
        .help("The pointing jitter within one exposure, 1σ on each axis.");
    number_or_zero(form, "smear_px", "TDI smear")
        .unit("pixels", 1.0)
        .slider(0.0, 2.0, 0.05)
        .help("How far the image drifts over all the TDI stages. The Agile imaging tab computes this.");
    form.optional("max_off_nadir_deg", "Has a field of regard", "45");
    if form.has("max_off_nadir_deg") {
        form.number("max_off_nadir_deg", "Maximum off-nadir angle").slider(1.0, 60.0, 1.0);
    }

    form.section("detector", "Detector and data");
    form.number("camera.pixel_um", "Pixel pitch").slider(2.0, 20.0, 0.25);
    form.number("camera.pixels", "Pixels across").slider(1000.0, 50_000.0, 1000.0);
    form.number("camera.quantum_efficiency", "Quantum efficiency").unit("%", 0.01).slider(10.0, 100.0, 1.0);
    form.number("camera.read_noise_e", "Read noise").slider(0.0, 150.0, 1.0);
    form.optional("camera.full_well_e", "Can saturate", "60000");
    if form.has("camera.full_well_e") {
        form.number("camera.full_well_e", "Full well").log_slider(5000.0, 1e6);
    }
    data(form, "camera", "Bits a pixel");
}

/// Adds the menu that sets the wavelength and the band's width together.
fn band(form: &mut Form) {
    let own_nm = form.whole::<Scenario>().and_then(|scenario| Some(scenario.camera?.optics().band_nm()));
    let chosen = BANDS.iter().position(|band| Some(band.range_nm) == own_nm);

    let field =
        form.field("camera.wavelength_nm", "Band", Control::Choice(chosen, BANDS.iter().map(Band::label).collect()));
    field.edits(|scenario: &mut Scenario, choice| {
        let [shortest, longest] = BANDS[chosen_index(&choice).min(BANDS.len() - 1)].range_nm;
        if let Some(camera) = &mut scenario.camera {
            camera.wavelength_nm = 0.5 * (shortest + longest);
            camera.bandwidth_nm = longest - shortest;
        }
        Ok(())
    });
}

/// Gives a scenario the radiance of its sunlit ground in place of the Sun and the albedo, or typical ones in place of that.
fn set_light(scenario: &mut Scenario, is_radiance_given: bool) {
    const TYPICAL_SUN_ELEVATION_DEG: f64 = 40.0;
    const TYPICAL_ALBEDO: f64 = 0.2;

    let sun_elevation_deg = scenario.sun_elevation_deg.unwrap_or(TYPICAL_SUN_ELEVATION_DEG);
    let albedo = scenario.albedo.unwrap_or(TYPICAL_ALBEDO);
    let of_ground =
        scenario.camera.map(|camera| radiance::of_sunlit_ground(camera.optics().band_nm(), sun_elevation_deg, albedo));
    let radiance = of_ground.filter(|radiance| radiance.is_finite()).map_or(0.0, |radiance| rounded(radiance, 3));

    scenario.radiance_w_m2_sr_um = is_radiance_given.then_some(radiance);
    scenario.sun_elevation_deg = (!is_radiance_given).then_some(sun_elevation_deg);
    scenario.albedo = (!is_radiance_given).then_some(albedo);
}

fn radar(form: &mut Form) {
    form.number("incidence_deg", "Incidence angle").slider(10.0, 60.0, 0.5);
    form.number("radar.bandwidth_mhz", "Bandwidth")
        .log_slider(10.0, 1200.0)
        .help("A wider chirp bandwidth makes the range resolution finer, but adds noise.");
    form.number("radar.peak_power_w", "Peak power").log_slider(100.0, 20_000.0);
    form.number("radar.antenna_length_m", "Antenna length").log_slider(1.0, 20.0);
    form.number("radar.antenna_height_m", "Antenna height").log_slider(0.2, 5.0);

    form.section("radar", "Transmitter and receiver");
    form.number("radar.frequency_mhz", "Frequency")
        .log_slider(1000.0, 36_000.0)
        .help("L-band is near 1,270 MHz, C-band near 5,405 and X-band near 9,650.");
    form.number("radar.duty_cycle", "Duty cycle").unit("%", 0.01).slider(1.0, 35.0, 0.5);
    form.number("radar.antenna_efficiency", "Antenna efficiency").unit("%", 0.01).slider(20.0, 100.0, 1.0);
    form.number("radar.noise_figure_db", "Noise figure").slider(0.0, 10.0, 0.1);
    form.number("radar.losses_db", "Other losses").slider(0.0, 10.0, 0.1);
    data(form, "radar", "Bits per I or Q sample");

    form.section("steering", "Range of incidence");
    for (path, label) in [("min_incidence_deg", "Minimum incidence"), ("max_incidence_deg", "Maximum incidence")] {
        let value = form.get(path).as_f64().or(form.get("incidence_deg").as_f64());
        form.derived_number(path, label, value).slider(10.0, 60.0, 0.5);
    }
}

fn data(form: &mut Form, instrument: &str, bits_label: &str) {
    form.number(&format!("{instrument}.bits"), bits_label).slider(2.0, 16.0, 1.0);
    form.number(&format!("{instrument}.compression"), "Compression").unit("to 1", 1.0).log_slider(1.0, 20.0);
}
