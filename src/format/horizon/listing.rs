//! A horizon profile as a file has it, and its conversion into degrees from north through east.

use super::convention::{Angles, Azimuths};
use crate::format::{
    import::choices::{Choice, Menu, Reading, Remark},
    number::{decimals, exact, rounded},
};

/// An azimuth from north through east and an elevation, °.
pub type Direction = [f64; 2];

/// An azimuth may pass a whole turn by this much, °, as one that closes a polygon does.
const AZIMUTH_OVERRUN_DEG: f64 = 1.0;
/// Angles are kept to this many decimals of a degree, which keeps a link short.
const DECIMALS: i32 = 6;
/// The most stations whose profiles one file may hold.
pub const MAX_SKYLINES: usize = 1000;

/// One station's horizon profile.
#[derive(Clone, Debug, PartialEq)]
pub struct Skyline {
    /// The name that the file gives to the station, which is empty if the file gives none.
    pub station: String,
    pub directions: Vec<Direction>,
}

/// One point of a profile, as it is written.
pub struct Entry {
    pub line: usize,
    pub station: String,
    /// The azimuth, and then the elevation or the zenith distance.
    pub angles: [f64; 2],
}

/// A file's points, with what the file says of their convention. If a convention is in doubt, its `Err` explains why in
/// whole sentences.
pub struct Listing {
    pub entries: Vec<Entry>,
    pub azimuths: Result<Azimuths, String>,
    pub angles: Result<Angles, String>,
    /// Whether the file itself gives the unit of its angles, so that no menu of units is needed.
    pub states_its_angles: bool,
    /// The angle that is added to every azimuth, °.
    pub rotation_deg: f64,
}

impl Listing {
    /// Returns a listing of azimuths from north through east and elevations, in degrees.
    pub fn usual(entries: Vec<Entry>) -> Self {
        Self {
            entries,
            azimuths: Ok(Azimuths::FROM_NORTH),
            angles: Ok(Angles::USUAL),
            states_its_angles: true,
            rotation_deg: 0.0,
        }
    }

    /// Returns each station's profile, read in the convention that the user chose, or else in the file's. It returns an
    /// error if the convention is in doubt.
    pub fn skylines(self, reading: &mut Reading) -> Result<Vec<Skyline>, Remark> {
        let azimuths = reading.choices.azimuths.map_or(self.azimuths, Ok);
        let angles = reading.choices.angles.map_or(self.angles, Ok);
        reading.offers.azimuths = menu(&Azimuths::ALL, &azimuths, Azimuths::label);
        if !self.states_its_angles || reading.choices.angles.is_some() {
            reading.offers.angles = menu(&Angles::ALL, &angles, Angles::label);
        }

        let angles = angles.map_err(|doubt| Remark::about(Choice::Angles, doubt))?;
        let azimuths = azimuths.map_err(|doubt| Remark::about(Choice::Azimuths, doubt))?;
        reading.notes.push(Remark::about(Choice::Azimuths, format!("Azimuths are read as {}.", azimuths.label())));

        let mut skylines: Vec<Skyline> = Vec::new();
        for Entry { line, station, angles: written } in self.entries {
            let [azimuth, elevation] = checked(angles.in_degrees(written), line)?;
            let direction = [azimuths.bearing_deg(azimuth) + self.rotation_deg, elevation];
            match skylines.iter_mut().find(|skyline| skyline.station.eq_ignore_ascii_case(&station)) {
                Some(skyline) => skyline.directions.push(direction),
                None => skylines.push(Skyline { station, directions: vec![direction] }),
            }
            if skylines.len() > MAX_SKYLINES {
                return Err(Remark::new(format!(
                    "Line {line}: a file may hold the horizons of at most {MAX_SKYLINES} stations."
                )));
            }
        }

        for skyline in &mut skylines {
            run_clockwise_from_north(&mut skyline.directions);
        }
        if skylines.is_empty() { Err(Remark::new("This horizon profile has no points.")) } else { Ok(skylines) }
    }
}

fn menu<T: Copy + PartialEq>(all: &[T], taken: &Result<T, String>, label: fn(T) -> String) -> Menu {
    Menu {
        names: all.iter().copied().map(label).collect(),
        taken: all.iter().position(|each| taken.as_ref() == Ok(each)),
    }
}

/// Refuses an azimuth or an elevation, °, that is out of range.
fn checked(direction: [f64; 2], line: usize) -> Result<[f64; 2], Remark> {
    let [azimuth, elevation] = direction;
    let refuse = |what: &str, degrees: f64, limit: u16| {
        let value = exact(rounded(degrees, 6));
        Err(Remark::new(format!(
            "Line {line}: the horizon's {what} is {value}°, but must be from −{limit}° to {limit}°."
        )))
    };

    if azimuth.abs() > 360.0 + AZIMUTH_OVERRUN_DEG {
        return refuse("azimuth", azimuth, 360);
    }
    if decimals(elevation, DECIMALS).abs() > 90.0 {
        return refuse("elevation", elevation, 90);
    }
    Ok(direction)
}

/// Wraps the azimuths into 0° to 360°, and orders the points as one clockwise turn from north. Their order matters
/// where two points of one azimuth make a wall.
fn run_clockwise_from_north(directions: &mut [Direction]) {
    let steps = || directions.windows(2).map(|pair| pair[1][0] - pair[0][0]);
    if steps().filter(|&step| step < 0.0).count() > steps().filter(|&step| step > 0.0).count() {
        directions.reverse();
    }

    let bearings: Vec<f64> = directions.iter().map(|&[bearing, _]| bearing).collect();

    // A point that reaches north from the west, or a whole turn after north, is at 360°.
    let mut previous = 0.0;
    for (index, [azimuth, elevation]) in directions.iter_mut().enumerate() {
        let wrapped = decimals(azimuth.rem_euclid(360.0), DECIMALS) % 360.0;
        let has_turned = previous > 0.0 || index > 0 && bearings[index] - bearings[index - 1] > 180.0;
        *azimuth = if wrapped == 0.0 && has_turned { 360.0 } else { wrapped };
        *elevation = decimals(*elevation, DECIMALS);
        previous = wrapped;
    }

    // A step crosses north if it falls far back, or if wrapping took a turn off it.
    let crosses_north = |&index: &usize| {
        let step = directions[index][0] - directions[index - 1][0];
        step < -180.0 || step <= 0.0 && bearings[index] - bearings[index - 1] > step + 180.0
    };
    if let Some(first_past_north) = (1..directions.len()).find(crosses_north) {
        directions.rotate_left(first_past_north);
    }
}
