//! The command line: the same studies, for scripts and batch schedulers.

mod input;
mod schema;

use std::{
    fs,
    io::{self, IsTerminal, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    process::ExitCode,
    sync::atomic::{AtomicU32, Ordering},
};

use clap::{Parser, Subcommand};
use serde_json::Value;

use self::input::Input;
use crate::{
    InputError,
    chart::draw,
    format::document,
    study::{self, threads, with_study},
    view::View,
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
        Command::Schema => Ok(format!("{:#}", schema::scenarios())),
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
            sheet.exports.iter().try_for_each(|file| write(folder, &file.name, &study.export(&report, &file.name)))?;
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
