//! The downlink's tables: each link's budget, the stations, and the passes.

use super::link_name;
use crate::{
    format::number::{byte_unit, bytes, fixed, in_decibels, percent, rounded, with_unit},
    model::link::{BOLTZMANN, decibels},
    study::downlink::{
        Downlink,
        budget::Budget,
        report::{LinkReport, Report},
    },
    view::{
        common::passes::{Column, MAX_ROWS, Passes},
        sheet::{Table, or_dash},
    },
};

/// The worst moment is said to be at the mask if it is within this many degrees of it.
const AT_THE_MASK_DEG: f64 = 0.05;

pub fn all(study: &Downlink, report: &Report) -> Vec<Table> {
    let budgets = report.links().enumerate().filter_map(|(index, link)| budget(study, index, link));
    budgets.chain([stations(study, report), passes_table(study, report, MAX_ROWS)]).collect()
}

/// Returns a link's budget for the station at which it is weakest.
fn budget(study: &Downlink, index: usize, result: &LinkReport) -> Option<Table> {
    let link = &study.channels[index].link;
    let (station_index, station, worst) = result.weakest()?;
    let columns = [worst, station.zenith.or(station.best)?];

    let is_at_mask = worst.elevation_deg < study.stations[station_index].ground_point.mask_deg() + AT_THE_MASK_DEG;
    let title = match study.channels.len() {
        1 => "Link budget".into(),
        _ => format!("Link budget, {}", link_name(study, index)),
    };
    let rain = match study.scenario.stations[station_index].rain() {
        Some(_) => {
            let availability = with_unit(&rounded(100.0 * study.scenario.availability, 7).to_string(), "%");
            format!("The rain loss is not exceeded for {availability} of a year.")
        }
        None => "The sky is clear.".into(),
    };
    let caption = format!(
        "This budget is for {}{}. {rain} Clouds, scintillation and the ionosphere count only if you include them in “Other losses”.",
        station.name,
        if result.stations.len() > 1 { ", where the link is weakest" } else { "" }
    );
    let second = if station.zenith.is_some() { "At the zenith" } else { "At the best moment" };
    let headings = ["Line", if is_at_mask { "At the mask" } else { "At the worst moment" }, second];
    let mut table = Table::new(title, headings).caption(caption).leading();

    let mut line = |name: &str, decimals: usize, value: &dyn Fn(&Budget) -> f64| {
        table.row(name, columns.iter().map(|budget| fixed(value(budget), decimals)));
    };
    line("Frequency, MHz", 1, &|_| link.frequency_mhz);
    line("Elevation, °", 1, &|budget| budget.elevation_deg);
    line("Slant range, km", 0, &|budget| budget.range_km);
    if let Some(transmitter) = link.transmitter {
        line("Transmitter power, dBW", 2, &|_| decibels(transmitter.power_w));
        line("Transmit antenna gain, dBi", 2, &|_| transmitter.antenna.gain_dbi(link.frequency_mhz));
    }
    line("EIRP, dBW", 2, &|_| result.eirp_dbw);
    line("Free-space loss, dB", 2, &|budget| budget.free_space_loss_db);
    line("Gas loss, dB", 2, &|budget| budget.gas_loss_db);
    line("Rain loss, dB", 2, &|budget| budget.rain_loss_db);
    line("Other losses, dB", 2, &|_| link.losses_db);
    if let Some(receiver) = link.receiver.filter(|_| station.gt_db_k == link.gt()) {
        line("Receive antenna gain, dBi", 2, &|_| receiver.antenna.gain_dbi(link.frequency_mhz));
        line("System noise temperature, dBK", 2, &|_| decibels(receiver.noise_temperature_k));
    }
    line("G/T, dB/K", 2, &|_| station.gt_db_k.unwrap_or_default());
    line("Boltzmann's constant, dBW/(K·Hz)", 2, &|_| decibels(BOLTZMANN));
    line("C/N₀, dB-Hz", 2, &|budget| budget.cn0_db_hz);
    line("Data rate, dB-bit/s", 2, &|_| decibels(link.data_rate_bps));
    line("Eb/N₀, dB", 2, &|budget| budget.ebn0_db);
    line("Required Eb/N₀, dB", 2, &|_| link.required_ebn0_db);
    line("Margin, dB", 2, &|budget| budget.margin_db);
    Some(table)
}

fn stations(study: &Downlink, report: &Report) -> Table {
    let headings = [
        "Station",
        "Link",
        "Passes",
        "Gas loss",
        "Rain loss",
        "Least margin",
        "Greatest margin",
        "Data a day",
        "Share",
    ];
    let mut table = Table::new("Each station", headings).caption(
        "The losses are those at the least margin. Where passes overlap, the station with more margin takes the data.",
    );

    for (link_index, link) in report.links().enumerate() {
        for (station, contact) in link.stations.iter().zip(&report.schedule.contacts.stations) {
            if station.gt_db_k.is_none() {
                continue;
            }
            let of_worst = |value: fn(Budget) -> f64| or_dash(station.worst, |budget| in_decibels(value(budget)));
            let share = (report.capacity_bytes_day > 0.0).then(|| station.bytes_day / report.capacity_bytes_day);
            let cells = [
                link_name(study, link_index),
                contact.figures.passes.to_string(),
                of_worst(|budget| budget.gas_loss_db),
                of_worst(|budget| budget.rain_loss_db),
                of_worst(|budget| budget.margin_db),
                or_dash(station.best, |budget| in_decibels(budget.margin_db)),
                bytes(station.bytes_day),
                or_dash(share, percent),
            ];
            table.row(&station.name, cells);
        }
    }
    if table.rows.len() > 1 { table.opened() } else { table }
}

/// Returns the schedule of passes with each one's data in bytes and its Doppler shift in Hz.
pub fn passes<'a>(study: &'a Downlink, report: &'a Report) -> Passes<'a> {
    let data = report.passes.iter().map(|pass| pass.data_bytes.round()).collect();
    let doppler = report.passes.iter().map(|pass| pass.max_doppler_hz.round()).collect();
    Passes {
        schedule: &report.schedule,
        stations: &study.stations,
        satellites: vec![study.flight.name()],
        start: study.flight.epoch,
        columns: vec![
            Column { heading: "Data, bytes".into(), key: "data_bytes", values: data },
            Column { heading: "Doppler, ±Hz".into(), key: "max_doppler_hz", values: doppler },
        ],
    }
}

/// Returns the table of the passes, in units that suit their data and their Doppler shift.
pub fn passes_table(study: &Downlink, report: &Report, max_rows: usize) -> Table {
    let mut passes = passes(study, report);
    let unit = byte_unit(report.passes.iter().map(|pass| pass.data_bytes).fold(0.0, f64::max));
    let of_link = if study.channels.len() > 1 { format!(" of {}", link_name(study, 0)) } else { String::new() };

    let units = [(format!("Data, {}", unit.symbol), unit.size), (format!("Doppler{of_link}, ±kHz"), 1e3)];
    for (column, (heading, size)) in passes.columns.iter_mut().zip(units) {
        column.heading = heading;
        column.values.iter_mut().for_each(|value| *value /= size);
    }
    Table { leading: false, open: false, ..passes.table(max_rows) }
}
