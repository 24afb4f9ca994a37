//! Reads one row of a table as a place, once the columns have their roles.

use std::ops::RangeInclusive;

use super::{
    cells,
    heading::LengthUnit,
    role::{AngleRoles, LATITUDE, LONGITUDE, Role},
    side::{self, Side},
};
use crate::format::{
    angle::{self, Position},
    error::quoted,
    number,
    place_line::Location,
    table::Row,
    text,
};

/// The heights of places on the ground, m.
const HEIGHTS_M: RangeInclusive<f64> = -500.0..=9000.0;
const LATITUDES_DEG: RangeInclusive<f64> = -90.0..=90.0;
/// The range of longitudes, °, which covers both conventions: −180° to 180°, and 0° to 360°.
const LONGITUDES_DEG: RangeInclusive<f64> = -180.0..=360.0;
const MASKS_DEG: RangeInclusive<f64> = -20.0..=89.0;

pub struct RowReader<'a> {
    roles: &'a [Role],
    decimal_comma: bool,
    meaning_of_o: Side,
}

/// A clause that says what is wrong with a row. The caller puts the row's number before it.
type Problem = String;

fn refuse(what: &str, cell: &str, allowed: &str) -> Problem {
    format!("the {what} is {}, but must be {allowed}", quoted(cell))
}

impl<'a> RowReader<'a> {
    pub fn new(roles: &'a [Role], rows: &[Row], meaning_of_o: Side) -> Self {
        let reader = Self { roles, decimal_comma: false, meaning_of_o };
        let has_comma =
            |row: &Row| [&LATITUDE, &LONGITUDE].iter().any(|angle| reader.angle_text(row, angle).contains(','));
        Self { decimal_comma: rows.iter().any(has_comma), ..reader }
    }

    fn cell<'r>(&self, row: &'r Row, role: Role) -> Option<&'r str> {
        Some(row.cell(self.roles.iter().position(|own| *own == role)?))
    }

    /// Joins the cells of one angle into one text. Empty minutes before seconds are zero.
    fn angle_text(&self, row: &Row, angle: &AngleRoles) -> String {
        let part = |role| self.cell(row, role).unwrap_or_default();
        let minutes =
            if part(angle.minutes).is_empty() && !part(angle.seconds).is_empty() { "0" } else { part(angle.minutes) };
        let side = Side::of(part(angle.side)).map_or(part(angle.side), |side| side.letter(self.meaning_of_o));
        let parts = [part(angle.degrees), part(angle.opposite), minutes, part(angle.seconds), side];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    pub fn name<'r>(&self, row: &'r Row) -> Option<&'r str> {
        self.cell(row, Role::Name)
    }

    /// Whether all the cells that should hold the row's position are empty or marked as missing.
    pub fn lacks_position(&self, row: &Row) -> bool {
        let holds_position = |role: &Role| role.rivals(Role::LatLon);
        self.roles.iter().enumerate().all(|(column, role)| !holds_position(role) || cells::is_missing(row.cell(column)))
    }

    /// Reads a row's latitude or longitude, in degrees north or east.
    fn angle(&self, row: &Row, roles: &AngleRoles) -> Option<f64> {
        if self.cell(row, roles.degrees) == Some("") {
            return None;
        }
        let text = self.angle_text(row, roles);
        let angle = angle::parse(&text).or_else(|| angle::parse(&side::in_english(&text, self.meaning_of_o)))?;
        match angle.kind {
            Some(kind) => (kind == roles.kind).then_some(angle.degrees),
            // Adding zero turns −0 into 0.
            None if self.roles.contains(&roles.opposite) => Some(-angle.degrees + 0.0),
            None => Some(angle.degrees),
        }
    }

    fn position_in_one_cell(&self, cell: &str) -> Option<Position> {
        let mut angles =
            cells::position(cell).or_else(|| cells::position(&side::in_english(cell, self.meaning_of_o)))?;
        if self.roles.contains(&Role::LonLat) {
            angles.reverse();
        }
        let position = angle::position(angles)?;
        (LATITUDES_DEG.contains(&position.lat_deg) && LONGITUDES_DEG.contains(&position.lon_deg)).then_some(position)
    }

    fn position(&self, row: &Row) -> Result<Position, Problem> {
        if let Some(cell) = self.cell(row, Role::LatLon).or(self.cell(row, Role::LonLat)) {
            let allowed = "a latitude and a longitude, such as 52.0 N 4.4 E";
            return self.position_in_one_cell(cell).ok_or_else(|| refuse("position", cell, allowed));
        }

        let read = |roles: &AngleRoles, range: RangeInclusive<f64>, allowed: &str| match self.angle(row, roles) {
            Some(degrees) if range.contains(&degrees) => Ok(degrees),
            _ => Err(refuse(roles.name, &self.angle_text(row, roles), allowed)),
        };
        Ok(Position {
            lat_deg: read(&LATITUDE, LATITUDES_DEG, "in degrees from −90 to 90, written like -33.5 or 33°30'S")?,
            lon_deg: read(&LONGITUDE, LONGITUDES_DEG, "in degrees from −180 to 360, written like -70.5 or 70°30'W")?,
        })
    }

    /// Reads a row's height, m. A unit in the cell overrides the column's unit.
    fn height(&self, row: &Row) -> Result<Option<f64>, Problem> {
        let units = [
            (Role::HeightMetres, LengthUnit::Metres),
            (Role::HeightKilometres, LengthUnit::Kilometres),
            (Role::HeightFeet, LengthUnit::Feet),
        ];
        let found = units.into_iter().find_map(|(role, unit)| Some((self.cell(row, role)?, unit)));
        let Some((cell, column_unit)) = found.filter(|(cell, _)| !cells::is_missing(cell)) else { return Ok(None) };

        let (digits, own_unit) = cells::split_unit(cell);
        let size = cells::number(digits, self.decimal_comma).map_err(|allowed| refuse("height", cell, &allowed))?;
        let metres = size * own_unit.unwrap_or(column_unit).metres();
        if !HEIGHTS_M.contains(&metres) {
            return Err(refuse("height", cell, "from −500 to 9,000 m"));
        }
        Ok(Some(number::rounded(metres, 12)))
    }

    fn mask(&self, row: &Row) -> Result<Option<f64>, Problem> {
        let Some(cell) = self.cell(row, Role::Mask).filter(|cell| !cells::is_missing(cell)) else { return Ok(None) };
        match angle::parse(cell) {
            Some(mask) if MASKS_DEG.contains(&mask.degrees) => Ok(Some(mask.degrees)),
            _ => Err(refuse("mask", cell, "from −20° to 89°")),
        }
    }

    fn priority(&self, row: &Row) -> Result<Option<f64>, Problem> {
        let Some(cell) = self.cell(row, Role::Priority).filter(|cell| !cells::is_missing(cell)) else {
            return Ok(None);
        };
        number::decimal(cell).map(Some).ok_or_else(|| refuse("priority", cell, "a number"))
    }

    pub fn place(&self, row: &Row) -> Result<Location, Problem> {
        row.check_computed((0..self.roles.len()).filter(|&column| self.roles[column] != Role::Unused))?;
        let Position { lat_deg, lon_deg } = self.position(row)?;
        let name = text::label(self.name(row).unwrap_or_default());
        Ok(Location {
            name,
            lat_deg,
            lon_deg,
            height_m: self.height(row)?,
            mask_deg: self.mask(row)?,
            priority: self.priority(row)?,
        })
    }
}
