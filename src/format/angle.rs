//! Latitudes and longitudes as people write them: in decimal degrees, or in degrees, minutes and seconds.

use super::number;

/// The marks that may follow the degrees, the minutes or the seconds. The last three are their Korean names.
const UNIT_MARKS: &str = "°º˚'′’‘\"″”“:도분초";
/// A longer text, in bytes, is not tried as a pair of angles.
const MAX_PAIR_LENGTH: usize = 80;

/// Which coordinate an angle is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Latitude,
    Longitude,
}

/// An angle as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    /// The angle in degrees, positive to the north or the east.
    pub degrees: f64,
    /// Whether the angle is a latitude or a longitude, which is known only if the text names a hemisphere.
    pub kind: Option<Kind>,
}

/// A latitude, °N, and a longitude, °E. Their ranges are not checked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub lat_deg: f64,
    pub lon_deg: f64,
}

/// Reads decimal degrees, or degrees, minutes and seconds, with a sign or with one of N, S, E and W
/// at either end.
pub fn parse(text: &str) -> Option<Angle> {
    let mut text = text.trim().to_ascii_uppercase().replace(['−', '–'], "-").replace("DEG", "°");
    for word in ["NORTH", "SOUTH", "EAST", "WEST"] {
        text = text.replace(word, &word[..1]);
    }

    let (hemisphere, signed) = split_hemisphere(&text);
    let degrees = match (signed.trim().strip_prefix('-'), hemisphere) {
        (Some(_), Some(_)) => return None,
        (Some(unsigned), None) => -sexagesimal(unsigned)?,
        (None, Some('S' | 'W')) => -sexagesimal(signed)?,
        (None, _) => sexagesimal(signed)?,
    };
    let kind = hemisphere.map(|letter| if matches!(letter, 'N' | 'S') { Kind::Latitude } else { Kind::Longitude });
    Some(Angle { degrees: number::rounded(degrees, 13), kind })
}

/// Returns the hemisphere's letter, if exactly one end of the text has one, and the rest of the text.
fn split_hemisphere(text: &str) -> (Option<char>, &str) {
    let is_hemisphere = |letter: &char| "NSEW".contains(*letter);
    let leading = text.chars().next().filter(is_hemisphere);
    let trailing = text.chars().next_back().filter(is_hemisphere);
    match (leading, trailing) {
        (Some(_), None) => (leading, &text[1..]),
        (None, Some(_)) => (trailing, &text[..text.len() - 1]),
        _ => (None, text),
    }
}

/// Reads unsigned degrees, with any minutes and seconds. Only the last part may have a fraction.
fn sexagesimal(text: &str) -> Option<f64> {
    let parts: Vec<f64> = text
        .split(|c: char| c.is_whitespace() || UNIT_MARKS.contains(c))
        .filter(|part| !part.is_empty())
        .map(|part| number::decimal(part).filter(|value| value.is_sign_positive()))
        .collect::<Option<_>>()?;

    let is_whole = |value: f64| value.fract() == 0.0;
    match parts[..] {
        [degrees] => Some(degrees),
        [degrees, minutes] if is_whole(degrees) && minutes <= 60.0 => Some(degrees + minutes / 60.0),
        [degrees, minutes, seconds] if is_whole(degrees) && is_whole(minutes) && minutes <= 60.0 && seconds <= 60.0 => {
            Some(degrees + minutes / 60.0 + seconds / 3600.0)
        }
        _ => None,
    }
}

/// Reads an angle that must be of this kind, in degrees north or east.
pub fn of_kind(text: &str, kind: Kind) -> Option<f64> {
    let angle = parse(text)?;
    angle.kind.is_none_or(|stated| stated == kind).then_some(angle.degrees)
}

/// Reads two angles from one text, such as `52.0, 4.4` or `52°N 4°24'E`, in the order in which they are written.
pub fn pair(text: &str) -> Option<[Angle; 2]> {
    let text = text.trim().trim_matches(['(', ')', '[', ']']).trim();
    if text.len() > MAX_PAIR_LENGTH {
        return None;
    }

    // Letters show where one angle ends: after the first if they trail, and before the second if they lead.
    let is_hemisphere = |c: char| "NSEWnsew".contains(c);
    let letters_lead = text.starts_with(is_hemisphere);
    for (at, _) in text.match_indices(is_hemisphere) {
        if let Some([first, second]) = pair_cut_at(text, if letters_lead { at } else { at + 1 })
            && first.kind.is_some()
            && second.kind.is_some()
            && first.kind != second.kind
        {
            return Some([first, second]);
        }
    }

    // Without letters there must be just one place to cut.
    let only = |mark: &str| text.find(mark).filter(|_| text.matches(mark).count() == 1);
    let between_two_words = text.find(char::is_whitespace).filter(|_| text.split_whitespace().count() == 2);
    let cut = only(";").or(only("/")).or(only(", ")).or(between_two_words).or(only(","))?;
    pair_cut_at(text, cut)
}

fn pair_cut_at(text: &str, at: usize) -> Option<[Angle; 2]> {
    const SEPARATORS: [char; 3] = [',', ';', '/'];
    let (before, after) = text.split_at(at);
    let first = parse(before.trim().trim_end_matches(SEPARATORS))?;
    let second = parse(after.trim().trim_start_matches(SEPARATORS))?;
    Some([first, second])
}

/// Returns the position that two angles give. The latitude is first, unless their hemisphere letters say otherwise.
pub fn position([first, second]: [Angle; 2]) -> Option<Position> {
    match (first.kind, second.kind) {
        (None | Some(Kind::Latitude), None | Some(Kind::Longitude)) => {
            Some(Position { lat_deg: first.degrees, lon_deg: second.degrees })
        }
        (Some(Kind::Longitude), Some(Kind::Latitude)) => {
            Some(Position { lat_deg: second.degrees, lon_deg: first.degrees })
        }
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
