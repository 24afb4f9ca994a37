//! Points and stations from a table.

use super::{
    angle::{self, Kind},
    error::quoted,
    number,
    table::{self, Row, SEPARATORS},
    text,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    pub name: String,
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub height_m: Option<f64>,
    pub mask_deg: Option<f64>,
}

/// The words that head each column, the likeliest first: latitude, longitude, name, height, mask.
const HEADINGS: [&str; 5] = [
    "lat latitude latitud latitudine breite breitengrad 위도 y",
    "lon long lng longitude longitud longitudine länge laenge längengrad 경도 x",
    "name nom nombre nome 이름 station site city place location label target point id code",
    "height alt altitude höhe hoehe altura 고도 elev elevation h z",
    "mask minelevation minel elevationmask",
];
const FILLERS: &str = "deg degree degrees dd dms decimal geodetic wgs wgs84 m km ft feet metres meters n e north east s w south west ground asl msl in the of";

fn words(heading: &str) -> Vec<String> {
    heading
        .to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn is_one_of(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The index of each of [`HEADINGS`]' columns.
fn columns(headings: &[String]) -> [Option<usize>; 5] {
    let cores: Vec<Vec<String>> = headings
        .iter()
        .map(|heading| words(heading).into_iter().filter(|word| !is_one_of(FILLERS, word)).collect())
        .collect();
    HEADINGS.map(|synonyms| {
        let heads = |core: &[String], word: &str| {
            core.concat() == word || matches!(core, [first, last] if last == word && is_one_of(HEADINGS[2], first))
        };
        synonyms.split(' ').find_map(|word| {
            cores.iter().position(|core| {
                heads(core, word) || core.concat().strip_suffix(word).is_some_and(|first| is_one_of(HEADINGS[2], first))
            })
        })
    })
}

/// With no headings, the cells must show by themselves which is the latitude.
fn guess_columns(rows: &[Row]) -> Result<[Option<usize>; 5], String> {
    let first = rows.first().ok_or("line 1: there are no rows")?;
    let angles =
        |column: usize| rows.iter().map(|row| angle::parse(row.cells.get(column)?)).collect::<Option<Vec<_>>>();
    let numeric: Vec<_> = (0..first.cells.len().min(50)).filter_map(|column| Some((column, angles(column)?))).collect();
    let is_longitude = |values: &[(f64, Option<Kind>)]| {
        values.iter().any(|&(degrees, kind)| degrees.abs() > 90.0 || kind == Some(Kind::Longitude))
    };
    let name = (0..first.cells.len()).find(|column| numeric.iter().all(|(other, _)| other != column));
    match &numeric[..] {
        [(a, first), (b, second)] if is_longitude(first) != is_longitude(second) => Ok(if is_longitude(first) {
            [Some(*b), Some(*a), name, None, None]
        } else {
            [Some(*a), Some(*b), name, None, None]
        }),
        _ => Err(format!(
            "line {}: nothing tells latitude from longitude; put a row of headings above, such as name, lat, lon",
            first.line
        )),
    }
}

/// Reads the places, and notes what was passed over. The error starts "line N: ".
pub fn parse(text: &str) -> Result<(Vec<Location>, Vec<String>), String> {
    let text = text::plain(text);
    let (headings, rows) = table::with_headings(&text, |cells| columns(cells)[..2].iter().all(Option::is_some))
        .unwrap_or_else(|| {
            let separator =
                SEPARATORS.into_iter().find(|separator| text.as_bytes().contains(separator)).unwrap_or(b' ');
            (Vec::new(), table::rows(&text, separator).collect())
        });
    let found = if headings.is_empty() { guess_columns(&rows)? } else { columns(&headings) };
    let unit = |column: usize, word: &str| {
        found[column]
            .and_then(|at| headings.get(at))
            .is_some_and(|heading| words(heading).iter().any(|known| is_one_of(word, known)))
    };
    let cell = |row: &Row, column: usize| found[column].and_then(|at| row.cells.get(at)).cloned().unwrap_or_default();
    let decimal_comma = rows.iter().any(|row| cell(row, 0).contains(',') || cell(row, 1).contains(','));
    let (mut places, mut notes) = (Vec::new(), Vec::new());
    for row in rows.iter().filter(|row| row.cells != headings) {
        let (line, filled) = (row.line, row.cells.iter().filter(|cell| !cell.is_empty()).count());
        if filled == 1 && angle::parse(&row.cells.concat()).is_none() {
            notes.push(format!("Line {line}, {}, has no position and was passed over.", quoted(&row.cells.concat())));
            continue;
        } else if !headings.is_empty() && row.cells.iter().skip(headings.len()).any(|cell| !cell.is_empty()) {
            return Err(format!(
                "line {line}: it has more cells than there are headings; a comma in a name or a number needs quotes round it"
            ));
        }
        let refuse = |column: usize, what: &str, allowed: &str| {
            format!("line {line}: the {what} is {}, but must be {allowed}", quoted(&cell(row, column)))
        };
        let angle = |column: usize, kind, opposite: bool| {
            angle::of_kind(&cell(row, column), kind).map(|degrees| {
                if opposite && angle::parse(&cell(row, column)).is_some_and(|read| read.1.is_none()) {
                    -degrees
                } else {
                    degrees
                }
            })
        };
        let optional = |column: usize, what: &str, units: &[char]| {
            let digits = cell(row, column).trim_end_matches(units).replace([' ', '\''], "");
            let value = if decimal_comma {
                number::parse(&digits.replace(',', "\0").replace('.', ",").replace('\0', "."))
            } else {
                number::parse(&digits)
            };
            (!digits.is_empty()).then(|| value.map_err(|allowed| refuse(column, what, &allowed))).transpose()
        };
        let metres = if unit(3, "km") {
            1e3
        } else if unit(3, "ft feet") {
            0.3048
        } else {
            1.0
        };
        places.push(Location {
            name: text::label(&cell(row, 2)),
            lat_deg: angle(0, Kind::Latitude, unit(0, "s south") && !unit(0, "n north"))
                .filter(|lat| lat.abs() <= 90.0)
                .ok_or_else(|| refuse(0, "latitude", "an angle from −90 to 90"))?,
            lon_deg: angle(1, Kind::Longitude, unit(1, "w west") && !unit(1, "e east"))
                .filter(|lon| (-180.0..=360.0).contains(lon))
                .ok_or_else(|| refuse(1, "longitude", "an angle from −180 to 360"))?,
            height_m: optional(3, "height", &['m'])?.map(|height| number::rounded(height * metres, 12)),
            mask_deg: optional(4, "mask", &['°'])?,
        });
    }
    if places.is_empty() {
        Err("line 1: there are headings, but no places under them".into())
    } else {
        Ok((places, notes))
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub const SPELLINGS: [&str; 8] = [
        "name,lat,lon,height_m\nSeoul,37.5,127,38\n\"Lima, Peru\",-12.05,-77.025,1500\n",
        "\u{feff}Name;Latitude;Longitude;Altitude (m)\r\nSeoul;37,5;127;38\r\nLima, Peru;-12,05;-77,025;1500,0\r\n",
        "Our stations\n\nLONGITUDE (°E)\tStation name\tLat. [deg]\tElevation\t\n127\t Seoul \t37.5\t38 m\n\t\t\n−77.025\tLima, Peru\t−12.05\t1 500\nSource: survey",
        "sep=;\nSite;Lat;Long;Height (km)\nSeoul;37°30'N;127°E;0.038\nLima, Peru;12°03'00\"S;77°01'30\"W;1.5",
        "id,Y,X,name,h\r1,37.5,127,Seoul,38\r2,-12.05,-77.025,\"Lima, Peru\",1.5e3",
        "name,lat,lon,alt\nSeoul,\"37,5\",127,38\n\"Lima, Peru\",\"-12,05\",\"-77,025\",1500",
        "station_name|lat_deg|longitude (W)|height\nSeoul|N 37 30|-127|38\nLima, Peru|S 12 3|77.025|1500",
        "Name\tLatitude\tLongitude\tHeight\nSeoul\t37.5\u{a0}\t127\t38\nName\tLatitude\tLongitude\tHeight\nLima,\u{a0}Peru\t-12.05\t-77.025\t1,500.0",
    ];

    #[test]
    fn every_spelling_equals_the_clean_form() {
        let place = |name: &str, lat_deg, lon_deg, height| Location {
            name: name.into(),
            lat_deg,
            lon_deg,
            height_m: Some(height),
            mask_deg: None,
        };
        let clean = [place("Seoul", 37.5, 127.0, 38.0), place("Lima, Peru", -12.05, -77.025, 1500.0)];
        for text in SPELLINGS {
            assert_eq!(parse(text).map(|read| read.0).as_deref(), Ok(&clean[..]), "{text}");
        }
        assert_eq!(parse("127\t37.5\tSeoul").unwrap().0, [Location { height_m: None, ..clean[0].clone() }]);
    }

    #[test]
    fn what_is_ambiguous_or_wrong_is_named_with_its_line() {
        let cases = [
            ("10,20\n30,40", "line 1: nothing tells latitude from longitude"),
            ("lat,lon\n\n37,5,127,0", "line 3: it has more cells"),
            ("lat,lon\n127,37", "line 2: the latitude is \"127\""),
            ("lat;lon;height\n1.5;2;1,270", "line 2: the height is \"1,270\", but must be written as 1270 or 1.270"),
            ("name,lat,lon\nA,1,2\nB,3,", "line 3: the longitude is \"\""),
        ];
        for (text, start) in cases {
            assert!(parse(text).unwrap_err().starts_with(start), "{:?}", parse(text));
        }
    }
}
