//! Axes: their ranges, their round ticks, and how their values are written.

use serde::{Deserialize, Serialize};

use crate::format::number;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub title: String,
    pub unit: String,
    pub scale: Scale,
    /// An end that is not given is fitted to the data.
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// The least and greatest value that the quantity can have. A fitted end stops there.
    pub possible: Option<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Scale {
    Linear,
    Log,
    /// Linear, and not drawn.
    Hidden,
    Longitude,
    Latitude,
    /// Named rows at 0, 1, 2…, the first at the top.
    Rows(Vec<String>),
}

/// A grid line's value and its label, which may be empty.
pub type Tick = (f64, String);

impl Axis {
    pub fn linear(title: impl Into<String>, unit: &str) -> Self {
        Self { title: title.into(), unit: unit.into(), scale: Scale::Linear, low: None, high: None, possible: None }
    }

    pub fn log(title: impl Into<String>, unit: &str) -> Self {
        Self { scale: Scale::Log, ..Self::linear(title, unit) }
    }

    pub fn rows(names: Vec<String>) -> Self {
        let last = names.len() as f64 - 0.5;
        Self { scale: Scale::Rows(names), ..Self::linear("", "") }.range(last, -0.5)
    }

    pub fn range(self, low: f64, high: f64) -> Self {
        Self { low: Some(low), high: Some(high), ..self }
    }

    pub fn starting_at(self, low: f64) -> Self {
        Self { low: Some(low), ..self }
    }

    pub fn within(self, least: f64, greatest: f64) -> Self {
        Self { possible: Some([least, greatest]), ..self }
    }

    /// A linear axis of shares, in per cent.
    pub fn percentage(title: impl Into<String>) -> Self {
        Self::linear(title, "%").within(0.0, 100.0)
    }

    /// The title with its unit.
    pub fn heading(&self) -> String {
        if self.unit.is_empty() { self.title.clone() } else { format!("{} ({})", self.title, self.unit) }
    }

    /// The name of the row at a value, on an axis of rows.
    pub fn row(&self, value: f64) -> Option<&str> {
        let Scale::Rows(names) = &self.scale else { return None };
        names.get(value.round() as usize).map(String::as_str)
    }

    /// A value with its unit, precise enough to tell it from its neighbours in `range`.
    pub fn describe(&self, value: f64, [low, high]: [f64; 2]) -> String {
        let extra = (value.abs() / (high - low).abs()).log10().clamp(0.0, 8.0) as usize;
        match &self.scale {
            Scale::Rows(_) => self.row(value).unwrap_or_default().into(),
            Scale::Longitude | Scale::Latitude => self.bearing(value, 2),
            Scale::Linear | Scale::Log | Scale::Hidden => {
                let text = number::figure(value, 4 + extra);
                let trimmed =
                    if text.contains('.') && !text.contains('e') { text.trim_end_matches('0') } else { &text };
                number::with_unit(trimmed.trim_end_matches('.'), &self.unit)
            }
        }
    }

    fn bearing(&self, degrees: f64, decimals: usize) -> String {
        let (degrees, [plus, minus]) = match self.scale {
            Scale::Longitude => (crate::atlas::wrapped(degrees), ["E", "W"]),
            _ => (degrees, ["N", "S"]),
        };
        let side = if degrees.abs() % 180.0 < 1e-9 {
            ""
        } else if degrees > 0.0 {
            plus
        } else {
            minus
        };
        format!("{}°{side}", number::fixed(degrees.abs(), decimals))
    }

    /// A value on the scale along which the axis is even.
    pub fn straighten(&self, value: f64) -> f64 {
        if self.scale == Scale::Log { value.max(1e-300).log10() } else { value }
    }

    /// The range that shows `values`, with fitted ends rounded outward.
    pub fn fit(&self, values: impl Iterator<Item = f64>) -> [f64; 2] {
        if let (Some(low), Some(high)) = (self.low, self.high)
            && low != high
        {
            return [low, high];
        }
        let log = self.scale == Scale::Log;
        let usable =
            values.chain(self.low).chain(self.high).filter(|value| value.is_finite() && (!log || *value > 0.0));
        let [least, most] =
            usable.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([1.0; 2]);
        let (least, most) = (self.low.unwrap_or(least), self.high.unwrap_or(most));
        let [low, high] = if log {
            [1.0 / round_step(1.05 / least), round_step(1.05 * most)]
        } else {
            let flat = most - least <= 1e-11 * most.abs();
            let room = if !flat {
                0.0
            } else if most == 0.0 {
                1.0
            } else {
                0.01 * most.abs()
            };
            let step = round_step((most - least + room) / 10.0);
            // Data never lies on the frame, unless at zero.
            let room = room + 0.01 * (most - least);
            let ends = [((least - room) / step).floor() * step, ((most + room) / step).ceil() * step];
            [if least >= 0.0 && !flat { ends[0].max(0.0) } else { ends[0] }, ends[1]]
        };
        let [low, high] = match self.possible {
            Some([floor, ceiling]) => [low.max(floor), high.min(ceiling)],
            None => [low, high],
        };
        let low = self.low.unwrap_or(low);
        [low, self.high.filter(|&given| given > low).unwrap_or(high)]
    }

