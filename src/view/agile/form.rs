//! The form fields of the agile imaging study.

use super::{edits, places_form};
use crate::view::form::Form;

/// Each imaging mode's label, and the JSON that it starts as.
const MODES: [(&str, &str); 7] = [
    ("Single strip", r#"{"kind": "strip", "length_km": 500, "offset_km": 0}"#),
    (
        "Wide area, along-track",
        r#"{"kind": "along_track", "strips": 3, "length_km": 60, "spacing_km": 15, "transfer_s": 45,
            "offset_km": 0, "profile": "quadratic"}"#,
    ),
    (
        "Wide area, cross-track",
        r#"{"kind": "cross_track", "strips": 2, "length_km": 100, "spacing_km": 15, "transfer_s": 61,
            "offset_km": 0, "profile": "quadratic"}"#,
    ),
    (
        "Multi-point",
        r#"{"kind": "multi_point", "length_km": 20, "transfer_s": 45, "profile": "quadratic",
            "targets": [{"ahead_km": 0, "right_km": -100}, {"ahead_km": 300, "right_km": 100},
                        {"ahead_km": 600, "right_km": 0}]}"#,
    ),
    ("Stereo", r#"{"kind": "stereo", "length_km": 60, "pitch_deg": 25, "offset_km": 0, "profile": "quadratic"}"#),
    ("Real places", edits::USUAL_PLACES),
    ("A real area", edits::USUAL_AREA),
];

const WHEELS: [(&str, &str); 4] = [
    ("sphere", "Ideal: equal on all axes"),
    ("orthogonal", "Three orthogonal"),
    ("pyramid", "Four in a pyramid"),
    ("pyramid_one_failed", "Pyramid, one failed"),
];

pub fn build(form: &mut Form) {
    let kept = &[
        "length_km",
        "strips",
        "spacing_km",
        "transfer_s",
        "offset_km",
        "profile",
        "min_sun_elevation_deg",
        "reserve",
    ];
    form.kind("mode", "Imaging mode", &MODES, kept).then(edits::suit_mode);

    if is_real(form) {
        places_form::main_inputs(form);
        torque(form);
        places_form::sections(form);
        scan_speed(form);
        bus(form);
        camera(form);
    } else {
        main_inputs(form);
        pattern(form);
        bus(form);
        camera(form);
        orbit(form);
    }
    chart_controls(form);
}

fn is_real(form: &Form) -> bool {
    matches!(form.get("mode.kind").as_str(), Some("places" | "area"))
}

fn torque(form: &mut Form) {
    let help = if form.get("wheels") == "sphere" {
        "The maximum torque of the reaction wheels together, in any direction."
    } else {
        "The maximum torque of each reaction wheel."
    };
    form.number("max_torque_nm", "Wheel torque").log_slider(0.01, 10.0).help(help);
}

fn stages(form: &mut Form) {
    form.number("camera.stages", "TDI stages")
        .slider(1.0, 256.0, 1.0)
        .help("Time delay and integration adds up this many exposures as the image slides by.");
}

fn main_inputs(form: &mut Form) {
    form.number("mode.length_km", "Strip length").log_slider(5.0, 2000.0);

    if form.has("pitch") {
        form.number("pitch.first_deg", "First pitch")
            .slider(-50.0, 50.0, 0.5)
            .help("The pitch at the start of the first strip. Ahead is positive.");
        form.number("pitch.last_deg", "Last pitch")
            .slider(-50.0, 50.0, 0.5)
            .help("The pitch at the end of the last strip.");
    } else if form.has("mode.transfer_s") {
        form.number("mode.transfer_s", "Slew time")
            .slider(5.0, 200.0, 1.0)
            .help("From the end of one strip to the start of the next.");
    } else if form.has("mode.pitch_deg") {
        form.number("mode.pitch_deg", "Pitch")
            .slider(3.0, 50.0, 0.5)
            .help("The camera looks this far ahead for the first image, and this far behind for the second.");
    }
    if form.has("mode.targets") {
        form.rows("mode.targets", "Targets (km)", &["ahead_km", "right_km"], true)
            .help("One on each line, in order: km ahead, km to the right, and a name if you like. For latitudes, use Real places.");
    }

    torque(form);
    form.number("altitude_km", "Altitude").slider(300.0, 1000.0, 10.0);
    if form.has("camera") {
        stages(form);
    }
}

fn bus(form: &mut Form) {
    form.section("bus", "Bus and wheels");
    for (axis, label) in ["Inertia, TDI axis", "Inertia, detector axis", "Inertia, boresight"].into_iter().enumerate() {
        form.number(&format!("inertia_kg_m2[{axis}]"), label).log_slider(1.0, 5000.0);
    }

    form.choice("wheels", "Wheel set", &WHEELS)
        .help("Except in the ideal set, the torque and momentum limits apply to each wheel.");
    form.optional("max_momentum_nms", "Limit the momentum", "12").help("A wheel saturates at its top speed.");
    if form.has("max_momentum_nms") {
        form.number("max_momentum_nms", "Wheel momentum").log_slider(0.1, 100.0);
    }

    if is_real(form) {
        return;
    }

    form.optional("max_off_nadir_deg", "Limit the off-nadir angle", "45");
    if form.has("max_off_nadir_deg") {
        form.number("max_off_nadir_deg", "Off-nadir limit").slider(5.0, 65.0, 1.0).help("From straight down.");
    }

    margins(form);
    form.toggle("find_limits", "Find the limits")
        .help("The minimum slew time, the maximum strip length, and the feasibility map.");
}

