//! The binary, as a script would use it.

use std::{
    io::Write,
    process::{Command, Output, Stdio},
};

const SCENARIO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/presets/coverage/optical-pair.json");

fn phase_zero(arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_phase-zero"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn a_file_standard_input_and_a_link_give_one_report_and_no_noise() {
    let by_file = phase_zero(&["run", SCENARIO], b"");
    assert!(by_file.status.success() && by_file.stderr.is_empty());
    assert!(by_file.stdout.starts_with(br#"{"version":1,"study":"coverage","#));
    assert_eq!(phase_zero(&["run", "-", "--threads", "1"], &std::fs::read(SCENARIO).unwrap()).stdout, by_file.stdout);
    let link =
        String::from_utf8(phase_zero(&["link", SCENARIO, "--base", "https://example.org/p/"], b"").stdout).unwrap();
    assert!(link.starts_with("https://example.org/p/#v1-coverage-"));
    assert_eq!(phase_zero(&["run", &link], b"").stdout, by_file.stdout);
}

#[test]
fn bad_input_exits_with_2_and_says_why() {
    let steep = std::fs::read_to_string(SCENARIO).unwrap().replace("98.16", "470");
    let pinned = r#"{"version": 1, "study": "ranging", "altitude_km": 500, "min_elevation_deg": 5, "carrier_mhz": 2200,
        "major_tone_hz": 1e5, "damping": 1, "bandwidths_hz": [4], "link": {"kind": "tone", "sn0_db_hz": 50},
        "pinned": {"version": 1, "study": "ranging", "dampnig": 1}}"#;
    let cases = [
        (["run", "-"], pinned, "pinned.dampnig is not a known key"),
        (["run", "-"], steep.as_str(), "constellations[0].inclination_deg is 470, but must be from 0 to 180"),
        (["link", "-"], steep.as_str(), "inclination_deg is 470"),
        (["run", "-"], "{", "not valid JSON"),
        (["run", "no-such-file.json"], "", "cannot read no-such-file.json"),
        (["run", "https://example.org/#v1-coverage-abc"], "", "cut short"),
    ];
    for (arguments, input, message) in cases {
        let output = phase_zero(&arguments, input.as_bytes());
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(String::from_utf8(output.stderr).unwrap().contains(message), "{message}");
    }
}

#[test]
fn imports_go_in_and_charts_and_files_come_out() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("imports");
    drop(std::fs::remove_dir_all(&folder));
    std::fs::create_dir_all(&folder).unwrap();
    let (places, out) = (folder.join("places.csv"), folder.to_str().unwrap());
    std::fs::write(&places, b"Name;Breite;L\xe4nge\nK\xf6ln & <Bonn>;50,94;6,96\n").unwrap();
    let run = ["run", SCENARIO, "--import", places.to_str().unwrap(), "--charts", out, "--files", out];
    let refused = phase_zero(&run, b"");
    assert!(
        refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("older text encoding")
    );
    assert!(phase_zero(&[&run[..], &["--encoding", "windows-1252"]].concat(), b"").status.success());
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    assert!(read("windows.csv").contains(",1,Köln & <Bonn>,50.94,6.96,"));
    assert!(roxmltree::Document::parse(&read("area.svg")).is_ok());

    let crowded = r#"{"version": 1, "study": "coverage", "start": "2025-01-01", "days": 1,
        "constellations": [{"kind": "walker", "code": "D:550:53:300/30/1"}],
        "sensor": {"kind": "elevation", "min_elevation_deg": 80}, "area": {"kind": "globe", "spacing_km": 500}}"#;
    let output = phase_zero(&["run", "-", "--files", out], crowded.as_bytes());
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("too many access windows to export")
    );
}

