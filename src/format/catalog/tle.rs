//! Two-line element sets, with or without a name line.
//!
//! A line whose columns are intact is read by them. One whose spaces were squeezed, as in a web
//! page, is read by its words; the checksum does not count spaces, and vouches for both.

use jiff::{SignedDuration, civil::Date};

use super::{Entry, name_or_number};
use crate::{
    astro::{
        catalog::ElementSet,
        time::{DAY, Instant},
    },
    format::error::quoted,
};

fn is_line(line: &str, number: &str) -> bool {
    line.starts_with(number) && line.len() > 40 && line.bytes().filter(u8::is_ascii_digit).count() > 20
}

pub fn looks_like_one(text: &str) -> bool {
    crate::format::text::plain(text)
        .lines()
        .take(200)
        .any(|line| is_line(line.trim(), "1 ") && line.contains('.') && !line.contains([',', ';']))
}

pub fn parse(text: &str) -> Result<Vec<Entry>, String> {
    let (mut lines, mut entries, mut name) = (
        (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#')),
        Vec::new(),
        None,
    );
    while let Some((at, line)) = lines.next() {
        if is_line(line, "2 ") {
            return Err(format!("line {at}: this second line of a TLE has no first line before it"));
        } else if !is_line(line, "1 ") {
            name = Some((at, line.strip_prefix("0 ").unwrap_or(line)));
            continue;
        }
        let (next, second) = lines
            .next()
            .filter(|(_, line)| is_line(line, "2 "))
            .ok_or(format!("line {at}: this first line of a TLE has no second line after it"))?;
        let first = fields(line, 23, &[2..7, 18..32, 53..61, 62..63])
            .and_then(|fields| Ok((epoch(&fields[1])?, exponential(&fields[2])?, fields)));
        let (epoch, drag, first) = first.map_err(|problem| format!("line {at}: {problem}"))?;
        if !["", "0", "2", "3"].contains(&first[3].as_str()) {
            return Err(format!(
                "line {at}: the ephemeris type is {}, but must be 0, for plain SGP4",
                quoted(&first[3])
            ));
        }
        let read_second = || {
            let fields = fields(second, 11, &[2..7, 8..16, 17..25, 26..33, 34..42, 43..51, 52..63])?;
            let number = |text: &str| text.parse::<f64>().map_err(|_| format!("{} is not a number", quoted(text)));
            if fields[0].trim_start_matches('0') != first[0].trim_start_matches('0') {
                return Err(format!("this line is of satellite {}, but the one before is of {}", fields[0], first[0]));
            }
            Ok(ElementSet {
                epoch,
                revolutions_a_day: number(&fields[6])?,
                eccentricity: number(&format!("0.{:0>7}", fields[3]))?,
                inclination_deg: number(&fields[1])?,
                raan_deg: number(&fields[2])?,
                arg_perigee_deg: number(&fields[4])?,
                mean_anomaly_deg: number(&fields[5])?,
                drag,
            })
        };
        let set = read_second().map_err(|problem| format!("line {next}: {problem}"))?;
        entries.push(Entry {
            name: name_or_number(name.take().map_or("", |(_, name)| name), &first[0]),
            number: first[0].trim_start_matches('0').into(),
            line: at,
            set,
        });
    }
    match name {
        Some((at, rest)) if rest.starts_with("1 ") || rest.starts_with("2 ") => {
            Err(format!("line {at}: this line of a TLE is cut short"))
        }
        _ => Ok(entries),
    }
}

/// The last digit of the sum of a line's digits, in which a minus sign counts 1.
pub fn checksum(body: &str) -> u32 {
    body.chars().map(|c| c.to_digit(10).unwrap_or((c == '-').into())).sum::<u32>() % 10
}

/// The text in some columns of a line, which has a decimal point at `point` if it is intact.
fn fields(line: &str, point: usize, columns: &[std::ops::Range<usize>]) -> Result<Vec<String>, String> {
    if !line.is_ascii() {
        return Err("a TLE holds only plain letters, digits and signs".into());
    }
    let intact = line.len() >= 69 && line.as_bytes()[point] == b'.';
    let (body, stated) = if intact { (&line[..68], &line[68..69]) } else { line.split_at(line.len() - 1) };
    let sum = checksum(body);
    if stated != sum.to_string() {
        let cut = if line.len() < 69 { ", or has lost its end" } else { "" };
        return Err(format!("the checksum is {stated}, but the line adds up to {sum}: it was mistyped{cut}"));
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let picked = match words[..] {
        _ if intact => columns.iter().map(|range| line[range.clone()].trim()).collect(),
        ["1", number, .., epoch, _, _, drag, model, _] => {
            vec![number.trim_end_matches(char::is_alphabetic), epoch, drag, model]
        }
        ["2", number, inclination, node, e, perigee, anomaly, motion, ..] if e.len() == 7 => {
            vec![
                number,
                inclination,
                node,
                e,
                perigee,
                anomaly,
                &motion[..motion.find('.').map_or(0, |at| at + 9).min(motion.len())],
            ]
        }
        _ => {
            return Err(format!(
                "it has {} characters where a TLE has 69, and its fields cannot be told apart",
                line.len()
            ));
        }
    };
    Ok(picked.into_iter().map(String::from).collect())
}

/// Two digits of the year, from 1957, then the day of the year and its fraction.
fn epoch(text: &str) -> Result<Instant, String> {
    let read = || {
        let (year, day) = text.split_at_checked(text.find('.')?.checked_sub(3)?)?;
        let (year, day) = (
            year.trim().parse::<i16>().ok().filter(|year| (0..100).contains(year))?,
            day.trim().parse::<f64>().ok().filter(|day| (0.0..367.0).contains(day))?,
        );
        let new_year = Date::new(year + if year < 57 { 2000 } else { 1900 }, 1, 1).ok()?.at(0, 0, 0, 0);
        Some(Instant::from_shifted_utc(new_year, SignedDuration::from_micros(((day - 1.0) * DAY * 1e6).round() as i64)))
    };
    read().ok_or_else(|| format!("the epoch is {}, but must be a year's two digits and a day up to 366", quoted(text)))
}

/// "-12345-6" is −0.12345·10⁻⁶.
fn exponential(text: &str) -> Result<f64, String> {
    let (sign, digits) = text.strip_prefix('-').map_or(("", text.trim_start_matches('+')), |rest| ("-", rest));
    let (mantissa, power) = digits.split_at(digits.find(['-', '+', ' ']).unwrap_or(digits.len()));
    format!("{sign}0.{mantissa}0e{}", if power.is_empty() { "0" } else { power.trim() })
        .parse()
        .map_err(|_| format!("the drag term {} is not a number", quoted(text)))
}
