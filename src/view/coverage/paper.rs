//! The paper's figures beside ours, while the inputs are the paper's.

use crate::{
    astro::time::HOUR,
    format::number::fixed,
    study::coverage::{
        Coverage,
        report::{Report, Summary},
        scenario::Scenario,
    },
    view::{about::preset, sheet::Table},
};

const READING: &str = "The paper gives no grid and no start time. This preset is a reading found by trial: one access a \
                       pass, points on the outline, and a start at 03:00.";

/// Whether the figures of this scenario are those of a preset.
fn is_preset(scenario: &Scenario, index: usize) -> bool {
    preset::<Coverage>(index).is_some_and(|preset| {
        preset.start == scenario.start
            && preset.days == scenario.days
            && preset.constellations == scenario.constellations
            && preset.sensor == scenario.sensor
            && preset.area == scenario.area
            && preset.count_end_gaps == scenario.count_end_gaps
            && preset.one_access_a_pass == scenario.one_access_a_pass
    })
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
            fixed(s.area.figures.max_revisit_s.unwrap_or_default() / HOUR, 1)
        });
        format!(
            "Kim, Song and Chang (2017), Table 5 and section 3.2. {READING} The worst gap of four planes hangs on it: \
             from 02:59, a few passes fall in the radar's blind strip, and it is 5.9 h."
        )
    } else if is_preset(&study.scenario, 1) {
        row("Accesses (area)", ["1,710", "1,705", "1,704"], &|s| fixed(s.area.figures.accesses, 0));
        row("Mean revisit (grid mean), s", ["7,035", "7,039", "7,047"], &|s| {
            fixed(s.grid.figures.mean_revisit_s.unwrap_or_default(), 0)
        });
        format!(
            "Kim, Song and Chang (2017), Table 4. {READING} Our mean revisit is 4 % under the paper's. The choice of \
             points alone moves it by as much, so we have not fitted it."
        )
    } else {
        return None;
    };
    Some(table.caption(caption))
}
