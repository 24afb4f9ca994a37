//! One skyline as each program writes it, and the doubts that must be asked about.

use super::{
    convention::{Angles, Azimuths},
    listing::{Direction, Skyline},
};
use crate::format::{
    import::{
        self, Import, Takes,
        choices::{Choice, Choices, Reading, Remark},
    },
    places::role::Role,
};

/// The skyline of every spelling, to the north, the east, the south and the west.
const CLEAN: [Direction; 4] = [[0.0, 12.0], [90.0, 25.5], [180.0, 8.0], [270.0, 3.0]];

pub const SPELLINGS: [&str; 40] = [
    "azimuth,elevation\n0,12\n90,25.5\n180,8\n270,3\n",
    "Azimuth (°);Höhe (°)\n0;12\n90;25,5\n180;8\n270;3\n360;12",
    "Survey of the roof\n\nAz\tEl\tNote\ndeg\tdeg\t\n270\t3\t\n180\t8\tmast\n90\t25.5\t\n0\t12\t\nSource: theodolite",
    "Point Number,Azimuth (deg),Elevation (deg)\n1,0,12\n2,90,25.5\n3,180,8\n4,270,3",
    "Azimuth (deg)    Min elevation (deg)\n0    12\n90    25.5\n180    8\n270    3",
    "elevationDeg,azimuthDeg\n12,0\n25.5,90\n8,180\n3,270",
    "azimuth (rad),elevation (rad)\n0,0.20943951\n1.570796327,0.44505896\n3.141592654,0.13962634\n4.71238898,0.05235988",
    "azimuth,zenith distance\n0,78\n90,64.5\n180,82\n270,87",
    "Compass Heading (0-360; North=0; East=90),Elevation (0-90)\n0,12\n90,25.5\n180,8\n270,3",
    // These state another convention.
    "# Azimuth: 0 = South, 90 = West, -90 = East\nazimuth,elevation\n-180,12\n-90,25.5\n0,8\n90,3\n180,12",
    "Azimuth from south, positive toward east\naz,el\n-90,3\n0,8\n90,25.5\n180,12",
    "# azimuth counterclockwise from east\n0 25.5\n90 12\n180 3\n270 8",
    "azimuth;elevation\n-180;8\n-90;3\n0;12\n90;25.5\nAzimuths are measured from true north.",
    "Azimuth from south, west positive\naz,el\n-90,25.5\n0,8\n90,3\n180,12",
    "Azimuth: South = 180\naz,el\n0,12\n90,25.5\n180,8\n270,3",
    // These are pvlib's series, as pandas writes it.
    "horizon_azimuth,horizon_elevation\n0.0,12.0\n90.0,25.5\n180.0,8.0\n270.0,3.0\n",
    ",horizon_azimuth,horizon_elevation\n0,0.0,12.0\n1,90.0,25.5\n2,180.0,8.0\n3,270.0,3.0\n",
    ",0\n0.0,12.0\n90.0,25.5\n180.0,8.0\n270.0,3.0\n",
    r#"{"0.0":12.0,"90.0":25.5,"180.0":8.0,"270.0":3.0}"#,
    r#"{"horizon_elevation":{"0.0":12.0,"90.0":25.5,"180.0":8.0,"270.0":3.0}}"#,
    r#"{"name":"horizon_elevation","index":[0.0,90.0,180.0,270.0],"data":[12.0,25.5,8.0,3.0]}"#,
    r#"{"azimuth": [0, 90, 180, 270], "elevation": [12, 25.5, 8, 3]}"#,
    r#"[{"azimuth_deg":0,"elevation_deg":12},{"azimuth_deg":90,"elevation_deg":25.5},
        {"azimuth_deg":180,"elevation_deg":8},{"azimuth_deg":270,"elevation_deg":3}]"#,
    // These are PVGIS's CSV, basic and JSON outputs, and its file of heights.
    "Latitude (deg.): 46.620\r\nLongitude (deg.): 8.040\r\n\r\nA\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\r\n\
     -180.0\t\t12.0\t\t-180.0\t\t0.0\r\n-90.0\t\t25.5\t\t-73.4\t\t0.0\r\n0.0\t\t8.0\t\t0.0\t\t19.9\r\n\
     90.0\t\t3.0\t\t73.4\t\t0.0\r\n180.0\t\t12.0\t\t180.0\t\t0.0\r\n\r\n\
     A: Azimuth (0 = S, 90 = W, -90 = E) (degree)\r\nH_hor: Horizon height (degree)\r\n\
     A_sun(w): Sun azimuth in the winter solstice (Dec 21) (0 = S, 90 = W, -90 = E) (degree)\r\n\r\nPVGIS",
    "A H_hor\n-180 12\n-90 25.5\n0 8\n90 3\n180 12\n\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)",
    "-180.0\t\t12.0\t\t-180\t\t0\t\t-180\t\t0\n-90.0\t\t25.5\t\t-73\t\t0\t\t-107\t\t17\n0.0\t\t8.0\t\t0\t\t20\t\t0\t\t67\n\
     90.0\t\t3.0\t\t73\t\t0\t\t107\t\t17\n180.0\t\t12.0\t\t180\t\t0\t\t180\t\t0",
    r#"{"inputs":{"location":{"latitude":46.6,"longitude":8.0,"elevation":968.0}},"outputs":{"horizon_profile":
        [{"A":-180,"H_hor":12},{"A":-90,"H_hor":25.5},{"A":0,"H_hor":8},{"A":90,"H_hor":3},{"A":180,"H_hor":12}]}}"#,
    "12\n25.5\n8\n3\n",
    "Our roof\n\"12\",\n\"25.5\",\n\"8\",\n\"3\",\n",
    "horizon height\n12\n25,5\n8\n3\n",
    // These are Stellarium's lists.
    "# The horizon at latitude 47.1, longitude 11.2\n\n0 12\n90   25.5 # the tower\n180\t8\n270 3\n",
    "# az alt\n180 8\n270 3\n0 12\n90 25.5\n180 8",
    "180 8\n270 3\n360 12\n90 25.5\n180 8",
    "# azGrad_zdGrad\n0 86.666667\n100 71.666667\n200 91.111111\n300 96.666667",
    // These are GMAT's and STK's masks.
    "$ A station's mask\n    AzimuthElevationAngles \n  0.00  12.00\n 90.00  25.50\n180.00  8.00\n270.00  3.00\n360.00  12.00\n",
    "ConeAzimuthAngles\n78 0\n64.5 90\n$ The south is open.\n82 180\n87 270",
    "stk.v.11.0\r\nBEGIN AzElMask\r\nNumberOfPoints 4\r\nBEGIN  AzElMaskData\r\n0 12\r\n\r\n 90\t25.5\r\n180 8\r\n270 3\r\n\
     END AzElMaskData\r\nEND AzElMask",
    "stk.v.4.0\n# From a survey\nBEGIN AzElMask\nNumberOfPoints 4\n0 12\n90 25.5\n180 8\n270 3\nEND AzElMask",
    "stk.v.12.0\nBEGIN AzElMask\nNumberOfPoints 4\nBEGIN AzElMaskData\n0 12 900\n90 25.5 40\n180 8 1e4\n270 3 0\nEND AzElMask",
    "BEGIN AzElMask\nNumberOfPoints 4\n0 12 1\n 900 12\n90 25.5 2\n 10 4\n 40 25.5\n180 8 0\n270 3 0\nEND AzElMask",
];

