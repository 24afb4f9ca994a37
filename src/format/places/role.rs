//! What a column of a table of places or of a horizon profile can hold.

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
    Priority,
    /// The azimuth of a horizon profile.
    Azimuth,
    /// The elevation of a horizon profile.
    Elevation,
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
    /// Every role, in the order of the menu.
    pub const ALL: [Self; 21] = [
        Self::Unused,
        Self::Name,
        Self::Latitude,
        Self::Longitude,
        Self::HeightMetres,
        Self::HeightKilometres,
        Self::HeightFeet,
        Self::Mask,
        Self::Priority,
        Self::LatitudeSouth,
        Self::LatitudeMinutes,
        Self::LatitudeSeconds,
        Self::LatitudeSide,
        Self::LongitudeWest,
        Self::LongitudeMinutes,
        Self::LongitudeSeconds,
        Self::LongitudeSide,
        Self::LatLon,
        Self::LonLat,
        Self::Azimuth,
        Self::Elevation,
    ];

    /// Returns the role's name on the command line.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn word(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::Name => "name",
            Self::Latitude => "lat",
            Self::Longitude => "lon",
            Self::HeightMetres => "height-m",
            Self::HeightKilometres => "height-km",
            Self::HeightFeet => "height-ft",
            Self::Mask => "mask",
            Self::Priority => "priority",
            Self::LatitudeSouth => "lat-south",
            Self::LatitudeMinutes => "lat-min",
            Self::LatitudeSeconds => "lat-sec",
            Self::LatitudeSide => "lat-side",
            Self::LongitudeWest => "lon-west",
            Self::LongitudeMinutes => "lon-min",
            Self::LongitudeSeconds => "lon-sec",
            Self::LongitudeSide => "lon-side",
            Self::LatLon => "lat-lon",
            Self::LonLat => "lon-lat",
            Self::Azimuth => "azimuth",
            Self::Elevation => "elevation",
        }
    }

    /// Returns the role's name in the menu.
    pub fn label(self) -> &'static str {
        match self {
            Self::Unused => "Not used",
            Self::Name => "Name",
            Self::Latitude => "Latitude",
            Self::Longitude => "Longitude",
            Self::HeightMetres => "Height, m",
            Self::HeightKilometres => "Height, km",
            Self::HeightFeet => "Height, ft",
            Self::Mask => "Mask, °",
            Self::Priority => "Imaging priority",
            Self::LatitudeSouth => "Latitude, °S",
            Self::LatitudeMinutes => "Latitude's minutes",
            Self::LatitudeSeconds => "Latitude's seconds",
            Self::LatitudeSide => "N or S",
            Self::LongitudeWest => "Longitude, °W",
            Self::LongitudeMinutes => "Longitude's minutes",
            Self::LongitudeSeconds => "Longitude's seconds",
            Self::LongitudeSide => "E or W",
            Self::LatLon => "Latitude, longitude",
            Self::LonLat => "Longitude, latitude",
            Self::Azimuth => "Horizon's azimuth",
            Self::Elevation => "Horizon's elevation",
        }
    }

    /// Whether only a horizon profile has a column with this role.
    pub fn is_of_a_horizon(self) -> bool {
        matches!(self, Self::Azimuth | Self::Elevation)
    }

    /// Whether two columns with these roles would give the same quantity, so that only one of them can be used.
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
