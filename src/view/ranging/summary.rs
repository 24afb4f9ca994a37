//! The answer, the key figures and the tables.

use crate::{
    chart::Ink,
    format::{
        error::listed,
        number::{duration, exact, figure, fixed, hertz, percent, quantity, with_unit},
    },
    study::ranging::{
        Ranging,
        ladder::LadderReport,
        range_rate::RangeRateReport,
        report::{Compliance, LoopReport, Report},
        scenario::{Convention, Scenario},
    },
    view::{
        about::preset,
        sheet::{Card, Sheet, Table, Tone, or_dash},
    },
};

fn both_units(metres: f64, degrees: f64) -> String {
    format!("{} ({})", quantity(metres, "m"), quantity(degrees, "°"))
}

fn elevations(compliance: &Compliance) -> String {
    let stretch = |[low, high]: &[f64; 2]| format!("{}–{}°", fixed(*low, 0), fixed(*high, 0));
    if compliance.elevations_deg.is_empty() {
        "none".into()
    } else {
        listed(compliance.elevations_deg.iter().map(stretch), "and")
    }
}

pub fn headline(study: &Ranging, report: &Report) -> Sheet {
    let (best, optimum) = (&report.loops[report.best_loop], &report.optimum);
    let (verdict, tone) =
        match (&best.requirement, study.scenario.requirement_m.map(|limit| with_unit(&exact(limit), "m"))) {
            (Some(held), Some(limit)) if held.met => (format!(", within {limit} over the whole pass"), Tone::Good),
            (Some(held), Some(limit)) if held.share_of_pass > 0.0 => {
                (format!(", within {limit} only at elevations of {}", elevations(held)), Tone::Mixed)
            }
            (_, Some(limit)) => (format!(", and it is never within {limit}"), Tone::Bad),
            _ => (String::new(), Tone::Neutral),
        };
    let lead = match (report.loops.len(), best.linear, tone) {
        (_, false, _) => "No loop stays linear; the nearest is",
        (1, ..) => "Your loop is",
        (.., Tone::Mixed | Tone::Bad) => "The best of your loops is",
        _ => "Use",
    };
    let card = |(index, each): (usize, &LoopReport)| {
        let card = Card {
            ink: Some(Ink::Series(index)),
            meets: each.requirement.as_ref().map(|held| held.met && each.linear),
            ..Card::new(hertz(each.bandwidth_hz))
        };
        let card = card.with("Worst error", quantity(each.max_error_m, "m"));
        match &each.requirement {
            Some(held) => card.with("Elevations met", elevations(held)),
            None => card.with("At elevation", quantity(each.max_error_elevation_deg, "°")),
        }
    };
    let key = match study.scenario.convention {
        Convention::Standard => {
            "The error is the loop's lag behind the accelerating range (bias), plus one sigma of noise."
        }
        Convention::Paper => {
            "The paper's convention takes each bandwidth as two-sided, so the loop is half as wide as it says, and turns phase \
             into range one-way, so a degree is twice the metres. Against the standard one, that makes the bias 4 times and \
             the noise √2 times as many metres."
        }
    };
    Sheet {
        answer: format!(
            "{lead} {}: its worst error is {}{verdict}. The optimum, {}, would give {}.",
            hertz(best.bandwidth_hz),
            quantity(best.max_error_m, "m"),
            quantity(optimum.bandwidth_hz, "Hz"),
            quantity(optimum.max_error_m, "m")
        ),
        tone: if best.linear { tone } else { Tone::Bad },
        cards: report.loops.iter().enumerate().map(card).collect(),
        key: key.into(),
        ..Sheet::default()
    }
}

