//! The result of the downlink study.

use std::f64::consts::FRAC_PI_2;

use serde::Serialize;

use super::{
    Downlink,
    budget::{Budget, Channel},
    memory::Backlog,
    signal::{self, Sampled, Signal},
};
use crate::{
    astro::{LIGHT_SPEED, earth::RADIUS, time::DAY},
    numeric::linspace,
    study::access::{pass::Pass, schedule::Schedule, windows::Windows},
};

pub const WEEK_DAYS: usize = 7;

/// The data that is made, and the data that gets down.
#[derive(Debug, Serialize)]
pub struct Report {
    /// The data that all the links together can carry.
    pub capacity_bytes_day: f64,
    /// The same in the seven whole days in a row that have the least. It is null for a shorter interval.
    pub worst_week_bytes_day: Option<f64>,
    /// The data that the satellite makes, with its images.
    pub source_bytes_day: f64,
    /// Whether the capacity is at least the data that is made. If it is not, the backlog grows without end.
    pub keeps_up: bool,
    /// The most data that waits on board at any time, if it is made at a steady rate.
    pub max_backlog_bytes: f64,
    /// That backlog with one revolution's images, which is enough at whatever time of a revolution they are taken.
    pub needed_memory_bytes: f64,
    /// Whether the links keep up, and the memory is as large as is needed. It is null if no size is given.
    pub fits_memory: Option<bool>,
    /// The data that is sent in the whole interval, and the data that still waits at its end.
    pub delivered_bytes: f64,
    pub final_backlog_bytes: f64,
    /// The area that the payload images, and the part of it for which the links have room. Both are null without a swath.
    pub imaged_km2_day: Option<f64>,
    pub delivered_km2_day: Option<f64>,
    /// The least margin of any link at any station. It is null if there is no pass.
    pub min_margin_db: Option<f64>,
    #[serde(flatten)]
    pub link: LinkReport,
    pub other_links: Vec<LinkReport>,
    pub passes: Vec<PassReport>,
    /// The start, s from the epoch, of the seven days in which the links can carry the least data.
    #[serde(skip)]
    pub worst_week_from_s: Option<f64>,
    #[serde(skip)]
    pub schedule: Schedule,
    #[serde(skip)]
    pub backlog: Backlog,
}

/// The result for one link.
#[derive(Debug, Serialize)]
pub struct LinkReport {
    pub eirp_dbw: f64,
    /// The data that this link alone can carry.
    pub link_bytes_day: f64,
    /// The time in which it has the required margin.
    pub closed_s_day: f64,
    /// The data rate at which it would carry the most, and that most. Both are null if it never closes at 1 bit/s.
    pub best_data_rate_bps: Option<f64>,
    pub best_bytes_day: Option<f64>,
    pub stations: Vec<StationReport>,
    #[serde(skip)]
    pub signal: Signal,
}

/// One link at one station.
#[derive(Debug, Serialize)]
pub struct StationReport {
    pub name: String,
    /// It is null if the station does not receive the link, and so are the budgets.
    pub gt_db_k: Option<f64>,
    /// The budget at the moment of least margin, which in low orbit is at the mask. It is null if there is no pass.
    pub worst: Option<Budget>,
    /// The budget at the moment of most margin.
    pub best: Option<Budget>,
    /// The budget that the satellite would have straight above the station. It is null for an ellipse, whose height there is
    /// not one number, and for an orbit so high that it keeps to a part of the sky.
    pub zenith: Option<Budget>,
    /// The data that the link can carry to this station.
    pub bytes_day: f64,
}

/// One pass, with its data.
#[derive(Debug, Serialize)]
pub struct PassReport {
    /// The index of the station in the scenario.
    pub station: usize,
    pub rise_s: f64,
    pub set_s: f64,
    pub max_elevation_deg: f64,
    /// The data that all the links can carry in the pass.
    pub data_bytes: f64,
    /// The greatest Doppler shift of the first link, to either side.
    pub max_doppler_hz: f64,
}

