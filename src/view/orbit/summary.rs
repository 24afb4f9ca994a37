//! The answer, the key figures and the tables.

use crate::format::number::TimeUnit;
use crate::{
    astro::{forces::Force, time::DAY},
    format::{
        error::listed,
        number::{duration, exact, figure, fixed, length, quantity, rounded, time_unit, with_unit},
    },
    study::orbit::{
        Orbit,
        keeping::Direction,
        report::{Axis, Report, StationKeeping},
    },
    view::{
        about::preset,
        common::satellite::force_name,
        sheet::{Card, Sheet, Table, Tone, or_dash},
    },
};

const MAX_ROWS: usize = 400;

/// The forces that act, strongest first.
fn ranked(report: &Report) -> Vec<(Force, f64)> {
    let means = &report.mean_acceleration_m_s2;
    let sizes = Force::ALL.into_iter().zip([means.harmonics, means.moon, means.sun, means.radiation, means.drag]);
    let mut ranked: Vec<_> =
        sizes.filter_map(|(force, size)| Some((force, size.filter(|&size| size > 0.0)?))).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranked
}

fn in_prose(force: Force) -> &'static str {
    ["the Earth's shape", "the Moon", "the Sun", "sunlight", "drag"][force as usize]
}

fn keeping_answer(plan: &StationKeeping) -> (String, Tone) {
    let cost = plan.east_west.delta_v_m_s_year + plan.north_south.delta_v_m_s_year;
    let strays =
        [(&plan.east_west, "east-west"), (&plan.north_south, "north-south")].into_iter().filter(|(axis, _)| !axis.held);
    let strays: Vec<String> =
        strays.map(|(axis, way)| format!("{} {way}", quantity(axis.max_offset_deg, "°"))).collect();
    let (cost, propellant, cycle) =
        (quantity(cost, "m/s"), quantity(plan.propellant_kg_year, "kg"), fixed(plan.cycle_days, 0));
    if strays.is_empty() {
        (
            format!(
                "Holding the box costs {cost} and {propellant} of propellant a year, with burns every {cycle} days."
            ),
            Tone::Good,
        )
    } else {
        (
            format!(
                "Our plan does not hold the box: with burns every {cycle} days the satellite still strays {}. \
                 Widen the box, or lessen the area for each kilogram.",
                listed(strays, "and")
            ),
            Tone::Bad,
        )
    }
}

/// Gives the date no more finely than the atmosphere is known.
fn reentry_answer(study: &Orbit, utc: &str, flown: f64) -> String {
    const YEAR: f64 = 365.25 * DAY;
    let TimeUnit { seconds: size, symbol: unit } =
        if flown > 2.0 * YEAR { TimeUnit { seconds: YEAR, symbol: "years" } } else { time_unit(flown) };
    let wait = with_unit(&figure(rounded(flown / size, 2), 2), unit);
    let precision = match flown {
        _ if flown > 2.0 * YEAR => "yyyy",
        _ if flown > 60.0 * DAY => "yyyy-mm",
        _ => "yyyy-mm-dd",
    };
    let condition = if study.scenario.forces.drag.is_some() { "At this solar flux the" } else { "The" };
    format!("{condition} satellite re-enters after about {wait}, around {}.", &utc[..precision.len()])
}

