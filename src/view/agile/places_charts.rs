//! The map of an imaging plan, and the chart of how many targets each pass images.

use super::places::Places;
use crate::{
    astro::earth::Place,
    chart::{
        Axis, Chart, Click, Ink, Layer, Mark, Pickable, Symbol, Xy,
        map::{self, Window},
    },
    format::{date::readable, number::quantity},
    numeric::linspace,
    study::agile::{
        places::{
            profile::Profile,
            report::PassReport,
            strip::{self, earth_fixed, to_earth},
        },
        pointing::Pointing,
    },
    view::common::dates::DateAxis,
};

/// The ratio of the map's width to its height.
const ASPECT: f64 = 1.25;
/// The minimum height of the fitted map, in degrees of latitude. [`ADDING_HEIGHT_DEG`] replaces it while the user is
/// adding targets, or if there is no pass.
const MIN_HEIGHT_DEG: f64 = 1.5;
const ADDING_HEIGHT_DEG: f64 = 8.0;
/// With more targets on the map than this, only the targets that the shown pass images are labelled.
const MAX_NAMED: usize = 15;
const TRACK_POINTS: usize = 121;
/// The time for which the ground track is drawn before the pass and after it, s.
const TRACK_MARGIN: f64 = 120.0;

/// Returns the point where the boresight meets the ground, as longitude and latitude in degrees.
pub fn aim_point(pointing: &Pointing) -> Xy {
    map::xy(&Place::under(to_earth(pointing.target, pointing.t)).place)
}

fn centres(places: &Places) -> Vec<Xy> {
    places.campaign.targets.iter().map(|target| map::xy(&strip::place(target.strip.up))).collect()
}

/// Returns the map window that the user has chosen. Otherwise the window fits the shown pass's targets, or all targets
/// while the user is adding some or if there is no pass.
fn window(places: &Places) -> Window {
    let view = &places.scenario.view;
    if let Some([lon, lat, height]) = view.map {
        return Window::centred([lon, lat], height, ASPECT);
    }

    let centres = centres(places);
    let Some(pass) = places.shown().filter(|_| !view.adding) else {
        return Window::around(&centres, ADDING_HEIGHT_DEG, ASPECT);
    };
    let mut extent: Vec<Xy> =
        places.campaign.passes[pass.plan.pass].looks.iter().map(|look| centres[look.target]).collect();
    extent.extend(Profile::new(places.campaign, &pass.plan).history().strips().flatten().map(aim_point));
    Window::around(&extent, MIN_HEIGHT_DEG, ASPECT)
}

/// Returns the layers that draw a pass's swaths, or its strips' centre lines if the scenario has no camera.
fn swaths(places: &Places, window: Window, pass: &PassReport, name: &str, ink: Ink) -> Vec<Layer> {
    if places.scenario.camera.is_none() {
        let history = Profile::new(places.campaign, &pass.plan).history();
        let lines = history.strips().map(|strip| strip.iter().map(aim_point).collect());
        return vec![Layer::new(name, ink, window.paths(lines)).sized(4.0).guide()];
    }

    let swaths = pass.swaths(places.campaign);
    let outlines = || swaths.iter().map(|outline| outline.iter().map(map::xy).collect());
    vec![
        Layer::new(name, ink, window.rings(outlines())).guide(),
        Layer::new("", ink, window.loops(outlines())).sized(1.2).guide(),
    ]
}

/// Returns the layers of a pass's ground track and aim point, with the satellite at the time slider's time, and a
/// caption for that time.
fn flight(places: &Places, window: Window, pass: &PassReport) -> (Vec<Layer>, String) {
    let nadir = |t: f64| map::xy(&Place::under(earth_fixed(&places.campaign.path, t)).place);
    let track = linspace(pass.start_s - TRACK_MARGIN, pass.end_s + TRACK_MARGIN, TRACK_POINTS).map(nadir).collect();
    let mut layers = vec![Layer::new("Ground track", Ink::Muted, window.paths([track])).dashed(1).sized(1.2).guide()];

    let profile = Profile::new(places.campaign, &pass.plan);
    let history = profile.history();
    let now =
        history.interval().and_then(|[start, end]| profile.at(start + places.scenario.view.moment * (end - start)));
    let Some(now) = now else { return (layers, "This pass takes no image.".into()) };

    let satellite = Some(window.place(nadir(now.t))).filter(|&at| window.contains(at));
    layers.extend([
        Layer::new("Aim point", Ink::Series(0), window.paths([history.samples().map(aim_point).collect()]))
            .sized(1.0)
            .guide(),
        Layer::new("Line of sight", Ink::Highlight, window.paths([vec![nadir(now.t), aim_point(&now)]]))
            .sized(1.5)
            .guide(),
        Layer::new("", Ink::Highlight, Mark::Points(satellite.into_iter().collect(), Symbol::Dot)).guide(),
    ]);
    let off_nadir = quantity(now.off_nadir().to_degrees(), "°");
    (layers, format!("At {} UTC the boresight is {off_nadir} off nadir.", readable(places.utc(now.t))))
}

