//! The command line: the same studies, for scripts and batch schedulers.

use std::{
    fs::File,
    io::{self, IsTerminal, Read, Write},
    num::NonZeroUsize,
    path::Path,
    process::ExitCode,
    sync::atomic::{AtomicU32, Ordering},
};

use clap::{Parser, Subcommand};

use crate::{
    InputError,
    format::{document, permalink, text},
    study::threads,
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
        /// A file, `-`, or a permalink
        scenario: String,
        /// Threads to use; the report is the same for any number [default: one a core]
        #[arg(long)]
        threads: Option<NonZeroUsize>,
    },
    /// Print a scenario's permalink
    Link {
        /// A file, `-`, or a permalink
        scenario: String,
        /// The address at which the page is served
        #[arg(long, default_value = "http://localhost:8080/")]
        base: String,
    },
}

/// Exits with 2 for bad input, and with 1 when the output cannot be written.
pub fn main() -> ExitCode {
    match execute(Arguments::parse().command).map(|output| writeln!(io::stdout(), "{output}")) {
        Ok(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("phase-zero: cannot write the output: {error}");
            ExitCode::FAILURE
        }
        Ok(_) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("phase-zero: {error}");
            ExitCode::from(2)
        }
    }
}

fn execute(command: Command) -> Result<String, InputError> {
    match command {
        Command::Run { scenario, threads } => {
            let scenario = document::read(&load(&scenario)?)?;
            let meter = io::stderr().is_terminal().then(Meter::default);
            let progress = |share| meter.iter().for_each(|meter| meter.show(share));
            crate::run_document(&scenario, threads.map_or_else(threads::available, usize::from), &progress)
        }
        Command::Link { scenario, base } => Ok(base + &crate::link(&load(&scenario)?)?),
    }
}

fn load(source: &str) -> Result<String, InputError> {
    if permalink::looks_like_one(source) && !Path::new(source).exists() {
        return Ok(source.into());
    }
    text::decode(&read_bytes(source)?)
}

/// Reads a file or standard input, stopping just past the size limit.
fn read_bytes(source: &str) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    let mut read = |from: &mut dyn Read| from.take(text::MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    let outcome = match source {
        "-" => read(&mut io::stdin()),
        path => File::open(path).and_then(|mut file| read(&mut file)),
    };
    outcome.map_err(|error| InputError::whole(format!("cannot read {source}: {error}")))?;
    Ok(bytes)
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
