//! The timing of one pass: when each look can start, and whether a slew from another look reaches it in time.
//!
//! Images start on a grid of whole seconds from the epoch, whose points are called slots.

use std::{
    cell::{OnceCell, RefCell},
    collections::HashMap,
    ops::Range,
};

use serde::{Deserialize, Serialize};

use super::campaign::{Imager, Look, Pass};
use crate::{
    model::wheels::Bus,
    numeric::linspace,
    study::{
        access::path::Path,
        agile::coast::{RotationState, Slew},
    },
};

/// The most slots of one look. A pass with a longer window has a coarser grid.
const MAX_SLOTS: f64 = 900.0;
/// A scan is tested at its ends and its middle, and once more for each interval of this many seconds, up to
/// `MAX_SCAN_TESTS`.
const SCAN_TEST_INTERVAL: f64 = 5.0;
const MAX_SCAN_TESTS: usize = 33;
/// Each phase of a slew is tested at this many times.
const PHASE_TESTS: usize = 5;
/// The share of the wheels' limits that those tests allow, which leaves room for a peak between them.
const TESTED_SHARE: f64 = 0.995;

/// Returns at how many times a scan of this many seconds is tested.
pub fn scan_tests(duration: f64) -> usize {
    (3 + (duration / SCAN_TEST_INTERVAL) as usize).min(MAX_SCAN_TESTS)
}

/// The reason why a target is left out of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Obstacle {
    OffNadir,
    Daylight,
    Torque,
    Momentum,
    Settling,
    /// Neither more torque nor more momentum alone would do.
    TorqueAndMomentum,
    /// Other images fill the time in which the target is in reach.
    OtherImages,
}

/// A look that starts in a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Booking {
    pub look: usize,
    pub slot: usize,
}

/// The attitudes that a booking needs, and how obliquely it looks.
#[derive(Clone, Copy)]
pub struct Passage {
    /// The attitude and rate at the start of the settling, and at the end of the scan.
    entry: RotationState,
    exit: RotationState,
    /// The greatest off-nadir angle during the scan, rad.
    pub off_nadir: f64,
    /// The first limit that the booking exceeds by itself, with no slew counted.
    pub obstacle: Option<Obstacle>,
}

/// A booking, if there is one, and the look that is to follow it.
type Succession = (Option<Booking>, usize);

pub struct Timetable<'a> {
    pub looks: &'a [Look],
    imager: Imager,
    path: &'a Path,
    /// The time from one slot to the next, s.
    step: f64,
    /// For each look, its slots, and the passage in each once that is needed.
    slots: Vec<Range<usize>>,
    passages: Vec<Vec<OnceCell<Box<Passage>>>>,
    /// The cached results of [`Timetable::earliest`]. Orders that differ in one look repeat the queries after it.
    earliest: RefCell<HashMap<Succession, Option<Booking>>>,
}

impl<'a> Timetable<'a> {
    pub fn new(imager: Imager, path: &'a Path, pass: &'a Pass) -> Self {
        let longest = pass.looks.iter().map(|look| look.starts[1] - look.starts[0]).fold(1.0, f64::max);
        let step = (longest / MAX_SLOTS).ceil();

        let slots_of = |look: &Look| {
            let [earliest, latest] = look.starts.map(|t| t / step);
            let first = earliest.ceil() as usize;
            first..first.max((latest + 1.0) as usize)
        };
        let slots: Vec<Range<usize>> = pass.looks.iter().map(slots_of).collect();
        let passages = slots.iter().map(|slots| vec![OnceCell::new(); slots.len()]).collect();
        Self { looks: &pass.looks, imager, path, step, slots, passages, earliest: RefCell::default() }
    }

    pub fn slots(&self, look: usize) -> Range<usize> {
        self.slots[look].clone()
    }

    /// Returns the time at which a booking's scan starts, s from the epoch.
    pub fn start(&self, booking: Booking) -> f64 {
        booking.slot as f64 * self.step
    }

    pub fn end(&self, booking: Booking) -> f64 {
        self.start(booking) + self.looks[booking.look].scan.duration
    }