fn read_with(text: &str, choices: Choices) -> Result<Vec<Skyline>, Remark> {
    match import::read(text.as_bytes(), Takes::Anything, &mut Reading::new(choices))? {
        Import::Horizon(skylines) => Ok(skylines),
        _ => Err(Remark::new("It was read as something other than a horizon.")),
    }
}

/// Returns a file's only skyline to a thousandth of a degree, without any point that repeats another.
fn directions(text: &str, choices: Choices) -> Result<Vec<Direction>, Remark> {
    let [skyline] = read_with(text, choices)?.try_into().unwrap();
    let rounded =
        |[azimuth, elevation]: Direction| [azimuth % 360.0, elevation].map(|angle| (1e3 * angle).round() / 1e3);
    let mut directions: Vec<Direction> = skyline.directions.into_iter().map(rounded).collect();
    directions.sort_by(|a, b| a[0].total_cmp(&b[0]));
    directions.dedup();
    Ok(directions)
}

#[test]
fn every_spelling_gives_the_same_skyline() {
    for text in SPELLINGS {
        assert_eq!(directions(text, Choices::default()), Ok(CLEAN.to_vec()), "{text}");
    }
}

#[test]
fn a_convention_in_doubt_is_asked_about_and_the_answer_settles_it() {
    let from_south = Choices { azimuths: Some(Azimuths::FROM_SOUTH), ..Choices::default() };
    let mode = |name| Choices { angles: Angles::named_in(name), ..Choices::default() };
    let roles = vec![("3".into(), Role::Azimuth), ("1".into(), Role::Elevation)];
    let columns = Choices { roles, ..Choices::default() };

    for (text, asked, answer) in [
        ("azimuth,elevation\n-180,12\n-90,25.5\n0,8\n90,3", Choice::Azimuths, &from_south),
        ("-180 12\n-90 25.5\n0 8\n90 3", Choice::Azimuths, &from_south),
        ("azimuth_from_south,elevation\n0,8\n90,3\n180,12\n270,25.5", Choice::Azimuths, &from_south),
        ("Azimut ab Süden\nAzimut;Höhe\n0;8\n90;3\n180;12\n270;25,5", Choice::Azimuths, &from_south),
        ("# 0 = south, 90 = north\naz,el\n0,8\n90,3\n180,12\n270,25.5", Choice::Azimuths, &from_south),
        ("A,H_hor\n0,8\n90,3\n180,12\n270,25.5", Choice::Azimuths, &from_south),
        ("ClockElevationAngles\n0 8\n90 3\n180 12\n270 25.5", Choice::Azimuths, &from_south),
        ("0 78\n90 64.5\n180 82\n270 87", Choice::Angles, &mode("azDeg_zdDeg")),
        (
            "0 0.2094395\n1.5707963 0.445059\n3.1415927 0.1396263\n4.712389 0.0523599",
            Choice::Angles,
            &mode("azRad_altRad"),
        ),
        ("0 13.33333\n100 28.33333\n200 8.88889\n300 3.33333\n400 13.33333", Choice::Angles, &mode("azGrad_altGrad")),
        ("12,7,0\n25.5,7,90\n8,7,180\n3,7,270", Choice::Column, &columns),
        ("Elevation (m),x,Azimuth\n12,7,0\n25.5,7,90\n8,7,180\n3,7,270", Choice::Column, &columns),
    ] {
        let question = read_with(text, Choices::default()).unwrap_err();
        assert!(question.choice == Some(asked) && question.text.contains("horizon"), "{text}: {question:?}");
        assert_eq!(directions(text, answer.clone()), Ok(CLEAN.to_vec()), "{text}");
    }
}

