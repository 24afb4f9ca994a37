//! The letters and names of the hemispheres, in the languages whose headings are understood.

use crate::format::angle::Kind;

/// What a cell of a hemisphere's column says.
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
    (Side::North, "n north northern nord norte noord norden с север 북 북위 北 北纬 北緯"),
    (Side::South, "s south southern sud sur sul süd sued süden zuid z syd ю юг 남 남위 南 南纬 南緯"),
    (Side::East, "e east eastern est este leste l ost osten oost ö öst øst в восток 동 동경 東 东 东经 東経"),
    (Side::West, "w west western oeste ouest ovest westen v väst vest з запад 서 서경 西 西经 西経"),
    (Side::LetterO, "o"),
];

impl Side {
    pub fn of(cell: &str) -> Option<Self> {
        let cell = cell.trim_end_matches('.').to_lowercase();
        WORDS.iter().find(|(_, words)| words.split(' ').any(|word| word == cell)).map(|&(side, _)| side)
    }

    /// Returns the angle that it is a side of.
    pub fn kind(self) -> Kind {
        match self {
            Self::North | Self::South => Kind::Latitude,
            Self::East | Self::West | Self::LetterO => Kind::Longitude,
        }
    }

    /// Returns its letter in English, given what the table means by an O.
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
