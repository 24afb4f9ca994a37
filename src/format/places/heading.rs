//! What a heading says that its column holds.
//!
//! A heading is recognised only if every word of it is understood, so `max_elevation`, `antenna height` and `lat_error`
//! are not. The `columns` module then checks that the cells agree with the heading.

use super::side::Side;
use crate::format::angle::Kind;

const LATITUDES: &str = "lat latitude latitud latitudine breite breitengrad breedtegraad 위도 緯度 纬度 широта";
const LONGITUDES: &str =
    "lon long lng longitude longitud longitudine länge laenge längengrad lengtegraad 경도 経度 经度 долгота";
/// The words that head a column of names, with the likeliest first.
const NAMES: &str = "name nom nombre nome naam 이름 지점명 名称 название title label station estación estacion estação \
                     estacao stazione site sitio standort city place ort lugar lieu location target point id code";
const HEIGHTS: &str = "height alt altitude höhe hoehe altura altitud 고도 해발고도 標高 海拔 высота hae";
/// The words for an elevation. A shapefile cuts a field's name to ten letters, as in `min_elevat` and `min_horizo`.
const ELEVATIONS: &str = "elevation elevat elev el";
const HORIZONS: &str = "horizon horizo";
const MASKS: &str = "mask masque maske máscara cutoff";
const PRIORITIES: &str = "priority prio";
const POSITIONS: &str = "coordinates coordinate coords position location geometry geom wkt point";

/// Words that say whose value it is, or on what datum.
const NEUTRAL: &str = "station site ground gs point target place location position coordinates coords geo geodetic \
                       geogr geographic geographical gps wgs wgs84 84 in of the";
const DEGREES: &str = "deg degs degree degrees d dd decimal dec grad grados degrés dms dm ddm";
const MINUTES: &str = "min mins minute minutes m mm";
const SECONDS: &str = "sec secs second seconds s ss";
const SIDES: &str = "hem hemi hemisphere hemisferio hemisfério emisfero hémisphère hemisphäre halbkugel halfrond dir \
                     direction ref ns ew eo ow";
const DATUMS: &str = "above sea level mean ellipsoid ellipsoidal orthometric msl asl amsl masl ü über nn nhn";

/// Words that people run together.
const COMPOUNDS: [(&str, &str); 16] = [
    ("gpslatitude", "latitude"),
    ("gpslongitude", "longitude"),
    ("gpsaltitude", "altitude"),
    ("minelevation", "min elevation"),
    ("minelev", "min elev"),
    ("minel", "min el"),
    ("minhorizon", "min horizon"),
    ("elevationmask", "elevation mask"),
    ("elmask", "el mask"),
    ("latlon", "lat lon"),
    ("latlong", "lat lon"),
    ("latlng", "lat lon"),
    ("lonlat", "lon lat"),
    ("stationname", "station name"),
    ("xcoord", "x"),
    ("ycoord", "y"),
];

/// The part of an angle that a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Degrees,
    /// Degrees to the south, or to the west.
    Opposite,
    Minutes,
    Seconds,
    /// A bare `S`: the seconds, or the south.
    SecondsOrSouth,
    /// Degrees of longitude under the letter O, which is the east or the west by the language.
    EastOrWest,
    /// The hemisphere, if its cells are letters. `Lat (N/S)` may also head whole angles.
    Side,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LengthUnit {
    Metres,
    Kilometres,
    Feet,
}

/// What a heading says of its column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    /// The heading is not understood.
    Nothing,
    /// There is no heading, as under the later columns of a merged one.
    Blank,
    /// The column holds names. The number is the rank of the heading's last word, where 0 is the likeliest.
    Name(usize),
    Angle(Kind, Part),
    /// The heading is `x` or `y`, which is taken as an angle only if no heading names a latitude or a longitude.
    Axis(Kind),
    /// A part that does not name its angle, such as `Min` or `N/S`.
    BarePart(Part),
    /// The column holds both angles. The value is the angle that comes first, if the heading says.
    Position(Option<Kind>),
    Height(Option<LengthUnit>),
    /// The heading is `h` or `z`, which is taken as the height only if no column is headed as a height.
    ShortHeight(Option<LengthUnit>),
    /// The heading is a bare "elevation", which may mean a height or an elevation mask.
    Elevation,
    /// The column holds an elevation in degrees, which is taken as the mask if no column is headed as a mask.
    ElevationAngle,
    Mask,
    Priority,
}

