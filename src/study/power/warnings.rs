//! The ways in which a power report may mislead.

use super::{Power, report::Report};
use crate::{
    format::{
        error::key,
        number::{duration, quantity},
        warning::Warning,
    },
    model::{power_system::Attitude, station::mask_below_the_limb},
};

/// Lithium-ion cells for space are seldom charged faster than this, which is 1C.
const MAX_CHARGES_AN_HOUR: f64 = 1.0;

pub fn all(Power { scenario, flight }: &Power, report: &Report) -> Vec<Warning> {
    let period = duration(flight.path.period);
    let mut warnings = Vec::new();
    let mut warn =
        |holds: bool, path: &str, text: String| warnings.extend(holds.then(|| Warning::new(&key(path), text)));

    warn(
        !report.has_whole_revolution,
        "days",
        format!(
            "The analysis interval contains no complete orbital day and night ({period}), so the power margin may be far off. Increase the duration."
        ),
    );
    warn(
        report.max_charging_w > MAX_CHARGES_AN_HOUR * scenario.battery.capacity_wh,
        "battery.capacity_wh",
        format!(
            "The battery is charged with up to {}, which would fill it in under an hour. Few cells allow that, and the \
             model sets no limit, so a real battery may be drawn down further.",
            quantity(report.max_charging_w, "W")
        ),
    );
    warn(
        scenario.imaging_s_orbit > flight.path.period,
        "imaging_s_orbit",
        format!("A revolution lasts only {period}, so the payload is taken to image all the time."),
    );
    warn(
        scenario.contact_load_w > 0.0 && scenario.stations.is_empty(),
        "contact_load_w",
        "The transmitter's load is never on, since there is no station.".into(),
    );
    warn(
        scenario.attitude == Attitude::Tumbling && scenario.panels.iter().any(|panel| panel.axis.is_some()),
        "attitude",
        "A wing cannot follow the Sun while the satellite tumbles, so it averages a quarter of full sunlight, like a fixed panel."
            .into(),
    );

    warnings.extend(flight.warning());
    warnings.extend(mask_below_the_limb(&key("stations"), scenario.loaded_stations(), 0.0));
    warnings
}
