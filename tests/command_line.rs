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
    assert!(refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("legacy code page"));
    assert!(phase_zero(&[&run[..], &["--encoding", "windows-1252"]].concat(), b"").status.success());
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    assert!(read("windows.csv").contains(",Köln & <Bonn>,50.94,6.96,"));
    assert!(roxmltree::Document::parse(&read("area.svg")).is_ok());

    let crowded = r#"{"version": 1, "study": "coverage", "start": "2025-01-01", "days": 1,
        "constellations": [{"kind": "walker", "code": "D:550:53:300/30/1"}],
        "sensor": {"kind": "elevation", "min_elevation_deg": 80}, "area": {"kind": "globe", "spacing_km": 500}}"#;
    let output = phase_zero(&["run", "-", "--files", out], crowded.as_bytes());
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("too many for a file"));
}

#[test]
fn warnings_head_the_report_and_go_to_standard_error_too() {
    let low_orbit = concat!(env!("CARGO_MANIFEST_DIR"), "/presets/orbit/low.json");
    let output = phase_zero(&["run", low_orbit], b"");
    assert!(output.status.success());
    assert!(output.stdout.starts_with(br#"{"version":1,"study":"orbit","warnings":[{"key":"forces.drag","text":"#));
    assert!(output.stderr.starts_with(b"phase-zero: warning: forces.drag: The decay"));
}
