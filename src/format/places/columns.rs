//! Which column of a table of places holds what.

use crate::format::{
    angle::{self, Kind},
    table::Row,
    text,
};

pub const LATITUDE: usize = 0;
pub const LONGITUDE: usize = 1;
pub const NAME: usize = 2;
pub const HEIGHT: usize = 3;
pub const MASK: usize = 4;

/// The words that head each column, the likeliest first.
const HEADINGS: [&str; 5] = [
    "lat latitude latitud latitudine breite breitengrad 위도 y",
    "lon long lng longitude longitud longitudine länge laenge längengrad 경도 x",
    "name nom nombre nome 이름 지점명 station site city place location label target point id code",
    "height alt altitude höhe hoehe altura 고도 해발고도 elev elevation h z",
    "mask minelevation minel elevationmask",
];
/// Words that tell a column among any others, where no heading is one of [`HEADINGS`].
const CLUES: [&str; 5] = ["", "", "", "height altitude höhe hoehe altura", "mask masque maske máscara"];
const FILLERS: &str = "deg degree degrees dd dms decimal geodetic geogr geographic wgs wgs84 m km ft feet metres meters \
                       n e north east s w south west ground asl msl in the of";

/// For each of the five things, its columns. An angle may go on into minutes, seconds and a hemisphere.
#[derive(Default)]
pub struct Columns(pub [Vec<usize>; 5]);

/// The words at a heading's start. A cell of any length is tried as one.
fn words(heading: &str) -> Vec<String> {
    let lower = text::lower(&heading.chars().take(80).collect::<String>()).replace('°', " deg ");
    lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

fn is_one_of(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// Whether a heading has any of a list's words.
pub fn mentions(heading: &str, list: &str) -> bool {
    words(heading).iter().any(|word| is_one_of(list, word))
}

impl Columns {
    pub fn named(headings: &[String]) -> Self {
        let core =
            |heading: &String| Vec::from_iter(words(heading).into_iter().filter(|word| !is_one_of(FILLERS, word)));
        let cores: Vec<Vec<String>> = headings.iter().map(core).collect();
        // An elevation in degrees is a mask, and no height.
        let is_mask = |heading: &String| {
            mentions(heading, CLUES[MASK])
                || mentions(heading, "elev elevation el") && mentions(heading, "deg degree degrees min")
        };
        Self(std::array::from_fn(|thing| {
            let heads = |core: &[String], word: &str| {
                core.concat()
                    .strip_suffix(word)
                    .is_some_and(|first| first.is_empty() || is_one_of(HEADINGS[NAME], first))
            };
            let open = || (0..headings.len()).filter(move |&at| thing == MASK || !is_mask(&headings[at]));
            let exact = HEADINGS[thing].split(' ').find_map(|word| open().find(|&at| heads(&cores[at], word)));
            let hinted = || open().find(|&at| is_mask(&headings[at]) || mentions(&headings[at], CLUES[thing]));
            exact.or_else(hinted).into_iter().collect()
        }))
    }

    pub fn has_position(&self) -> bool {
        !self.0[LATITUDE].is_empty() && !self.0[LONGITUDE].is_empty()
    }

    /// Adds the columns in which each angle goes on.
    pub fn extended(mut self, headings: &[String], rows: &[Row]) -> Self {
        for (thing, letters) in [(LATITUDE, "n s north south"), (LONGITUDE, "e w east west")] {
            for unit in ["min mins minute minutes m", "sec secs second seconds s"] {
                let next = self.0[thing].last().map_or(0, |last| last + 1);
                let is_part = |word: &String| is_one_of(unit, word) || is_one_of(HEADINGS[thing], word);
                if !headings
                    .get(next)
                    .is_some_and(|heading| mentions(heading, unit) && words(heading).iter().all(is_part))
                {
                    break;
                }
                self.0[thing].push(next);
            }
            let is_side = |&at: &usize| {
                let cells = rows.iter().filter(|row| row.cells != headings).filter_map(|row| row.cells.get(at));
                let mut filled = cells.filter(|cell| !cell.is_empty()).peekable();
                !self.0[NAME].contains(&at)
                    && filled.peek().is_some()
                    && filled.all(|cell| is_one_of(letters, &cell.to_ascii_lowercase()))
            };
            let side = (0..headings.len()).find(is_side);
            self.0[thing].extend(side);
        }
        self
    }

    /// With no headings, the cells must show by themselves which is the latitude.
    pub fn guessed(rows: &[Row]) -> Result<Self, String> {
        let first = rows.first().ok_or("line 1: there are no rows")?;
        let angles =
            |column: usize| rows.iter().map(|row| angle::parse(row.cells.get(column)?)).collect::<Option<Vec<_>>>();
        let numeric: Vec<_> =
            (0..first.cells.len().min(50)).filter_map(|column| Some((column, angles(column)?))).collect();
        let is_longitude = |values: &[(f64, Option<Kind>)]| {
            values.iter().any(|&(degrees, kind)| degrees.abs() > 90.0 || kind == Some(Kind::Longitude))
        };
        let mut texts = (0..first.cells.len()).filter(|column| numeric.iter().all(|(other, _)| other != column));
        match (&numeric[..], texts.next()) {
            // A further column might be a hemisphere.
            ([(a, first), (b, second)], name)
                if is_longitude(first) != is_longitude(second) && texts.next().is_none() =>
            {
                let [lat, lon] = if is_longitude(first) { [*b, *a] } else { [*a, *b] };
                Ok(Self([vec![lat], vec![lon], name.into_iter().collect(), Vec::new(), Vec::new()]))
            }
            _ => Err(format!(
                "line {}: nothing tells latitude from longitude; the columns need headings such as name, lat, lon",
                first.line
            )),
        }
    }
}
