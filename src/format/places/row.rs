//! One row as a place, once the columns have their roles.

use super::{
    cells,
    heading::LengthUnit,
    role::{AngleRoles, LATITUDE, LONGITUDE, Role},
};
use crate::format::{
    angle::{self, Kind},
    error::quoted,
    number,
    place_line::Location,
    table::Row,
    text,
};

/// The heights of places on the ground, m.
const HEIGHTS_M: [f64; 2] = [-500.0, 9000.0];

pub struct RowReader<'a> {
    roles: &'a [Role],
    decimal_comma: bool,
}

/// Ends a sentence that starts with the row.
type Problem = String;

fn refuse(what: &str, cell: &str, allowed: &str) -> Problem {
    format!("the {what} is {}, but must be {allowed}", quoted(cell))
}

impl<'a> RowReader<'a> {
    pub fn new(roles: &'a [Role], rows: &[Row]) -> Self {
        let reader = Self { roles, decimal_comma: false };
        let has_comma =
            |row: &Row| [&LATITUDE, &LONGITUDE].iter().any(|angle| reader.angle_text(row, angle).contains(','));
        Self { decimal_comma: rows.iter().any(has_comma), ..reader }
    }

    fn cell<'r>(&self, row: &'r Row, role: Role) -> Option<&'r str> {
        Some(row.cell(self.roles.iter().position(|own| *own == role)?))
    }

    /// The cells of one angle together. Empty minutes before seconds are zero.
    fn angle_text(&self, row: &Row, angle: &AngleRoles) -> String {
        let part = |role| self.cell(row, role).unwrap_or_default();
        let minutes =
            if part(angle.minutes).is_empty() && !part(angle.seconds).is_empty() { "0" } else { part(angle.minutes) };
        let parts = [part(angle.degrees), part(angle.opposite), minutes, part(angle.seconds), part(angle.side)];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    pub fn name<'r>(&self, row: &'r Row) -> Option<&'r str> {
        self.cell(row, Role::Name)
    }

    /// Whether it has nothing where its position should be.
    pub fn lacks_position(&self, row: &Row) -> bool {
        let holds_position = |role: &Role| role.rivals(Role::LatLon);
        self.roles.iter().enumerate().all(|(column, role)| !holds_position(role) || cells::is_missing(row.cell(column)))
    }

    fn angle(&self, row: &Row, angle: &AngleRoles) -> Option<f64> {
        let is_blank = |role| self.cell(row, role) == Some("");
        let (degrees, told) = angle::parse(&self.angle_text(row, angle)).filter(|_| !is_blank(angle.degrees))?;
        match told {
            Some(kind) => (kind == angle.kind).then_some(degrees),
            None if self.roles.contains(&angle.opposite) => Some(-degrees + 0.0),
            None => Some(degrees),
        }
    }

    fn position(&self, row: &Row) -> Result<[f64; 2], Problem> {
        let is_latitude = |lat: &f64| lat.abs() <= 90.0;
        let is_longitude = |lon: &f64| (-180.0..=360.0).contains(lon);

        if let Some(cell) = self.cell(row, Role::LatLon).or(self.cell(row, Role::LonLat)) {
            let in_order = |mut angles: [(f64, Option<Kind>); 2]| {
                if self.roles.contains(&Role::LonLat) {
                    angles.reverse();
                }
                angle::position(angles)
            };
            let position = cells::position(cell).and_then(in_order);
            return position
                .filter(|[lat, lon]| is_latitude(lat) && is_longitude(lon))
                .ok_or_else(|| refuse("position", cell, "a latitude and a longitude, such as 52.0 N 4.4 E"));
        }
        let lat = self.angle(row, &LATITUDE).filter(is_latitude).ok_or_else(|| {
            refuse(
                "latitude",
                &self.angle_text(row, &LATITUDE),
                "in degrees from −90 to 90, written like -33.5 or 33°30'S",
            )
        })?;
        let lon = self.angle(row, &LONGITUDE).filter(is_longitude).ok_or_else(|| {
            refuse(
                "longitude",
                &self.angle_text(row, &LONGITUDE),
                "in degrees from −180 to 360, written like -70.5 or 70°30'W",
            )
        })?;
        Ok([lat, lon])
    }

    /// A unit in the cell comes before the column's.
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
        if !(HEIGHTS_M[0]..=HEIGHTS_M[1]).contains(&metres) {
            return Err(refuse("height", cell, "from −500 to 9,000 m"));
        }
        Ok(Some(number::rounded(metres, 12)))
    }

    fn mask(&self, row: &Row) -> Result<Option<f64>, Problem> {
        let Some(cell) = self.cell(row, Role::Mask).filter(|cell| !cells::is_missing(cell)) else { return Ok(None) };
        let mask = angle::parse(cell).map(|(degrees, _)| degrees).filter(|mask| (0.0..=89.0).contains(mask));
        mask.map(Some).ok_or_else(|| refuse("mask", cell, "from 0° to 89°"))
    }

    pub fn place(&self, row: &Row) -> Result<Location, Problem> {
        let [lat_deg, lon_deg] = self.position(row)?;
        let name = text::label(self.name(row).unwrap_or_default());
        Ok(Location { name, lat_deg, lon_deg, height_m: self.height(row)?, mask_deg: self.mask(row)? })
    }
}
