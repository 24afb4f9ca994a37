//! The panel of a trade over one or two inputs: each metric's chart, with the designs that meet everything shaded.

use super::{ID, Input, TITLE, inputs};
use crate::{
    chart::{Axis, Cell, Chart, Click, ColourBar, Ink, Layer, Mark, Pickable, Symbol, Xy, theme::Ramp},
    format::{
        error::listed,
        number::{exact, rounded, with_unit},
    },
    mission::{
        explore::trade::{TradeReport, TradedDesign},
        report::Report,
        scenario::Scenario,
    },
    model::{metric::Metric, mission::Mission},
    study::name::StudyName,
    view::{
        form::Section,
        mission::{
            explore::{WAITING, empty_panel, in_brief, json, offer, value_in},
            words,
        },
        sheet::{Panel, Table},
    },
};

const MEETS: &str = "Meets everything";
const HOW_TO_READ: &str = "Each design is checked against every requirement, with all other inputs fixed, including assumed ones. Click a design to adopt it.";
/// The room above and below a curve, as a share of its height.
const ROOM: f64 = 0.08;
/// How far a shaded band extends past its last value, in half steps, so that a band of a single value is visible.
const OVERHANG: f64 = 0.2;

/// One input with the values that it takes.
struct Varied<'a> {
    input: Input,
    values: &'a [f64],
}

impl Varied<'_> {
    fn shown(&self, value: f64) -> f64 {
        rounded(value / self.input.unit_size, 10)
    }

    fn in_words(&self, value: f64) -> String {
        with_unit(&exact(self.shown(value)), &self.input.unit)
    }

    /// Returns half the mean distance between two values, in the unit shown.
    fn half_step(&self) -> f64 {
        let span = self.shown(self.values[self.values.len() - 1] - self.values[0]);
        if span > 0.0 { 0.5 * span / (self.values.len() - 1) as f64 } else { 0.5 }
    }

    fn axis(&self) -> Axis {
        let [first, last] = [self.values[0], self.values[self.values.len() - 1]].map(|value| self.shown(value));
        Axis::linear(&self.input.label, &self.input.unit).range(first - self.half_step(), last + self.half_step())
    }
}

/// A trade's designs, with its inputs as the form shows them.
struct Traded<'a> {
    mission: &'a Mission,
    designs: &'a [TradedDesign],
    x: Varied<'a>,
    y: Option<Varied<'a>>,
}

fn meets(design: &&TradedDesign) -> bool {
    design.verdict.meets == Some(true)
}

fn value(design: &TradedDesign, metric: &Metric) -> Option<f64> {
    design.verdict.row(metric)?.value
}

