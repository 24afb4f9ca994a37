//! A low-thrust descent: steady thrust against the velocity, averaged over each revolution.
//!
//! Gauss's equations for a Δv against the velocity v, at the true anomaly ν, are da = −2a²v/μ·Δv and
//! de = −2(e + cos ν)/v·Δv. For a circle they give the difference of the two circular speeds.
//!
//! Limits: the thrust never pauses, and the drag during the descent is left out.

use std::f64::consts::PI;

use nalgebra::Vector3;

use super::orbit::AveragedOrbit;
use crate::astro::{
    earth::{MU, RADIUS},
    elements::orientation,
};

/// The perigee is lowered in this many equal steps.
const STEPS: u32 = 64;
/// Half a revolution is sampled at this many eccentric anomalies. The other half mirrors it.
const SAMPLES: u32 = 32;

/// Returns the changes of the semi-major axis (m), the eccentricity and the Δv (m/s) for each metre that the perigee falls.
fn changes(semi_major_axis: f64, eccentricity: f64) -> Vector3<f64> {
    let a = semi_major_axis;
    let e = eccentricity;

    let mut per_delta_v = Vector3::<f64>::z();
    for sample in 0..SAMPLES {
        let cos_anomaly = (PI * (f64::from(sample) + 0.5) / f64::from(SAMPLES)).cos();
        let radius_ratio = 1.0 - e * cos_anomaly;
        let speed = (MU / a * (2.0 / radius_ratio - 1.0)).sqrt();
        let cos_true_anomaly = (cos_anomaly - e) / radius_ratio;
        let share_of_time = radius_ratio / f64::from(SAMPLES);

        per_delta_v.x -= 2.0 * a * a * speed / MU * share_of_time;
        per_delta_v.y -= 2.0 * (e + cos_true_anomaly) / speed * share_of_time;
    }

    let perigee_fall = a * per_delta_v.y - (1.0 - e) * per_delta_v.x;
    per_delta_v / perigee_fall
}

impl AveragedOrbit {
    /// Returns the orbit after a spiral that lowers the perigee to this height, m, and the spiral's Δv, m/s.
    pub fn spiralled_to(&self, height: f64) -> (Self, f64) {
        let mut state = Vector3::new(self.semi_major_axis, self.eccentricity.norm(), 0.0);
        let step = (state.x * (1.0 - state.y) - RADIUS - height) / f64::from(STEPS);
        for _ in 0..STEPS {
            let halfway = state + changes(state.x, state.y) * (0.5 * step);
            state += changes(halfway.x, halfway.y) * step;
        }

        let to_perigee = orientation(&self.normal, &self.eccentricity).perigee;
        (Self { semi_major_axis: state.x, eccentricity: to_perigee * state.y, ..*self }, state.z)
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector6;

    use super::*;
    use crate::astro::{elements::State, secular::MeanElements};

    /// Integrates the two-body equations with a steady thrust against the velocity, by the classical Runge-Kutta method,
    /// until the perigee is at this radius. Returns the final state and the Δv.
    fn integrated(start: State, acceleration: f64, perigee_radius: f64) -> (State, f64) {
        let state_of = |y: Vector6<f64>| State { position: y.xyz(), velocity: y.fixed_rows::<3>(3).into() };
        let joined =
            |first: Vector3<f64>, second: Vector3<f64>| Vector6::from_iterator(first.iter().chain(&second).copied());
        let rate = |y: Vector6<f64>| {
            let State { position, velocity } = state_of(y);
            joined(velocity, -position * MU / position.norm().powi(3) - velocity.normalize() * acceleration)
        };

        let mut y = joined(start.position, start.velocity);
        let mut t = 0.0;
        while state_of(y).semi_major_axis() * (1.0 - state_of(y).eccentricity().norm()) > perigee_radius {
            let step = 0.02 * (y.xyz().norm().powi(3) / MU).sqrt();
            let k1 = rate(y);
            let k2 = rate(y + k1 * (0.5 * step));
            let k3 = rate(y + k2 * (0.5 * step));
            let k4 = rate(y + k3 * step);
            y += (k1 + (k2 + k3) * 2.0 + k4) * (step / 6.0);
            t += step;
        }
        (state_of(y), acceleration * t)
    }

    #[test]
    fn a_spiral_costs_what_an_integration_of_the_thrust_costs() {
        for (perigee, apogee, final_perigee, acceleration) in
            [(1200e3, 1200e3, 550e3, 2e-4), (900e3, 2500e3, 300e3, 2e-4), (1500e3, 35_786e3, 200e3, 2e-5)]
        {
            let semi_major_axis = RADIUS + 0.5 * (perigee + apogee);
            let eccentricity = 0.5 * (apogee - perigee) / semi_major_axis;
            let mean = MeanElements { semi_major_axis, eccentricity, inclination: 1.0, ..MeanElements::default() };

            let (after, delta_v) = AveragedOrbit::new(&mean).spiralled_to(final_perigee);
            let (state, expected) = integrated(mean.ellipse().state(), acceleration, RADIUS + final_perigee);
            assert!((delta_v / expected - 1.0).abs() < 0.005, "{delta_v} against {expected}");
            assert!((after.semi_major_axis / state.semi_major_axis() - 1.0).abs() < 0.001, "{after:?}");
            assert!((after.apsis_heights()[0] - final_perigee).abs() < 10.0, "{after:?}");
        }
    }
}