/// The wall stands due east, and is high on its southern side.
#[test]
fn a_wall_faces_the_same_way_in_every_convention() {
    let wall = [[0.0, 2.0], [90.0, 2.0], [90.0, 30.0], [180.0, 30.0], [270.0, 2.0]];
    for convention in Azimuths::ALL {
        let written = |bearing: f64| {
            (0..4)
                .map(|quarter| 90.0 * f64::from(quarter))
                .find(|&azimuth| convention.bearing_deg(azimuth).rem_euclid(360.0) == bearing)
        };
        let mut rows: Vec<Direction> =
            wall.iter().map(|&[bearing, height]| [written(bearing).unwrap(), height]).collect();
        if !convention.is_clockwise {
            rows.reverse();
        }
        rows.sort_by(|a, b| a[0].total_cmp(&b[0]));

        let text: String = rows.iter().map(|[azimuth, height]| format!("\n{azimuth},{height}")).collect();
        let choices = Choices { azimuths: Some(convention), ..Choices::default() };
        assert_eq!(directions(&format!("az,el{text}"), choices), Ok(wall.to_vec()), "{}", convention.label());
    }
}

#[test]
fn each_station_takes_its_own_rows_but_a_label_is_no_station() {
    let stations = |text| {
        read_with(text, Choices::default()).unwrap().into_iter().map(|each| (each.station, each.directions.len()))
    };
    assert!(stations("site,az,el\nA,0,1\n,180,2\nB,0,3\na,270,4").eq([("A".into(), 3), ("B".into(), 1)]));
    assert!(stations("name,az,el\nTower,0,1\nHill,180,2").eq([(String::new(), 2)]));
}

#[test]
fn places_are_not_taken_for_a_horizon() {
    for text in [
        "lon,lat\n0,12\n90,25\n200,8\n270,3",
        "Azimuth and elevation, by site\nname,lat,lon,azimuth,elevation\nA,10,20,0,5\nB,11,21,90,5",
        "139.7,35.7\n-74.0,40.7\n2.35,48.9\n116.4,39.9",
        "# Horizon 2020 sites\n52.1,104.4\n48.1,111.5\n40,120\n30,130",
        r#"{"lat": 47, "lon": 11, "horizon": [{"az": 0, "el": 5}, {"az": 180, "el": 7}]}"#,
    ] {
        let read = import::read(text.as_bytes(), Takes::Anything, &mut Reading::default());
        assert!(matches!(read, Ok(Import::Places(_))), "{text}");
    }
    let whole_degrees = read_with("52,4\n48,11\n50,3\n45,9", Choices::default());
    assert_eq!(whole_degrees.unwrap_err().choice, Some(Choice::Column));
}

