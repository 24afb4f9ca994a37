//! The sheet of a camera.

use super::{POINTS, altitudes, form::BANDS, scene, yours};
use crate::{
    chart::{Axis, Chart, Layer, Mark},
    format::number::{data_rate, decimals, duration, exact, figure, fixed, length, quantity, with_unit},
    model::camera::{MAX_INCIDENCE_DEG, MAX_STAGES, NYQUIST},
    numeric::linspace,
    study::payload::{
        camera::{CameraModel, CameraReport},
        mtf::Mtf,
        radiance,
        scenario::Scenario,
    },
    view::sheet::{Card, Sheet, Table, or_dash},
};

/// With no field of regard, the chart of the GSD runs to this incidence angle.
const USUAL_MAX_INCIDENCE_DEG: f64 = 55.0;
/// The albedo of the table of typical radiances, if the scenario has none.
const USUAL_ALBEDO: f64 = 0.2;

pub fn sheet(scenario: &Scenario, model: &CameraModel, report: &CameraReport) -> Sheet {
    let answer = format!(
        "From {}, a pixel covers {}, the finest detail keeps {} of its contrast, and the SNR is {}.",
        with_unit(&exact(scenario.altitude_km), "km"),
        length(report.gsd_m),
        with_unit(&figure(100.0 * decimals(report.mtf.system, 3), 2), "%"),
        figure(report.snr, 2)
    );

    let mut charts = vec![scene::of_camera(scenario.view, model), against_frequency(model)];
    charts.extend([against_altitude(scenario, model), across_the_field_of_regard(model)]);
    charts.extend((report.signal_e > 0.0).then(|| against_stages(model)));
    let tables = vec![figures(report), typical_radiances(scenario.albedo.unwrap_or(USUAL_ALBEDO))];
    Sheet { answer, cards: vec![card(report)], charts, tables, ..Sheet::default() }
}

fn swath(km: Option<f64>) -> String {
    or_dash(km, |km| length(1e3 * km))
}

fn card(report: &CameraReport) -> Card {
    Card::new("The camera")
        .with("GSD", length(report.gsd_m))
        .with("System MTF at Nyquist", fixed(report.mtf.system, 3))
        .with("SNR", figure(report.snr, 3))
        .with("Q", figure(report.q, 3))
        .with("Swath", swath(report.swath_km))
        .with("Data rate", data_rate(report.data_rate_bps))
}

fn against_frequency(model: &CameraModel) -> Chart {
    let curve = |part: fn(Mtf) -> f64| linspace(0.0, 1.0, 101).map(move |at| [at, part(model.blur.mtf(at))]);
    let x = Axis::linear("Spatial frequency", "cycles a pixel").range(0.0, 1.0);
    let y = Axis::linear("MTF", "").range(0.0, 1.0);

    Chart::new("frequencies", "MTF against frequency", x, y)
        .caption(
            "The modulation transfer function (MTF) is the share of a pattern's contrast that survives. The optics here are \
             limited by diffraction alone, so real ones do somewhat worse. Detail finer than Nyquist is aliased.",
        )
        .with([
            Layer::curve("Optics", 1, curve(|mtf| mtf.optics)).sized(1.5),
            Layer::curve("Detector", 2, curve(|mtf| mtf.detector)).sized(1.5),
            Layer::curve("Jitter", 3, curve(|mtf| mtf.jitter)).sized(1.5),
            Layer::curve("Smear", 4, curve(|mtf| mtf.smear)).sized(1.5),
            Layer::curve("System", 0, curve(|mtf| mtf.system)).sized(3.0),
            Layer::limit("Nyquist", Mark::RuleX(NYQUIST)),
        ])
}

fn ground_axis() -> Axis {
    Axis::linear("Size on the ground", "m").starting_at(0.0)
}

fn against_altitude(scenario: &Scenario, model: &CameraModel) -> Chart {
    let (x, altitudes_km) = altitudes(scenario.altitude_km);
    let curve = |size: fn(&CameraModel) -> f64| altitudes_km.clone().map(move |km| [km, size(&model.at_altitude(km))]);

    Chart::new("altitudes", "Resolution against altitude", x, ground_axis())
        .caption("The incidence angle stays as it is. A higher orbit has coarser pixels, but the same MTF and a longer exposure.")
        .with([
            Layer::curve("GSD", 0, curve(|model| model.gsd()[0])),
            Layer::curve("Diffraction limit", 2, curve(CameraModel::diffraction_limit)),
            yours([scenario.altitude_km, model.gsd()[0]]),
        ])
}

