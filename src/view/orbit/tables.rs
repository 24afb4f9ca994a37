//! The tables of the orbit study.

use super::names::LOCAL_AXES;
use crate::{
    astro::forces::Force,
    format::{
        error::listed,
        number::{duration, exact, figure, fixed, quantity, rounded},
    },
    study::orbit::{
        Orbit,
        rendezvous::Transfer,
        report::{Geostationary, Report},
        scenario::Scenario,
        state_report::StateReport,
        station_keeping::{
            burn::Direction,
            report::{DatedBurn, StationKeeping},
        },
    },
    view::{
        View,
        about::preset,
        common::satellite::force_name,
        sheet::{Table, or_dash},
    },
};

/// The page lists this many burns or states at the most. A table's CSV has them all.
pub const MAX_ROWS: usize = 400;

/// The perturbations in GEO as the paper ranks them, strongest first.
const PAPER_RANKING: [Force; 4] = [Force::Harmonics, Force::Moon, Force::Sun, Force::Radiation];

pub fn all(study: &Orbit, report: &Report, max_rows: usize) -> Vec<Table> {
    let mut tables = Vec::new();
    tables.extend(beside_the_paper(&study.scenario, report));

    if let Some(plan) = &report.station_keeping {
        tables.push(burn_plan(plan, max_rows));
        tables.push(Table { open: false, ..states("The plan's initial state, in GCRF", &[&plan.start], max_rows) });
    }
    if let Some(transfer) = &report.rendezvous {
        tables.push(rendezvous_burns(transfer));
    }
    if !report.states.is_empty() {
        tables.push(states("States in GCRF", &report.states.iter().flatten().collect::<Vec<_>>(), max_rows));
    }
    if let Some(geo) = &report.geostationary
        && !geo.equilibria.is_empty()
    {
        tables.push(equilibria(geo));
    }
    tables
}

fn burn_plan(plan: &StationKeeping, max_rows: usize) -> Table {
    let has_thrust = plan.burns.iter().any(|dated| dated.burn.duration_s.is_some());
    let mut headings = vec!["Time (UTC)", "Direction", "Δv, m/s"];
    let mut caption = "The plan starts on station, from the state in the next table.".to_string();
    if has_thrust {
        headings.extend(["Duration", "Loss, m/s"]);
        caption += &format!(
            " Each time is the middle of a burn. Long burns cost an extra {} a year, which the yearly Δv includes.",
            quantity(plan.north_south.loss_m_s_year, "m/s")
        );
    }
    let mut table = Table::new("The burn plan", headings).caption(caption);

    let row = |DatedBurn { utc, burn }: &DatedBurn| {
        let direction = match burn.direction {
            Direction::EastWest if burn.delta_v_m_s < 0.0 => "West",
            Direction::EastWest => "East",
            Direction::NorthSouth if burn.delta_v_m_s < 0.0 => "South",
            Direction::NorthSouth => "North",
        };
        let mut cells = vec![utc.clone(), direction.into(), fixed(burn.delta_v_m_s.abs(), 4)];
        if has_thrust {
            cells.extend([or_dash(burn.duration_s, duration), fixed(burn.loss_m_s, 4)]);
        }
        cells
    };
    table.list(plan.burns.iter().map(row), max_rows);
    table
}

fn rendezvous_burns(transfer: &Transfer) -> Table {
    let mut table = Table::new("The rendezvous burns", ["Burn, m/s"].into_iter().chain(LOCAL_AXES));
    table.row("Departure", transfer.departure_m_s.map(|component| fixed(component, 4)));
    table.row("Arrival", transfer.arrival_m_s.map(|component| fixed(component, 4)));
    table
}

fn states(title: &str, states: &[&StateReport], max_rows: usize) -> Table {
    let headings = ["Time (UTC)", "x, m", "y, m", "z, m", "vx, m/s", "vy, m/s", "vz, m/s"];
    let mut table = Table::new(title, headings).opened();

    let row = |state: &&StateReport| {
        let position = state.position_m.map(|component| fixed(component, 3));
        let velocity = state.velocity_m_s.map(|component| fixed(component, 6));
        [state.utc.clone()].into_iter().chain(position).chain(velocity).collect()
    };
    table.list(states.iter().map(row), max_rows);
    table
}

fn equilibria(geo: &Geostationary) -> Table {
    let longitude = exact(rounded(geo.longitude_deg, 6));
    let acceleration = quantity(geo.acceleration_deg_day2, "°/day²");
    let delta_v = quantity(geo.delta_v_m_s_year, "m/s");
    let mut table = Table::new("Equilibrium longitudes in GEO", ["Longitude", "Kind"]).caption(format!(
        "At {longitude}°E the longitude accelerates by {acceleration}. Cancelling that alone costs {delta_v} a year."
    ));

    for point in &geo.equilibria {
        let kind = if point.stable { "Stable" } else { "Unstable" };
        table.row(format!("{}°E", fixed(point.longitude_deg, 2)), [kind.into()]);
    }
    table
}

/// Returns whether a scenario propagates the same satellite, for the same time, as the preset whose file is named
/// `file`.
fn matches_preset(scenario: &Scenario, file: &str) -> bool {
    let index = Orbit::ABOUT.presets.iter().position(|preset| preset.file == file);
    let Some(preset) = index.and_then(preset::<Orbit>) else { return false };

    scenario.epoch == preset.epoch
        && scenario.days == preset.days
        && scenario.orbit == preset.orbit
        && scenario.forces == preset.forces
        && scenario.spacecraft == preset.spacecraft
}

/// Returns the table that compares the paper's figures with ours, or `None` unless the inputs are the paper's.
fn beside_the_paper(scenario: &Scenario, report: &Report) -> Option<Table> {
    let is_table_1 = matches_preset(scenario, "paper-table-1");
    if !(is_table_1 || matches_preset(scenario, "paper") || matches_preset(scenario, "paper-no-moon")) {
        return None;
    }

    let caption = if is_table_1 {
        "Park's Table 1 has no epoch. We chose one by trial, which starts the satellite at 116°E. This is a different orbit \
         from the one that he shows staying within ±1°: it is 8.5 km higher, and drifts west."
    } else {
        "Park gives no epoch and no initial longitude, so we found values that match his results by trial. His semi-major axis keeps the satellite within \
         ±1° for 90 days under the Earth's gravity alone, from 115°E. With the Sun and Moon the result depends on the \
         epoch."
    };
    let mut table = Table::new("Comparison with the paper", ["Figure", "Paper", "Here"]).opened().caption(caption);

    let ranking = report.mean_acceleration_m_s2.ranked().into_iter().map(|(force, _)| force_name(force));
    table.row("Forces, largest first", [listed(PAPER_RANKING.map(force_name), "then"), listed(ranking, "then")]);

    let paper_longitudes = if is_table_1 { "not given" } else { "115–117°E" };
    let longitudes = or_dash(report.ranges.lon_deg, |[west, east]| format!("{}–{}°E", fixed(west, 2), fixed(east, 2)));
    table.row("Longitude over 90 days", [paper_longitudes.into(), longitudes]);

    if !is_table_1 {
        let exit_days = report.geostationary.as_ref().and_then(|geo| geo.north_south_exit_days);
        let exit_days = or_dash(exit_days, |days| figure(days, 3));
        table.row("Days within the latitude deadband", ["about 20, for 0.05°".into(), exit_days]);
    }
    Some(table)
}
