//! The answer, the key figures and the tables of the agile imaging study's pattern modes.

use crate::{
    format::number::{duration, figure, fixed, percent, quantity, with_unit},
    model::wheels::Wheels,
    study::agile::{
        Agile,
        limits::Limits,
        manoeuvre::Limit,
        quality::ImageQuality,
        report::Report,
        scenario::{Profile, Scenario},
    },
    view::{
        about::preset,
        sheet::{Card, Sheet, Table, Tone, or_dash},
    },
};

/// The indices of the presets that hold the paper's example.
const PAPER_PRESETS: [usize; 2] = [0, 1];

/// Returns a limit's name in lower case, for use inside a sentence.
pub fn limit_name(limit: Limit) -> &'static str {
    match limit {
        Limit::Torque => "torque",
        Limit::Momentum => "momentum",
        Limit::OffNadir => "the off-nadir angle",
        Limit::NoTime => "the slew time",
        Limit::PassTooShort => "the pass duration",
        Limit::Horizon => "the horizon",
    }
}

/// The note that explains the abbreviations on the cards.
pub const KEY: &str = "MTF (modulation transfer function) is the share of the finest detail's contrast that TDI leaves. GSD \
 (ground sample distance) is the size of a pixel on the ground. SNR is signal over noise.";

pub fn headline(scenario: &Scenario, report: &Report) -> Sheet {
    let mut answer = format!("{}.", manoeuvre_verdict(report));
    let could_coast = !report.sizing.transfers.is_empty() && scenario.mode.profile() != Profile::Coast;
    if could_coast && !report.feasible && report.binding == Limit::Momentum {
        answer += " A slew profile with a coast needs less momentum.";
    }
    let mut cards = vec![demand_card(scenario, report)];
    cards.extend(report.limits.as_ref().map(limits_card));
    if let Some(image) = &report.image {
        answer = format!("{answer} {}.", image_verdict(image));
        cards.push(image_card(image));
    }

    let tone = if !report.feasible {
        Tone::Bad
    } else if report.image.as_ref().and_then(meets_requirement) == Some(false) {
        Tone::Mixed
    } else {
        Tone::Good
    };

    Sheet { answer, tone, cards, key: KEY.into(), ..Sheet::default() }
}

fn meets_requirement(image: &ImageQuality) -> Option<bool> {
    image.requirement.as_ref().map(|allowance| allowance.met)
}

fn manoeuvre_verdict(report: &Report) -> String {
    let Some(margin) = report.margin else { return why_impossible(report) };
    let limit = limit_name(report.binding);
    let share = with_unit(&fixed(100.0 * margin.abs(), 0), "%");

    if report.feasible {
        format!("The manoeuvre is feasible: the nearest limit is {limit}, with {share} to spare")
    } else {
        format!("This path is infeasible: {limit} is {share} over its limit")
    }
}

fn why_impossible(report: &Report) -> String {
    let reason = match report.binding {
        Limit::PassTooShort => {
            let lasts = or_dash(report.duration_s, duration);
            return format!(
                "The manoeuvre does not fit the pass: it lasts {lasts}, longer than any point stays in view"
            );
        }
        Limit::NoTime if report.sizing.transfers.is_empty() => {
            "the first and last pitch would make the strip end before it starts"
        }
        Limit::NoTime => "imaging and settling leave no time to slew between the strips",
        Limit::Horizon if report.manoeuvre.pattern.pitch_past_horizon => {
            "the first or the last pitch looks past the horizon"
        }
        _ => "part of the path lies below the horizon",
    };
    format!("The manoeuvre is impossible: {reason}")
}

fn image_verdict(image: &ImageQuality) -> String {
    let mtf = fixed(image.min_mtf, 2);
    match &image.requirement {
        Some(allowance) if allowance.met => format!("The image is sharp, with a worst MTF of {mtf}"),
        Some(allowance) => {
            format!("The image blurs to an MTF of {mtf}; use at most {} TDI stages", allowance.max_stages)
        }
        None => format!("The image has a worst MTF of {mtf}"),
    }
}

/// Returns the title of the card that shows the peak torque and the peak momentum.
pub fn demand_title(scenario: &Scenario) -> &'static str {
    if scenario.wheels == Wheels::Sphere { "Demand on the wheels" } else { "Demand on the busiest wheel" }
}

fn demand_card(scenario: &Scenario, report: &Report) -> Card {
    let card = Card { meets: Some(report.feasible), ..Card::new(demand_title(scenario)) }
        .with("Peak torque", or_dash(report.peak_wheel_torque_nm, |torque| quantity(torque, "N·m")))
        .with("Peak momentum", or_dash(report.peak_wheel_momentum_nms, |momentum| quantity(momentum, "N·m·s")))
        .with("Maximum off-nadir", or_dash(report.max_off_nadir_deg, |angle| quantity(angle, "°")));

    match report.base_to_height {
        Some(ratio) => card.with("Base-to-height ratio", figure(ratio, 3)),
        None => card.with("Duration", or_dash(report.duration_s, duration)),
    }
}