fn answer(study: &Orbit, report: &Report) -> (String, Tone) {
    if let Some(date) = &report.reentry {
        return (reentry_answer(study, date, report.flown_s), Tone::Bad);
    } else if let Some(plan) = &report.station_keeping {
        return keeping_answer(plan);
    } else if let (Some(companion), Some(adrift)) = (study.scenario.companion, &report.companion) {
        let closest = format!("{} after {}", length(adrift.min_distance_m), duration(adrift.closest_at_s));
        return match (companion.rendezvous, report.rendezvous) {
            (None, _) => (format!("The two satellites come closest, to {closest}."), Tone::Neutral),
            (_, Some(transfer)) => (
                format!(
                    "Two burns of {} in all bring the satellites together; adrift, they pass at {closest}.",
                    quantity(transfer.delta_v_m_s, "m/s")
                ),
                Tone::Good,
            ),
            (_, None) => (
                "No two burns were found that meet in this time and stay above the air: try another transfer time."
                    .into(),
                Tone::Bad,
            ),
        };
    }
    let lead = match ranked(report)[..] {
        [] => "No force but the central pull acts, so the orbit never changes".into(),
        [(only, _)] => format!("Only {} perturbs the orbit", in_prose(only)),
        [(first, _), (second, _), ..] => {
            format!("The orbit is perturbed most by {}, then by {}", in_prose(first), in_prose(second))
        }
    };
    let exit = report
        .geostationary
        .as_ref()
        .filter(|_| study.scenario.slot.is_some())
        .map(|ring| [ring.east_west_exit_days, ring.north_south_exit_days]);
    let effect = match (
        exit.map(|days| days.into_iter().flatten().reduce(f64::min)),
        &report.drag,
        study.scenario.without.zip(report.without.as_ref()),
    ) {
        (Some(Some(days)), ..) => format!("; with no burns it leaves its box after {}", quantity(days, "days")),
        (Some(None), ..) => "; it stays in its box with no burns".into(),
        (_, Some(drag), _) if drag.decay_m_day > 0.01 => {
            format!(
                "; it sinks {} a day, and holding its altitude costs {} a year",
                length(drag.decay_m_day),
                quantity(drag.delta_v_m_s_year, "m/s")
            )
        }
        (.., Some((force, apart))) => {
            format!("; leaving out {} misplaces it by up to {}", in_prose(force), length(apart.max_distance_m))
        }
        _ => String::new(),
    };
    (format!("{lead}{effect}."), Tone::Neutral)
}

pub fn headline(study: &Orbit, report: &Report) -> Sheet {
    let (mut cards, exit) =
        (Vec::new(), |days: Option<f64>| days.map_or("not in the span".into(), |days| quantity(days, "days")));
    if let Some(ring) = report.geostationary.as_ref().filter(|_| study.scenario.slot.is_some()) {
        let plan = report.station_keeping.as_ref();
        let card = |title: &str, axis: Option<&Axis>, days| {
            let card =
                Card { meets: axis.map(|axis| axis.held), ..Card::new(title) }.with("Adrift, leaves in", exit(days));
            axis.into_iter().fold(card, |card, axis| {
                card.with("Δv a year", quantity(axis.delta_v_m_s_year, "m/s"))
                    .with("Farthest, with burns", quantity(axis.max_offset_deg, "°"))
            })
        };
        cards.push(card("East-west", plan.map(|plan| &plan.east_west), ring.east_west_exit_days));
        cards.push(card("North-south", plan.map(|plan| &plan.north_south), ring.north_south_exit_days));
    } else {
        let heights =
            or_dash(report.ranges.height_km, |[low, high]| format!("{}–{}\u{a0}km", fixed(low, 0), fixed(high, 0)));
        let card = Card::new("The orbit").with("Period", duration(study.course.start.period())).with("Height", heights);
        let card = card.with("Longest eclipse", or_dash(report.eclipses.longest_s, duration));
        cards.push(
            report
                .drag
                .iter()
                .fold(card, |card, drag| card.with("Δv a year against drag", quantity(drag.delta_v_m_s_year, "m/s"))),
        );
    }
    if let Some(transfer) = report.rendezvous {
        let size = |burn: [f64; 3]| quantity(crate::astro::Vec3::from(burn).norm(), "m/s");
        cards.push(
            Card::new("Rendezvous")
                .with("First burn", size(transfer.departure_m_s))
                .with("Second burn", size(transfer.arrival_m_s))
                .with("Miss", length(transfer.miss_m)),
        );
    }
    let strongest = ranked(report).into_iter().take(4);
    cards.push(strongest.fold(Card::new("Mean accelerations, m/s²"), |card, (force, size)| {
        card.with(force_name(force), figure(size, 2))
    }));
    cards.retain(|card| !card.figures.is_empty());
    let (answer, tone) =
        if report.flown_s > 0.0 { answer(study, report) } else { ("The flight is starting.".into(), Tone::Neutral) };
    Sheet {
        answer,
        tone,
        cards,
        key: if report.station_keeping.is_some() {
            "Δv is the change of speed that the thrusters must supply. North-south it varies by about 12 % either way \
             over the Moon's 18.6-year cycle. Burns are exact, so a real budget needs a margin."
        } else {
            "Δv is the change of speed that the thrusters must supply."
        }
        .into(),
        ..Sheet::default()
    }
}

