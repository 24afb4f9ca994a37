//! The battery's charge through the steps, and the balance of energy over a day.

use super::loads::Step;
use crate::{
    astro::time::HOUR,
    numeric::{greater, lesser},
};

/// A battery that starts full, with the energy that has passed so far. Energies are in Wh.
#[derive(Clone, Copy, Debug)]
pub struct Charge {
    capacity_wh: f64,
    efficiency: f64,
    /// The energy that the battery lacks to be full.
    pub drawn_wh: f64,
    /// The most that it has lacked.
    pub deepest_wh: f64,
    /// The energy that the loads wanted while the battery was empty.
    pub unserved_wh: f64,
    /// The energy that the panels could have given while the battery was full.
    pub unused_wh: f64,
    /// The energy that charging has turned into heat.
    pub lost_wh: f64,
}

impl Charge {
    pub fn full(capacity_wh: f64, efficiency: f64) -> Self {
        Self { capacity_wh, efficiency, drawn_wh: 0.0, deepest_wh: 0.0, unserved_wh: 0.0, unused_wh: 0.0, lost_wh: 0.0 }
    }

    /// Runs one step, with an array of `array_factor` times the scenario's.
    #[inline(always)]
    pub fn advance(&mut self, step: &Step, array_factor: f64) {
        let surplus_wh = (array_factor * step.generated_w - step.load_w) * step.duration * (1.0 / HOUR);
        if surplus_wh >= 0.0 {
            let charging_wh = lesser(surplus_wh, self.drawn_wh / self.efficiency);
            self.drawn_wh = greater(self.drawn_wh - self.efficiency * surplus_wh, 0.0);
            self.lost_wh += (1.0 - self.efficiency) * charging_wh;
            self.unused_wh += surplus_wh - charging_wh;
        } else {
            let wanted_wh = self.drawn_wh - surplus_wh;
            self.drawn_wh = lesser(wanted_wh, self.capacity_wh);
            self.unserved_wh += wanted_wh - self.drawn_wh;
            self.deepest_wh = greater(self.deepest_wh, self.drawn_wh);
        }
    }
}

/// Returns the most energy, Wh, that is drawn from a battery of unlimited capacity, with `array_factor` times the array.
pub fn deepest_discharge_wh(steps: &[Step], efficiency: f64, array_factor: f64) -> f64 {
    let mut charge = Charge::full(f64::INFINITY, efficiency);
    steps.iter().for_each(|step| charge.advance(step, array_factor));
    charge.deepest_wh
}

/// Returns the energy, J, that the battery gains over some steps with `array_factor` times the array, and its derivative
/// by that factor. The battery's efficiency applies to each surplus.
pub fn balance(steps: &[Step], efficiency: f64, array_factor: f64) -> [f64; 2] {
    let mut gain = 0.0;
    let mut slope = 0.0;
    for step in steps {
        let surplus_w = array_factor * step.generated_w - step.load_w;
        let weight = if surplus_w > 0.0 { efficiency * step.duration } else { step.duration };
        gain += weight * surplus_w;
        slope += weight * step.generated_w;
    }
    [gain, slope]
}

/// Returns the power margin of some steps: the array over the smallest that would leave the battery as it was, less 1.
///
/// The balance is a concave, piecewise linear function of the array's size, so Newton's method reaches its root from below.
pub fn power_margin(steps: &[Step], efficiency: f64) -> f64 {
    const MAX_ITERATIONS: u32 = 12;
    /// An array that would have to grow by more than this factor is taken to give nothing.
    const MAX_FACTOR: f64 = 1e9;

    let mut factor = 0.0;
    for _ in 0..MAX_ITERATIONS {
        let [gain, slope] = balance(steps, efficiency, factor);
        if -gain >= MAX_FACTOR * slope {
            return -1.0;
        }
        let change = -gain / slope;
        factor += change;
        if change <= 1e-5 * factor {
            break;
        }
    }
    1.0 / factor - 1.0
}
