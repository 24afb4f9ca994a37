//! The command line's scenario, and the files that are put into it.

use std::{
    fs::File,
    io::{self, Read},
    panic,
    path::Path,
};

use clap::Args;
use serde_json::Value;

use super::{edits, presets, remarks};
use crate::{
    InputError, any_study,
    format::{
        document,
        error::{Checked, listed},
        horizon::convention::{Angles, Azimuths},
        import::{
            MAX_FILE_BYTES,
            choices::{Choice, Choices, LongEdges, Offers, Remark},
        },
        permalink,
        places::role::Role,
        text,
    },
    trade::assignment::Assignment,
    view::preview::{self, Preview, Request},
};

#[derive(Args)]
pub struct Input {
    /// A file, `-`, a permalink, or preset:STUDY/NAME
    scenario: String,
    /// Give a key a value, such as orbit.altitude_km=550, after any imports; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = Assignment::parse)]
    set: Vec<Assignment>,
    /// In a mission, let the assumed values follow a changed mass or area, as they do on the page
    #[arg(long)]
    pub update_assumed: bool,
    /// Put satellites, an area, points, stations or a horizon into the scenario, as the page does; may be repeated
    #[arg(long, value_name = "FILE")]
    import: Vec<String>,
    /// The code page of files that are not Unicode, such as windows-1252 or euc-kr
    #[arg(long)]
    encoding: Option<String>,
    /// Give a column, by heading or by number from 1, a role such as lat, lon, name, height-m, mask or unused; may be repeated
    #[arg(long, value_name = "COLUMN=ROLE", value_parser = column_role, requires = "import")]
    column: Vec<(String, Role)>,
    /// The sheet of a workbook, or the file in an archive
    #[arg(long, value_name = "NAME", requires = "import")]
    sheet: Option<String>,
    /// How an outline's edge of over 180° runs: short, or as-written
    #[arg(long, value_name = "WAY", value_parser = long_edges, requires = "import")]
    long_edges: Option<LongEdges>,
    /// Import only the satellites whose names contain this text
    #[arg(long, value_name = "TEXT", requires = "import")]
    filter: Option<String>,
    /// The name or catalogue number of the satellite for a study of one orbit
    #[arg(long, value_name = "NAME", requires = "import")]
    satellite: Option<String>,
    /// The name of the station, or its number from 1, that takes a horizon profile
    #[arg(long, value_name = "NAME", requires = "import")]
    station: Option<String>,
    /// Where a horizon profile's azimuths start: north, south, east or west, with -ccw if they run anticlockwise
    #[arg(long, value_name = "ZERO", value_parser = azimuths, requires = "import")]
    azimuth: Option<Azimuths>,
    /// The unit of a horizon profile's angles: deg, rad or grad, with -zenith if it gives zenith distances
    #[arg(long, value_name = "UNIT", value_parser = angles, requires = "import")]
    angles: Option<Angles>,
    /// Make places the downlink's stations in a coverage study, and not its area
    #[arg(long, requires = "import")]
    downlink: bool,
}

fn column_role(text: &str) -> Result<(String, Role), String> {
    let (column, word) = text.rsplit_once('=').ok_or("write it as COLUMN=ROLE, such as 2=lat")?;
    match Role::ALL.into_iter().find(|role| role.word() == word) {
        Some(role) => Ok((column.into(), role)),
        None => Err(format!("the role must be {}", listed(Role::ALL.map(Role::word), "or"))),
    }
}

fn long_edges(word: &str) -> Result<LongEdges, &'static str> {
    match word {
        "short" => Ok(LongEdges::Short),
        "as-written" => Ok(LongEdges::AsWritten),
        _ => Err("it must be short or as-written"),
    }
}

/// Returns the option whose name is `word`, or an error that lists the valid names.
fn named<T: Copy>(options: &[T], name: fn(T) -> String, word: &str) -> Result<T, String> {
    let found = options.iter().copied().find(|&option| name(option) == word);
    found.ok_or_else(|| format!("it must be {}", listed(options.iter().copied().map(name), "or")))
}

fn azimuths(word: &str) -> Result<Azimuths, String> {
    named(&Azimuths::ALL, Azimuths::word, word)
}

fn angles(word: &str) -> Result<Angles, String> {
    named(&Angles::ALL, Angles::word, word)
}

/// Returns a remark's text, followed by the command-line flag that changes the choice it is about, if there is one.
fn with_flag(remark: &Remark) -> String {
    let flag = match remark.choice {
        None => return remark.text.clone(),
        Some(Choice::Encoding) => "--encoding",
        Some(Choice::Sheet) => "--sheet",
        Some(Choice::Column) => "--column COLUMN=ROLE",
        Some(Choice::LongEdges) => "--long-edges short|as-written",
        Some(Choice::Filter) => "--filter",
        Some(Choice::Satellite) => "--satellite",
        Some(Choice::Station) => "--station",
        Some(Choice::Azimuths) => "--azimuth north|south|east|west[-ccw]",
        Some(Choice::Angles) => "--angles deg|rad|grad[-zenith]",
        Some(Choice::Downlink) => "--downlink",
    };
    format!("{} The option is {flag}.", remark.text)
}

