//! Files as people have them, through the command line.

mod archives;
mod cases;
mod causes;
mod choices;
mod horizons;
mod orbits;
mod programs;
mod refusals;

use std::{fs, path::Path, process::Command};

use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/imports");

/// What came of an import.
struct Imported {
    /// The scenario that `link` gives, or the report of `run`. It is null if the file was refused.
    result: Value,
    /// Standard error.
    said: String,
}

fn case(name: &str) -> Value {
    serde_json::from_slice(&fs::read(Path::new(FOLDER).join(format!("cases/{name}.json"))).unwrap()).unwrap()
}

fn sample(name: &str) -> Vec<u8> {
    fs::read(Path::new(FOLDER).join("files").join(name)).unwrap()
}

/// Runs the command line on a scenario, with the file imported unless it is empty.
fn command(verb: &str, scenario: &Value, file: &[u8], flags: &[&str]) -> Imported {
    let thread = std::thread::current().name().unwrap().replace(':', "-");
    let [scenario_path, file_path] =
        ["json", "import"].map(|end| format!("{}/{thread}.{end}", env!("CARGO_TARGET_TMPDIR")));
    fs::write(&scenario_path, scenario.to_string()).unwrap();
    fs::write(&file_path, file).unwrap();
    let import = ["--import", &file_path].into_iter().filter(|_| !file.is_empty());
    let arguments = [verb, &scenario_path].into_iter().chain(import);
    let output = Command::new(env!("CARGO_BIN_EXE_phase-zero")).args(arguments).args(flags).output().unwrap();

    let printed = String::from_utf8(output.stdout).unwrap();
    let said = String::from_utf8(output.stderr).unwrap().replace(&file_path, "FILE");
    assert!(matches!(output.status.code(), Some(0 | 2)), "{said}");
    let result = match (output.status.success(), verb) {
        (false, _) => Value::Null,
        (true, "link") => unpacked(&printed),
        (true, _) => serde_json::from_str(&printed).unwrap(),
    };
    Imported { result, said }
}

fn unpacked(link: &str) -> Value {
    let payload = link.trim().rsplit('-').next().unwrap().to_ascii_uppercase();
    let packed = data_encoding::BASE32_NOPAD.decode(payload.as_bytes()).unwrap();
    serde_json::from_slice(&miniz_oxide::inflate::decompress_to_vec_zlib(&packed).unwrap()).unwrap()
}

fn into_coverage(file: &[u8], flags: &[&str]) -> Imported {
    command("link", &case("own-mask")["scenario"], file, flags)
}

fn into_orbit(file: &[u8], flags: &[&str]) -> Imported {
    command("link", &case("opm")["scenario"], file, flags)
}

impl Imported {
    /// The latitude and longitude of each point of the area.
    fn places(&self) -> Vec<[f64; 2]> {
        let points = self.result["area"]["points"].as_array().unwrap_or_else(|| panic!("{}", self.said));
        points.iter().map(|point| ["lat_deg", "lon_deg"].map(|key| point[key].as_f64().unwrap())).collect()
    }

    #[track_caller]
    fn assert_refused(&self, words: &str) {
        assert!(self.result.is_null() && self.said.contains(words), "{}", self.said);
    }
}