#[test]
fn a_fault_is_named_with_its_line() {
    const MASK: &str = "stk.v.11.0\nBEGIN AzElMask\nNumberOfPoints 3\nBEGIN AzElMaskData\n0 5.5\n180 12\n";
    for (text, start) in [
        ("azimuth,elevation\nnorth,low\n90,4\n180,7\n", "Line 2: the horizon's azimuth is \"north\""),
        ("azimuth,elevation\n0,4\n90,\n180,7\n", "Line 3: the horizon's elevation is \"\""),
        ("azimuth,elevation\n0,4\n90,400\n", "Line 3: the horizon's elevation is 400°"),
        ("azimuth,elevation\n0,4,5\n90,7,25\n", "Line 2: it has more cells"),
        ("12\n25\nn/a\n8\n3\n", "Line 3: the horizon's elevation is \"n/a\""),
        ("12\n25\n\n8\n3\n", "Line 3: a horizon elevation is missing"),
        ("1,2,3,,5,6,7,8,9,10", "Cell 4: a horizon elevation is missing"),
        ("NaN,12\n60,25\n120,8\n200,3\n280,15", "Line 1: the horizon's azimuth is \"NaN\""),
        ("n/a\n25\n12\n8\n3\n", "Line 1: the horizon's elevation is \"n/a\""),
        ("azimuth,elevation\n", "This horizon profile has no points"),
        ("id,az,el\n1,0,5\n1,120,8\n1,240,3\n2,0,30\n2,120,40\n2,240,25", "The azimuths go round more than once"),
        (MASK, "Line 3: the STK mask's NumberOfPoints is \"3\", but 2 lines"),
        (&format!("{MASK}270\nEND AzElMaskData"), "Line 7: \"270\" must be"),
    ] {
        let problem = read_with(text, Choices::default()).unwrap_err().text;
        assert!(problem.starts_with(start), "{text}: {problem}");
    }
}

