//! The power study's answer, key figures and table of energy.

use crate::{
    format::number::{duration, fixed, grouped, percent, quantity},
    study::power::{Power, report::Report, scenario::Scenario},
    view::sheet::{Card, Sheet, Table, Tone, or_dash},
};

pub fn headline(study: &Power, report: &Report) -> Sheet {
    let scenario = &study.scenario;
    let (answer, tone) = answer(scenario, report);
    Sheet {
        answer: [answer].into_iter().chain(imaging_sentence(study, report)).collect::<Vec<_>>().join(" "),
        tone,
        cards: vec![balance_card(scenario, report), battery_card(scenario, report), sizing_card(scenario, report)],
        key: format!(
            "The sizes under “What is needed” are for a power margin of {} and a depth of discharge of {}. There is no thermal model.",
            percent(scenario.margin_limit()),
            percent(scenario.depth_limit())
        ),
        tables: vec![energy(report)],
        ..Sheet::default()
    }
}

fn watts(power_w: f64) -> String {
    if power_w < 1e4 { quantity(power_w, "W") } else { quantity(1e-3 * power_w, "kW") }
}

fn watt_hours(energy_wh: f64) -> String {
    if energy_wh < 1e4 { quantity(energy_wh, "Wh") } else { quantity(1e-3 * energy_wh, "kWh") }
}

fn keeps_margin(scenario: &Scenario, report: &Report) -> bool {
    report.margin >= scenario.margin_limit()
}

fn keeps_depth(scenario: &Scenario, report: &Report) -> bool {
    report.first_empty_s.is_none() && report.max_depth_of_discharge <= scenario.depth_limit()
}

fn answer(scenario: &Scenario, report: &Report) -> (String, Tone) {
    let Some((array_m2, battery_wh)) = report.needed_array_m2.zip(report.needed_battery_wh) else {
        return (
            "The panels get no sunlight on some days, so the battery cannot last. Change the panels' orientation."
                .into(),
            Tone::Bad,
        );
    };
    let margin = percent(report.margin);
    let depth = percent(report.max_depth_of_discharge);
    let cells = format!(
        "The satellite needs {} of solar cells, and has {}.",
        quantity(array_m2, "m²"),
        quantity(report.array_m2, "m²")
    );
    let battery = format!(
        "It needs a capacity of {}, and has {}.",
        watt_hours(battery_wh),
        watt_hours(scenario.battery.capacity_wh)
    );

    match (report.first_empty_s, keeps_margin(scenario, report), keeps_depth(scenario, report)) {
        (Some(t), false, _) => (format!("The satellite runs out of power after {}. {cells}", duration(t)), Tone::Bad),
        (Some(t), true, _) => {
            (format!("The battery is too small, and is empty after {}. {battery}", duration(t)), Tone::Bad)
        }
        (None, false, _) => {
            (format!("The satellite's power margin is only {margin} on its worst day. {cells}"), Tone::Bad)
        }
        (None, true, false) => {
            (format!("The battery is drawn down by {depth}, which is more than is allowed. {battery}"), Tone::Bad)
        }
        (None, true, true) => (
            format!(
                "The battery lasts: at most {depth} of it is drawn, and the worst day has a power margin of {margin}."
            ),
            Tone::Good,
        ),
    }
}

fn imaging_sentence(study: &Power, report: &Report) -> Option<String> {
    Some(match report.affordable_imaging_s_orbit? {
        seconds if seconds + 1.0 > study.flight.path.period => "There is enough power to image all the time.".into(),
        seconds => format!("There is enough power for {} of imaging per orbit.", duration(seconds)),
    })
}

fn balance_card(scenario: &Scenario, report: &Report) -> Card {
    let card = Card::new("The power")
        .with("Mean generated", watts(report.mean_generated_w))
        .with("Mean load", watts(report.mean_load_w))
        .with("Margin, worst day", percent(report.margin));
    Card { meets: Some(keeps_margin(scenario, report)), ..card }
}

fn battery_card(scenario: &Scenario, report: &Report) -> Card {
    let card = Card::new("The battery").with("Depth of discharge", percent(report.max_depth_of_discharge)).with(
        "Longest eclipse",
        if report.max_eclipse_s > 0.0 { duration(report.max_eclipse_s) } else { "None".into() },
    );
    let card = match report.cycles_year {
        Some(cycles) => card.with("Cycles a year", fixed(cycles, 0)),
        None => card.with("Cycles in the analysis interval", grouped(report.cycles)),
    };
    Card { meets: Some(keeps_depth(scenario, report)), ..card }
}

fn sizing_card(scenario: &Scenario, report: &Report) -> Card {
    let card = Card::new("What is needed")
        .with("Area of cells", or_dash(report.needed_array_m2, |area_m2| quantity(area_m2, "m²")))
        .with("Battery", or_dash(report.needed_battery_wh, watt_hours));
    if scenario.imaging_load_w == 0.0 {
        return card;
    }
    card.with("Maximum imaging per orbit", report.affordable_imaging_s_orbit.map_or("None".into(), duration))
}

fn energy(report: &Report) -> Table {
    let energy = &report.energy;
    let mut table = Table::new("Where the energy goes", ["Energy", "Over the analysis interval"])
        .caption("The first two lines add up to the other three.");
    for (name, energy_wh) in [
        ("Available from the panels", energy.generated_wh),
        ("Net energy drawn from the battery", energy.drawn_wh),
        ("Used by the loads", energy.used_wh),
        ("Lost in charging", energy.lost_wh),
        ("Unused, with the battery full", energy.unused_wh),
    ] {
        table.row(name, [watt_hours(energy_wh)]);
    }
    table
}