fn limits_card(limits: &Limits) -> Card {
    Card::new("With your wheels")
        .with("Maximum strip length", or_dash(limits.longest_strip_km, |km| quantity(km, "km")))
        .with("Minimum slew time", or_dash(limits.shortest_transfer_s, duration))
}

pub fn image_card(image: &ImageQuality) -> Card {
    let [min_gsd, max_gsd] = image.gsd_m;
    let card = Card { meets: meets_requirement(image), ..Card::new("Image quality") }
        .with("Worst MTF", fixed(image.min_mtf, 3))
        .with("GSD", format!("{}–{}", figure(min_gsd, 2), with_unit(&figure(max_gsd, 2), "m")))
        .with("SNR gain", format!("{}×", figure(image.snr_gain, 2)));

    match &image.requirement {
        Some(allowance) => card.with("Maximum stages", fixed(allowance.max_stages.into(), 0)),
        None => card,
    }
}

pub fn tables(scenario: &Scenario, report: &Report) -> Vec<Table> {
    let mut tables = Vec::new();
    tables.extend(paper_table(scenario, report));
    tables.extend(timing_table(report));
    tables.extend(report.image.as_ref().map(|image| image_table(scenario, image)));
    tables
}

fn timing_table(report: &Report) -> Option<Table> {
    let mut table = Table::new("Timing", ["Figure", "Value"]).caption("A pitch is positive ahead.");
    table.row("First pitch", [quantity(report.first_pitch_deg?, "°")]);
    table.row("Last pitch", [quantity(report.last_pitch_deg?, "°")]);
    table.row("Scan speed", [quantity(report.scan_speed_km_s?, "km/s")]);
    table.row("Imaging one strip", [duration(report.sizing.imaging_s)]);
    if let Some(slew_time) = report.transfer_s {
        table.row("Each slew", [duration(slew_time)]);
    }
    Some(table)
}

pub fn image_table(scenario: &Scenario, image: &ImageQuality) -> Table {
    let ImageQuality { centre, edges, .. } = image;
    let allowance = image.requirement.as_ref();

    let [min_rate, max_rate] = image.line_rate_hz;
    let mut caption =
        format!("The line rate ranges from {} to {} lines a second.", figure(min_rate, 4), figure(max_rate, 4));
    if let Some(allowance) = allowance {
        let gain = figure(allowance.max_snr_gain, 2);
        caption += &format!(" With the most TDI stages that meet the requirement, the SNR gain would be {gain}×.");
    }

    let max_direction = or_dash(allowance, |allowance| fixed(allowance.max_direction_error_deg, 3));
    let max_speed = or_dash(allowance, |allowance| percent(allowance.max_speed_error));
    let min_mtf = or_dash(scenario.camera.and_then(|camera| camera.min_mtf), |mtf| fixed(mtf, 3));

    let mut table =
        Table::new("TDI mismatch", ["Worst over all strips", "Centre", "Edges", "Allowed"]).caption(caption);
    table.row(
        "Direction error, °",
        [fixed(centre.direction_error_deg, 3), fixed(edges.direction_error_deg, 3), max_direction],
    );
    table.row("Cross-scan MTF", [fixed(centre.direction_mtf, 3), fixed(edges.direction_mtf, 3), min_mtf.clone()]);
    table.row("Speed error", [percent(centre.speed_error), percent(edges.speed_error), max_speed]);
    table.row("Along-scan MTF", [fixed(centre.speed_mtf, 3), fixed(edges.speed_mtf, 3), min_mtf]);
    table
}

/// Returns the table that compares the paper's figures with ours, or `None` unless the manoeuvre is the paper's.
fn paper_table(scenario: &Scenario, report: &Report) -> Option<Table> {
    let mut papers = PAPER_PRESETS.into_iter().filter_map(preset::<Agile>);
    if !papers.any(|paper| is_same_manoeuvre(&paper, scenario)) {
        return None;
    }

    let mut table = Table::new("Comparison with the paper", ["Figure", "Paper", "Here"]).opened().caption(
        "Kim, Chung, Kim and Kim, section V. We found settings that match it by trial. Pitching from 30° to −30° takes longer than the \
         paper's two strips and 61 s slew, so we count the rest as settling time, which the paper does not state. \
         With no settling, the torque is 0.50 N·m and the first pitch is 27°. The paper specifies no camera, so ours is an example.",
    );
    table.row("Peak torque, N·m", ["about 0.6".into(), figure(report.peak_torque_nm?, 2)]);
    table.row("First pitch, °", ["30".into(), figure(report.first_pitch_deg?, 3)]);
    table.row("Peak momentum, N·m·s", ["not checked".into(), figure(report.peak_momentum_nms?, 3)]);
    Some(table)
}

fn is_same_manoeuvre(a: &Scenario, b: &Scenario) -> bool {
    a.altitude_km == b.altitude_km
        && a.earth_rotation == b.earth_rotation
        && a.scan_speed_km_s == b.scan_speed_km_s
        && a.inertia_kg_m2 == b.inertia_kg_m2
        && a.mode == b.mode
        && a.pitch == b.pitch
        && a.settling_s == b.settling_s
}
