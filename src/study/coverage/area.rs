//! The area of interest, and the points that stand for it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    border::border,
    grid::{Bounds, GLOBE, Outline},
    parts::{self, Part},
};
use crate::{
    astro::{Vec3, earth::Place},
    atlas::{self, Country, LonLat},
    format::{
        error::{Checked, Key, nearest, quoted},
        number::grouped,
    },
    study::common::station::Station,
};

/// The most points in an area.
pub const MAX_POINTS: usize = 25_000;
pub const MAX_CORNERS: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Area {
    /// `code` is an ISO 3166 code or a name.
    Country {
        code: String,
        spacing_km: f64,
        #[serde(default)]
        outline_points: bool,
        /// Gives a point to each island that the grid misses.
        #[serde(default)]
        every_part: bool,
    },
    /// The box runs east from `west_deg`, across the antimeridian if need be.
    Box {
        south_deg: f64,
        north_deg: f64,
        west_deg: f64,
        east_deg: f64,
        spacing_km: f64,
        #[serde(default)]
        outline_points: bool,
    },
    Globe {
        spacing_km: f64,
    },
    /// Parts, each an outer ring and its holes, of longitudes and latitudes.
    Polygon {
        #[serde(default)]
        name: String,
        parts_deg: Vec<Vec<Vec<LonLat>>>,
        spacing_km: f64,
        #[serde(default)]
        outline_points: bool,
        /// Gives a point to each part that the grid misses.
        #[serde(default)]
        every_part: bool,
    },
    Points {
        points: Vec<Station>,
    },
}

/// All that the search for windows needs of a target.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Spot {
    pub place: Place,
    pub height_m: f64,
    pub min_elevation_deg: Option<f64>,
}

/// A point at which access is computed.
#[derive(Clone, Debug)]
pub struct Target {
    pub name: String,
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub height_m: f64,
    pub min_elevation_deg: Option<f64>,
    /// For a grid, the southern and northern edge of its cell and the cell's width, in degrees.
    pub cell: Option<([f64; 2], f64)>,
    /// Its weight in the grid's means. A point on the outline stands for no area, and has none.
    pub weight: f64,
}

impl Target {
    /// A point with no name and no cell.
    pub fn at([lon_deg, lat_deg]: LonLat) -> Self {
        Self { name: String::new(), lat_deg, lon_deg, height_m: 0.0, min_elevation_deg: None, cell: None, weight: 1.0 }
    }

    pub fn spot(&self) -> Spot {
        Spot { place: self.place(), height_m: self.height_m, min_elevation_deg: self.min_elevation_deg }
    }

    pub fn place(&self) -> Place {
        Place::from_degrees(self.lat_deg, self.lon_deg)
    }
}

fn country(key: &Key, code: &str) -> Checked<Country> {
    atlas::find(code).ok_or_else(|| {
        let guess = nearest(code, atlas::countries().flat_map(|country| [country.name, country.code]));
        let guess = guess.and_then(atlas::find).map(|c| format!("; the nearest is {} ({})", c.name, c.code));
        key.refuse(quoted(code), format!("a country's name or ISO code{}", guess.unwrap_or_default()))
    })
}

fn spaced<I: Iterator<Item = Target>>(
    area: &Key,
    spacing_km: f64,
    grid: impl FnOnce(f64) -> I,
) -> Checked<Vec<Target>> {
    let key = area.at("spacing_km");
    key.between(spacing_km, 0.5, 5000.0)?;
    let targets: Vec<Target> = grid(spacing_km).take(MAX_POINTS + 1).collect();
    let allowed = format_args!("wide enough to give at most {} points", grouped(MAX_POINTS));
    key.require(targets.len() <= MAX_POINTS, spacing_km, allowed)?;
    Ok(targets)
}

