//! Sentinel-1's published figures, beside those of the preset that is near it.

use crate::{
    format::number::{in_decibels, length, quantity},
    study::payload::{
        Payload,
        radar::{RadarModel, RadarReport},
        scenario::Scenario,
    },
    view::{View, about::preset, sheet::Table},
};

/// Returns the comparison, if the scenario is still that preset.
pub fn table(scenario: &Scenario, model: &RadarModel, report: &RadarReport) -> Option<Table> {
    let index = Payload::ABOUT.presets.iter().position(|preset| preset.file == "sentinel-1")?;
    if *scenario != (Scenario { view: scenario.view, ..preset::<Payload>(index)? }) {
        return None;
    }
    let with_ground_speed = report.azimuth_resolution_m * model.orbit.ground_speed(model.sight) / model.orbit.speed();

    let mut table = Table::new("Comparison with Sentinel-1's published figures", ["Figure", "Published", "Ours", "Remark"]).caption(
        "The published figures are for stripmap mode, from ESA's Sentinel-1 SAR User Guide and Technical Guide. The preset \
         assumes its efficiency, losses and compression, and one bandwidth for all beams.",
    );
    let rows = [
        (
            "NESZ",
            "−22 dB at worst",
            in_decibels(report.nesz_db),
            format!(
                "Ours is at the beam's centre. At the swath's far edge it is {}.",
                in_decibels(report.edge_nesz_db)
            ),
        ),
        ("Ground-range resolution", "5 m", length(report.ground_range_resolution_m), String::new()),
        (
            "Azimuth resolution",
            "5 m",
            length(report.azimuth_resolution_m),
            format!(
                "Ours is half the antenna's length. The beam's lower speed over the ground would make it {}; the cause of \
                 the remaining difference is unknown.",
                length(with_ground_speed)
            ),
        ),
        (
            "Swath",
            "80 km",
            length(1e3 * report.swath_km),
            "Ours is the swath of the half-power beam. Sentinel-1's swath at this incidence spans 4.3° off nadir, which is wider."
                .into(),
        ),
        ("Elevation beamwidth", "3.43°", quantity(report.elevation_beamwidth_deg, "°"), String::new()),
    ];
    for (name, published, ours, remark) in rows {
        table.row(name, [published.into(), ours, remark]);
    }
    Some(table.leading().of_words())
}
