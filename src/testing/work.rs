//! Counts the kernels' operations, which gives the cost of a run without a clock.

use std::cell::Cell;

/// Defines the operations, each with its cost in nanoseconds.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident: $nanoseconds:expr,)*) => {
        /// A unit of some kernel's work. Its cost leaves out that of any other operation that it calls.
        #[derive(Clone, Copy, Debug)]
        pub enum Operation {
            $($(#[$doc])* $name,)*
        }

        const COSTS: &[(Operation, f64)] = &[$((Operation::$name, $nanoseconds),)*];
    };
}

// The costs are a least-squares fit to the processor time of a release build, over some 350 random scenarios on an AMD
// EPYC. Each therefore includes the uncounted work that goes with its operation.
operations! {
    /// The pose of a designed orbit at one time.
    SecularPose: 120.0,
    /// The poses of an element set at up to four times.
    Sgp4Call: 500.0,
    /// The screening of one place in one segment of the access search.
    ScreenedSite: 5.0,
    /// The solution of one lane of a segment for its windows, in the access search.
    SolvedSite: 80.0,
    /// The range and its derivatives at one time of a real pass.
    RangeState: 620.0,
    /// The budget of one link along one line of sight.
    LinkBudget: 200.0,
    /// One time step of one simulated PLL.
    PllStep: 22.0,
    /// The central force at one node of one iteration of the numerical propagator.
    CentralForce: 70.0,
    /// One term of the geopotential, at four places.
    HarmonicTerm: 8.0,
    /// The atmosphere's density at one place.
    Density: 3600.0,
    /// Half a step of the averaged propagator.
    AveragedDrift: 16_000.0,
    /// The variational equations over one segment.
    PartialsSegment: 71_000.0,
    /// One site's measurements at one time, with their partials.
    Measurement: 5400.0,
    /// One solution of station keeping's linear programme.
    LinearProgramme: 330_000.0,
    /// The attitude and the torque at one time.
    Pointing: 330.0,
    /// The quick test of whether a slew that coasts may be possible.
    SlewBound: 100.0,
    /// One trial of the ramps of a slew that coasts.
    SlewRamps: 145.0,
    /// The body rate at one time of a slew that coasts.
    SlewMotion: 60.0,
}

thread_local! {
    static COUNTS: [Cell<usize>; COSTS.len()] = const { [const { Cell::new(0) }; COSTS.len()] };
}

/// Counts some operations on this thread.
#[inline]
pub fn add(operation: Operation, number: usize) {
    COUNTS.with(|counts| counts[operation as usize].update(|count| count + number));
}

/// How many of each operation some code has done.
pub struct Work([usize; COSTS.len()]);

impl Work {
    /// Runs some code, which must stay on this thread, and returns its operations and its outcome.
    pub fn of<T>(code: impl FnOnce() -> T) -> (Self, T) {
        COUNTS.with(|counts| counts.iter().for_each(|count| count.set(0)));
        let outcome = code();
        (Self(COUNTS.with(|counts| counts.each_ref().map(Cell::get))), outcome)
    }

    /// Returns the estimated time that the operations take on one core, s.
    pub fn seconds(&self) -> f64 {
        self.0.iter().zip(COSTS).map(|(&count, (_, nanoseconds))| 1e-9 * nanoseconds * count as f64).sum()
    }
}

impl std::fmt::Display for Work {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let done = COSTS.iter().zip(self.0).filter(|&(_, count)| count > 0);
        formatter.debug_map().entries(done.map(|((operation, _), count)| (operation, count))).finish()
    }
}
