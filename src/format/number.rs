//! Numbers as people read and type them.

use crate::astro::time::{DAY, HOUR};

/// Returns the shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if (1e-5..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Returns `value` rounded to this many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Returns `value` rounded to this many decimals. Adding 0 turns −0 into 0.
pub fn decimals(value: f64, count: i32) -> f64 {
    let scale = 10_f64.powi(count);
    rounded((value * scale).round() / scale, 15) + 0.0
}

/// Formats a time of day, given in hours, as hours and minutes, such as 10:30.
pub fn clock(hours: f64) -> String {
    let minutes = (60.0 * hours).round().rem_euclid(24.0 * 60.0) as u32;
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// Formats a number to at least `digits` significant digits, with thousands grouped and a true minus sign.
pub fn figure(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let magnitude = rounded(value, digits).abs().log10().floor();
    if !(-4.0..9.0).contains(&magnitude) {
        return format!("{value:.*e}", digits - 1).replace('-', "−");
    }
    fixed(value, (digits as f64 - 1.0 - magnitude).max(0.0) as usize)
}

/// Formats a number to exactly this many decimals, with thousands grouped and a true minus sign.
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let whole_digits = digits.find('.').unwrap_or(digits.len());
    let rounds_to_zero = !digits.contains(|c| ('1'..='9').contains(&c));

    let mut text = String::new();
    if value < 0.0 && !rounds_to_zero {
        text.push('−');
    }
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && i < whole_digits && (whole_digits - i).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Formats a count with its thousands grouped.
pub fn grouped(count: usize) -> String {
    fixed(count as f64, 0)
}

/// Formats a count with its singular or plural noun, such as "1 point" or "2 points".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

/// Formats a value to three significant digits with its unit, so that a line break cannot separate the two.
pub fn quantity(value: f64, unit: &str) -> String {
    with_unit(&figure(value, 3), unit)
}

/// Joins a number's text to its unit with a no-break space, or with no space if the unit is empty or starts with °.
pub fn with_unit(number: &str, unit: &str) -> String {
    let joined = unit.is_empty() || unit.starts_with('°');
    format!("{number}{}{unit}", if joined { "" } else { "\u{a0}" })
}

/// Formats a frequency in Hz without rounding, as suits a value that the user chose.
pub fn hertz(frequency: f64) -> String {
    let digits = if frequency.fract() == 0.0 { fixed(frequency, 0) } else { exact(frequency) };
    with_unit(&digits, "Hz")
}

/// A unit in which a duration is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeUnit {
    /// The length of the unit, s.
    pub seconds: f64,
    pub symbol: &'static str,
}

/// Returns the unit (s, min, h or days) that suits a duration.
pub fn time_unit(seconds: f64) -> TimeUnit {
    match seconds.abs() {
        s if s < 120.0 => TimeUnit { seconds: 1.0, symbol: "s" },
        s if s < HOUR => TimeUnit { seconds: 60.0, symbol: "min" },
        s if s < 3.0 * DAY => TimeUnit { seconds: HOUR, symbol: "h" },
        _ => TimeUnit { seconds: DAY, symbol: "days" },
    }
}

/// Formats a duration in the unit that suits it, to three significant digits.
pub fn duration(seconds: f64) -> String {
    let unit = time_unit(seconds);
    quantity(seconds / unit.seconds, unit.symbol)
}

/// Formats a duration that the user chose, to at most four significant digits and without trailing zeros.
pub fn round_duration(seconds: f64) -> String {
    let unit = time_unit(seconds);
    with_unit(&exact(rounded(seconds / unit.seconds, 4)), unit.symbol)
}

/// Formats a length in metres or kilometres, to three significant digits.
pub fn length(metres: f64) -> String {
    match metres.abs() {
        size if size < 0.001 => "under 1\u{a0}mm".into(),
        size if size < 1000.0 => quantity(metres, "m"),
        _ => quantity(1e-3 * metres, "km"),
    }
}

/// A unit of data or of a data rate, with a decimal prefix.
#[derive(Clone, Copy)]
pub struct DataUnit {
    /// Its size in bytes, or in bit/s.
    pub size: f64,
    pub symbol: &'static str,
}

