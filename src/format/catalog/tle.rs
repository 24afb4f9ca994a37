//! Two-line element sets (TLE), with or without a name line. The format is that of Vallado, Crawford,
//! Hujsak and Kelso, "Revisiting Spacetrack Report #3" (2006).
//!
//! A line whose columns are intact is read by column. A line whose spaces were squeezed, as in a web page, is read word
//! by word. The checksum does not count spaces, so it checks both kinds. A B* with two digits of exponent moves the
//! later columns, so such a line is read word by word too.

use std::{mem, ops::Range};

use chrono::{NaiveDate, NaiveTime, TimeDelta};

use super::{
    Entry, LeftOut, name_or_number,
    wrapped::{self, CELL_MARKS, Line, is_line},
};
use crate::{
    astro::{
        catalog::ElementSet,
        time::{DAY, Instant},
    },
    format::{
        error::quoted,
        text::{plain, shortened},
    },
};

/// The length of a line without its checksum.
const BODY: usize = 68;
/// Two-digit years from this one are of the 1900s, since the first satellite was launched in 1957.
const FIRST_YEAR: i16 = 57;
/// The ephemeris types of SGP4: none, the usual 0, and 2 and 3 for SGP4 and SDP4.
const SGP4_EPHEMERIS_TYPES: [&str; 4] = ["", "0", "2", "3"];

/// The characters that show a line's columns to be in place, each with its column from 0.
struct Layout {
    marks: [(usize, u8); 3],
}

const FIRST: Layout = Layout { marks: [(23, b'.'), (52, b' '), (61, b' ')] };
const SECOND: Layout = Layout { marks: [(11, b'.'), (46, b'.'), (54, b'.')] };

/// The fields of line 1 that are used.
struct FirstLine<'a> {
    catalog_number: &'a str,
    epoch: &'a str,
    bstar: &'a str,
    ephemeris_type: &'a str,
}

/// The fields of line 2 that are used.
struct SecondLine<'a> {
    catalog_number: &'a str,
    inclination: &'a str,
    raan: &'a str,
    /// The eccentricity's digits after its implied decimal point.
    eccentricity: &'a str,
    arg_perigee: &'a str,
    mean_anomaly: &'a str,
    mean_motion: &'a str,
}

/// Why an element set cannot be read, and on which line of the file.
struct Fault {
    line: usize,
    reason: String,
}

impl Fault {
    fn on(line: &Line, reason: impl Into<String>) -> Self {
        Self { line: line.number, reason: reason.into() }
    }
}

/// Whether line 1 of a TLE appears near the start of the text, by itself or inside JSON, CSV or quotes.
pub fn looks_like_one(text: &str) -> bool {
    const SEARCHED_CHARACTERS: usize = 1 << 16;

    // A row of numbers may start with 1 too, but has no epoch of five digits and a point.
    let is_epoch = |word: &str| word.find('.').is_some_and(|point| point >= 3) && word.len() >= 11;
    let is_first_line = |line: &str| is_line(line, "1 ") && line.split_whitespace().take(5).any(is_epoch);

    let head = plain(&shortened(text, SEARCHED_CHARACTERS)).replace("\\n", "\n");
    head.split(|c| c == '\n' || CELL_MARKS.contains(&c)).any(|piece| is_first_line(piece.trim()))
}

/// Whether a line starts as the TLE line that `prefix` names ("1 " or "2 "), though it may be cut short.
fn starts_as(line: &Line, prefix: &str) -> bool {
    const CATALOG_NUMBER_DIGITS: usize = 5;
    line.text.starts_with(prefix) && line.text.bytes().filter(u8::is_ascii_digit).count() >= CATALOG_NUMBER_DIGITS
}

pub fn parse(text: &str) -> Vec<Result<Entry, LeftOut>> {
    let mut lines = wrapped::lines(text).into_iter().peekable();
    let mut outcomes = Vec::new();
    let mut name_line = String::new();
    while let Some(first) = lines.next() {
        if !starts_as(&first, "1 ") && !starts_as(&first, "2 ") {
            name_line = first.text.strip_prefix("0 ").unwrap_or(&first.text).into();
            continue;
        }

        let number = without_classification(first.text[2..].split_whitespace().next().unwrap_or_default());
        let name = name_or_number(&mem::take(&mut name_line), number);
        let second = lines.next_if(|next| first.text.starts_with("1 ") && starts_as(next, "2 "));

        let outcome = second_line(&first, second).and_then(|second| entry(&name, &first, &second));
        outcomes.push(outcome.map_err(|Fault { line, reason }| LeftOut { name, line, reason }));
    }
    outcomes
}

