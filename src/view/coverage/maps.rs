//! The maps: a figure of merit over the area, and the ground tracks.

use super::{
    scales::ColourScale,
    words::{self, Words},
};
use crate::{
    astro::{Vec3, earth::Place},
    chart::{
        Cell, Chart, Click, Ink, Layer, Mark, Symbol, Xy,
        map::{self, Window},
    },
    model::{area::AreaPoint, coverage_figure::Figure},
    study::coverage::{
        Coverage,
        report::{ConstellationReport, Report},
        snapshot::{MAX_FOOTPRINTS, MAX_TRACKS},
    },
};

/// The minimum height of the area's map when it is fitted to the area, in degrees of latitude.
const MIN_HEIGHT_DEG: f64 = 3.0;
/// The ratio of the width of the area's map to its height.
const ASPECT: f64 = 1.6;
/// The ratio of the map's width to its height while an outline is being drawn, when the chart is wide.
const SKETCH_ASPECT: f64 = 2.2;

/// The most points that mark the area on the ground tracks and on the globe.
const MAX_AREA_DOTS: usize = 400;
/// With more stations than this, none is named on a map.
const MAX_NAMED_STATIONS: usize = 12;
/// More satellites than this get small dots.
const CROWDED: usize = 100;

fn position(target: &AreaPoint) -> Xy {
    [target.site.lon_deg, target.site.lat_deg]
}

/// Returns the opposite corners of a grid point's cell, when the point is drawn at longitude `lon`.
fn cell_corners(target: &AreaPoint, lon: f64) -> Option<[Xy; 2]> {
    let cell = target.cell?;
    let [south, north] = cell.latitudes_deg;
    let width = cell.width_deg;
    Some([[lon - 0.5 * width, south], [lon + 0.5 * width, north]])
}

/// Returns a figure of merit of `shown` at one point, minus that of `subtracted` if it is given.
fn point_value(
    figure: Figure,
    point: usize,
    shown: &ConstellationReport,
    subtracted: Option<&ConstellationReport>,
) -> Option<f64> {
    let value = shown.points[point].figures.score(figure)?;
    match subtracted {
        Some(other) => Some(value - other.points[point].figures.score(figure)?),
        None => Some(value),
    }
}

/// Returns the map of the shown constellation's figure of merit at each point, or of its difference from another
/// constellation's.
pub fn area(study: &Coverage, report: &Report) -> Chart {
    let view = &study.scenario.view;
    let shown = &report.constellations[view.constellation as usize];
    let subtracted = view.minus.map(|index| &report.constellations[index as usize]);
    let chart = Chart { navigable: true, ..figure_map(study, view.figure, shown, subtracted) };

    let window = area_window(study);
    match &view.sketch {
        Some(corners) => with_sketch(chart, window, corners),
        None => chart,
    }
}

/// Returns the map of the shown constellation's latency at each point, with the ground stations.
pub fn latency(study: &Coverage, report: &Report, figure: Figure) -> Chart {
    let shown = &report.constellations[study.scenario.view.constellation as usize];
    let chart = Chart {
        id: "latency-map".into(),
        title: "Latency over the area".into(),
        ..figure_map(study, figure, shown, None)
    };

    let window = area_window(study);
    chart.with(station_layers(study, |place| Some(window.place(map::xy(&place))).filter(|&at| window.contains(at))))
}

