//! The sites of well-known ground stations. `data/README.md` gives their source.

use super::{climate::CLIMATES, station::Station};
use crate::astro::earth::Place;

/// The elevation mask that each site is given, °.
const MASK_DEG: f64 = 5.0;

/// Returns a station at each well-known site, with the rain of its climate, in the order of their names.
pub fn known_stations() -> Vec<Station> {
    include_str!("../../data/stations.tsv").lines().filter_map(station).collect()
}

/// Returns the well-known ground station nearest a place. Stations at `max_latitude_deg` or nearer a pole are left out,
/// since an orbit of that inclination does not pass over them.
pub fn nearest_known([lon_deg, lat_deg]: [f64; 2], max_latitude_deg: f64) -> Option<Station> {
    let nearness = |site: &Station| site.place().up().dot(&Place::from_degrees(lat_deg, lon_deg).up());
    let reached = known_stations().into_iter().filter(|site| site.lat_deg.abs() < max_latitude_deg);
    reached.max_by(|a, b| nearness(a).total_cmp(&nearness(b)))
}

fn station(line: &str) -> Option<Station> {
    let mut cells = line.split('\t');
    let mut station = Station {
        name: Some(cells.next()?.into()),
        lat_deg: cells.next()?.parse().ok()?,
        lon_deg: cells.next()?.parse().ok()?,
        min_elevation_deg: Some(MASK_DEG),
        ..Station::default()
    };

    let climate = cells.next()?;
    station.set_rain(Some(CLIMATES.iter().find(|each| each.name == climate)?.rain));
    Some(station)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::error::Key;

    #[test]
    fn every_line_gives_a_valid_station() {
        let stations = known_stations();
        assert_eq!(stations.len(), include_str!("../../data/stations.tsv").lines().count());
        Station::check_all(&stations, &Key::ROOT).unwrap();
    }
}
