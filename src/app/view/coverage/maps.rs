//! The maps: a figure over the area, and the ground tracks.

use super::{charts::colour_bar, summary::words, words};
use crate::{
    astro::earth::Place,
    chart::{
        Cell, Chart, ColourBar, Ink, Layer, Mark, Symbol, Xy,
        map::{self, Window},
        theme::Ramp,
    },
    study::coverage::{
        Coverage,
        area::Target,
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
            let (axis, unit) = words::axis(format!("Difference in {}", name.to_lowercase()), view.figure, largest);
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
    let window = Window::around(&extent, 3.0, 1.6);
    let cell = |(index, target): (usize, &Target)| {
        let (at, value) = (window.place(position(target)), value(index).map(|value| value / unit));
        Cell { at, corners: corners(target, at), value, note: target.name.clone() }
    };
    let cells = Layer::new("", Ink::Text, Mark::Cells(study.targets.iter().enumerate().map(cell).collect()));
    let blank = (values().count() < study.targets.len())
        .then(|| Layer::new("No revisit", Ink::Faint, Mark::Cells(Vec::new())).guide());
    let mut layers = Vec::from(window.outlines());
    layers.insert(if study.targets[0].cell.is_some() { 0 } else { layers.len() }, cells);
    Chart { colour: Some(bar), ..window.chart("area", "Where in the area?") }.caption(caption).with(layers).with(blank)
}

/// A constellation and its footprints at the chosen moment.
pub fn tracks(study: &Coverage, report: &Report) -> Chart {
    let (index, t) = (study.scenario.view.constellation as usize, study.scenario.view.time_s.min(study.span()));
    let (snapshot, window, ink) = (study.snapshot(index, t), Window::WORLD, Ink::Series(index));
    let path = |places: &Vec<Place>| places.iter().map(map::xy).collect::<Vec<_>>();
    let sample =
        study.targets.iter().step_by(study.targets.len().div_ceil(400)).map(|target| window.place(position(target)));
    let count = snapshot.satellites.len();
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
            Layer::new("Satellite", ink, Mark::Points(path(&snapshot.satellites), Symbol::Dot)).sized(if count > 100 {
                1.5
            } else {
                3.5
            }),
        ])
}
