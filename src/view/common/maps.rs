//! Converts the points and windows of maps that pan and zoom to the values that a scenario stores.

use crate::{
    atlas::{LonLat, wrapped},
    format::number::decimals,
};

/// The minimum height of a map, in degrees of latitude.
const MIN_MAP_HEIGHT_DEG: f64 = 0.05;
/// The number of decimals of a degree that a scenario keeps for a point on a map, which resolves about 100 m.
const DECIMALS: i32 = 3;

/// Returns a scenario's `view.map` for a map that is centred on `centre` and shows `height_deg` of latitude.
pub fn moved(centre: LonLat, height_deg: f64) -> [f64; 3] {
    let [lon, lat] = normalised(centre);
    [lon, lat, decimals(height_deg.clamp(MIN_MAP_HEIGHT_DEG, 180.0), DECIMALS)]
}

/// Returns a map point as a scenario stores it: rounded, with its longitude wrapped and its latitude clamped. The given
/// point may lie past the antimeridian or a pole.
pub fn normalised([lon, lat]: LonLat) -> LonLat {
    [wrapped(lon), lat.clamp(-90.0, 90.0)].map(|degrees| decimals(degrees, DECIMALS))
}