/// Reads a file or standard input, stopping just past `limit` bytes.
fn load(source: &str, limit: usize) -> Checked<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |from: &mut dyn Read| from.take(limit as u64 + 1).read_to_end(&mut bytes);
    let outcome =
        if source == "-" { read(&mut io::stdin()) } else { File::open(source).and_then(|mut file| read(&mut file)) };
    outcome.map_err(|error| InputError::whole(format!("cannot read {source}: {error}")))?;
    Ok(bytes)
}

/// Previews an import, and turns a panic into an error. The third-party readers of workbooks and shapefiles may panic
/// on a damaged file.
fn guarded_preview(request: &Request) -> Preview {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let preview = panic::catch_unwind(|| preview::preview(request));
    panic::set_hook(hook);
    preview.unwrap_or_else(|_| Preview::plain(Err(Remark::new("This file could not be read. It may be damaged."))))
}

impl Input {
    /// Reads the scenario, applies each `--import`, and then applies each `--set`. Each import is described on standard
    /// error.
    pub fn scenario(&self) -> Checked<Value> {
        let mut scenario = any_study::complete(&document::read(&self.scenario_text()?)?)?;
        let mut offers = Vec::new();
        for file in &self.import {
            let (imported, offered) = self.with_import(&scenario, file)?;
            scenario = imported;
            offers.push(offered);
        }
        self.note_idle_flags(&offers);

        let edited = edits::apply(&scenario, &self.set, self.update_assumed)?;
        edits::remark(&edited.left_alone).into_iter().for_each(remarks::say);
        any_study::complete(&edited.scenario)
    }

    /// Warns of each import flag that was given but applies to none of the imported files.
    fn note_idle_flags(&self, offers: &[Offers]) {
        let note = |flag: &str, purpose: &str| remarks::say(format_args!("{flag} had no effect: it {purpose}."));

        if !self.column.is_empty() && offers.iter().all(|file| file.columns.is_none()) {
            note("--column", "is for a table of places or a horizon profile");
        }
        if self.sheet.is_some() && offers.iter().all(|file| file.sheets.names.is_empty()) {
            note("--sheet", "is for a workbook of several sheets, or an archive of several files");
        }
        if self.long_edges.is_some() && offers.iter().all(|file| file.long_edges.is_none()) {
            note("--long-edges", "is for an outline with an edge of over 180°");
        }
        if self.filter.is_some() && offers.iter().all(|file| !file.filter) {
            note("--filter", "is for element sets");
        }
        if self.station.is_some() && offers.iter().all(|file| file.stations.names.is_empty()) {
            note("--station", "is for a file with one horizon profile");
        }
        if self.azimuth.is_some() && offers.iter().all(|file| file.azimuths.names.is_empty()) {
            note("--azimuth", "is for a horizon profile");
        }
        if self.angles.is_some() && offers.iter().all(|file| file.angles.names.is_empty()) {
            note("--angles", "is for a horizon profile");
        }
        if self.downlink && offers.iter().all(|file| !file.downlink) {
            note("--downlink", "is for places in a coverage study");
        }
        if self.satellite.is_some() && offers.iter().all(|file| file.satellites.names.is_empty()) {
            note(
                "--satellite",
                "picks one of several element sets for a study of one orbit. A coverage study uses every element set that matches --filter",
            );
        }
    }

    fn scenario_text(&self) -> Checked<String> {
        let is_preset = self.scenario.starts_with(presets::PREFIX) || presets::text(&self.scenario).is_ok();
        if is_preset && !Path::new(&self.scenario).exists() {
            return presets::text(&self.scenario).map(String::from);
        }
        if permalink::looks_like_one(&self.scenario) && !Path::new(&self.scenario).exists() {
            return Ok(self.scenario.clone());
        }
        let bytes = load(&self.scenario, text::MAX_BYTES)?;
        text::check_size(bytes.len())?;
        text::decode_as(&bytes, self.encoding.as_deref()).map_err(|error| {
            let choice = text::lacks_encoding(&error).then_some(Choice::Encoding);
            InputError::whole(with_flag(&Remark { text: error.to_string(), choice }))
        })
    }

    /// Returns the scenario with one file imported into it, and the choices that the file offers for reading it.
    fn with_import(&self, scenario: &Value, file: &str) -> Checked<(Value, Offers)> {
        let choices = Choices {
            encoding: self.encoding.clone(),
            sheet: self.sheet.clone(),
            roles: self.column.clone(),
            long_edges: self.long_edges,
            filter: self.filter.clone().unwrap_or_default(),
            satellite: self.satellite.clone(),
            station: self.station.clone(),
            azimuths: self.azimuth,
            angles: self.angles,
            as_downlink: self.downlink,
        };
        let request = Request { scenario: scenario.to_string(), bytes: load(file, MAX_FILE_BYTES)?, choices };
        let preview = guarded_preview(&request);
        let proposal =
            preview.outcome.map_err(|problem| InputError::whole(format!("{file}: {}", with_flag(&problem))))?;

        remarks::say(format_args!("{file}: {}", proposal.summary));
        if let Some(columns) = &preview.used_columns {
            remarks::say(format_args!("{file}: {columns}"));
        }
        for note in &preview.notes {
            remarks::say(format_args!("{file}: {}", with_flag(note)));
        }
        for entry in &proposal.left_out {
            remarks::say(format_args!("{file}: Left out: {entry}"));
        }

        let imported = any_study::complete(&document::read(&proposal.scenario)?)?;
        Ok((imported, preview.offers))
    }
}
