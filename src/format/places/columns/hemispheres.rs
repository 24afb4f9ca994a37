//! Finds the columns of hemispheres. One that is left unused would put places on the wrong side of the Earth, so a
//! column that may be one is either used or asked about.

use std::collections::BTreeSet;

use super::Columns;
use crate::format::{
    angle::{self, Kind},
    places::{
        heading::{self, Claim, Part},
        role::{AngleRoles, LATITUDE, LONGITUDE, Role},
        side::{self, Side},
    },
};

/// Headings in the languages in which O is the east.
const GERMANIC_HEADINGS: &str = "länge laenge längengrad breite breitengrad lengtegraad breedtegraad ost ow";
/// Headings in the languages in which O is the west.
const ROMANCE_HEADINGS: &str = "nombre nome nom estación estação stazione longitudine latitudine hemisferio hemisfério \
                                emisfero hémisphère oeste ovest ouest eo";
/// S and L are also radio bands, which tables of stations often list.
const BAND_HEADINGS: &str = "band bands banda bande";
/// A column of hemispheres has at most this many different words.
const MAX_WORDS: usize = 4;

impl Columns<'_> {
    /// Finds the hemisphere's column. With no heading, it must stand right after the angle's `last` part.
    pub(super) fn find_side(&mut self, angle: &AngleRoles, last: usize) {
        if self.has(angle.side) {
            return;
        }
        let is_headed = |claim| match claim {
            Claim::BarePart(part) => part == Part::Side,
            Claim::Angle(kind, _) => kind == angle.kind,
            _ => false,
        };
        let mut candidates = self.open(is_headed);
        if self.open(|claim| claim == Claim::Blank).contains(&(last + 1)) {
            candidates.push(last + 1);
        }

        if let Some(column) = candidates.into_iter().find(|&column| self.is_side(column, angle.kind)) {
            self.roles[column] = Some(angle.side);
        }
    }

    /// Finds what the letter O means, and asks about any unused column that may hold hemispheres.
    pub(super) fn settle_hemispheres(&mut self) {
        let is_in_one_cell = self.roles.iter().any(|role| matches!(role, Some(Role::LatLon | Role::LonLat)));
        if is_in_one_cell && (self.has(LATITUDE.side) || self.has(LONGITUDE.side)) {
            self.question =
                Some("a column of hemispheres needs the latitude and the longitude in separate columns".into());
        }

        let about_o = self
            .holder(LONGITUDE.side)
            .or(self.holder(LONGITUDE.degrees))
            .and_then(|column| self.settle_letter_o(column));
        let about_unused = || {
            let (column, angle) =
                [&LATITUDE, &LONGITUDE].into_iter().find_map(|angle| Some((self.doubtful_side(angle)?, angle)))?;
            Some(format!(
                "{} may hold the {}'s hemispheres. Give it that role, or mark it as not used",
                self.title(column),
                angle.name
            ))
        };
        self.question = self.question.clone().or(about_o).or_else(about_unused);
    }

    /// Returns what O means in the headings' language. It stays [`Side::LetterO`] if they do not tell.
    pub(super) fn o_by_language(&self) -> Side {
        let is_in = |words| self.grid.headings.iter().any(|title| heading::mentions(title, words));
        match (is_in(GERMANIC_HEADINGS), is_in(ROMANCE_HEADINGS)) {
            (true, false) => Side::East,
            (false, true) => Side::West,
            _ => Side::LetterO,
        }
    }

    /// Tells the meaning of O from the other side that its column names, or else from the headings' language.
    /// Returns a question if neither tells.
    fn settle_letter_o(&mut self, column: usize) -> Option<String> {
        let in_heading = self.grid.heading(column).split(|c: char| !c.is_alphabetic());
        let in_cells: Vec<Side> = self.values(column).flat_map(side::named_in).collect();
        let named: Vec<Side> = in_heading.filter_map(Side::of).chain(in_cells.iter().copied()).collect();

        self.meaning_of_o = match (named.contains(&Side::West), named.contains(&Side::East)) {
            (true, false) => Side::East,
            (false, true) => Side::West,
            (false, false) => self.o_by_language(),
            (true, true) => Side::LetterO,
        };

        let other_remedy = if self.has(LONGITUDE.side) {
            ", or mark that column as not used and take the longitude as east or as west"
        } else {
            ""
        };
        (in_cells.contains(&Side::LetterO) && self.meaning_of_o == Side::LetterO).then(|| {
            format!(
                "the O in {} may be east (Ost) or west (oeste). Write E or W there{other_remedy}",
                self.title(column)
            )
        })
    }

    /// Returns an undecided column that may hold the hemispheres of an angle that has neither signs nor letters.
    fn doubtful_side(&self, angle: &AngleRoles) -> Option<usize> {
        let degrees = self.holder(angle.degrees)?;
        let shows_its_side = |cell| {
            angle::parse(&side::in_english(cell, Side::East))
                .is_some_and(|value| value.degrees < 0.0 || value.kind.is_some())
        };
        if self.has(angle.side) || self.values(degrees).any(shows_its_side) {
            return None;
        }

        let last_part = self.holder(angle.seconds).or(self.holder(angle.minutes)).unwrap_or(degrees);
        let other_kind = if angle.kind == Kind::Latitude { Kind::Longitude } else { Kind::Latitude };
        let is_one_of_a_pair = (0..self.roles.len()).any(|column| self.is_side(column, other_kind));

        self.open(|_| true).into_iter().find(|&column| {
            let is_next = column == last_part + 1;
            if heading::mentions(self.grid.heading(column), BAND_HEADINGS) {
                false
            } else if self.is_side(column, angle.kind) {
                let changes_a_sign = |cell| !matches!(Side::of(cell), Some(Side::North | Side::East));
                (is_next || is_one_of_a_pair) && self.values(column).any(changes_a_sign)
            } else {
                !self.is_side(column, other_kind)
                    && self.is_headed_as_sides(column, angle.kind, is_next)
                    && self.has_few_words(column)
            }
        })
    }

    /// Whether a heading speaks of hemispheres. Two letters such as `K/G` do so only right after their angle.
    fn is_headed_as_sides(&self, column: usize, kind: Kind, is_next: bool) -> bool {
        let is_short_word =
            |word: &str| (1..=2).contains(&word.chars().count()) && word.chars().all(char::is_alphabetic);
        let letters = self.grid.heading(column).split_once('/');
        let is_two_letters = letters.is_some_and(|(first, second)| is_short_word(first) && is_short_word(second));

        matches!(self.claims[column], Claim::BarePart(Part::Side))
            || self.claims[column] == Claim::Angle(kind, Part::Side)
            || is_next && is_two_letters
    }

    /// Whether a column holds only a few different words, as one of hemispheres in an unknown language would.
    fn has_few_words(&self, column: usize) -> bool {
        let words: BTreeSet<String> = self.values(column).map(str::to_lowercase).collect();
        words.len() <= MAX_WORDS && self.all(column, |cell| cell.chars().all(|c| c.is_alphabetic() || "./".contains(c)))
    }
}
