//! The answer, the card, the charts and the table of the mission's Δv budget.

use super::{answer::Answer, names::cycle_name};
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark},
    format::number::{duration, exact, figure, fixed, quantity},
    study::orbit::{
        budget::{
            drift::DriftOrbit,
            purpose::Purpose,
            report::{BudgetReport, Item, Yearly},
            settings::Disposal,
        },
        scenario::Scenario,
    },
    view::sheet::{Card, Table, Tone},
};

/// Half the height of a bar, in rows.
const HALF_BAR: f64 = 0.35;

fn name(purpose: Purpose) -> &'static str {
    match purpose {
        Purpose::Insertion => "Insertion errors",
        Purpose::PlaneDrift => "Drift to the plane",
        Purpose::Phasing => "Phasing",
        Purpose::CollisionAvoidance => "Collision avoidance",
        Purpose::Acquisition => "Station acquisition",
        Purpose::DragMakeUp => "Drag make-up",
        Purpose::LocalTime => "Local time upkeep",
        Purpose::EastWest => "East-west",
        Purpose::NorthSouth => "North-south",
        Purpose::Disposal => "Disposal",
        Purpose::Margin => "Margin",
    }
}

pub fn has_disposal_burn(budget: &BudgetReport) -> bool {
    budget.item(Purpose::Disposal).is_some_and(|item| item.delta_v_m_s > 0.0)
}

pub fn answer(scenario: &Scenario, budget: Option<&BudgetReport>) -> Answer {
    let mission = format!("The {}-year mission", exact(scenario.mission_years));
    let Some(budget) = budget else {
        return Answer { text: format!("{mission} has no budget yet."), tone: Tone::Neutral };
    };

    if !budget.feasible {
        let text = format!(
            "{mission} needs more propellant than the spacecraft's whole mass: raise the orbit, or the specific impulse."
        );
        return Answer { text, tone: Tone::Bad };
    }
    let text = format!(
        "{mission} needs {} and {} of propellant, which is {}\u{a0}% of its mass.",
        quantity(budget.delta_v_m_s, "m/s"),
        quantity(budget.propellant_kg, "kg"),
        figure(100.0 * budget.propellant_kg / scenario.spacecraft.mass_kg, 2)
    );
    match budget.keeping.as_ref().and_then(|keeping| keeping.advice.as_ref()) {
        Some(advice) => Answer {
            text: format!(
                "{text} But the planned burns do not always keep the satellite in its station-keeping box. {advice}"
            ),
            tone: Tone::Bad,
        },
        None => Answer { text, tone: Tone::Neutral },
    }
}

pub fn card(scenario: &Scenario, budget: &BudgetReport) -> Card {
    let card = Card::new("The mission")
        .with("Δv", quantity(budget.delta_v_m_s, "m/s"))
        .with(
            "Propellant",
            if budget.feasible { quantity(budget.propellant_kg, "kg") } else { "exceeds the total mass".into() },
        )
        .with("Longest eclipse", duration(budget.longest_eclipse_s));

    let is_graveyard = scenario.budget.is_some_and(|settings| settings.disposal == Disposal::Graveyard);
    match budget.disposal_perigee_km.filter(|_| has_disposal_burn(budget)) {
        Some(km) => card.with(if is_graveyard { "Raise to graveyard" } else { "Final perigee" }, quantity(km, "km")),
        None => card,
    }
}

pub fn charts(budget: &BudgetReport) -> Vec<Chart> {
    let names = budget.items.iter().map(|item| name(item.purpose).to_string()).collect();
    let bar = |(row, item): (usize, &Item)| [[0.0, row as f64 - HALF_BAR], [item.delta_v_m_s, row as f64 + HALF_BAR]];
    let bars = Mark::Bars(budget.items.iter().enumerate().map(bar).collect());
    let items =
        Chart::new("delta-v", "Where does the Δv go?", Axis::linear("Δv", "m/s").starting_at(0.0), Axis::rows(names))
            .caption("The items are in the order in which the Δv is spent.")
            .with([Layer::new("", Ink::Series(0), bars)]);

    [items].into_iter().chain(yearly(budget)).collect()
}

fn yearly(budget: &BudgetReport) -> Option<Chart> {
    let first = budget.yearly.first().filter(|first| !first.delta_v_m_s.is_empty())?;
    let layer = |(index, series): (usize, &Yearly)| {
        let bar = |(year, &delta_v): (usize, &f64)| [[year as f64, 0.0], [year as f64 + 1.0, delta_v]];
        let bars = Mark::Bars(series.delta_v_m_s.iter().enumerate().map(bar).collect());
        let label = series.cycle.filter(|_| budget.yearly.len() > 1).map_or(name(series.purpose), cycle_name);
        Layer::new(label, Ink::Series(index), bars).seated(index, budget.yearly.len())
    };

    let caption = match first.purpose {
        Purpose::DragMakeUp => {
            "Drag make-up follows the 11-year solar cycle. The budget uses the cycle chosen under Solar cycle."
        }
        _ => "The north-south cost follows the 18.6-year cycle of the Moon's node.",
    };
    let x = Axis::linear("Time from the epoch", "years").range(0.0, first.delta_v_m_s.len() as f64);
    let chart = Chart::new("delta-v-yearly", "Δv in each year", x, Axis::linear("Δv", "m/s").starting_at(0.0));
    Some(chart.caption(caption).with(budget.yearly.iter().enumerate().map(layer)))
}

pub fn table(scenario: &Scenario, budget: &BudgetReport) -> Table {
    let drift = |&DriftOrbit { purpose, angle_deg, days, rise_km, .. }: &DriftOrbit| {
        format!(
            " {}: {}° in {} days, in an orbit {} higher.",
            name(purpose),
            figure(angle_deg, 3),
            exact(days),
            quantity(rise_km, "km")
        )
    };
    let drifts: String = budget.drift_orbits.iter().map(drift).collect();
    let mut table = Table::new("The Δv budget", ["Item", "Δv, m/s", "Propellant, kg", "Mass after, kg"])
        .caption(format!("Propellant is found by the rocket equation, as the mass falls. The budget starts in your orbit, so it leaves out any transfer to that orbit. The margin must cover anything not listed, such as attitude control.{drifts}"))
        .leading();

    // Once the whole mass is spent, neither the propellant nor the mass means anything.
    let cells = |delta_v: f64, propellant: f64, mass: f64| match mass > 0.0 {
        true => [fixed(delta_v, 1), figure(propellant, 3), figure(mass, 4)],
        false => [fixed(delta_v, 1), "–".into(), "–".into()],
    };

    let mut mass = scenario.spacecraft.mass_kg;
    for item in &budget.items {
        mass -= item.propellant_kg;
        table.row(name(item.purpose), cells(item.delta_v_m_s, item.propellant_kg, mass));
    }
    table.row("Total", cells(budget.delta_v_m_s, budget.propellant_kg, mass));
    table
}