fn figure_map(
    study: &Coverage,
    figure: Figure,
    shown: &ConstellationReport,
    subtracted: Option<&ConstellationReport>,
) -> Chart {
    let values: Vec<Option<f64>> =
        (0..study.targets.len()).map(|point| point_value(figure, point, shown, subtracted)).collect();

    let name = Words::of(&study.scenario).name(figure);
    let known = values.iter().flatten().copied();
    let scale = match subtracted {
        Some(_) => ColourScale::diverging(format!("Difference in {}", name.to_ascii_lowercase()), figure, known),
        None => ColourScale::sequential(name, figure, known),
    };
    let caption = match subtracted {
        Some(other) => format!("{} minus {}. Blue marks where the first has the lower value.", shown.name, other.name),
        None => match words::response_note(figure, &shown.summary.grid.figures) {
            Some(response) => format!("{} at each point. Brighter is better. Grid mean: {response}.", shown.name),
            None => format!("{} at each point. Brighter is better.", shown.name),
        },
    };

    let window = area_window(study);
    let mut layers = area_layers(&study.targets, &values, scale.unit_size, window);
    if values.contains(&None) {
        // This empty layer adds a legend entry for the cells that have no value.
        let name = match subtracted {
            Some(_) => "One or both have no value",
            None if figure.is_latency() || figure.is_of_orders() => "Never delivered",
            None => "No revisit",
        };
        layers.push(Layer::new(name, Ink::Faint, Mark::Cells(Vec::new())).guide());
    }
    Chart { colour: Some(scale.bar), ..window.chart("area", "Where in the area?") }.caption(caption).with(layers)
}

/// Returns the markers of the stations on a map, and their names if there are few. `position` gives a place's position
/// on the map, or `None` if the map does not show it.
fn station_layers(study: &Coverage, position: impl Fn(Place) -> Option<Xy>) -> Vec<Layer> {
    let mut layers = Vec::new();
    let mut shown = Vec::new();
    for station in &study.stations {
        let Some(at) = position(station.ground_point.place) else { continue };
        shown.push(at);
        if study.stations.len() <= MAX_NAMED_STATIONS {
            layers.push(Layer::new(&station.name, Ink::Text, Mark::Label(at)).guide().unlisted());
        }
    }
    if !shown.is_empty() {
        layers.push(Layer::new("Station", Ink::Text, Mark::Points(shown, Symbol::Star)).sized(5.0).guide());
    }
    layers
}

/// Returns the map window that the user has chosen, or else a window that fits the area.
fn area_window(study: &Coverage) -> Window {
    let view = &study.scenario.view;
    let aspect = if view.sketch.is_some() { SKETCH_ASPECT } else { ASPECT };
    if let Some([lon, lat, height]) = view.map {
        return Window::centred([lon, lat], height, aspect);
    }

    let extent: Vec<Xy> = study
        .targets
        .iter()
        .flat_map(|target| cell_corners(target, target.site.lon_deg).unwrap_or([position(target); 2]))
        .collect();
    Window::around(&extent, MIN_HEIGHT_DEG, aspect)
}

fn area_layers(targets: &[AreaPoint], values: &[Option<f64>], unit_size: f64, window: Window) -> Vec<Layer> {
    let mut cells = Vec::new();
    let mut on_outline = Vec::new();
    for (target, value) in targets.iter().zip(values) {
        let at @ [lon, _] = window.place(position(target));
        if target.weight > 0.0 {
            let value = value.map(|value| value / unit_size);
            cells.push(Cell { at, corners: cell_corners(target, lon), value, note: target.name().into() });
        } else {
            on_outline.push(at);
        }
    }

    // Borders and coastlines are drawn over a grid's cells, but under separate points.
    let cells = Layer::new("", Ink::Text, Mark::Cells(cells));
    let mut layers = if targets[0].cell.is_some() {
        vec![window.land(), cells, window.outlines_over_cells()]
    } else {
        window.background().into_iter().chain([cells]).collect()
    };

    if !on_outline.is_empty() {
        let dots = Mark::Points(on_outline, Symbol::Dot);
        layers.push(Layer::new("Points on the outline", Ink::Text, dots).sized(1.5).guide());
    }
    layers
}

/// Returns a map on which to draw the area, if the user is drawing one. It needs no result.
pub fn sketch(study: &Coverage) -> Option<Chart> {
    let window = area_window(study);
    let chart = Chart { navigable: true, ..window.chart("area", "") }.with(window.background());
    Some(with_sketch(chart, window, study.scenario.view.sketch.as_ref()?))
}

