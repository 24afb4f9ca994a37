//! The words in which a file may state the zero and the sense of its azimuths.
//!
//! A stem is looked for anywhere in a line, since some languages inflect their words, join them, or have no spaces.

use super::headings;
use crate::format::places::heading::mentions;

pub const WEST: usize = 3;

/// The names of north, east, south and west.
const COMPASS_POINTS: [&str; 4] = [
    "north nord norte norden noord noorden norr север севера 북 북쪽 北",
    "east est este ost osten leste oost oosten öst øst восток востока 동쪽 東 东",
    "south sud sur süd süden sul zuid zuiden syd sør юг юга 남 남쪽 南",
    "west ouest oeste ovest westen väst vest запад запада 서쪽 西",
];
/// The stems of the names of north, east, south and west.
const COMPASS_STEMS: [&str; 4] = [
    "",
    "eastw ostazimut östlich öster восто схід сход wschod wschód východ doğu 동쪽 정동 東 东",
    "southw süd sued zuid söder sydlig meridional mezzogiorno юг южн півд połud jih güney etelä νότ νοτ 남 南",
    "westw westazimut westlich väster запад захід заход zachod zachód západ batı 서쪽 정서 西",
];
const AZIMUTH_STEMS: &str = "azimut acimut azymut asimut atsimuut азимут αζιμ 방위 方位";

const CLOCKWISE: &str = "clockwise cw";
const ANTICLOCKWISE: &str = "anticlockwise counterclockwise anti counter ccw acw";
/// The phrases that mean anticlockwise. Commas separate them, since some have several words.
const ANTICLOCKWISE_STEMS: &str = "gegen den uhrzeiger,gegen dem uhrzeiger,gegen uhrzeiger,gegenuhrzeiger,linksdrehend,\
    linksherum,mathematisch positiv,antihor,antiorari,sens trigonom,sens direct,inverse des aiguilles,\
    contraire des aiguilles,contrario a las,contrario al reloj,contrario al de las,contra las agujas,contra del reloj,\
    contra de las agujas,contrário aos ponteiros,contrário ao dos ponteiros,tegen de klok,tegen de wijzers,tegenwijzer,\
    linksom,moturs,motsols,mot klokk,mod uret,vastapäiv,przeciwnie do,przeciwnym do,proti směru,yönünün tersi,\
    против часов,против хода часов,проти годин,반시계,시계 반대,시계반대,反時計,左回り,逆时针,逆時針,反時針";

fn has_stem<'a>(line: &str, mut stems: impl Iterator<Item = &'a str>) -> bool {
    let lower = line.to_lowercase();
    stems.any(|stem| lower.contains(stem))
}

/// Returns the compass point that a word or a letter in lower case names, in right angles from north through east.
pub fn compass_point(word: &str) -> Option<usize> {
    (0..4).find(|&point| mentions(word, COMPASS_POINTS[point]) || word == ["n", "e", "s", "w"][point])
}

pub fn names_point(line: &str, point: usize) -> bool {
    mentions(line, COMPASS_POINTS[point]) || has_stem(line, COMPASS_STEMS[point].split_whitespace())
}

/// Returns whether a line says that something runs clockwise, or `None` if it names no sense.
pub fn says_clockwise(line: &str) -> Option<bool> {
    if mentions(line, ANTICLOCKWISE) || has_stem(line, ANTICLOCKWISE_STEMS.split(',')) {
        return Some(false);
    }
    mentions(line, CLOCKWISE).then_some(true)
}

pub fn is_about_azimuth(line: &str) -> bool {
    headings::mentions_azimuth(line) || has_stem(line, AZIMUTH_STEMS.split(' ')) || says_clockwise(line).is_some()
}
