//! The answer, the key figures and the tables.

use crate::{
    format::number::{duration, figure, fixed, percent, quantity, with_unit},
    study::agile::{Agile, manoeuvre::Limit, report::Report, scenario::Scenario},
    view::{
        about::preset,
        sheet::{Card, Sheet, Table, Tone, or_dash},
    },
};

pub fn limit_name(limit: Limit) -> &'static str {
    ["torque", "momentum", "the look angle", "the time", "the pass", "the horizon"][limit as usize]
}

fn flight(report: &Report) -> String {
    let share = |margin: f64| with_unit(&fixed(100.0 * margin.abs(), 0), "%");
    match (report.binding, report.margin) {
        (limit, Some(margin)) if report.feasible => {
            format!(
                "The wheels can fly it: the nearest limit is {}, with {} to spare",
                limit_name(limit),
                share(margin)
            )
        }
        (limit, Some(margin)) => {
            format!("This path cannot be flown: {} is {} over its limit", limit_name(limit), share(margin))
        }
        (Limit::NoTime, _) if report.sizing.transfers.is_empty() => {
            "It cannot be flown: the strip's end reaches the last pitch before its start reaches the first".into()
        }
        (Limit::Horizon, _) if report.manoeuvre.pattern.pitch_out_of_sight => {
            "It cannot be flown: the first or the last pitch looks past the horizon".into()
        }
        (Limit::NoTime, _) => {
            "It cannot be flown: imaging and settling leave no time to move between the strips".into()
        }
        (Limit::PassTooShort, _) => format!(
            "It does not fit the pass: it lasts {}, longer than any place stays in view",
            or_dash(report.duration_s, duration)
        ),
        _ => "It cannot be flown: part of the path lies below the horizon".into(),
    }
}

pub fn headline(report: &Report) -> Sheet {
    let sharp = report.image.as_ref().and_then(|image| image.requirement.as_ref()).map(|allowance| allowance.met);
    let image = report.image.as_ref().map(|image| match (&image.requirement, fixed(image.min_mtf, 2)) {
        (Some(allowance), mtf) if !allowance.met => {
            format!(" The image blurs to an MTF of {mtf}; at most {} stages would do.", allowance.max_stages)
        }
        (Some(_), mtf) => format!(" The image is sharp, with a worst MTF of {mtf}."),
        (None, mtf) => format!(" The image has a worst MTF of {mtf}."),
    });
    let wheel = Card { meets: Some(report.feasible), ..Card::new("What it asks of the wheels") }
        .with("Torque", or_dash(report.peak_torque_nm, |torque| quantity(torque, "N·m")))
        .with("Momentum", or_dash(report.peak_momentum_nms, |momentum| quantity(momentum, "N·m·s")))
        .with("Farthest off nadir", or_dash(report.max_off_nadir_deg, |angle| quantity(angle, "°")));
    let mut cards = vec![match report.base_to_height {
        Some(ratio) => wheel.with("Base to height", figure(ratio, 3)),
        None => wheel.with("Duration", or_dash(report.duration_s, duration)),
    }];
    cards.extend(report.limits.as_ref().map(|limits| {
        let card = Card::new("With your wheel")
            .with("Longest strip", or_dash(limits.longest_strip_km, |km| quantity(km, "km")));
        card.with("Shortest transfer", or_dash(limits.shortest_transfer_s, duration))
    }));
    cards.extend(report.image.as_ref().map(|image| {
        let card = Card { meets: sharp, ..Card::new("The image") }.with("Worst MTF", fixed(image.min_mtf, 3));
        let card = card
            .with("GSD", format!("{}–{}", figure(image.gsd_m[0], 2), with_unit(&figure(image.gsd_m[1], 2), "m")))
            .with("Gain in SNR", format!("{}×", figure(image.snr_gain, 2)));
        image
            .requirement
            .iter()
            .fold(card, |card, allowance| card.with("Most stages", fixed(allowance.max_stages.into(), 0)))
    }));
    Sheet {
        answer: format!("{}.{}", flight(report), image.unwrap_or_default()),
        tone: if !report.feasible {
            Tone::Bad
        } else if sharp == Some(false) {
            Tone::Mixed
        } else {
            Tone::Good
        },
        cards,
        key: "MTF is the share of the finest detail's contrast that TDI leaves. GSD is \
            the size of a pixel on the ground. SNR is signal over noise."
            .into(),
        ..Sheet::default()
    }
}

