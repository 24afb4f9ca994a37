//! The payload's closed forms against brute force and published figures, and its images against those closed forms.

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::{
    Model, Payload,
    camera::CameraModel,
    geometry::CircularOrbit,
    mtf::Blur,
    radar::RadarModel,
    radiance::solar_irradiance,
    simulation::{Image, Patch, Surface, camera_image, radar_image},
};
use crate::{
    astro::earth::RADIUS,
    format::document,
    model::link::{decibels, from_decibels},
    study::Study,
    view::about::About,
};

fn scenario(preset: &str, changes: Value) -> Value {
    let mut scenario = About::of("payload").unwrap().named(preset);
    for (path, value) in changes.as_object().unwrap() {
        document::set(&mut scenario, path, value.clone());
    }
    scenario
}

fn camera(preset: &str, changes: Value) -> CameraModel {
    let Model::Camera(model) = Payload::open(&scenario(preset, changes)).unwrap().model else { panic!("{preset}") };
    model
}

fn radar(preset: &str, changes: Value) -> RadarModel {
    let Model::Radar(model) = Payload::open(&scenario(preset, changes)).unwrap().model else { panic!("{preset}") };
    model
}

fn warnings(preset: &str, changes: Value) -> String {
    let study = Payload::open(&scenario(preset, changes)).unwrap();
    let texts = study.warnings(&study.combine(Vec::new()).unwrap()).into_iter().map(|warning| warning.text);
    texts.collect::<Vec<_>>().join(" ")
}

/// Returns ground that has one surface to the right of a line through the middle, whose x grows by `slope` with y.
fn half_plane(slope: f64, surface: Surface) -> Patch {
    Patch { corners: vec![[-1e5 * slope, -1e5], [1e7, -1e5], [1e7, 1e5], [1e5 * slope, 1e5]], surface }
}

fn uniform(surface: Surface) -> Patch {
    Patch { corners: vec![[-1e6, -1e6], [1e6, -1e6], [1e6, 1e6], [-1e6, 1e6]], surface }
}

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt())
}

/// Measures the MTF across a slanted edge through an image's middle: the pixels are sorted by their
/// distance from the edge, and the steps between them are Fourier transformed.
fn slanted_edge_mtf(image: &Image, slope: f64, is_along_track: bool, frequency: f64) -> f64 {
    let middle = [image.columns, image.values.len() / image.columns].map(|count| 0.5 * count as f64);
    let mut profile: Vec<[f64; 2]> = Vec::new();
    for (index, &value) in image.values.iter().enumerate() {
        let x = (index % image.columns) as f64 + 0.5 - middle[0];
        let y = (index / image.columns) as f64 + 0.5 - middle[1];
        let distance = if is_along_track { y - slope * x } else { x - slope * y } / slope.hypot(1.0);
        profile.push([distance, value]);
    }
    profile.sort_by(|a, b| a[0].total_cmp(&b[0]));

    let (mut real, mut imaginary) = (0.0, 0.0);
    for pair in profile.windows(2).filter(|pair| pair[0][0].abs() < 20.0) {
        let (sin, cos) = (TAU * frequency * 0.5 * (pair[0][0] + pair[1][0])).sin_cos();
        real += (pair[1][1] - pair[0][1]) * cos;
        imaginary += (pair[1][1] - pair[0][1]) * sin;
    }
    f64::hypot(real, imaginary)
}

#[test]
fn the_mtf_measured_on_a_rendered_edge_agrees_with_the_curve() {
    const SLOPE: f64 = 0.087;
    let bright = Surface { brightness: 1.0, backscatter_db: 0.0 };

    for (preset, mut changes) in [
        ("telescope", json!({})),
        ("telescope", json!({"camera.focal_length_m": 2.8, "smear_px": 1.2})),
        ("telescope", json!({"camera.focal_length_m": 9, "camera.obscuration": 0.6})),
        ("cubesat", json!({"camera.jitter_urad": 4})),
    ] {
        // So much light leaves next to no noise.
        let light = json!({"camera.full_well_e": null, "camera.stages": 1024, "sun_elevation_deg": null, "albedo": null, "radiance_w_m2_sr_um": 10_000});
        changes.as_object_mut().unwrap().extend(light.as_object().unwrap().clone());
        let model = camera(preset, changes);

        for is_along_track in [false, true] {
            let mut edge = half_plane(SLOPE, bright);
            edge.corners.iter_mut().filter(|_| is_along_track).for_each(|corner| corner.reverse());
            let image = camera_image(&model, &[edge], 56.0 * model.gsd()[0]);

            for frequency in [0.125, 0.25, 0.375, 0.5] {
                let mtf = model.blur.mtf(frequency);
                let expected = if is_along_track { mtf.system } else { mtf.system / mtf.smear };
                let measured = slanted_edge_mtf(&image, SLOPE, is_along_track, frequency);
                assert!((measured - expected).abs() < 0.01, "{preset} at {frequency}: {measured} against {expected}");
            }
        }
    }
}

