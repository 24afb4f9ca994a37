//! The charts of a geostationary satellite.

use super::charts::{Timeline, against_partner};
use crate::{
    astro::geo::GeoBelt,
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol},
    numeric::spaced,
    study::orbit::{Orbit, history::Record, keeping::Direction, report::Report},
};

/// The track in the box, the offsets in time, and the burns.
pub fn keeping(study: &Orbit, report: &Report, timeline: &Timeline) -> Option<[Chart; 3]> {
    let (slot, record) = (study.scenario.slot?, report.records.keeping.as_ref()?);
    let (w, h) = (slot.half_width_deg, slot.half_height_deg);
    let outline = Mark::Lines(vec![vec![[-w, -h], [w, -h], [w, h], [-w, h], [-w, -h]]]);
    let track = against_partner(&record.offsets[1], 1.0)
        .into_iter()
        .chain(against_partner(&record.offsets[0], 1.0).into_iter().map(|[north, east]| [east, north]));
    let reach = |axis: usize, half: f64| {
        record.offsets[axis].range().map_or(half, |[least, most]| half.max(most).max(-least)) * 1.15
    };
    let axis = |title: &str, reach: f64| Axis::linear(title, "°").range(-reach, reach);
    let in_box = Chart::new(
        "box",
        "The track in the box",
        axis("East of the centre", reach(0, w)),
        axis("North of the equator", reach(1, h)),
    )
    .caption("The extremes of the track, flown with the planned burns in the full force model.")
    .with([
        Layer::new("Satellite", Ink::Series(0), Mark::Points(track.collect(), Symbol::Dot)).sized(1.3),
        Layer::new("Box", Ink::Text, outline).sized(1.2).guide(),
    ]);

    let limits = |half: f64, name: &str| [Layer::limit(name, Mark::RuleY(half)), Layer::limit("", Mark::RuleY(-half))];
    let offsets = timeline
        .chart("kept", "Held on station", axis("Offset", reach(0, w).max(reach(1, h))))
        .caption("Both swing once a day: latitude with the inclination, and longitude with the eccentricity.")
        .with([
            timeline.line("North", Ink::Series(1), &record.offsets[1], 1.0).sized(0.7),
            timeline.line("East", Ink::Series(0), &record.offsets[0], 1.0).sized(0.7),
        ])
        .with(limits(w, "Limits"))
        .with(limits(h, ""));

    let sizes = |direction: Direction, name: &str, symbol| {
        let burns = record.burns.iter().filter(|burn| burn.direction == direction);
        Layer::new(
            name,
            Ink::Series(direction as usize),
            Mark::Points(burns.map(|burn| [burn.t_s / timeline.unit, burn.delta_v_m_s.abs()]).collect(), symbol),
        )
        .sized(3.0)
    };
    let burns = timeline
        .chart("burns", "The burns", Axis::log("Δv", "m/s"))
        .caption("Undoing the tilt that the Sun and Moon give the orbit takes most of the propellant.")
        .with([
            sizes(Direction::NorthSouth, "North-south", Symbol::Dot),
            sizes(Direction::EastWest, "East-west", Symbol::Cross),
        ]);
    Some([in_box, offsets, burns])
}

/// The semi-major axis against longitude, and the pull along the ring.
pub fn drift(study: &Orbit, report: &Report) -> Option<[Chart; 2]> {
    let (ring, dynamics) = (report.geostationary.as_ref()?, &study.course.dynamics);
    let path = |name: &str, index, record: &Record| {
        Layer::curve(name, index, against_partner(&record.osculating[0], 1.0)).dashed(0).sized(0.8)
    };
    let phase = Chart::new(
        "drift",
        "Semi-major axis against longitude",
        Axis::linear("Longitude", "°E"),
        Axis::linear("Osculating semi-major axis", "km"),
    )
    .caption("With no burns. Below the synchronous radius the satellite drifts east, and above it west.")
    .with([path("Every force", 0, &report.records.flight)])
    .with(report.records.without.as_ref().map(|(record, _)| path("One force off", 1, record)));

    let field = GeoBelt::new(dynamics.degree, dynamics.order);
    let points = |name: &str, stable: bool, symbol| {
        let found =
            ring.equilibria.iter().filter(|point| point.stable == stable).map(|point| [point.longitude_deg, 0.0]);
        Layer::new(name, Ink::Text, Mark::Points(found.collect(), symbol))
    };
    let here = [ring.longitude_deg.rem_euclid(360.0), 1e3 * ring.acceleration_deg_day2];
    let pull = Chart::new(
        "ring",
        "The pull along the ring",
        Axis::linear("Longitude", "°E").range(0.0, 360.0),
        Axis::linear("Acceleration", "0.001°/day²"),
    )
    .caption(
        "The equator is not quite round. A satellite that is left alone swings about one of the two stable longitudes.",
    )
    .with([
        Layer::curve("", 0, spaced(0.0, 360.0, 181).map(|longitude| [longitude, 1e3 * field.acceleration(longitude)])),
        points("Stable", true, Symbol::Dot),
        points("Unstable", false, Symbol::Ring),
        Layer::new("Yours", Ink::Highlight, Mark::Points(vec![here], Symbol::Star)).sized(7.0),
    ]);
    Some([phase, pull])
}
