//! The area of interest, and the points that sample it.

mod border;
mod grid;
mod outline;
mod parts;
mod point;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::parts::outline_of;
pub use self::point::AreaPoint;
use self::{
    border::border,
    grid::{Bounds, GLOBE},
    outline::Outline,
    parts::Part,
};
use super::station::Station;
use crate::{
    astro::Vec3,
    atlas::{self, Country, LonLat},
    format::{
        error::{Checked, Key, nearest, quoted},
        number::grouped,
    },
    numeric::range,
};

/// The maximum number of points in an area.
pub const MAX_POINTS: usize = 25_000;
/// The maximum number of corners in an outline, summed over all its rings.
pub const MAX_CORNERS: usize = 100_000;
/// The minimum height of a box, °: 0.001, with room for rounding.
const MIN_BOX_HEIGHT_DEG: f64 = 9e-4;

/// The area of interest. Its latitudes are geodetic. `spacing_km` is the spacing of an equal-area grid, and
/// `outline_points` adds points along the area's edge, which have no weight in the grid's means.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Area {
    /// A country. `code` is its ISO 3166 code or its name.
    Country {
        code: String,
        spacing_km: f64,
        #[serde(default)]
        outline_points: bool,
        /// Whether to add a point on each island that the grid misses.
        #[serde(default)]
        every_part: bool,
    },
    /// A box of latitude and longitude. It runs east from `west_deg`, across the antimeridian if need be.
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
    /// A polygon of one or more parts. Each part is an outer ring followed by its holes, and each ring is a list of
    /// longitude and latitude pairs.
    Polygon {
        #[serde(default)]
        name: String,
        parts_deg: Vec<Vec<Vec<LonLat>>>,
        spacing_km: f64,
        #[serde(default)]
        outline_points: bool,
        /// Whether to add a point in each part that the grid misses.
        #[serde(default)]
        every_part: bool,
    },
    Points {
        points: Vec<Station>,
    },
}

fn country(key: &Key, code: &str) -> Checked<Country> {
    if let Some(country) = atlas::find(code) {
        return Ok(country);
    }

    let known = atlas::countries().flat_map(|country| [country.name, country.code]);
    let hint = match nearest(code, known).and_then(atlas::find) {
        Some(guess) => format!("; the closest match is {} ({})", guess.name, guess.code),
        None => String::new(),
    };
    Err(key.refuse(quoted(code), format!("a country's name or ISO code{hint}")))
}

/// Checks a spacing, and collects the points that `grid` gives for it unless they are too many.
fn checked_grid<I: Iterator<Item = AreaPoint>>(
    area: &Key,
    spacing_km: f64,
    grid: impl FnOnce(f64) -> I,
) -> Checked<Vec<AreaPoint>> {
    let key = area.at("spacing_km");
    key.between(spacing_km, 0.5, 5000.0)?;

    let targets: Vec<AreaPoint> = grid(spacing_km).take(MAX_POINTS + 1).collect();
    let allowed = format_args!("wide enough to give at most {} points", grouped(MAX_POINTS));
    key.require(targets.len() <= MAX_POINTS, spacing_km, allowed)?;
    Ok(targets)
}

/// Returns the grid points inside an outline, and a point for each of `parts` that the grid misses.
fn inside(
    area: &Key,
    spacing_km: f64,
    outline: &Outline,
    parts: &[Part],
    outline_points: bool,
) -> Checked<Vec<AreaPoint>> {
    let mut targets = checked_grid(area, spacing_km, |spacing| outline.grid(spacing))?;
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

/// Returns the `inner` points, followed by points along each ring.
fn with_border<'a>(
    area: &Key,
    spacing_km: f64,
    inner: Vec<AreaPoint>,
    rings: impl Iterator<Item = &'a [LonLat]>,
) -> Checked<Vec<AreaPoint>> {
    checked_grid(area, spacing_km, |spacing| inner.into_iter().chain(rings.flat_map(move |ring| border(ring, spacing))))
}

/// Checks a list of at least `min_corners` longitudes and latitudes, °.
pub fn check_ring(key: &Key, corners: &[LonLat], min_corners: usize) -> Checked {
    key.count(corners.len(), min_corners, MAX_CORNERS)?;
    for (index, &[lon, lat]) in corners.iter().enumerate() {
        // A ring may be long, so a key is built only for a corner that is at fault.
        if lon.abs() > 360.0 || lat.abs() > 90.0 {
            key.item(index).item(0).between(lon, -360.0, 360.0)?;
            key.item(index).item(1).between(lat, -90.0, 90.0)?;
        }
    }
    Ok(())
}

fn check_polygon(key: &Key, parts: &[Vec<Vec<LonLat>>]) -> Checked {
    key.count(parts.len(), 1, MAX_CORNERS)?;
    for (part, rings) in parts.iter().enumerate() {
        key.item(part).count(rings.len(), 1, MAX_CORNERS)?;
        for (ring, corners) in rings.iter().enumerate() {
            check_ring(&key.item(part).item(ring), corners, 3)?;
        }
    }

    let corners: usize = parts.iter().flatten().map(Vec::len).sum();
    if corners > MAX_CORNERS {
        let problem =
            format!("has {} corners, but must have at most {}; simplify it", grouped(corners), grouped(MAX_CORNERS));
        return Err(key.fault(problem));
    }
    Ok(())
}