/// Returns the unit that suits a value, among `symbols` that start at 1 and each stand for a thousand of the one before.
fn data_unit(value: f64, symbols: &[&'static str]) -> DataUnit {
    let steps = ((value.abs().max(1.0).log10() / 3.0) as usize).min(symbols.len() - 1);
    DataUnit { size: 1000_f64.powi(steps as i32), symbol: symbols[steps] }
}

/// Returns the unit that suits a number of bytes.
pub fn byte_unit(count: f64) -> DataUnit {
    data_unit(count, &["bytes", "kB", "MB", "GB", "TB"])
}

/// Returns the unit that suits a data rate.
pub fn rate_unit(bits_per_second: f64) -> DataUnit {
    data_unit(bits_per_second, &["bit/s", "kbit/s", "Mbit/s", "Gbit/s"])
}

/// Formats an amount of data to three significant digits.
pub fn bytes(count: f64) -> String {
    let unit = byte_unit(count);
    quantity(count / unit.size, unit.symbol)
}

/// Formats a data rate to three significant digits.
pub fn data_rate(bits_per_second: f64) -> String {
    let unit = rate_unit(bits_per_second);
    quantity(bits_per_second / unit.size, unit.symbol)
}

/// Formats a level in decibels to one decimal.
pub fn in_decibels(level: f64) -> String {
    with_unit(&fixed(level, 1), "dB")
}

/// Formats a fraction as a percentage with one decimal, or with two below 1 %.
pub fn percent(share: f64) -> String {
    let decimals = if share > 0.0 && share < 0.01 { 2 } else { 1 };
    with_unit(&fixed(100.0 * share, decimals), "%")
}

/// Reads a typed number: a decimal point or comma, any minus sign, and spaces between thousands.
///
/// The error completes the sentence "it must be …".
pub fn parse(text: &str) -> Result<f64, String> {
    let plain: String = text
        .chars()
        .map(|c| if matches!(c, '−' | '–') { '-' } else { c })
        .map(|c| if c.is_whitespace() || matches!(c, '\'' | '’') { ' ' } else { c })
        .collect();
    let plain = plain.trim();

    let whole_part = |text: &str| ungrouped(text).unwrap_or_else(|| text.into());
    let number = match decimal_mark(plain)? {
        Some(at) => format!("{}.{}", whole_part(&plain[..at]), &plain[at + 1..]),
        None => whole_part(plain),
    };
    number.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| "a number".into())
}

/// Returns the index of the decimal mark: the later of a point and a comma, or else the mark that appears only once.
fn decimal_mark(text: &str) -> Result<Option<usize>, String> {
    let only = |mark: char| text.find(mark).filter(|_| text.matches(mark).count() == 1);
    match (text.rfind('.'), text.rfind(',')) {
        (Some(point), Some(comma)) => Ok(Some(point.max(comma))),
        (Some(_), None) => Ok(only('.')),
        (None, Some(_)) if only(',').is_some() && ungrouped(text).is_some() && !text.contains(' ') => {
            let as_thousands = text.replace(',', "");
            let as_decimal = text.replace(',', ".");
            Err(format!("written as {as_thousands} or {as_decimal}, since that comma could mean either"))
        }
        (None, Some(_)) => Ok(only(',')),
        (None, None) => Ok(None),
    }
}

/// Reads a number that has no grouping, so that any comma in it is a decimal one.
pub fn decimal(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Returns a whole number without its group marks, if it is written in groups of three digits.
fn ungrouped(text: &str) -> Option<String> {
    const GROUP_MARKS: [char; 3] = [' ', ',', '.'];
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());

    let mut groups = text.trim_start_matches(['-', '+']).split(GROUP_MARKS);
    let first = groups.next()?;
    let starts_well = (1..=3).contains(&first.len()) && !first.starts_with('0') && is_digits(first);
    let is_grouped = starts_well && groups.all(|group| group.len() == 3 && is_digits(group));
    is_grouped.then(|| text.replace(GROUP_MARKS, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_their_digits() {
        assert_eq!(figure(6628.4, 3), "6,628");
        assert_eq!(figure(-0.012_345, 3), "−0.0123");
        assert_eq!(figure(9.996, 3), "10.0");
        assert_eq!(figure(8.3e-6, 2), "8.3e−6");
        assert_eq!(fixed(-0.001, 1), "0.0");
        assert_eq!(duration(59_400.0), "16.5\u{a0}h");
        assert_eq!(round_duration(7200.0), "2\u{a0}h");
    }

    #[test]
    fn typed_numbers_are_read_in_their_usual_spellings() {
        let spellings = [
            (" 46.5 ", 46.5),
            ("46,5", 46.5),
            ("−3", -3.0),
            ("35 786", 35_786.0),
            ("35\u{a0}786,5", 35_786.5),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1,234,567", 1_234_567.0),
            ("0,125", 0.125),
            ("1.234", 1.234),
            ("1,5e-7", 1.5e-7),
        ];
        for (text, value) in spellings {
            assert_eq!(parse(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn doubtful_numbers_are_refused() {
        for text in ["", "abc", "NaN", "inf", "1e999", "1 2", "1.2.3", "35,786"] {
            assert!(parse(text).is_err(), "{text}");
        }
        assert!(parse("35,786").unwrap_err().contains("35786 or 35.786"));
    }
}
