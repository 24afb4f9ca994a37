//! Axes: their ranges, their round ticks, and how their values are written.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::dates;
use crate::{
    astro::time::{DAY, Instant},
    atlas::wrapped,
    format::{date, number},
};

/// A relative difference below this is taken for rounding error.
const ROUNDING: f64 = 1e-9;
/// Data whose spread is within this share of their size count as constant.
const FLAT_SPREAD: f64 = 1e-11;
/// The room between the data and a fitted end: as a share of the spread, or as a factor on a logarithmic axis.
const LINEAR_MARGIN: f64 = 0.01;
const LOG_MARGIN: f64 = 1.05;
/// A logarithmic axis whose ends differ by no more than this factor has evenly stepped ticks.
const MAX_RATIO_FOR_EVEN_TICKS: f64 = 8.0;
/// Even ticks are written in fixed notation if the largest is in this range.
const FIXED_NOTATION: Range<f64> = 1e-4..1e9;
/// Bounds the work for an absurd range.
const MAX_TICKS: usize = 100;

/// One axis of a chart. Data are given in its unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub title: String,
    pub unit: String,
    pub scale: Scale,
    /// The low end of the axis. If it or `high` is not given, that end is fitted to the data.
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// The minimum and maximum value that the quantity can have. A fitted end stops there.
    pub possible: Option<[f64; 2]>,
}

/// How values are spaced along an axis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Scale {
    Linear,
    Log,
    /// A linear scale whose ticks are at whole numbers.
    Whole,
    /// A scale that is linear in the time since `origin`, in units of `unit_seconds`. Its ticks and
    /// read-outs are in UTC.
    Date {
        origin: Instant,
        unit_seconds: f64,
    },
    /// Either axis of a sky plot, which is not drawn. Its read-outs are of azimuth and elevation.
    Sky,
    Longitude,
    Latitude,
    /// Named rows at 0, 1, 2…, the first at the top.
    Rows(Vec<String>),
}

impl Scale {
    /// Whether the axis is left undrawn.
    pub fn is_hidden(&self) -> bool {
        matches!(self, Self::Sky)
    }
}

/// A grid line.
#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    /// The tick's label, which may be empty.
    pub label: String,
}

impl Axis {
    /// Creates a linear axis. The unit may be empty.
    pub fn linear(title: impl Into<String>, unit: &str) -> Self {
        Self { title: title.into(), unit: unit.into(), scale: Scale::Linear, low: None, high: None, possible: None }
    }

    /// A logarithmic axis. The unit may be empty.
    pub fn log(title: impl Into<String>, unit: &str) -> Self {
        Self { scale: Scale::Log, ..Self::linear(title, unit) }
    }

    /// Named rows at 0, 1, 2…, the first at the top.
    pub fn rows(names: Vec<String>) -> Self {
        let last = names.len() as f64 - 0.5;
        Self { scale: Scale::Rows(names), ..Self::linear("", "") }.range(last, -0.5)
    }

