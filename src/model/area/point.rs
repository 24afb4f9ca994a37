//! A point of the area, at which access is computed.

use crate::{atlas::LonLat, model::station::Station};

/// The cell of latitude and longitude that a grid point represents.
#[derive(Clone, Copy, Debug)]
pub struct GridCell {
    /// The latitudes of the cell's southern and northern edges.
    pub latitudes_deg: [f64; 2],
    pub width_deg: f64,
}

/// A grid point, a point of the outline, or a listed site.
#[derive(Clone, Debug)]
pub struct AreaPoint {
    pub site: Station,
    /// Only a point of a grid has a cell.
    pub cell: Option<GridCell>,
    /// The point's weight in the grid's means. A point on the outline stands for no area, so its weight is 0.
    pub weight: f64,
}

impl AreaPoint {
    /// Returns a point at sea level with no name and no cell.
    pub fn at([lon_deg, lat_deg]: LonLat) -> Self {
        Self::of_site(Station { lat_deg, lon_deg, ..Station::default() })
    }

    pub fn of_site(site: Station) -> Self {
        Self { site, cell: None, weight: 1.0 }
    }

    /// Returns the site's name, which is empty for a point of a grid.
    pub fn name(&self) -> &str {
        self.site.name.as_deref().unwrap_or_default()
    }
}
