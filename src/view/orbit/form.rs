//! The fields of the orbit study.

use serde_json::Value;

use super::charts::QUANTITIES;
use crate::{
    astro::forces::Force,
    format::typed,
    view::{
        common::{
            orbit_kinds,
            satellite::{self, force_name},
        },
        form::Form,
    },
};

pub fn build(form: &mut Form) {
    orbit_kinds::choice(form, "orbit");
    satellite::orbit_outline(form, "orbit");
    form.number("days", "Span").log_slider(0.1, 1000.0);
    if form.has("slot") {
        form.number("slot.half_width_deg", "East-west limit")
            .log_slider(0.005, 2.0)
            .help("How far from its longitude the satellite may stray.");
        form.number("slot.half_height_deg", "North-south limit").log_slider(0.005, 2.0);
    }
    let forces = Force::ALL.map(|force| (typed::write(&force), force_name(force).into()));
    form.choose("without", "Compare without", [(Value::Null, "Nothing".into())].into_iter().chain(forces).collect())
        .help("Flies the orbit again with one force switched off.");
    satellite::sections(form);

    form.section("slot", "Geostationary box");
    form.optional(
        "slot",
        "Keep to a box",
        r#"{"longitude_deg": 116, "half_width_deg": 0.05, "half_height_deg": 0.05, "keeping": {"isp_s": 300}}"#,
    )
    .after(|scenario| {
        if let (Some(longitude), true) = (scenario["orbit"].get("longitude_deg").cloned(), scenario["slot"].is_object())
        {
            scenario["slot"]["longitude_deg"] = longitude;
        }
    });
    if form.has("slot") {
        form.number("slot.longitude_deg", "Centre");
        form.optional("slot.keeping", "Plan the burns", r#"{"isp_s": 300}"#);
    }
    if form.has("slot.keeping") {
        form.number("slot.keeping.isp_s", "Specific impulse")
            .log_slider(50.0, 5000.0)
            .help("The thrusters' thrift: 220 s for hydrazine, 1,600 s for a Hall thruster.");
    }
    companion(form);
    form.section("output", "States and export");
    form.numbers("report_at_s", "States at (s)").help("Seconds from the epoch at which to list the state.");
    form.optional("export_step_s", "Set the ephemeris's step", "600");
    if form.has("export_step_s") {
        form.number("export_step_s", "Step");
    }
    form.with_chart("history");
    form.choose(
        "view.history",
        "Show",
        QUANTITIES.iter().map(|(quantity, name, _)| (typed::write(quantity), name.to_string())).collect(),
    );
}

fn companion(form: &mut Form) {
    form.section("companion", "Second satellite");
    form.optional("companion", "Add a second satellite", r#"{"offset_km": [-2, -20, 1]}"#);
    if !form.has("companion") {
        return;
    }
    for (axis, label) in ["Above", "Ahead", "To the left"].into_iter().enumerate() {
        form.number(&format!("companion.offset_km[{axis}]"), label).slider(-100.0, 100.0, 0.5);
    }
    form.optional("companion.rendezvous", "Plan a rendezvous", r#"{"depart_s": 0, "duration_s": 3600}"#)
        .help("It burns once to leave, and once to stop.");
    if form.has("companion.rendezvous") {
        form.number("companion.rendezvous.depart_s", "Departure").unit("min", 60.0).slider(0.0, 300.0, 1.0);
        form.number("companion.rendezvous.duration_s", "Transfer time").unit("min", 60.0).log_slider(5.0, 1500.0);
    }
    let own = |key: &str| form.get(key).to_string();
    let (orbit, craft) = (own("orbit"), own("spacecraft"));
    form.optional("companion.orbit", "It has its own orbit", &orbit).help("The offsets then count from that orbit.");
    if form.has("companion.orbit") {
        orbit_kinds::choice(form, "companion.orbit");
        satellite::orbit_outline(form, "companion.orbit");
        satellite::orbit_detail(form, "companion.orbit");
    }
    form.optional("companion.spacecraft", "It has its own mass and area", &craft);
    if form.has("companion.spacecraft") {
        satellite::spacecraft(form, "companion.spacecraft");
    }
}