fn checked_box(key: &Key, [south, north]: [f64; 2], [west, east]: [f64; 2]) -> Checked<Bounds> {
    key.at("south_deg").between(south, -90.0, 90.0)?;
    key.at("north_deg").between(north, -90.0, 90.0)?;
    key.at("west_deg").between(west, -180.0, 360.0)?;
    key.at("east_deg").between(east, -180.0, 360.0)?;

    key.at("south_deg").below(south, "north_deg", north)?;
    key.at("south_deg").require(north - south > MIN_BOX_HEIGHT_DEG, south, "0.001 or more below north_deg")?;
    key.at("east_deg").require(east != west, east, "different from west_deg")?;

    let width = 360.0 - (west - east).rem_euclid(360.0);
    Ok(Bounds { south, north, west, width })
}

/// Returns a round grid spacing, km, that puts some tens of points inside an outline of longitudes and latitudes, °.
pub fn spacing_for(parts: &[Vec<Vec<LonLat>>]) -> f64 {
    const ROUND_SPACINGS_KM: [f64; 9] = [1000.0, 500.0, 200.0, 100.0, 50.0, 20.0, 10.0, 5.0, 2.0];
    const FINEST_KM: f64 = 1.0;
    const FEW_POINTS: usize = 30;

    let outline = Outline::new(parts.iter().cloned());
    let gives_enough = |&km: &f64| outline.grid(km).nth(FEW_POINTS).is_some();
    ROUND_SPACINGS_KM.into_iter().find(gives_enough).unwrap_or(FINEST_KM)
}

impl Area {
    /// Returns a whole country, with the grid that suits it.
    pub fn of_country(country: Country) -> Self {
        Self::Country {
            code: country.code.into(),
            spacing_km: country.spacing_km.into(),
            outline_points: false,
            every_part: true,
        }
    }

    /// Returns the name of a country, of a named outline, or of an area's only point.
    pub fn name(&self) -> Option<String> {
        let name = match self {
            Self::Country { code, .. } => atlas::find(code).map_or(code.as_str(), |country| country.name),
            Self::Polygon { name, .. } => name,
            Self::Points { points } if points.len() == 1 => points[0].name.as_deref()?,
            _ => return None,
        };
        (!name.trim().is_empty()).then(|| name.into())
    }

    /// Returns a place in the middle of the area, or the first of its points.
    pub fn middle(&self) -> Option<LonLat> {
        match *self {
            Self::Country { ref code, .. } => Some(atlas::find(code)?.middle),
            Self::Box { south_deg, north_deg, west_deg, east_deg, .. } => {
                let width = 360.0 - (west_deg - east_deg).rem_euclid(360.0);
                Some([west_deg + 0.5 * width, 0.5 * (south_deg + north_deg)])
            }
            Self::Globe { .. } => Some([0.0, 0.0]),
            Self::Polygon { ref parts_deg, .. } => {
                let ring = atlas::unwrapped(parts_deg.first()?.first()?.clone());
                let mean = |axis: usize| ring.iter().map(|corner| corner[axis]).sum::<f64>() / ring.len().max(1) as f64;
                Some([mean(0), mean(1)])
            }
            Self::Points { ref points } => points.first().map(|point| [point.lon_deg, point.lat_deg]),
        }
    }

    /// Returns the south-west and the north-east corner of a box that holds the area. The box may run past 180° east.
    pub fn bounds(&self) -> Option<[LonLat; 2]> {
        let corners = match *self {
            Self::Country { ref code, .. } => atlas::find(code)?.rings().concat(),
            Self::Box { south_deg, north_deg, west_deg, east_deg, .. } => {
                let width = 360.0 - (west_deg - east_deg).rem_euclid(360.0);
                return Some([[west_deg, south_deg], [west_deg + width, north_deg]]);
            }
            Self::Globe { .. } => return Some([[-180.0, -90.0], [180.0, 90.0]]),
            Self::Polygon { ref parts_deg, .. } => parts_deg.concat().concat(),
            Self::Points { ref points } => points.iter().map(|point| [point.lon_deg, point.lat_deg]).collect(),
        };

        let [middle_lon, _] = self.middle()?;
        let [west, east] = range(corners.iter().map(|[lon, _]| middle_lon + atlas::wrapped(lon - middle_lon)));
        let [south, north] = range(corners.iter().map(|[_, lat]| *lat));
        (south <= north).then_some([[west, south], [east, north]])
    }

    /// Returns the grid spacing, or `None` if the area is a list of points.
    pub fn spacing_km(&self) -> Option<f64> {
        match *self {
            Self::Country { spacing_km, .. }
            | Self::Box { spacing_km, .. }
            | Self::Globe { spacing_km }
            | Self::Polygon { spacing_km, .. } => Some(spacing_km),
            Self::Points { .. } => None,
        }
    }

