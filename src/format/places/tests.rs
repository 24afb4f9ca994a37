//! Tests of tables of places in many layouts, and of the ways in which they could be misread.

use rand::{Rng, seq::SliceRandom};

use super::*;
use crate::{
    format::import::{self, Import, Takes, choices::Choices},
    numeric::Noise,
};

pub const SPELLINGS: [&str; 17] = [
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
    "Name,Latitude,,,,Longitude,,,,Height\n,°,',\"\"\"\",N/S,°,',\"\"\"\",E/W,km\nSeoul,37,30,0,N,127,0,0,E,0.038\n\"Lima, Peru\",12,3,0,S,77,1,30,W,1.5",
    "# name       lat     lon  height (m)\n----------\nSeoul         37.5 127          38\nLima, Peru  -12.05 -77.025    1500",
    "name;position;altitude\nSeoul;37.5 N 127 E;38\nLima, Peru;12°03'S 77°01'30\"W;1.5 km",
    "WKT,name,z\nPOINT (127 37.5),Seoul,38\nPOINT (-77.025 -12.05),\"Lima, Peru\",1500",
    "{\"stations\": [{\"stationName\": \"Seoul\", \"location\": {\"lat\": 37.5, \"lng\": 127}, \"altitude\": 38},\n{\"location\": {\"lng\": \"-77.025\", \"lat\": -12.05}, \"altitude\": 1500, \"stationName\": \"Lima, Peru\"}]}",
    "name,lat_m,lon_m,lat,lon,band,antenna height,max_elevation,height_ft\nSeoul,41,30,37.5,127,S,12,80,38 m\n\"Lima, Peru\",13,8,-12.05,-77.025,S,9,85,1500 m",
];

#[derive(Debug)]
struct Read {
    places: Vec<Location>,
    notes: Vec<String>,
}

fn read_with(text: &str, roles: &[(&str, Role)]) -> Result<Read, Remark> {
    let roles = roles.iter().map(|(name, role)| (name.to_string(), *role)).collect();
    let mut reading = Reading::new(Choices { roles, ..Choices::default() });
    match import::read(text.as_bytes(), Takes::Anything, &mut reading)? {
        Import::Places(places) => Ok(Read { places, notes: reading.notes.into_iter().map(|note| note.text).collect() }),
        _ => panic!("{text} holds no places"),
    }
}

fn parse(text: &str) -> Result<Read, Remark> {
    read_with(text, &[])
}

#[test]
fn every_spelling_equals_the_clean_form() {
    let place = |name: &str, lat_deg, lon_deg, height| Location {
        name: name.into(),
        lat_deg,
        lon_deg,
        height_m: Some(height),
        ..Location::default()
    };
    let clean = [place("Seoul", 37.5, 127.0, 38.0), place("Lima, Peru", -12.05, -77.025, 1500.0)];
    for text in SPELLINGS {
        assert_eq!(parse(text).map(|read| read.places).as_deref(), Ok(&clean[..]), "{text}");
    }
    for text in ["127\t37.5\tSeoul", "Seoul 37.5 N 127 E"] {
        assert_eq!(parse(text).unwrap().places, [Location { height_m: None, ..clean[0].clone() }], "{text}");
    }
}

#[test]
fn a_row_of_totals_is_passed_over_and_named_and_an_average_site_is_not() {
    let Read { places, notes } = parse("name,lat,lon\nA,1,2\nB,3,4\nTotal:,4,6").unwrap();
    assert_eq!(places.len(), 2);
    assert_eq!(notes, ["Line 4, \"Total: 4 6\", is not a place and was skipped."]);
    assert_eq!(parse("name,lat,lon,quality\nA,1,2,average").unwrap().places.len(), 1);
}

#[test]
fn an_elevation_is_a_mask_or_a_height_only_where_that_is_clear() {
    let read = |text| {
        let Read { places, notes } = parse(text).unwrap();
        (places[0].height_m, places[0].mask_deg, notes.join(" "))
    };
    assert_eq!(
        read("lat,lon,Elevation (°),Altitude (m),Dish\n1,2,10,94,13"),
        (Some(94.0), Some(10.0), "Not used: \"Dish\".".into())
    );
    assert_eq!(read("lat,lon,elevation\n1,2,300"), (Some(300.0), None, String::new()));
    assert_eq!(read("lat,lon,minElevation,elevation\n1,2,5,30"), (Some(30.0), Some(5.0), String::new()));
    for (text, doubt) in
        [("lat,lon,elevation\n1,2,10", "a height or an elevation mask"), ("lat,lon,alt\n1,2,2.4", "in kilometres")]
    {
        let (height, mask, notes) = read(text);
        assert!(height.is_none() && mask.is_none() && notes.contains(doubt), "{notes}");
    }
}

