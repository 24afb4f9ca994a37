//! Each satellite's own windows on each site, before they are merged.

use super::{
    joining::PASS_GAP,
    windows::{RESOLUTION, Window, Windows},
};

/// One satellite's window on one site.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub satellite: usize,
    pub window: Window,
}

/// The windows of some satellites on some sites.
pub struct Sightings {
    /// The windows on each site. The windows of any one satellite are in order of time.
    by_site: Vec<Vec<Sighting>>,
    /// The index of each satellite's latest window in each site's list, with one row for each satellite.
    latest: Vec<u32>,
    /// Each satellite's passes, which are intervals that contain all of its windows on every site.
    pub passes: Vec<Windows>,
}

impl Sightings {
    pub fn new(satellites: usize, sites: usize) -> Self {
        Self {
            by_site: vec![Vec::new(); sites],
            latest: vec![u32::MAX; satellites * sites],
            passes: vec![Windows::default(); satellites],
        }
    }

    /// Adds a window that ends after the satellite's last one on the site, and joins the two if they touch.
    #[inline(always)]
    pub fn add(&mut self, satellite: usize, site: usize, [start, end]: Window) {
        self.passes[satellite].extend_pass([start, end], PASS_GAP);

        let latest = &mut self.latest[satellite * self.by_site.len() + site];
        let list = &mut self.by_site[site];
        match list.get_mut(*latest as usize) {
            Some(Sighting { window: [_, last_end], .. }) if start <= *last_end + RESOLUTION => *last_end = end,
            _ => {
                *latest = list.len() as u32;
                list.push(Sighting { satellite, window: [start, end] });
            }
        }
    }

    /// Returns the windows on one site, without those shorter than [`RESOLUTION`], in which a limit is only touched.
    pub fn of_site(&self, site: usize) -> impl Iterator<Item = Sighting> {
        self.by_site[site].iter().copied().filter(|&Sighting { window: [start, end], .. }| end - start >= RESOLUTION)
    }

    /// Returns the windows in which at least `count` satellites see a site at once.
    pub fn at_least(&self, site: usize, count: usize) -> Windows {
        // The bits of a time that is not negative sort as the time does.
        let sorted = |edge: fn(Window) -> f64| {
            let mut times: Vec<f64> = self.of_site(site).map(|sighting| edge(sighting.window)).collect();
            times.sort_unstable_by_key(|t| t.to_bits());
            times
        };
        let starts = sorted(|[start, _]| start);
        let ends = sorted(|[_, end]| end);

        // From the (k + count)th start until the (k + 1)th end, k + count windows have begun and at most k have ended.
        let mut windows = Windows::default();
        for (&start, &end) in starts.iter().skip(count - 1).zip(&ends) {
            if start < end {
                windows.insert([start, end]);
            }
        }
        windows.drop_instants();
        windows
    }
}
