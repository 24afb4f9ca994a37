//! The strength of the ranging tone.

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::LIGHT_SPEED,
    format::error::{Checked, Key},
};

/// Boltzmann's constant, J/K (SI, exact).
const BOLTZMANN: f64 = 1.380_649e-23;

/// A given ratio holds at the mask, and grows as 1/range².
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Link {
    Tone {
        sn0_db_hz: f64,
    },
    /// `cn0_db_hz` is of the whole signal, before modulation shares it out.
    Carrier {
        cn0_db_hz: f64,
        modulation: Modulation,
    },
    /// The downlink, at the scenario's carrier frequency.
    Budget {
        eirp_dbw: f64,
        gt_db_k: f64,
        #[serde(default)]
        losses_db: f64,
        modulation: Modulation,
    },
}

/// The peak phase deviation of each signal on the carrier. An index of 0 is a signal that is off.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Modulation {
    pub ranging_rad: f64,
    #[serde(default)]
    pub command_echo_rad: f64,
    #[serde(default)]
    pub telemetry_rad: f64,
}

pub fn decibels(ratio: f64) -> f64 {
    10.0 * ratio.log10()
}

pub fn ratio(decibels: f64) -> f64 {
    10_f64.powf(0.1 * decibels)
}

impl Modulation {
    /// The tone's share of the power (eq. 26): 2·J₁²(ranging)·J₀²(echo)·J₀²(telemetry).
    fn tone_share(self) -> f64 {
        2.0 * (libm::j1(self.ranging_rad) * libm::j0(self.command_echo_rad) * libm::j0(self.telemetry_rad)).powi(2)
    }

    /// At 2.405 rad, the first zero of J₀, a signal would leave nothing for the others.
    fn check(self, key: &Key) -> Checked {
        key.at("ranging_rad").between(self.ranging_rad, 0.01, 2.4)?;
        key.at("command_echo_rad").between(self.command_echo_rad, 0.0, 2.4)?;
        key.at("telemetry_rad").between(self.telemetry_rad, 0.0, 2.4)
    }
}

impl Link {
    pub fn check(self, key: &Key) -> Checked {
        match self {
            Self::Tone { sn0_db_hz } => key.at("sn0_db_hz").between(sn0_db_hz, -20.0, 150.0),
            Self::Carrier { cn0_db_hz, modulation } => {
                key.at("cn0_db_hz").between(cn0_db_hz, -20.0, 150.0)?;
                modulation.check(&key.at("modulation"))
            }
            Self::Budget { eirp_dbw, gt_db_k, losses_db, modulation } => {
                key.at("eirp_dbw").between(eirp_dbw, -60.0, 90.0)?;
                key.at("gt_db_k").between(gt_db_k, -40.0, 70.0)?;
                key.at("losses_db").between(losses_db, 0.0, 60.0)?;
                modulation.check(&key.at("modulation"))
            }
        }
    }

    /// The tone's S/N₀ in hertz at the mask, which is at this range.
    pub fn tone_to_noise(self, range: f64, carrier: f64) -> f64 {
        match self {
            Self::Tone { sn0_db_hz } => ratio(sn0_db_hz),
            Self::Carrier { cn0_db_hz, modulation } => ratio(cn0_db_hz) * modulation.tone_share(),
            Self::Budget { eirp_dbw, gt_db_k, losses_db, modulation } => {
                let spreading = (4.0 * PI * range * carrier / LIGHT_SPEED).powi(2);
                ratio(eirp_dbw + gt_db_k - losses_db) / (spreading * BOLTZMANN) * modulation.tone_share()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAPER: Modulation = Modulation { ranging_rad: 1.0, command_echo_rad: 1.12, telemetry_rad: 1.0 };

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
    fn a_budget_matches_the_sum_in_decibels() {
        let link = Link::Budget { eirp_dbw: 2.0, gt_db_k: 20.0, losses_db: 3.0, modulation: PAPER };
        let path_loss = 32.448 + 20.0 * 2000_f64.log10() + 20.0 * 2255.1_f64.log10();
        let expected = 2.0 + 20.0 - 3.0 - path_loss + 228.599 + decibels(PAPER.tone_share());
        assert!((decibels(link.tone_to_noise(2000e3, 2255.1e6)) - expected).abs() < 0.002);
    }
}