impl Traded<'_> {
    /// Returns a chart whose data points each adopt their design.
    fn clickable(&self, chart: Chart, position: impl Fn(&TradedDesign) -> Option<Xy>) -> Chart {
        let choice = |design: &TradedDesign| Some(Pickable { at: position(design)?, json: json(&design.changes) });
        let valid = self.designs.iter().filter(|design| design.verdict.error.is_none());
        Chart { click: Click::Datum, choices: valid.filter_map(choice).collect(), ..chart }.caption(HOW_TO_READ)
    }

    fn curve(&self, metric: &Metric) -> Option<Chart> {
        let limit = metric.limit(self.mission).filter(|_| metric.input.is_some() && !metric.is_part_of_a_total);
        let values = || self.designs.iter().filter_map(|design| value(design, metric));
        let (unit, size) = words::axis_unit(metric, values().reduce(f64::max)?);
        let [low, high] =
            [values().chain(limit).reduce(f64::min)? / size, values().chain(limit).reduce(f64::max)? / size];
        let room = ROOM * if high > low { high - low } else { high.abs().max(1.0) };
        let [low, high] = [if low >= 0.0 { (low - room).max(0.0) } else { low - room }, high + room];

        let position = |design: &TradedDesign| Some([self.x.shown(design.x), value(design, metric)? / size]);
        // A band stops just past the last value that meets everything, because the values beyond it were not tried.
        let runs = self.designs.chunk_by(|a, b| meets(&a) == meets(&b)).filter(|run| meets(&&run[0]));
        let band = |run: &[TradedDesign]| {
            let overhang = OVERHANG * self.x.half_step();
            let [left, right] = [self.x.shown(run[0].x) - overhang, self.x.shown(run[run.len() - 1].x) + overhang];
            vec![[left, low], [right, low], [right, high], [left, high]]
        };
        let points: Vec<Xy> = self.designs.iter().filter_map(position).collect();
        let own = Some(self.x.input.value).filter(|value| value.is_finite()).map(|value| self.x.shown(value));
        let layers = [
            Layer::new(MEETS, Ink::Series(2), Mark::Fill(runs.map(band).collect())).guide(),
            Layer::curve("", 0, points.clone()).guide(),
            Layer::new(words::title(metric), Ink::Series(0), Mark::Points(points, Symbol::Dot)).unlisted(),
        ];

        let title = format!("{} against {}", words::title(metric), self.x.input.label.to_ascii_lowercase());
        let chart = Chart::new(
            &format!("trade-{}", metric.key),
            title,
            self.x.axis(),
            Axis::linear(words::title(metric), unit).range(low, high),
        )
        .with(layers)
        .with(limit.map(|limit| Layer::limit("The limit", Mark::RuleY(limit / size))))
        .with(own.map(|value| Layer::new("Your design", Ink::Highlight, Mark::RuleX(value)).guide()));
        Some(self.clickable(chart, position))
    }

    fn position(&self, y: &Varied, design: &TradedDesign) -> Xy {
        [self.x.shown(design.x), y.shown(design.y.unwrap_or_default())]
    }

    fn corners(&self, y: &Varied, design: &TradedDesign) -> [Xy; 2] {
        let [across, up] = self.position(y, design);
        [-1.0, 1.0].map(|side| [across + side * self.x.half_step(), up + side * y.half_step()])
    }

    /// Returns the map of the region that meets everything. Each other design is marked by the first requirement that it misses.
    fn region(&self, y: &Varied) -> Chart {
        let shaded = self.designs.iter().filter(meets).map(|design| self.corners(y, design)).collect();
        let points = |is_one: &dyn Fn(&TradedDesign) -> bool| -> Vec<Xy> {
            self.designs.iter().filter(|design| is_one(design)).map(|design| self.position(y, design)).collect()
        };
        let first_unmet =
            |design: &TradedDesign| design.verdict.ruling_out().find(|metric| metric.limit(self.mission).is_some());

        let mut layers = vec![
            Layer::new(MEETS, Ink::Series(2), Mark::Bars(shaded)).guide(),
            Layer::new(MEETS, Ink::Paper, Mark::Points(points(&|design| meets(&design)), Symbol::Dot)).unlisted(),
        ];
        for (_, metric) in StudyName::all_metrics() {
            let missing = points(&|design| first_unmet(design) == Some(metric));
            if !missing.is_empty() {
                let (ink, symbol) =
                    ([0, 1, 3, 4, 5, 6, 7][(layers.len() - 2) % 7], [Symbol::Cross, Symbol::Ring][layers.len() % 2]);
                layers.push(Layer::new(
                    format!("Misses {}", metric.label),
                    Ink::Series(ink),
                    Mark::Points(missing, symbol),
                ));
            }
        }
        let chart = Chart::new("trade-region", "Which designs meet everything?", self.x.axis(), y.axis()).with(layers);
        self.clickable(chart, |design| Some(self.position(y, design)))
    }

    fn colour_map(&self, y: &Varied, metric: &Metric) -> Option<Chart> {
        let (unit, size) =
            words::axis_unit(metric, self.designs.iter().filter_map(|design| value(design, metric)).reduce(f64::max)?);
        let cell = |design: &TradedDesign| Cell {
            at: self.position(y, design),
            corners: Some(self.corners(y, design)),
            value: value(design, metric).map(|value| value / size),
            note: in_brief(Some(&design.verdict)).replace(['✓', '✕'], "").trim().into(),
        };
        let good = self.designs.iter().filter(meets).map(|design| self.position(y, design)).collect();
        let layers = [
            Layer::new("", Ink::Text, Mark::Cells(self.designs.iter().map(cell).collect())),
            Layer::new(MEETS, Ink::Highlight, Mark::Points(good, Symbol::Dot)).guide(),
        ];

        let ramp = if metric.is_higher_better { Ramp::Rising } else { Ramp::Falling };
        let chart =
            Chart::new(&format!("trade-{}", metric.key), words::title(metric), self.x.axis(), y.axis()).with(layers);
        let chart = Chart { colour: Some(ColourBar { axis: Axis::linear(words::title(metric), unit), ramp }), ..chart };
        Some(self.clickable(chart, |design| Some(self.position(y, design))))
    }

    fn name(&self, design: &TradedDesign) -> String {
        let inputs = [Some((&self.x, design.x)), self.y.as_ref().zip(design.y)];
        listed(
            inputs
                .into_iter()
                .flatten()
                .map(|(varied, value)| format!("{} {}", varied.input.label, varied.in_words(value))),
            "and",
        )
    }

    fn table(&self, metrics: &[&Metric]) -> Table {
        let headings = ["Design".into()]
            .into_iter()
            .chain(metrics.iter().map(|metric| words::title(metric)))
            .chain(["The verdict".into()]);
        let mut table = Table::new("Every design in the trade study", headings).of_words();
        for design in self.designs {
            let mut verdict = design.verdict.clone();
            verdict.requirements.retain(|row| row.metric.limit(self.mission).is_some());
            let values = metrics.iter().map(|metric| value_in(Some(&design.verdict), metric));
            table.offers.push(offer(self.name(design), &design.changes));
            table.row(self.name(design), values.chain([in_brief(Some(&verdict))]));
        }
        table
    }

    fn finding(&self, found: &TradeReport) -> String {
        let count = self.x.values.len() * self.y.as_ref().map_or(1, |y| y.values.len());
        let good: Vec<&TradedDesign> = self.designs.iter().filter(meets).collect();
        let refused = self.designs.iter().filter(|design| design.verdict.error.is_some()).count();
        let refusals =
            if refused > 0 { format!(" {refused} cannot be evaluated; the table says why.") } else { String::new() };
        match (&good[..], &self.y) {
            _ if !found.is_whole => format!("{} of {count} designs evaluated so far{WAITING}", self.designs.len()),
            ([], _) => format!("None of the {count} designs meets every requirement.{refusals}"),
            ([_], Some(_)) => format!("One of the {count} designs meets every requirement.{refusals}"),
            (_, Some(_)) => format!("{} of the {count} designs meet every requirement.{refusals}", good.len()),
            (_, None) => {
                let values = listed(good.iter().map(|design| self.x.in_words(design.x)), "and");
                format!("{}: every requirement is met at {values}.{refusals}", self.x.input.label)
            }
        }
    }
}

