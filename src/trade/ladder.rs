//! Reads and sets each [`Lever`] of a mission, and lists the round values that lead away from its present one.

use super::{parameter::Parameter, pattern};
use crate::{
    format::number::{decimals, rounded},
    model::{
        constellation::Constellation, data_link::Antenna, first_satellite, lever::Lever, link::Link, mission::Mission,
        orbit::Orbit, sensor::Sensor,
    },
};

/// A ladder has at most this many steps. For a number of two digits, that is a factor of ten.
const MAX_STEPS: usize = 90;
/// A ladder of satellites or planes has at most this many steps, since each makes the runs longer.
const MAX_FLEET_STEPS: usize = 8;

/// Returns the next number of two significant digits above or below a positive value.
fn next_round(value: f64, is_up: bool) -> f64 {
    /// This keeps a value that is already round from being taken for one just beside it.
    const SLACK: f64 = 1e-9;

    let nudged = value * if is_up { 1.0 + SLACK } else { 1.0 - SLACK };
    let step = 10_f64.powf(nudged.log10().floor() - 1.0);
    rounded(step * if is_up { (nudged / step).ceil() } else { (nudged / step).floor() }, 2)
}

impl Lever {
    /// The levers that a description of the fleet, its orbit and its mass does not already give.
    #[rustfmt::skip]
    pub const OF_HARDWARE: [Self; 18] = [
        Self::MaxOffNadir, Self::MaxIncidence, Self::Aperture, Self::FocalLength, Self::TdiStages, Self::WheelTorque,
        Self::PeakPower, Self::RadarBandwidth, Self::AntennaLength, Self::RangingEirp, Self::SpecificImpulse,
        Self::TransmitterPower, Self::StationDish, Self::DataRate, Self::ImagingTime, Self::ArrayArea, Self::BaseLoad,
        Self::Battery,
    ];

    /// Returns the label of the input's field, and the unit of its value.
    pub fn label_and_unit(self) -> (&'static str, &'static str) {
        match self {
            Self::Satellites => ("Satellites", ""),
            Self::Planes => ("Planes", ""),
            Self::Altitude => ("Altitude", "km"),
            Self::Inclination => ("Inclination", "°"),
            Self::LocalTime => ("Local time", "h"),
            Self::MaxOffNadir => ("Off-nadir limit", "°"),
            Self::MaxIncidence => ("Maximum incidence", "°"),
            Self::Aperture => ("Aperture", "m"),
            Self::FocalLength => ("Focal length", "m"),
            Self::TdiStages => ("TDI stages", ""),
            Self::WheelTorque => ("Wheel torque", "N·m"),
            Self::PeakPower => ("Peak power", "W"),
            Self::RadarBandwidth => ("Bandwidth", "MHz"),
            Self::AntennaLength => ("Antenna length", "m"),
            Self::RangingEirp => ("EIRP", "dBW"),
            Self::Propellant => ("Propellant", "kg"),
            Self::SpecificImpulse => ("Specific impulse", "s"),
            Self::DisposalArea => ("Area with a drag sail", "m²"),
            Self::TransmitterPower => ("Transmitter power", "W"),
            Self::StationDish => ("Station's dish", "m"),
            Self::DataRate => ("Data rate", "bit/s"),
            Self::ImagingTime => ("Imaging time per orbit", "s"),
            Self::ArrayArea => ("Area of cells", "m²"),
            Self::BaseLoad => ("Base load", "W"),
            Self::Battery => ("Battery", "Wh"),
        }
    }

    /// Finds the input, if it is one number of the mission and the mission has the part that holds it.
    fn number(self, mission: &mut Mission) -> Option<&mut f64> {
        Some(match self {
            Self::LocalTime => match &mut mission.constellation {
                Constellation::Walker { orbit, .. }
                | Constellation::Increments { orbit, .. }
                | Constellation::Slots { orbit, .. } => orbit.local_time_h.as_mut()?,
                Constellation::Satellite { orbit: Orbit::Mean(mean), .. } => mean.local_time_h.as_mut()?,
                _ => return None,
            },
            Self::MaxOffNadir => match mission.sensor.as_mut()? {
                Sensor::Optical { max_off_nadir_deg, .. } => max_off_nadir_deg,
                _ => return None,
            },
            Self::MaxIncidence => match mission.sensor.as_mut()? {
                Sensor::Sar { max_incidence_deg, .. } => max_incidence_deg,
                _ => return None,
            },
            Self::Aperture => &mut mission.payload.as_mut()?.optics_mut()?.aperture_m,
            Self::FocalLength => &mut mission.imaging.as_mut()?.camera.focal_length_m,
            Self::WheelTorque => &mut mission.imaging.as_mut()?.max_torque_nm,
            Self::PeakPower => &mut mission.payload.as_mut()?.radar_mut()?.peak_power_w,
            Self::RadarBandwidth => &mut mission.payload.as_mut()?.radar_mut()?.bandwidth_mhz,
            Self::AntennaLength => &mut mission.payload.as_mut()?.radar_mut()?.antenna_length_m,
            Self::RangingEirp => match &mut mission.radio.as_mut()?.link {
                Link::Budget { eirp_dbw, .. } => eirp_dbw,
                _ => return None,
            },
            Self::Propellant => &mut mission.propulsion.as_mut()?.propellant_kg,
            Self::SpecificImpulse => &mut mission.propulsion.as_mut()?.isp_s,
            Self::DisposalArea => mission.disposal_area_m2.get_or_insert(mission.spacecraft?.area_m2),
            Self::TransmitterPower => &mut mission.downlink.as_mut()?.link.transmitter.as_mut()?.power_w,
            Self::StationDish => match &mut mission.downlink.as_mut()?.link.receiver.as_mut()?.antenna {
                Antenna::Dish { diameter_m, .. } => diameter_m,
                Antenna::Gain { .. } => return None,
            },
            Self::DataRate => &mut mission.downlink.as_mut()?.link.data_rate_bps,
            Self::ImagingTime => mission.imaging_s_orbit.as_mut()?,
            Self::BaseLoad => &mut mission.power.as_mut()?.load_w,
            Self::Battery => &mut mission.power.as_mut()?.battery.capacity_wh,
            Self::Satellites
            | Self::Planes
            | Self::Altitude
            | Self::Inclination
            | Self::TdiStages
            | Self::ArrayArea => {
                return None;
            }
        })
    }