    /// Returns the separate parts of a checked country or polygon. The other kinds of area have none.
    fn parts(&self) -> Vec<Part> {
        match self {
            Self::Country { code, .. } => {
                atlas::find(code).map(|country| parts::of_rings(country.rings())).unwrap_or_default()
            }
            Self::Polygon { parts_deg, .. } => parts_deg.iter().cloned().map(Part::new).collect(),
            _ => Vec::new(),
        }
    }

    /// Returns a point for each part of a country or polygon that contains none of the area's `targets`.
    pub fn parts_left_out(&self, targets: &[AreaPoint]) -> Vec<AreaPoint> {
        match *self {
            Self::Country { spacing_km, every_part: false, .. }
            | Self::Polygon { spacing_km, every_part: false, .. } => parts::missed(&self.parts(), targets, spacing_km),
            _ => Vec::new(),
        }
    }

    /// Checks the area, and returns its points, of which there is at least one.
    pub fn targets(&self, key: &Key) -> Checked<Vec<AreaPoint>> {
        match *self {
            Self::Country { ref code, spacing_km, outline_points, every_part } => {
                let outline = Outline::new([country(&key.at("code"), code)?.rings()]);
                let parts = if every_part { self.parts() } else { Vec::new() };
                inside(key, spacing_km, &outline, &parts, outline_points)
            }
            Self::Polygon { ref name, ref parts_deg, spacing_km, outline_points, every_part } => {
                key.at("name").name(name)?;
                check_polygon(&key.at("parts_deg"), parts_deg)?;

                let parts = if every_part { self.parts() } else { Vec::new() };
                inside(key, spacing_km, &Outline::new(parts_deg.iter().cloned()), &parts, outline_points)
            }
            Self::Box { south_deg, north_deg, west_deg, east_deg, spacing_km, outline_points } => {
                let bounds = checked_box(key, [south_deg, north_deg], [west_deg, east_deg])?;
                let inner = checked_grid(key, spacing_km, |spacing| bounds.grid(spacing))?;
                if outline_points {
                    with_border(key, spacing_km, inner, [&bounds.ring()[..]].into_iter())
                } else {
                    Ok(inner)
                }
            }
            Self::Globe { spacing_km } => checked_grid(key, spacing_km, |spacing| GLOBE.grid(spacing)),
            Self::Points { ref points } => {
                let list = key.at("points");
                list.count(points.len(), 1, MAX_POINTS)?;
                points.iter().enumerate().map(|(index, point)| point_target(point, &list.item(index))).collect()
            }
        }
    }
}

fn point_target(point: &Station, key: &Key) -> Checked<AreaPoint> {
    point.check(key)?;
    Ok(AreaPoint::of_site(point.clone()))
}

/// Returns the index of the target that is nearest the centroid of all the targets.
pub fn central(targets: &[AreaPoint]) -> usize {
    /// If the mean of the targets' unit verticals is shorter than this, as over the whole globe, it has
    /// no useful direction.
    const VANISHING_MEAN: f64 = 1e-2;
    /// This multiple of the unit x vector is added to such a short mean vertical, to give it a direction.
    const TIE_BREAK: f64 = 1e-3;

    let verticals: Vec<Vec3> = targets.iter().map(|target| target.site.place().up()).collect();
    let count = verticals.len() as f64;
    let mut middle: Vec3 = verticals.iter().sum();
    if middle.norm() < VANISHING_MEAN * count {
        middle.x += TIE_BREAK * count;
    }

    let nearness = |index: usize| verticals[index].dot(&middle);
    (0..verticals.len()).max_by(|&a, &b| nearness(a).total_cmp(&nearness(b))).unwrap_or(0)
}

/// Returns the targets' indices in compact groups of at most `size`. It splits each larger group along its widest axis,
/// as a k-d tree does.
pub fn clusters(targets: &[AreaPoint], size: usize) -> Vec<Vec<usize>> {
    // The positions are rounded to integers, so that the groups do not depend on a platform's last digit of a sine.
    let coarse = |target: &AreaPoint| -> [i32; 3] { target.site.place().up().map(|x| (1e6 * x).round() as i32).into() };
    let positions: Vec<[i32; 3]> = targets.iter().map(coarse).collect();

    let mut groups = Vec::new();
    let mut pending: Vec<Vec<usize>> = vec![(0..targets.len()).collect()];
    while let Some(mut group) = pending.pop() {
        let pieces = group.len().div_ceil(size);
        if pieces <= 1 {
            groups.push(group);
            continue;
        }

        let axis = (0..3).max_by_key(|&axis| extent(&positions, &group, axis)).unwrap_or(0);
        group.sort_unstable_by_key(|&index| (positions[index][axis], index));

        let upper = group.split_off(group.len() * (pieces / 2) / pieces);
        pending.push(upper);
        pending.push(group);
    }
    groups
}

/// Returns the maximum less the minimum coordinate of a group of positions, along one axis.
fn extent(positions: &[[i32; 3]], group: &[usize], axis: usize) -> i32 {
    let values = || group.iter().map(|&index| positions[index][axis]);
    values().max().unwrap_or(0) - values().min().unwrap_or(0)
}