pub fn tables(scenario: &Scenario, report: &Report) -> Vec<Table> {
    let image = report.image.as_ref().map(|image| {
        let allowance = image.requirement.as_ref();
        let mut table = Table::new("The image in figures", ["Worst over all strips", "Centre", "Edges", "Allowed"])
            .caption(format!(
                "The line rate runs from {} to {} a second.{}",
                figure(image.line_rate_hz[0], 4),
                figure(image.line_rate_hz[1], 4),
                allowance
                    .map(|allowance| format!(
                        " The most stages that meet the requirement would gain {}× in SNR.",
                        figure(allowance.max_snr_gain, 2)
                    ))
                    .unwrap_or_default()
            ));
        let (places, least) = (
            [&image.centre, &image.edges],
            or_dash(scenario.camera.and_then(|camera| camera.min_mtf), |least| fixed(least, 3)),
        );
        table.row(
            "Direction error, °",
            places
                .map(|at| fixed(at.direction_error_deg, 3))
                .into_iter()
                .chain([or_dash(allowance, |most| fixed(most.max_direction_error_deg, 3))]),
        );
        table.row("Its MTF", places.map(|at| fixed(at.direction_mtf, 3)).into_iter().chain([least.clone()]));
        table.row(
            "Speed error",
            places
                .map(|at| percent(at.speed_error))
                .into_iter()
                .chain([or_dash(allowance, |most| percent(most.max_speed_error))]),
        );
        table.row("That one's MTF", places.map(|at| fixed(at.speed_mtf, 3)).into_iter().chain([least]));
        table
    });
    paper(scenario, report).into_iter().chain(timing(report)).chain(image).collect()
}

fn timing(report: &Report) -> Option<Table> {
    let mut table = Table::new("The timing", ["Figure", "Value"]).caption("A pitch is positive ahead.");
    table.row("First pitch", [quantity(report.first_pitch_deg?, "°")]);
    table.row("Last pitch", [quantity(report.last_pitch_deg?, "°")]);
    table.row("Scan speed", [quantity(report.scan_speed_km_s?, "km/s")]);
    table.row("Imaging one strip", [duration(report.sizing.imaging_s)]);
    if let Some(transfer) = report.transfer_s {
        table.row("Each transfer", [duration(transfer)]);
    }
    Some(table)
}

/// The paper's figures beside ours, while the inputs are the paper's.
fn paper(scenario: &Scenario, report: &Report) -> Option<Table> {
    let inputs = |s: &Scenario| {
        (s.altitude_km, s.earth_rotation, s.scan_speed_km_s, s.inertia_kg_m2, s.mode.clone(), s.pitch, s.settling_s)
    };
    [0, 1].into_iter().filter_map(preset::<Agile>).find(|paper| inputs(paper) == inputs(scenario))?;
    let mut table = Table::new("Beside the paper", ["Figure", "Paper", "Here"]).opened().caption(
        "Kim, Chung, Kim and Kim, section V. This is a reading, found by trial. ±30° of pitch spans more than the paper's two \
         strips and 61 s of quadratics, and we give the rest to settling, for which it states no time. With none, the \
         torque is 0.50 N·m and the first look 27°. It gives no camera, so ours is an example.",
    );
    table.row("Peak torque, N·m", ["about 0.6".into(), figure(report.peak_torque_nm?, 2)]);
    table.row("First pitch, °", ["30".into(), figure(report.first_pitch_deg?, 3)]);
    table.row("Peak momentum, N·m·s", ["not checked".into(), figure(report.peak_momentum_nms?, 3)]);
    Some(table)
}
