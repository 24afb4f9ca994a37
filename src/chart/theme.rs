//! The colours and dashes of charts, light and dark.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

/// The role of a colour, which each theme maps to an actual colour.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    /// The data series of this index. The colours repeat after eight.
    Series(usize),
    Text,
    Muted,
    Faint,
    Grid,
    Paper,
    Land,
    /// The shading of the Earth's night side.
    Night,
    /// A colour that stands out on any colour of a ramp.
    Highlight,
}

/// How a value from 0 to 1 becomes a colour.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ramp {
    /// Viridis, from dark to bright.
    Rising,
    /// Viridis reversed, from bright to dark.
    Falling,
    /// Blue through white to red, for differences.
    Diverging,
    Grey,
}

/// The page's colour scheme.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    Light,
    Dark,
}

/// One colour for each theme, as 0xRRGGBB.
#[derive(Clone, Copy)]
struct Shades {
    light: u32,
    dark: u32,
}

/// Okabe and Ito's colour-blind-safe hues, shaded to stand out on each background.
const SERIES: [Shades; 8] = [
    Shades { light: 0x0072b2, dark: 0x56b4e9 },
    Shades { light: 0xd55e00, dark: 0xf59a4a },
    Shades { light: 0x009268, dark: 0x35c79c },
    Shades { light: 0xb8578f, dark: 0xe39bc4 },
    Shades { light: 0x9c7a00, dark: 0xf0e442 },
    Shades { light: 0x5b4fc4, dark: 0xa9a1f7 },
    Shades { light: 0x2f9ccb, dark: 0x2f86c9 },
    Shades { light: 0x4a4f57, dark: 0xc3c8d0 },
];
/// Viridis (van der Walt and Smith, CC0).
const VIRIDIS: [u32; 9] = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
const DIVERGING: [u32; 5] = [0x1b5c9e, 0x84b6dc, 0xf2f2f0, 0xf0a483, 0xb22230];
const GREY: [u32; 2] = [0x000000, 0xffffff];

/// Returns the lengths of dash and space in turn, in pixels, for a pattern's index. Pattern 0 is solid, and has none.
pub fn dashes(pattern: usize) -> &'static [f64] {
    const PATTERNS: [&[f64]; 6] = [&[], &[7.0, 4.0], &[2.0, 3.0], &[9.0, 3.0, 2.0, 3.0], &[13.0, 4.0], &[4.0, 4.0]];
    PATTERNS[pattern % PATTERNS.len()]
}

fn rgb(hex: u32) -> RGBColor {
    let [_, red, green, blue] = hex.to_be_bytes();
    RGBColor(red, green, blue)
}

impl Theme {
    /// The colour that an ink has in this theme.
    pub fn colour(self, ink: Ink) -> RGBColor {
        let shades = match ink {
            Ink::Series(index) => SERIES[index % SERIES.len()],
            Ink::Text => Shades { light: 0x1b2028, dark: 0xe7eaef },
            Ink::Muted => Shades { light: 0x586170, dark: 0xa0a9b7 },
            Ink::Faint => Shades { light: 0xb4bbc6, dark: 0x566070 },
            Ink::Grid => Shades { light: 0xe7eaee, dark: 0x2a313c },
            Ink::Paper => Shades { light: 0xffffff, dark: 0x191e26 },
            Ink::Land => Shades { light: 0xe9e7df, dark: 0x2e3642 },
            Ink::Night => Shades { light: 0x4a5878, dark: 0x000004 },
            Ink::Highlight => Shades { light: 0xe8253f, dark: 0xff5069 },
        };
        match self {
            Self::Light => rgb(shades.light),
            Self::Dark => rgb(shades.dark),
        }
    }
}

impl Ramp {
    /// Returns the colour at a fraction of the way along the ramp, from 0 to 1.
    pub fn colour(self, share: f64) -> RGBColor {
        match self {
            Self::Rising => interpolate(&VIRIDIS, share),
            Self::Falling => interpolate(&VIRIDIS, 1.0 - share),
            Self::Diverging => interpolate(&DIVERGING, share),
            Self::Grey => interpolate(&GREY, share),
        }
    }
}

/// Linear in each channel, between evenly spaced stops.
fn interpolate(stops: &[u32], share: f64) -> RGBColor {
    let position = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let below = (position as usize).min(stops.len() - 2);
    let fraction = position - below as f64;

    let RGBColor(red, green, blue) = rgb(stops[below]);
    let RGBColor(next_red, next_green, next_blue) = rgb(stops[below + 1]);
    let mix = |from: u8, to: u8| (f64::from(from) + (f64::from(to) - f64::from(from)) * fraction).round() as u8;
    RGBColor(mix(red, next_red), mix(green, next_green), mix(blue, next_blue))
}