#[test]
fn the_noise_measured_on_rendered_flat_ground_gives_the_snr() {
    for model in [camera("cubesat", json!({})), camera("telescope", json!({"sun_elevation_deg": 3}))] {
        let flat = uniform(Surface { brightness: 1.0, backscatter_db: 0.0 });
        let (mean, deviation) = mean_and_deviation(&camera_image(&model, &[flat], 100.0 * model.gsd()[0]).values);
        assert!((mean / deviation / model.report().snr - 1.0).abs() < 0.03, "{mean} ± {deviation}");
    }
}

/// The power of fully developed speckle is exponentially distributed, so its deviation equals its mean.
#[test]
fn a_rendered_radar_image_has_the_backscatter_plus_the_nesz_and_single_look_speckle() {
    let model = radar("small-radar", json!({}));
    for backscatter_db in [-60.0, model.nesz_db(), 0.0] {
        let ground = [uniform(Surface { brightness: 0.0, backscatter_db })];
        let (mean, deviation) = mean_and_deviation(&radar_image(&model, &ground, 280.0).values);
        let expected = from_decibels(backscatter_db) + from_decibels(model.nesz_db());
        assert!(
            decibels(mean / expected).abs() < 0.15 && (deviation / mean - 1.0).abs() < 0.05,
            "{mean} ± {deviation}"
        );
    }
}

#[test]
fn the_optics_otf_is_the_counted_overlap_of_two_pupils() {
    let mut random = Pcg32::seed_from_u64(1);
    for _ in 0..12 {
        let blur = Blur { q: 1.0, obscuration: random.random_range(0.0..0.8), jitter: 0.0, smear: 0.0 };
        let frequency = random.random_range(0.0..1.1);
        let is_open = |x: f64, y: f64| (blur.obscuration..1.0).contains(&x.hypot(y));

        let coordinate = |step: u32| (f64::from(step) + 0.5) / 200.0 - 1.0;
        let pupil =
            (0..160_000).map(|index| [index % 400, index / 400].map(coordinate)).filter(|&[x, y]| is_open(x, y));
        let shared = pupil.clone().filter(|&[x, y]| is_open(x - 2.0 * frequency, y)).count();
        assert!(
            (blur.optics(frequency) - shared as f64 / pupil.count() as f64).abs() < 2e-3,
            "{blur:?} at {frequency}"
        );
    }
}

#[test]
fn the_gsd_and_the_swath_are_those_of_rays_traced_to_the_sphere() {
    let mut random = Pcg32::seed_from_u64(2);
    for _ in 0..50 {
        let altitude_km = random.random_range(250.0..1200.0);
        let model =
            camera("cubesat", json!({"altitude_km": altitude_km, "off_nadir_deg": random.random_range(0.0..50.0)}));
        let ground_range = |angle: f64| {
            let (radius, (sin, cos)) = (RADIUS + 1e3 * altitude_km, angle.sin_cos());
            let distance = radius * cos - (RADIUS.powi(2) - (radius * sin).powi(2)).sqrt();
            RADIUS * (distance * sin).atan2(radius - distance * cos)
        };
        let across =
            |half: f64| ground_range(model.sight.off_nadir + half) - ground_range(model.sight.off_nadir - half);

        let report = model.report();
        assert!((across(0.5 * 5.5e-6 / 0.58) / report.gsd_m - 1.0).abs() < 1e-5);
        assert!((across((2048.0 * 5.5e-6 / 0.58_f64).atan()) / report.swath_km.unwrap() - 1e3).abs() < 1e-6);
        assert!(report.worst.snr <= report.snr && report.worst.data_rate_bps >= report.data_rate_bps);
    }
}

/// The published values are those of Landsat 7's bands, from Chander, Markham and Helder, Remote Sensing of Environment 113
/// (2009). They rest on another solar spectrum, and on the bands' true shapes.
#[test]
fn the_sunlight_in_landsats_bands_is_near_the_published_values() {
    for (band_nm, published) in [
        ([452.0, 514.0], 1997.0),
        ([519.0, 601.0], 1812.0),
        ([631.0, 692.0], 1533.0),
        ([772.0, 898.0], 1039.0),
        ([1547.0, 1748.0], 230.8),
        ([2065.0, 2346.0], 84.9),
    ] {
        assert!((solar_irradiance(band_nm) / published - 1.0).abs() < 0.05, "{band_nm:?}");
    }
}

#[test]
fn a_prf_is_listed_as_clear_only_if_a_simulated_pulse_train_leaves_the_swath_alone() {
    let mut random = Pcg32::seed_from_u64(3);
    let mut clear_count = 0;
    for _ in 0..200 {
        let changes = json!({
            "altitude_km": random.random_range(400.0..900.0), "incidence_deg": random.random_range(15.0..50.0),
            "radar.antenna_height_m": random.random_range(0.5..2.0), "radar.duty_cycle": random.random_range(0.02..0.2),
        });
        let timing = radar("small-radar", changes).timing();
        let listed = timing.clear_prfs();
        let searched_to = listed.get(19).map_or(3.0 * timing.min_prf, |[_, to]| *to);

        for _ in 0..50 {
            let prf = random.random_range(timing.min_prf..searched_to);
            let pulse = timing.duty_cycle / prf;
            let meets_swath = |from: f64, to: f64, swath_end: f64| from < swath_end && to > timing.near_delay;
            let is_eclipsed = (0..200).map(|n| f64::from(n) / prf).any(|sent| {
                let nadir_echo = sent + timing.nadir_delay;
                meets_swath(sent, sent + pulse, timing.far_delay + pulse)
                    || meets_swath(nadir_echo, nadir_echo + pulse, timing.far_delay)
            });
            assert_eq!(listed.iter().any(|&[from, to]| (from..to).contains(&prf)), !is_eclipsed, "{timing:?} at {prf}");
            clear_count += usize::from(!is_eclipsed);
        }
    }
    assert!(clear_count > 300, "{clear_count}");
}