pub fn tables(study: &Orbit, report: &Report) -> Vec<Table> {
    let mut tables = Vec::from_iter(paper(study, report));
    if let Some(plan) = &report.station_keeping {
        let mut table = Table::new("The burn plan", ["Time (UTC)", "Direction", "Δv, m/s"])
            .caption("The plan starts on station: reaching the slot is not counted.");
        for dated in plan.burns.iter().take(MAX_ROWS) {
            let ways = if dated.burn.direction == Direction::EastWest { ["East", "West"] } else { ["North", "South"] };
            table.row(
                &dated.utc,
                [ways[usize::from(dated.burn.delta_v_m_s < 0.0)].into(), fixed(dated.burn.delta_v_m_s.abs(), 4)],
            );
        }
        tables.push(table);
    }
    if let Some(transfer) = report.rendezvous {
        let mut table = Table::new("The rendezvous burns", ["Burn, m/s", "Radial", "Along-track", "Cross-track"]);
        table.row("Departure", transfer.departure_m_s.map(|part| fixed(part, 4)));
        table.row("Arrival", transfer.arrival_m_s.map(|part| fixed(part, 4)));
        tables.push(table);
    }
    if !report.states.is_empty() {
        let mut table =
            Table::new("States in GCRF", ["Time (UTC)", "x, m", "y, m", "z, m", "vx, m/s", "vy, m/s", "vz, m/s"])
                .opened();
        for state in report.states.iter().flatten().take(MAX_ROWS) {
            table.row(
                &state.utc,
                state
                    .position_m
                    .map(|part| fixed(part, 3))
                    .into_iter()
                    .chain(state.velocity_m_s.map(|part| fixed(part, 6))),
            );
        }
        tables.push(table);
    }
    if let Some(ring) = report.geostationary.as_ref().filter(|ring| !ring.equilibria.is_empty()) {
        let (pull, cost) = (quantity(ring.acceleration_deg_day2, "°/day²"), quantity(ring.delta_v_m_s_year, "m/s"));
        let caption = format!(
            "At {}°E the longitude accelerates by {pull}. Cancelling that alone costs {cost} a year.",
            exact(rounded(ring.longitude_deg, 6))
        );
        let mut table = Table::new("Equilibria on the ring", ["Longitude", "Kind"]).caption(caption);
        ring.equilibria.iter().for_each(|point| {
            table.row(
                format!("{}°E", fixed(point.longitude_deg, 2)),
                [if point.stable { "Stable" } else { "Unstable" }.into()],
            )
        });
        tables.push(table);
    }
    tables
}

/// The paper's figures beside ours, while the inputs are the paper's.
fn paper(study: &Orbit, report: &Report) -> Option<Table> {
    let scenario = &study.scenario;
    let inputs =
        |s: &crate::study::orbit::scenario::Scenario| (s.epoch.clone(), s.days, s.orbit, s.forces, s.spacecraft);
    let is_preset = |index: usize| preset::<Orbit>(index).is_some_and(|paper| inputs(&paper) == inputs(scenario));
    let is_table_1 = is_preset(3);
    if !(is_preset(1) || is_preset(2) || is_table_1) {
        return None;
    }
    let caption = if is_table_1 {
        "Park's Table 1 has no date. Ours is a reading, found by trial, that starts it at 116°E. It is another orbit than \
         the one that he shows staying within ±1°: it is 8.5 km higher, and drifts west."
    } else {
        "Park gives no date and no start, so this is a reading, found by trial. His semi-major axis holds ±1° for 90 days \
         under the Earth's gravity alone, from 115°E. With the Sun and Moon the result depends on the date."
    };
    let mut table = Table::new("Beside the paper", ["Figure", "Paper", "Here"]).opened().caption(caption);
    let order = listed(ranked(report).into_iter().map(|(force, _)| force_name(force)), "then");
    table.row("Order of the forces", ["Earth's shape, Moon, Sun then Sunlight".into(), order]);
    table.row(
        "Longitude over 90 days",
        [
            if is_table_1 { "not given" } else { "115–117°E" }.into(),
            or_dash(report.ranges.lon_deg, |[west, east]| format!("{}–{}°E", fixed(west, 2), fixed(east, 2))),
        ],
    );
    if is_table_1 {
        return Some(table);
    }
    let exit = report.geostationary.as_ref().and_then(|ring| ring.north_south_exit_days);
    table.row(
        "Days within the north-south limit",
        ["about 20, for 0.05°".into(), or_dash(exit, |days| figure(days, 3))],
    );
    Some(table)
}
