//! A stripmap radar's sensitivity, resolution and data rate.
//!
//! Limits: the antenna is uniformly lit, the beam has no squint, the image has one look and one polarisation, and no
//! weighting widens the resolution.

use std::f64::consts::PI;

use serde::Serialize;

use super::{
    geometry::{CircularOrbit, LineOfSight},
    scenario::{INCIDENCE_RANGE_DEG, Scenario},
    timing::Timing,
};
use crate::{
    astro::LIGHT_SPEED,
    format::error::{Checked, key},
    model::{
        instrument::Radar,
        link::{BOLTZMANN, decibels, from_decibels},
    },
    numeric::{linspace, range},
};

/// The temperature to which a noise figure refers, K.
const REFERENCE_TEMPERATURE: f64 = 290.0;
/// The half-power width of a uniformly lit aperture's beam, in units of the wavelength over the aperture.
const HALF_POWER_WIDTH: f64 = 0.886;
/// The worst figures are sought at this many incidence angles, which include both ends of the range.
const INCIDENCE_SAMPLES: usize = 41;

/// A radar on its orbit, with its beam at one incidence angle.
#[derive(Clone, Copy, Debug)]
pub struct RadarModel {
    pub radar: Radar,
    pub orbit: CircularOrbit,
    /// The line of sight at the beam's centre.
    pub sight: LineOfSight,
    /// The least and the greatest incidence angle of the beam's centre.
    pub incidence_range_deg: [f64; 2],
}

/// A radar's figures at its incidence angle.
#[derive(Debug, Serialize)]
pub struct RadarReport {
    pub slant_range_km: f64,
    pub off_nadir_deg: f64,
    /// The noise-equivalent sigma zero at the beam's centre: the backscatter whose echo is as strong as the noise.
    pub nesz_db: f64,
    /// The NESZ at the swath's far edge, where the antenna has half of its gain each way.
    pub edge_nesz_db: f64,
    pub ground_range_resolution_m: f64,
    pub azimuth_resolution_m: f64,
    /// The ground within the beam's half-power width.
    pub swath_km: f64,
    pub elevation_beamwidth_deg: f64,
    pub antenna_gain_db: f64,
    pub mean_power_w: f64,
    /// The Doppler limit, below which the PRF leaves azimuth ambiguities.
    pub min_prf_hz: f64,
    /// The limit above which the PRF leaves range ambiguities. No PRF works if this is under `min_prf_hz`.
    pub max_prf_hz: f64,
    /// The lowest ranges of PRF between those limits at which no part of the swath is eclipsed.
    pub clear_prfs_hz: Vec<[f64; 2]>,
    /// The lowest clear PRF, or `min_prf_hz` if there is none.
    pub prf_hz: f64,
    /// The data rate at that PRF.
    pub data_rate_bps: f64,
    pub worst: WorstOfRadar,
}

/// A radar's worst figures within its range of incidence.
#[derive(Debug, Serialize)]
pub struct WorstOfRadar {
    pub nesz_db: f64,
    /// The coarser of the ground-range and the azimuth resolution.
    pub resolution_m: f64,
    pub swath_km: f64,
    pub data_rate_bps: f64,
    /// The least incidence angle that was tried at which no PRF works, or null if there is none.
    pub no_prf_from_deg: Option<f64>,
}

impl RadarModel {
    pub(super) fn new(scenario: &Scenario, radar: Radar) -> Checked<Self> {
        let incidence_deg =
            scenario.incidence_deg.ok_or_else(|| key("incidence_deg").fault("is missing, and a radar needs it"))?;
        let orbit = CircularOrbit::of(scenario);

        let [lowest, highest] = INCIDENCE_RANGE_DEG;
        let ends = [scenario.min_incidence_deg, scenario.max_incidence_deg].into_iter();
        let incidence_range_deg = range(ends.map(|end| end.unwrap_or(incidence_deg).clamp(lowest, highest)));
        Ok(Self { radar, orbit, sight: orbit.at_incidence(incidence_deg.to_radians()), incidence_range_deg })
    }

    /// Returns the same radar with its beam at another incidence angle.
    pub fn at_incidence(&self, incidence_deg: f64) -> Self {
        Self { sight: self.orbit.at_incidence(incidence_deg.to_radians()), ..*self }
    }

    /// Returns the same radar at another altitude, km, with the same incidence angle.
    pub fn at_altitude(&self, altitude_km: f64) -> Self {
        let orbit = self.orbit.at_altitude(altitude_km);
        Self { orbit, sight: orbit.at_incidence(self.sight.incidence), ..*self }
    }

    fn gain(&self) -> f64 {
        let Radar { antenna_length_m, antenna_height_m, antenna_efficiency, .. } = self.radar;
        4.0 * PI * antenna_efficiency * antenna_length_m * antenna_height_m / self.radar.wavelength().powi(2)
    }

    fn mean_power(&self) -> f64 {
        self.radar.peak_power_w * self.radar.duty_cycle
    }