/// Whether a word is in a list of words that are parted by spaces.
pub fn is_one_of(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

impl LengthUnit {
    pub fn of(word: &str) -> Option<Self> {
        let units = [
            ("m meter meters metre metres metros mètres м", Self::Metres),
            ("km kilometer kilometers kilometre kilometres км", Self::Kilometres),
            ("ft feet foot", Self::Feet),
        ];
        units.into_iter().find(|(words, _)| is_one_of(words, word)).map(|(_, unit)| unit)
    }

    pub fn metres(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Kilometres => 1e3,
            Self::Feet => 0.3048,
        }
    }
}

/// Returns the words of a heading, in lower case. Any cell may be tried as a heading, so only its start is read.
pub fn words(heading: &str) -> Vec<String> {
    const MAX_LENGTH: usize = 80;

    // Signs become words, and camel case is parted.
    let mut spaced = String::new();
    let mut after_lower = false;
    for letter in heading.replace("a.s.l", "asl").chars().take(MAX_LENGTH) {
        match letter {
            '°' | 'º' => spaced += " deg ",
            '′' => spaced += " min ",
            '″' => spaced += " sec ",
            _ if letter.is_uppercase() && after_lower => spaced.extend([' ', letter]),
            _ => spaced.push(letter),
        }
        after_lower = letter.is_lowercase();
    }

    let lower = spaced.to_lowercase();
    let mut words = Vec::new();
    for word in lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
        let parts = COMPOUNDS.iter().find(|(compound, _)| *compound == word).map_or(word, |(_, parts)| parts);
        words.extend(parts.split(' ').map(String::from));
    }
    words
}

struct Words(Vec<String>);

impl Words {
    fn position(&self, list: &str) -> Option<usize> {
        self.0.iter().position(|word| is_one_of(list, word))
    }

    fn has(&self, list: &str) -> bool {
        self.position(list).is_some()
    }

    /// Whether every word is neutral, or in one of these lists.
    fn are_only(&self, lists: &[&str]) -> bool {
        self.0.iter().all(|word| is_one_of(NEUTRAL, word) || lists.iter().any(|list| is_one_of(list, word)))
    }

    /// Which part of an angle the words beside its name ask for.
    fn part(&self, kind: Kind) -> Option<Part> {
        let (names, usual, opposite) = match kind {
            Kind::Latitude => (LATITUDES, "n north nord norte noord nördliche", "south sud sur sul süd zuid südliche"),
            Kind::Longitude => {
                (LONGITUDES, "e east est este leste ost oost östliche", "w west oeste ouest ovest westliche")
            }
        };
        // An O beside an E or a W is the other side, in whichever language.
        if kind == Kind::Longitude && self.has("o") && self.has("e w") && self.are_only(&[names, SIDES, "o e w"]) {
            return Some(Part::Side);
        }
        if kind == Kind::Longitude && self.has("o") && self.are_only(&[names, DEGREES, "o"]) {
            return Some(Part::EastOrWest);
        }
        if !self.are_only(&[names, DEGREES, MINUTES, SECONDS, SIDES, usual, opposite]) {
            return None;
        }

        let has_lone_s = kind == Kind::Latitude && self.has("s") && !self.has(MINUTES);
        let names_both_sides = self.has(usual) && (self.has(opposite) || has_lone_s);
        if self.has(SIDES) || names_both_sides {
            return Some(Part::Side);
        }
        if self.has(opposite) {
            return Some(Part::Opposite);
        }
        if has_lone_s {
            return Some(if self.has(DEGREES) { Part::Opposite } else { Part::SecondsOrSouth });
        }
        Some(match (self.has(DEGREES), self.has(MINUTES), self.has(SECONDS)) {
            (false, true, false) => Part::Minutes,
            (false, false, true) => Part::Seconds,
            _ => Part::Degrees,
        })
    }

    fn angle(&self) -> Option<Claim> {
        match (self.position(LATITUDES), self.position(LONGITUDES)) {
            (Some(lat), Some(lon)) => {
                let first = if lat < lon { Kind::Latitude } else { Kind::Longitude };
                self.are_only(&[LATITUDES, LONGITUDES, DEGREES, "and"]).then_some(Claim::Position(Some(first)))
            }
            (Some(_), None) => Some(Claim::Angle(Kind::Latitude, self.part(Kind::Latitude)?)),
            (None, Some(_)) => Some(Claim::Angle(Kind::Longitude, self.part(Kind::Longitude)?)),
            (None, None) if self.is_axis("y") => Some(Claim::Axis(Kind::Latitude)),
            (None, None) if self.is_axis("x") => Some(Claim::Axis(Kind::Longitude)),
            (None, None) => None,
        }
    }

