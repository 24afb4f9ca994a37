//! Two-line element sets, with or without a name line.
//!
//! A line whose columns are intact is read by them. One whose spaces were squeezed, as in a web
//! page, is read by its words; the checksum does not count spaces, and vouches for both.

use jiff::{SignedDuration, civil::Date};

use super::{
    Entry, LeftOut, name_or_number,
    wrapped::{self, is_line},
};
use crate::{
    astro::{
        catalog::ElementSet,
        time::{DAY, Instant},
    },
    format::error::quoted,
};

/// The columns of an intact line: its fields, and the characters that show that they are in place.
struct Layout {
    fields: &'static [std::ops::Range<usize>],
    marks: &'static [(usize, u8)],
}

/// The catalogue number, the epoch, B* and the ephemeris type.
const FIRST: Layout = Layout { fields: &[2..7, 18..32, 53..61, 62..63], marks: &[(23, b'.'), (52, b' '), (61, b' ')] };
/// The catalogue number, inclination, node, eccentricity, argument of perigee, mean anomaly and mean motion.
const SECOND: Layout = Layout {
    fields: &[2..7, 8..16, 17..25, 26..33, 34..42, 43..51, 52..63],
    marks: &[(11, b'.'), (46, b'.'), (54, b'.')],
};

/// The length of a line without its checksum.
const BODY: usize = 68;

/// Whether a first line stands near the start, bare or wrapped.
pub fn looks_like_one(text: &str) -> bool {
    const SEARCHED: usize = 1 << 16;
    let head: String = text.chars().take(SEARCHED).collect();
    let is_first_line = |line: &str| {
        // A row of numbers may start with 1 too, but has no epoch of five digits and a point.
        let is_epoch = |word: &str| word.find('.').is_some_and(|point| point >= 3) && word.len() >= 11;
        is_line(line, "1 ") && line.split_whitespace().take(5).any(is_epoch)
    };
    let head = crate::format::text::plain(&head).replace("\\n", "\n");
    head.split(['\n', ',', ';', '\t', '|', '"', '\'']).any(|piece| is_first_line(piece.trim()))
}

pub fn parse(text: &str) -> Vec<Result<Entry, LeftOut>> {
    let mut lines = wrapped::lines(text).into_iter().peekable();
    let mut outcomes = Vec::new();
    let mut name = String::new();
    while let Some((at, line)) = lines.next() {
        let is_cut =
            |line: &str, number: &str| line.starts_with(number) && line.bytes().filter(u8::is_ascii_digit).count() >= 5;
        if !is_cut(&line, "1 ") && !is_cut(&line, "2 ") {
            name = line.strip_prefix("0 ").unwrap_or(&line).into();
            continue;
        }
        let number = line[2..].split_whitespace().next().unwrap_or_default().trim_end_matches(char::is_alphabetic);
        let name = name_or_number(&std::mem::take(&mut name), number);
        let second = lines.next_if(|(_, next)| line.starts_with("1 ") && is_cut(next, "2 "));

        let outcome = match second {
            _ if line.starts_with("2 ") => Err((at, "this second line of a TLE has no first line before it".into())),
            _ if !is_line(&line, "1 ") => Err((at, "this line of a TLE is cut short".into())),
            None => Err((at, "this first line of a TLE has no second line after it".into())),
            Some((next, second)) if !is_line(&second, "2 ") => Err((next, "this line of a TLE is cut short".into())),
            Some((next, second)) => entry(&name, (at, &line), (next, &second)),
        };
        outcomes.push(outcome.map_err(|(line, reason)| LeftOut { name, line, reason }));
    }
    outcomes
}

/// Each line comes with its number, and so does the error.
fn entry(name: &str, (at, first): (usize, &str), (next, second): (usize, &str)) -> Result<Entry, (usize, String)> {
    let in_first = |problem: String| (at, problem);
    let in_second = |problem: String| (next, problem);
    let number = |text: &str| text.parse::<f64>().map_err(|_| in_second(format!("{} is not a number", quoted(text))));

    let one = fields(first, &FIRST).map_err(in_first)?;
    if !["", "0", "2", "3"].contains(&one[3].as_str()) {
        return Err(in_first(format!("the ephemeris type is {}, but must be 0, for plain SGP4", quoted(&one[3]))));
    }
    let epoch = epoch(&one[1]).map_err(in_first)?;
    let drag = exponential(&one[2]).map_err(in_first)?;

    let two = fields(second, &SECOND).map_err(in_second)?;
    if two[0].trim_start_matches('0') != one[0].trim_start_matches('0') {
        let [ours, theirs] = [&two[0], &one[0]].map(|number| number.chars().take(12).collect::<String>());
        return Err(in_second(format!("this line is of satellite {ours}, but the one before is of {theirs}")));
    }
    let set = ElementSet {
        epoch,
        revolutions_a_day: number(&two[6])?,
        eccentricity: number(&format!("0.{:0>7}", two[3]))?,
        inclination_deg: number(&two[1])?,
        raan_deg: number(&two[2])?,
        arg_perigee_deg: number(&two[4])?,
        mean_anomaly_deg: number(&two[5])?,
        drag,
    };
    Ok(Entry {
        name: name.into(),
        number: one[0].trim_start_matches('0').into(),
        line: at,
        set,
        lines: Some(format!("{first}\n{second}")),
        is_unchecked: FIRST.lacks_checksum(first) || SECOND.lacks_checksum(second),
    })
}

impl Layout {
    fn is_intact(&self, line: &str) -> bool {
        line.len() >= BODY && self.marks.iter().all(|&(column, mark)| line.as_bytes()[column] == mark)
    }

    fn lacks_checksum(&self, line: &str) -> bool {
        line.len() == BODY && self.is_intact(line)
    }
}

/// The last digit of the sum of a line's digits, in which a minus sign counts 1.
pub fn checksum(body: &str) -> u32 {
    body.chars().map(|c| c.to_digit(10).unwrap_or((c == '-').into())).sum::<u32>() % 10
}

/// A line's fields, once its checksum holds. A B* with two digits of exponent moves the later columns, so such
/// a line is read by its words.
fn fields(line: &str, layout: &Layout) -> Result<Vec<String>, String> {
    if !line.is_ascii() {
        return Err("a TLE holds only plain letters, digits and signs".into());
    }
    let intact = layout.is_intact(line);
    if !layout.lacks_checksum(line) {
        let (body, stated) = if intact { (&line[..BODY], &line[BODY..=BODY]) } else { line.split_at(line.len() - 1) };
        let sum = checksum(body);
        // A writer that pushes a line out to 70 characters may still add up only the first 68.
        let is_of_the_usual_columns = line.len() == BODY + 2 && stated == checksum(&line[..BODY]).to_string();
        if stated != sum.to_string() && !is_of_the_usual_columns {
            let cut = if line.len() <= BODY { ", or has lost its end" } else { "" };
            return Err(format!("the checksum is {stated}, but the line adds up to {sum}: it was mistyped{cut}"));
        }
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let picked = match words[..] {
        _ if intact => layout.fields.iter().map(|range| line[range.clone()].trim()).collect(),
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
