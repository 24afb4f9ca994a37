//! The card of the changes that would meet the disposal rule: a lower orbit, a larger area or a disposal burn. Each
//! figure is written so that it can be typed into its form field.

use crate::{
    format::number::{exact, fixed, quantity, with_unit},
    study::orbit::{
        lifetime::{
            advice::{Advice, ECCENTRICITY_DECIMALS, Outcome},
            report::Record,
            setup::Setup,
            solve::Remedy,
        },
        scenario::Scenario,
        thrust::Thrust,
    },
    view::sheet::Card,
};

/// The label of the remedy of a larger area, and of the form field that takes its value. [`BURN_LABEL`] is shared in
/// the same way.
pub const AREA_LABEL: &str = "Area after the mission";
pub const BURN_LABEL: &str = "Disposal burn";

pub fn card(scenario: &Scenario, setup: &Setup, record: &Record) -> Card {
    let shown = |remedy: Remedy| record.advice(remedy).map_or_else(|| "…".into(), words);
    let altitude_label = if setup.is_eccentric() { "Highest perigee" } else { "Highest altitude" };

    let mut card = Card::new(format!("Ways to meet the {}-year rule", exact(scenario.disposal_rule_years)))
        .with(altitude_label, shown(Remedy::Altitude));
    if let Some((altitude_km, eccentricity)) = record.advice(Remedy::Altitude).and_then(|advice| advice.entry?.ellipse)
    {
        let eccentricity = fixed(eccentricity, ECCENTRICITY_DECIMALS as usize);
        let altitude = amount(Remedy::Altitude, altitude_km);
        card = card.with("That orbit's altitude and eccentricity", format!("{altitude}, {eccentricity}"));
    }
    let is_electric = scenario.budget_isp_s().map(Thrust::of) == Some(Thrust::Low);
    let burn_label = if is_electric { format!("{BURN_LABEL}, if chemical") } else { BURN_LABEL.into() };
    card.with(AREA_LABEL, shown(Remedy::Area)).with(burn_label, shown(Remedy::Burn))
}

fn amount(remedy: Remedy, size: f64) -> String {
    match remedy {
        Remedy::Altitude => with_unit(&fixed(size, 0), "km"),
        Remedy::Area => quantity(size, "m²"),
        Remedy::Burn => quantity(size, "m/s"),
    }
}

fn words(advice: &Advice) -> String {
    let remedy = advice.solution.remedy;
    let size = amount(remedy, advice.entry.map(|entry| entry.size).or(advice.bound).unwrap_or_default());

    match (advice.outcome, remedy, advice.solution.found) {
        (Outcome::Found, Remedy::Burn, Some(burn)) => {
            format!("{size}, to a perigee of {}", quantity(1e-3 * burn.value, "km"))
        }
        (Outcome::Found, ..) => size,
        (Outcome::NotNeeded, Remedy::Altitude, _) => format!("no limit found up to {size}"),
        (Outcome::NotFound, Remedy::Altitude, _) => format!("none found down to {size}"),
        (Outcome::NotFound, ..) => format!("none found up to {size}"),
        (Outcome::NotNeeded | Outcome::Reentered, ..) => "none needed".into(),
    }
}
