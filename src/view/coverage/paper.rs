//! The table that compares the paper's figures of merit with ours. It is shown only while the inputs are the paper's.
//!
//! H. Kim, S. Song and Y.-K. Chang, "Design of SAR Satellite Constellation Configuration for
//! ISR Mission", J. Korean Soc. Aeronautical and Space Sciences 45(1), 54-62, 2017.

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

/// The indices, in the study's list of presets, of the presets for the paper's Tables 5 and 4.
const TABLE_5_PRESET: usize = 0;
const TABLE_4_PRESET: usize = 1;

const READING: &str = "The paper gives no grid and no start time. This preset uses settings found by trial and error: one access a \
                       pass, points on the outline, and a start at 03:00.";

struct Row {
    name: &'static str,
    /// The paper's values for one, two and four planes.
    paper: [&'static str; 3],
    ours: fn(&Summary) -> String,
}

const TABLE_5: [Row; 3] = [
    Row {
        name: "Gaps within 1 h (area), %",
        paper: ["94.11", "46.81", "26.79"],
        ours: |summary| percent(summary.area.figures.within_1h),
    },
    Row {
        name: "Gaps within 2 h (area), %",
        paper: ["94.53", "89.01", "94.55"],
        ours: |summary| percent(summary.area.figures.within_2h),
    },
    Row {
        name: "Maximum gap (area), h",
        paper: ["16–17", "5–7", "4–5"],
        ours: |summary| fixed(summary.area.figures.max_revisit_s.unwrap_or_default() / HOUR, 1),
    },
];

const TABLE_4: [Row; 2] = [
    Row {
        name: "Accesses (area)",
        paper: ["1,710", "1,705", "1,704"],
        ours: |summary| fixed(summary.area.figures.accesses, 0),
    },
    Row {
        name: "Mean revisit (grid mean), s",
        paper: ["7,035", "7,039", "7,047"],
        ours: |summary| fixed(summary.grid.figures.mean_revisit_s.unwrap_or_default(), 0),
    },
];

fn percent(share: Option<f64>) -> String {
    fixed(100.0 * share.unwrap_or_default(), 2)
}

/// Returns whether the inputs that determine a scenario's figures of merit equal those of the preset at `index`.
fn is_preset(scenario: &Scenario, index: usize) -> bool {
    preset::<Coverage>(index).is_some_and(|preset| {
        preset.start == scenario.start
            && preset.days == scenario.days
            && preset.constellations == scenario.constellations
            && preset.min_satellites == scenario.min_satellites
            && preset.sensor == scenario.sensor
            && preset.area == scenario.area
            && preset.count_end_gaps == scenario.count_end_gaps
            && preset.one_access_a_pass == scenario.one_access_a_pass
    })
}

pub fn comparison(study: &Coverage, report: &Report) -> Option<Table> {
    if is_preset(&study.scenario, TABLE_5_PRESET) {
        Some(table(&TABLE_5, report).caption(format!(
            "Kim, Song and Chang (2017), Table 5 and section 3.2. {READING} The maximum gap with four planes depends on \
             the start: starting at 02:59, a few passes fall in the radar's nadir gap, and the maximum gap is 5.9 h."
        )))
    } else if is_preset(&study.scenario, TABLE_4_PRESET) {
        Some(table(&TABLE_4, report).caption(format!(
            "Kim, Song and Chang (2017), Table 4. {READING} Our mean revisit is 4 % under the paper's. The choice of \
             points alone moves it by as much, so we have not fitted it."
        )))
    } else {
        None
    }
}

fn table(rows: &[Row], report: &Report) -> Table {
    let names = report.constellations.iter().map(|each| each.name.as_str());
    let mut table = Table::new("Comparison with the paper", ["Paper / here"].into_iter().chain(names)).opened();

    for Row { name, paper, ours } in rows {
        let pairs = paper.iter().zip(&report.constellations);
        table.row(*name, pairs.map(|(paper, each)| format!("{paper} / {}", ours(&each.summary))));
    }
    table
}
