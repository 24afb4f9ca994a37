//! The form fields of the determination study.

use super::{cases, parameters, trackers};
use crate::{
    study::determination::scenario::{MAX_CASES, Scenario},
    view::{
        common::{
            orbit_kinds,
            satellite::{self, HasSatellite},
        },
        form::Form,
    },
};

pub fn build(form: &mut Form) {
    let case_count = 1 + form.list("cases").len();
    let focus = (form.get("focus").as_u64().unwrap_or(0) as usize).min(case_count - 1);

    if case_count > 1 {
        case_choice(form, case_count);
    }
    main_fields(form, focus);

    trackers::sections(form, focus);
    parameters::sections(form);
    satellite::sections::<Scenario>(form);

    form.section("extras", "A priori, sweeps and cases");
    a_priori(form);
    further_analyses(form);
    case_controls(form, focus, case_count);

    chart_controls(form);
}

fn case_choice(form: &mut Form, case_count: usize) {
    let mut options = Vec::new();
    for case in 0..case_count {
        let name = form.get(&cases::path(case, "name")).as_str().unwrap_or_default();
        options.push((case.into(), cases::label(case, name)));
    }
    form.choose("focus", "Case", options)
        .help("The case whose tracking you edit below, and which the charts show in detail.");
}

fn main_fields(form: &mut Form, focus: usize) {
    form.number(&cases::path(focus, "arc_days"), "Tracking arc")
        .log_slider(0.05, 10.0)
        .help("The days of measurements that are fitted.");
    form.number("prediction_days", "Prediction")
        .slider(0.0, 7.0, 0.25)
        .help("The days after the tracking arc, with no new measurements.");

    orbit_kinds::choice(form, "orbit", Scenario::orbit_at);
    orbit_kinds::outline(form, "orbit", Scenario::orbit_at);

    form.optional("monte_carlo", "Check by Monte Carlo", r#"{"trials": 30, "seed": 1}"#)
        .help("Simulates measurements and fits them. It takes some seconds.");
}

fn a_priori(form: &mut Form) {
    form.optional("prior", "A priori covariance", r#"{"position_m": 1000, "velocity_m_s": 1}"#)
        .help("How well the state at the epoch is known before any tracking.");
    if form.has("prior") {
        form.number("prior.position_m", "A priori position, σ").log_slider(1.0, 1e5);
        form.number("prior.velocity_m_s", "A priori velocity, σ").log_slider(0.001, 100.0);
    }
}

fn further_analyses(form: &mut Form) {
    form.numbers("fluxes", "Solar flux sweep")
        .help("Values of F10.7 at which to repeat the analysis, such as 70, 150, 250.");

    form.optional("launch_hours", "Early orbit", "12")
        .help("The error in the first hours after launch, against the time tracked so far.");
    if form.has("launch_hours") {
        form.number("launch_hours", "Up to").unit("h", 1.0).slider(1.0, 48.0, 1.0);
    }

    if form.has("monte_carlo") {
        form.number("monte_carlo.trials", "Monte Carlo trials").slider(10.0, 200.0, 10.0);
        form.number("monte_carlo.seed", "Seed");
    }
}

fn case_controls(form: &mut Form, focus: usize, case_count: usize) {
    form.text(&cases::path(focus, "name"), "This case's name");
    if case_count < MAX_CASES {
        form.button("Compare with a copy", cases::copy_focus);
    }
    if case_count > 1 {
        form.button("Remove this case", cases::remove_focus);
    }
}

fn chart_controls(form: &mut Form) {
    for chart in ["history", "budget", "cases", "budgets", "fluxes"] {
        form.with_chart(chart);
        form.choice("view.statistic", "Statistic", &[("rms", "RMS"), ("max", "Maximum")]);
        match chart {
            "history" | "cases" => flag_choice(form, "view.velocity", "Error of", "Position", "Velocity"),
            "budgets" => flag_choice(form, "view.arc_budgets", "In the", "Prediction", "Arc"),
            _ => {}
        }
    }
}

fn flag_choice(form: &mut Form, path: &str, label: &str, if_false: &str, if_true: &str) {
    form.choose(path, label, vec![(false.into(), if_false.into()), (true.into(), if_true.into())]);
}
