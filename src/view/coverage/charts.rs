//! The charts of gaps, of accesses in time, and of the sweep.

use super::{
    summary::{gap_scope, point_name, words},
    words,
};
use crate::format::number::TimeUnit;
use crate::{
    astro::{
        earth::RADIUS,
        time::{DAY, HOUR},
    },
    chart::{Axis, Cell, Chart, Click, ColourBar, Ink, Layer, Mark, Symbol, contour::contour, theme::Ramp},
    format::number::{self, counted, exact},
    study::coverage::{
        Coverage,
        figures::{Figure, Scope},
        gaps::GapCounts,
        report::Report,
        sweep,
    },
};

/// The most windows drawn in one row of the timeline.
const MAX_BARS: usize = 1500;

/// The cumulative distribution and the histogram of the gaps, if there are any.
pub fn gaps(study: &Coverage, report: &Report) -> Option<(Chart, Chart)> {
    let scope = gap_scope(study, report);
    let counts: Vec<(&str, &GapCounts)> = (report.constellations.iter())
        .map(|each| {
            (each.name.as_str(), if scope == Scope::Area { &each.drawing.area_gaps } else { &each.drawing.grid_gaps })
        })
        .collect();
    let longest = counts.iter().filter_map(|(_, gaps)| Some(gaps.shares().last()?.0[1])).reduce(f64::max)?;
    let TimeUnit { seconds: unit, symbol } = number::time_unit(longest);
    let whose = if scope == Scope::Area { "the area's gaps" } else { "all points' gaps" };
    let gap_axis = Axis::linear(if scope == Scope::Area { "Gap over the area" } else { "Gap at a point" }, symbol)
        .starting_at(0.0);

    let curve = |(index, (name, gaps)): (usize, &(&str, &GapCounts))| {
        let (mut points, mut below) = (vec![[0.0, 0.0]], 0.0);
        for ([from, to], share) in gaps.shares() {
            points.extend([[from / unit, below], [to / unit, (below + 100.0 * share).min(100.0)]]);
            below = (below + 100.0 * share).min(100.0);
        }
        points.dedup();
        Layer::curve(*name, index, points)
    };
    let distribution = Chart::new(
        "distribution",
        "How long are the gaps?",
        gap_axis.clone(),
        Axis::percentage("Gaps no longer than this").range(0.0, 100.0),
    )
    .caption(format!(
        "The cumulative distribution of {whose}. Higher and to the left is better; a curve ends at its worst gap."
    ))
    .with(counts.iter().enumerate().map(curve));

    // A width of 2ᵏ hours, so that the fine bins add up exactly.
    let width = HOUR * (longest / HOUR / 20.0).log2().ceil().exp2();
    let bars = |(index, (name, gaps)): (usize, &(&str, &GapCounts))| {
        let mut shares = vec![0.0; (longest / width) as usize + 1];
        gaps.shares().for_each(|([from, to], share)| shares[(0.5 * (from + to) / width) as usize] += 100.0 * share);
        let edge = |bin: usize| bin as f64 * width / unit;
        let bar = |(bin, &share): (usize, &f64)| (share > 0.0).then(|| [[edge(bin), 0.0], [edge(bin + 1), share]]);
        Layer::new(*name, Ink::Series(index), Mark::Bars(shares.iter().enumerate().filter_map(bar).collect()))
            .seated(index, counts.len())
    };
    let histogram =
        Chart::new("histogram", "Histogram of the gaps", gap_axis, Axis::percentage("Share of gaps").starting_at(0.0))
            .caption(format!("The share of {whose} in each bin of {}.", number::round_duration(width)))
            .with(counts.iter().enumerate().map(bars));
    Some((distribution, histogram))
}

/// When the area, and one point of it, are in view.
pub fn timeline(study: &Coverage, report: &Report) -> Option<Chart> {
    let end = (study.scenario.view.timeline_days * DAY).min(study.span());
    let TimeUnit { seconds: unit, symbol } = number::time_unit(end);
    let (mut rows, mut layers, mut shown_until) = (Vec::new(), Vec::new(), end);
    for (index, each) in report.constellations.iter().enumerate() {
        let sets = [("area", &each.drawing.area_windows), ("point", &each.drawing.central_windows)];
        for (what, windows) in sets.into_iter().take(study.targets.len().min(2)) {
            shown_until = windows.get(MAX_BARS).map_or(shown_until, |next| shown_until.min(next[0]));
            let row = rows.len() as f64;
            let bars = windows.iter().take(MAX_BARS).take_while(|window| window[0] < end);
            let bars = bars.map(|&[from, to]| [[from / unit, row - 0.3], [to.min(end) / unit, row + 0.3]]);
            layers.push(Layer::new(&each.name, Ink::Series(index), Mark::Bars(bars.collect())).unlisted());
            rows.push(if study.targets.len() > 1 { format!("{}: {what}", each.name) } else { each.name.clone() });
        }
    }
    let point = &study.targets[report.central];
    let time = Axis::linear("Time from the start", symbol).range(0.0, shown_until / unit);
    let chart = Chart::new("timeline", "Access timeline", time, Axis::rows(rows)).wide().with(layers).caption(format!(
        "Each mark is an access: to any part of the area, or to its middle point, {}. The start is {}.",
        point_name(&point.name, point.lat_deg, point.lon_deg),
        study.start
    ));
    report.constellations.iter().any(|each| each.summary.area.figures.accesses > 0.0).then_some(chart)
}

