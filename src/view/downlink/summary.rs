//! The downlink's answer and key figures.

use super::link_name;
use crate::{
    chart::Ink,
    format::number::{bytes, data_rate, in_decibels, quantity, round_duration, rounded},
    study::downlink::{
        Downlink,
        report::{LinkReport, Report, StationReport},
    },
    view::sheet::{Card, Sheet, Tone, or_dash},
};

pub fn headline(study: &Downlink, report: &Report) -> Sheet {
    if report.min_margin_db.is_none() {
        return Sheet { answer: no_pass(study, report), tone: Tone::Bad, ..Sheet::default() };
    }

    let (answer, tone) = answer(study, report);
    let links = report.links().enumerate().map(|(index, link)| link_card(study, index, link));
    Sheet { answer, tone, cards: [data_card(report)].into_iter().chain(links).collect(), ..Sheet::default() }
}

fn no_pass(study: &Downlink, report: &Report) -> String {
    let days = round_duration(study.flight.duration);
    let stations = &report.schedule.contacts.stations;
    let reason = stations
        .iter()
        .find_map(|station| Some(format!(" At {}: {}", station.figures.name, station.no_pass.as_ref()?)));
    format!(
        "No data is downlinked, since no station that receives a link has a pass in {days}.{}",
        reason.unwrap_or_default()
    )
}

fn answer(study: &Downlink, report: &Report) -> (String, Tone) {
    let [capacity, made] = [report.capacity_bytes_day, report.source_bytes_day].map(bytes);
    let subject = if report.other_links.is_empty() { "The link" } else { "The links" };
    let memory = bytes(report.needed_memory_bytes);

    if report.capacity_bytes_day == 0.0 {
        let advice = match report.link.best_data_rate_bps.zip(report.link.best_bytes_day) {
            Some((rate, most)) => format!("At {} it would carry {} a day.", data_rate(rate), bytes(most)),
            None => "It needs far more power, or larger antennas.".into(),
        };
        return (format!("No data is downlinked, since the link never has the required margin. {advice}"), Tone::Bad);
    }
    if report.source_bytes_day == 0.0 {
        return (format!("{subject} can carry {capacity} a day."), Tone::Neutral);
    }
    if !report.keeps_up {
        let text = format!(
            "Not all of the data is downlinked. {subject} can carry {capacity} a day, but the satellite produces {made}."
        );
        return (text, Tone::Bad);
    }

    let carried = format!("{subject} can carry {capacity} a day, and the satellite produces {made}.");
    match study.scenario.memory_bytes.filter(|&size| size < report.needed_memory_bytes) {
        Some(size) => {
            (format!("The memory overflows: it holds {}, and needs {memory}. {carried}", bytes(size)), Tone::Bad)
        }
        None => (format!("All of the data is downlinked, which needs {memory} of memory. {carried}"), Tone::Good),
    }
}

fn data_card(report: &Report) -> Card {
    let card = Card::new("The data")
        .with("Downlink capacity per day", bytes(report.capacity_bytes_day))
        .with("Data produced per day", bytes(report.source_bytes_day))
        .with("Memory needed", if report.keeps_up { bytes(report.needed_memory_bytes) } else { "Grows daily".into() });
    let card = Card {
        meets: (report.source_bytes_day > 0.0).then_some(report.fits_memory.unwrap_or(report.keeps_up)),
        ..card
    };
    match report.delivered_km2_day {
        Some(area) => card.with("Area delivered a day", quantity(rounded(area, 3), "km²")),
        None => card,
    }
}

fn link_card(study: &Downlink, index: usize, link: &LinkReport) -> Card {
    let weakest = link.weakest();
    let (label, best) = match weakest {
        Some((_, StationReport { zenith: None, best, .. }, _)) => ("Greatest margin", *best),
        _ => ("Margin at the zenith", weakest.and_then(|(_, station, _)| station.zenith)),
    };
    let card = Card::new(format!("{} link", link_name(study, index)))
        .with("Least margin", or_dash(weakest, |(.., budget)| in_decibels(budget.margin_db)))
        .with(label, or_dash(best, |budget| in_decibels(budget.margin_db)))
        .with("Link time per day", quantity(link.closed_s_day / 60.0, "min"))
        .with("Best data rate", or_dash(link.best_data_rate_bps, data_rate));
    Card { ink: (study.channels.len() > 1).then_some(Ink::Series(index)), ..card }
}
