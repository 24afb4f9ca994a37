//! Countries and coastlines from Natural Earth; see `data/README.md`.
//!
//! Limits: outlines are simplified by up to 8 km, less for small countries, and a large country's
//! islets are left out. Borders are Natural Earth's, drawn as they stand on the ground.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::numeric::range;

/// Longitude and latitude, in degrees.
pub type LonLat = [f64; 2];

/// A country or territory.
#[derive(Clone, Copy, Debug)]
pub struct Country {
    /// Its line in `countries.tsv`, and its entry in the outlines.
    index: usize,
    /// The ISO 3166 alpha-3 code.
    pub code: &'static str,
    /// The ISO 3166 alpha-2 code.
    short_code: &'static str,
    pub name: &'static str,
    /// A round grid spacing that puts some tens of points in the country.
    pub spacing_km: u32,
    /// The centroid of the country's largest part, to a tenth of a degree.
    pub middle: LonLat,
}

/// Returns every country, in order of name.
pub fn countries() -> impl Iterator<Item = Country> {
    include_str!("../data/countries.tsv").lines().enumerate().filter_map(|(index, line)| {
        let mut cells = line.split('\t');
        Some(Country {
            index,
            code: cells.next()?,
            short_code: cells.next()?,
            name: cells.next()?,
            spacing_km: cells.next()?.parse().ok()?,
            middle: [cells.next()?.parse().ok()?, cells.next()?.parse().ok()?],
        })
    })
}

/// The country of this name or ISO code (two or three letters), in any case.
pub fn find(text: &str) -> Option<Country> {
    // The names have only the letters of Latin-1, whose capitals lie 32 below their small letters.
    let small = |letter: char| match letter {
        'A'..='Z' | 'À'..='Þ' => char::from(letter as u8 + 32),
        _ => letter,
    };
    let is_it = |name: &&str| !name.is_empty() && name.chars().map(small).eq(text.trim().chars().map(small));
    let names = |country: &Country| [country.code, country.short_code, country.name];
    countries().find(|country| names(country).iter().any(is_it))
}

impl Country {
    /// Returns the closed outlines of the country's parts and holes. Longitude is continuous across the antimeridian,
    /// so a ring round a pole ends 360° from where it began.
    pub fn rings(self) -> Vec<Vec<LonLat>> {
        OUTLINES.countries[self.index].iter().map(|ring| OUTLINES.ring(ring)).collect()
    }
}

/// Wraps a longitude, °, into the range from −180 to 180.
pub fn wrapped(lon: f64) -> f64 {
    (lon + 180.0).rem_euclid(360.0) - 180.0
}

/// Unwraps a path's longitudes, by adding multiples of 360° so that each step takes the short way round.
pub fn unwrapped(mut path: Vec<LonLat>) -> Vec<LonLat> {
    for i in 1..path.len() {
        let [previous_lon, _] = path[i - 1];
        let [lon, _] = &mut path[i];
        let step = *lon - previous_lon;
        if step.abs() >= 180.0 {
            *lon -= 360.0 * (step / 360.0).round();
        }
    }
    path
}

/// An unwrapped ring as a plane polygon: one that circles a pole is closed through the nearer pole.
fn closed_through_pole(mut ring: Vec<LonLat>) -> Vec<LonLat> {
    let [[first_lon, first_lat], .., [last_lon, _]] = ring[..] else { return ring };

    let winding = last_lon - first_lon;
    if winding.abs() > 180.0 {
        // By the trapezoidal rule, this over the winding is twice the mean latitude.
        let integral: f64 = (ring.iter().zip(&ring[1..]))
            .map(|([from_lon, from_lat], [to_lon, to_lat])| (to_lon - from_lon) * (from_lat + to_lat))
            .sum();
        let pole_lat = 90_f64.copysign(integral / winding);
        ring.extend([[last_lon, pole_lat], [first_lon, pole_lat], [first_lon, first_lat]]);
    }
    ring
}

/// Whether an open ring has an edge from one side of the map to the other, between two edges along the antimeridian.
fn runs_along_map_edge(ring: &[LonLat]) -> bool {
    let lon_at = |index: usize| {
        let [lon, _] = ring[index % ring.len()];
        lon
    };

    (0..ring.len()).any(|index| {
        let [before, from, to, after] = [index + ring.len() - 1, index, index + 1, index + 2].map(lon_at);
        (from - to).abs() == 360.0 && before == from && to == after
    })
}

/// Converts any ring to a closed plane polygon. Each edge takes the short way round, except for an edge that runs from
/// −180° to 180° along the edge of a map.
pub fn plane_ring(mut ring: Vec<LonLat>) -> Vec<LonLat> {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }

    let is_plane_already = runs_along_map_edge(&ring);
    if let Some(&first) = ring.first() {
        ring.push(first);
    }
    if is_plane_already { ring } else { closed_through_pole(unwrapped(ring)) }
}

/// Every land border.
pub fn borders() -> impl Iterator<Item = &'static [LonLat]> {
    OUTLINES.arcs.iter().filter(|arc| arc.is_border()).map(|arc| arc.points.as_slice())
}

/// Every coastline.
pub fn coasts() -> impl Iterator<Item = &'static [LonLat]> {
    OUTLINES.arcs.iter().filter(|arc| !arc.is_border()).map(|arc| arc.points.as_slice())
}