/// Returns the area's map with the outline that is being drawn, and with clicks enabled for adding corners.
fn with_sketch(chart: Chart, window: Window, corners: &[Xy]) -> Chart {
    let outline = Layer::new("", Ink::Highlight, window.loops([corners.to_vec()])).guide();
    let placed = corners.iter().map(|&corner| window.place(corner)).collect();
    let dots = Layer::new("", Ink::Highlight, Mark::Points(placed, Symbol::Dot)).guide();

    Chart { click: Click::Anywhere, title: "Draw the area".into(), ..chart }
        .caption(
            "Click each corner in turn. Drag to move the map. By keyboard: the \
             arrows move the map, and Enter puts a corner at its middle.",
        )
        .wide()
        .with([outline, dots])
}

/// Returns a sample of the area's points that shows where the area is. The sample is empty if the points serve only as
/// ground stations, which have their own markers.
pub fn area_sample(study: &Coverage) -> impl Iterator<Item = &AreaPoint> {
    let count = if study.scenario.is_only_about_passes() { 0 } else { MAX_AREA_DOTS };
    study.targets.iter().step_by(study.targets.len().div_ceil(MAX_AREA_DOTS)).take(count)
}

fn area_layer(study: &Coverage, dots: Mark) -> Layer {
    let name = if study.scenario.is_only_about_passes() { "" } else { "Area" };
    Layer::new(name, Ink::Highlight, dots).sized(1.5).guide()
}

fn satellite_dot_size(satellites: usize) -> f64 {
    if satellites > CROWDED { 1.5 } else { 3.5 }
}

/// Returns the layer of the sensors' footprints. They are filled, unless so many overlap that they would hide the
/// Earth; then they are outlined.
fn footprint_layer(ink: Ink, footprints: &[Vec<Place>], filled: Mark) -> Layer {
    /// The maximum total area of filled footprints, as a multiple of the Earth's surface area.
    const MAX_DEPTH: f64 = 1.5;

    // The points of a circle of angular radius ρ average to cos ρ, and it holds (1 − cos ρ)/2 of the sphere.
    let share =
        |ring: &Vec<Place>| 0.5 * (1.0 - ring.iter().map(|place| place.up()).sum::<Vec3>().norm() / ring.len() as f64);
    match filled {
        Mark::Fill(rings) if footprints.iter().map(share).sum::<f64>() > MAX_DEPTH => {
            let closed = rings.into_iter().map(|ring| ring.iter().chain(ring.first()).copied().collect());
            Layer::new("Footprint", Ink::Muted, Mark::Lines(closed.collect())).sized(0.6).guide()
        }
        _ => Layer::new("Footprint", ink, filled).guide(),
    }
}

/// Returns the map of the shown constellation's ground tracks and footprints at the chosen time.
pub fn ground_tracks(study: &Coverage, report: &Report) -> Chart {
    let index = study.scenario.view.constellation as usize;
    let ink = Ink::Series(index);
    let t = study.scenario.view.time_s.min(study.duration());
    let snapshot = study.snapshot(index, t);
    let satellites = snapshot.positions.len();

    let window = Window::WORLD;
    let path = |places: &Vec<Place>| places.iter().map(map::xy).collect::<Vec<Xy>>();
    let area = area_sample(study).map(|target| window.place(position(target))).collect();
    let subsatellite_points = snapshot.positions.iter().map(|&position| map::xy(&Place::toward(position))).collect();
    let layers = [
        area_layer(study, Mark::Points(area, Symbol::Dot)),
        Layer::new("Last revolution", ink, window.paths(snapshot.tracks.iter().map(path))).sized(1.0).guide(),
        footprint_layer(ink, &snapshot.footprints, window.rings(snapshot.footprints.iter().map(path))),
        Layer::new("Satellite", ink, Mark::Points(subsatellite_points, Symbol::Dot))
            .sized(satellite_dot_size(satellites)),
    ];

    let mut caption = format!("{} at {}.", report.constellations[index].name, study.start.after(t));
    if satellites > MAX_TRACKS {
        caption += &format!(" At most {MAX_TRACKS} have tracks.");
    }
    if satellites > MAX_FOOTPRINTS {
        caption += &format!(" At most {MAX_FOOTPRINTS} have footprints.");
    }

    window
        .chart("tracks", "Ground tracks and footprints")
        .caption(caption)
        .wide()
        .with(window.background())
        .with(layers)
        .with(station_layers(study, |place| Some(window.place(map::xy(&place)))))
}