#[test]
fn warnings_head_the_report_and_go_to_standard_error_too() {
    let low_orbit = concat!(env!("CARGO_MANIFEST_DIR"), "/presets/orbit/low.json");
    let output = phase_zero(&["run", low_orbit], b"");
    assert!(output.status.success());
    assert!(output.stdout.starts_with(br#"{"version":1,"study":"orbit","warnings":[{"key":"forces.drag","text":"#));
    assert!(output.stderr.starts_with(b"phase-zero: warning: forces.drag: The decay"));
}

/// What a command that succeeds prints.
fn printed(arguments: &[&str]) -> String {
    let output = phase_zero(arguments, b"");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn report(arguments: &[&str]) -> serde_json::Value {
    serde_json::from_str(&printed(&[&["run"], arguments].concat())).unwrap()
}

#[test]
fn every_listed_preset_prints_as_its_file() {
    let list = printed(&["presets"]);
    let presets = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("presets");
    let files: usize = presets.read_dir().unwrap().map(|study| study.unwrap().path().read_dir().unwrap().count()).sum();
    assert_eq!(list.lines().count(), files);

    for name in list.lines().filter_map(|line| line.split(' ').next()) {
        let file = std::fs::read_to_string(presets.join(format!("{name}.json"))).unwrap();
        assert_eq!(printed(&["presets", name]).trim_end(), file.trim_end());
    }
    assert_eq!(printed(&["run", "preset:coverage/optical-pair"]), printed(&["run", SCENARIO]));
}

#[test]
fn a_setting_is_the_same_as_an_edit_of_the_file() {
    let edited = std::fs::read_to_string(SCENARIO).unwrap().replace("98.16", "97");
    let by_file = phase_zero(&["run", "-"], edited.as_bytes()).stdout;
    assert_eq!(printed(&["run", SCENARIO, "--set", "constellations[0].inclination_deg=97"]).as_bytes(), by_file);

    let brazil = |settings: &[&str]| printed(&[&["link", "coverage/brazil"], settings].concat());
    assert_eq!(
        brazil(&["--set", "constellations[0].altitude_km=620", "--set", "constellations[0].satellites=9"]),
        brazil(&["--set", "constellations[0].code=D:620:97.4:9/3/1"])
    );

    let named = report(&[SCENARIO, "--set", "constellations[0].name=2027", "--set", "days=2"]);
    assert_eq!(named["constellations"][0]["name"], "2027");
}

#[test]
fn the_readable_form_has_the_answer_the_warnings_the_figures_and_no_control_codes() {
    let text = printed(&["show", "preset:orbit/low"]);
    assert!(text.contains("\n\nWarning: The decay") && !text.contains('{'), "{text}");

    let text = printed(&["show", SCENARIO, "--set", "title=x", "--set", "days=30"]);
    let hours =
        report(&[SCENARIO, "--set", "days=30"])["constellations"][0]["grid"]["mean_revisit_s"].as_f64().unwrap()
            / 3600.0;
    assert!(text.contains("Mean revisit") && text.contains(&format!("{hours:.1} h")), "{hours}: {text}");

    let hostile = phase_zero(&["show", SCENARIO, "--set", "constellations[0].name=a\u{1b}[2Jb"], b"");
    assert!(!hostile.stdout.contains(&0x1b) && !hostile.stderr.contains(&0x1b));
}

#[test]
fn a_sweep_gives_each_cases_own_report_on_any_threads_and_outlives_a_bad_case() {
    const REVISIT: &str = "constellations[0].grid.mean_revisit_s";
    let sweep = |threads: &str| {
        let varied = ["--vary", "constellations[0].inclination_deg=60,470,80", "--vary", "days=10:20:10"];
        printed(&[&["sweep", SCENARIO, "--figure", REVISIT, "--threads", threads], &varied[..]].concat())
    };
    let table = sweep("1");
    assert_eq!(table, sweep("5"));

    let rows: Vec<&str> = table.split_terminator("\r\n").collect();
    assert_eq!(rows[0], format!("constellations[0].inclination_deg,days,{REVISIT},answer,warnings,error"));
    assert_eq!(rows.len(), 7);
    assert_eq!(rows[3], r#"470,10,,,,"constellations[0].inclination_deg is 470, but must be from 0 to 180""#);

    let alone = report(&[SCENARIO, "--set", "constellations[0].inclination_deg=80", "--set", "days=20"]);
    assert!(rows[6].starts_with(&format!("80,20,{},", alone["constellations"][0]["grid"]["mean_revisit_s"])));
}

#[test]
fn a_bad_setting_preset_or_sweep_is_refused_with_its_reason() {
    let cases: [(&[&str], &str); 11] = [
        (&["run", SCENARIO, "--set", "dyas=3"], "dyas is not a known key"),
        (&["run", SCENARIO, "--set", "days=soon"], "days is \"soon\""),
        (&["run", SCENARIO, "--set", "constellations[7].name=x"], "numbered from 0"),
        (&["run", SCENARIO, "--set", "constellations.name=x"], "as in constellations[0]"),
        (&["run", SCENARIO, "--set", "days.all=3"], "days has no keys"),
        (&["show", "preset:coverage/brasil"], "The closest name is coverage/brazil"),
        (&["run", "coverage/brazil", "--set", "constellations[0].inclination_deg=50"], "sun-synchronous"),
        (&["sweep", SCENARIO, "--vary", "days=10-20"], "FROM:TO:STEP"),
        (&["sweep", SCENARIO, "--vary", "days=1:9:0"], "with a STEP that goes from FROM to TO"),
        (&["sweep", SCENARIO, "--vary", "days=1:200:1", "--vary", "percentile=1:99:1"], "19,800 cases"),
        (&["sweep", SCENARIO, "--vary", "dyas=1,2"], "dyas is not a known key"),
    ];
    for (arguments, message) in cases {
        let output = phase_zero(arguments, b"");
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && output.stdout.is_empty() && said.contains(message), "{said}");
    }
}

#[test]
fn the_python_example_prints_a_table_of_the_reports_figures() {
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_phase-zero")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/revisit_table.py");
    let output = Command::new("python3").arg(example).env("PATH", path).output().unwrap();
    let table = String::from_utf8(output.stdout).unwrap();

    let alone = report(&["preset:coverage/brazil", "--set", "constellations[0].code=D:550:97:6/3/1"]);
    let hours = alone["constellations"][0]["grid"]["mean_revisit_s"].as_f64().unwrap() / 3600.0;
    let row: Vec<&str> = table.lines().nth(2).expect("a heading and three rows").split('\t').collect();
    assert_eq!((row[0], row[2]), ("550 km", format!("{hours:.1}").as_str()));
}

#[test]
fn a_standard_error_that_cannot_be_written_loses_neither_the_report_nor_the_status() {
    let with_closed_stderr = |arguments: &[&str]| {
        // The pipe's reading end is not kept, so it closes at once.
        let (_, writer) = std::io::pipe().unwrap();
        Command::new(env!("CARGO_BIN_EXE_phase-zero")).args(arguments).stderr(writer).output().unwrap()
    };
    let places = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/imports/files/own-mask.csv");

    for arguments in [&["run", SCENARIO, "--set", "area.spacing_km=3000"][..], &["link", SCENARIO, "--import", places]]
    {
        let usual = phase_zero(arguments, b"");
        assert!(usual.status.success() && !usual.stderr.is_empty(), "{arguments:?} must have something to remark");

        let output = with_closed_stderr(arguments);
        assert_eq!((output.status.code(), output.stdout), (Some(0), usual.stdout), "{arguments:?}");
    }
    assert_eq!(with_closed_stderr(&["run", "no-such-file.json"]).status.code(), Some(2));
}

#[test]
fn a_missions_sweep_of_metrics_is_short_and_agrees_with_its_window() {
    const MISSION: [&str; 5] = ["preset:mission/cubesat", "--set", "gps=false", "--set", "radio=null"];
    const LIMITS: [&str; 2] = ["--set", r#"requirements={"disposal_years": 5}"#];
    let varied = ["--metrics", "--vary", "constellation.altitude_km=400,460"];
    let table = printed(&[&["sweep"], &MISSION[..], &LIMITS, &varied].concat());
    let rows: Vec<&str> = table.split_terminator("\r\n").collect();
    let figures = "meets,lifetime_years,lifetime_margin,disposal_years,disposal_margin";
    assert_eq!(rows[0], format!("constellation.altitude_km,{figures},answer,warnings,error"));

    let window = ["--set", r#"window={"from": 400, "to": 460, "count": 2}"#];
    let alone = report(&[&MISSION[..], &LIMITS, &window].concat());
    let designs = alone["window"]["designs"].as_array().unwrap();
    assert_eq!([rows.len(), designs.len()], [3, 2]);
    for (row, design) in rows[1..].iter().zip(designs) {
        let lifetime = &design["requirements"][0];
        assert!(row.contains(&format!(",{},{},{},", design["meets"], lifetime["value"], lifetime["margin"])), "{row}");
    }
}

#[test]
fn a_missions_assumed_values_follow_only_on_request_and_are_otherwise_named() {
    let with_mass = |flags: &[&str]| {
        let output =
            phase_zero(&[&["link", "preset:mission/optical", "--set", "spacecraft.mass_kg=1200"], flags].concat(), b"");
        let scenario: phase_zero::Scenario = String::from_utf8(output.stdout).unwrap().trim().parse().unwrap();
        let scenario: serde_json::Value = serde_json::from_str(&scenario.to_string()).unwrap();
        (scenario["spacecraft"]["area_m2"].as_f64().unwrap(), String::from_utf8(output.stderr).unwrap())
    };
    assert_eq!(with_mass(&["--update-assumed"]), (4.8, String::new()), "eight times the mass has four times the area");
    let (area_m2, remark) = with_mass(&[]);
    assert!(area_m2 == 1.2 && remark.starts_with("The assumed values of spacecraft.area_m2, propulsion."), "{remark}");

    let sweep = |flags: &[&str]| {
        let quick = ["--set", "gps=false", "--set", "radio=null", "--set", "requirements={}"];
        let arguments = ["sweep", "preset:mission/cubesat", "--metrics", "--vary", "spacecraft.mass_kg=4,2"];
        let output = phase_zero(&[&arguments[..], &quick, flags].concat(), b"");
        let table = String::from_utf8(output.stdout).unwrap();
        let years: Vec<f64> =
            table.lines().skip(1).map(|row| row.split(',').nth(2).unwrap().parse().unwrap()).collect();
        (years, String::from_utf8(output.stderr).unwrap().contains("were not updated"))
    };
    let ((fixed, is_said), (followed, is_said_with_flag)) = (sweep(&[]), sweep(&["--update-assumed"]));
    assert!(fixed[0] == followed[0] && fixed[1] < followed[1], "a smaller area lasts longer: {fixed:?}, {followed:?}");
    assert!(is_said && !is_said_with_flag);
}
