//! The colours and dashes of charts, light and dark.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

/// What a colour is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    Series(usize),
    Text,
    Muted,
    Faint,
    Grid,
    Paper,
    /// Stands out on any colour of a ramp.
    Highlight,
}

/// How a value from 0 to 1 becomes a colour.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ramp {
    Rising,
    Falling,
    /// Blue through white to red, for differences.
    Diverging,
    Grey,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    Light,
    Dark,
}

/// Okabe and Ito's colour-blind-safe hues, shaded to stand out on each background.
const SERIES: [[u32; 2]; 8] = [
    [0x0072b2, 0x56b4e9],
    [0xd55e00, 0xf59a4a],
    [0x009268, 0x35c79c],
    [0xb8578f, 0xe39bc4],
    [0x9c7a00, 0xf0e442],
    [0x5b4fc4, 0xa9a1f7],
    [0x2f9ccb, 0x2f86c9],
    [0x4a4f57, 0xc3c8d0],
];
/// Viridis (van der Walt and Smith, CC0).
const VIRIDIS: [u32; 9] = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
const DIVERGING: [u32; 5] = [0x1b5c9e, 0x84b6dc, 0xf2f2f0, 0xf0a483, 0xb22230];

/// Lengths of dash and space in turn, in pixels.
pub fn dashes(pattern: usize) -> &'static [f64] {
    const PATTERNS: [&[f64]; 6] = [&[], &[7.0, 4.0], &[2.0, 3.0], &[9.0, 3.0, 2.0, 3.0], &[13.0, 4.0], &[4.0, 4.0]];
    PATTERNS[pattern % PATTERNS.len()]
}

fn rgb(hex: u32) -> RGBColor {
    let [_, red, green, blue] = hex.to_be_bytes();
    RGBColor(red, green, blue)
}

impl Theme {
    pub fn colour(self, ink: Ink) -> RGBColor {
        let pair = match ink {
            Ink::Series(index) => SERIES[index % SERIES.len()],
            Ink::Text => [0x1b2028, 0xe7eaef],
            Ink::Muted => [0x586170, 0xa0a9b7],
            Ink::Faint => [0xb4bbc6, 0x566070],
            Ink::Grid => [0xe7eaee, 0x2a313c],
            Ink::Paper => [0xffffff, 0x191e26],
            Ink::Highlight => [0xe8253f, 0xff5069],
        };
        rgb(pair[self as usize])
    }
}

impl Ramp {
    pub fn colour(self, share: f64) -> RGBColor {
        let (stops, share): (&[u32], _) = match self {
            Self::Rising => (&VIRIDIS, share),
            Self::Falling => (&VIRIDIS, 1.0 - share),
            Self::Diverging => (&DIVERGING, share),
            Self::Grey => (&[0x000000, 0xffffff], share),
        };
        let position = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let below = (position as usize).min(stops.len() - 2);
        let (a, b) = (rgb(stops[below]), rgb(stops[below + 1]));
        let mix =
            |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * (position - below as f64)).round() as u8;
        RGBColor(mix(a.0, b.0), mix(a.1, b.1), mix(a.2, b.2))
    }
}