/// The points of an outline's grid, and one for each of `parts` that the grid misses.
fn inside(
    area: &Key,
    spacing_km: f64,
    outline: &Outline,
    parts: &[Part],
    outline_points: bool,
) -> Checked<Vec<Target>> {
    let mut targets = spaced(area, spacing_km, |spacing| outline.grid(spacing))?;
    targets.extend(parts::missed(parts, &targets, spacing_km));
    if targets.len() > MAX_POINTS {
        let problem = format!("gives over {} points; switch it off, or use fewer parts", grouped(MAX_POINTS));
        return Err(area.at("every_part").fault(problem));
    }
    if targets.is_empty() {
        targets.push(outline.lone_point());
    }
    if outline_points { with_border(area, spacing_km, targets, outline.rings()) } else { Ok(targets) }
}

/// Adds points along the rings to those inside them.
fn with_border<'a>(
    area: &Key,
    spacing_km: f64,
    inner: Vec<Target>,
    rings: impl Iterator<Item = &'a [LonLat]>,
) -> Checked<Vec<Target>> {
    spaced(area, spacing_km, |spacing| inner.into_iter().chain(rings.flat_map(move |ring| border(ring, spacing))))
}

pub fn check_ring(key: &Key, corners: &[LonLat], least: usize) -> Checked {
    key.count(corners.len(), least, MAX_CORNERS)?;
    corners.iter().enumerate().filter(|(_, [lon, lat])| lon.abs() > 360.0 || lat.abs() > 90.0).try_for_each(
        |(index, [lon, lat])| {
            key.item(index).item(0).between(*lon, -360.0, 360.0).and(key.item(index).item(1).between(*lat, -90.0, 90.0))
        },
    )
}

/// A round spacing that gives some tens of points inside an outline.
pub fn spacing_for(parts: &[Vec<Vec<LonLat>>]) -> f64 {
    let outline = Outline::new(parts.iter().cloned());
    [1000.0, 500.0, 200.0, 100.0, 50.0, 20.0, 10.0, 5.0, 2.0]
        .into_iter()
        .find(|&km| outline.grid(km).nth(30).is_some())
        .unwrap_or(1.0)
}

impl Area {
    /// The distance between its points, if it is a grid.
    pub fn spacing_km(&self) -> Option<f64> {
        match *self {
            Self::Country { spacing_km, .. }
            | Self::Box { spacing_km, .. }
            | Self::Globe { spacing_km }
            | Self::Polygon { spacing_km, .. } => Some(spacing_km),
            Self::Points { .. } => None,
        }
    }

    /// The separate pieces of a checked outline.
    fn parts(&self) -> Vec<Part> {
        match self {
            Self::Country { code, .. } => {
                atlas::find(code).map(|country| parts::of_rings(country.rings())).unwrap_or_default()
            }
            Self::Polygon { parts_deg, .. } => parts_deg.iter().cloned().map(Part::new).collect(),
            _ => Vec::new(),
        }
    }

    /// A point for each part of an outline that has none among the area's `targets`.
    pub fn parts_left_out(&self, targets: &[Target]) -> Vec<Target> {
        match *self {
            Self::Country { spacing_km, every_part: false, .. }
            | Self::Polygon { spacing_km, every_part: false, .. } => parts::missed(&self.parts(), targets, spacing_km),
            _ => Vec::new(),
        }
    }

