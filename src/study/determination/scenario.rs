//! The input of the determination study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    measurement::{Media, Site, Station},
    source::Parameter,
};
use crate::{
    astro::{earth::Place, time::DAY},
    format::error::{Checked, Key, key},
    study::common::{
        forces::{Forces, check_flux},
        orbit::Orbit,
        spacecraft::Spacecraft,
    },
};

pub const MAX_TRACKERS: usize = 64;
pub const MAX_CASES: usize = 8;
/// The most sampling times of a case that a Monte Carlo trial holds in memory.
const MAX_SIMULATED: f64 = 100_000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    pub epoch: String,
    /// The name of the first case, which is `arc_days` and `tracking`.
    #[serde(default)]
    pub name: String,
    pub arc_days: f64,
    pub prediction_days: f64,
    pub orbit: Orbit,
    pub forces: Forces,
    pub spacecraft: Spacecraft,
    pub tracking: Vec<Tracker>,
    /// A source that is not listed is ignored.
    #[serde(default)]
    pub parameters: Vec<Parameter>,
    pub prior: Option<Prior>,
    #[serde(default)]
    pub media: Media,
    /// Further cases, to compare.
    #[serde(default)]
    pub cases: Vec<Case>,
    /// The case, from 0, of the three extras that follow and of the detailed charts.
    #[serde(default)]
    pub focus: u32,
    /// Solar fluxes at which to repeat it.
    #[serde(default)]
    pub fluxes: Vec<f64>,
    /// Asks for the error against the time tracked, up to this many hours.
    pub launch_hours: Option<f64>,
    pub monte_carlo: Option<MonteCarlo>,
    #[serde(default)]
    pub view: View,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Case {
    #[serde(default)]
    pub name: String,
    pub arc_days: f64,
    pub tracking: Vec<Tracker>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Tracker {
    Gps {
        interval_s: f64,
        noise: GpsNoise,
    },
    Station {
        #[serde(default)]
        name: String,
        lat_deg: f64,
        lon_deg: f64,
        #[serde(default)]
        height_m: f64,
        min_elevation_deg: f64,
        interval_s: f64,
        noise: StationNoise,
    },
}

/// One sigma on each axis. What has no noise is not measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct GpsNoise {
    pub position_m: Option<f64>,
    pub velocity_m_s: Option<f64>,
}

/// One sigma. What has no noise is not measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StationNoise {
    pub range_m: Option<f64>,
    pub range_rate_m_s: Option<f64>,
    pub azimuth_arcsec: Option<f64>,
    pub elevation_arcsec: Option<f64>,
}

/// One sigma on each axis of the state at the epoch, before any tracking.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Prior {
    pub position_m: f64,
    pub velocity_m_s: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MonteCarlo {
    pub trials: u32,
    #[serde(default)]
    pub seed: u32,
}

/// What the charts show. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    pub velocity: bool,
    pub statistic: Statistic,
    /// Whether the budgets side by side are of the arc, and not of the prediction.
    pub arc_budgets: bool,
}

/// How an error that varies in time is summed up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Statistic {
    #[default]
    Rms,
    Max,
}

impl Statistic {
    pub fn name(self) -> &'static str {
        match self {
            Self::Rms => "RMS",
            Self::Max => "maximum",
        }
    }
}

impl Tracker {
    /// Where and when it looks.
    pub fn site(&self) -> Site {
        match *self {
            Self::Gps { interval_s, .. } => Site { interval: interval_s, station: None },
            Self::Station { lat_deg, lon_deg, height_m, min_elevation_deg, interval_s, .. } => {
                let station = Station {
                    place: Place::from_degrees(lat_deg, lon_deg),
                    height: height_m,
                    mask: min_elevation_deg.to_radians(),
                };
                Site { interval: interval_s, station: Some(station) }
            }
        }
    }

    fn noise(&self) -> Vec<(&'static str, Option<f64>)> {
        match self {
            Self::Gps { noise, .. } => vec![("position_m", noise.position_m), ("velocity_m_s", noise.velocity_m_s)],
            Self::Station { noise, .. } => vec![
                ("range_m", noise.range_m),
                ("range_rate_m_s", noise.range_rate_m_s),
                ("azimuth_arcsec", noise.azimuth_arcsec),
                ("elevation_arcsec", noise.elevation_arcsec),
            ],
        }
    }

