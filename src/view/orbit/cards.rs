//! The cards that show the orbit study's key figures.

use crate::{
    astro::Vec3,
    format::number::{duration, figure, fixed, length, quantity},
    study::orbit::{Orbit, rendezvous::Transfer, report::Report, station_keeping::report::Axis},
    view::{
        common::satellite::force_name,
        sheet::{Card, or_dash},
    },
};

/// The number of strongest forces that the card of accelerations lists.
const MAX_FORCES: usize = 4;

pub fn all(study: &Orbit, report: &Report) -> Vec<Card> {
    let mut cards = Vec::new();
    if study.scenario.budget.is_some() {
        if let Some(keeping) = report.budget.as_ref().and_then(|budget| budget.keeping.as_ref()) {
            cards.push(kept(Card::new("East-west"), &keeping.east_west));
            cards.push(kept(Card::new("North-south"), &keeping.north_south));
        }
    } else if study.scenario.slot.is_some()
        && let Some(geo) = &report.geostationary
    {
        let plan = report.station_keeping.as_ref();
        cards.push(box_axis("East-west", geo.east_west_exit_days, plan.map(|plan| &plan.east_west)));
        cards.push(box_axis("North-south", geo.north_south_exit_days, plan.map(|plan| &plan.north_south)));
    } else if !study.scenario.is_long_term() {
        cards.push(orbit(study, report));
    }

    if let Some(transfer) = &report.rendezvous {
        cards.push(rendezvous(transfer));
    }
    if !study.scenario.is_long_term() {
        cards.extend(accelerations(report));
    }
    cards
}

/// Returns the note that explains how to read the cards.
pub fn key(report: &Report) -> &'static str {
    if report.budget.is_some() {
        "Δv is the change of velocity that the thrusters must supply. The mass is the wet mass at the epoch, with the propellant."
    } else if report.lifetime.is_some() {
        "The disposal rules count years from the mission's end. Even with the solar activity known, a lifetime is accurate only to about 15 %."
    } else if report.station_keeping.is_some() {
        "Δv is the change of velocity that the thrusters must supply. North-south it varies by about 12 % either way \
         over the Moon's 18.6-year nodal cycle. Burns are assumed to have no error, so a real budget needs a margin."
    } else {
        "Δv is the change of velocity that the thrusters must supply."
    }
}

/// Returns the card of one direction of the station-keeping box, east-west or north-south. It gives the time to leave
/// the box with no burns, and the results of the station-keeping plan if there is one.
fn box_axis(title: &str, exit_days: Option<f64>, controlled: Option<&Axis>) -> Card {
    let exit = exit_days.map_or("none in this run".into(), |days| quantity(days, "days"));
    let card = Card::new(title).with("Box exit, no burns", exit);

    match controlled {
        Some(axis) => kept(card, axis),
        None => card,
    }
}

/// Adds a station-keeping plan's results in one direction to a card: the yearly Δv, the maximum offset and any longest
/// burn.
fn kept(card: Card, axis: &Axis) -> Card {
    let card = Card { meets: Some(axis.held), ..card }
        .with("Δv a year", quantity(axis.delta_v_m_s_year, "m/s"))
        .with("Maximum offset", quantity(axis.max_offset_deg, "°"));
    match axis.longest_burn_s {
        Some(seconds) => card.with("Longest burn", duration(seconds)),
        None => card,
    }
}

fn orbit(study: &Orbit, report: &Report) -> Card {
    let altitudes =
        or_dash(report.ranges.height_km, |[min, max]| format!("{}–{}\u{a0}km", fixed(min, 0), fixed(max, 0)));
    let card = Card::new("The orbit")
        .with("Period", duration(study.nominal.period()))
        .with("Altitude", altitudes)
        .with("Longest eclipse", or_dash(report.eclipses.longest_s, duration));

    match &report.drag {
        Some(drag) => card.with("Drag make-up Δv a year", quantity(drag.delta_v_m_s_year, "m/s")),
        None => card,
    }
}

fn rendezvous(transfer: &Transfer) -> Card {
    let magnitude = |burn: [f64; 3]| quantity(Vec3::from(burn).norm(), "m/s");
    Card::new("Rendezvous")
        .with("Departure burn", magnitude(transfer.departure_m_s))
        .with("Arrival burn", magnitude(transfer.arrival_m_s))
        .with("Miss distance", length(transfer.miss_m))
}

fn accelerations(report: &Report) -> Option<Card> {
    let mut card = Card::new("Mean accelerations, m/s²");
    for (force, magnitude) in report.mean_acceleration_m_s2.ranked().into_iter().take(MAX_FORCES) {
        card = card.with(force_name(force), figure(magnitude, 2));
    }
    (!card.figures.is_empty()).then_some(card)
}