impl Downlink {
    /// Returns the range, m, from a station at an elevation in rad, for a satellite at its mean distance from the Earth's centre.
    pub fn mean_range(&self, station: usize, elevation: f64) -> f64 {
        let point = &self.stations[station].ground_point;
        let ground = point.place.position().norm() + point.height_m;
        let [lowest, highest] = self.flight.path.radii;
        ((0.5 * (lowest + highest)).powi(2) - (ground * elevation.cos()).powi(2)).sqrt() - ground * elevation.sin()
    }

    /// Returns whether the satellite is on a circle, and moves across the sky so that it may pass overhead.
    fn has_zenith(&self) -> bool {
        const MAX_ECCENTRICITY: f64 = 0.02;
        self.flight.path.eccentricity < MAX_ECCENTRICITY && self.flight.path.period < 0.75 * DAY
    }

    /// Returns the mean speed of the point under the satellite over the turning Earth, m/s.
    fn ground_speed(&self) -> f64 {
        const POINTS: usize = 361;

        let path = &self.flight.path;
        let duration = path.period.min(self.flight.duration);
        let zeniths: Vec<_> = linspace(0.0, duration, POINTS).map(|t| path.pose(t).zenith).collect();
        RADIUS * zeniths.iter().zip(&zeniths[1..]).map(|(from, to)| (to - from).norm()).sum::<f64>() / duration
    }

    /// Returns the share of the time for which the payload images.
    fn imaging_duty(&self) -> f64 {
        self.scenario.imaging.map_or(0.0, |imaging| (imaging.time_s_orbit / self.flight.path.period).min(1.0))
    }
}

/// Returns the start, s, and the mean capacity in bytes a day of the seven whole days in a row that have the least.
/// Each link has its rate in bytes/s.
fn worst_week(flows: &[(f64, Windows)], days: f64) -> Option<[f64; 2]> {
    let of_day = |day: u32| {
        let [start, end] = [day, day + 1].map(|day| f64::from(day) * DAY);
        let seconds = |windows: &Windows| {
            let later = &windows[windows.partition_point(|[_, to]| *to <= start)..];
            later
                .iter()
                .take_while(|[from, _]| *from < end)
                .fold(0.0, |sum, [from, to]| sum + to.min(end) - from.max(start))
        };
        flows.iter().map(|(rate, windows)| rate * seconds(windows)).sum()
    };
    let daily: Vec<f64> = (0..days as u32).map(of_day).collect();
    let of_week = |(day, week): (usize, &[f64])| [day as f64 * DAY, week.iter().sum::<f64>() / WEEK_DAYS as f64];
    daily.windows(WEEK_DAYS).enumerate().map(of_week).min_by(|a, b| a[1].total_cmp(&b[1]))
}

