//! The coverage study's passes over ground stations: their charts, tables and CSV file, and the answer of a scenario
//! that asks only for passes.

use crate::{
    astro::time::DAY,
    chart::Ink,
    format::{
        csv, date,
        number::{counted, duration, fixed, grouped, round_duration},
    },
    study::{
        access::{contact::ContactFigures, fleet, sight::Sight},
        coverage::{
            Coverage,
            report::{ConstellationReport, Report},
        },
    },
    view::{
        common::passes::{self, Passes, minutes_a_day},
        sheet::{Card, Sheet, Table, Tone},
    },
};

/// The most stations that get a card.
const MAX_CARDS: usize = 4;

/// Returns the passes of the constellation at an index, or `None` if the scenario does not list passes.
fn passes_of<'a>(study: &'a Coverage, report: &'a Report, constellation: usize) -> Option<Passes<'a>> {
    let contacts = report.constellations[constellation].contacts.as_ref()?;
    Some(Passes {
        schedule: &contacts.schedule,
        stations: &study.stations,
        satellites: contacts.satellites.iter().map(|satellite| satellite.name.clone()).collect(),
        start: study.start,
        columns: Vec::new(),
    })
}

/// Returns `sheet` with an answer and cards about the passes. The answer describes the shown constellation.
pub fn headline(study: &Coverage, report: &Report, sheet: Sheet) -> Sheet {
    let index = study.scenario.view.constellation as usize;
    let Some(passes) = passes_of(study, report, index) else { return sheet };
    let name = &report.constellations[index].name;
    let contacts = &passes.schedule.contacts;
    let days = round_duration(study.duration());

    let Some(first) = passes.schedule.passes.first() else {
        let station = &contacts.stations[0];
        let reason = station.no_pass.as_deref().unwrap_or_default();
        let answer = match contacts.stations.len() {
            1 => format!("{name} has no pass over {} in {days}. {reason}", station.figures.name),
            _ => format!("{name} has no pass over any station in {days}. At {}: {reason}", station.figures.name),
        };
        return Sheet { answer, tone: Tone::Bad, ..sheet };
    };

    let answer = format!(
        "{name} has {} in {days}: {} of contact a day, and at most {} at a time without contact. The first is over {} at {} UTC, and reaches {}°.",
        counted(contacts.network.passes, "pass", "passes"),
        minutes_a_day(&contacts.network),
        duration(contacts.network.longest_outage_s),
        study.stations[first.station].name,
        date::readable(study.start.after(first.rise_s)),
        fixed(first.max_elevation_deg, 0)
    );
    let cards = match &report.constellations[..] {
        [only] => station_cards(only),
        several => several.iter().enumerate().filter_map(network_card).collect(),
    };
    Sheet {
        answer,
        cards,
        key: "A pass lasts while a satellite is above the station's mask and its horizon profile.".into(),
        ..sheet
    }
}

fn card(title: &str, figures: &ContactFigures) -> Card {
    Card::new(title)
        .with("Passes", grouped(figures.passes))
        .with("Contact a day", minutes_a_day(figures))
        .with("Longest out of contact", duration(figures.longest_outage_s))
}

fn station_cards(constellation: &ConstellationReport) -> Vec<Card> {
    let Some(report) = &constellation.contacts else { return Vec::new() };
    let contacts = &report.schedule.contacts;
    if contacts.stations.len() > MAX_CARDS {
        return vec![card("All stations together", &contacts.network)];
    }
    contacts.stations.iter().map(|station| card(&station.figures.name, &station.figures)).collect()
}

fn network_card((index, constellation): (usize, &ConstellationReport)) -> Option<Card> {
    let network = &constellation.contacts.as_ref()?.schedule.contacts.network;
    Some(Card { ink: Some(Ink::Series(index)), ..card(&constellation.name, network) })
}

/// Adds the charts, the tables and the file of the passes, if they are listed.
pub fn add_to(sheet: &mut Sheet, study: &Coverage, report: &Report) {
    let view = &study.scenario.view;
    let index = view.constellation as usize;
    let Some(passes) = passes_of(study, report, index) else { return };
    let Some(last) = passes.schedule.passes.len().checked_sub(1) else { return };

    let shown = (view.pass as usize - 1).min(last);
    let pass = passes.schedule.passes[shown];
    let end = (view.timeline_days * DAY).max(pass.set_s).min(study.duration());
    sheet.charts.push(passes.timeline(end, shown).caption("Each mark is a pass. Click one to see it on the sky plot."));

    let member = &study.fleets[index].members[pass.satellite..=pass.satellite];
    for path in &fleet::paths(member, study.start, study.duration()) {
        sheet.charts.push(passes.sky_plot(shown, &Sight::new(path, &study.stations[pass.station].ground_point)));
    }

    sheet.tables.extend(tables(study, report, passes::MAX_ROWS));
    sheet.exports.push(passes::export());
}

/// Returns the table of the shown constellation's passes and the table of its contact times. They list up to `max_rows`
/// passes and satellites respectively.
pub fn tables(study: &Coverage, report: &Report, max_rows: usize) -> Vec<Table> {
    let index = study.scenario.view.constellation as usize;
    let Some(passes) = passes_of(study, report, index) else { return Vec::new() };
    let satellites = match &report.constellations[index].contacts {
        Some(contacts) if contacts.satellites.len() > 1 => &contacts.satellites[..],
        _ => &[],
    };

    let is_the_subject = study.scenario.is_only_about_passes();
    let list = Table { leading: is_the_subject, open: is_the_subject, ..passes.table(max_rows) };
    vec![list, passes.contact_table(satellites, max_rows)]
}

/// Returns a CSV file with a row for each pass of each constellation.
pub fn csv(study: &Coverage, report: &Report) -> String {
    let mut file = String::new();
    for (index, constellation) in report.constellations.iter().enumerate() {
        let Some(passes) = passes_of(study, report, index) else { continue };
        if file.is_empty() {
            csv::push_row(&mut file, ["constellation".into()].into_iter().chain(passes.csv_headings()));
        }
        for cells in passes.csv_rows() {
            csv::push_row(&mut file, [csv::text(&constellation.name)].into_iter().chain(cells));
        }
    }
    file
}
