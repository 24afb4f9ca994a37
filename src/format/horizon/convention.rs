//! The ways in which programs write a direction in the sky.

use serde::{Deserialize, Serialize};

const COMPASS_POINTS: [&str; 4] = ["north", "east", "south", "west"];

/// Where a file's azimuths start, and which way they run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Azimuths {
    /// The direction of azimuth 0, in right angles from north through east.
    zero: u8,
    /// Whether the azimuths increase clockwise as seen from above, as from north through east.
    pub is_clockwise: bool,
}

impl Azimuths {
    /// The compass's convention, which is also that of a scenario.
    pub const FROM_NORTH: Self = Self { zero: 0, is_clockwise: true };
    /// The convention of solar engineering and of PVGIS, in which west is positive.
    pub const FROM_SOUTH: Self = Self { zero: 2, is_clockwise: true };

    /// Every convention, in the order of the menu.
    pub const ALL: [Self; 8] = [
        Self::FROM_NORTH,
        Self::FROM_SOUTH,
        Self { zero: 0, is_clockwise: false },
        Self { zero: 2, is_clockwise: false },
        Self { zero: 1, is_clockwise: false },
        Self { zero: 1, is_clockwise: true },
        Self { zero: 3, is_clockwise: false },
        Self { zero: 3, is_clockwise: true },
    ];

    /// Returns the bearing from north through east, °, of an azimuth in this convention. It is not wrapped.
    pub fn bearing_deg(self, azimuth_deg: f64) -> f64 {
        90.0 * f64::from(self.zero) + if self.is_clockwise { azimuth_deg } else { -azimuth_deg }
    }

    /// Returns the convention's name in the menu, such as "0° south, 90° west".
    pub fn label(self) -> String {
        let zero = usize::from(self.zero);
        let next = zero + if self.is_clockwise { 1 } else { 3 };
        format!("0° {}, 90° {}", COMPASS_POINTS[zero % 4], COMPASS_POINTS[next % 4])
    }

    /// Returns the convention's name on the command line, such as `south` or `east-ccw`.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn word(self) -> String {
        format!("{}{}", COMPASS_POINTS[usize::from(self.zero)], if self.is_clockwise { "" } else { "-ccw" })
    }
}

/// The unit of both of a direction's angles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum AngleUnit {
    Degrees,
    Radians,
    /// Hundredths of a right angle, which are also called gons.
    Grads,
}

/// How a file gives the two angles of a direction. These are the six modes of Stellarium's horizon lists.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Angles {
    pub unit: AngleUnit,
    /// Whether the second angle is measured down from the zenith, and not up from the horizontal.
    pub is_zenith_distance: bool,
}

impl Angles {
    /// An azimuth and an elevation, in degrees.
    pub const USUAL: Self = Self { unit: AngleUnit::Degrees, is_zenith_distance: false };

    /// Every mode, in the order of the menu.
    pub const ALL: [Self; 6] = [
        Self::USUAL,
        Self { unit: AngleUnit::Radians, is_zenith_distance: false },
        Self { unit: AngleUnit::Grads, is_zenith_distance: false },
        Self { unit: AngleUnit::Degrees, is_zenith_distance: true },
        Self { unit: AngleUnit::Radians, is_zenith_distance: true },
        Self { unit: AngleUnit::Grads, is_zenith_distance: true },
    ];

    /// Returns the azimuth and the elevation, °, of two angles as they are written.
    pub fn in_degrees(self, written: [f64; 2]) -> [f64; 2] {
        let [azimuth, second] = written.map(|angle| match self.unit {
            AngleUnit::Degrees => angle,
            AngleUnit::Radians => angle.to_degrees(),
            AngleUnit::Grads => 0.9 * angle,
        });
        [azimuth, if self.is_zenith_distance { 90.0 - second } else { second }]
    }

    /// Returns the short name and the full name of the mode's unit.
    fn unit_names(self) -> (&'static str, &'static str) {
        match self.unit {
            AngleUnit::Degrees => ("deg", "degrees"),
            AngleUnit::Radians => ("rad", "radians"),
            AngleUnit::Grads => ("grad", "grads"),
        }
    }

    /// Returns the mode's name in the menu.
    pub fn label(self) -> String {
        let (_, unit) = self.unit_names();
        format!("{}, in {unit}", if self.is_zenith_distance { "Zenith distance" } else { "Elevation" })
    }

    /// Returns the mode's name on the command line, such as `rad` or `deg-zenith`.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn word(self) -> String {
        let (unit, _) = self.unit_names();
        format!("{unit}{}", if self.is_zenith_distance { "-zenith" } else { "" })
    }

    /// Returns the mode that some text names as Stellarium does, such as `azDeg_altDeg` or `azRad_zdRad`.
    pub fn named_in(text: &str) -> Option<Self> {
        let text = text.to_ascii_lowercase();
        Self::ALL.into_iter().find(|mode| {
            let (unit, _) = mode.unit_names();
            text.contains(&format!("az{unit}_{}{unit}", if mode.is_zenith_distance { "zd" } else { "alt" }))
        })
    }
}