impl Report {
    pub(super) fn new(study: &Downlink) -> Self {
        let Downlink { scenario, flight, .. } = study;
        let schedule = Schedule::of(flight, &study.stations);
        let Sampled { signals, max_range_rates } = signal::sample(study, &schedule.passes);

        let of_pass = |(pass, range_rate): (&Pass, f64)| PassReport {
            station: pass.station,
            rise_s: pass.rise_s,
            set_s: pass.set_s,
            max_elevation_deg: pass.max_elevation_deg,
            data_bytes: 0.0,
            max_doppler_hz: 1e6 * scenario.frequency_mhz * range_rate / LIGHT_SPEED,
        };
        let mut passes: Vec<PassReport> = schedule.passes.iter().zip(max_range_rates).map(of_pass).collect();

        let flow = |(channel, signal): (&Channel, &Signal)| {
            (channel.link.data_rate_bps / 8.0, signal.flows().map(|(window, _)| window).collect::<Windows>())
        };
        let flows: Vec<_> = study.channels.iter().zip(&signals).map(flow).collect();
        let image_rate = study.imaging_duty() * scenario.imaging.map_or(0.0, |imaging| imaging.data_rate_bps / 8.0);
        let source_rate = scenario.source_bps / 8.0 + image_rate;
        let backlog = Backlog::new(source_rate, &flows, flight.duration);

        let of_link = |(channel, signal)| LinkReport::new(study, channel, signal, &mut passes);
        let mut links: Vec<LinkReport> = study.channels.iter().zip(signals).map(of_link).collect();
        let capacity_bytes_day: f64 = links.iter().map(|link| link.link_bytes_day).sum();
        let worst_budgets = links.iter().flat_map(|link| &link.stations).filter_map(|station| station.worst);

        // All other data is sent before the images.
        let room_for_images = (capacity_bytes_day / DAY - scenario.source_bps / 8.0).max(0.0);
        let delivered_share = if room_for_images < image_rate { room_for_images / image_rate } else { 1.0 };
        let swath_km = scenario.imaging.and_then(|imaging| imaging.swath_km);
        let imaged_km2_day =
            swath_km.map(|swath_km| swath_km * 1e-3 * study.ground_speed() * DAY * study.imaging_duty());

        let worst_week = worst_week(&flows, scenario.days);
        let keeps_up = capacity_bytes_day >= source_rate * DAY;
        let needed_memory_bytes = backlog.greatest() + image_rate * flight.path.period;

        Self {
            capacity_bytes_day,
            worst_week_bytes_day: worst_week.map(|[_, bytes]| bytes),
            worst_week_from_s: worst_week.map(|[from, _]| from),
            source_bytes_day: source_rate * DAY,
            keeps_up,
            max_backlog_bytes: backlog.greatest(),
            needed_memory_bytes,
            fits_memory: scenario.memory_bytes.map(|size| keeps_up && size >= needed_memory_bytes),
            delivered_bytes: backlog.delivered,
            final_backlog_bytes: backlog.at_end(),
            imaged_km2_day,
            delivered_km2_day: imaged_km2_day.map(|area| area * delivered_share),
            min_margin_db: worst_budgets.map(|budget| budget.margin_db).reduce(f64::min),
            link: links.remove(0),
            other_links: links,
            passes,
            schedule,
            backlog,
        }
    }

    /// Returns the first link's result, and then the others'.
    pub fn links(&self) -> impl Iterator<Item = &LinkReport> + Clone {
        [&self.link].into_iter().chain(&self.other_links)
    }
}

impl LinkReport {
    /// Returns one link's result, and adds its data to that of each pass.
    fn new(study: &Downlink, channel: &Channel, signal: Signal, passes: &mut [PassReport]) -> Self {
        let days = study.scenario.days;
        let station = |(index, worst): (usize, &Option<Budget>)| {
            let terminal = channel.terminals[index];
            StationReport {
                name: study.stations[index].name.clone(),
                gt_db_k: terminal.map(|terminal| terminal.gt_db_k),
                worst: *worst,
                best: signal.best[index],
                zenith: terminal
                    .filter(|_| study.has_zenith())
                    .map(|terminal| channel.budget(&terminal, FRAC_PI_2, study.mean_range(index, FRAC_PI_2))),
                bytes_day: 0.0,
            }
        };
        let mut stations: Vec<StationReport> = signal.worst.iter().enumerate().map(station).collect();

        let byte_rate = channel.link.data_rate_bps / 8.0;
        let mut closed_s = 0.0;
        for ([from, to], pass) in signal.flows() {
            closed_s += to - from;
            passes[pass].data_bytes += byte_rate * (to - from);
            stations[passes[pass].station].bytes_day += byte_rate * (to - from) / days;
        }

        let best_data_rate_bps = signal.best_rate_bps();
        Self {
            eirp_dbw: channel.eirp_dbw,
            link_bytes_day: byte_rate * closed_s / days,
            closed_s_day: closed_s / days,
            best_data_rate_bps,
            best_bytes_day: best_data_rate_bps.map(|rate| signal.bytes_at(rate) / days),
            stations,
            signal,
        }
    }

    /// Returns the station with the least margin, with its index and that budget.
    pub fn weakest(&self) -> Option<(usize, &StationReport, Budget)> {
        let seen =
            self.stations.iter().enumerate().filter_map(|(index, station)| Some((index, station, station.worst?)));
        seen.min_by(|a, b| a.2.margin_db.total_cmp(&b.2.margin_db))
    }
}