    fn is_axis(&self, axis: &str) -> bool {
        self.has(axis) && self.are_only(&[axis, DEGREES, "coord coordinate"])
    }

    fn bare_part(&self) -> Option<Claim> {
        if self.0.len() > 1 && self.0.iter().all(|word| Side::of(word).is_some() || is_one_of(SIDES, word)) {
            return Some(Claim::BarePart(Part::Side));
        }

        let joined = self.0.concat();
        let parts = [(MINUTES, Part::Minutes), (SECONDS, Part::Seconds), (SIDES, Part::Side)];
        parts.into_iter().find(|(list, _)| is_one_of(list, &joined)).map(|(_, part)| Claim::BarePart(part))
    }

    fn mask(&self) -> Option<Claim> {
        const MINIMUM: &str = "min minimum minimal lowest";
        if !self.are_only(&[MASKS, ELEVATIONS, MINIMUM, HORIZONS, "deg degree degrees angle"]) {
            return None;
        }
        if self.has(MASKS) || self.has(MINIMUM) && (self.has(ELEVATIONS) || self.has(HORIZONS)) {
            return Some(Claim::Mask);
        }
        (self.has(ELEVATIONS) && self.has("deg degree degrees angle")).then_some(Claim::ElevationAngle)
    }

    fn height(&self) -> Option<Claim> {
        let unit = self.0.iter().find_map(|word| LengthUnit::of(word));
        let rest = Self(self.0.iter().filter(|word| unit.is_none() || LengthUnit::of(word) != unit).cloned().collect());
        let is_above_ground = self.has("ground") && self.has("above");
        if is_above_ground || !rest.are_only(&[HEIGHTS, ELEVATIONS, DATUMS, "h z"]) {
            return None;
        }

        match (self.has(HEIGHTS), self.has(ELEVATIONS)) {
            (false, true) if unit.is_none() && !self.has(DATUMS) => Some(Claim::Elevation),
            (true, _) | (_, true) => Some(Claim::Height(unit)),
            _ => self.has("h z").then_some(Claim::ShortHeight(unit)),
        }
    }

    fn name(&self) -> Option<Claim> {
        // The last word says what it is: a station's id is an id.
        let last = self.0.last()?;
        let rank = NAMES.split_whitespace().position(|name| name == last)?;
        self.are_only(&[NAMES]).then_some(Claim::Name(rank))
    }

    fn unordered_position(&self) -> Option<Claim> {
        (self.has(POSITIONS) && self.are_only(&[POSITIONS])).then_some(Claim::Position(None))
    }
}

impl Claim {
    pub fn of(heading: &str) -> Self {
        let words = Words(words(heading));
        if words.0.is_empty() {
            return match heading.trim() {
                "'" => Self::BarePart(Part::Minutes),
                "\"" | "''" => Self::BarePart(Part::Seconds),
                "" => Self::Blank,
                _ => Self::Nothing,
            };
        }

        words
            .angle()
            .or_else(|| words.mask())
            .or_else(|| (words.has(PRIORITIES) && words.are_only(&[PRIORITIES])).then_some(Self::Priority))
            .or_else(|| words.height())
            .or_else(|| words.bare_part())
            .or_else(|| words.name())
            .or_else(|| words.unordered_position())
            .unwrap_or(Self::Nothing)
    }

    /// Whether the claim is of this kind of angle, or of a part of it.
    pub fn is_of(self, kind: Kind) -> bool {
        matches!(self, Self::Angle(own, _) | Self::Axis(own) if own == kind)
    }
}

/// Whether some text has one of these words, which are parted by spaces.
pub fn mentions(text: &str, list: &str) -> bool {
    text.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(|word| is_one_of(list, word))
}

/// Whether a cell holds only units, as in a second row of headings.
pub fn is_unit(cell: &str) -> bool {
    let is_known = |word: &String| {
        LengthUnit::of(word).is_some()
            || [DEGREES, MINUTES, SECONDS, SIDES, "n e w"].iter().any(|list| is_one_of(list, word))
    };
    words(cell).iter().all(is_known)
}