pub fn tables(study: &Ranging, report: &Report) -> Vec<Table> {
    let loops = || report.loops.iter().chain([&report.optimum]);
    let headings = report
        .loops
        .iter()
        .map(|each| hertz(each.bandwidth_hz))
        .chain([format!("Optimum, {}", quantity(report.optimum.bandwidth_hz, "Hz"))]);
    let mut errors = Table::new("Each bandwidth", ["Figure".into()].into_iter().chain(headings)).caption(format!(
        "A degree of phase is {}. Loop SNR is S/N₀ over the one-sided bandwidth.",
        quantity(report.link.metres_per_degree, "m")
    ));
    errors.row("Worst noise", loops().map(|each| both_units(each.max_noise_m, each.max_noise_deg)));
    errors.row("Worst bias", loops().map(|each| both_units(each.max_bias_m, each.max_bias_deg)));
    errors.row("Worst error", loops().map(|each| both_units(each.max_error_m, each.max_error_deg)));
    errors.row("Worst at elevation", loops().map(|each| quantity(each.max_error_elevation_deg, "°")));
    errors.row(
        "Error at culmination",
        loops().map(|each| both_units(each.culmination_error_m, each.culmination_error_deg)),
    );
    errors.row("Mean error", loops().map(|each| quantity(each.mean_error_m, "m")));
    errors.row("Least loop SNR", loops().map(|each| quantity(each.min_loop_snr_db, "dB")));
    errors.row(
        "Share of the pass met",
        loops().map(|each| or_dash(each.requirement.as_ref(), |held| percent(held.share_of_pass))),
    );
    paper(&study.scenario, report)
        .into_iter()
        .chain([errors, pass(report)])
        .chain(report.range_rate.as_ref().map(range_rate))
        .chain(report.ladder.iter().flat_map(ladder))
        .collect()
}

fn pass(report: &Report) -> Table {
    let (pass, link) = (&report.pass, &report.link);
    let mut table = Table::new("The pass and the link", ["Figure", "Value"])
        .caption("Sizes above the mask, unless at the horizon. Doppler is two-way.");
    let span = |low: f64, high: f64, unit| format!("{} to {}", figure(low, 4), with_unit(&figure(high, 4), unit));
    table.row("Duration", [duration(pass.duration_s)]);
    table.row("Range", [span(pass.min_range_km, pass.max_range_km, "km")]);
    table.row("Tone S/N₀", [span(link.mask_sn0_db_hz, link.culmination_sn0_db_hz, "dB-Hz")]);
    let rows = [
        ("Greatest range rate", pass.max_range_rate_m_s, "m/s"),
        ("Greatest acceleration", pass.max_acceleration_m_s2, "m/s²"),
        ("Greatest jerk", pass.max_jerk_m_s3, "m/s³"),
        ("Greatest Doppler shift", pass.max_doppler_hz, "Hz"),
        ("Greatest Doppler rate", pass.max_doppler_rate_hz_s, "Hz/s"),
        ("Greatest Doppler acceleration", pass.max_doppler_acceleration_hz_s2, "Hz/s²"),
        ("Range at the horizon", pass.horizon_range_km, "km"),
        ("Doppler shift at the horizon", pass.horizon_doppler_hz, "Hz"),
    ];
    rows.into_iter().for_each(|(name, value, unit)| table.row(name, [with_unit(&figure(value, 4), unit)]));
    let given = [
        ("Uplink", link.uplink_mhz.map(|mhz| with_unit(&fixed(mhz, 3), "MHz"))),
        ("Greatest shift at the satellite", link.max_uplink_doppler_hz.map(|shift| quantity(shift, "Hz"))),
        ("Tone's loss to telemetry", link.telemetry_loss_db.map(|loss| quantity(loss, "dB"))),
    ];
    for (name, value) in given {
        if let Some(value) = value {
            table.row(name, [value]);
        }
    }
    table
}

fn range_rate(figures: &RangeRateReport) -> Table {
    let mut table = Table::new("Range rate from Doppler", ["Figure", "Value"])
        .caption("The range rate is c·shift/(2·downlink − shift). Its error is bias plus one sigma of thermal noise.");
    table.row("Greatest range rate", [with_unit(&fixed(figures.max_range_rate_m_s, 2), "m/s")]);
    table.row("Worst noise", [quantity(1e3 * figures.max_noise_m_s, "mm/s")]);
    table.row("Worst bias", [quantity(1e3 * figures.max_bias_m_s, "mm/s")]);
    table.row("Worst error", [quantity(1e3 * figures.max_error_m_s, "mm/s")]);
    table.row("Least SNR of the carrier loop", [quantity(figures.min_loop_snr_db, "dB")]);
    table.row("Greatest lag of the carrier loop", [quantity(figures.max_lag_deg, "°")]);
    table
}

