//! The first state of an STK ephemeris (`.e`), as "Ephemeris File Format" in STK's help describes it.

use super::{Field, MAX_COMPONENT, ReferenceFrame, StateVector, is_same_frame};
use crate::{
    astro::time::{DAY, HOUR, Instant},
    format::{date, error::quoted, number, stk},
};

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// The headings of the tables whose rows start with a time, a Cartesian position and a velocity.
const STATE_TABLES: [&str; 2] = ["EphemerisTimePosVel", "EphemerisTimePosVelAcc"];
/// No ephemeris starts further than this from its scenario's epoch, s.
const MAX_OFFSET: f64 = 1e5 * DAY;

/// The keywords that stand before the table.
struct Header {
    fields: Vec<Field>,
}

/// Whether the text is an STK ephemeris.
pub fn is_one(text: &str) -> bool {
    stk::has_block(text, "Ephemeris")
}

/// Whether an ephemeris has a `CoordinateSystem`. Without one, its frame is the Earth-fixed one.
pub fn names_its_frame(text: &str) -> bool {
    stk::lines(text).any(|(_, line)| stk::value_after(line, "CoordinateSystem").is_some())
}

/// Reads a date in UTC, as STK writes it (`3 Feb 2027 12:00:00.000`) or in ISO 8601.
fn utc(text: &str) -> Option<Instant> {
    let [day, month, year, clock] = text.split_whitespace().collect::<Vec<_>>()[..] else { return date::parse(text) };
    let month = 1 + MONTHS.iter().position(|name| name.eq_ignore_ascii_case(month))?;
    date::parse(&format!("{year}-{month}-{day}T{clock}"))
}

impl Header {
    fn find(&self, key: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.key.eq_ignore_ascii_case(key))
    }

    /// Returns the meaning of a keyword's value. The first of the options holds if the keyword is absent.
    fn choice<T: Copy>(&self, key: &str, options: &[(&str, T)], allowed: &str) -> Result<T, String> {
        let Some(field) = self.find(key) else { return Ok(options[0].1) };
        let chosen = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(&field.value));
        chosen.map(|&(_, meaning)| meaning).ok_or_else(|| field.refuse(&format!("{allowed} in an STK ephemeris")))
    }

    fn date(&self, key: &str) -> Result<Instant, String> {
        let field = self.find(key).ok_or_else(|| format!("line 1: this STK ephemeris has no {key}"))?;
        utc(&field.value).ok_or_else(|| field.refuse("a date such as 3 Feb 2027 12:00:00"))
    }

    fn frame(&self, epoch: Instant) -> Result<ReferenceFrame, String> {
        // Each frame is paired with whether its axes are fixed at the CoordinateSystemEpoch.
        let frames = [
            ("Fixed", (ReferenceFrame::Itrf, false)),
            ("ITRF", (ReferenceFrame::Itrf, false)),
            ("ICRF", (ReferenceFrame::Gcrf, false)),
            ("Inertial", (ReferenceFrame::Gcrf, false)),
            ("J2000", (ReferenceFrame::Eme2000, false)),
            ("MeanOfDate", (ReferenceFrame::MeanOfDate, false)),
            ("TrueOfDate", (ReferenceFrame::TrueOfDate, false)),
            ("TEMEOfDate", (ReferenceFrame::Teme, false)),
            ("MeanOfEpoch", (ReferenceFrame::MeanOfDate, true)),
            ("TrueOfEpoch", (ReferenceFrame::TrueOfDate, true)),
            ("TEMEOfEpoch", (ReferenceFrame::Teme, true)),
        ];
        self.choice("CentralBody", &[("Earth", ())], "Earth")?;
        let allowed = "ICRF, J2000, Fixed, MeanOfDate, TrueOfDate or TEMEOfDate";
        let (frame, has_own_epoch) = self.choice("CoordinateSystem", &frames, allowed)?;

        let system = self.find("CoordinateSystem").map_or("", |field| &field.value);
        if let Some(axes) = self.find("CoordinateAxes").filter(|axes| !axes.value.eq_ignore_ascii_case(system)) {
            return Err(format!(
                "line {}: this STK ephemeris has the CoordinateAxes {}, which are not read. Name its frame by \
                 CoordinateSystem alone, as {allowed}",
                axes.line,
                quoted(&axes.value)
            ));
        }
        if has_own_epoch && !is_same_frame(self.date("CoordinateSystemEpoch")?, epoch) {
            return Err("line 1: this STK ephemeris has a CoordinateSystemEpoch that is not the time of its first \
                        state. Export it in ICRF or J2000"
                .into());
        }
        Ok(frame)
    }

    /// Reads a row's time, and returns it with the words that follow it.
    fn time<'a>(&self, line: usize, words: &'a [&'a str]) -> Result<(Instant, &'a [&'a str]), String> {
        #[derive(Clone, Copy)]
        enum TimeFormat {
            /// The time counts from the scenario's epoch, in units of this many seconds.
            Elapsed(f64),
            /// The time is a date in UTC, of this many words.
            Date(usize),
        }

        let formats = [
            ("EpSec", TimeFormat::Elapsed(1.0)),
            ("EpMin", TimeFormat::Elapsed(60.0)),
            ("EpHr", TimeFormat::Elapsed(HOUR)),
            ("EpDay", TimeFormat::Elapsed(DAY)),
            ("ISO-YMD", TimeFormat::Date(1)),
            ("UTCG", TimeFormat::Date(4)),
        ];
        let (time, length) = match self.choice("TimeFormat", &formats, "EpSec, EpMin, EpHr, EpDay, ISO-YMD or UTCG")? {
            TimeFormat::Elapsed(unit) => {
                let origin = self.date("ScenarioEpoch")?;
                let offset = words.first().and_then(|word| number::decimal(word)).map(|count| count * unit);
                (offset.filter(|offset| offset.abs() < MAX_OFFSET).map(|offset| origin.after(offset)), 1)
            }
            TimeFormat::Date(length) => (words.get(..length).and_then(|date| utc(&date.join(" "))), length),
        };

        let time = time.filter(|time| date::parse(&time.to_string()).is_some());
        let time =
            time.ok_or_else(|| format!("line {line}: the first state must start with a time from 1957 to 2100"))?;
        Ok((time, &words[length..]))
    }
}