#[test]
fn what_is_ambiguous_or_wrong_is_named_with_its_line() {
    let cases = [
        ("10,20\n30,40\n50,60", "Line 1: the table does not show which columns"),
        ("33.1,S,170.6,W", "Line 1: the table does not show"),
        ("name,north,east\nA,1,2", "Line 2: the table does not show"),
        ("name,Lat (S),Lon\nA,33.5,2", "Line 2: the S in \"Lat (S)\" may mean"),
        ("name,lat,Longitude (°W)\nA,33.5,-70", "Line 2: \"Longitude (°W)\" is headed south or west"),
        ("lat,lon,latitude\n1,2,3", "Line 2: \"lat\" and \"latitude\" may each be"),
        ("lat,lon\n\n37,5,127,0", "Line 3: it has more cells"),
        ("lat,lon,height (km)\n1,2,1e308", "Line 2: the height is \"1e308\", but must be from"),
        ("lat,lon\n127,37", "Line 2: the latitude is \"127\""),
        ("x,y\n500000,4100000", "Line 2: the latitude is \"4100000\", but must be in degrees"),
        ("lat;lon;height (m)\n1.5;2;1,270", "Line 2: the height is \"1,270\", but must be written as 1270 or 1.270"),
        ("name,lat,lon\nA,1,2\nB,3,", "Line 3: the longitude is \"\""),
        ("name    lat   lon  height\nSite 7  64.5  21.0", "Line 2: it has 3 cells under 4 headings"),
    ];
    for (text, start) in cases {
        assert!(parse(text).is_err_and(|problem| problem.text.starts_with(start)), "{text}: {:?}", parse(text));
    }
}

#[test]
fn the_users_choice_settles_a_question_and_overrides_a_heading() {
    let first = |text, roles: &[(&str, Role)]| {
        let place = read_with(text, roles).unwrap().places.remove(0);
        [place.lat_deg, place.lon_deg, place.height_m.unwrap_or(0.0)]
    };
    assert_eq!(first("10,20\n30,40\n5,6", &[("2", Role::Latitude), ("1", Role::Longitude)]), [20.0, 10.0, 0.0]);
    assert_eq!(
        first("Lat (S),Lon,alt\n33.5,2,2.4", &[("lat (s)", Role::LatitudeSouth), ("alt", Role::HeightKilometres)]),
        [-33.5, 2.0, 2400.0]
    );
    assert_eq!(first("lat,lon,surveyed\n1,2,3", &[("surveyed", Role::Latitude)]), [3.0, 2.0, 0.0]);
    assert!(read_with("lat,lon\n1,2", &[("9", Role::Name)]).unwrap_err().text.contains("no column \"9\""));
}

#[test]
fn a_column_of_hemispheres_is_used_in_any_language() {
    for (text, east) in [
        ("Nombre;Latitud;N/S;Longitud;E/O\nA;34,6;S;58,4;O", -58.4),
        ("Nombre;Latitud;Hemisferio;Longitud;Hemisferio\nA;34,6;Sur;58,4;O", -58.4),
        ("Nome;Latitude;N/S;Longitude;L/O\nA;34,6;Sul;58,4;O", -58.4),
        ("Nom;Latitude;Nord/Sud;Longitude;Est/Ouest\nA;34,6;Sud;58,4;Ouest", -58.4),
        ("lat,lat_hem,lon,lon_hem\n34.6,S,58.4,O\n1,N,2,E", -58.4),
        ("Name;Breite;N/S;Länge;O/W\nA;34,6;S;58,4;O", 58.4),
        ("Name;Breite;Halbkugel;Länge;Halbkugel\nA;34,6;Süd;58,4;O", 58.4),
        ("lat,lat_hem,lon,lon_hem\n34.6,S,58.4,O\n1,N,2,W", 58.4),
        ("naam;breedtegraad;N/Z;lengtegraad;O/W\nA;34,6;Z;58,4;O", 58.4),
        ("широта;С/Ю;долгота;В/З\n34,6;Ю;58,4;З", -58.4),
        ("위도,북/남,경도,동/서\n34.6,남위,58.4,서경", -58.4),
    ] {
        let place = parse(text).unwrap_or_else(|problem| panic!("{text}: {problem:?}")).places.remove(0);
        assert_eq!([place.lat_deg, place.lon_deg], [-34.6, east], "{text}");
    }
}