    /// What such a tracker can measure, in the order of [`Tracker::sigmas`].
    pub fn observables(&self) -> &'static [&'static str] {
        match self {
            Self::Gps { .. } => &["GPS position", "GPS velocity"],
            Self::Station { .. } => &["range", "range rate", "azimuth", "elevation"],
        }
    }

    /// What this one does measure.
    pub fn measured(&self) -> impl Iterator<Item = &'static str> {
        self.observables().iter().zip(self.sigmas()).filter_map(|(&name, sigma)| sigma.map(|_| name))
    }

    /// The sigma of each of its observables, in SI units.
    pub fn sigmas(&self) -> Vec<Option<f64>> {
        let in_si = |(key, sigma): (&str, Option<f64>)| {
            sigma.map(|sigma| if key.ends_with("arcsec") { (sigma / 3600.0).to_radians() } else { sigma })
        };
        self.noise().into_iter().map(in_si).collect()
    }

    /// Its name, or for want of one its place in the list.
    pub fn name(&self, index: usize) -> String {
        match self {
            Self::Gps { .. } => "GPS".into(),
            Self::Station { name, .. } if name.trim().is_empty() => format!("Station {}", index + 1),
            Self::Station { name, .. } => name.clone(),
        }
    }

    fn check(&self, key: &Key) -> Checked {
        key.at("interval_s").between(self.site().interval, 0.1, 1e6)?;
        if let Self::Station { name, lat_deg, lon_deg, height_m, min_elevation_deg, .. } = self {
            key.at("name").name(name)?;
            key.at("lat_deg").between(*lat_deg, -90.0, 90.0)?;
            key.at("lon_deg").between(*lon_deg, -180.0, 360.0)?;
            key.at("height_m").between(*height_m, -500.0, 9000.0)?;
            key.at("min_elevation_deg").between(*min_elevation_deg, 0.0, 89.0)?;
        }
        let noise = self.noise();
        noise.iter().try_for_each(|(name, sigma)| key.at("noise").at(name).between(sigma.unwrap_or(1.0), 1e-6, 1e6))?;
        if noise.iter().all(|(_, sigma)| sigma.is_none()) {
            return Err(key
                .at("noise")
                .fault("is empty, but must give the noise of at least one thing that is measured"));
        }
        Ok(())
    }
}

impl Scenario {
    pub fn all_cases(&self) -> Vec<Case> {
        let first = Case { name: self.name.clone(), arc_days: self.arc_days, tracking: self.tracking.clone() };
        let named = |(index, case): (usize, Case)| {
            if case.name.trim().is_empty() { Case { name: format!("Case {}", index + 1), ..case } } else { case }
        };
        [first].into_iter().chain(self.cases.iter().cloned()).enumerate().map(named).collect()
    }

    /// The key under which a case's own keys stand.
    pub fn case_key(index: usize) -> Key {
        index.checked_sub(1).map_or(Key::ROOT, |index| key("cases").item(index))
    }

    /// Checks all but the epoch, the satellite and the total work.
    pub fn check(&self) -> Checked {
        key("cases").count(self.cases.len(), 0, MAX_CASES - 1)?;
        let cases = self.all_cases();
        for (case, key) in cases.iter().zip((0..).map(Self::case_key)) {
            key.at("name").name(&case.name)?;
            key.at("arc_days").between(case.arc_days, 0.001, 60.0)?;
            key.at("tracking").count(case.tracking.len(), 1, MAX_TRACKERS)?;
            case.tracking
                .iter()
                .enumerate()
                .try_for_each(|(index, tracker)| tracker.check(&key.at("tracking").item(index)))?;
        }
        key("prediction_days").between(self.prediction_days, 0.0, 60.0)?;
        Parameter::check_all(&self.parameters, &key("parameters"))?;
        if let Some(prior) = self.prior {
            key("prior.position_m").between(prior.position_m, 0.001, 1e6)?;
            key("prior.velocity_m_s").between(prior.velocity_m_s, 1e-6, 1000.0)?;
        }
        self.media.check(&key("media"))?;
        key("focus").between(self.focus, 0.0, self.cases.len() as f64)?;
        key("fluxes").count(self.fluxes.len(), 0, 12)?;
        self.fluxes.iter().enumerate().try_for_each(|(index, &flux)| check_flux(&key("fluxes").item(index), flux))?;
        key("launch_hours").between(self.launch_hours.unwrap_or(1.0), 0.1, 240.0)?;
        if let Some(check) = self.monte_carlo {
            key("monte_carlo.trials").between(check.trials, 2.0, 2000.0)?;
            let case = &cases[self.focus as usize];
            if case.tracking.iter().map(|tracker| case.arc_days * DAY / tracker.site().interval).sum::<f64>()
                > MAX_SIMULATED
            {
                return Err(key("monte_carlo")
                    .fault("needs a case of at most 100,000 sampling times; use a shorter arc or a longer interval"));
            }
        }
        Ok(())
    }
}
