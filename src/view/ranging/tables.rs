//! The tables of the ranging study.

use super::summary::elevations;
use crate::{
    format::number::{duration, figure, fixed, hertz, percent, quantity, with_unit},
    study::ranging::{
        Ranging, ladder::LadderReport, pll_report::PllReport, range_rate::RangeRateReport, report::Analysis,
        scenario::Scenario,
    },
    view::{
        about::preset,
        sheet::{Table, or_dash},
    },
};

/// The index of the preset that holds the paper's example.
const PAPER_PRESET: usize = 1;

pub fn all(scenario: &Scenario, report: &Analysis) -> Vec<Table> {
    let mut tables = Vec::new();
    tables.extend(paper(scenario, report));
    tables.push(bandwidths(report));
    tables.push(pass_and_link(report));
    tables.extend(report.range_rate.as_ref().map(range_rate));
    if let Some(ladder) = &report.ladder {
        tables.push(ladder_steps(ladder));
        tables.push(ladder_example(ladder));
    }
    tables
}

fn both_units(metres: f64, degrees: f64) -> String {
    format!("{} ({})", quantity(metres, "m"), quantity(degrees, "°"))
}

fn bandwidths(report: &Analysis) -> Table {
    let mut headings = vec!["Figure".to_string()];
    headings.extend(report.loops.iter().map(|pll| hertz(pll.bandwidth_hz)));
    headings.push(format!("Optimum, {}", quantity(report.optimum.bandwidth_hz, "Hz")));

    let mut table = Table::new("Each bandwidth", headings).caption(format!(
        "A degree of phase is {}. Loop SNR is S/N₀ over the one-sided bandwidth.",
        quantity(report.link.metres_per_degree, "m")
    ));
    let mut row = |name: &str, cell: fn(&PllReport) -> String| {
        table.row(name, report.loops.iter().chain([&report.optimum]).map(cell));
    };

    row("Worst noise", |pll| both_units(pll.max_noise_m, pll.max_noise_deg));
    row("Worst bias", |pll| both_units(pll.max_bias_m, pll.max_bias_deg));
    row("Worst error", |pll| both_units(pll.max_error_m, pll.max_error_deg));
    row("Elevation of the worst error", |pll| quantity(pll.max_error_elevation_deg, "°"));
    row("Error at maximum elevation", |pll| both_units(pll.culmination_error_m, pll.culmination_error_deg));
    row("Mean error", |pll| quantity(pll.mean_error_m, "m"));
    row("Minimum loop SNR", |pll| quantity(pll.min_loop_snr_db, "dB"));
    row("Share of time within limit", |pll| or_dash(pll.requirement.as_ref(), |met| percent(met.share_of_pass)));
    table
}

fn pass_and_link(report: &Analysis) -> Table {
    let Analysis { pass, link, .. } = report;
    let value = |value: f64, unit: &str| with_unit(&figure(value, 4), unit);
    let interval = |low: f64, high: f64, unit: &str| format!("{} to {}", figure(low, 4), value(high, unit));

    let mut table = Table::new("The pass and the link", ["Figure", "Value"]).caption(
        "These are absolute values while above the elevation mask, except those at the horizon. A two-way Doppler shift applies to a carrier that the \
         satellite receives and retransmits. A beacon or telemetry has only the downlink shift.",
    );
    table
        .row(if report.shown_pass_number.is_some() { "Longest pass" } else { "Duration" }, [duration(pass.duration_s)]);
    table.row("Range", [interval(pass.min_range_km, pass.max_range_km, "km")]);
    table.row("Tone S/N₀", [interval(link.mask_sn0_db_hz, link.culmination_sn0_db_hz, "dB-Hz")]);
    table.row("Maximum range rate", [value(pass.max_range_rate_m_s, "m/s")]);
    table.row("Maximum acceleration", [value(pass.max_acceleration_m_s2, "m/s²")]);
    table.row("Maximum jerk", [value(pass.max_jerk_m_s3, "m/s³")]);
    table.row("Maximum downlink Doppler shift", [value(pass.max_downlink_doppler_hz, "Hz")]);
    table.row("Maximum two-way Doppler shift", [value(pass.max_doppler_hz, "Hz")]);
    table.row("Maximum two-way Doppler rate", [value(pass.max_doppler_rate_hz_s, "Hz/s")]);
    table.row("Maximum two-way Doppler acceleration", [value(pass.max_doppler_acceleration_hz_s2, "Hz/s²")]);
    if let Some((range_km, shift)) = pass.horizon_range_km.zip(pass.horizon_doppler_hz) {
        table.row("Range at the horizon", [value(range_km, "km")]);
        table.row("Two-way Doppler shift at the horizon", [value(shift, "Hz")]);
    }

    if let Some(mhz) = link.uplink_mhz {
        table.row("Uplink frequency", [with_unit(&fixed(mhz, 3), "MHz")]);
    }
    if let Some(shift) = link.max_uplink_doppler_hz {
        table.row("Maximum uplink Doppler shift", [quantity(shift, "Hz")]);
    }
    if let Some(loss) = link.telemetry_loss_db {
        table.row("Tone's loss to telemetry", [quantity(loss, "dB")]);
    }
    table
}