#[test]
fn a_column_that_may_hold_hemispheres_is_asked_about() {
    for (text, start) in [
        ("lat,N/S,lon,lon_hem\n34.6,S,58.4,O", "Line 2: the O in \"lon_hem\" may be east"),
        ("lat,K/G,lon,D/B\n34.6,G,58.4,B", "Line 2: \"K/G\" may hold the latitude's"),
        ("lat,lon,Półkula,Strona\n34.6,58.4,S,W", "Line 2: \"Półkula\" may hold the latitude's"),
        ("lat,lon,E/W\n34.6,58.4,W\n1,2,X", "Line 2: \"E/W\" may hold"),
    ] {
        assert!(parse(text).is_err_and(|problem| problem.text.starts_with(start)), "{text}: {:?}", parse(text));
    }

    let answer = [("lon_hem", Role::Unused), ("lon", Role::LongitudeWest)];
    assert_eq!(read_with("lat,N/S,lon,lon_hem\n34.6,S,58.4,O", &answer).unwrap().places[0].lon_deg, -58.4);
}

#[test]
fn places_are_found_in_json_under_their_names_or_beside_other_lists() {
    for text in [
        r#"{"Hill": {"lat": 47.9, "lon": 19.9, "mask": -1}}"#,
        r#"{"version": 2, "stations": {"11": {"name": "Hill", "lat": 47.9, "lon": 19.9, "mask": -1}}}"#,
        r#"{"name": "Hill", "lat": 47.9, "lng": 19.9, "min_horizon": -1, "antenna": [{"frequency": 4e8, "gain": 9}]}"#,
    ] {
        let expected =
            Location { name: "Hill".into(), lat_deg: 47.9, lon_deg: 19.9, mask_deg: Some(-1.0), ..Location::default() };
        assert_eq!(parse(text).unwrap().places, [expected], "{text}");
    }
}

#[test]
fn adding_unrelated_columns_or_reordering_them_changes_no_place_and_each_is_named() {
    type Column = (&'static str, [&'static str; 2]);
    const TABLES: [&[Column]; 3] = [
        &[
            ("name", ["A", "B"]),
            ("lat", ["64.5", "50.2"]),
            ("lon", ["21", "-5.4"]),
            ("height_m", ["300", "9"]),
            ("mask", ["5", "10"]),
        ],
        &[("Site", ["A", "B"]), ("Latitude", ["64", "50"]), ("Longitude", ["21", "5"])],
        &[
            ("station", ["A", "B"]),
            ("lat_d", ["50", "3"]),
            ("lat_m", ["12", "0"]),
            ("lat_s", ["36", "59.5"]),
            ("N/S", ["N", "S"]),
            ("lon_d", ["5", "170"]),
            ("lon_m", ["24.5", "1"]),
            ("lon_hem", ["W", "E"]),
            ("Altitude (kilometres)", ["2.4", "0.1"]),
        ],
    ];
    const HEADINGS: &str = "band|max_elevation|max elevation (deg)|antenna height|lat_error|long name|latency|mast_m|G/T|x|id|\
                            north|dish (m)|min|sec|orbit altitude km|subnet mask|s|w|wind direction|platitude|notes|height above ground";
    const CELLS: [[&str; 2]; 7] =
        [["S", "S"], ["N", "S"], ["W", "E"], ["12", "45"], ["2.4", "0.3"], ["-70", "500"], ["total", "x y"]];

    let csv = |columns: &[Column]| {
        let headings: Vec<&str> = columns.iter().map(|(heading, _)| *heading).collect();
        let row = |row: usize| columns.iter().map(|(_, cells)| cells[row]).collect::<Vec<_>>().join(",");
        [headings.join(","), row(0), row(1)].join("\n")
    };
    let Noise(mut random) = Noise::new(15, 0);
    let mut asked = 0;
    for case in 0..3000 {
        let table = TABLES[case % TABLES.len()];
        let mut headings: Vec<&str> = HEADINGS.split('|').collect();
        headings.shuffle(&mut random);
        headings.truncate(random.random_range(0..5));
        let mut columns = table.to_vec();
        columns.extend(headings.iter().map(|&heading| (heading, CELLS[random.random_range(0..CELLS.len())])));
        columns.shuffle(&mut random);

        // Minutes headed only "min", right after whole degrees, are related to them.
        let is_bare_part = |(heading, _): Column| ["min", "sec", "s"].contains(&heading);
        if columns.windows(2).any(|pair| table.contains(&pair[0]) && is_bare_part(pair[1])) {
            continue;
        }
        let text = csv(&columns);

        // Letters of the compass may be the hemispheres of unsigned angles, and are then asked about.
        let is_about_hemispheres = |problem: Remark| {
            let names = |(heading, cells): &&Column| {
                problem.text.contains(&format!("{} may hold", quoted(heading))) && cells[0].len() == 1
            };
            columns.iter().find(names).is_some_and(|column| !table.contains(column) && column.0 != "band")
        };
        if parse(&text).is_err_and(is_about_hemispheres) {
            asked += 1;
            continue;
        }
        let Read { places, notes } = parse(&text).unwrap_or_else(|problem| panic!("{text}\n{problem:?}"));
        assert_eq!(places, parse(&csv(table)).unwrap().places, "{text}");
        assert!(headings.iter().all(|heading| notes.concat().contains(&quoted(heading))), "{text}\n{notes:?}");
    }
    assert!(asked < 3000 / 4, "{asked} tables were asked about, so too few were compared");
}