/// A piece of land, or a hole in one that another country fills.
pub struct Land {
    /// The outline, as a closed plane polygon.
    pub ring: Vec<LonLat>,
    /// The outline's minimum and maximum longitude, °. `latitudes` holds its minimum and maximum latitude.
    pub longitudes: [f64; 2],
    pub latitudes: [f64; 2],
}

/// The rings of every country.
pub static LAND: LazyLock<Vec<Land>> = LazyLock::new(|| {
    let land = |numbers: &ArcNumbers| {
        let ring = plane_ring(OUTLINES.ring(numbers));
        let longitudes = range(ring.iter().map(|&[lon, _]| lon));
        let latitudes = range(ring.iter().map(|&[_, lat]| lat));
        Land { ring, longitudes, latitudes }
    };
    OUTLINES.countries.iter().flatten().map(land).collect()
});

/// A stretch of coastline or of border, which neighbours share.
struct Arc {
    points: Vec<LonLat>,
    /// How many rings use it: one for a coast, two for a border.
    uses: u8,
}

impl Arc {
    /// Decodes an arc from its steps in longitude and latitude, in hundredths of a degree. The first step is from the
    /// previous arc's end.
    fn decode(steps: &[[i32; 2]], [lon, lat]: &mut [i32; 2]) -> Self {
        let mut points = Vec::with_capacity(steps.len());
        for [east, north] in steps {
            *lon += east;
            *lat += north;
            points.push([f64::from(*lon) / 100.0, f64::from(*lat) / 100.0]);
        }
        Self { points, uses: 0 }
    }

    fn is_border(&self) -> bool {
        self.uses > 1
    }
}

/// A ring, as the numbers of its arcs. `!n` is arc `n` reversed.
type ArcNumbers = Vec<i32>;

fn arc_index(number: i32) -> usize {
    (if number < 0 { !number } else { number }) as usize
}

/// The contents of `outlines.bin`.
#[derive(Deserialize)]
struct PackedOutlines {
    arcs: Vec<Vec<[i32; 2]>>,
    /// Each country's rings, with each arc number stored as its difference from the one before.
    countries: Vec<Vec<ArcNumbers>>,
}

struct Outlines {
    arcs: Vec<Arc>,
    /// Each country's rings.
    countries: Vec<Vec<ArcNumbers>>,
}

static OUTLINES: LazyLock<Outlines> = LazyLock::new(Outlines::load);

#[cfg(not(all(target_arch = "wasm32", any(feature = "page", feature = "worker"))))]
fn outline_bytes() -> Vec<u8> {
    include_bytes!("../data/outlines.bin").to_vec()
}

/// The page and several programs need the outlines, so `static/start.js` fetches them once, and each thread has them in
/// a global variable.
#[cfg(all(target_arch = "wasm32", any(feature = "page", feature = "worker")))]
fn outline_bytes() -> Vec<u8> {
    js_sys::Uint8Array::new(&js_sys::Reflect::get(&js_sys::global(), &"outlines".into()).unwrap_or_default()).to_vec()
}

impl Outlines {
    fn load() -> Self {
        let mut packed: PackedOutlines = postcard::from_bytes(&outline_bytes()).expect("the outlines are tested");

        let mut position = [0, 0];
        let mut arcs: Vec<Arc> = packed.arcs.iter().map(|steps| Arc::decode(steps, &mut position)).collect();

        let mut previous = 0;
        for number in packed.countries.iter_mut().flatten().flatten() {
            *number += previous;
            previous = *number;
            arcs[arc_index(*number)].uses += 1;
        }
        Self { arcs, countries: packed.countries }
    }

    /// A ring's points, unwrapped.
    fn ring(&self, numbers: &[i32]) -> Vec<LonLat> {
        let mut points = Vec::new();
        for &number in numbers {
            let arc = &self.arcs[arc_index(number)].points;
            if number < 0 { points.extend(arc.iter().rev()) } else { points.extend(arc) }
        }
        unwrapped(points)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_countrys_middle_lies_within_the_bounds_of_one_of_its_parts() {
        for country in countries().filter(|country| country.code != "ATA") {
            let [lon, lat] = country.middle;
            let holds_it = |ring: &Vec<LonLat>| {
                let [west, east] = range(ring.iter().map(|corner| corner[0]));
                let [south, north] = range(ring.iter().map(|corner| corner[1]));
                (lon - west + 0.1).rem_euclid(360.0) <= east - west + 0.2 && (south - 0.1..=north + 0.1).contains(&lat)
            };
            assert!(country.rings().iter().any(holds_it), "{}", country.name);
        }
    }

    #[test]
    fn a_country_is_found_by_name_and_by_either_code() {
        for text in ["PRK", "kp", " north korea "] {
            assert_eq!(find(text).unwrap().code, "PRK");
        }
        assert!(find("").is_none());
        assert!(find("CÔTE D'IVOIRE").is_some());
        assert!(find("åland").is_some());
    }

    #[test]
    fn every_ring_closes() {
        for country in countries() {
            assert!(!country.rings().is_empty(), "{}", country.name);
            for ring in country.rings().into_iter().map(closed_through_pole) {
                let [first_lon, first_lat] = ring[0];
                let [last_lon, last_lat] = ring[ring.len() - 1];
                assert!((first_lon - last_lon).hypot(first_lat - last_lat) < 0.02, "{}", country.name);
            }
        }
    }
}
