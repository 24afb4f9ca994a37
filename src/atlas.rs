//! Countries and coastlines from Natural Earth; see `data/README.md`.
//!
//! Limits: outlines are simplified by up to 8 km, less for small countries, and a large country's
//! islets are left out. Borders are Natural Earth's, drawn as they stand on the ground.

use std::sync::LazyLock;

use crate::format::text::lower;

/// Longitude and latitude, in degrees.
pub type LonLat = [f64; 2];

/// A country or territory.
#[derive(Clone, Copy, Debug)]
pub struct Country {
    index: usize,
    /// ISO 3166 alpha-3.
    pub code: &'static str,
    short_code: &'static str,
    pub name: &'static str,
    /// A round grid spacing that gives it some tens of points.
    pub spacing_km: u32,
}

/// Every country, by name.
pub fn countries() -> impl Iterator<Item = Country> {
    include_str!("../data/countries.tsv").lines().enumerate().filter_map(|(index, line)| {
        let mut cells = line.split('\t');
        Some(Country {
            index,
            code: cells.next()?,
            short_code: cells.next()?,
            name: cells.next()?,
            spacing_km: cells.next()?.parse().ok()?,
        })
    })
}

/// The country of this name or ISO code (two or three letters), in any case.
pub fn find(text: &str) -> Option<Country> {
    let text = lower(text.trim());
    let names = |country: &Country| [country.code, country.short_code, country.name];
    countries().find(|country| names(country).iter().any(|name| !name.is_empty() && lower(name) == text))
}

impl Country {
    /// The closed outlines of its parts and holes. Longitude runs on across the antimeridian, so
    /// a ring round a pole ends 360° from where it began.
    pub fn rings(self) -> Vec<Vec<LonLat>> {
        let ring = |references: &Vec<i32>| {
            let mut points = Vec::new();
            for &reference in references {
                let arc = &OUTLINES.arcs[arc_index(reference)];
                if reference < 0 { points.extend(arc.iter().rev()) } else { points.extend(arc) }
            }
            unwrapped(points)
        };
        OUTLINES.countries[self.index].iter().map(ring).collect()
    }
}

/// A longitude from −180° to 180°.
pub fn wrapped(lon: f64) -> f64 {
    (lon + 180.0).rem_euclid(360.0) - 180.0
}

/// The same path with each step taking the short way round.
pub fn unwrapped(mut path: Vec<LonLat>) -> Vec<LonLat> {
    for i in 1..path.len() {
        let step = path[i][0] - path[i - 1][0];
        if step.abs() >= 180.0 {
            path[i][0] -= 360.0 * (step / 360.0).round();
        }
    }
    path
}

/// An unwrapped ring as a plane polygon: one that circles a pole is closed through the nearer pole.
fn closed_through_pole(mut ring: Vec<LonLat>) -> Vec<LonLat> {
    if let (Some(&first), Some(&last)) = (ring.first(), ring.last())
        && (last[0] - first[0]).abs() > 180.0
    {
        let lean: f64 = ring.windows(2).map(|edge| (edge[1][0] - edge[0][0]) * (edge[0][1] + edge[1][1])).sum();
        let pole = 90_f64.copysign(lean / (last[0] - first[0]));
        ring.extend([[last[0], pole], [first[0], pole], first]);
    }
    ring
}

/// Any ring as a closed plane polygon. Edges take the short way round, but for one that runs from
/// −180° to 180° along the edge of a map.
pub fn plane_ring(mut ring: Vec<LonLat>) -> Vec<LonLat> {
    ring.dedup();
    ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
    let at = |index: usize| ring[index % ring.len()];
    let spans_the_map = |index: usize| {
        (at(index)[0] - at(index + 1)[0]).abs() == 360.0
            && at(index + ring.len() - 1)[0] == at(index)[0]
            && at(index + 1)[0] == at(index + 2)[0]
    };
    let literal = (0..ring.len()).any(spans_the_map);
    ring.extend(ring.first().copied());
    if literal { ring } else { closed_through_pole(unwrapped(ring)) }
}

/// Every coastline, or every land border.
pub fn lines(borders: bool) -> impl Iterator<Item = &'static [LonLat]> {
    OUTLINES
        .arcs
        .iter()
        .zip(&OUTLINES.sides)
        .filter(move |(_, sides)| (**sides > 1) == borders)
        .map(|(arc, _)| &arc[..])
}

struct Outlines {
    arcs: Vec<Vec<LonLat>>,
    /// How many rings use each arc: one for a coast, two for a border.
    sides: Vec<u8>,
    countries: Vec<Vec<Vec<i32>>>,
}

fn arc_index(reference: i32) -> usize {
    reference.max(!reference) as usize
}

static OUTLINES: LazyLock<Outlines> = LazyLock::new(|| {
    type Packed = (Vec<Vec<[i32; 2]>>, Vec<Vec<Vec<i32>>>);
    let (steps, countries): Packed =
        postcard::from_bytes(include_bytes!("../data/outlines.bin")).expect("the outlines are built in, and tested");
    let arc = |steps: Vec<[i32; 2]>| {
        let mut at = [0, 0];
        let advance = |step: [i32; 2]| {
            at = [at[0] + step[0], at[1] + step[1]];
            at.map(|hundredths| f64::from(hundredths) / 100.0)
        };
        steps.into_iter().map(advance).collect()
    };
    let mut sides = vec![0; steps.len()];
    for &reference in countries.iter().flatten().flatten() {
        sides[arc_index(reference)] += 1;
    }
    Outlines { arcs: steps.into_iter().map(arc).collect(), sides, countries }
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_country_is_found_by_name_and_by_either_code() {
        for text in ["PRK", "kp", " north korea "] {
            assert_eq!(find(text).unwrap().code, "PRK");
        }
        assert!(find("").is_none() && find("CÔTE D'IVOIRE").is_some() && find("åland").is_some());
    }

    #[test]
    fn every_ring_closes() {
        for country in countries() {
            assert!(!country.rings().is_empty(), "{}", country.name);
            for ring in country.rings().into_iter().map(closed_through_pole) {
                let (first, last) = (ring[0], ring[ring.len() - 1]);
                assert!((first[0] - last[0]).hypot(first[1] - last[1]) < 0.02, "{}", country.name);
            }
        }
    }
}
