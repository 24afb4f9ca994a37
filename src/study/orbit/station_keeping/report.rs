//! The station-keeping section of the orbit report.

use serde::Serialize;

use super::{
    Record,
    burn::{Burn, Direction},
    control::{Control, LUNISOLAR_SWING_DEG},
    start,
};
use crate::{
    astro::time::{DAY, YEAR},
    format::number::{counted, quantity},
    study::orbit::{propagation::Propagation, state_report::StateReport},
};

/// A north-south burn that lasts this share of a day has the thrust at its limit.
const SATURATED_SHARE: f64 = 0.49;

/// The burn plan that holds a slot, and its cost.
#[derive(Debug, Serialize)]
pub struct StationKeeping {
    pub east_west: Axis,
    pub north_south: Axis,
    pub cycle_days: f64,
    pub propellant_kg_year: f64,
    /// The number of cycles for which no east-west burns could be planned. The Δv leaves their burns out.
    pub unsolved_cycles: usize,
    /// Advice on what to change in the scenario, if the plan does not hold the box.
    pub advice: Option<String>,
    /// The state at the epoch from which the burns hold the box.
    pub start: StateReport,
    /// An estimate of the Δv to reach `start` from the given orbit, if that orbit is not in the box.
    pub acquisition_m_s: Option<f64>,
    pub burns: Vec<DatedBurn>,
}

/// Station keeping in one direction: east-west or north-south.
#[derive(Debug, Serialize)]
pub struct Axis {
    /// Whether the propagated track stayed in the box.
    pub held: bool,
    pub max_offset_deg: f64,
    /// The yearly Δv, which includes `loss_m_s_year`.
    pub delta_v_m_s_year: f64,
    /// The yearly finite-burn loss: the Δv that is wasted because the burns are spread along arcs.
    pub loss_m_s_year: f64,
    pub longest_burn_s: Option<f64>,
}

/// A burn, with its time in UTC.
#[derive(Debug, Serialize)]
pub struct DatedBurn {
    pub utc: String,
    #[serde(flatten)]
    pub burn: Burn,
}

impl StationKeeping {
    /// Returns the report of a plan, or `None` if the plan has not yet reached the epoch. `propellant` returns the
    /// propellant mass, kg, for a Δv, m/s.
    pub fn new(
        given: &Propagation,
        control: &Control,
        record: &Record,
        propellant: impl Fn(f64) -> f64,
    ) -> Option<Self> {
        let dynamics = &given.dynamics;
        let start = record.start?;
        let east_west = Axis::new(record, Direction::EastWest, control.slot.half_width_deg)?;
        let north_south = Axis::new(record, Direction::NorthSouth, control.slot.half_height_deg)?;
        let dated = |&burn: &Burn| DatedBurn { utc: dynamics.epoch.after(burn.t_s).to_string(), burn };

        Some(Self {
            cycle_days: control.cycle() / DAY,
            propellant_kg_year: propellant(east_west.delta_v_m_s_year + north_south.delta_v_m_s_year),
            unsolved_cycles: record.unsolved_cycles,
            advice: advice(control, record, &east_west, &north_south),
            start: StateReport::new(dynamics, 0.0, &start),
            acquisition_m_s: start::acquisition(dynamics, control, &given.initial_state, &start),
            burns: record.burns.iter().map(dated).collect(),
            east_west,
            north_south,
        })
    }
}

impl Axis {
    fn new(record: &Record, direction: Direction, deadband_deg: f64) -> Option<Self> {
        let offsets = match direction {
            Direction::EastWest => &record.east,
            Direction::NorthSouth => &record.north,
        };
        let max_offset_deg = offsets.max_magnitude()?;

        // An empty `sum` would be −0.
        let burns = record.burns.iter().filter(|burn| burn.direction == direction);
        let yearly = |of: fn(&Burn) -> f64| burns.clone().fold(0.0, |sum, burn| sum + of(burn)) / record.planned * YEAR;

        Some(Self {
            held: max_offset_deg <= deadband_deg,
            max_offset_deg,
            delta_v_m_s_year: yearly(Burn::cost),
            loss_m_s_year: yearly(|burn| burn.loss_m_s),
            longest_burn_s: burns.clone().filter_map(|burn| burn.duration_s).reduce(f64::max),
        })
    }
}

/// Returns the likeliest reason why the plan does not hold the box, and what to change, or `None` if the box is held.
fn advice(control: &Control, record: &Record, east_west: &Axis, north_south: &Axis) -> Option<String> {
    if east_west.held && north_south.held {
        return None;
    }
    let half_width_deg = control.slot.half_width_deg;

    // An inclined orbit draws a figure of eight, which reaches i²/4 east and west.
    let eight_deg = (0.25 * north_south.max_offset_deg.to_radians().powi(2)).to_degrees();

    Some(if !east_west.held && record.unsolved_cycles > 0 {
        "The east-west planner failed in some cycles: try another cycle or deadband.".into()
    } else if north_south.longest_burn_s.is_some_and(|duration| duration > SATURATED_SHARE * DAY) {
        "The thrusters burn all day and still fall behind: raise the thrust.".into()
    } else if !east_west.held && control.cycle_days > control.usual_cycle_days {
        format!("Shorten the cycle to {}.", counted(control.usual_cycle_days as usize, "day", "days"))
    } else if !north_south.held {
        "The Sun and Moon tilt the orbit plane too far between daily burns: widen the latitude deadband.".into()
    } else if eight_deg > 0.5 * half_width_deg {
        format!(
            "The inclination alone swings the longitude by {}: widen the longitude deadband, or narrow the latitude deadband.",
            quantity(eight_deg, "°")
        )
    } else if half_width_deg <= LUNISOLAR_SWING_DEG {
        "The Sun and Moon swing the longitude by about the deadband or more between burns: widen the longitude deadband.".into()
    } else if control.acceleration.is_some() {
        "Raise the thrust, shorten the cycle, or widen the longitude deadband.".into()
    } else {
        "Shorten the cycle, widen the longitude deadband, or reduce the area-to-mass ratio.".into()
    })
}
