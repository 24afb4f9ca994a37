//! The form fields of the ranging study.

use super::geometry;
use crate::{
    format::{number::exact, typed},
    model::link::{Link, Modulation, Waveform},
    study::ranging::scenario::Scenario,
    view::form::Form,
};

/// The paper's modulation indices, which a link starts with when it is first given a modulation.
const PAPER_MODULATION: Modulation =
    Modulation { ranging_rad: 1.0, command_echo_rad: 1.12, telemetry_rad: 1.0, telemetry_waveform: Waveform::Sine };

/// Each kind of link's label, and the JSON that it starts as.
const LINKS: [(&str, &str); 3] = [
    ("The tone's S/N₀", r#"{"kind": "tone", "sn0_db_hz": 45.78, "modulation": null}"#),
    (
        "C/N₀ and modulation",
        r#"{"kind": "carrier", "cn0_db_hz": 55.2,
            "modulation": {"ranging_rad": 1, "command_echo_rad": 1.12, "telemetry_rad": 1}}"#,
    ),
    (
        "A link budget",
        r#"{"kind": "budget", "eirp_dbw": -20, "gt_db_k": 16, "losses_db": 3,
            "modulation": {"ranging_rad": 1, "command_echo_rad": 1.12, "telemetry_rad": 1}}"#,
    ),
];

pub fn build(form: &mut Form) {
    main_inputs(form);
    geometry::sections(form);
    link(form);
    pll(form);
    ladder(form);
    range_rate(form);
    simulation(form);
    chart_controls(form);
}

fn main_inputs(form: &mut Form) {
    geometry::main_fields(form);
    if !form.has("orbit") {
        link_kind(form);
    }

    let place = match form.get("link_range_km").as_f64() {
        Some(km) => format!("at a range of {}\u{a0}km", exact(km)),
        None if form.has("orbit") => "at each station's longest range".into(),
        None => "at the mask".into(),
    };
    match form.get("link.kind").as_str() {
        Some("tone") => form
            .number("link.sn0_db_hz", "Tone S/N₀")
            .slider(10.0, 80.0, 0.5)
            .help(format!("The tone's power over the noise in 1 Hz, {place}.")),
        Some("carrier") => form
            .number("link.cn0_db_hz", "C/N₀")
            .slider(20.0, 90.0, 0.5)
            .help(format!("The whole signal's power over the noise in 1 Hz, {place}.")),
        _ => form
            .number("link.eirp_dbw", "EIRP")
            .slider(-40.0, 20.0, 0.5)
            .help("The satellite's power times its antenna's gain."),
    };

    form.numbers("bandwidths_hz", "Bandwidths (Hz)")
        .help("The bandwidths to compare for the receiver's phase-locked loop (PLL). A wide loop tracks motion better; a narrow one rejects more noise.");
    if form.has("requirement_m") {
        form.number("requirement_m", "Range error limit")
            .log_slider(0.1, 100.0)
            .help("The maximum allowed range error: bias plus one sigma of noise.");
    }
}

fn link_kind(form: &mut Form) {
    form.kind("link", "Signal given by", &LINKS, &["modulation"]);
}

fn pll(form: &mut Form) {
    form.section("loop", "PLL and convention");
    form.number("major_tone_hz", "Major tone")
        .unit("kHz", 1e3)
        .log_slider(10.0, 2000.0)
        .help("The highest tone, whose phase gives the range.");
    form.number("damping", "Damping ratio").slider(0.2, 2.0, 0.01).help("Under 1 the PLL rings; 0.707 is usual.");
    form.choice("convention", "Convention", &[("standard", "Standard"), ("paper", "The paper's")]).help(
        "Kim and Park (2000) treat bandwidths as two-sided, and convert a degree of phase to twice as many metres.",
    );
    form.optional("requirement_m", "Test against a requirement", "13");
}