/// Returns the targets' markers: dots for the targets that the shown pass images, and rings for the others. An area's
/// strips get markers but no labels.
fn targets(places: &Places, window: Window) -> Vec<Layer> {
    let is_taken =
        |target: usize| places.shown().is_some_and(|pass| pass.images.iter().any(|image| image.target == target));
    let placed = centres(places).into_iter().map(|centre| window.place(centre));
    let shown: Vec<(usize, Xy)> = placed.enumerate().filter(|&(_, at)| window.contains(at)).collect();

    let mut layers = Vec::new();
    for (name, symbol, taken) in [("Taken", Symbol::Dot, true), ("Left out", Symbol::Ring, false)] {
        let points: Vec<Xy> =
            shown.iter().filter(|&&(target, _)| is_taken(target) == taken).map(|&(_, at)| at).collect();
        layers
            .extend((!points.is_empty()).then(|| Layer::new(name, Ink::Text, Mark::Points(points, symbol)).sized(2.5)));
    }
    if places.report.area.is_none() {
        let named = shown.iter().filter(|&&(target, _)| shown.len() <= MAX_NAMED || is_taken(target));
        layers.extend(named.map(|&(target, at)| {
            Layer::new(&places.report.targets[target].name, Ink::Text, Mark::Label(at)).guide().unlisted()
        }));
    }
    layers
}

pub fn map(places: &Places) -> Chart {
    let window = window(places);
    let mut chart = window.chart("plan", "The plan on the ground").with(window.background());

    if let Some((index, pass)) = places.shown_index().zip(places.shown()) {
        if places.report.area.is_some() {
            let others = places.report.passes.iter().filter(|other| other.plan.pass != index && other.taken > 0);
            for (count, other) in others.enumerate() {
                chart = chart.with(swaths(
                    places,
                    window,
                    other,
                    if count == 0 { "Other passes" } else { "" },
                    Ink::Series(1),
                ));
            }
        }
        let (layers, caption) = flight(places, window, pass);
        chart = chart.with(swaths(places, window, pass, "Swath", Ink::Series(2))).with(layers).caption(caption);
    }

    let click = if places.scenario.view.adding { Click::Anywhere } else { Click::Nothing };
    Chart { navigable: true, click, ..chart.with(targets(places, window)) }
}

/// Returns the chart of how many targets each pass images, against its date. [`picked_number`] turns a click on the
/// chart into a pass number.
pub fn passes(places: &Places, shown: usize) -> Chart {
    let passes = &places.report.passes;
    let dates = DateAxis::new("Time from the start", places.utc(0.0), [0.0, places.campaign.imager.duration]);
    let taken: Vec<Xy> = passes.iter().map(|pass| [dates.x(pass.start_s), pass.taken as f64]).collect();
    let in_reach = passes.iter().map(|pass| [dates.x(pass.start_s), pass.in_reach as f64]).collect();
    let most = passes.iter().map(|pass| pass.in_reach).max().unwrap_or(0) as f64;

    let choices = taken.iter().enumerate().map(|(index, &at)| Pickable { at, json: (index + 1).to_string() }).collect();
    let y = Axis::linear(if places.report.area.is_some() { "Strips" } else { "Targets" }, "")
        .range(0.0, (most + 1.0).max(4.0));
    let chart = Chart::new("passes", "What does each pass image?", dates.axis.clone(), y)
        .caption(format!("The star is pass {}, which the other charts show. Click another to see it.", shown + 1))
        .with([
            Layer::new("In reach and lit", Ink::Muted, Mark::Points(in_reach, Symbol::Ring)).sized(6.0),
            Layer::new("Taken", Ink::Series(0), Mark::Points(taken.clone(), Symbol::Dot)),
            Layer::new("", Ink::Highlight, Mark::Points(vec![taken[shown]], Symbol::Star)).sized(11.0).guide(),
        ]);
    Chart { click: Click::Datum, choices, ..chart }
}

/// Returns the number, from 1, of the pass that is nearest in time to a click on the [`passes`] chart.
pub fn picked_number(chart: &Chart, [x, _]: Xy) -> Option<u32> {
    chart.choices.iter().min_by(|a, b| (a.at[0] - x).abs().total_cmp(&(b.at[0] - x).abs()))?.json.parse().ok()
}
