//! The maps: a figure over the area, and the ground tracks.

use super::{charts::colour_bar, summary::words, words};
use crate::{
    astro::{
        Vec3,
        earth::{Place, RADIUS, SIDEREAL_RATE},
    },
    chart::{
        Cell, Chart, Click, ColourBar, Ink, Layer, Mark, Symbol, Xy,
        globe::{Camera, Globe},
        map::{self, Window},
        theme::Ramp,
    },
    study::coverage::{
        Coverage,
        area::{Target, central},
        report::Report,
        snapshot::{MAX_FOOTPRINTS, MAX_TRACKS},
    },
};

fn corners(target: &Target, [lon, _]: Xy) -> Option<[Xy; 2]> {
    target.cell.map(|([south, north], width)| [[lon - 0.5 * width, south], [lon + 0.5 * width, north]])
}

fn position(target: &Target) -> Xy {
    [target.lon_deg, target.lat_deg]
}

/// One constellation's figure at each point, or its difference from another's.
pub fn area(study: &Coverage, report: &Report) -> Chart {
    let view = &study.scenario.view;
    let (ours, theirs) = (
        &report.constellations[view.constellation as usize],
        view.minus.map(|index| &report.constellations[index as usize]),
    );
    let value = |index: usize| {
        let subtracted = theirs.map_or(Some(0.0), |theirs| theirs.points[index].figures.score(view.figure));
        Some(ours.points[index].figures.score(view.figure)? - subtracted?)
    };
    let (name, values) = (words(study).name(view.figure), || (0..study.targets.len()).filter_map(value));
    let ((bar, unit), caption) = match theirs {
        None => (colour_bar(name, view.figure, values()), format!("{} at each point. Brighter is better.", ours.name)),
        Some(theirs) => {
            let largest = values().fold(0.0, |most, value| value.abs().max(most));
            let (axis, unit) =
                words::axis(format!("Difference in {}", name.to_ascii_lowercase()), view.figure, largest);
            let reach = if largest > 0.0 { largest / unit } else { 1.0 };
            let caption = format!("{} minus {}. Blue is where the first has less.", ours.name, theirs.name);
            ((ColourBar { axis: axis.range(-reach, reach), ramp: Ramp::Diverging }, unit), caption)
        }
    };
    let extent: Vec<Xy> = study
        .targets
        .iter()
        .flat_map(|target| corners(target, position(target)).unwrap_or([position(target); 2]))
        .collect();
    let aspect = if view.sketch.is_some() { 2.2 } else { 1.6 };
    let window = view.map.map_or_else(
        || Window::around(&extent, 3.0, aspect),
        |[lon, lat, height]| Window::centred([lon, lat], height, aspect),
    );
    let cell = |(index, target): (usize, &Target)| {
        let (at, value) = (window.place(position(target)), value(index).map(|value| value / unit));
        Cell { at, corners: corners(target, at), value, note: target.name.clone() }
    };
    let inner = study.targets.iter().enumerate().filter(|(_, target)| target.weight > 0.0);
    let cells = Layer::new("", Ink::Text, Mark::Cells(inner.map(cell).collect()));
    let on_outline = study.targets.iter().filter(|target| target.weight == 0.0);
    let on_outline: Vec<Xy> = on_outline.map(|target| window.place(position(target))).collect();
    let blank = (values().count() < study.targets.len())
        .then(|| Layer::new("No revisit", Ink::Faint, Mark::Cells(Vec::new())).guide());
    let mut layers = Vec::from(window.outlines());
    layers.insert(if study.targets[0].cell.is_some() { 0 } else { layers.len() }, cells);
    if !on_outline.is_empty() {
        layers.push(
            Layer::new("Points on the outline", Ink::Text, Mark::Points(on_outline, Symbol::Dot)).sized(1.5).guide(),
        );
    }
    let chart = Chart { colour: Some(bar), navigable: true, ..window.chart("area", "Where in the area?") }
        .caption(caption)
        .with(layers)
        .with(blank);
    let Some(corners) = &view.sketch else { return chart };
    let outline = Layer::new("", Ink::Highlight, window.loops([corners.clone()])).guide();
    let dots = Layer::new(
        "",
        Ink::Highlight,
        Mark::Points(corners.iter().map(|&corner| window.place(corner)).collect(), Symbol::Dot),
    )
    .guide();
    Chart { click: Click::Anywhere, title: "Draw the area".into(), ..chart }
        .caption(
            "Click each corner in turn, and drag to move the map. By keyboard: the \
             arrows move the map, and Enter puts a corner at its middle.",
        )
        .wide()
        .with([outline, dots])
}