/// Returns a TLE's second line, after checking that both lines are present and complete.
fn second_line(first: &Line, second: Option<Line>) -> Result<Line, Fault> {
    const CUT_SHORT: &str = "this line of a TLE is cut short";
    if first.text.starts_with("2 ") {
        return Err(Fault::on(first, "this second line of a TLE has no first line before it"));
    }
    if !is_line(&first.text, "1 ") {
        return Err(Fault::on(first, CUT_SHORT));
    }
    match second {
        None => Err(Fault::on(first, "this first line of a TLE has no second line after it")),
        Some(second) if !is_line(&second.text, "2 ") => Err(Fault::on(&second, CUT_SHORT)),
        Some(second) => Ok(second),
    }
}

fn entry(name: &str, first: &Line, second: &Line) -> Result<Entry, Fault> {
    /// The most characters of a catalogue number that a message shows.
    const SHOWN_DIGITS: usize = 12;

    let in_first = |reason: String| Fault::on(first, reason);
    let in_second = |reason: String| Fault::on(second, reason);
    let number = |text: &str| text.parse::<f64>().map_err(|_| in_second(format!("{} is not a number", quoted(text))));

    let one = FirstLine::split(&first.text).map_err(in_first)?;
    if !SGP4_EPHEMERIS_TYPES.contains(&one.ephemeris_type) {
        let stated = quoted(one.ephemeris_type);
        return Err(in_first(format!("the ephemeris type is {stated}, but must be 0, for plain SGP4")));
    }
    let epoch = epoch(one.epoch).map_err(in_first)?;
    let drag = bstar(one.bstar).map_err(in_first)?;

    let two = SecondLine::split(&second.text).map_err(in_second)?;
    let catalog_number = one.catalog_number.trim_start_matches('0');
    if two.catalog_number.trim_start_matches('0') != catalog_number {
        let this = shortened(two.catalog_number, SHOWN_DIGITS);
        let before = shortened(one.catalog_number, SHOWN_DIGITS);
        return Err(in_second(format!(
            "this line is for satellite {this}, but the line before is for satellite {before}"
        )));
    }

    let set = ElementSet {
        epoch,
        revolutions_a_day: number(two.mean_motion)?,
        eccentricity: number(&format!("0.{:0>7}", two.eccentricity))?,
        inclination_deg: number(two.inclination)?,
        raan_deg: number(two.raan)?,
        arg_perigee_deg: number(two.arg_perigee)?,
        mean_anomaly_deg: number(two.mean_anomaly)?,
        b_star: drag,
    };
    Ok(Entry {
        name: name.into(),
        number: catalog_number.into(),
        designator: designator(&first.text).unwrap_or_default(),
        line: first.number,
        set,
        lines: Some(format!("{}\n{}", first.text, second.text)),
        is_unchecked: FIRST.lacks_checksum(&first.text) || SECOND.lacks_checksum(&second.text),
    })
}

impl<'a> FirstLine<'a> {
    fn split(line: &'a str) -> Result<Self, String> {
        FIRST.verify(line)?;
        if FIRST.is_intact(line) {
            let field = |columns: Range<usize>| line[columns].trim();
            return Ok(Self {
                catalog_number: field(2..7),
                epoch: field(18..32),
                bstar: field(53..61),
                ephemeris_type: field(62..63),
            });
        }

        // The international designator may be blank, so the later words are counted from the end.
        let words: Vec<&str> = line.split_whitespace().collect();
        let ["1", number, .., epoch, _n_dot, _n_ddot, bstar, ephemeris_type, _set_number] = words[..] else {
            return Err(cannot_be_split(line));
        };
        Ok(Self { catalog_number: without_classification(number), epoch, bstar, ephemeris_type })
    }
}

impl<'a> SecondLine<'a> {
    fn split(line: &'a str) -> Result<Self, String> {
        SECOND.verify(line)?;
        if SECOND.is_intact(line) {
            let field = |columns: Range<usize>| line[columns].trim();
            return Ok(Self {
                catalog_number: field(2..7),
                inclination: field(8..16),
                raan: field(17..25),
                eccentricity: field(26..33),
                arg_perigee: field(34..42),
                mean_anomaly: field(43..51),
                mean_motion: field(52..63),
            });
        }

        let words: Vec<&str> = line.split_whitespace().collect();
        let ["2", catalog_number, inclination, raan, eccentricity, arg_perigee, mean_anomaly, motion, ..] = words[..]
        else {
            return Err(cannot_be_split(line));
        };
        if eccentricity.len() != 7 {
            return Err(cannot_be_split(line));
        }

        // The revolution number may follow the mean motion's eight decimals with no space.
        let end = motion.find('.').map_or(0, |point| point + 9).min(motion.len());
        let mean_motion = &motion[..end];
        Ok(Self { catalog_number, inclination, raan, eccentricity, arg_perigee, mean_anomaly, mean_motion })
    }
}

