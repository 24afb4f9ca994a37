//! What a column of a table of places can hold.

use serde::{Deserialize, Serialize};

use crate::format::angle::Kind;

/// What one column holds. A "side" is a hemisphere, and the mask is an elevation mask in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Unused,
    Name,
    Latitude,
    /// A latitude that is positive to the south.
    LatitudeSouth,
    LatitudeMinutes,
    LatitudeSeconds,
    LatitudeSide,
    Longitude,
    /// A longitude that is positive to the west.
    LongitudeWest,
    LongitudeMinutes,
    LongitudeSeconds,
    LongitudeSide,
    LatLon,
    LonLat,
    HeightMetres,
    HeightKilometres,
    HeightFeet,
    Mask,
}

/// The roles of one angle's columns.
pub struct AngleRoles {
    pub kind: Kind,
    pub name: &'static str,
    pub degrees: Role,
    /// Degrees whose sign is the opposite of the usual one.
    pub opposite: Role,
    pub minutes: Role,
    pub seconds: Role,
    pub side: Role,
}

pub const LATITUDE: AngleRoles = AngleRoles {
    kind: Kind::Latitude,
    name: "latitude",
    degrees: Role::Latitude,
    opposite: Role::LatitudeSouth,
    minutes: Role::LatitudeMinutes,
    seconds: Role::LatitudeSeconds,
    side: Role::LatitudeSide,
};

pub const LONGITUDE: AngleRoles = AngleRoles {
    kind: Kind::Longitude,
    name: "longitude",
    degrees: Role::Longitude,
    opposite: Role::LongitudeWest,
    minutes: Role::LongitudeMinutes,
    seconds: Role::LongitudeSeconds,
    side: Role::LongitudeSide,
};

impl Role {
    /// Each role, its word on the command line, and its label.
    pub const ALL: [(Self, &str, &str); 18] = [
        (Self::Unused, "unused", "Not used"),
        (Self::Name, "name", "Name"),
        (Self::Latitude, "lat", "Latitude"),
        (Self::Longitude, "lon", "Longitude"),
        (Self::HeightMetres, "height-m", "Height, m"),
        (Self::HeightKilometres, "height-km", "Height, km"),
        (Self::HeightFeet, "height-ft", "Height, ft"),
        (Self::Mask, "mask", "Mask, °"),
        (Self::LatitudeSouth, "lat-south", "Latitude, °S"),
        (Self::LatitudeMinutes, "lat-min", "Latitude's minutes"),
        (Self::LatitudeSeconds, "lat-sec", "Latitude's seconds"),
        (Self::LatitudeSide, "lat-side", "N or S"),
        (Self::LongitudeWest, "lon-west", "Longitude, °W"),
        (Self::LongitudeMinutes, "lon-min", "Longitude's minutes"),
        (Self::LongitudeSeconds, "lon-sec", "Longitude's seconds"),
        (Self::LongitudeSide, "lon-side", "E or W"),
        (Self::LatLon, "lat-lon", "Latitude, longitude"),
        (Self::LonLat, "lon-lat", "Longitude, latitude"),
    ];

    pub fn label(self) -> &'static str {
        Self::ALL.iter().find(|(role, ..)| *role == self).map_or("", |(.., label)| label)
    }

    /// Whether two columns with these roles would say the same thing.
    pub fn rivals(self, other: Self) -> bool {
        let plain = |role| match role {
            Self::LatitudeSouth => Self::Latitude,
            Self::LongitudeWest => Self::Longitude,
            Self::LonLat => Self::LatLon,
            Self::HeightKilometres | Self::HeightFeet => Self::HeightMetres,
            role => role,
        };
        match (plain(self), plain(other)) {
            (Self::LatLon, Self::Latitude | Self::Longitude) | (Self::Latitude | Self::Longitude, Self::LatLon) => true,
            (ours, theirs) => ours == theirs && ours != Self::Unused,
        }
    }
}
