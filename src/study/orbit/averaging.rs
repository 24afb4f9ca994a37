//! Orbit-averaged elements: time averages over each revolution, on the true equator of date.
//!
//! The orbit normal and the eccentricity vector are averaged, and the angles are found from their means.
//! That stays well defined for circular and equatorial orbits.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::astro::{Vec3, chebyshev::BASIS, elements::State, environment::Environment, propagator::Segment};

/// The mean elements over one revolution.
pub struct Average {
    /// The middle of the revolution, in seconds from the epoch.
    pub t: f64,
    /// The mean semi-major axis, m.
    pub semi_major_axis: f64,
    /// The mean orbit normal, as a unit vector.
    pub normal: Vec3,
    pub eccentricity: Vec3,
}

/// The integrands at an instant, or their integrals over time.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Terms {
    /// The angular rate h/r², whose integral is the angle swept in the orbit plane.
    swept: f64,
    semi_major_axis: f64,
    normal: Vec3,
    eccentricity: Vec3,
}

/// Picks one scalar from the terms.
type Component = fn(&Terms) -> f64;

impl Terms {
    fn integrands(environment: &Environment, gcrf: &State) -> Self {
        let state = gcrf.rotated(&environment.to_equator);
        let momentum = state.momentum();
        Self {
            swept: momentum.norm() / state.position.norm_squared(),
            semi_major_axis: state.semi_major_axis(),
            normal: momentum.normalize(),
            eccentricity: state.eccentricity(),
        }
    }

    /// Builds the terms by calling `value` once for each scalar component.
    fn by_component(value: impl Fn(Component) -> f64) -> Self {
        Self {
            swept: value(|terms| terms.swept),
            semi_major_axis: value(|terms| terms.semi_major_axis),
            normal: Vec3::new(
                value(|terms| terms.normal.x),
                value(|terms| terms.normal.y),
                value(|terms| terms.normal.z),
            ),
            eccentricity: Vec3::new(
                value(|terms| terms.eccentricity.x),
                value(|terms| terms.eccentricity.y),
                value(|terms| terms.eccentricity.z),
            ),
        }
    }
}

/// The running integrals of the elements over the revolution that is under way.
#[derive(Default, Serialize, Deserialize)]
pub struct Averager {
    /// The time at which the revolution began, s from the epoch.
    start: f64,
    /// The integrals from the revolution's start to the end of the last segment.
    integrals: Terms,
}

impl Averager {
    /// Adds the next segment, and returns the means of the revolution that ends in that segment, if one does.
    pub fn add(&mut self, segment: &Segment) -> Option<Average> {
        let integrands = segment.values(Terms::integrands);
        let at_nodes = |component: Component| integrands.each_ref().map(component);
        let over_segment = Terms::by_component(|component| segment.integral(&at_nodes(component)));

        let mut average = None;
        if self.integrals.swept + over_segment.swept >= TAU {
            // The integral from the start of the revolution to each node.
            let running = |component: Component| {
                let before = component(&self.integrals);
                BASIS.once.apply(&at_nodes(component)).map(|integral| before + integral * segment.half())
            };
            let past_full_turn = running(|terms| terms.swept).map(|angle| angle - TAU);
            let end = segment.events(&past_full_turn).first().copied().unwrap_or(segment.to);

            let weights = segment.weights(end);
            let over_revolution = Terms::by_component(|component| weights.of(&running(component)));
            average = Some(self.close_revolution(end, &over_revolution));
        }

        self.integrals = Terms::by_component(|component| component(&self.integrals) + component(&over_segment));
        average
    }

    /// Takes a revolution that ends at `end` out of the integrals, and starts the next.
    fn close_revolution(&mut self, end: f64, over_revolution: &Terms) -> Average {
        let means = Terms::by_component(|component| component(over_revolution) / (end - self.start));
        let middle = 0.5 * (self.start + end);

        self.integrals = Terms::by_component(|component| component(&self.integrals) - component(over_revolution));
        self.start = end;

        Average {
            t: middle,
            semi_major_axis: means.semi_major_axis,
            normal: means.normal.normalize(),
            eccentricity: means.eccentricity,
        }
    }
}