    /// Returns the input's value, if the mission lets it be changed by itself.
    pub fn value(self, mission: &Mission) -> Option<f64> {
        let constellation = &mission.constellation;
        // A form asks this of a constellation that has not been checked, so its satellites are not laid out.
        let has_shells =
            || matches!(constellation, Constellation::Walker { .. }) && pattern::only_shell(constellation).is_none();
        let orbit = || first_satellite::movable(constellation).filter(|_| !has_shells());
        match self {
            Self::Satellites => match constellation {
                Constellation::Increments { satellites, .. } => Some((*satellites).into()),
                _ => orbit().and(pattern::only_shell(constellation)).map(|shell| shell.satellites.into()),
            },
            Self::Planes => orbit().and(pattern::only_shell(constellation)).map(|shell| shell.planes.into()),
            Self::Altitude => orbit()?.altitude_km,
            Self::Inclination => orbit().filter(|orbit| orbit.local_time_h.is_none())?.inclination_deg,
            Self::TdiStages => Some(mission.imaging.as_ref()?.camera.stages.into()),
            Self::ArrayArea => Some(rounded(mission.power.as_ref()?.array_m2(), 6)),
            _ => self.number(&mut mission.clone()).copied(),
        }
    }

    /// Gives the input a value. A mission that lacks the input stays as it is.
    pub fn set(self, mission: &mut Mission, value: f64) {
        let shell = pattern::only_shell(&mission.constellation);
        match (self, &mut mission.constellation, shell) {
            (Self::Satellites, Constellation::Increments { satellites, .. }, _) => *satellites = value as u32,
            (Self::Satellites, constellation, Some(shell)) => {
                pattern::set_walker(constellation, value as u32, shell.planes)
            }
            (Self::Planes, constellation, Some(shell)) => {
                pattern::set_walker(constellation, shell.satellites / shell.planes * value as u32, value as u32);
            }
            (Self::Altitude, constellation, _) => Parameter::AltitudeKm(value).set(constellation),
            (Self::Inclination, constellation, _) => Parameter::InclinationDeg(value).set(constellation),
            (Self::TdiStages, ..) => {
                mission.imaging.iter_mut().for_each(|imaging| imaging.camera.stages = value as u32)
            }
            (Self::ArrayArea, ..) => {
                let factor = value / self.value(mission).unwrap_or(value);
                for panel in mission.power.iter_mut().flat_map(|power| &mut power.panels) {
                    panel.area_m2 = rounded(factor * panel.area_m2, 4);
                }
            }
            _ => self.number(mission).into_iter().for_each(|number| *number = value),
        }
    }

    /// Returns round values above or below the input's present one, the nearest first.
    pub fn steps(self, mission: &Mission, is_up: bool) -> Vec<f64> {
        let Some(present) = self.value(mission) else { return Vec::new() };
        let multiples = |step: f64, [low, high]: [f64; 2], count: usize| {
            let [first, sign] =
                if is_up { [(present / step).floor() + 1.0, 1.0] } else { [(present / step).ceil() - 1.0, -1.0] };
            let values = (0..count).map(|index| decimals((first + sign * index as f64) * step, 6));
            values.take_while(|value| (low..=high).contains(value)).collect()
        };

        let planes = pattern::only_shell(&mission.constellation).map_or(1, |shell| shell.planes);
        match self {
            Self::Satellites => multiples(planes.into(), [1.0, f64::MAX], MAX_FLEET_STEPS),
            Self::Planes => multiples(1.0, [1.0, f64::MAX], MAX_FLEET_STEPS),
            Self::Altitude => multiples(10.0, [200.0, 2000.0], MAX_STEPS),
            Self::Inclination => multiples(1.0, [0.0, 90.0], MAX_STEPS),
            Self::LocalTime => multiples(0.25, [(present - 4.0).max(0.0), (present + 4.0).min(24.0)], MAX_STEPS),
            Self::MaxOffNadir => multiples(1.0, [1.0, 60.0], MAX_STEPS),
            Self::MaxIncidence => multiples(1.0, [1.0, 70.0], MAX_STEPS),
            Self::TdiStages => multiples(4.0, [4.0, 256.0], MAX_STEPS),
            Self::RangingEirp => multiples(1.0, [present - 30.0, present + 30.0], MAX_STEPS),
            _ if present > 0.0 => std::iter::successors(Some(present), |&value| Some(next_round(value, is_up)))
                .skip(1)
                .take(MAX_STEPS)
                .collect(),
            _ => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_values_cross_a_power_of_ten_in_both_directions() {
        assert_eq!([0.35, 9.9, 10.0, 0.123].map(|value| next_round(value, true)), [0.36, 10.0, 11.0, 0.13]);
        assert_eq!([0.35, 10.0, 11.0, 1.5e8].map(|value| next_round(value, false)), [0.34, 9.9, 10.0, 1.4e8]);
    }
}
