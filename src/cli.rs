//! The command line: the same studies, for scripts and batch schedulers.

use std::{
    fs::{self, File},
    io::{self, IsTerminal, Read, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    process::ExitCode,
    sync::atomic::{AtomicU32, Ordering},
};

use clap::{Args, Parser, Subcommand};
use serde_json::Value;

use crate::{
    InputError,
    app::view::View,
    chart::draw,
    format::{document, error::Checked, permalink, text},
    study::{self, threads, with_study},
};

/// Early satellite mission analysis. A scenario is a JSON file, `-` for standard input, or a
/// permalink.
#[derive(Parser)]
#[command(name = "phase-zero", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scenario and print its report as JSON
    Run {
        #[command(flatten)]
        input: Input,
        /// Write each chart into this folder, as SVG
        #[arg(long, value_name = "FOLDER")]
        charts: Option<PathBuf>,
        /// Write the study's other files into this folder: windows and grid, or ephemerides
        #[arg(long, value_name = "FOLDER")]
        files: Option<PathBuf>,
        /// Threads to use; the report is the same for any number [default: one a core]
        #[arg(long)]
        threads: Option<NonZeroUsize>,
    },
    /// Print a scenario's permalink
    Link {
        #[command(flatten)]
        input: Input,
        /// The address at which the page is served
        #[arg(long, default_value = "http://localhost:8080/")]
        base: String,
    },
    /// Print the JSON Schema of scenarios
    Schema,
}

#[derive(Args)]
struct Input {
    /// A file, `-`, or a permalink
    scenario: String,
    /// Put satellites, an area, points or stations into the scenario, as the page does; may be repeated
    #[arg(long, value_name = "FILE")]
    import: Vec<String>,
    /// The code page of files that are not Unicode, such as windows-1252 or euc-kr
    #[arg(long)]
    encoding: Option<String>,
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("cannot write {0}: {1}")]
    Output(String, io::Error),
}

/// Exits with 2 for bad input, and with 1 when the output cannot be written.
pub fn main() -> ExitCode {
    let print = |output: String| match writeln!(io::stdout(), "{output}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Output("the output".into(), error)),
        _ => Ok(()),
    };
    let Err(failure) = execute(Arguments::parse().command).and_then(print) else { return ExitCode::SUCCESS };
    eprintln!("phase-zero: {failure}");
    ExitCode::from(if matches!(failure, Failure::Input(_)) { 2 } else { 1 })
}

fn execute(command: Command) -> Result<String, Failure> {
    match command {
        Command::Run { input, charts, files, threads } => {
            let (scenario, threads) = (input.scenario()?, threads.map_or_else(threads::available, usize::from));
            with_study!(document::study_name(&scenario)?, S => Ok(run::<S>(&scenario, threads, charts, files)))?
        }
        Command::Link { input, base } => Ok(base + &crate::link(&input.scenario()?.to_string())?),
        Command::Schema => Ok(format!("{:#}", crate::schema::scenarios())),
    }
}

fn run<S: View>(
    scenario: &Value,
    threads: usize,
    charts: Option<PathBuf>,
    files: Option<PathBuf>,
) -> Result<String, Failure> {
    let (study, meter) = (S::open(scenario)?, io::stderr().is_terminal().then(Meter::default));
    let report = threads::solve(&study, threads, &|share| meter.iter().for_each(|meter| meter.show(share)))?;
    drop(meter);
    for warning in study.warnings(&report) {
        eprintln!("phase-zero: warning: {}: {}", warning.key, warning.text);
    }
    if charts.is_some() || files.is_some() {
        let sheet = study.sheet(&report);
        for folder in charts.iter() {
            sheet.charts.iter().try_for_each(|chart| write(folder, &format!("{}.svg", chart.id), &draw::svg(chart)))?;
        }
        for folder in files.iter() {
            sheet.exports.iter().try_for_each(|(name, _)| write(folder, name, &study.export(&report, name)))?;
            sheet.withheld.iter().for_each(|why| eprintln!("phase-zero: {why}"));
        }
    }
    Ok(study::report_json(&study, &report))
}

fn write(folder: &Path, name: &str, text: &str) -> Result<(), Failure> {
    let path = folder.join(name);
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(&path, text))
        .map_err(|error| Failure::Output(path.display().to_string(), error))
}

/// The encoding with this standard label, or with this number of Windows'.
fn code_page(label: &str) -> Option<&'static encoding_rs::Encoding> {
    let standard = match label.to_ascii_lowercase().trim_start_matches("cp") {
        "932" => "shift_jis",
        "936" => "gbk",
        "949" => "euc-kr",
        "950" => "big5",
        _ => label,
    };
    encoding_rs::Encoding::for_label(standard.as_bytes())
}

impl Input {
    /// The scenario with its imports, each of which is described on standard error.
    fn scenario(&self) -> Checked<Value> {
        let is_link = permalink::looks_like_one(&self.scenario) && !Path::new(&self.scenario).exists();
        let mut scenario = document::read(&if is_link { self.scenario.clone() } else { self.load(&self.scenario)? })?;
        for file in &self.import {
            let whole = study::complete(&scenario)?;
            let preview = self
                .load(file)
                .and_then(|text| with_study!(document::study_name(&scenario)?, S => S::import(whole, &text)));
            let preview = preview.map_err(|error| InputError::whole(format!("{file}: {error}")))?;
            eprintln!("{file}: {} {}", preview.summary, preview.notes.join(" "));
            scenario = document::read(&preview.scenario)?;
        }
        study::complete(&scenario)
    }

    /// Reads a file or standard input, stopping just past the size limit.
    fn load(&self, source: &str) -> Checked<String> {
        let mut bytes = Vec::new();
        let mut read = |from: &mut dyn Read| from.take(text::MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
        let outcome = if source == "-" {
            read(&mut io::stdin())
        } else {
            File::open(source).and_then(|mut file| read(&mut file))
        };
        outcome.map_err(|error| InputError::whole(format!("cannot read {source}: {error}")))?;
        match (text::decode(&bytes), self.encoding.clone().or_else(|| text::declared_encoding(&bytes))) {
            (Err(error), Some(label)) if error.to_string().ends_with(text::NAME_THE_ENCODING) => {
                let unknown = || {
                    InputError::whole(format!(
                        "the encoding is {label}, but must be a known code page, such as windows-1252 or euc-kr"
                    ))
                };
                Ok(code_page(&label).ok_or_else(unknown)?.decode(&bytes).0.into())
            }
            (Err(error), None) if error.to_string().ends_with(text::NAME_THE_ENCODING) => {
                Err(InputError::whole(format!("{error} The option is --encoding.")))
            }
            (decoded, _) => decoded,
        }
    }
}

/// A percentage on standard error, wiped when dropped.
#[derive(Default)]
struct Meter(AtomicU32);

impl Meter {
    fn show(&self, share: f64) {
        let percent = (100.0 * share) as u32;
        if self.0.swap(percent, Ordering::Relaxed) != percent {
            eprint!("\r{percent:3} %");
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        eprint!("\r     \r");
    }
}
