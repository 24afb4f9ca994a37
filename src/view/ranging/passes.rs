//! The real passes on the ranging study's sheet: their table, their timeline and the sky plot, or the reason that there
//! is no pass.

use crate::{
    format::number::{hertz, round_duration},
    study::ranging::{
        Ranging,
        report::{Outcome, RealPassReport, Report},
    },
    view::{
        common::passes::{self, Column, Passes},
        sheet::{Sheet, Table, Tone},
    },
};

/// Returns the schedule of passes with each pass's optimum bandwidth and error, or `None` for the ideal pass or if
/// there is no pass.
pub fn of<'a>(study: &'a Ranging, report: &Report) -> Option<Passes<'a>> {
    let geometry = study.geometry.as_ref()?;
    let best = report.analysis()?.best_pll().bandwidth_hz;
    let all = report.passes.as_ref()?;
    let column = |heading: String, key, value: fn(&RealPassReport) -> f64| Column {
        heading,
        key,
        values: all.iter().map(value).collect(),
    };

    Some(Passes {
        schedule: &geometry.schedule,
        stations: &geometry.stations,
        satellites: vec![geometry.flight.name()],
        start: geometry.flight.epoch,
        columns: vec![
            column("Optimum, Hz".into(), "optimum_bandwidth_hz", |pass| pass.optimum_bandwidth_hz),
            column(format!("Error at {}, m", hertz(best)), "max_error_m", |pass| pass.max_error_m),
        ],
    })
}

/// Returns the sheet of a scenario that has no pass, whose answer gives the reason.
pub fn none(study: &Ranging, report: &Report) -> Sheet {
    let Outcome::NoPass { no_pass, .. } = &report.outcome else { return Sheet::default() };
    let Some(geometry) = &study.geometry else { return Sheet::default() };
    let days = round_duration(geometry.flight.duration);

    let answer = match &geometry.stations[..] {
        [only] => format!("There is no pass over {} in {days}. {no_pass}", only.name),
        several => format!("There is no pass over any station in {days}. At {}: {no_pass}", several[0].name),
    };
    Sheet { answer, tone: Tone::Bad, ..Sheet::default() }
}

/// Adds the charts, the tables and the file of any real passes.
pub fn add_to(sheet: &mut Sheet, study: &Ranging, report: &Report) {
    /// The number of charts that precede the pass timeline: the error against bandwidth, and the error along the pass.
    const LEADING_CHARTS: usize = 2;

    let Some(passes) = of(study, report) else { return };
    let Some((geometry, model)) = study.geometry.as_ref().zip(study.model.as_ref()) else { return };

    let ring =
        if study.scenario.pass_number.is_some() { "the chosen pass" } else { "the most demanding pass for the PLLs" };
    let timeline = passes
        .timeline(geometry.flight.duration, model.focus)
        .caption(format!("The ring marks {ring}. Click a pass to analyse it alone."));
    let sky_plot = passes.sky_plot(model.focus, &geometry.sight(geometry.schedule.passes[model.focus].station));
    sheet.charts.splice(LEADING_CHARTS..LEADING_CHARTS, [timeline, sky_plot]);

    sheet.tables.splice(0..0, [passes.table(passes::MAX_ROWS), passes.contact_table(&[], Table::ALL_ROWS)]);
    sheet.exports.push(passes::export());
}