fn range_rate(figures: &RangeRateReport) -> Table {
    let mut table = Table::new("Range rate from Doppler", ["Figure", "Value"])
        .caption("The range rate is c·shift/(2·downlink − shift). Its error is bias plus one sigma of thermal noise.");
    table.row("Maximum range rate", [with_unit(&fixed(figures.max_range_rate_m_s, 2), "m/s")]);
    table.row("Worst noise", [quantity(1e3 * figures.max_noise_m_s, "mm/s")]);
    table.row("Worst bias", [quantity(1e3 * figures.max_bias_m_s, "mm/s")]);
    table.row("Worst error", [quantity(1e3 * figures.max_error_m_s, "mm/s")]);
    table.row("Minimum carrier loop SNR", [quantity(figures.min_loop_snr_db, "dB")]);
    table.row("Maximum carrier PLL lag", [quantity(figures.max_lag_deg, "°")]);
    table
}

fn probability(chance: f64) -> String {
    if chance < 1e-15 { "under 1e−15".into() } else { figure(chance, 2) }
}

fn ladder_steps(ladder: &LadderReport) -> Table {
    let caption = format!(
        "The unambiguous range is {}. The probability of any wrong cycle, at the longest range, is {}.",
        quantity(ladder.unambiguous_range_km, "km"),
        probability(ladder.wrong_cycle_chance)
    );
    let headings = ["Tone", "Ambiguity, km", "Noise, m", "Margin, σ", "Probability of a wrong cycle"];
    let mut table = Table::new("Tone ladder", headings).caption(caption).opened();

    for step in &ladder.steps {
        let cells = [
            figure(1e-3 * step.cycle_m, 4),
            figure(step.noise_m, 3),
            figure(step.margin_sigma, 3),
            probability(step.wrong_cycle_chance),
        ];
        table.row(hertz(step.tone_hz), cells);
    }
    table
}

fn ladder_example(ladder: &LadderReport) -> Table {
    let caption = format!(
        "The true range is {} m. Each tone's phase is measured with noise, and gets the whole number of cycles that \
         puts its range nearest to that in the row above.",
        fixed(ladder.example_range_m, 1)
    );
    let headings = ["Tone", "Phase, °", "Whole cycles", "Range, m", "Error, m"];
    let mut table = Table::new("Resolving one range", headings).caption(caption);

    for step in &ladder.steps {
        let measured = step.example;
        let cells = [
            fixed(measured.phase_deg, 2),
            fixed(measured.cycles as f64, 0),
            fixed(measured.range_m, 1),
            fixed(measured.range_m - ladder.example_range_m, 1),
        ];
        table.row(hertz(step.tone_hz), cells);
    }
    table
}

/// Returns whether every input that the paper's figures depend on equals that of the paper's preset.
fn is_the_papers(scenario: &Scenario) -> bool {
    let Some(paper) = preset::<Ranging>(PAPER_PRESET) else { return false };
    let compared = Scenario {
        ladder: paper.ladder.clone(),
        range_rate: paper.range_rate,
        simulation: paper.simulation,
        view: paper.view,
        ..scenario.clone()
    };
    compared == paper
}

/// Returns the table that compares the paper's figures with ours, or `None` unless the inputs are the paper's.
fn paper(scenario: &Scenario, report: &Analysis) -> Option<Table> {
    if !is_the_papers(scenario) {
        return None;
    }

    let narrowest = report.loops.first()?;
    let widest = report.loops.last()?;
    let [min_ranging_only, _] = narrowest.ranging_only_noise_deg?;
    let [_, max_ranging_only] = widest.ranging_only_noise_deg?;

    let degrees = |low: f64, high: f64| format!("{}–{}°", fixed(low, 3), fixed(high, 3));
    let caption = format!(
        "Kim and Park (2000), section IV, with its equations interpreted by trial and error. What the paper \
         calls the maximum is the error at maximum elevation: at 8 Hz the noise near the mask is worse. Its choice of \
         8 Hz stands. Its elevations are about 2° under ours; the cause is unknown. Its Fig. 12 has noise of \
         0.067–0.589° with telemetry and 0.051–0.45° without; we get {} and {}.",
        degrees(narrowest.min_noise_deg, widest.max_noise_deg),
        degrees(min_ranging_only, max_ranging_only)
    );

    let headings = ["Bandwidth", "1 Hz", "2 Hz", "4 Hz", "8 Hz"];
    let mut table = Table::new("Comparison with the paper", headings).opened().caption(caption);
    table.row("Paper's maximum error, m", ["74.6", "19.3", "5.75", "2.74"].map(String::from));
    table.row("Ours at maximum elevation, m", report.loops.iter().map(|pll| figure(pll.culmination_error_m, 3)));
    table.row("Ours over the pass, m", report.loops.iter().map(|pll| figure(pll.max_error_m, 3)));
    table.row("Paper's elevations within 13 m", ["10–27°", "10–56°", "10–90°", "10–90°"].map(String::from));
    table.row("Ours", report.loops.iter().map(|pll| or_dash(pll.requirement.as_ref(), elevations)));
    Some(table)
}
