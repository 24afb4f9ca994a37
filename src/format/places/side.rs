//! The letters and names of the hemispheres, in the languages whose headings are understood.

use crate::format::angle::Kind;

/// The hemisphere that a letter or a word names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    North,
    South,
    East,
    West,
    /// The letter O, which is east in German and Dutch (Ost, oost) and west in the Romance languages (oeste, ovest).
    LetterO,
}

const WORDS: [(Side, &str); 5] = [
    (Side::North, "n north northern nord norte noord norden nördlich nördl boreal с север 북 북위 北 北纬 北緯"),
    (
        Side::South,
        "s south southern sud sur sul süd sued süden südlich südl austral zuid z syd ю юг 남 남위 南 南纬 南緯",
    ),
    (
        Side::East,
        "e east eastern est este leste l ost osten östlich östl oriental oost ö öst øst в восток 동 동경 東 东 东经 東経",
    ),
    (
        Side::West,
        "w west western oeste ouest ovest westen westlich westl occidental v väst vest з запад 서 서경 西 西经 西経",
    ),
    (Side::LetterO, "o"),
];

/// Parts a text into runs of letters and runs of other signs, each with the hemisphere that it names.
fn runs(text: &str) -> Vec<(String, Option<Side>)> {
    // The ordinal sign and a small o both stand in for the degree sign.
    let is_letter = |c: &char| c.is_alphabetic() && *c != 'º';
    let with_side = |run: &[char]| {
        let run = String::from_iter(run);
        let side = if run != "o" && run.starts_with(char::is_alphabetic) { Side::of(&run) } else { None };
        (run, side)
    };
    let signs: Vec<char> = text.chars().collect();
    signs.chunk_by(|a, b| is_letter(a) == is_letter(b)).map(with_side).collect()
}

/// Returns the hemispheres that a cell names, alone or beside its angles.
pub fn named_in(cell: &str) -> Vec<Side> {
    Side::of(cell).map_or_else(|| runs(cell).into_iter().filter_map(|(_, side)| side).collect(), |side| vec![side])
}

/// Returns the text of some angles with each hemisphere as its English letter.
pub fn in_english(text: &str, meaning_of_o: Side) -> String {
    runs(text).iter().map(|(run, side)| side.map_or(run.as_str(), |side| side.letter(meaning_of_o))).collect()
}

impl Side {
    pub fn of(cell: &str) -> Option<Self> {
        let cell = cell.trim_end_matches('.').to_lowercase();
        WORDS.iter().find(|(_, words)| words.split(' ').any(|word| word == cell)).map(|&(side, _)| side)
    }

    /// Returns whether this hemisphere belongs to a latitude or a longitude.
    pub fn kind(self) -> Kind {
        match self {
            Self::North | Self::South => Kind::Latitude,
            Self::East | Self::West | Self::LetterO => Kind::Longitude,
        }
    }

    /// Returns the hemisphere's letter in English, given what the table means by an O.
    pub fn letter(self, meaning_of_o: Self) -> &'static str {
        match if self == Self::LetterO { meaning_of_o } else { self } {
            Self::North => "N",
            Self::South => "S",
            Self::East => "E",
            Self::West => "W",
            Self::LetterO => "O",
        }
    }
}
