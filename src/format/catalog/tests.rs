//! One satellite in every form and spelling.

use super::*;

const ONE: &str = "1 90000U 16001A   16366.50000000  .00000000  00000-0 -11606-4 0  999";
const TWO: &str = "2 90000  47.0000  67.5000 0012345  10.0000  90.0000 14.51730000    1";

fn with_checksum(line: &str) -> String {
    format!("{line}{}", line.chars().map(|c| if c == '-' { 1 } else { c.to_digit(10).unwrap_or(0) }).sum::<u32>() % 10)
}

fn tle(change: impl Fn(&str) -> String) -> String {
    format!("{}\n{}", with_checksum(&change(ONE)), with_checksum(&change(TWO)))
}

/// Returns one element set in many spellings, of which the first is the clean TLE. Its epoch is noon on day 366 of
/// 2016.
pub fn spellings() -> Vec<String> {
    let clean = tle(str::to_string);
    let keys = "OBJECT_NAME NORAD_CAT_ID EPOCH MEAN_MOTION ECCENTRICITY INCLINATION RA_OF_ASC_NODE ARG_OF_PERICENTER MEAN_ANOMALY BSTAR";
    let values = "SAT 799501621 2016-12-31T12:00:00.000000 14.5173 .0012345 47 67.5 10 90 -.11606E-4";
    let each = |write: &dyn Fn(&str, &str) -> String, between: &str| {
        keys.split(' ').zip(values.split(' ')).map(|(key, value)| write(key, value)).collect::<Vec<_>>().join(between)
    };
    let json = format!("[{{{}}}]", each(&|key, value| format!("\"{key}\": \"{value}\""), ",\n"));
    let csv = format!("{}\r\n{}\r\n", keys.replace(' ', ","), values.replace(' ', ","));
    let kvn =
        format!("CCSDS_OMM_VERS = 2.0\nCOMMENT a = b\n{}", each(&|key, value| format!("{key:<20} = {value}"), "\n"));
    let (first, second) = clean.split_once('\n').unwrap();
    vec![
        clean.clone(),
        format!("SAT\r\n{}  \r\n\r\n", clean.replace('\n', "   \r\n")),
        format!("\u{feff}0 SAT\r{}", clean.replace('\n', "\r")),
        clean.replace(' ', "\u{a0}"),
        clean.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect(),
        tle(|line| line.replace("90000", "    5")),
        tle(|line| line.replace("90000", "E8493")),
        tle(|line| line.replace("16001A", "      ")),
        json.replace("\"14.5173\"", "14.5173").replace("\"799501621\"", "799501621"),
        json.replace("2016-12-31T12:00:00.000000", "2016-366T12:00:00Z"),
        json.replace("T12:00:00.000000", " 12:00:00").trim_matches(['[', ']']).into(),
        json,
        csv.replace(',', ";").replace('.', ","),
        csv,
        kvn.replace("14.5173", "14.5173 [rev/day]"),
        format!(
            "<?xml version=\"1.0\"?>\n<ndm><omm><body><segment><data>{}</data></segment></body></omm></ndm>",
            each(&|key, value| format!("<{key}>{value}</{key}>"), "\n")
        ),
        kvn.replace("12:00:00.000000", "12:00:00.000000000000") + "\nMEAN_ELEMENT_THEORY = TLE",
        format!("{ONE}\n{TWO}"),
        tle(|line| line.replace("-11606-4", "-11606-04")),
        format!("[{{\"line2\": \"{second}\", \"name\": \"SAT\", \"line1\": \"{first}\"}}]"),
        format!("{{\"info\": {{\"satname\": \"SAT\"}}, \"tle\": \"{first}\\r\\n{second}\"}}"),
        format!("id,name,line1,line2\n7,SAT,{first},\"{second}\""),
        format!("line1 = '{first}'\nline2 = '{second}'"),
        format!("\"SAT\",\n\"{first}\",\n\"{second}\""),
    ]
}