fn simulation(form: &mut Form) {
    form.section("simulation", "Simulation");
    form.optional("simulation", "Simulate the PLL", r#"{"bandwidth_hz": 4, "seed": 1}"#)
        .help("Runs the nonlinear PLL through the pass, with noise.");
    if form.has("simulation") {
        form.number("simulation.seed", "Seed").help("Each whole number produces a different random noise sequence.");
        form.with_chart("simulation");
        form.number("simulation.bandwidth_hz", "Simulated bandwidth").log_slider(0.2, 100.0);
    }
}

fn link(form: &mut Form) {
    form.section("link", "Link");
    if form.has("orbit") {
        link_kind(form);
    }
    if form.get("link.kind") != "budget" {
        form.optional("link_range_km", "Set the signal strength at a reference range", "2000")
            .help("Every station then receives the same signal strength at the same range, whatever its mask.");
        if form.has("link_range_km") {
            form.number("link_range_km", "Reference range");
        }
    }
    form.number("carrier_mhz", "Carrier frequency")
        .help("The downlink's frequency. It sets the Doppler shift, and a budget's path loss.");
    form.optional("turnaround", "Set the turn-around ratio", r#"{"downlink": 240, "uplink": 221}"#)
        .help("The downlink's frequency over the uplink's: 240/221 at S band, and 880/749 at X band.");
    if form.has("turnaround") {
        form.number("turnaround.downlink", "Ratio's numerator");
        form.number("turnaround.uplink", "Ratio's denominator");
    }

    if form.get("link.kind") == "tone" {
        form.optional("link.modulation", "Give the modulation", &typed::write(&PAPER_MODULATION).to_string()).help(
            "The modulation indices at which the tone has this S/N₀. They determine the tone's loss to telemetry, and the carrier's strength.",
        );
    }
    if form.has("link.gt_db_k") {
        form.number("link.gt_db_k", "G/T")
            .slider(-10.0, 40.0, 0.5)
            .help("The station's gain over its noise temperature.");
        form.number("link.losses_db", "Losses")
            .slider(0.0, 15.0, 0.5)
            .help("All but the free-space loss: atmosphere, pointing, polarisation.");
    }
    if form.has("link.modulation") {
        modulation(form);
    }
}

fn modulation(form: &mut Form) {
    form.number("link.modulation.ranging_rad", "Ranging index")
        .slider(0.1, 2.0, 0.02)
        .help("The modulation index: how far the tone swings the carrier's phase.");
    form.number("link.modulation.command_echo_rad", "Command echo index")
        .slider(0.0, 2.0, 0.02)
        .help("The modulation index of the uplink commands that the satellite retransmits with the tone.");
    form.number("link.modulation.telemetry_rad", "Telemetry index")
        .slider(0.0, 2.0, 0.02)
        .help("The telemetry's modulation index. 0 means ranging only.");
    let waveforms = [("sine", "Sine wave"), ("square", "Square wave")];
    form.choice("link.modulation.telemetry_waveform", "Telemetry subcarrier", &waveforms)
        .help("Data directly on the carrier counts as a square wave, which takes more power from the tone.");
}

fn range_rate(form: &mut Form) {
    form.section("range-rate", "Range rate");
    form.optional("range_rate", "Measure it by Doppler", r#"{"count_s": 1, "carrier_bandwidth_hz": 100}"#)
        .help("Counts the cycles of the returned carrier. It needs the modulation indices, in the Link section.")
        .then(supply_modulation);
    if form.has("range_rate") {
        form.number("range_rate.count_s", "Count time").log_slider(0.1, 60.0);
        form.number("range_rate.carrier_bandwidth_hz", "Carrier PLL bandwidth")
            .log_slider(10.0, 3000.0)
            .help("This is the one-sided bandwidth.");
    }
}

/// Gives the paper's modulation to a link that is given as the tone's S/N₀ and has no modulation, if the scenario
/// measures range rate, which needs one.
fn supply_modulation(scenario: &mut Scenario) {
    if let Link::Tone { modulation, .. } = &mut scenario.link
        && scenario.range_rate.is_some()
    {
        modulation.get_or_insert(PAPER_MODULATION);
    }
}

fn ladder(form: &mut Form) {
    form.section("ladder", "Tone ladder");
    form.optional("ladder", "Resolve the ambiguity", r#"{"minor_tones_hz": [20000, 4000, 800, 160, 40, 10]}"#).help(
        "A tone's phase measures only a fraction of a cycle. Lower-frequency tones find the number of whole cycles.",
    );
    if form.has("ladder") {
        form.numbers("ladder.minor_tones_hz", "Minor tones (Hz)").help("List the frequencies from highest to lowest.");
        form.number("ladder.minor_level_db", "Minor tones' level").help("Relative to the major tone.");
        form.number("ladder.integration_s", "Integration time").help("The time spent measuring each minor tone.");
        form.optional("ladder.known_within_km", "Use an a priori range", "50");
        if form.has("ladder.known_within_km") {
            form.number("ladder.known_within_km", "A priori uncertainty")
                .help("The range is known beforehand to within plus or minus this distance.");
        }
        form.optional("ladder.example_range_km", "Choose the example's range", "1234.567");
        if form.has("ladder.example_range_km") {
            form.number("ladder.example_range_km", "Example range");
        }
    }
}

fn chart_controls(form: &mut Form) {
    form.with_chart("trade");
    form.choose("view.degrees", "Errors in", vec![(false.into(), "Metres".into()), (true.into(), "Degrees".into())]);

    form.with_chart("pass");
    form.choice("view.error", "Show", &[("total", "Total error"), ("noise", "Noise"), ("bias", "Bias")]);

    form.with_chart("motion");
    let motions = [
        ("elevation", "Elevation"),
        ("range", "Range"),
        ("range_rate", "Range rate"),
        ("acceleration", "Acceleration"),
        ("jerk", "Jerk"),
        ("doppler", "Two-way Doppler shift"),
        ("downlink_doppler", "Downlink Doppler shift"),
        ("doppler_rate", "Two-way Doppler rate"),
        ("doppler_acceleration", "Two-way Doppler acceleration"),
    ];
    form.choice("view.motion", "Show", &motions);
}
