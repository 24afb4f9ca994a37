//! The sheet of a radar.

use super::{POINTS, altitudes, published, scene, timing, yours};
use crate::{
    chart::{Axis, Chart, Layer},
    format::number::{data_rate, exact, figure, fixed, in_decibels, length, quantity, with_unit},
    numeric::linspace,
    study::payload::{
        radar::{RadarModel, RadarReport},
        scenario::Scenario,
    },
    view::sheet::{Card, Sheet, Table},
};

/// The charts cover these incidence angles, in degrees, if the scenario gives no range.
const USUAL_INCIDENCES_DEG: [f64; 2] = [20.0, 50.0];

pub fn sheet(scenario: &Scenario, model: &RadarModel, report: &RadarReport) -> Sheet {
    let answer = format!(
        "From {}, in stripmap, the radar resolves {} by {} over a swath of {}, and its noise equals a backscatter of {}.",
        with_unit(&exact(scenario.altitude_km), "km"),
        length(report.ground_range_resolution_m),
        length(report.azimuth_resolution_m),
        length(1e3 * report.swath_km),
        in_decibels(report.nesz_db)
    );

    let incidences_deg = shown_incidences_deg(model);
    let charts = vec![
        scene::of_radar(scenario.view, model),
        nesz_against_altitude(scenario, model),
        timing::chart(model, report, incidences_deg),
        nesz_against_incidence(model, incidences_deg),
        resolution_against_incidence(model, incidences_deg),
    ];
    let tables = published::table(scenario, model, report).into_iter().chain([figures(report)]).collect();
    Sheet { answer, cards: vec![card(report)], charts, tables, ..Sheet::default() }
}

/// Returns the range of incidence that the charts cover, which holds the beam's own.
fn shown_incidences_deg(model: &RadarModel) -> [f64; 2] {
    let [least, greatest] = model.incidence_range_deg;
    let [least, greatest] = if least < greatest { [least, greatest] } else { USUAL_INCIDENCES_DEG };
    let own = model.sight.incidence.to_degrees();
    [least.min(own), greatest.max(own)]
}

fn prf_window(report: &RadarReport) -> String {
    if report.max_prf_hz < report.min_prf_hz {
        return "None".into();
    }
    format!("{} to {}", figure(1e-3 * report.min_prf_hz, 3), quantity(1e-3 * report.max_prf_hz, "kHz"))
}

fn card(report: &RadarReport) -> Card {
    Card::new("The radar")
        .with("NESZ", in_decibels(report.nesz_db))
        .with("Ground-range resolution", length(report.ground_range_resolution_m))
        .with("Azimuth resolution", length(report.azimuth_resolution_m))
        .with("Swath", length(1e3 * report.swath_km))
        .with("PRF window", prf_window(report))
        .with("Data rate", data_rate(report.data_rate_bps))
}

fn nesz_axis() -> Axis {
    Axis::linear("NESZ", "dB")
}

fn nesz_against_altitude(scenario: &Scenario, model: &RadarModel) -> Chart {
    let (x, altitudes_km) = altitudes(scenario.altitude_km);
    let curve = |beam: RadarModel| altitudes_km.clone().map(move |km| [km, beam.at_altitude(km).nesz_db()]);
    let [least_deg, greatest_deg] = model.incidence_range_deg;
    let farthest = Layer::curve("The farthest beam", 1, curve(model.at_incidence(greatest_deg)));

    Chart::new("nesz-altitudes", "NESZ against altitude", x, nesz_axis())
        .caption(
            "The noise-equivalent sigma zero (NESZ) is the backscatter whose echo is as strong as the noise, so lower is \
             better. It grows with the cube of the range.",
        )
        .with([Layer::curve("Your beam", 0, curve(*model))])
        .with((least_deg < greatest_deg).then_some(farthest))
        .with([yours([scenario.altitude_km, model.nesz_db()])])
}

/// Returns the curve of a figure against the incidence angle of the beam's centre.
fn over(model: &RadarModel, [least, greatest]: [f64; 2], figure: fn(&RadarModel) -> f64) -> Vec<[f64; 2]> {
    linspace(least, greatest, POINTS).map(|deg| [deg, figure(&model.at_incidence(deg))]).collect()
}

fn incidence_axis([least, greatest]: [f64; 2]) -> Axis {
    Axis::linear("Incidence angle", "°").range(least, greatest)
}

fn nesz_against_incidence(model: &RadarModel, range_deg: [f64; 2]) -> Chart {
    Chart::new("nesz", "NESZ against incidence", incidence_axis(range_deg), nesz_axis())
        .caption("The beam is steered to each angle. At its edges the antenna has half of its gain each way, which costs 6 dB.")
        .with([
            Layer::curve("At the beam's centre", 0, over(model, range_deg, RadarModel::nesz_db)),
            Layer::curve("At the swath's far edge", 1, over(model, range_deg, RadarModel::edge_nesz_db)),
            yours([model.sight.incidence.to_degrees(), model.nesz_db()]),
        ])
}

fn resolution_against_incidence(model: &RadarModel, range_deg: [f64; 2]) -> Chart {
    let y = Axis::linear("Resolution", "m").starting_at(0.0);
    Chart::new("resolution", "Resolution against incidence", incidence_axis(range_deg), y)
        .caption("The bandwidth sets the range resolution, and the antenna's length sets the azimuth resolution. Neither depends on the altitude.")
        .with([
            Layer::curve("Ground range", 0, over(model, range_deg, |beam| beam.resolution()[0])),
            Layer::curve("Azimuth", 1, over(model, range_deg, |beam| beam.resolution()[1])),
            yours([model.sight.incidence.to_degrees(), model.resolution()[0]]),
        ])
}

fn figures(report: &RadarReport) -> Table {
    let clear = report.clear_prfs_hz.iter().map(|&[from, to]| format!("{} to {}", fixed(from, 0), fixed(to, 0)));
    let clear = clear.take(3).collect::<Vec<_>>().join("; ");

    let mut table = Table::new("All figures", ["Figure", "Value"]);
    for (name, value) in [
        ("Slant range", quantity(report.slant_range_km, "km")),
        ("Off-nadir angle", quantity(report.off_nadir_deg, "°")),
        ("NESZ at the beam's centre", in_decibels(report.nesz_db)),
        ("NESZ at the swath's far edge", in_decibels(report.edge_nesz_db)),
        ("NESZ at the centre of the farthest beam", in_decibels(report.worst.nesz_db)),
        ("Ground-range resolution", length(report.ground_range_resolution_m)),
        ("Azimuth resolution", length(report.azimuth_resolution_m)),
        ("Coarsest resolution of any beam", length(report.worst.resolution_m)),
        ("Swath", length(1e3 * report.swath_km)),
        ("Elevation beamwidth", quantity(report.elevation_beamwidth_deg, "°")),
        ("Antenna gain", in_decibels(report.antenna_gain_db)),
        ("Mean transmitted power", quantity(report.mean_power_w, "W")),
        ("PRF window", prf_window(report)),
        ("Lowest PRFs with no eclipse", if clear.is_empty() { "None".into() } else { with_unit(&clear, "Hz") }),
        ("Data rate", data_rate(report.data_rate_bps)),
    ] {
        table.row(name, [value]);
    }
    table
}