/// The colours of a figure: bright is better.
pub fn colour_bar(title: String, figure: Figure, values: impl Iterator<Item = f64>) -> (ColourBar, f64) {
    let [least, most] = values.fold([f64::MAX, 0.0], |[least, most], value| [least.min(value), value.max(most)]);
    let (axis, unit) = words::axis(title, figure, (least * most).sqrt().max(0.2 * most));
    let axis = if least > 0.0 && most > 20.0 * least {
        Axis::log(axis.title, &axis.unit).range(least / unit, most / unit)
    } else if most == 0.0 {
        // There is no spread to fit, and no figure is ever negative.
        axis.range(0.0, 1.0)
    } else {
        axis
    };
    (ColourBar { axis, ramp: if figure.is_wait() { Ramp::Falling } else { Ramp::Rising } }, unit)
}

/// One figure over inclination and altitude.
pub fn sweep(study: &Coverage, report: &Report) -> Option<Chart> {
    let (sweep, map, words) = (study.scenario.sweep.as_ref()?, report.sweep.as_ref()?, words(study));
    let index = sweep.constellation as usize;
    let score = |cell: &sweep::Cell| cell.summary.ranked(sweep.figure, sweep.scope);
    let (bar, unit) =
        colour_bar(words.scoped(sweep.figure, sweep.scope), sweep.figure, map.cells.iter().filter_map(score));
    let (dx, dy) = (0.5 * sweep.inclination_deg.step(), 0.5 * sweep.altitude_km.step());
    let at = |cell: &sweep::Cell| [cell.inclination_deg, cell.altitude_km];
    let missed = |cell: &sweep::Cell| cell.summary.grid.census.never_revisited;
    let coloured = |cell: &sweep::Cell| {
        let [x, y] = at(cell);
        let note = if missed(cell) > 0 {
            counted(missed(cell), "point never revisited", "points never revisited")
        } else {
            String::new()
        };
        Cell {
            at: [x, y],
            corners: Some([[x - dx, y - dy], [x + dx, y + dy]]),
            value: score(cell).map(|value| value / unit),
            note,
        }
    };
    let mut layers = vec![Layer::new("", Ink::Text, Mark::Cells(map.cells.iter().map(coloured).collect()))];

    let incomplete: Vec<_> = map.cells.iter().filter(|cell| missed(cell) > 0).map(at).collect();
    if !incomplete.is_empty() {
        layers.push(Layer::new("Misses points", Ink::Text, Mark::Points(incomplete, Symbol::Cross)).sized(3.0).guide());
    }
    if let Some(asked) = study.scenario.requirement {
        let mut cells = map.cells.iter().peekable();
        let node = |(altitude, inclination)| {
            let cell = cells.next_if(|cell| at(cell) == [inclination, altitude]);
            ([inclination, altitude], cell.and_then(|cell| cell.summary.tested(asked)))
        };
        let line =
            contour(&Vec::from_iter(sweep.cells().map(node)), sweep.inclination_deg.count as usize, asked.limit_s);
        if !line.is_empty() {
            let name = format!("{} requirement", number::round_duration(asked.limit_s));
            layers.push(Layer::new(name, Ink::Highlight, Mark::Lines(line)).guide());
        }
    }
    let current = study.fleets[index]
        .designs()
        .take(1)
        .map(|orbit| [orbit.inclination.to_degrees(), 1e-3 * (orbit.semi_major_axis - RADIUS)])
        .collect();
    layers.push(Layer::new("Yours", Ink::Text, Mark::Points(current, Symbol::Ring)).sized(5.0).guide());
    layers.push(
        Layer::new("Best", Ink::Highlight, Mark::Points(map.best.iter().map(at).collect(), Symbol::Star))
            .sized(7.0)
            .guide(),
    );

    let best = map.best.as_ref().map(|cell| {
        let so_far = if map.cells.len() < sweep.cells().count() { " so far" } else { "" };
        let value = words::value(sweep.figure, score(cell));
        format!(
            " The best{so_far} is {value}, at {}° and {} km.",
            exact(cell.inclination_deg),
            number::figure(cell.altitude_km, 3)
        )
    });
    let x = Axis::linear("Inclination", "°").range(sweep.inclination_deg.from - dx, sweep.inclination_deg.to + dx);
    let y = Axis::linear("Altitude", "km").range(sweep.altitude_km.from - dy, sweep.altitude_km.to + dy);
    let chart = Chart {
        colour: Some(bar),
        click: Click::Datum,
        ..Chart::new("sweep", "Which inclination and altitude?", x, y)
    };
    let name = &report.constellations[index].name;
    Some(
        chart
            .with(layers)
            .caption(format!("{name}, flown in each orbit. Click a cell to adopt it.{}", best.unwrap_or_default())),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_bar_of_zeros_or_of_nothing_starts_at_zero() {
        for values in [&[0.0, 0.0][..], &[]] {
            let (bar, _) = colour_bar(String::new(), Figure::MaxRevisit, values.iter().copied());
            assert_eq!(bar.axis.fit(values.iter().copied()), [0.0, 1.0]);
        }
    }
}
