//! The power study's charts: the days of the year, the worst orbits, and the ageing of the cells.

use crate::{
    astro::time::YEAR,
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    numeric::linspace,
    study::power::{
        Power,
        report::{Day, Report},
    },
    view::common::dates::DateAxis,
};

/// The chart of ageing reaches this many years, or twice the cells' age at the end of the interval if that is more.
const AGEING_YEARS: f64 = 15.0;

pub fn all(study: &Power, report: &Report) -> Vec<Chart> {
    let daily =
        Daily { dates: DateAxis::new("Time from the start", study.flight.epoch, [0.0, study.flight.duration]), report };
    let mut charts = vec![daily.power(), daily.eclipse(), daily.beta(), daily.depth(study)];
    charts.splice(1..1, worst_orbits(study, report).into_iter().flatten());
    charts.extend(ageing(study, report));
    charts
}

/// The charts that have a point for each day.
struct Daily<'a> {
    dates: DateAxis,
    report: &'a Report,
}

impl Daily<'_> {
    fn chart(&self, id: &str, title: &str, y: Axis) -> Chart {
        Chart::new(id, title, self.dates.axis.clone(), y)
    }

    /// Returns a point at the middle of each day. A single day has one at each end, so that it makes a line.
    fn points(&self, value: impl Fn(&Day) -> f64) -> Vec<Xy> {
        match &self.report.days[..] {
            [only] => [only.from_s, only.to_s].map(|t| [self.dates.x(t), value(only)]).into(),
            days => days.iter().map(|day| [self.dates.x(0.5 * (day.from_s + day.to_s)), value(day)]).collect(),
        }
    }

    fn power(&self) -> Chart {
        let needed_w =
            |day: &Day| if day.margin > -1.0 { day.mean_generated_w / (1.0 + day.margin) } else { day.mean_load_w };
        self.chart("power", "Power generated and needed", Axis::linear("Mean over a day", "W").starting_at(0.0))
            .caption("The power needed is the load plus the battery's charging losses. The margin is least where the two come closest.")
            .with([
                Layer::curve("Generated", 0, self.points(|day| day.mean_generated_w)),
                Layer::curve("Needed", 1, self.points(needed_w)),
            ])
    }

    fn eclipse(&self) -> Chart {
        self.chart("eclipse", "The longest eclipse of each day", Axis::linear("Eclipse", "min").starting_at(0.0))
            .caption("The duration includes the penumbra. The nearer the Sun is to the orbit's plane, the longer the eclipse.")
            .with([Layer::curve("Eclipse", 0, self.points(|day| day.max_eclipse_s / 60.0)).unlisted()])
    }

    fn beta(&self) -> Chart {
        self.chart("beta", "Beta angle", Axis::linear("Beta angle", "°").within(-90.0, 90.0))
            .caption(
                "The beta angle is the Sun's angle above the orbit's plane. The seasons and the drift of the node both change it.",
            )
            .with([Layer::curve("Beta angle", 0, self.points(|day| day.beta_deg)).unlisted()])
    }

    fn depth(&self, study: &Power) -> Chart {
        self.chart("depth", "The deepest discharge of each day", Axis::percentage("Depth of discharge"))
            .with([Layer::curve("Depth of discharge", 0, self.points(|day| 100.0 * day.max_depth_of_discharge))])
            .with(allowed_depth(study))
    }
}

fn allowed_depth(study: &Power) -> Option<Layer> {
    study.scenario.allowed_depth_of_discharge.map(|depth| Layer::limit("Allowed", Mark::RuleY(100.0 * depth)))
}

/// Returns the charts of the battery and of the power, over the three revolutions around the deepest discharge.
fn worst_orbits(study: &Power, report: &Report) -> Option<[Chart; 2]> {
    let course = &report.worst_orbits;
    let (first, last) = course.first().zip(course.last())?;
    let dates =
        DateAxis::new("Time from the start", study.flight.epoch, [first.end_s - first.step.duration, last.end_s]);

    let depths = course.iter().map(|each| [dates.x(each.end_s), 100.0 * each.depth_of_discharge]);
    let battery = Chart::new(
        "battery",
        "The battery over the worst orbits",
        dates.axis.clone(),
        Axis::percentage("Depth of discharge"),
    )
    .caption("These are the orbits around the deepest discharge. The battery is full at 0\u{a0}%.")
    .with([Layer::curve("Depth of discharge", 0, depths)])
    .with(allowed_depth(study));

    let generated = course.iter().map(|each| [dates.x(each.end_s - 0.5 * each.step.duration), each.step.generated_w]);
    let loads = course
        .iter()
        .flat_map(|each| [each.end_s - each.step.duration, each.end_s].map(|t| [dates.x(t), each.step.load_w]));
    let power = Chart::new(
        "orbits",
        "The power over the worst orbits",
        dates.axis.clone(),
        Axis::linear("Power", "W").starting_at(0.0),
    )
    .caption("The battery supplies the difference whenever the load exceeds the generated power.")
    .with([Layer::curve("Generated", 0, generated), Layer::curve("Load", 1, loads)]);
    Some([battery, power])
}

/// Returns the margin that the worst day would have with cells of each age, if the cells age at all.
fn ageing(Power { scenario, .. }: &Power, report: &Report) -> Option<Chart> {
    let worst =
        report.days.iter().min_by(|a, b| a.margin.total_cmp(&b.margin)).filter(|_| scenario.degradation_year > 0.0)?;
    let own_output = scenario.remaining_output(worst.from_s / YEAR);
    let margin_at = |age: f64| {
        [age, 100.0 * ((1.0 + worst.margin) * scenario.remaining_output(age - scenario.age_years) / own_output - 1.0)]
    };

    let oldest = AGEING_YEARS.max(scenario.age_years + 2.0 * scenario.days / 365.0);
    let required = 100.0 * scenario.margin_limit();
    let chart = Chart::new(
        "ageing",
        "The margin as the cells age",
        Axis::linear("Age of the cells", "years").range(0.0, oldest),
        Axis::linear("Power margin", "%"),
    )
    .caption(
        "The curve shows the worst day's power margin as the solar cells age. The orbit and the battery are assumed not to change.",
    )
    .with([
        Layer::curve("Margin", 0, linspace(0.0, oldest, 31).map(margin_at)),
        Layer::new("Required", Ink::Text, Mark::Lines(vec![vec![[0.0, required], [oldest, required]]]))
            .dashed(1)
            .sized(1.0),
    ]);
    Some(chart)
}