#[test]
fn every_spelling_equals_the_clean_form() {
    let clean = parse(&spellings()[0]).unwrap().entries[0].set;
    assert_eq!(
        (clean.epoch.to_string().as_str(), clean.b_star, clean.eccentricity),
        ("2016-12-31T12:00:00Z", -1.1606e-5, 0.001_234_5)
    );
    for text in spellings() {
        assert!(looks_like_one(&text), "{text}");
        let catalog = parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let entries = &catalog.entries;
        let rewritten = parse(&catalog.text()).unwrap().entries.remove(0);
        assert_eq!((rewritten.set, &rewritten.name), (clean, &entries[0].name), "{text}");
        assert_eq!((entries.len(), entries[0].set), (1, clean), "{text}");
        assert!(entries[0].name == "SAT" || entries[0].name.starts_with("No. "), "{}", entries[0].name);
    }
    assert_eq!(parse(&format!("{0}\n{0}", spellings()[14])).unwrap().entries[1].line, 13);
}

#[test]
fn a_fault_is_named_with_its_line() {
    let clean = tle(str::to_string);
    let cases = [
        (format!("SAT\n{}", clean.replace("47.0", "48.0")), "line 3: the checksum is"),
        (with_checksum(ONE), "line 1: this first line of a TLE has no second"),
        (
            format!("{}\n{}", with_checksum(ONE), with_checksum(&TWO.replace("90000", "90001"))),
            "line 2: this line is for satellite 90001",
        ),
        (tle(|line| line.replace("16366", "16400")), "line 1: the epoch is"),
        (tle(|line| line.replace(" 47.0", "247.0")), "line 1: the inclination is 247"),
        (spellings()[14].replace("BSTAR", "B"), "line 1: BSTAR is missing"),
        (spellings()[14].clone() + "\nMEAN_ELEMENT_THEORY = SGP4-XP", "line 1: MEAN_ELEMENT_THEORY is \"SGP4-XP\""),
    ];
    for (text, start) in cases {
        assert!(parse(&text).unwrap_err().starts_with(start), "{:?}", parse(&text));
    }
}

#[test]
fn another_model_is_refused_and_a_repeated_satellite_is_named() {
    assert!(
        parse(&tle(|line| line.replace("-4 0 ", "-4 4 ")))
            .unwrap_err()
            .starts_with("line 1: the ephemeris type is \"4\"")
    );

    let once = tle(str::to_string);
    let twice = format!("{once}\n{}", tle(|line| line.replace("16366", "16365")));
    assert_eq!(repeats(&parse(&once).unwrap().entries), None);
    assert!(repeats(&parse(&twice).unwrap().entries).unwrap().contains("\"90000\" appears again at line 3"));
}

#[test]
fn entries_that_cannot_be_read_are_listed_and_the_rest_are_kept() {
    let clean = tle(str::to_string);
    let text = [
        format!("GOOD\n{clean}"),
        format!("MISTYPED\n{}", clean.replace("47.0", "48.0")),
        format!("LONE\n{}", with_checksum(ONE)),
        format!("SLOW\n{}", tle(|line| line.replace("14.51730000", " 0.01000000"))),
        format!("CUT\n{}", &clean[..clean.len() - 40]),
        format!("ALSO GOOD\n{clean}"),
    ];
    let catalog = parse(&text.join("\n")).unwrap();
    let kept: Vec<_> = catalog.entries.iter().map(|entry| &entry.name).collect();
    let left_out: Vec<_> = catalog.left_out.iter().map(|each| (each.name.as_str(), each.line)).collect();
    assert_eq!(kept, ["GOOD", "ALSO GOOD"]);
    assert_eq!(left_out, [("MISTYPED", 6), ("LONE", 8), ("SLOW", 10), ("CUT", 14)]);

    let json = spellings()[11].trim_matches(['[', ']']).to_string();
    let catalog = parse(&format!("[{json}, null, {}]", json.replace("\"14.5173\"", "null"))).unwrap();
    assert_eq!((catalog.entries.len(), catalog.left_out.len()), (1, 2));
    assert!(catalog.left_out.iter().any(|each| each.reason == "MEAN_MOTION is missing"));
}