pub fn panel(scenario: &Scenario, report: &Report, sections: &[Section]) -> Option<Panel> {
    let trade = scenario.explore.trade.as_ref()?;
    let Some(found) = &report.explored.trade else { return Some(empty_panel(ID, TITLE)) };

    let inputs = inputs(sections, scenario);
    let traded = Traded {
        mission: &scenario.mission,
        designs: &found.designs,
        x: Varied { input: Input::at(&inputs, &trade.x.key), values: &found.x },
        y: trade
            .y
            .as_ref()
            .zip(found.y.as_ref())
            .map(|(range, values)| Varied { input: Input::at(&inputs, &range.key), values }),
    };
    let mut metrics: Vec<&Metric> = Vec::new();
    for (_, metric) in trade.metrics.iter().filter_map(|key| StudyName::metric(key)) {
        metrics.extend((!metrics.contains(&metric)).then_some(metric));
    }

    let mut panel = Panel { finding: traded.finding(found), ..empty_panel(ID, TITLE) };
    if !found.designs.is_empty() {
        panel.charts = match &traded.y {
            Some(y) => [traded.region(y)]
                .into_iter()
                .chain(metrics.iter().filter_map(|metric| traded.colour_map(y, metric)))
                .collect(),
            None => metrics.iter().filter_map(|metric| traded.curve(metric)).collect(),
        };
        panel.tables.push(traded.table(&metrics));
    }
    Some(panel)
}
