//! The choices that a user may make about an imported file, the options on offer, and the reader's notes and errors.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::{
    InputError,
    format::{
        error::{listed, quoted},
        horizon::convention::{Angles, Azimuths},
        places::role::Role,
    },
};

/// The most sheets or files that a message names.
const NAMED_SHEETS: usize = 12;

/// How to read an edge of over 180° of longitude.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LongEdges {
    /// The edge runs the short way round, across the antimeridian.
    Short,
    AsWritten,
}

/// The user's choices about how to read a file. Whatever is not chosen is detected from the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub encoding: Option<String>,
    /// The name of the workbook's sheet, or of the file in an archive, that is to be read.
    pub sheet: Option<String>,
    /// The roles given to columns, each named by its heading or its number from 1. A later choice overrules an earlier
    /// one.
    pub roles: Vec<(String, Role)>,
    pub long_edges: Option<LongEdges>,
    /// The text that a satellite's name must contain for the satellite to be imported.
    pub filter: String,
    /// A satellite's name or catalogue number, for a study of one orbit.
    pub satellite: Option<String>,
    /// The name of the station, or its number from 1, that takes a horizon profile.
    pub station: Option<String>,
    /// Where a horizon profile's azimuths start, and which way they run.
    pub azimuths: Option<Azimuths>,
    /// The unit and kind of a horizon profile's angles.
    pub angles: Option<Angles>,
    /// Whether imported places become the downlink's ground stations, and not the area's points.
    pub as_downlink: bool,
}

impl Choices {
    /// Returns whether the user's latest choice of columns makes a table a horizon profile (true) or places (false), or
    /// `None` if no choice decides that.
    pub fn asks_for_a_horizon(&self) -> Option<bool> {
        let (_, role) = self.roles.iter().rfind(|(_, role)| role.is_of_a_horizon() || role.rivals(Role::LatLon))?;
        Some(role.is_of_a_horizon())
    }
}

/// One of the [`Choices`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Choice {
    Encoding,
    Sheet,
    Column,
    LongEdges,
    Filter,
    Satellite,
    Station,
    Azimuths,
    Angles,
    Downlink,
}

/// A table's first rows, and the role of each column.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnOffer {
    pub headings: Vec<String>,
    pub roles: Vec<Role>,
    pub rows: Vec<Vec<String>>,
}

/// Some names to choose from, and the one that was taken.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Menu {
    pub names: Vec<String>,
    pub taken: Option<usize>,
}

/// The choices that apply to a file, each with the option that the reading used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Offers {
    pub encoding: bool,
    pub sheets: Menu,
    pub columns: Option<ColumnOffer>,
    pub long_edges: Option<LongEdges>,
    pub filter: bool,
    pub satellites: Menu,
    pub stations: Menu,
    /// The menu of azimuth conventions, whose options are those of [`Azimuths::ALL`].
    pub azimuths: Menu,
    /// The menu of angle units and kinds, whose options are those of [`Angles::ALL`].
    pub angles: Menu,
    pub downlink: bool,
}

/// A note on a file, or the reason that it cannot be read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remark {
    /// The remark's text, in whole sentences.
    pub text: String,
    /// The choice with which the user can respond to the remark, if there is one.
    pub choice: Option<Choice>,
}

impl Remark {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), choice: None }
    }

    /// Returns a remark to which the user can respond with `choice`.
    pub fn about(choice: Choice, text: impl Into<String>) -> Self {
        Self { text: text.into(), choice: Some(choice) }
    }

    /// Turns a reader's error clause, which may start "line N: ", into a sentence.
    pub fn of_problem(mut problem: String) -> Self {
        if let Some(first) = problem.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        Self::new(problem + ".")
    }
}

impl From<InputError> for Remark {
    fn from(error: InputError) -> Self {
        Self::new(error.sentence())
    }
}

/// The state of one import: the user's choices that go in, and the offers and notes that come out with the result.
#[derive(Default)]
pub struct Reading {
    pub choices: Choices,
    pub offers: Offers,
    pub notes: Vec<Remark>,
    /// A sentence that lists the columns' roles, for an interface that has no menus to show them.
    pub used_columns: Option<String>,
}

impl Reading {
    pub fn new(choices: Choices) -> Self {
        Self { choices, ..Self::default() }
    }

    /// Adds a note, in whole sentences, that concerns none of the choices.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(Remark::new(text));
    }

    /// Offers some sheets or files, and gives the index of the chosen one, or else of the only likely one.
    pub fn choose_sheet(&mut self, names: Vec<String>, likely: &[usize], what: &str) -> Result<usize, Remark> {
        let all = || quoted_list(&names);
        let taken = match (&self.choices.sheet, likely) {
            // macOS stores accented letters and Korean syllables in parts, which look the same as the typed ones.
            (Some(chosen), _) => names
                .iter()
                .position(|name| name == chosen)
                .or_else(|| names.iter().position(|name| name.nfc().eq(chosen.nfc())))
                .ok_or_else(|| format!("There is no {what} {}. The file has {}.", quoted(chosen), all())),
            (None, [only]) => Ok(*only),
            (None, []) => Err(format!("No {what} holds anything that can be used. The file has {}.", all())),
            (None, several) => {
                let candidates = quoted_list(several.iter().map(|&index| &names[index]));
                Err(format!("Choose which {what} to import: {candidates} could each be used."))
            }
        };

        if names.len() > 1 {
            if self.choices.sheet.is_none()
                && let Ok(index) = taken
            {
                let note = format!("Only the {what} {} is used.", quoted(&names[index]));
                self.notes.push(Remark::about(Choice::Sheet, note));
            }
            self.offers.sheets = Menu { names, taken: taken.as_ref().ok().copied() };
        }
        taken.map_err(|text| Remark::about(Choice::Sheet, text))
    }
}

fn quoted_list<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    listed(names.into_iter().take(NAMED_SHEETS).map(|name| quoted(name)), "and")
}