    fn tested_bus(&self) -> Bus {
        let bus = self.imager.bus;
        Bus { max_torque: TESTED_SHARE * bus.max_torque, max_momentum: TESTED_SHARE * bus.max_momentum, ..bus }
    }

    pub fn passage(&self, booking: Booking) -> &Passage {
        self.passages[booking.look][booking.slot - self.slots[booking.look].start]
            .get_or_init(|| self.new_passage(booking).into())
    }

    fn new_passage(&self, booking: Booking) -> Passage {
        let bus = self.tested_bus();
        let scan = &self.looks[booking.look].scan;
        let start = self.start(booking);
        let at = |t: f64| scan.pointing(&bus, self.path, start, t);

        let tests = scan_tests(scan.duration);
        let entry = at(start - self.imager.settling);
        let scanning: Vec<_> = linspace(start, self.end(booking), tests).map(at).collect();
        let demands = || scanning.iter().chain([&entry]).map(|pointing| &pointing.demand);

        let off_nadir = scanning.iter().map(|pointing| pointing.off_nadir()).fold(0.0, f64::max);
        let obstacle =
            if off_nadir > self.imager.max_off_nadir || !scanning.iter().all(|pointing| pointing.is_above_horizon()) {
                Some(Obstacle::OffNadir)
            } else if demands().any(|demand| bus.momentum_share(demand) > 1.0) {
                Some(Obstacle::Momentum)
            } else if demands().any(|demand| bus.torque_share(demand) > 1.0) {
                Some(Obstacle::Torque)
            } else {
                None
            };
        Passage { entry: entry.rotation_state(), exit: scanning[tests - 1].rotation_state(), off_nadir, obstacle }
    }

    /// Returns the slew from one booking to another, unless there is clearly too little time for it.
    fn slew(&self, from: Booking, to: Booking) -> Option<Slew> {
        let duration = self.start(to) - self.imager.settling - self.end(from);
        let exit = &self.passage(from).exit;
        let entry = &self.passage(to).entry;
        (duration > 0.0 && Slew::may_be_possible(&self.tested_bus(), exit, entry, duration))
            .then(|| Slew::new(&self.imager.bus, exit, entry, duration))
    }

    /// Returns whether the booking `to` is within the limits, including the slew from `from` if there is one.
    pub fn allows(&self, from: Option<Booking>, to: Booking) -> bool {
        let bus = self.tested_bus();
        let is_within_limits = |slew: Slew| {
            slew.rough_share(&bus) <= 1.0
                && slew.phases().all(|phase| {
                    let mut motions = linspace(0.0, phase.duration, PHASE_TESTS).map(|t| phase.motion(t));
                    motions.all(|[rate, acceleration]| bus.can_give(&bus.demand(rate, acceleration)))
                })
        };
        self.passage(to).obstacle.is_none() && from.is_none_or(|from| self.slew(from, to).is_some_and(is_within_limits))
    }

    /// Returns the first slot in which a look can follow a booking.
    ///
    /// Each slot is tried in turn. Weak wheels may reach only the few slots that need about the same pitch, so a slot
    /// that fails says nothing of the earlier ones.
    pub fn earliest(&self, from: Option<Booking>, look: usize) -> Option<Booking> {
        *self.earliest.borrow_mut().entry((from, look)).or_insert_with(|| self.find_earliest(from, look))
    }

    fn find_earliest(&self, from: Option<Booking>, look: usize) -> Option<Booking> {
        let Range { start, end } = self.slots(look);
        let free = from.map_or(0, |from| ((self.end(from) + self.imager.settling) / self.step) as usize);
        (start.max(free)..end).map(|slot| Booking { look, slot }).find(|&to| self.allows(from, to))
    }

    /// Books each look in turn at its earliest, after the booking `last`. Returns `None` if any look does not fit.
    pub fn in_turn(&self, mut last: Option<Booking>, looks: impl IntoIterator<Item = usize>) -> Option<Vec<Booking>> {
        let book = |look| {
            last = self.earliest(last, look);
            last
        };
        looks.into_iter().map(book).collect()
    }
}
