//! The command line, which runs the page's studies for scripts and batch schedulers.

mod edits;
mod input;
mod presets;
mod readable;
mod remarks;
pub mod schema;
mod sweep;

use std::{
    fs,
    io::{self, IsTerminal, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    process::ExitCode,
    sync::atomic::{AtomicU32, Ordering},
};

use clap::{Args, Parser, Subcommand};
use serde_json::Value;

use self::{
    input::Input,
    sweep::{Columns, Sweep},
};
use crate::{
    InputError,
    any_study::with_study,
    chart::draw,
    format::document,
    study::{
        self,
        threads::{self, Progress},
    },
    trade::assignment::Assignment,
    view::{View, table_file},
};

/// Early satellite mission analysis. A scenario is a JSON file, `-` for standard input, a permalink,
/// or a preset. To start, try: phase-zero show preset:coverage/brazil
#[derive(Parser)]
#[command(name = "phase-zero", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scenario and print its answer, warnings, key figures and tables
    Show(Run),
    /// Run a scenario and print its report as JSON
    Run(Run),
    /// Run a scenario at many values of one or two keys, and print a CSV row for each
    Sweep {
        #[command(flatten)]
        input: Input,
        /// A key and its values: 400,500,600, FROM:TO:STEP, or a JSON list; may be given twice
        #[arg(long, value_name = "KEY=VALUES", value_parser = Assignment::parse, required = true)]
        vary: Vec<Assignment>,
        /// Give only the metrics, such as revisit and propellant; for a mission, also its verdict and margins
        #[arg(long, conflicts_with = "figure")]
        metrics: bool,
        /// Keep only this figure of the report, or those within it; may be repeated
        #[arg(long, value_name = "KEY")]
        figure: Vec<String>,
        #[command(flatten)]
        threads: Threads,
    },
    /// List the presets, or print one as a scenario to start from
    Presets {
        /// The preset to print, such as coverage/brazil
        name: Option<String>,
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
struct Run {
    #[command(flatten)]
    input: Input,
    /// Write each chart into this folder, as SVG
    #[arg(long, value_name = "FOLDER")]
    charts: Option<PathBuf>,
    /// Write each table into this folder as CSV, with the study's other files: windows and grid, or ephemerides
    #[arg(long, value_name = "FOLDER")]
    files: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Args)]
struct Threads {
    /// Threads to use; the result is the same for any number [default: one per core]
    #[arg(long)]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    fn count(&self) -> usize {
        self.threads.map_or_else(threads::available, usize::from)
    }
}

/// The form in which a result is printed.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Readable,
    Json,
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("cannot write {0}: {1}")]
    Output(String, io::Error),
}

/// Runs the command line. The exit code is 2 for bad input, and 1 if the output cannot be written.
pub fn main() -> ExitCode {
    let Err(failure) = execute(Arguments::parse().command).and_then(|output| print(&output)) else {
        return ExitCode::SUCCESS;
    };
    remarks::say(format_args!("phase-zero: {failure}"));
    match failure {
        Failure::Input(_) => ExitCode::from(2),
        Failure::Output(..) => ExitCode::from(1),
    }
}

/// Writes to standard output. A closed pipe is not an error, since a reader such as `head` may stop early.
fn print(output: &str) -> Result<(), Failure> {
    match writeln!(io::stdout(), "{output}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Output("the output".into(), error)),
        _ => Ok(()),
    }
}

fn execute(command: Command) -> Result<String, Failure> {
    let run_as = |form: Form, options: Run| {
        let scenario = options.input.scenario()?;
        with_study!(document::study_name(&scenario)?, S => Ok(run::<S>(&scenario, options, form)))?
    };

    match command {
        Command::Show(options) => run_as(Form::Readable, options),
        Command::Run(options) => run_as(Form::Json, options),
        Command::Sweep { input, vary, metrics, figure, threads } => {
            let columns = if metrics { Columns::Metrics } else { Columns::Report(figure) };
            let sweep = Sweep::new(input.scenario()?, &vary, columns, input.update_assumed)?;
            let table = metered(|progress| sweep.run(threads.count(), progress))?;
            for remark in table.remarks {
                remarks::say(format_args!("phase-zero: {remark}"));
            }
            Ok(table.csv.trim_end_matches('\n').into())
        }
        Command::Presets { name: None } => Ok(presets::list()),
        Command::Presets { name: Some(name) } => Ok(presets::text(&name)?.into()),
        Command::Link { input, base } => Ok(base + &crate::link(&input.scenario()?.to_string())?),
        Command::Schema => Ok(format!("{:#}", schema::scenarios())),
    }
}

/// Does some work, and shows its progress if standard error is a terminal.
fn metered<T>(work: impl FnOnce(Progress) -> T) -> T {
    if io::stderr().is_terminal() {
        let meter = Meter::default();
        work(&|share| meter.show(share))
    } else {
        work(&|_| {})
    }
}

fn run<S: View>(scenario: &Value, Run { charts, files, threads, .. }: Run, form: Form) -> Result<String, Failure> {
    let study = S::open(scenario)?;
    let report = metered(|progress| threads::solve(&study, threads.count(), progress))?;

    if form == Form::Json {
        for warning in study.warnings(&report) {
            remarks::say(format_args!("phase-zero: warning: {}: {}", warning.key, warning.text));
        }
    }
    if charts.is_some() || files.is_some() {
        let sheet = study.sheet(&report);
        if let Some(folder) = &charts {
            for chart in sheet.all_charts() {
                write(folder, &format!("{}.svg", chart.id), &draw::svg(chart))?;
            }
        }
        if let Some(folder) = &files {
            for file in &sheet.exports {
                write(folder, &file.name, &study.export(&report, &file.name))?;
            }
            for table in table_file::whole_tables(&study, &report, &sheet) {
                write(folder, &table_file::name(&table.title), &table_file::as_csv(&table))?;
            }
            if let Some(why) = &sheet.withheld {
                remarks::say(format_args!("phase-zero: {why}"));
            }
        }
    }

    Ok(match form {
        Form::Json => study::report_json(&study, &report),
        Form::Readable => {
            let mut sheet = study.sheet(&report);
            sheet.warn_of(study.warnings(&report));
            readable::text(&sheet)
        }
    })
}

fn write(folder: &Path, name: &str, text: &str) -> Result<(), Failure> {
    let path = folder.join(name);
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(&path, text))
        .map_err(|error| Failure::Output(path.display().to_string(), error))
}

/// A progress percentage on standard error, which is erased when the meter is dropped.
#[derive(Default)]
struct Meter {
    percent: AtomicU32,
}

impl Meter {
    fn show(&self, share: f64) {
        let percent = (100.0 * share) as u32;
        if self.percent.swap(percent, Ordering::Relaxed) != percent {
            remarks::write(format_args!("\r{percent:3} %"));
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        remarks::write("\r     \r");
    }
}