#[test]
fn profiles_in_json_take_the_names_of_their_keys() {
    let named = |text| {
        let skylines = read_with(text, Choices::default()).unwrap_or_else(|problem| panic!("{text}: {problem:?}"));
        skylines.into_iter().map(|each| (each.station, each.directions[0][1])).collect::<Vec<_>>()
    };
    for text in [
        r#"{"Kiruna": [{"az": 0, "el": 5}, {"az": 180, "el": 6}], "Troll": [{"el": 30, "az": 0}, {"el": 9, "az": 90}]}"#,
        r#"{"Kiruna": [[0, 5], [120, 6], [240, 7]], "Troll": [30, 9, 8, 7]}"#,
        r#"{"Kiruna": {"0": 5, "120": 6, "240": 7}, "Troll": {"0": 30, "120": 9, "240": 8}}"#,
        r#"{"columns": ["Kiruna", "Troll"], "index": [0, 120, 240], "data": [[5, 30], [6, 9], [7, 8]]}"#,
    ] {
        assert_eq!(named(text), [("Kiruna".into(), 5.0), ("Troll".into(), 30.0)], "{text}");
    }
    assert_eq!(named(r#"{"Troll": [30, 9, 8, 7]}"#), [("Troll".into(), 30.0)]);
    assert_eq!(named(r#"{"horizon_profile": [30, 9, 8, 7]}"#), [(String::new(), 30.0)]);
}

#[test]
fn the_row_numbers_of_a_pandas_table_are_no_angles() {
    for text in [
        r#"{"columns":["horizon_azimuth","horizon_elevation"],"index":[0,1,2,3],"data":[[0,12],[90,25.5],[180,8],[270,3]]}"#,
        r#"{"columns":["el","az"],"index":[7,3,3,9],"data":[[12,0],[25.5,90],[8,180],[3,270]]}"#,
        r#"{"columns":[0,1],"data":[[0,12],[90,25.5],[180,8],[270,3]]}"#,
        r#"{"columns":["horizon_elevation"],"index":[0.0,90.0,180.0,270.0],"data":[[12],[25.5],[8],[3]]}"#,
        r#"{"mask":{"columns":["az","el"],"index":[0,1,2,3],"data":[[0,12],[90,25.5],[180,8],[270,3]]}}"#,
        r#"{"azimuth":{"0":0,"1":90,"2":180,"3":270},"elevation":{"0":12,"1":25.5,"2":8,"3":3}}"#,
        r#"{"0":{"az":0,"el":12},"1":{"az":90,"el":25.5},"2":{"az":180,"el":8},"3":{"az":270,"el":3}}"#,
        r#"[{"0":0,"1":12},{"0":90,"1":25.5},{"0":180,"1":8},{"0":270,"1":3}]"#,
    ] {
        assert_eq!(directions(text, Choices::default()), Ok(CLEAN.to_vec()), "{text}");
    }
}

#[test]
fn another_zero_or_sense_is_asked_about_in_any_language() {
    let under = |title| directions(&format!("# {title}\naz,el\n0,12\n90,25.5\n180,8\n270,3"), Choices::default());
    let others = "Azimute a partir do Sul|Südazimut|방위각: 남쪽 기준|方位角: 南=0|方位角从正南起算|Азимут от юга|\
                  Azimut vanaf het zuiden|Azymut od południa|南を0度とする|Azimut gegen den Uhrzeigersinn|\
                  Azimut, sens antihoraire|Azimut en sentido antihorario|방위각은 반시계 방향|逆时针|\
                  Азимут против часовой стрелки|Azimut: 0 = Nord, über Westen";
    for title in others.split('|') {
        assert_eq!(under(title).map_err(|question| question.choice), Err(Some(Choice::Azimuths)), "{title}");
    }
    for title in
        ["Azimut im Uhrzeigersinn", "Азимут от севера", "方位角: 北=0, 東=90", "남산 관측소", "Rio Grande do Sul"]
    {
        assert_eq!(under(title), Ok(CLEAN.to_vec()), "{title}");
    }
    assert_eq!(under("Azimut: 0 = Nord, gegen den Uhrzeigersinn").unwrap()[3], [270.0, 25.5]);
}

#[test]
fn rows_that_repeat_their_position_are_a_profile_or_are_asked_about() {
    for text in [
        "lat,lon,azimuth,elevation\n47,11,0,12\n47,11,90,25.5\n47,11,180,8\n47,11,270,3",
        "site,lat,lon,az,el\nA,47,11,0,12\n,,,90,25.5\n,,,180,8\n,,,270,3",
    ] {
        assert_eq!(directions(text, Choices::default()), Ok(CLEAN.to_vec()), "{text}");
    }

    let two =
        "station,lat,lon,az,el\nA,67,20,0,5\nA,67,20,90,6\nA,67,20,180,7\nB,-72,2,45,1\nB,-72,2,135,2\nB,-72,2,225,3";
    let skylines = read_with(two, Choices::default()).unwrap();
    assert_eq!((skylines[1].station.as_str(), skylines[1].directions[2]), ("B", [225.0, 3.0]));

    for text in [&two.replace("station", "x1"), "name,lat,lon,az,el\nDish 1,47,11,170,30\nDish 2,47,11,200,28"] {
        assert_eq!(read_with(text, Choices::default()).unwrap_err().choice, Some(Choice::Column), "{text}");
        let mut reading = Reading::new(Choices { roles: vec![("lat".into(), Role::Latitude)], ..Choices::default() });
        assert!(matches!(import::read(text.as_bytes(), Takes::Anything, &mut reading), Ok(Import::Places(_))));
    }
}

/// The elevation rises evenly from 5° at the file's azimuth 0 to 20° at its azimuth 360°.
#[test]
fn a_ramp_round_the_whole_compass_rises_the_way_that_its_file_runs() {
    use crate::model::horizon::{Horizon, HorizonPoint};

    for rows in ["0,5\n360,20", "360,20\n0,5", "0,5\n180,12.5\n360,20", "0,5\n24,6\n360,20", "0,5\n336,19\n360,20"] {
        for convention in Azimuths::ALL {
            let choices = Choices { azimuths: Some(convention), ..Choices::default() };
            let skyline = read_with(&format!("az,el\n{rows}"), choices).unwrap().remove(0);
            let point = |&[azimuth_deg, elevation_deg]: &Direction| HorizonPoint { azimuth_deg, elevation_deg };
            let horizon = Horizon::new(&skyline.directions.iter().map(point).collect::<Vec<_>>()).unwrap();

            for azimuth in [12.0, 120.0, 240.0, 348.0] {
                let elevation = horizon.elevation_deg(convention.bearing_deg(azimuth).rem_euclid(360.0));
                assert!((elevation - 5.0 - azimuth / 24.0).abs() < 1e-9, "{rows} {}: {skyline:?}", convention.label());
            }
        }
    }
}