/// The constellation of the maps, seen from a direction that is fixed in space.
pub fn globe(study: &Coverage, camera: Camera) -> Chart {
    let (index, t) = (study.scenario.view.constellation as usize, camera.time.clamp(0.0, study.span()));
    let (snapshot, ink, middle) =
        (study.snapshot(index, t), Ink::Series(index), study.targets[central(&study.targets)].place());
    let globe = Globe::seen_from(Place {
        lat: camera.above.to_radians(),
        lon: middle.lon + camera.around.to_radians() - SIDEREAL_RATE * t,
    });
    let dots = |positions: &mut dyn Iterator<Item = Vec3>| {
        Mark::Points(positions.filter_map(|position| globe.point(position)).collect(), Symbol::Dot)
    };
    let reach = snapshot.planes.iter().flatten().map(|position| position.norm() / RADIUS).fold(1.0, f64::max);
    let area =
        dots(&mut study.targets.iter().step_by(study.targets.len().div_ceil(400)).map(|target| target.place().up()));
    let caption = format!(
        "{} at {}. The planes stay nearly still while the Earth turns the area \
         under them. Drag, or use the arrow keys, to turn it.",
        study.scenario.constellations[index].name(index),
        study.start.after(t)
    );
    globe.chart("The planes and the turning Earth", 1.04 * reach).caption(caption).with([
        Layer::new("Area", Ink::Highlight, area).sized(1.5).guide(),
        Layer::new(
            "Orbit",
            ink,
            globe.paths(snapshot.planes.iter().map(|plane| plane.iter().map(|position| position / RADIUS))),
        )
        .sized(1.0)
        .guide(),
        Layer::new("In view", ink, globe.rings(&snapshot.footprints)).guide(),
        Layer::new("Satellite", ink, dots(&mut snapshot.positions.iter().map(|position| position / RADIUS)))
            .sized(if snapshot.positions.len() > 100 { 1.5 } else { 3.5 }),
    ])
}

/// A constellation and its footprints at the chosen moment.
pub fn tracks(study: &Coverage, report: &Report) -> Chart {
    let (index, t) = (study.scenario.view.constellation as usize, study.scenario.view.time_s.min(study.span()));
    let (snapshot, window, ink) = (study.snapshot(index, t), Window::WORLD, Ink::Series(index));
    let path = |places: &Vec<Place>| places.iter().map(map::xy).collect::<Vec<_>>();
    let sample =
        study.targets.iter().step_by(study.targets.len().div_ceil(400)).map(|target| window.place(position(target)));
    let count = snapshot.positions.len();
    let only =
        |what: &str, most: usize| if count > most { format!(" At most {most} have {what}.") } else { String::new() };
    let (name, moment) = (&report.constellations[index].name, study.start.after(t));
    window
        .chart("tracks", "Ground tracks and footprints")
        .caption(format!("{name} at {moment}.{}{}", only("tracks", MAX_TRACKS), only("footprints", MAX_FOOTPRINTS)))
        .wide()
        .with(window.outlines())
        .with([
            Layer::new("Area", Ink::Highlight, Mark::Points(sample.collect(), Symbol::Dot)).sized(1.5).guide(),
            Layer::new("Last revolution", ink, window.paths(snapshot.tracks.iter().map(path))).sized(1.0).guide(),
            Layer::new("In view", ink, window.rings(snapshot.footprints.iter().map(path))).guide(),
            Layer::new(
                "Satellite",
                ink,
                Mark::Points(
                    snapshot.positions.iter().map(|&position| map::xy(&Place::toward(position))).collect(),
                    Symbol::Dot,
                ),
            )
            .sized(if count > 100 { 1.5 } else { 3.5 }),
        ])
}
