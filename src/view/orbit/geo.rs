//! The charts of a GEO satellite.

use super::timeline::{Timeline, against_paired};
use crate::{
    astro::{forces::Dynamics, geo::GeoBelt},
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol},
    numeric::linspace,
    study::orbit::{
        history,
        quantity::Quantity,
        records::Records,
        report::Geostationary,
        series::Series,
        slot::Slot,
        station_keeping::{Record, burn::Direction},
    },
};

/// An axis reaches this many times as far as the box or the track, to keep them off the frame.
const MARGIN: f64 = 1.15;

/// Returns how far an axis must reach on either side of the centre, in degrees, to show the offsets and their deadband.
fn reach(offsets: &Series, deadband_deg: f64) -> f64 {
    deadband_deg.max(offsets.max_magnitude().unwrap_or(0.0)) * MARGIN
}

fn centred_axis(title: &str, reach_deg: f64) -> Axis {
    Axis::linear(title, "°").range(-reach_deg, reach_deg)
}

pub fn track_in_box(slot: &Slot, record: &Record) -> Chart {
    let east = slot.half_width_deg;
    let north = slot.half_height_deg;
    let outline = vec![[-east, -north], [east, -north], [east, north], [-east, north], [-east, -north]];

    let latitude_extremes = record.north.samples().map(|sample| [sample.paired, sample.value]);
    let longitude_extremes = record.east.samples().map(|sample| [sample.value, sample.paired]);
    let track = latitude_extremes.chain(longitude_extremes).collect();

    let x = centred_axis("Longitude offset", reach(&record.east, east));
    let y = centred_axis("Latitude", reach(&record.north, north));
    Chart::new("box", "The station-keeping box", x, y)
        .caption("The extremes of the track, propagated with the planned burns in the full force model.")
        .with([
            Layer::new("Satellite", Ink::Series(0), Mark::Points(track, Symbol::Dot)).sized(1.3),
            Layer::new("Box", Ink::Text, Mark::Lines(vec![outline])).sized(1.2).guide(),
        ])
}

pub fn box_offsets(slot: &Slot, record: &Record, timeline: &Timeline) -> Chart {
    let reach_deg = reach(&record.east, slot.half_width_deg).max(reach(&record.north, slot.half_height_deg));

    timeline
        .chart("kept", "Offsets from the slot", centred_axis("Offset", reach_deg))
        .caption("Both oscillate once a day: latitude with the inclination, and longitude with the eccentricity.")
        .with([
            timeline.line("Latitude", Ink::Series(1), &record.north).sized(0.7),
            timeline.line("Longitude", Ink::Series(0), &record.east).sized(0.7),
            Layer::limit("Deadbands", Mark::RuleY(slot.half_width_deg)),
            Layer::limit("", Mark::RuleY(-slot.half_width_deg)),
            Layer::limit("", Mark::RuleY(slot.half_height_deg)),
            Layer::limit("", Mark::RuleY(-slot.half_height_deg)),
        ])
}

pub fn burns(record: &Record, timeline: &Timeline) -> Chart {
    let magnitudes = |direction: Direction, symbol: Symbol| {
        let burns = record.burns.iter().filter(|burn| burn.direction == direction);
        Mark::Points(burns.map(|burn| timeline.point(burn.t_s, burn.delta_v_m_s.abs())).collect(), symbol)
    };

    timeline
        .chart("burns", "Station-keeping burns", Axis::log("Δv", "m/s"))
        .caption("Correcting the lunisolar drift of the inclination takes most of the propellant.")
        .with([
            Layer::new("North-south", Ink::Series(1), magnitudes(Direction::NorthSouth, Symbol::Dot)).sized(3.0),
            Layer::new("East-west", Ink::Series(0), magnitudes(Direction::EastWest, Symbol::Cross)).sized(3.0),
        ])
}

/// Returns the chart of the drift with no burns, as the osculating semi-major axis against longitude.
pub fn phase_plane(records: &Records) -> Chart {
    let path = |name: &str, index: usize, history: &history::Record| {
        let points = against_paired(&history.osculating[Quantity::SemiMajorAxis], 1.0);
        Layer::curve(name, index, points).dashed(0).sized(0.8)
    };

    let x = Axis::linear("Longitude", "°E");
    let y = Axis::linear("Osculating semi-major axis", "km");
    Chart::new("drift", "Semi-major axis against longitude", x, y)
        .caption("With no burns. Below the synchronous radius the satellite drifts east, and above it west.")
        .with([path("All forces", 0, &records.nominal)])
        .with(records.without.as_ref().map(|comparison| path("One force off", 1, &comparison.history)))
}

pub fn longitude_acceleration(dynamics: &Dynamics, report: &Geostationary) -> Chart {
    let belt = GeoBelt::new(dynamics.degree, dynamics.order);
    let curve = linspace(0.0, 360.0, 181).map(|longitude| [longitude, 1e3 * belt.acceleration(longitude)]);
    let satellite = [report.longitude_deg.rem_euclid(360.0), 1e3 * report.acceleration_deg_day2];
    let equilibria = |stable: bool| {
        let points = report.equilibria.iter().filter(|point| point.stable == stable);
        points.map(|point| [point.longitude_deg, 0.0]).collect()
    };

    let x = Axis::linear("Longitude", "°E").range(0.0, 360.0);
    let y = Axis::linear("Acceleration", "0.001°/day²");
    Chart::new("ring", "Longitude acceleration in GEO", x, y)
        .caption(
            "The equator is slightly elliptical. An uncontrolled satellite librates about one of the two stable \
             longitudes.",
        )
        .with([
            Layer::curve("", 0, curve),
            Layer::new("Stable", Ink::Text, Mark::Points(equilibria(true), Symbol::Dot)),
            Layer::new("Unstable", Ink::Text, Mark::Points(equilibria(false), Symbol::Ring)),
            Layer::new("This satellite", Ink::Highlight, Mark::Points(vec![satellite], Symbol::Star)).sized(7.0),
        ])
}