    /// The NESZ at the beam's centre, dB: `256·π³·R³·v·sin θ·k·T·F·L·B / (P·G²·λ³·c)`, for the mean power P.
    pub fn nesz_db(&self) -> f64 {
        let Radar { bandwidth_mhz, noise_figure_db, losses_db, .. } = self.radar;
        let noise_power = BOLTZMANN * REFERENCE_TEMPERATURE * 1e6 * bandwidth_mhz * from_decibels(noise_figure_db);
        let geometry = 256.0 * (PI * self.sight.slant_range).powi(3) * self.orbit.speed() * self.sight.incidence.sin();
        let strength = self.mean_power() * self.gain().powi(2) * self.radar.wavelength().powi(3) * LIGHT_SPEED;
        decibels(geometry * noise_power / strength) + losses_db
    }

    /// The NESZ at the swath's far edge, dB, where the antenna has half of its gain each way.
    pub fn edge_nesz_db(&self) -> f64 {
        let [_, far] = self.edges();
        Self { sight: far, ..*self }.nesz_db() + decibels(4.0)
    }

    /// The resolution, m: in ground range, which is `c / (2·B·sin θ)`, and in azimuth, which is half the antenna's length.
    pub fn resolution(&self) -> [f64; 2] {
        let in_slant_range = LIGHT_SPEED / (2e6 * self.radar.bandwidth_mhz);
        [in_slant_range / self.sight.incidence.sin(), 0.5 * self.radar.antenna_length_m]
    }

    /// The beam's half-power width across the track, rad.
    pub fn elevation_beamwidth(&self) -> f64 {
        HALF_POWER_WIDTH * self.radar.wavelength() / self.radar.antenna_height_m
    }

    /// The lines of sight at the swath's near and far edge. The swath ends at the nadir and at the horizon.
    pub fn edges(&self) -> [LineOfSight; 2] {
        let edge = |side: f64| (self.sight.off_nadir + side * self.elevation_beamwidth()).max(0.0);
        [-0.5, 0.5].map(|side| self.orbit.at_off_nadir(edge(side)))
    }

    fn swath_km(&self) -> f64 {
        let [near, far] = self.edges();
        1e-3 * (far.ground_range() - near.ground_range())
    }

    /// Returns the timing of the echoes from the ground between two lines of sight.
    pub fn timing_between(&self, edges: [LineOfSight; 2]) -> Timing {
        let [near_delay, far_delay] = edges.map(|edge| 2.0 * edge.slant_range / LIGHT_SPEED);
        Timing {
            nadir_delay: 2.0 * self.orbit.altitude / LIGHT_SPEED,
            near_delay,
            far_delay,
            duty_cycle: self.radar.duty_cycle,
            min_prf: 2.0 * self.orbit.speed() / self.radar.antenna_length_m,
        }
    }

    /// Returns the timing of the swath's echoes.
    pub fn timing(&self) -> Timing {
        self.timing_between(self.edges())
    }

    fn prf(&self) -> f64 {
        let timing = self.timing();
        timing.clear_prfs().first().map_or(timing.min_prf, |&[lowest, _]| lowest)
    }

    /// The echoes are sampled in I and Q at the chirp's bandwidth.
    fn data_rate_bps(&self) -> f64 {
        let while_recording = 2e6 * self.radar.bandwidth_mhz * f64::from(self.radar.bits);
        while_recording * self.timing().recording_share(self.prf()) / self.radar.compression
    }

    fn worst(&self) -> WorstOfRadar {
        let [least_deg, greatest_deg] = self.incidence_range_deg;
        let angles_deg = linspace(least_deg, greatest_deg, INCIDENCE_SAMPLES);
        let extremes = |figure: fn(&Self) -> f64| range(angles_deg.clone().map(|deg| figure(&self.at_incidence(deg))));
        let [in_range, in_azimuth] = self.at_incidence(least_deg).resolution();

        WorstOfRadar {
            nesz_db: extremes(Self::nesz_db)[1],
            resolution_m: in_range.max(in_azimuth),
            swath_km: extremes(Self::swath_km)[0],
            data_rate_bps: extremes(Self::data_rate_bps)[1],
            no_prf_from_deg: angles_deg.clone().find(|&deg| self.at_incidence(deg).timing().window().is_none()),
        }
    }

    pub(super) fn report(&self) -> RadarReport {
        let [ground_range_resolution_m, azimuth_resolution_m] = self.resolution();
        let timing = self.timing();

        RadarReport {
            slant_range_km: 1e-3 * self.sight.slant_range,
            off_nadir_deg: self.sight.off_nadir.to_degrees(),
            nesz_db: self.nesz_db(),
            edge_nesz_db: self.edge_nesz_db(),
            ground_range_resolution_m,
            azimuth_resolution_m,
            swath_km: self.swath_km(),
            elevation_beamwidth_deg: self.elevation_beamwidth().to_degrees(),
            antenna_gain_db: decibels(self.gain()),
            mean_power_w: self.mean_power(),
            min_prf_hz: timing.min_prf,
            max_prf_hz: timing.max_prf(),
            clear_prfs_hz: timing.clear_prfs(),
            prf_hz: self.prf(),
            data_rate_bps: self.data_rate_bps(),
            worst: self.worst(),
        }
    }
}
