//! The ranging tone's S/N₀: the link budget, and the modulation loss. The loss is eq. 26 of Kim and Park, "The effect
//! of noise and doppler for range measurement of low orbit satellite using tone method" (2000).
//!
//! Limits: only the downlink's thermal noise is modelled.

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::LIGHT_SPEED,
    format::error::{Checked, Key},
};

/// Boltzmann's constant, J/K (SI, exact).
pub const BOLTZMANN: f64 = 1.380_649e-23;
/// The maximum modulation index of a sine wave, rad. It is just short of 2.405, the first zero of J₀, where a sine wave
/// leaves no power for the other signals.
const MAX_SINE_INDEX: f64 = 2.4;
/// The maximum modulation index of a square wave, rad. It is just short of π/2, where a square wave leaves no power for
/// the other signals.
const MAX_SQUARE_INDEX: f64 = 1.55;

/// The ways to give the signal's strength. A given S/N₀ or C/N₀ holds at `link_range_km` if the scenario has it.
/// Otherwise it holds at each station's longest range, which in low orbit is at the elevation mask. The ratio
/// varies as 1/range².
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Link {
    Tone {
        sn0_db_hz: f64,
        /// The modulation indices at which `sn0_db_hz` holds. They determine the carrier's strength, and the power that
        /// telemetry takes from the tone.
        modulation: Option<Modulation>,
    },
    /// A given C/N₀. `cn0_db_hz` is for the total signal power, before modulation divides it.
    Carrier { cn0_db_hz: f64, modulation: Modulation },
    /// A link budget for the downlink, at the scenario's carrier frequency.
    Budget {
        eirp_dbw: f64,
        gt_db_k: f64,
        #[serde(default)]
        losses_db: f64,
        modulation: Modulation,
    },
}

/// The modulation index, or peak phase deviation, of each signal on the carrier. An index of 0 is a signal that is off.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Modulation {
    pub ranging_rad: f64,
    #[serde(default)]
    pub command_echo_rad: f64,
    #[serde(default)]
    pub telemetry_rad: f64,
    #[serde(default)]
    pub telemetry_waveform: Waveform,
}

/// The telemetry's waveform.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Waveform {
    /// The telemetry is on a sine-wave subcarrier, as in Kim and Park (2000).
    #[default]
    Sine,
    /// The telemetry is on a square-wave subcarrier, or directly on the carrier.
    Square,
}

/// Converts a power ratio to dB.
pub fn decibels(ratio: f64) -> f64 {
    10.0 * ratio.log10()
}

/// Converts a level in dB to a power ratio.
pub fn from_decibels(decibels: f64) -> f64 {
    10_f64.powf(0.1 * decibels)
}

/// Returns the free-space path loss, as a power ratio, over a `range` in m at a `frequency` in Hz.
pub fn free_space_loss(range: f64, frequency: f64) -> f64 {
    (4.0 * PI * range * frequency / LIGHT_SPEED).powi(2)
}

/// Checks an equivalent isotropically radiated power (EIRP).
pub fn check_eirp(key: &Key, eirp_dbw: f64) -> Checked {
    key.between(eirp_dbw, -60.0, 90.0)
}

/// Checks a receiver's G/T, which is its antenna's gain over its system noise temperature.
pub fn check_gt(key: &Key, gt_db_k: f64) -> Checked {
    key.between(gt_db_k, -40.0, 70.0)
}

impl Modulation {
    /// Returns the fraction of the tone's and the carrier's power that remains with telemetry on. It is J₀² of the
    /// telemetry's index for a sine wave, and cos² for a square wave.
    pub fn telemetry_suppression(self) -> f64 {
        match self.telemetry_waveform {
            Waveform::Sine => libm::j0(self.telemetry_rad).powi(2),
            Waveform::Square => self.telemetry_rad.cos().powi(2),
        }
    }

    /// Returns the tone's fraction of the total power: 2·J₁²(ranging)·J₀²(echo), times the telemetry suppression (Kim
    /// and Park, eq. 26).
    fn tone_share(self) -> f64 {
        2.0 * (libm::j1(self.ranging_rad) * libm::j0(self.command_echo_rad)).powi(2) * self.telemetry_suppression()
    }

    /// Returns the ratio of the residual carrier's power to the tone's. The other signals suppress both equally.
    pub fn carrier_over_tone(self) -> f64 {
        0.5 * (libm::j0(self.ranging_rad) / libm::j1(self.ranging_rad)).powi(2)
    }

