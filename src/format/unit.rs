//! A typed number with its unit: `500 km`, `2.2 GHz`, `22:30`.

use super::number;

/// Units that convert into each other, each with its size in the first.
const FAMILIES: [&[(&str, f64)]; 11] = [
    &[("m", 1.0), ("km", 1e3), ("cm", 1e-2), ("mm", 1e-3), ("µm", 1e-6), ("um", 1e-6), ("nm", 1e-9), ("ft", 0.3048)],
    &[("W", 1.0), ("mW", 1e-3), ("kW", 1e3)],
    &[("Wh", 1.0), ("kWh", 1e3)],
    &[
        ("bit/s", 1.0),
        ("bps", 1.0),
        ("kbit/s", 1e3),
        ("kbps", 1e3),
        ("Mbit/s", 1e6),
        ("Mbps", 1e6),
        ("Gbit/s", 1e9),
        ("Gbps", 1e9),
    ],
    &[("kB", 1.0), ("MB", 1e3), ("GB", 1e6), ("TB", 1e9)],
    &[("µrad", 1.0), ("urad", 1.0), ("mrad", 1e3)],
    &[
        ("s", 1.0),
        ("ms", 1e-3),
        ("min", 60.0),
        ("h", 3600.0),
        ("hours", 3600.0),
        ("d", 86_400.0),
        ("day", 86_400.0),
        ("days", 86_400.0),
    ],
    &[("N", 1.0), ("mN", 1e-3), ("kN", 1e3)],
    &[("Hz", 1.0), ("kHz", 1e3), ("MHz", 1e6), ("GHz", 1e9)],
    &[("m/s", 1.0), ("km/s", 1e3), ("cm/s", 1e-2), ("mm/s", 1e-3)],
    &[("°", 1.0), ("deg", 1.0), ("″", 1.0 / 3600.0), ("arcsec", 1.0 / 3600.0), ("rad", 180.0 / std::f64::consts::PI)],
];

/// Reads `hh:mm` or `hh:mm:ss` as a number of hours.
fn clock(text: &str) -> Option<f64> {
    let mut parts = text.split(':');
    let mut hours = f64::from(parts.next()?.parse::<u16>().ok()?);
    let mut parts_per_hour = [60.0, 3600.0].into_iter();
    for part in parts {
        let sixtieths = part.parse::<u8>().ok().filter(|value| *value < 60 && part.len() == 2)?;
        hours += f64::from(sixtieths) / parts_per_hour.next()?;
    }
    Some(number::rounded(hours, 10))
}

/// The value in `unit` of a number that is followed by another unit of the same family.
fn converted(text: &str, unit: &str) -> Option<f64> {
    for family in FAMILIES {
        let Some((_, own_size)) = family.iter().find(|(symbol, _)| *symbol == unit) else { continue };
        for (symbol, size) in family {
            let Some(Ok(typed)) = text.strip_suffix(symbol).map(number::parse) else { continue };
            let value = typed * size / own_size;
            if value.is_finite() {
                return Some(number::rounded(value, 12));
            }
        }
    }
    None
}

/// Reads a number in `unit`. The text may end in that unit, or in another unit of the same quantity, which is
/// converted.
///
/// The error completes the sentence "it must be …".
pub fn parse(text: &str, unit: &str) -> Result<f64, String> {
    let text = text.trim();
    let bare = text.strip_suffix(unit).unwrap_or(text);
    let problem = match number::parse(bare) {
        Ok(value) => return Ok(value),
        Err(problem) => problem,
    };

    if unit == "h" && text.contains(':') {
        return clock(bare.trim()).ok_or_else(|| "a number of hours, or a time such as 22:30".into());
    }
    if let Some(value) = converted(text, unit) {
        return Ok(value);
    }

    let has_a_unit = text
        .split_once(' ')
        .is_some_and(|(digits, rest)| number::parse(digits).is_ok() && rest.starts_with(char::is_alphabetic));
    Err(if has_a_unit && !unit.is_empty() { format!("a number in {unit}") } else { problem })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_converted_or_refused_but_never_dropped() {
        let cases = [
            ("500 km", "km", 500.0),
            ("500km", "km", 500.0),
            ("500000 m", "km", 500.0),
            ("2,4 km", "m", 2400.0),
            ("5 mm", "m", 0.005),
            ("2.2 GHz", "MHz", 2200.0),
            ("90 min", "h", 1.5),
            ("5 ms", "s", 0.005),
            ("22:30", "h", 22.5),
            ("06:00:36", "h", 6.01),
            ("30°", "°", 30.0),
            ("97.4 deg", "°", 97.4),
            ("9.6 kbps", "Mbit/s", 0.0096),
            ("250 MB", "GB", 0.25),
            ("7", "", 7.0),
        ];
        for (text, unit, value) in cases {
            assert_eq!(parse(text, unit), Ok(value), "{text}");
        }
        for (text, unit) in [
            ("500 mi", "km"),
            ("5 kg", "km"),
            ("22:30", "km"),
            ("22:75", "h"),
            ("22:3", "h"),
            ("1 mHz", "MHz"),
            ("km", "km"),
        ] {
            assert!(parse(text, unit).is_err(), "{text}");
        }
    }
}