fn across_the_field_of_regard(model: &CameraModel) -> Chart {
    let edge = model.edge.unwrap_or(model.orbit.at_incidence(USUAL_MAX_INCIDENCE_DEG.to_radians()));
    let farthest = edge.off_nadir.max(model.sight.off_nadir);
    let curve = |size: fn(&CameraModel) -> f64| {
        let point = move |angle: f64| [angle.to_degrees(), size(&model.looking(model.orbit.at_off_nadir(angle)))];
        linspace(0.0, farthest, POINTS).map(point)
    };

    let x = Axis::linear("Off-nadir angle", "°").range(0.0, farthest.to_degrees());
    Chart::new("regard", "GSD across the field of regard", x, ground_axis())
        .caption(format!(
            "An oblique view has a longer slant range, and stretches a pixel across the track. The chart ends at an incidence of {}.",
            quantity(edge.incidence.max(model.sight.incidence).to_degrees().min(MAX_INCIDENCE_DEG), "°")
        ))
        .with([
            Layer::curve("Across the track", 0, curve(|model| model.gsd()[0])),
            Layer::curve("Along the track", 1, curve(|model| model.gsd()[1])),
            Layer::curve("Diffraction limit", 2, curve(CameraModel::diffraction_limit)),
            yours([model.sight.off_nadir.to_degrees(), model.gsd()[0]]),
        ])
}

fn against_stages(model: &CameraModel) -> Chart {
    let own = f64::from(model.camera.stages);
    let most = (2.0 * own).clamp(256.0, MAX_STAGES);
    let curve = |figure: fn(&CameraModel, f64) -> f64| {
        (1..=most as u32).map(f64::from).map(move |stages| [stages, figure(model, stages)])
    };

    let x = Axis::log("TDI stages", "").range(1.0, most);
    Chart::new("stages", "Signal, noise and SNR against TDI stages", x, Axis::log("Electrons, or SNR", ""))
        .caption(
            "Each stage adds the same amount of signal, until the pixel saturates. More stages also smear more: see Agile imaging.",
        )
        .with([
            Layer::curve("Signal", 1, curve(|model, stages| model.held(model.signal(stages)))),
            Layer::curve("Noise", 2, curve(|model, stages| model.noise(model.held(model.signal(stages))))),
            Layer::curve("SNR", 0, curve(CameraModel::snr)),
        ])
        .with(model.camera.full_well_e.map(|electrons| Layer::limit("Saturation", Mark::RuleY(electrons))))
        .with([yours([own, model.snr(own)])])
}

fn figures(report: &CameraReport) -> Table {
    let Mtf { optics, detector, jitter, smear, system } = report.mtf;
    let mut table = Table::new("All figures", ["Figure", "Value"]);
    for (name, value) in [
        ("Slant range", quantity(report.slant_range_km, "km")),
        ("Incidence angle", with_unit(&fixed(report.incidence_deg, 1), "°")),
        ("GSD across the track", length(report.gsd_m)),
        ("GSD along the track", length(report.along_track_gsd_m)),
        ("GSD at the edge of the field of regard", or_dash(report.worst.gsd_m, length)),
        ("Diffraction limit (Rayleigh)", length(report.diffraction_limit_m)),
        ("Swath", swath(report.swath_km)),
        ("F-number", figure(report.f_number, 3)),
        ("Q", figure(report.q, 3)),
        ("MTF of the optics at Nyquist", fixed(optics, 3)),
        ("MTF of the detector at Nyquist", fixed(detector, 3)),
        ("MTF of jitter at Nyquist", fixed(jitter, 3)),
        ("MTF of smear at Nyquist", fixed(smear, 3)),
        ("System MTF at Nyquist", fixed(system, 3)),
        ("Radiance", quantity(report.radiance_w_m2_sr_um, "W/(m²·sr·µm)")),
        ("Line rate", quantity(report.line_rate_hz, "Hz")),
        (
            "Exposure",
            if report.exposure_s < 1.0 { quantity(1e3 * report.exposure_s, "ms") } else { duration(report.exposure_s) },
        ),
        ("Signal", quantity(report.signal_e, "e⁻")),
        ("Noise", quantity(report.noise_e, "e⁻")),
        ("SNR", figure(report.snr, 3)),
        ("Most stages before saturation", or_dash(report.saturation_stages, |stages| figure(stages, 1))),
        ("Data rate", data_rate(report.data_rate_bps)),
    ] {
        table.row(name, [value]);
    }
    table
}

fn typical_radiances(albedo: f64) -> Table {
    const SUN_ELEVATIONS_DEG: [f64; 4] = [10.0, 30.0, 60.0, 90.0];

    let headings = SUN_ELEVATIONS_DEG.map(|deg| format!("Sun at {deg}°"));
    let mut table = Table::new("Typical radiances", ["Band".to_string()].into_iter().chain(headings)).caption(format!(
        "The radiances are in W/(m²·sr·µm), for an albedo of {}, and grow in proportion to it. The sunlight is that of ASTM G173-03.",
        exact(albedo)
    ));
    for band in &BANDS {
        let cell = |deg| figure(radiance::of_sunlit_ground(band.range_nm, deg, albedo), 3);
        table.row(band.label(), SUN_ELEVATIONS_DEG.map(cell));
    }
    table
}