/// With short pulses, the window closes at the textbook's minimum area, 4·λ·v·R·tan θ / c, times the beam's 0.886.
#[test]
fn the_prf_window_closes_at_the_minimum_antenna_area_with_a_warning() {
    let orbit = CircularOrbit::at_km(560.0);
    let sight = orbit.at_incidence(PI / 4.0);
    let min_height = 0.886 * 4.0 * 0.031_067 * orbit.speed() * sight.slant_range / 299_792_458.0 / 4.9;
    let is_warned = |height: f64| {
        let changes = json!({"incidence_deg": 45, "radar.duty_cycle": 0.001, "radar.antenna_height_m": height});
        warnings("small-radar", changes).contains("too small for any PRF")
    };
    assert_eq!([0.98, 1.02].map(|share| is_warned(share * min_height)), [true, false]);
}

#[test]
fn the_data_rates_are_those_of_counted_samples() {
    // At 500 km the ground passes at 7,059 m/s, and each line of 4,096 pixels is 4.741 m long.
    let lines_a_second = 7059.2 / 4.7414;
    assert!(
        (camera("cubesat", json!({})).report().data_rate_bps / (lines_a_second * 4096.0 * 10.0 / 2.0) - 1.0).abs()
            < 1e-4
    );

    let model = radar("small-radar", json!({}));
    let report = model.report();
    let echo = 2e3 * report.swath_km * model.sight.incidence.sin() / 299_792_458.0 + 0.15 / report.prf_hz;
    assert!((report.data_rate_bps / (report.prf_hz * echo * 120e6 * 16.0 / 2.0) - 1.0).abs() < 0.005);
}

#[test]
fn no_preset_has_a_warning_and_each_fault_of_a_design_has_its_own() {
    for preset in About::of("payload").unwrap().presets {
        assert_eq!(warnings(preset.file, json!({})), "", "{}", preset.file);
    }
    for (preset, changes, words) in [
        ("cubesat", json!({"camera.focal_length_m": 3}), "finer than the aperture's diffraction limit"),
        ("cubesat", json!({"camera.stages": 64}), "Use at most 13 stages"),
        ("cubesat", json!({"off_nadir_deg": 40}), "outside its field of regard"),
        ("cubesat", json!({"max_off_nadir_deg": 1}), "more than its field of regard"),
        ("cubesat", json!({"max_off_nadir_deg": 80}), "reaches the horizon"),
        ("telescope", json!({"altitude_km": 8000, "max_off_nadir_deg": 10}), "rotation is left out"),
        ("small-radar", json!({"max_incidence_deg": 60}), "too small for any PRF at an incidence"),
        ("small-radar", json!({"min_incidence_deg": 27.5, "max_incidence_deg": 28.5}), "more than the whole range"),
    ] {
        let all = warnings(preset, changes.clone());
        assert!(all.contains(words), "{changes}: {all}");
    }
}

#[test]
fn bad_input_is_refused_at_its_key() {
    let other_radar = scenario("small-radar", json!({}))["radar"].clone();
    for (preset, changes, message) in [
        (
            "cubesat",
            json!({"off_nadir_deg": 70}),
            "off_nadir_deg is 70, but must be at most 67.4°, which is just short of the horizon",
        ),
        ("cubesat", json!({"camera.obscuration": 1}), "camera.obscuration is 1, but must be from 0 to 0.9"),
        (
            "cubesat",
            json!({"radiance_w_m2_sr_um": 80}),
            "sun_elevation_deg is 40, but must be left out, since the radiance is given",
        ),
        (
            "cubesat",
            json!({"albedo": null}),
            "albedo is missing: give sun_elevation_deg and albedo, or radiance_w_m2_sr_um",
        ),
        ("cubesat", json!({"incidence_deg": 30}), "incidence_deg is 30, but must be left out for a camera"),
        ("cubesat", json!({"radar": other_radar}), "radar must be left out, since there is a camera"),
        ("cubesat", json!({"camera": null}), "camera is missing: the study needs a camera or a radar"),
        ("sentinel-1", json!({"incidence_deg": 0}), "incidence_deg is 0, but must be from 1 to 85"),
        ("sentinel-1", json!({"incidence_deg": null}), "incidence_deg is missing, and a radar needs it"),
    ] {
        assert_eq!(Payload::open(&scenario(preset, changes)).err().unwrap().to_string(), message);
    }
}
