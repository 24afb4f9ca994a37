//! The paper's figures beside ours, while the inputs are the paper's.

use crate::{
    app::{sheet::Table, view::preset},
    format::number::fixed,
    study::coverage::{
        Coverage,
        report::{Report, Summary},
        scenario::Scenario,
    },
};

/// Whether the figures of this scenario are those of a preset.
fn is_preset(scenario: &Scenario, index: usize) -> bool {
    let physics = |s: &Scenario| {
        (s.start.clone(), s.days, s.constellations.clone(), s.sensor.clone(), s.area.clone(), s.count_end_gaps)
    };
    preset::<Coverage>(index).is_some_and(|preset| physics(&preset) == physics(scenario))
}

pub fn comparison(study: &Coverage, report: &Report) -> Option<Table> {
    let headings = ["Paper / here"].into_iter().chain(report.constellations.iter().map(|each| each.name.as_str()));
    let mut table = Table::new("Beside the paper", headings).opened();
    let mut row = |name: &str, paper: [&str; 3], ours: &dyn Fn(&Summary) -> String| {
        table.row(
            name,
            paper.iter().zip(&report.constellations).map(|(paper, each)| format!("{paper} / {}", ours(&each.summary))),
        );
    };
    let percent = |share: Option<f64>| fixed(100.0 * share.unwrap_or_default(), 2);
    let caption = if is_preset(&study.scenario, 0) {
        row("Gaps within 1 h (area), %", ["94.11", "46.81", "26.79"], &|s| percent(s.area.figures.within_1h));
        row("Gaps within 2 h (area), %", ["94.53", "89.01", "94.55"], &|s| percent(s.area.figures.within_2h));
        row("Worst gap (area), h", ["16–17", "5–7", "4–5"], &|s| {
            fixed(s.area.figures.max_revisit_s.unwrap_or_default() / 3600.0, 1)
        });
        "Kim, Song and Chang (2017), Table 5 and section 3.2. Our worst gap with four planes is about an hour over the paper's. \
         The cause is unknown."
    } else if is_preset(&study.scenario, 1) {
        row("Accesses (area)", ["1,710", "1,705", "1,704"], &|s| fixed(s.area.figures.accesses, 0));
        row("Mean revisit (grid), s", ["7,035", "7,039", "7,047"], &|s| {
            fixed(s.grid.figures.mean_revisit_s.unwrap_or_default(), 0)
        });
        "Kim, Song and Chang (2017), Table 4. Our mean revisit is about 5 % under the paper's, as is an independent run's. \
         The cause is unknown."
    } else {
        return None;
    };
    Some(table.caption(caption))
}
