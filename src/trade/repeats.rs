//! The altitudes at which a ground track repeats within a few days. It then leaves the same places unseen every time.

use crate::{
    astro::time::Instant,
    format::{error::Key, number::decimals},
    model::{orbit::MeanOrbit, shape::Repeat},
};

/// The longest cycle that is listed, in days. A longer cycle leaves narrower gaps between its tracks.
pub const MAX_DAYS: u32 = 4;
/// The most cycles that are listed, the shortest first. Only a range of thousands of kilometres has more.
const MAX_CYCLES: usize = 24;

/// Returns the mean altitudes within a range, km, at which an orbit of this shape and inclination repeats its track.
pub fn altitudes_km(orbit: MeanOrbit, start: Instant, range_km: [f64; 2]) -> Vec<f64> {
    /// No orbit makes more revolutions in a day than this.
    const MAX_REVOLUTIONS: u32 = 17;

    let [low_km, high_km] = [range_km[0].min(range_km[1]), range_km[0].max(range_km[1])];
    let rate = |km: f64| {
        MeanOrbit { altitude_km: Some(km), ..orbit }
            .elements(&Key::ROOT, start)
            .ok()
            .map(|mean| mean.revolutions_a_day())
    };
    let rates = rate(high_km).unwrap_or(0.0)..rate(low_km).unwrap_or(f64::INFINITY);

    let cycles = (1..=MAX_DAYS)
        .flat_map(|days| (1..=MAX_REVOLUTIONS * days).map(move |revolutions| Repeat { revolutions, days }));
    let is_in_lowest_terms = |cycle: &Repeat| {
        !(2..=cycle.days).any(|factor| cycle.days.is_multiple_of(factor) && cycle.revolutions.is_multiple_of(factor))
    };
    let is_in_range = |cycle: &Repeat| rates.contains(&(f64::from(cycle.revolutions) / f64::from(cycle.days)));
    let altitude_km = |cycle| {
        Some(decimals(MeanOrbit { repeat: Some(cycle), ..orbit }.elements(&Key::ROOT, start).ok()?.altitude_km(), 2))
    };
    cycles.filter(is_in_lowest_terms).filter(is_in_range).filter_map(altitude_km).take(MAX_CYCLES).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::date;

    /// The sun-synchronous cycles of 15 revolutions in a day and 29 in two are tabulated at 561 km and 720 km.
    #[test]
    fn the_shortest_sun_synchronous_cycles_come_first() {
        let orbit = MeanOrbit { local_time_h: Some(10.5), ..MeanOrbit::circular(600.0, 98.0) };
        let found = altitudes_km(orbit, date::parse("2027-06-01").unwrap(), [500.0, 800.0]);
        assert_eq!(found.iter().map(|km| km.round()).collect::<Vec<_>>()[..2], [561.0, 720.0]);
        assert_eq!(found.len(), 5, "15/1, 29/2, 43/3, 44/3 and 59/4: {found:?}");
    }
}