fn chance(chance: f64) -> String {
    if chance < 1e-15 { "under 1e−15".into() } else { figure(chance, 2) }
}

fn ladder(ladder: &LadderReport) -> [Table; 2] {
    let caption = format!(
        "Ranges up to {} are told apart. The chance of any wrong cycle, at the mask, is {}.",
        quantity(ladder.unambiguous_range_km, "km"),
        chance(ladder.wrong_cycle_chance)
    );
    let mut steps =
        Table::new("Tone ladder", ["Tone", "One cycle, km", "Noise, m", "Margin, σ", "Chance of a wrong cycle"])
            .caption(caption)
            .opened();
    let mut example = Table::new("Resolving one range", ["Tone", "Phase, °", "Whole cycles", "Range, m", "Error, m"])
        .caption(format!(
            "The true range is {} m. Each tone's phase is measured with noise, and gets \
             the whole number of cycles that lies nearest the line above.",
            fixed(ladder.example_range_m, 1)
        ));
    for rung in &ladder.steps {
        let (tone, reading) = (hertz(rung.tone_hz), rung.example);
        steps.row(
            &tone,
            [
                figure(1e-3 * rung.cycle_m, 4),
                figure(rung.noise_m, 3),
                figure(rung.margin_sigma, 3),
                chance(rung.wrong_cycle_chance),
            ],
        );
        let error = reading.range_m - ladder.example_range_m;
        example.row(
            tone,
            [fixed(reading.phase_deg, 2), fixed(reading.cycles as f64, 0), fixed(reading.range_m, 1), fixed(error, 1)],
        );
    }
    [steps, example]
}

/// The paper's figures beside ours, while the inputs are the paper's.
fn paper(scenario: &Scenario, report: &Report) -> Option<Table> {
    let paper = preset::<Ranging>(1)?;
    let same = Scenario {
        ladder: paper.ladder.clone(),
        range_rate: paper.range_rate,
        simulation: paper.simulation,
        view: paper.view,
        ..scenario.clone()
    } == paper;
    let mut table = Table::new("Beside the paper", ["Bandwidth", "1 Hz", "2 Hz", "4 Hz", "8 Hz"]).opened().caption(
        "Kim and Park (2000), section IV, in the reading of its equations that we found by trial. What the paper calls the maximum is the error at culmination: at 8 Hz the noise near the \
         mask is worse. Its choice of 8 Hz stands. Its elevations are about 2° under ours; the cause is unknown.",
    );
    table.row("Paper's maximum error, m", ["74.6", "19.3", "5.75", "2.74"].map(String::from));
    table.row("Ours at culmination, m", report.loops.iter().map(|each| figure(each.culmination_error_m, 3)));
    table.row("Ours over the pass, m", report.loops.iter().map(|each| figure(each.max_error_m, 3)));
    table.row("Paper's elevations within 13 m", ["10–27°", "10–56°", "10–90°", "10–90°"].map(String::from));
    table.row("Ours", report.loops.iter().map(|each| or_dash(each.requirement.as_ref(), elevations)));
    let narrowest = report.loops.first()?;
    let widest = report.loops.last()?;
    let degrees = |least: f64, greatest: f64| format!("{}–{}°", fixed(least, 3), fixed(greatest, 3));
    table.caption += &format!(
        " Its Fig. 12 has noise of 0.067–0.589° with telemetry and 0.051–0.45° without; we get {} and {}.",
        degrees(narrowest.min_noise_deg, widest.max_noise_deg),
        degrees(narrowest.ranging_only_noise_deg?[0], widest.ranging_only_noise_deg?[1])
    );
    same.then_some(table)
}
