//! Estimates how long one core takes to plan a campaign.

use super::{
    campaign::{Campaign, Imager, Look, Pass, View},
    search,
    strip::earth_fixed,
    timetable::{Booking, Timetable, scan_tests},
};
use crate::{astro::Vec3, study::access::path::Path};

// The costs are in seconds. They are fitted to the counted work of random campaigns.
/// The cost of one test of one slot of a look that the limits bar. Every such slot is tested, and more than once.
const BARRED_TEST_COST: f64 = 1.35e-6;
/// The cost of one test of one slot of a look that the limits allow.
const OPEN_TEST_COST: f64 = 8e-7;
/// The cost of adding one look to one order in the search.
const EXTENSION_COST: f64 = 6e-6;
/// The cost of trying a look that is left out at one place in the order, with each limit eased in turn.
const INSERTION_COST: f64 = 1e-4;

/// This many looks of a pass are tried, to tell what share of them the limits allow at all.
const PROBES: usize = 3;
/// An area's later strips lie farther from the track and from each other, so a pass takes this share of its capacity.
const AREA_YIELD: f64 = 0.7;

/// The quantities that set the cost of planning one pass.
struct Size {
    looks: f64,
    /// The mean number of looks for each target. It is more than 1 if there are stereo targets.
    looks_a_target: f64,
    /// The mean number of a look's slots, times the number of times at which each is tested.
    tests_a_look: f64,
    /// The share of the looks that the limits allow.
    open_share: f64,
    /// About how many images the pass has time for.
    capacity: f64,
}

/// Returns a look's number of slots, and whether the limits allow its middle one.
fn probe(imager: &Imager, path: &Path, pass: &Pass, look: Look) -> (usize, bool) {
    let alone = Pass { window: pass.window, looks: vec![look] };
    let timetable = Timetable::new(*imager, path, &alone);
    let slots = timetable.slots(0);
    let middle = Booking { look: 0, slot: slots.start.midpoint(slots.end) };
    (slots.len(), !slots.is_empty() && timetable.passage(middle).obstacle.is_none())
}

/// Returns about how long the slew from one look to a near one takes, s.
fn slew_time(imager: &Imager, path: &Path, pass: &Pass) -> f64 {
    let [start, end] = pass.window;
    let count = pass.looks.len() as f64;
    let centres = || pass.looks.iter().map(|look| look.scan.centre());
    let middle = centres().sum::<Vec3>() / count;
    let spread = centres().map(|centre| (centre - middle).norm()).sum::<f64>() / count;
    let range = (earth_fixed(path, 0.5 * (start + end)) - middle).norm();
    let angle = (2.0 * spread / count.sqrt() / range).min(imager.max_off_nadir);

    let bus = imager.bus;
    let turn = bus.inertia.max() * angle;
    (2.0 * (turn / bus.max_torque).sqrt()).max(turn / bus.max_momentum)
}

impl Size {
    fn new(imager: &Imager, path: &Path, pass: &Pass) -> Self {
        let looks = pass.looks.len() as f64;
        let targets = pass.looks.iter().filter(|look| look.view != View::Aft).count() as f64;
        let probed = pass.looks.iter().skip(pass.looks.len() / (2 * PROBES)).step_by(pass.looks.len().div_ceil(PROBES));
        let probes: Vec<(usize, bool)> = probed.map(|&look| probe(imager, path, pass, look)).collect();
        let slots = probes.iter().map(|&(slots, _)| slots as f64).sum::<f64>() / probes.len() as f64;
        let scan = pass.looks.iter().map(|look| look.scan.duration).sum::<f64>() / looks;

        let [start, end] = pass.window;
        Self {
            looks,
            looks_a_target: looks / targets,
            tests_a_look: slots * (scan_tests(scan) + 1) as f64,
            open_share: probes.iter().filter(|&&(_, is_open)| is_open).count() as f64 / probes.len() as f64,
            capacity: 1.0 + (end - start) / (scan + imager.settling + slew_time(imager, path, pass)),
        }
    }

    fn open_looks(&self) -> f64 {
        (self.looks * self.open_share).ceil()
    }

    fn images(&self) -> f64 {
        self.open_looks().min(self.capacity)
    }

    /// Returns how many times the search adds a look to an order. It keeps an order for each set and last look.
    fn extensions(&self) -> f64 {
        let looks = self.open_looks();
        let width = search::width((looks / self.looks_a_target).ceil() as usize, looks as usize) as f64;

        let mut extensions = 0.0;
        let mut orders = 1.0;
        let mut sets = 1.0;
        for length in (0..self.images().ceil() as u32).map(f64::from) {
            extensions += orders * (looks - length);
            sets *= (looks - length) / (length + 1.0);
            orders = width.min(sets * (length + 1.0));
        }
        extensions
    }

    fn seconds(&self) -> f64 {
        let open = self.open_looks();
        let testing = BARRED_TEST_COST * self.looks * (1.0 - self.open_share) + OPEN_TEST_COST * open;
        let insertions = (open - self.images()) * self.images();
        testing * self.tests_a_look + EXTENSION_COST * self.extensions() + INSERTION_COST * insertions
    }
}

/// Returns about how many seconds one core takes to plan a pass for all of its targets.
pub fn of_pass(imager: &Imager, path: &Path, pass: &Pass) -> f64 {
    Size::new(imager, path, pass).seconds()
}

/// Estimates the run time on one core, s. Each pass over an area plans only the strips that are left.
pub fn of_campaign(campaign: &Campaign) -> f64 {
    let mut strips_left = if campaign.mosaic.is_some() { campaign.targets.len() as f64 } else { f64::INFINITY };
    let mut seconds = 0.0;
    for pass in &campaign.passes {
        if strips_left <= 0.0 {
            break;
        }
        let whole = Size::new(&campaign.imager, &campaign.path, pass);
        let size = Size { looks: whole.looks.min(strips_left), ..whole };
        seconds += size.seconds();
        strips_left -= AREA_YIELD * size.images();
    }
    seconds
}
