//! The plan of one pass: its images at their best times, and why each other target is left out.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{
    campaign::{Imager, Pass, View},
    search,
    target_set::TargetSet,
    timetable::{Booking, Timetable},
};
pub use super::{search::MAX_EXACT_TARGETS, timetable::Obstacle};
use crate::{model::wheels::Bus, study::access::path::Path};

/// Multiplying the torque limit by this factor makes a slew's ramps take almost no time.
const AMPLE_TORQUE: f64 = 1000.0;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Image {
    /// The index of the image's look among the pass's looks.
    pub look: usize,
    /// The image's start time, s from the epoch.
    pub start: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct LeftOut {
    /// The target's index among the campaign's targets.
    pub target: usize,
    pub limit: Obstacle,
    /// Whether the pass could take the target if it took no other.
    pub crowded_out: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct PassPlan {
    /// The index of the pass among the campaign's passes.
    pub pass: usize,
    pub images: Vec<Image>,
    /// The targets that are in reach and lit, but that the pass does not take.
    pub left_out: Vec<LeftOut>,
    /// Whether it is proven that no order of this pass takes more priority.
    pub is_exact: bool,
    /// Whether the pass takes other targets than it would by itself, so that the campaign takes more priority.
    pub is_replanned: bool,
    /// The number of targets that the pass would take if it were planned by itself.
    pub taken_by_itself: usize,
}

/// A sequence of looks in one pass, each at its earliest start.
#[derive(Clone, Serialize, Deserialize)]
pub struct Order {
    bookings: Vec<Booking>,
    pub targets: TargetSet,
}

/// The looks of one target: the first's index, and the second's if it is a stereo pair.
#[derive(Clone, Copy)]
struct Query {
    target: usize,
    first: usize,
    second: Option<usize>,
}

impl Query {
    fn looks(self) -> impl Iterator<Item = usize> {
        [self.first].into_iter().chain(self.second)
    }

    /// Returns the limit that rules the target out even with no other target, not counting the slews.
    fn own_obstacle(self, timetable: &Timetable) -> Option<Obstacle> {
        self.looks().find_map(|look| {
            let obstacles = timetable.slots(look).map(|slot| timetable.passage(Booking { look, slot }).obstacle);

            // If the wheels rule out any slot within the off-nadir limit, they are the obstacle: better wheels would
            // do.
            let mut found = Obstacle::OffNadir;
            for obstacle in obstacles {
                if obstacle? != Obstacle::OffNadir {
                    found = obstacle?;
                }
            }
            Some(found)
        })
    }

    /// Returns the bookings with this target's looks inserted at the first position where they fit.
    fn inserted(self, timetable: &Timetable, bookings: &[Booking]) -> Option<Vec<Booking>> {
        (0..=bookings.len()).find_map(|at| {
            let (before, after) = bookings.split_at(at);
            let rest = timetable
                .in_turn(before.last().copied(), self.looks().chain(after.iter().map(|booking| booking.look)))?;
            Some([before, &rest].concat())
        })
    }
}

/// Returns copies of the imager with limits relaxed, in the order in which they are tested as a target's obstacle.
fn easings(imager: Imager) -> [(Obstacle, Imager); 4] {
    let bus = imager.bus;
    let strong = Bus { max_torque: AMPLE_TORQUE * bus.max_torque, ..bus };
    [
        (Obstacle::Momentum, Imager { bus: Bus { max_momentum: f64::INFINITY, ..bus }, ..imager }),
        (Obstacle::Torque, Imager { bus: strong, ..imager }),
        (Obstacle::Settling, Imager { settling: 0.0, ..imager }),
        (Obstacle::TorqueAndMomentum, Imager { bus: Bus { max_momentum: f64::INFINITY, ..strong }, ..imager }),
    ]
}

/// Finds the orders of one pass.
pub struct PassPlanner<'a> {
    imager: Imager,
    path: &'a Path,
    pass: &'a Pass,
    timetable: Timetable<'a>,
    /// The wanted targets that have a slot with no obstacle.
    wishes: Vec<Query>,
    /// The other wanted targets that are in reach and lit.
    barred: Vec<LeftOut>,
}

impl<'a> PassPlanner<'a> {
    pub fn new(imager: Imager, path: &'a Path, pass: &'a Pass, wanted: TargetSet) -> Self {
        let timetable = Timetable::new(imager, path, pass);

        let mut barred = Vec::new();
        let mut wishes = Vec::new();
        for (first, look) in
            pass.looks.iter().enumerate().filter(|(_, look)| look.view != View::Aft && wanted.contains(look.target))
        {
            let wish = Query { target: look.target, first, second: (look.view == View::Fore).then_some(first + 1) };
            match wish.own_obstacle(&timetable) {
                Some(limit) => barred.push(LeftOut { target: look.target, limit, crowded_out: false }),
                None => wishes.push(wish),
            }
        }
        Self { imager, path, pass, timetable, wishes, barred }
    }

    fn fits_alone(&self, wish: &Query) -> bool {
        self.timetable.in_turn(None, wish.looks()).is_some()
    }

    /// Returns the wanted targets that the pass could each take if it took no other.
    pub fn possible(&self) -> TargetSet {
        self.wishes.iter().filter(|wish| self.fits_alone(wish)).map(|wish| wish.target).collect()
    }

    fn order(&self, bookings: Vec<Booking>) -> Order {
        Order { targets: bookings.iter().map(|booking| self.pass.looks[booking.look].target).collect(), bookings }
    }

    fn looks(&self, targets: TargetSet) -> Vec<usize> {
        self.wishes.iter().filter(|wish| targets.contains(wish.target)).flat_map(|wish| wish.looks()).collect()
    }

    /// Returns the wishes for some targets, with the highest priority first.
    fn by_priority(&self, targets: TargetSet) -> Vec<Query> {
        let mut wishes: Vec<Query> = self.wishes.iter().copied().filter(|wish| targets.contains(wish.target)).collect();
        wishes.sort_by(|a, b| self.pass.looks[b.first].priority.total_cmp(&self.pass.looks[a.first].priority));
        wishes
    }

    /// Inserts into an order each of `targets` that still fits, from the highest priority down.
    fn filled(&self, order: Order, targets: TargetSet) -> Order {
        let insert =
            |bookings: Vec<Booking>, wish: Query| wish.inserted(&self.timetable, &bookings).unwrap_or(bookings);
        self.order(self.by_priority(targets - order.targets).into_iter().fold(order.bookings, insert))
    }

    /// Returns the order that takes the most priority of the preferred targets, with any others that fit beside them.
    /// It also returns whether it is proven that no order takes more of the preferred ones.
    pub fn best_order(&self, preferred: TargetSet) -> (Order, bool) {
        let (bookings, is_exact) = search::best_order(&self.timetable, &self.looks(preferred));
        let mut order = self.order(bookings);

        // A beam search may have missed a target that still fits.
        if !is_exact {
            order = self.filled(order, preferred);
        }
        (self.filled(order, TargetSet::ALL - preferred), is_exact)
    }

    /// Returns an order for each maximal set of targets that the pass can take, except the sets that `given` already
    /// includes. It also returns whether that list is complete, which it may not be with many targets.
    pub fn alternatives(&self, given: &Order) -> (Vec<Order>, bool) {
        let possible = self.possible();
        let takes_all = given.targets.includes(possible);
        if takes_all || possible.len() > MAX_EXACT_TARGETS {
            return (Vec::new(), takes_all);
        }

        let mut orders = BTreeMap::new();
        let is_complete = search::each_order(&self.timetable, &self.looks(possible), |bookings| {
            let order = self.order(bookings.to_vec());
            orders.entry(order.targets).or_insert(order);
        });

        let sets: Vec<TargetSet> = orders.keys().copied().collect();
        let is_within_another = |set: TargetSet| sets.iter().any(|&other| other != set && other.includes(set));
        orders.retain(|&set, _| !given.targets.includes(set) && !is_within_another(set));
        (orders.into_values().collect(), is_complete)
    }

    /// Takes the targets that are not wanted out of an order, and puts in the wanted ones that then fit.
    pub fn adapted(&self, order: &Order) -> Order {
        let wanted = self.looks(TargetSet::ALL);
        let kept = order.bookings.iter().map(|booking| booking.look).filter(|look| wanted.contains(look));
        let bookings = self.timetable.in_turn(None, kept).unwrap_or_else(|| order.bookings.clone());
        self.filled(self.order(bookings), TargetSet::ALL)
    }

    /// Returns an order's images at their best times, and why each other wanted target is left out.
    pub fn finish(&self, order: &Order) -> (Vec<Image>, Vec<LeftOut>) {
        let mut left_out = self.barred.clone();
        let mut wishes = self.by_priority(TargetSet::ALL - order.targets);
        let left_out_by =
            |wish: &Query, limit: Obstacle| LeftOut { target: wish.target, limit, crowded_out: self.fits_alone(wish) };

        for (limit, eased) in easings(self.imager) {
            if wishes.is_empty() {
                break;
            }
            let timetable = Timetable::new(eased, self.path, self.pass);
            let looks = order.bookings.iter().map(|booking| booking.look);
            let Some(bookings) = timetable.in_turn(None, looks) else { continue };
            let cured = wishes.extract_if(.., |wish| wish.inserted(&timetable, &bookings).is_some());
            left_out.extend(cured.map(|wish| left_out_by(&wish, limit)));
        }
        left_out.extend(wishes.iter().map(|wish| left_out_by(wish, Obstacle::OtherImages)));

        let timed = nearest_the_nadir(&self.timetable, &order.bookings).unwrap_or_else(|| order.bookings.clone());
        let image = |booking: Booking| Image { look: booking.look, start: self.timetable.start(booking) };
        (timed.into_iter().map(image).collect(), left_out)
    }
}

/// The cheapest way to book the looks so far, with the last look in this slot or an earlier one.
#[derive(Clone, Copy)]
struct Way {
    booking: Booking,
    /// The sum of the off-nadir angles squared.
    cost: f64,
    /// The index of the preceding look's way that this one extends.
    before: usize,
}

/// Returns the times for an order that minimise the sum of its squared off-nadir angles, by dynamic programming.
fn nearest_the_nadir(timetable: &Timetable, earliest: &[Booking]) -> Option<Vec<Booking>> {
    // For each look, its ways in order of their slots. Each costs less than any before it, or it would be of no use.
    let mut stages: Vec<Vec<Way>> = Vec::new();
    for first in earliest {
        let previous = stages.last().map_or(&[][..], Vec::as_slice);
        let mut ways: Vec<Way> = Vec::new();
        let mut before = 0;

        for booking in (first.slot..timetable.slots(first.look).end).map(|slot| Booking { slot, ..*first }) {
            while previous.get(before + 1).is_some_and(|way| timetable.allows(Some(way.booking), booking)) {
                before += 1;
            }
            let from = previous.get(before);
            let cost = from.map_or(0.0, |way| way.cost) + timetable.passage(booking).off_nadir.powi(2);
            if ways.last().is_none_or(|last| cost < last.cost) && timetable.allows(from.map(|way| way.booking), booking)
            {
                ways.push(Way { booking, cost, before });
            }
        }
        if ways.is_empty() {
            return None;
        }
        stages.push(ways);
    }

    let mut index = stages.last()?.len() - 1;
    let mut bookings = Vec::new();
    for ways in stages.iter().rev() {
        bookings.push(ways[index].booking);
        index = ways[index].before;
    }
    bookings.reverse();
    Some(bookings)
}