fn orbit(form: &mut Form) {
    form.section("orbit", "Orbit and steering");
    form.toggle("earth_rotation", "Earth rotation");
    form.number("inclination_deg", "Inclination").slider(0.0, 120.0, 0.5);
    form.number("phase_deg", "Argument of latitude")
        .slider(0.0, 360.0, 1.0)
        .help("The angle from the ascending node: 0° is over the equator.");
    form.toggle("yaw_steering", "Yaw steering")
        .help("Turns the detector so that the image slides straight along its columns.");
}

fn chart_controls(form: &mut Form) {
    for chart in ["ground", "footprint", "plan"] {
        form.with_chart(chart);
        form.number("view.moment", "Time").unit("%", 0.01).slider(0.0, 100.0, 0.5);
    }
    if is_real(form) {
        places_form::chart_controls(form);
    }

    form.with_chart("motion");
    let motions = [("attitude", "Attitude"), ("rate", "Body rate"), ("ground_speed", "Ground speed")];
    form.choice("view.motion", "Show", if is_real(form) { &motions[..2] } else { &motions });

    form.with_chart("quality");
    form.choice(
        "view.quality",
        "Show",
        &[
            ("mtf", "MTF"),
            ("direction_error", "Direction error"),
            ("speed_error", "Speed error"),
            ("gsd", "GSD"),
            ("line_rate", "Line rate"),
        ],
    );
}

fn margins(form: &mut Form) {
    if !form.has("sizing_margins") {
        form.number("sizing_margin", "Sizing margin")
            .slider(1.0, 2.0, 0.05)
            .help("Multiplies the braking, turn and run-up times in the slew time budget.");
    }

    let margin = form.get("sizing_margin");
    let apart = format!(r#"{{"braking": {margin}, "slew": {margin}, "run_up": {margin}}}"#);
    form.optional("sizing_margins", "Set each margin separately", &apart);
    if form.has("sizing_margins") {
        for (key, label) in [("braking", "Braking margin"), ("slew", "Turn margin"), ("run_up", "Run-up margin")] {
            form.number(&format!("sizing_margins.{key}"), label).slider(1.0, 2.0, 0.05);
        }
    }
}

fn pattern(form: &mut Form) {
    let is_single_strip =
        form.get("mode.kind") == "strip" || *form.get("mode.strips") == 1 || form.list("mode.targets").len() == 1;
    let follows = if is_single_strip {
        "The scan speed is then computed from these two angles."
    } else {
        "The slew time is then computed from these two angles."
    };

    form.section("pattern", "Pattern");
    form.optional("pitch", "Set the first and last pitch", r#"{"first_deg": 30, "last_deg": -30}"#).help(follows);
    if form.has("mode.strips") {
        form.number("mode.strips", "Strips").slider(1.0, 8.0, 1.0);
        form.number("mode.spacing_km", "Spacing").slider(0.0, 100.0, 1.0);
    }
    if form.has("mode.offset_km") {
        form.number("mode.offset_km", "Cross-track offset")
            .slider(-700.0, 700.0, 10.0)
            .help("How far to the right of the ground track the centre lies.");
    }
    if form.has("mode.profile") {
        form.choice(
            "mode.profile",
            "Slew profile",
            &[("quadratic", "Two quadratics"), ("smooth", "Smooth (quintic)"), ("coast", "With a coast")],
        )
        .help("Two quadratics make the torque jump. A smooth slew needs more torque. A coast needs less momentum.");
        form.number("settling_s", "Settling time")
            .slider(0.0, 20.0, 0.5)
            .help("The time at the end of each slew that is spent at the scan speed, before imaging starts.");
    }

    if !(is_single_strip && form.has("pitch")) {
        scan_speed(form);
    }
}

fn scan_speed(form: &mut Form) {
    form.optional("scan_speed_km_s", "Set the scan speed", "6.9").help("Otherwise it is the satellite's ground speed.");
    if form.has("scan_speed_km_s") {
        form.number("scan_speed_km_s", "Scan speed").slider(1.0, 12.0, 0.1);
    }
}

fn camera(form: &mut Form) {
    form.section("camera", "Camera");
    form.optional("camera", "Assess image quality", edits::USUAL_CAMERA);
    if form.has("camera") {
        form.number("camera.pixel_um", "Pixel pitch").slider(3.0, 20.0, 0.25);
        form.number("camera.focal_length_m", "Focal length").log_slider(0.5, 20.0);
        form.number("camera.pixels", "Pixels across").slider(1000.0, 50_000.0, 1000.0);
        if is_real(form) {
            stages(form);
        }
        form.choice(
            "camera.line_rate",
            "Line rate",
            &[("tracking", "Tracks the image"), ("fixed", "Fixed on each strip")],
        )
        .help("How often the charge steps to the next row.");
        form.optional("camera.min_mtf", "Test against a requirement", "0.9");
    }
    if form.has("camera.min_mtf") {
        form.number("camera.min_mtf", "Minimum MTF")
            .slider(0.5, 0.99, 0.01)
            .help("At Nyquist: the share of the finest detail's contrast that must survive.");
    }
}