/// Returns 1998-067A for a first line whose third word is 98067A. Launches began in 1957.
fn designator(first_line: &str) -> Option<String> {
    let word = first_line.split_whitespace().nth(2)?;
    let (digits, piece) = word.split_at_checked(5)?;
    let launch: u32 = digits.parse().ok()?;
    let is_piece = (1..=3).contains(&piece.len()) && piece.bytes().all(|byte| byte.is_ascii_uppercase());

    let century = if launch / 1000 < 57 { 2000 } else { 1900 };
    is_piece.then(|| format!("{}-{:03}{piece}", century + launch / 1000, launch % 1000))
}

fn cannot_be_split(line: &str) -> String {
    format!("it has {} characters where a TLE has 69, and its fields cannot be told apart", line.len())
}

/// Returns a catalogue number without its classification letter, such as `25544` for `25544U`.
fn without_classification(word: &str) -> &str {
    word.trim_end_matches(char::is_alphabetic)
}

impl Layout {
    fn is_intact(&self, line: &str) -> bool {
        line.len() >= BODY && self.marks.iter().all(|&(column, mark)| line.as_bytes()[column] == mark)
    }

    fn lacks_checksum(&self, line: &str) -> bool {
        line.len() == BODY && self.is_intact(line)
    }

    /// Requires ASCII, and the right checksum if there is one.
    fn verify(&self, line: &str) -> Result<(), String> {
        if !line.is_ascii() {
            return Err("a TLE holds only plain letters, digits and signs".into());
        }
        if self.lacks_checksum(line) {
            return Ok(());
        }

        let column = if self.is_intact(line) { BODY } else { line.len() - 1 };
        let stated = &line[column..=column];
        let sum = checksum(&line[..column]);

        // A writer that pushes a line out to 70 characters may still add up only the first 68.
        let is_of_the_usual_columns = line.len() == BODY + 2 && stated == checksum(&line[..BODY]).to_string();
        if stated == sum.to_string() || is_of_the_usual_columns {
            return Ok(());
        }
        let cut = if line.len() <= BODY { ", or cut short" } else { "" };
        Err(format!("the checksum is {stated}, but the line's digits give {sum}: the line was mistyped{cut}"))
    }
}

/// Returns a TLE line's checksum: the last digit of the sum of its digits, in which a minus sign counts 1.
pub fn checksum(body: &str) -> u32 {
    let value = |c: char| if c == '-' { 1 } else { c.to_digit(10).unwrap_or(0) };
    body.chars().map(value).sum::<u32>() % 10
}

fn epoch(text: &str) -> Result<Instant, String> {
    year_and_day(text).ok_or_else(|| {
        format!("the epoch is {}, but must be a two-digit year followed by a day of the year, up to 366", quoted(text))
    })
}

/// Reads an epoch of the form `YYDDD.DDDDDDDD`, in UTC. The year starts at day 1.0.
fn year_and_day(text: &str) -> Option<Instant> {
    let (year, day) = text.split_at_checked(text.find('.')?.checked_sub(3)?)?;
    let year = year.trim().parse::<i16>().ok().filter(|year| (0..100).contains(year))?;
    let day = day.trim().parse::<f64>().ok().filter(|day| (0.0..367.0).contains(day))?;

    let century = if year < FIRST_YEAR { 2000 } else { 1900 };
    let new_year = NaiveDate::from_yo_opt((century + year).into(), 1)?.and_time(NaiveTime::MIN);
    let elapsed = TimeDelta::microseconds(((day - 1.0) * DAY * 1e6).round() as i64);
    Some(Instant::from_shifted_utc(new_year, elapsed))
}

/// Reads B*, in inverse Earth radii. Its decimal point is implied: "-12345-6" is −0.12345·10⁻⁶.
fn bstar(text: &str) -> Result<f64, String> {
    let (sign, digits) = match text.strip_prefix('-') {
        Some(digits) => ("-", digits),
        None => ("", text.trim_start_matches('+')),
    };
    let (mantissa, exponent) = digits.split_at(digits.find(['-', '+', ' ']).unwrap_or(digits.len()));
    let exponent = if exponent.is_empty() { "0" } else { exponent.trim() };

    let decimal = format!("{sign}0.{mantissa}0e{exponent}");
    decimal.parse().map_err(|_| format!("the drag term {} is not a number", quoted(text)))
}
