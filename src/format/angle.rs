//! Latitudes and longitudes as people write them.

use super::number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Latitude,
    Longitude,
}

/// Reads decimal degrees, or degrees, minutes and seconds, with a sign or with one of N, S, E and W
/// at either end. Gives the kind too, if a letter tells it.
pub fn parse(text: &str) -> Option<(f64, Option<Kind>)> {
    let text = text.trim().to_ascii_uppercase().replace(['−', '–'], "-").replace("DEG", "°");
    let text = ["NORTH", "SOUTH", "EAST", "WEST"].iter().fold(text, |text, word| text.replace(word, &word[..1]));
    let letter = |c: Option<char>| c.filter(|c| "NSEW".contains(*c));
    let (side, body) = match (letter(text.chars().next()), letter(text.chars().next_back())) {
        (Some(side), None) => (Some(side), &text[1..]),
        (None, Some(side)) => (Some(side), &text[..text.len() - 1]),
        _ => (None, &text[..]),
    };
    let (negative, body) = body.trim().strip_prefix('-').map_or((false, body), |rest| (true, rest));
    let parts: Vec<&str> = body
        .split(|c: char| c.is_whitespace() || "°º˚'′’‘\"″”“:도분초".contains(c))
        .filter(|part| !part.is_empty())
        .collect();
    let values: Vec<f64> = parts
        .iter()
        .map(|part| number::decimal(part).filter(|value| value.is_sign_positive()))
        .collect::<Option<_>>()?;
    let (_, leading) = values.split_last().filter(|_| values.len() <= 3 && !(negative && side.is_some()))?;
    let well_formed =
        leading.iter().all(|value| value.fract() == 0.0) && values[1..].iter().all(|&value| value <= 60.0);
    let degrees = values.iter().zip([1.0, 60.0, 3600.0]).map(|(value, per_degree)| value / per_degree).sum::<f64>();
    let kind = side.map(|side| if "NS".contains(side) { Kind::Latitude } else { Kind::Longitude });
    well_formed.then(|| {
        (number::rounded(if negative || matches!(side, Some('S' | 'W')) { -degrees } else { degrees }, 13), kind)
    })
}

/// Reads an angle that must be of this kind.
pub fn of_kind(text: &str, kind: Kind) -> Option<f64> {
    parse(text).filter(|(_, told)| told.is_none_or(|told| told == kind)).map(|(degrees, _)| degrees)
}

/// Two angles in one text, such as `52.0, 4.4` or `52°N 4°24'E`, in the order in which they stand.
pub fn pair(text: &str) -> Option<[(f64, Option<Kind>); 2]> {
    const LONGEST: usize = 80;
    let text = text.trim().trim_matches(['(', ')', '[', ']']).trim();
    if text.len() > LONGEST {
        return None;
    }
    let marks = [',', ';', '/'];
    let halves = |at: usize| {
        let (first, second) = text.split_at(at);
        Some([parse(first.trim().trim_end_matches(marks))?, parse(second.trim().trim_start_matches(marks))?])
    };

    // Letters show where one angle ends: after the first if they trail, and before the second if they lead.
    let is_side = |c: char| "NSEWnsew".contains(c);
    let letters = Vec::from_iter(text.match_indices(is_side).map(|(at, _)| at));
    let is_lettered = |[a, b]: &[(f64, Option<Kind>); 2]| a.1.is_some() && b.1.is_some() && a.1 != b.1;
    let cuts = letters.iter().map(|&at| if text.starts_with(is_side) { at } else { at + 1 });
    if let Some(angles) = cuts.filter_map(halves).find(is_lettered) {
        return Some(angles);
    }

    // Without letters there must be just one place to cut.
    let only = |mark: &str| text.find(mark).filter(|_| text.matches(mark).count() == 1);
    let between_two_words = text.find(char::is_whitespace).filter(|_| text.split_whitespace().count() == 2);
    halves(only(";").or(only("/")).or(only(", ")).or(between_two_words).or(only(","))?)
}

/// A latitude and a longitude, in that order unless their letters say otherwise.
pub fn position([first, second]: [(f64, Option<Kind>); 2]) -> Option<[f64; 2]> {
    match (first.1, second.1) {
        (None | Some(Kind::Latitude), None | Some(Kind::Longitude)) => Some([first.0, second.0]),
        (Some(Kind::Longitude), Some(Kind::Latitude)) => Some([second.0, first.0]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_latitude() {
        for text in [
            "-33.875",
            "−33,875°",
            "33.875 S",
            "s33.875",
            "33°52'30\"S",
            "33° 52′ 30″ S",
            "-33:52:30",
            "S 33 52.5",
            "33º52’30”s",
        ] {
            assert_eq!(of_kind(text, Kind::Latitude), Some(-33.875), "{text}");
        }
        assert_eq!(of_kind("-0°30'", Kind::Longitude), Some(-0.5));
        for text in ["", "N", "33 E", "-33 S", "33 75", "33.5 30", "1 2 3 4", "33 -5", "nan"] {
            assert_eq!(of_kind(text, Kind::Latitude), None, "{text}");
        }
    }
}
