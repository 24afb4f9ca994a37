//! The command line: the same studies, for scripts and batch schedulers.

mod input;
pub mod schema;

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
    let Err(failure) = execute(Arguments::parse().command).and_then(|output| print(&output)) else {
        return ExitCode::SUCCESS;
    };
    eprintln!("phase-zero: {failure}");
    match failure {
        Failure::Input(_) => ExitCode::from(2),
        Failure::Output(..) => ExitCode::from(1),
    }
}

/// A reader that stops early, such as `head`, is no failure.
fn print(output: &str) -> Result<(), Failure> {
    match writeln!(io::stdout(), "{output}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Output("the output".into(), error)),
        _ => Ok(()),
    }
}

fn execute(command: Command) -> Result<String, Failure> {
    match command {
        Command::Run { input, charts, files, threads } => {
            let scenario = input.scenario()?;
            let threads = threads.map_or_else(threads::available, usize::from);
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
    let study = S::open(scenario)?;
    let report = if io::stderr().is_terminal() {
        let meter = Meter::default();
        threads::solve(&study, threads, &|share| meter.show(share))?
    } else {
        threads::solve(&study, threads, &|_| {})?
    };

    for warning in study.warnings(&report) {
        eprintln!("phase-zero: warning: {}: {}", warning.key, warning.text);
    }
    if charts.is_some() || files.is_some() {
        let sheet = study.sheet(&report);
        if let Some(folder) = &charts {
            for chart in &sheet.charts {
                write(folder, &format!("{}.svg", chart.id), &draw::svg(chart))?;
            }
        }
        if let Some(folder) = &files {
            for file in &sheet.exports {
                write(folder, &file.name, &study.export(&report, &file.name))?;
            }
            if let Some(why) = &sheet.withheld {
                eprintln!("phase-zero: {why}");
            }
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
struct Meter {
    percent: AtomicU32,
}

impl Meter {
    fn show(&self, share: f64) {
        let percent = (100.0 * share) as u32;
        if self.percent.swap(percent, Ordering::Relaxed) != percent {
            eprint!("\r{percent:3} %");
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        eprint!("\r     \r");
    }
}
