//! A sky plot: the zenith is in the middle, the horizon is the rim, and north is up and east to the right.

use super::{Axis, Chart, Ink, Layer, Mark, Xy, axis::Scale};
use crate::numeric::linspace;

/// The picture reaches this many radii of the horizon, to leave room for the compass points.
const REACH: f64 = 1.17;
/// The elevations that get a ring, °.
const RINGS_DEG: [f64; 2] = [30.0, 60.0];

/// Returns the position on the sky plot at which a direction is drawn.
pub fn position(azimuth_deg: f64, elevation_deg: f64) -> Xy {
    let radius = 1.0 - elevation_deg / 90.0;
    let (sin, cos) = azimuth_deg.to_radians().sin_cos();
    [radius * sin, radius * cos]
}

/// The azimuth and the elevation, °, that are drawn at a position.
pub fn angles_at([x, y]: Xy) -> Xy {
    [x.atan2(y).to_degrees().rem_euclid(360.0), 90.0 * (1.0 - x.hypot(y))]
}

/// Returns a closed ring on the sky plot. `elevation_deg` gives the ring's elevation at each azimuth, °.
pub fn ring(elevation_deg: impl Fn(f64) -> f64) -> Vec<Xy> {
    linspace(0.0, 360.0, 721).map(|azimuth_deg| position(azimuth_deg, elevation_deg(azimuth_deg))).collect()
}

/// An empty sky, with its rings and its compass points.
pub fn chart(id: &str, title: impl Into<String>) -> Chart {
    let axis = |title: &str| Axis { scale: Scale::Sky, ..Axis::linear(title, "°") }.range(-REACH, REACH);
    let label = |text: &str, at: Xy| Layer::new(text, Ink::Muted, Mark::Text(at)).guide().unlisted();

    let mut grid: Vec<Vec<Xy>> = RINGS_DEG.iter().map(|&elevation| ring(|_| elevation)).collect();
    grid.extend([0.0, 90.0].map(|azimuth| vec![position(azimuth, 0.0), position(azimuth + 180.0, 0.0)]));

    let mut layers = vec![
        Layer::new("", Ink::Faint, Mark::Lines(grid)).sized(0.7).guide(),
        Layer::new("", Ink::Muted, Mark::Lines(vec![ring(|_| 0.0)])).sized(1.0).guide(),
    ];
    layers.extend(
        [("N", 0.0), ("E", 90.0), ("S", 180.0), ("W", 270.0)]
            .map(|(name, azimuth)| label(name, position(azimuth, -9.0))),
    );
    layers.extend(RINGS_DEG.map(|elevation| label(&format!("{elevation}°"), position(45.0, elevation))));

    Chart { aspect: Some(1.0), ..Chart::new(id, title, axis("Azimuth"), axis("Elevation")) }.with(layers)
}
