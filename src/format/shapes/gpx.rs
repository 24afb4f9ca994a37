//! The waypoints of a GPX file (Topografix, GPX 1.0 and 1.1). A file with none gives its routes and tracks as lines.

use roxmltree::Node;

use super::{Shapes, position};
use crate::{
    atlas::LonLat,
    format::{error::quoted, number, xml},
};

fn children<'a, 'input>(node: Node<'a, 'input>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.tag_name().name() == tag)
}

fn at_line(node: Node, problem: &str) -> String {
    format!("line {}: {problem}", node.document().text_pos_at(node.range().start).row)
}

fn place(point: Node) -> Result<LonLat, String> {
    let [lon, lat] = ["lon", "lat"].map(|key| point.attribute(key).unwrap_or_default());
    position(number::decimal(lon), number::decimal(lat), || quoted(&format!("{lon}, {lat}")))
        .map_err(|problem| at_line(point, &problem))
}

fn height_m(waypoint: Node) -> Result<Option<f64>, String> {
    let Some(text) = children(waypoint, "ele").map(xml::text_of).find(|text| !text.is_empty()) else { return Ok(None) };
    let refusal = || at_line(waypoint, &format!("ele is {}, but must be a height in metres", quoted(&text)));
    number::decimal(&text).map(Some).ok_or_else(refusal)
}

/// Reads the file whose root element is `gpx`. The error starts "line N: ".
pub fn read(gpx: Node) -> Result<Shapes, String> {
    let mut shapes = Shapes::default();
    for waypoint in children(gpx, "wpt") {
        let name = children(waypoint, "name").next().map(xml::text_of).unwrap_or_default();
        shapes.add_point(&[("name".into(), name)], place(waypoint)?, height_m(waypoint)?);
    }

    let routes = children(gpx, "rte").map(|route| children(route, "rtept"));
    let segments = children(gpx, "trk").flat_map(|track| children(track, "trkseg"));
    for points in routes.chain(segments.map(|segment| children(segment, "trkpt"))) {
        // A walk that ends where it began must not take the place of the waypoints, as an outline would.
        if shapes.points.is_empty() {
            shapes.add_line(points.map(place).collect::<Result<_, _>>()?);
        } else {
            shapes.open_lines += 1;
        }
    }

    if shapes.points.is_empty() && !shapes.has_outlines() && shapes.open_lines > 0 {
        let problem = "this GPX file has only routes or tracks. Only waypoints are places, and only a route or a track \
                       that ends where it starts is an outline";
        return Err(at_line(gpx, problem));
    }
    Ok(shapes)
}