    /// Fixes both ends, in the axis's unit.
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { low: Some(low), high: Some(high), ..self }
    }

    /// Fixes the low end, and leaves the other to be fitted.
    pub fn starting_at(self, low: f64) -> Self {
        Self { low: Some(low), ..self }
    }

    /// Keeps the fitted ends within the minimum and maximum value that the quantity can have.
    pub fn within(self, min: f64, max: f64) -> Self {
        Self { possible: Some([min, max]), ..self }
    }

    /// A linear axis of shares, in per cent.
    pub fn percentage(title: impl Into<String>) -> Self {
        Self::linear(title, "%").within(0.0, 100.0)
    }

    /// The title with its unit.
    pub fn heading(&self) -> String {
        if self.unit.is_empty() { self.title.clone() } else { format!("{} ({})", self.title, self.unit) }
    }

    /// Returns the heading that is drawn beside the axis. An axis of dates with fixed ends gets a heading for its
    /// dates, since its ticks do not show values in its unit.
    pub fn drawn_heading(&self) -> String {
        match [self.low, self.high].map(|end| self.instant(end?)) {
            [Some(from), Some(to)] => dates::title(from, to),
            _ => self.heading(),
        }
    }

    /// Returns the title that a read-out gives this axis, which is "UTC" for an axis of dates.
    pub fn read_title(&self) -> &str {
        if matches!(self.scale, Scale::Date { .. }) { "UTC" } else { &self.title }
    }

    /// The instant at a value, on an axis of dates.
    pub fn instant(&self, value: f64) -> Option<Instant> {
        let Scale::Date { origin, unit_seconds } = self.scale else { return None };
        Some(origin.after(value * unit_seconds))
    }

    /// The name of the row at a value, on an axis of rows.
    pub fn row(&self, value: f64) -> Option<&str> {
        let Scale::Rows(names) = &self.scale else { return None };
        names.get(value.round() as usize).map(String::as_str)
    }

    /// A value with its unit, precise enough to tell it from its neighbours in `range`.
    pub fn describe(&self, value: f64, [low, high]: [f64; 2]) -> String {
        match &self.scale {
            Scale::Rows(_) => self.row(value).unwrap_or_default().into(),
            Scale::Longitude | Scale::Latitude => self.coordinate(value, 2),
            Scale::Date { origin, unit_seconds } => {
                let text = date::readable(origin.after(value * unit_seconds));
                let is_years = (high - low).abs() * unit_seconds > 1000.0 * DAY;
                if is_years { text.chars().take("yyyy-mm-dd".len()).collect() } else { text }
            }
            Scale::Sky => number::with_unit(&number::fixed(value, 1), &self.unit),
            Scale::Linear | Scale::Log | Scale::Whole => {
                // The leading digits that all values in the range share tell nothing apart.
                let shared_digits = (value.abs() / (high - low).abs()).log10().clamp(0.0, 8.0) as usize;
                let text = number::figure(value, 4 + shared_digits);
                number::with_unit(without_trailing_zeros(&text), &self.unit)
            }
        }
    }

    /// A longitude or a latitude, with the letter of its hemisphere.
    fn coordinate(&self, degrees: f64, decimals: usize) -> String {
        let is_longitude = self.scale == Scale::Longitude;
        let degrees = if is_longitude { wrapped(degrees) } else { degrees };

        let hemisphere = match (is_longitude, degrees > 0.0) {
            _ if degrees.abs() % 180.0 < ROUNDING => "",
            (true, true) => "E",
            (true, false) => "W",
            (false, true) => "N",
            (false, false) => "S",
        };
        format!("{}°{hemisphere}", number::fixed(degrees.abs(), decimals))
    }

    /// Returns a value's coordinate along the axis: its base-10 logarithm on a logarithmic axis, and
    /// otherwise the value itself.
    pub fn linearise(&self, value: f64) -> f64 {
        /// Stands in for zero and below, so that the logarithm is finite.
        const TINY: f64 = 1e-300;
        if self.scale == Scale::Log { value.max(TINY).log10() } else { value }
    }

    /// The range that shows `values`, with fitted ends rounded outward.
    pub fn fit(&self, values: impl Iterator<Item = f64>) -> [f64; 2] {
        if let Some(low) = self.low
            && let Some(high) = self.high
            && low != high
        {
            return [low, high];
        }

        let [min, max] = self.extremes(values);
        let [mut low, mut high] = if self.scale == Scale::Log {
            [1.0 / round_step(LOG_MARGIN / min), round_step(LOG_MARGIN * max)]
        } else {
            round_linear_range(min, max)
        };
        if let Some([floor, ceiling]) = self.possible {
            low = low.max(floor);
            high = high.min(ceiling);
        }

        let low = self.low.unwrap_or(low);
        let high = self.high.filter(|&given| given > low).unwrap_or(high);
        [low, high]
    }

    /// The minimum and maximum of the values that this scale can show. A fixed end takes the place of either.
    fn extremes(&self, values: impl Iterator<Item = f64>) -> [f64; 2] {
        let is_log = self.scale == Scale::Log;
        let mut usable =
            values.chain(self.low).chain(self.high).filter(|&value| value.is_finite() && (!is_log || value > 0.0));

        let first = usable.next().unwrap_or(1.0);
        let [min, max] = usable.fold([first, first], |[min, max], value| [min.min(value), max.max(value)]);
        [self.low.unwrap_or(min), self.high.unwrap_or(max)]
    }

    /// About `count` round ticks within a range.
    pub fn ticks(&self, [low, high]: [f64; 2], count: f64) -> Vec<Tick> {
        let rough_step = (high - low) / count.max(2.0);
        let step = match &self.scale {
            Scale::Rows(names) => {
                return names
                    .iter()
                    .enumerate()
                    .map(|(row, name)| Tick { value: row as f64, label: name.clone() })
                    .collect();
            }
            Scale::Sky => return Vec::new(),
            Scale::Whole => round_step(rough_step).max(1.0),
            &Scale::Date { origin, unit_seconds } => {
                let [from, to] = [low, high].map(|end| origin.after(end * unit_seconds));
                let tick = |tick: dates::DateTick| Tick {
                    value: (tick.at.tt() - origin.tt()) / unit_seconds,
                    label: tick.label,
                };
                return dates::ticks(from, to, rough_step * unit_seconds).into_iter().map(tick).collect();
            }
            Scale::Log if high / low > MAX_RATIO_FOR_EVEN_TICKS => return log_ticks(low, high, count),
            // Steps that divide a right angle or a half turn.
            Scale::Longitude | Scale::Latitude if rough_step > 10.0 => {
                [15.0, 30.0, 60.0].into_iter().find(|&step| step >= rough_step).unwrap_or(90.0)
            }
            _ => round_step(rough_step),
        };

        let largest = low.abs().max(high.abs());
        let first = (low / step - ROUNDING).ceil() as i64;
        let last = (high / step + ROUNDING).floor() as i64;
        let values = (first..=last).take(MAX_TICKS).map(|multiple| multiple as f64 * step);
        values.map(|value| Tick { value, label: self.tick_label(value, step, largest) }).collect()
    }

    /// The label of one of some ticks `step` apart, on an axis whose values reach the magnitude `largest`.
    fn tick_label(&self, value: f64, step: f64, largest: f64) -> String {
        let decimals = (-(step.log10() + ROUNDING).floor()).max(0.0) as usize;

        if matches!(self.scale, Scale::Longitude | Scale::Latitude) {
            self.coordinate(value, decimals)
        } else if value != 0.0 && !FIXED_NOTATION.contains(&largest) {
            let digits = (largest / step).log10() as usize + 1;
            number::figure(value, digits.clamp(1, 12))
        } else if largest < FIXED_NOTATION.start {
            "0".into()
        } else {
            number::fixed(value, decimals)
        }
    }
}