#[test]
fn a_pandas_table_gives_its_places_in_every_layout() {
    let place = |name: &str, lat_deg, lon_deg| Location { name: name.into(), lat_deg, lon_deg, ..Location::default() };
    for text in [
        r#"{"columns":["name","lat","lon"],"index":[0,1],"data":[["A",1.5,10],["B",2,20]]}"#,
        r#"{"columns":["lat","lon"],"index":["A","B"],"data":[[1.5,10],[2,20]]}"#,
        r#"{"name":{"0":"A","1":"B"},"lat":{"0":1.5,"1":2},"lon":{"0":10,"1":20}}"#,
        r#"{"lat":{"A":1.5,"B":2},"lon":{"B":20,"A":10}}"#,
        r#"{"name":["A","B"],"lat":[1.5,2],"lon":[10,20]}"#,
    ] {
        assert_eq!(parse(text).unwrap().places, [place("A", 1.5, 10.0), place("B", 2.0, 20.0)], "{text}");
    }
}

#[test]
fn a_hemisphere_in_the_cell_or_the_heading_is_read_in_any_language() {
    for (text, east) in [
        ("Estación;Latitud;Longitud\nA;34°30′S;58°15′O", -58.25),
        ("Estação;Latitude;Longitude\nA;34,5 S;58,25 O", -58.25),
        ("Nome;Latitude;Longitude\nA;34,5 S;58,25 L", 58.25),
        ("Nombre;Latitud;Longitud\nA;34,5 Sur;58,25 Oeste", -58.25),
        ("Nombre;Latitud Sur;Longitud (O)\nA;34,5;58,25", -58.25),
        ("Nom;Lat Lon\nA;34º30'S 58º15'O", -58.25),
        ("Ort;Breite;Länge\nA;34,5° S;58,25° O", 58.25),
        ("Name,Breite (N),Länge (O)\nA,-34.5,58.25", 58.25),
        ("Name;Breite;N/S;Länge;O/W\nA;34,5;südlich;58,25;westlich", -58.25),
        ("name,lat,lon\nA,34.5 S,58.25 O\nB,1 N,2 W", 58.25),
        ("이름,위도,경도\nA,남위 34도 30분,서경 58도 15분", -58.25),
    ] {
        let place = parse(text).unwrap_or_else(|problem| panic!("{text}: {problem:?}")).places.remove(0);
        assert_eq!((place.name.as_str(), place.lat_deg, place.lon_deg), ("A", -34.5, east), "{text}");
    }
    for text in ["lat,lon\n34.5 S,58.25 O", "lat,lon (O)\n34.5,58.25"] {
        assert!(parse(text).unwrap_err().text.contains("may be east (Ost) or west (oeste)"), "{text}");
    }
}

#[test]
fn one_faulty_place_among_sound_ones_is_named_and_its_column_is_not_blamed() {
    let problem = parse("name,lat,lon,min_horizon\nA,1,2,10\nB,3,4,90").unwrap_err();
    assert!(
        problem.text.contains("\"90\"") && problem.text.contains("\"B\"") && problem.choice.is_none(),
        "{problem:?}"
    );
}