    /// About `count` round ticks within a range.
    pub fn ticks(&self, [low, high]: [f64; 2], count: f64) -> Vec<Tick> {
        let rough = (high - low) / count.max(2.0);
        let step = match &self.scale {
            Scale::Rows(names) => {
                return names.iter().enumerate().map(|(row, name)| (row as f64, name.clone())).collect();
            }
            Scale::Hidden => return Vec::new(),
            Scale::Log if high / low > 8.0 => return log_ticks(low, high, count),
            Scale::Longitude | Scale::Latitude if rough > 10.0 => {
                [15.0, 30.0, 60.0].into_iter().find(|&step| step >= rough).unwrap_or(90.0)
            }
            _ => round_step(rough),
        };
        let decimals = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
        let largest = low.abs().max(high.abs());
        let label = |value: f64| match self.scale {
            Scale::Longitude | Scale::Latitude => self.bearing(value, decimals),
            _ if value != 0.0 && !(1e-4..1e9).contains(&largest) => {
                number::figure(value, ((largest / step).log10() as usize + 1).clamp(1, 12))
            }
            _ if largest < 1e-4 => "0".into(),
            _ => number::fixed(value, decimals),
        };
        let multiples = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
        multiples.take(100).map(|i| i as f64 * step).map(|value| (value, label(value))).collect()
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let power = 10_f64.powf(rough.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= rough * (1.0 - 1e-9)).unwrap_or(10.0)
}

fn log_ticks(low: f64, high: f64, count: f64) -> Vec<Tick> {
    let decades = (high / low).log10();
    let stride = (decades / count.max(2.0)).ceil().max(1.0) as i32;
    let multiples: &[f64] = if decades <= 5.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let plain = low > 0.9e-4 && high < 1.1e6;
    let mut ticks = Vec::new();
    for power in low.log10().floor() as i32..=high.log10().ceil() as i32 {
        for &multiple in multiples {
            let value = multiple * 10_f64.powi(power);
            let label = match multiple == 1.0 {
                true if power % stride != 0 => String::new(),
                true if !plain => power_of_ten(power),
                false if !plain || 3.0 * decades > 1.4 * count => String::new(),
                _ => number::figure(value, 1),
            };
            ticks.extend((low * 0.999..=high * 1.001).contains(&value).then_some((value, label)));
        }
    }
    ticks
}

fn power_of_ten(power: i32) -> String {
    let raised = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    format!("10{}", power.to_string().chars().map(raised).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> Vec<String> {
        let ticks = axis.ticks(axis.fit(values.iter().copied()), 4.0);
        ticks.into_iter().map(|tick| tick.1).filter(|label| !label.is_empty()).collect()
    }

    #[test]
    fn ticks_are_round_and_distinct() {
        let linear = Axis::linear("", "");
        assert_eq!(labels(&linear, &[0.03, 16.5]), ["0", "5", "10", "15"]);
        assert_eq!(
            labels(&linear, &[42_164.11, 42_164.48]),
            ["42,164.1", "42,164.2", "42,164.3", "42,164.4", "42,164.5"]
        );
        assert_eq!(labels(&Axis::log("", ""), &[2e-9, 0.9]), ["10⁻⁹", "10⁻⁶", "10⁻³", "10⁰"]);
        let longitude = Axis { scale: Scale::Longitude, ..linear }.range(170.0, 190.0);
        assert_eq!(labels(&longitude, &[]), ["170°E", "175°E", "180°", "175°W", "170°W"]);
    }

    #[test]
    fn a_fitted_scale_stops_at_what_is_possible() {
        let share = Axis::percentage("");
        assert_eq!(share.fit([3.0, 100.0].into_iter()), [0.0, 100.0]);
        assert_eq!(share.fit([100.0].into_iter()), [99.0, 100.0]);
        assert_eq!(share.fit([0.0].into_iter()), [0.0, 1.0]);
    }

    #[test]
    fn no_data_and_flat_data_still_give_a_range() {
        for axis in [Axis::linear("", ""), Axis::log("", ""), Axis::linear("", "").starting_at(0.0)] {
            for values in [&[][..], &[0.0], &[5.0, 5.0], &[f64::NAN]] {
                let [low, high] = axis.fit(values.iter().copied());
                assert!(low < high && high.is_finite(), "{axis:?} {values:?}");
            }
        }
    }
}