fn without_trailing_zeros(number: &str) -> &str {
    let ends_in_decimals = number.contains('.') && !number.contains('e');
    let trimmed = if ends_in_decimals { number.trim_end_matches('0') } else { number };
    trimmed.trim_end_matches('.')
}

/// Round ends for a linear axis that shows `min` to `max`.
fn round_linear_range(min: f64, max: f64) -> [f64; 2] {
    let spread = max - min;
    let is_flat = spread <= FLAT_SPREAD * max.abs();

    // Constant data have no spread to set the scale, so their size does.
    let padding = if !is_flat {
        0.0
    } else if max == 0.0 {
        1.0
    } else {
        LINEAR_MARGIN * max.abs()
    };
    let step = round_step((spread + padding) / 10.0);

    // Data never lie on the frame, unless at zero.
    let margin = padding + LINEAR_MARGIN * spread;
    let low = ((min - margin) / step).floor() * step;
    let high = ((max + margin) / step).ceil() * step;
    if min >= 0.0 && !is_flat { [low.max(0.0), high] } else { [low, high] }
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let power = 10_f64.powf(rough.log10().floor());
    let is_enough = |multiple: &f64| multiple * power >= rough * (1.0 - ROUNDING);
    power * [1.0, 2.0, 5.0].into_iter().find(is_enough).unwrap_or(10.0)
}

/// A tick at each decade, and over a few decades at 2 and 5 times it too. About `count` of them are labelled.
fn log_ticks(low: f64, high: f64, count: f64) -> Vec<Tick> {
    const MAX_SUBDIVIDED_DECADES: f64 = 5.0;
    /// The ticks at 2 and 5 are labelled unless that gives more than this many times the labels asked for.
    const MAX_CROWDING: f64 = 1.4;

    let decades = (high / low).log10();
    let multiples: &[f64] = if decades <= MAX_SUBDIVIDED_DECADES { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let decades_per_label = (decades / count.max(2.0)).ceil().max(1.0) as i32;
    let is_crowded = 3.0 * decades > MAX_CROWDING * count;
    // Beyond 0.0001 to 1,000,000 the labels are powers of ten.
    let is_plain = low > 0.9e-4 && high < 1.1e6;
    // A tick at either end is kept in spite of rounding.
    let shown = low * 0.999..=high * 1.001;

    let mut ticks = Vec::new();
    for power in low.log10().floor() as i32..=high.log10().ceil() as i32 {
        for &multiple in multiples {
            let value = multiple * 10_f64.powi(power);
            if !shown.contains(&value) {
                continue;
            }

            let is_labelled = if multiple == 1.0 { power % decades_per_label == 0 } else { is_plain && !is_crowded };
            let label = if !is_labelled {
                String::new()
            } else if is_plain {
                number::figure(value, 1)
            } else {
                power_of_ten(power)
            };
            ticks.push(Tick { value, label });
        }
    }
    ticks
}

fn power_of_ten(power: i32) -> String {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

    let raised = |character: char| character.to_digit(10).map_or('⁻', |digit| SUPERSCRIPTS[digit as usize]);
    let exponent: String = power.to_string().chars().map(raised).collect();
    format!("10{exponent}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> Vec<String> {
        let ticks = axis.ticks(axis.fit(values.iter().copied()), 4.0);
        ticks.into_iter().map(|tick| tick.label).filter(|label| !label.is_empty()).collect()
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