    fn check(self, key: &Key) -> Checked {
        let max_telemetry = match self.telemetry_waveform {
            Waveform::Sine => MAX_SINE_INDEX,
            Waveform::Square => MAX_SQUARE_INDEX,
        };

        key.at("ranging_rad").between(self.ranging_rad, 0.01, MAX_SINE_INDEX)?;
        key.at("command_echo_rad").between(self.command_echo_rad, 0.0, MAX_SINE_INDEX)?;
        key.at("telemetry_rad").between(self.telemetry_rad, 0.0, max_telemetry)
    }
}

impl Link {
    /// The modulation indices, if they are given.
    pub fn modulation(self) -> Option<Modulation> {
        match self {
            Self::Tone { modulation, .. } => modulation,
            Self::Carrier { modulation, .. } | Self::Budget { modulation, .. } => Some(modulation),
        }
    }

    pub fn check(self, key: &Key) -> Checked {
        match self {
            Self::Tone { sn0_db_hz, .. } => key.at("sn0_db_hz").between(sn0_db_hz, -20.0, 150.0)?,
            Self::Carrier { cn0_db_hz, .. } => key.at("cn0_db_hz").between(cn0_db_hz, -20.0, 150.0)?,
            Self::Budget { eirp_dbw, gt_db_k, losses_db, .. } => {
                check_eirp(&key.at("eirp_dbw"), eirp_dbw)?;
                check_gt(&key.at("gt_db_k"), gt_db_k)?;
                key.at("losses_db").between(losses_db, 0.0, 60.0)?;
            }
        }

        if let Some(modulation) = self.modulation() {
            modulation.check(&key.at("modulation"))?;
        }
        Ok(())
    }

    /// Returns the tone's S/N₀, Hz, at the link's reference `range`, m. Only a link budget depends on that range, and
    /// on the `carrier` frequency, Hz.
    pub fn tone_to_noise(self, range: f64, carrier: f64) -> f64 {
        match self {
            Self::Tone { sn0_db_hz, .. } => from_decibels(sn0_db_hz),
            Self::Carrier { cn0_db_hz, modulation } => from_decibels(cn0_db_hz) * modulation.tone_share(),
            Self::Budget { eirp_dbw, gt_db_k, losses_db, modulation } => {
                let loss = free_space_loss(range, carrier);
                from_decibels(eirp_dbw + gt_db_k - losses_db) / (loss * BOLTZMANN) * modulation.tone_share()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAPER: Modulation =
        Modulation { ranging_rad: 1.0, command_echo_rad: 1.12, telemetry_rad: 1.0, telemetry_waveform: Waveform::Sine };

    #[test]
    fn the_tones_share_matches_the_spectrum_of_a_modulated_carrier() {
        let line = |frequency: f64| {
            let phase = |t: f64| (7.0 * t).sin() + 1.12 * (101.0 * t).sin() + (1013.0 * t).sin() - frequency * t;
            (0..32_768).map(|i| phase(2.0 * PI * f64::from(i) / 32_768.0).cos()).sum::<f64>() / 32_768.0
        };
        assert!((line(7.0).powi(2) + line(-7.0).powi(2) - PAPER.tone_share()).abs() < 1e-6);

        let cost = decibels(Modulation { telemetry_rad: 0.0, ..PAPER }.tone_share() / PAPER.tone_share());
        assert!((cost - 2.32).abs() < 0.005);
    }

    #[test]
    fn square_wave_telemetry_and_the_carrier_match_the_spectrum_too() {
        let line = |frequency: f64| {
            let square = |t: f64| (1024.0 * t).sin().signum();
            let phase = |t: f64| (7.0 * t).sin() + 1.12 * (101.0 * t).sin() + 1.1 * square(t) - frequency * t;
            (0..32_768).map(|i| phase(2.0 * PI * (f64::from(i) + 0.5) / 32_768.0).cos()).sum::<f64>() / 32_768.0
        };
        let sine = Modulation { telemetry_rad: 1.1, ..PAPER };
        let square = Modulation { telemetry_waveform: Waveform::Square, ..sine };
        let tone = line(7.0).powi(2) + line(-7.0).powi(2);
        assert!((tone - square.tone_share()).abs() < 1e-6);
        assert!((line(0.0).powi(2) / tone - square.carrier_over_tone()).abs() < 1e-4);
        assert!((decibels(sine.tone_share() / square.tone_share()) - 4.0).abs() < 0.05);
    }

    #[test]
    fn a_budget_matches_the_sum_in_decibels() {
        let link = Link::Budget { eirp_dbw: 2.0, gt_db_k: 20.0, losses_db: 3.0, modulation: PAPER };
        let path_loss = 32.448 + 20.0 * 2000_f64.log10() + 20.0 * 2255.1_f64.log10();
        let expected = 2.0 + 20.0 - 3.0 - path_loss + 228.599 + decibels(PAPER.tone_share());
        assert!((decibels(link.tone_to_noise(2000e3, 2255.1e6)) - expected).abs() < 0.002);
    }
}
