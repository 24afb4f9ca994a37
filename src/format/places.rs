//! Points and stations from a table.

mod columns;

use self::columns::{Columns, HEIGHT, LATITUDE, LONGITUDE, MASK, NAME, mentions};
use super::{
    angle::{self, Kind},
    error::{listed, quoted},
    number,
    table::{self, Row, SEPARATORS},
    text,
};

/// The most lines that are each named as passed over.
const MAX_NOTES: usize = 10;
/// What marks a spreadsheet's row of sums or means, whose numbers may look like a position.
const SUMS: [&str; 7] = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    pub name: String,
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub height_m: Option<f64>,
    pub mask_deg: Option<f64>,
}

/// Reads the places, and notes what was passed over. The error starts "line N: ".
pub fn parse(text: &str) -> Result<(Vec<Location>, Vec<String>), String> {
    let text = text::plain(text);
    let (headings, rows) =
        table::with_headings(&text, |cells| Columns::named(cells).has_position()).unwrap_or_else(|| {
            let separator =
                SEPARATORS.into_iter().find(|separator| text.as_bytes().contains(separator)).unwrap_or(b' ');
            Ok((Vec::new(), table::rows(&text, separator).collect::<Result<_, _>>()?))
        })?;
    let Columns(found) = if headings.is_empty() {
        Columns::guessed(&rows)?
    } else {
        Columns::named(&headings).extended(&headings, &rows)
    };
    let unit = |thing: usize, words: &str| {
        found[thing].first().and_then(|&at| headings.get(at)).is_some_and(|heading| mentions(heading, words))
    };
    let cell = |row: &Row, thing: usize| {
        let parts = Vec::from_iter(found[thing].iter().filter_map(|&at| row.cells.get(at).map(String::as_str)));
        parts.join(" ").trim().to_string()
    };
    let decimal_comma = rows.iter().any(|row| cell(row, LATITUDE).contains(',') || cell(row, LONGITUDE).contains(','));
    let unused =
        headings.iter().enumerate().filter(|(at, heading)| !heading.is_empty() && !found.concat().contains(at));
    let unused = Vec::from_iter(unused.take(20).map(|(_, heading)| quoted(heading)));
    let mut notes =
        Vec::from_iter((!unused.is_empty()).then(|| format!("Not used: {}.", listed(unused.into_iter(), "and"))));
    let (mut places, mut skipped) = (Vec::new(), 0);
    for row in rows.iter().filter(|row| row.cells != headings) {
        let (line, filled) = (row.line, row.cells.iter().filter(|cell| !cell.is_empty()).count());
        let sums_up = row.cells.iter().any(|cell| SUMS.contains(&text::lower(cell).trim_end_matches(':')));
        if sums_up || filled == 1 && angle::parse(&row.cells.concat()).is_none() {
            let note =
                || format!("Line {line}, {}, is no place and was passed over.", quoted(row.cells.join(" ").trim()));
            notes.extend((skipped < MAX_NOTES).then(note));
            skipped += 1;
            continue;
        } else if !headings.is_empty() && row.cells.iter().skip(headings.len()).any(|cell| !cell.is_empty()) {
            return Err(format!(
                "line {line}: it has more cells than there are headings; a \
                 comma in a name or a number needs quotes round it"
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
                // With the two marks swapped, a point is the one that may group thousands.
                let swapped = digits.replace(',', "\0").replace('.', ",").replace('\0', ".");
                number::parse(&swapped)
                    .map_err(|_| "a number with a decimal comma like the angles, and no point".into())
            } else {
                number::parse(&digits)
            };
            (!digits.is_empty()).then(|| value.map_err(|allowed| refuse(column, what, &allowed))).transpose()
        };
        let metres = if unit(HEIGHT, "km") {
            1e3
        } else if unit(HEIGHT, "ft feet") {
            0.3048
        } else {
            1.0
        };
        let height_m = optional(HEIGHT, "height", &['m'])?.map(|height| height * metres);
        if height_m.is_some_and(|height| height.abs() > 1e5) {
            return Err(refuse(HEIGHT, "height", "within 100 km of sea level"));
        }
        places.push(Location {
            name: text::label(&cell(row, NAME)),
            lat_deg: angle(LATITUDE, Kind::Latitude, unit(LATITUDE, "s south") && !unit(LATITUDE, "n north"))
                .filter(|lat| lat.abs() <= 90.0)
                .ok_or_else(|| refuse(LATITUDE, "latitude", "from −90 to 90, written like -33.5 or 33°30'S"))?,
            lon_deg: angle(LONGITUDE, Kind::Longitude, unit(LONGITUDE, "w west") && !unit(LONGITUDE, "e east"))
                .filter(|lon| (-180.0..=360.0).contains(lon))
                .ok_or_else(|| refuse(LONGITUDE, "longitude", "from −180 to 360, written like -70.5 or 70°30'W"))?,
            height_m: height_m.map(|height| number::rounded(height, 12)),
            mask_deg: optional(MASK, "mask", &['°'])?,
        });
    }
    let more = skipped.saturating_sub(MAX_NOTES);
    notes.extend(
        (more > 0).then(|| format!("{} passed over too.", number::counted(more, "more line was", "more lines were"))),
    );
    if places.is_empty() {
        Err("line 1: there are headings, but no places under them".into())
    } else {
        Ok((places, notes))
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub const SPELLINGS: [&str; 11] = [
        "name,lat,lon,height_m\nSeoul,37.5,127,38\n\"Lima, Peru\",-12.05,-77.025,1500\n",
        "\u{feff}Name;Latitude;Longitude;Altitude (m)\r\nSeoul;37,5;127;38\r\nLima, Peru;-12,05;-77,025;1500,0\r\n",
        "Our stations\n\nLONGITUDE (°E)\tStation name\tLat. [deg]\tElevation\t\n127\t Seoul \t37.5\t38 m\n\t\t\n−77.025\tLima, Peru\t−12.05\t1 500\nSource: survey",
        "sep=;\nSite;Lat;Long;Height (km)\nSeoul;37°30'N;127°E;0.038\nLima, Peru;12°03'00\"S;77°01'30\"W;1.5",
        "id,Y,X,name,h\r1,37.5,127,Seoul,38\r2,-12.05,-77.025,\"Lima, Peru\",1.5e3",
        "name,lat,lon,alt\nSeoul,\"37,5\",127,38\n\"Lima, Peru\",\"-12,05\",\"-77,025\",1500",
        "station_name|lat_deg|longitude (W)|height\nSeoul|N 37 30|-127|38\nLima, Peru|S 12 3|77.025|1500",
        "Name\tLatitude\tLongitude\tHeight\nSeoul\t37.5\u{a0}\t127\t38\nName\tLatitude\tLongitude\tHeight\nLima,\u{a0}Peru\t-12.05\t-77.025\t1,500.0",
        "Name,Lat,N/S,Lon,E/W,Height above ellipsoid (m)\nSeoul,37.5,N,127,E,38\n\"Lima, Peru\",12.05,South,77.025,w,1500",
        "Name;Lat Deg;Lat Min;Lat Sec;Lon Deg;Min;Sec;Lat_Hem;Lon_Hem;Höhe ü. NN\nSeoul;37;30;0;127;0;0;N;E;38\nLima, Peru;12;3;0;77;1;30;S;W;1500",
        "지점명\t위도\t경도\t해발고도(m)\nSeoul\t37도 30분\t127도\t38\nLima, Peru\t-12도 3분\t-77도 1분 30초\t1500",
    ];

    #[test]
    fn a_row_of_totals_is_passed_over_and_named() {
        let (places, notes) = parse("name,lat,lon\nA,1,2\nB,3,4\nTotal:,4,6").unwrap();
        assert_eq!(
            (places.len(), &notes[..]),
            (2, &["Line 4, \"Total: 4 6\", is no place and was passed over.".into()][..])
        );
    }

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
    fn an_elevation_in_degrees_is_a_mask_and_unused_columns_are_named() {
        let (places, notes) = parse("lat,lon,Elevation (°),Altitude (m),Dish\n1,2,10,94,13").unwrap();
        assert_eq!((places[0].mask_deg, places[0].height_m), (Some(10.0), Some(94.0)));
        assert_eq!(notes, ["Not used: \"Dish\"."]);
        assert_eq!(parse("lat,lon,Elevation (deg)\n1,2,10").unwrap().0[0].height_m, None);
    }

    #[test]
    fn what_is_ambiguous_or_wrong_is_named_with_its_line() {
        let cases = [
            ("10,20\n30,40", "line 1: nothing tells latitude from longitude"),
            ("lat,lon\n\n37,5,127,0", "line 3: it has more cells"),
            ("lat,lon,height (km)\n1,2,1e308", "line 2: the height is \"1e308\", but must be within 100 km"),
            ("33.1,S,170.6,W", "line 1: nothing tells"),
            ("lat,lon\n127,37", "line 2: the latitude is \"127\""),
            ("lat;lon;height\n1.5;2;1,270", "line 2: the height is \"1,270\", but must be written as 1270 or 1.270"),
            ("name,lat,lon\nA,1,2\nB,3,", "line 3: the longitude is \"\""),
        ];
        for (text, start) in cases {
            assert!(parse(text).unwrap_err().starts_with(start), "{:?}", parse(text));
        }
    }
}