    /// Checks the area, and gives at least one point.
    pub fn targets(&self, key: &Key) -> Checked<Vec<Target>> {
        match *self {
            Self::Country { ref code, spacing_km, outline_points, every_part } => {
                let outline = Outline::new([country(&key.at("code"), code)?.rings()]);
                let parts = if every_part { self.parts() } else { Vec::new() };
                inside(key, spacing_km, &outline, &parts, outline_points)
            }
            Self::Polygon { ref name, ref parts_deg, spacing_km, outline_points, every_part } => {
                let list = key.at("parts_deg");
                key.at("name").name(name)?;
                list.count(parts_deg.len(), 1, MAX_CORNERS)?;
                for (part, rings) in parts_deg.iter().enumerate() {
                    list.item(part).count(rings.len(), 1, MAX_CORNERS)?;
                    rings
                        .iter()
                        .enumerate()
                        .try_for_each(|(ring, corners)| check_ring(&list.item(part).item(ring), corners, 3))?;
                }
                let corners = parts_deg.iter().flatten().map(Vec::len).sum::<usize>();
                if corners > MAX_CORNERS {
                    return Err(list.fault(format!(
                        "has {} corners, but must have at most {}; simplify it",
                        grouped(corners),
                        grouped(MAX_CORNERS)
                    )));
                }
                let parts = if every_part { self.parts() } else { Vec::new() };
                inside(key, spacing_km, &Outline::new(parts_deg.iter().cloned()), &parts, outline_points)
            }
            Self::Box { south_deg, north_deg, west_deg, east_deg, spacing_km, outline_points } => {
                key.at("south_deg").between(south_deg, -90.0, 90.0)?;
                key.at("north_deg").between(north_deg, -90.0, 90.0)?;
                key.at("west_deg").between(west_deg, -180.0, 360.0)?;
                key.at("east_deg").between(east_deg, -180.0, 360.0)?;
                key.at("south_deg").below(south_deg, "north_deg", north_deg)?;
                key.at("south_deg").require(
                    north_deg - south_deg > 9e-4,
                    south_deg,
                    "0.001 or more below north_deg",
                )?;
                key.at("east_deg").require(east_deg != west_deg, east_deg, "other than west_deg")?;
                let width = 360.0 - (west_deg - east_deg).rem_euclid(360.0);
                let bounds = Bounds { south: south_deg, north: north_deg, west: west_deg, width };
                let inner = spaced(key, spacing_km, |spacing| bounds.grid(spacing))?;
                if outline_points {
                    with_border(key, spacing_km, inner, [&bounds.ring()[..]].into_iter())
                } else {
                    Ok(inner)
                }
            }
            Self::Globe { spacing_km } => spaced(key, spacing_km, |spacing| GLOBE.grid(spacing)),
            Self::Points { ref points } => {
                key.at("points").count(points.len(), 1, MAX_POINTS)?;
                points
                    .iter()
                    .enumerate()
                    .map(|(index, point)| point_target(point, &key.at("points").item(index)))
                    .collect()
            }
        }
    }
}

fn point_target(point: &Station, key: &Key) -> Checked<Target> {
    point.check(key)?;
    Ok(Target {
        name: point.name.clone().unwrap_or_default(),
        height_m: point.height_m.unwrap_or(0.0),
        min_elevation_deg: point.min_elevation_deg,
        ..Target::at([point.lon_deg, point.lat_deg])
    })
}

/// The index of the target nearest the middle of them all.
pub fn central(targets: &[Target]) -> usize {
    let ups: Vec<Vec3> = targets.iter().map(|target| target.place().up()).collect();
    let middle: Vec3 = ups.iter().sum();
    // Over the whole globe the sum all but vanishes, and the x axis decides.
    let toward = middle + 1e-3 * ups.len() as f64 * Vec3::x() * f64::from(middle.norm() < 1e-2 * ups.len() as f64);
    (0..ups.len()).max_by(|&a, &b| ups[a].dot(&toward).total_cmp(&ups[b].dot(&toward))).unwrap_or(0)
}

/// The targets' indices in compact groups of at most `size`, by halving along the widest axis.
pub fn clusters(targets: &[Target], size: usize) -> Vec<Vec<usize>> {
    // Whole numbers, so that no platform's last digit of a sine decides a group.
    let coarse = |target: &Target| -> [i32; 3] { target.place().up().map(|x| (1e6 * x).round() as i32).into() };
    let positions: Vec<[i32; 3]> = targets.iter().map(coarse).collect();
    let (mut groups, mut pending) = (Vec::new(), vec![Vec::from_iter(0..targets.len())]);
    while let Some(mut group) = pending.pop() {
        let pieces = group.len().div_ceil(size);
        if pieces <= 1 {
            groups.push(group);
            continue;
        }
        let spread = |axis: &usize| {
            let values = || group.iter().map(|&index| positions[index][*axis]);
            values().max().unwrap_or(0) - values().min().unwrap_or(0)
        };
        let axis = (0..3).max_by_key(spread).unwrap_or(0);
        group.sort_unstable_by_key(|&index| (positions[index][axis], index));
        pending.push(group.split_off(group.len() * (pieces / 2) / pieces));
        pending.push(group);
    }
    groups
}