/// Reads the first state. The error starts "line N: ".
pub fn parse(text: &str) -> Result<StateVector, String> {
    let mut lines = stk::lines(text);
    let mut header = Header { fields: Vec::new() };
    let (table_line, table) = loop {
        let (line, content) = lines.next().ok_or("line 1: this STK ephemeris has no table of states")?;
        let (key, value) = content.split_once(char::is_whitespace).unwrap_or((content, ""));
        if key.to_ascii_lowercase().starts_with("ephemeris") {
            break (line, key);
        }
        header.fields.push(Field { line, key: key.into(), value: value.trim().into() });
    };
    if !STATE_TABLES.iter().any(|name| name.eq_ignore_ascii_case(table)) {
        return Err(format!(
            "line {table_line}: this STK ephemeris holds {}, but only EphemerisTimePosVel is read. Export it with \
             Cartesian positions and velocities, or as a CCSDS OEM",
            quoted(table)
        ));
    }

    let (line, row) = lines.next().unwrap_or((table_line, ""));
    let words: Vec<&str> = row.split_whitespace().collect();
    let (epoch, components) = header.time(line, &words)?;

    let to_metres = header.choice("DistanceUnit", &[("Meters", 1.0), ("Kilometers", 1e3)], "Meters or Kilometers")?;
    let in_si = |word: &&str| {
        let value = number::decimal(word)? * to_metres;
        (value.abs() < MAX_COMPONENT).then(|| number::rounded(value, 15))
    };
    let components: Option<Vec<f64>> = components.iter().map(in_si).collect();
    let Some(&[x, y, z, vx, vy, vz, ..]) = components.as_deref() else {
        return Err(format!("line {line}: {} must be a time, a position and a velocity", quoted(row)));
    };

    let has_later_states = lines.next().is_some_and(|(_, next)| next.starts_with(|c: char| !c.is_alphabetic()));
    Ok(StateVector {
        name: "the satellite".into(),
        epoch,
        frame: header.frame(epoch)?,
        position_m: [x, y, z],
        velocity_m_s: [vx, vy, vz],
        unused: if has_later_states { vec!["later states"] } else { Vec::new() },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const EPHEMERIS: &str = "stk.v.12.0\n# WrittenBy STK\nBEGIN Ephemeris\nScenarioEpoch\t1 Mar 2025 11:59:00.000\n\
        CentralBody Earth\nCoordinateSystem J2000\nEphemerisTimePosVel\n\n6.0e+01 7e6 0 -1500 0 5000 5650\nEND Ephemeris";

    #[test]
    fn every_unit_and_time_format_gives_the_same_state() {
        let with = |keyword: &str| EPHEMERIS.replace("CentralBody Earth", keyword);
        for text in [
            EPHEMERIS.into(),
            with("DistanceUnit Kilometers").replace("7e6 0 -1500 0 5000 5650", "7000 0 -1.5 0 5 5.65"),
            with("TimeFormat EpMin").replace("6.0e+01", "1"),
            with("TimeFormat UTCG").replace("6.0e+01", "01 Mar 2025 12:00:00.000"),
            with("TimeFormat ISO-YMD").replace("6.0e+01", "2025-03-01T12:00:00"),
            EPHEMERIS.replace("PosVel", "PosVelAcc").replace("5650", "5650 -8.1 0 0"),
        ] {
            let state = parse(&text).unwrap_or_else(|problem| panic!("{problem}\n{text}"));
            assert!(is_one(&text));
            assert_eq!(
                (state.epoch.to_string().as_str(), state.frame),
                ("2025-03-01T12:00:00Z", ReferenceFrame::Eme2000)
            );
            assert_eq!((state.position_m, state.velocity_m_s), ([7e6, 0.0, -1500.0], [0.0, 5000.0, 5650.0]), "{text}");
        }
    }

    #[test]
    fn what_cannot_be_converted_is_named_as_part_of_an_stk_ephemeris() {
        for (good, bad, word) in [
            ("Earth", "Mars", "CentralBody is \"Mars\""),
            ("J2000", "B1950", "CoordinateSystem is \"B1950\""),
            ("J2000", "TrueOfEpoch\nCoordinateSystemEpoch 1 Jan 2020 00:00:00", "CoordinateSystemEpoch"),
            ("CoordinateSystem J2000", "CoordinateAxes ICRF", "CoordinateAxes \"ICRF\""),
            ("CentralBody Earth", "CoordinateAxes Fixed", "CoordinateAxes \"Fixed\""),
            ("TimePosVel", "LLATimePos", "\"EphemerisLLATimePos\""),
            ("CentralBody Earth", "DistanceUnit Feet", "DistanceUnit is \"Feet\""),
        ] {
            let problem = parse(&EPHEMERIS.replace(good, bad)).unwrap_err();
            assert!(problem.contains(word) && problem.contains("STK ephemeris"), "{problem}");
        }
    }
}
