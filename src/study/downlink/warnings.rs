//! The ways in which a downlink's report may mislead.

use super::{
    Downlink, gas, rain,
    report::{LinkReport, Report},
    scenario::link_key,
};
use crate::{
    format::{
        error::key,
        number::{duration, exact, in_decibels, percent, quantity},
        warning::Warning,
    },
    model::{data_link::DataLink, station::mask_below_the_limb},
};

/// From this frequency on, MHz, ordinary rain costs a link some tenths of a decibel or more.
const RAIN_MATTERS_MHZ: f64 = 7000.0;
/// A loss in the air of this much, dB, raises a quiet receiver's noise by as much again.
const HEAVY_LOSS_DB: f64 = 3.0;
/// The gain of a dish follows from its area only if it is at least this many wavelengths across.
const MIN_DISH_WAVELENGTHS: f64 = 3.0;
/// An elevation this far under a limit, °, is taken to be at it.
const ELEVATION_TOLERANCE_DEG: f64 = 0.01;

pub fn all(study: &Downlink, report: &Report) -> Vec<Warning> {
    let scenario = &study.scenario;
    let mut warnings = Vec::new();
    for (index, (channel, result)) in study.channels.iter().zip(report.links()).enumerate() {
        warnings.extend(of_frequency(index, &channel.link));
        warnings.extend(small_dishes(index, &channel.link));
        warnings.extend(of_path(study, &channel.link, result));
    }
    warnings.dedup_by(|a, b| a.text == b.text);

    let [lowest, highest] = rain::AVAILABILITY_RANGE;
    let has_rain = scenario.stations.iter().any(|station| station.rain().is_some());
    if has_rain && !(lowest..=highest).contains(&scenario.availability) {
        let outcome = if scenario.availability < lowest {
            "the value for 95 %, which is an overestimate"
        } else {
            "extrapolated"
        };
        let text =
            format!("ITU-R P.618 holds for availabilities from 95 % to 99.999 %. The rain loss here is {outcome}.");
        warnings.push(Warning::new(&key("availability"), text));
    }

    let period = study.flight.path.period;
    if scenario.imaging.is_some_and(|imaging| imaging.time_s_orbit > period) {
        let text =
            format!("A revolution lasts only {}, so the payload is taken to image all the time.", duration(period));
        warnings.push(Warning::new(&key("imaging.time_s_orbit"), text));
    }
    if scenario.days < 1.0 {
        let text = format!(
            "The duration is only {} of a day, so its passes are not representative, and the daily figures may be far off. Use several days.",
            percent(scenario.days)
        );
        warnings.push(Warning::new(&key("days"), text));
    }

    warnings.extend(study.flight.warning());
    warnings.extend(mask_below_the_limb(&key("stations"), &scenario.stations, 0.0));
    warnings.extend(report.schedule.contacts.idle_station().map(|text| Warning::new(&key("stations"), text)));
    warnings
}

fn of_frequency(index: usize, link: &DataLink) -> Option<Warning> {
    let frequency_ghz = 1e-3 * link.frequency_mhz;
    let text = if frequency_ghz < gas::MIN_FREQUENCY_GHZ {
        "ITU-R's models of gases and rain start at 1 GHz, so their small losses at 1 GHz are used. The ionosphere matters \
         more below 1 GHz, and is left out: add 1 or 2 dB for it to “Other losses”."
    } else if frequency_ghz > rain::MAX_FREQUENCY_GHZ {
        "ITU-R P.618 holds only up to 55 GHz, so the rain loss is extrapolated. Up to 70 GHz the gas loss is rough too."
    } else if frequency_ghz > gas::OXYGEN_BAND_GHZ[0] {
        "From 50 to 70 GHz oxygen absorbs so strongly that the gas loss is only a rough guide."
    } else {
        return None;
    };
    Some(Warning::new(&link_key(index).at("frequency_mhz"), text))
}

fn small_dishes(index: usize, link: &DataLink) -> impl Iterator<Item = Warning> {
    let ends = [
        ("transmitter", link.transmitter.map(|transmitter| transmitter.antenna)),
        ("receiver", link.receiver.map(|receiver| receiver.antenna)),
    ];
    ends.into_iter().filter_map(move |(end, antenna)| {
        let wavelengths = antenna?.wavelengths(link.frequency_mhz).filter(|&size| size < MIN_DISH_WAVELENGTHS)?;
        let text = format!(
            "The {end}'s dish is only {} across, too small for the dish gain formula. Enter the antenna gain directly.",
            quantity(wavelengths, "wavelengths")
        );
        Some(Warning::new(&link_key(index).at(end).at("antenna.diameter_m"), text))
    })
}

/// Warns of the first station at which a link's path leaves the models of the air, once for each way in which it can.
fn of_path(study: &Downlink, link: &DataLink, result: &LinkReport) -> Vec<Warning> {
    let seen = result.stations.iter().enumerate().filter_map(|(index, each)| Some((index, &each.name, each.worst?)));
    let at = |index: usize, name: &str| key("stations").item(index).at(name);
    let mut warnings = Vec::new();

    let is_dry =
        |index: usize| study.scenario.stations[index].rain().is_none() && link.frequency_mhz >= RAIN_MATTERS_MHZ;
    if let Some((index, name, _)) = seen.clone().find(|(index, ..)| is_dry(*index)) {
        let text = format!(
            "{name} has no rain rate set, so its link budget is for a clear sky. Rain matters in {}: choose the station's climate.",
            link.band()
        );
        warnings.push(Warning::new(&at(index, "rain_mm_h"), text));
    }

    let lowest_deg = gas::MIN_ELEVATION_DEG - ELEVATION_TOLERANCE_DEG;
    if let Some((index, name, _)) = seen.clone().find(|(.., budget)| budget.elevation_deg < lowest_deg) {
        let text = format!(
            "{name} receives below {}°, where the gas loss is only an estimate, and where multipath and the ground's noise \
             are left out.",
            exact(gas::MIN_ELEVATION_DEG)
        );
        warnings.push(Warning::new(&at(index, "min_elevation_deg"), text));
    }

    let in_the_air = seen.map(|(index, name, budget)| (index, name, budget.rain_loss_db + budget.gas_loss_db));
    if let Some((index, name, loss_db)) =
        in_the_air.max_by(|a, b| a.2.total_cmp(&b.2)).filter(|each| each.2 > HEAVY_LOSS_DB)
    {
        let text = format!(
            "Rain and gas losses reach {} at {name}. Such a sky also adds noise, clouds and scintillation, which are left \
             out: give the G/T that the station has in rain.",
            in_decibels(loss_db)
        );
        warnings.push(Warning::new(&at(index, "rain_mm_h"), text));
    }
    warnings
}
