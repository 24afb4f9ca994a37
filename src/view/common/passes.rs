//! Shows a schedule of ground station passes as a table, a CSV file, a timeline and a sky plot.

use super::dates::DateAxis;
use crate::{
    astro::time::Instant,
    chart::{Axis, Chart, Click, Ink, Layer, Mark, Pickable, Symbol, Xy, sky},
    format::{
        csv, date,
        number::{duration, fixed, grouped, quantity},
    },
    model::station::{GroundPoint, GroundStation},
    numeric::linspace,
    study::access::{contact::ContactFigures, pass::Pass, schedule::Schedule, sight::Sight},
    view::sheet::{Export, Table},
};

/// The name of the schedule's file.
pub const FILE: &str = "passes.csv";
/// The most passes that the page's table lists. The timeline draws up to `MAX_BARS`.
pub const MAX_ROWS: usize = 200;
const MAX_BARS: usize = 4000;
/// Half the height of a bar, in rows.
const HALF_BAR: f64 = 0.3;
/// The number of points on a pass's track in the sky plot.
const SKY_POINTS: usize = 241;

/// An extra column that a study adds to the table and the CSV file of passes.
pub struct Column {
    pub heading: String,
    /// The column's heading in the CSV file.
    pub key: &'static str,
    /// The column's value for each pass, in the order of the schedule.
    pub values: Vec<f64>,
}

/// A schedule of passes, with the stations, the satellites' names and the start time that are needed to show it.
pub struct Passes<'a> {
    pub schedule: &'a Schedule,
    pub stations: &'a [GroundStation],
    /// The name of each satellite.
    pub satellites: Vec<String>,
    /// The instant from which every time in the schedule is counted, in seconds.
    pub start: Instant,
    pub columns: Vec<Column>,
}

pub fn export() -> Export {
    Export::new(FILE, "Passes as CSV")
}

/// Formats the contact time per day, in minutes.
pub fn minutes_a_day(figures: &ContactFigures) -> String {
    quantity(figures.contact_s_day / 60.0, "min")
}

/// Formats a duration as minutes and seconds, or in a unit that suits it if it lasts an hour or more.
fn minutes_and_seconds(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    if whole < 3600 { format!("{}\u{a0}min {:02}\u{a0}s", whole / 60, whole % 60) } else { duration(seconds) }
}

/// Returns the sky plot's layers for a station's horizon profile and its elevation mask.
pub fn obstructions(station: &GroundPoint) -> Vec<Layer> {
    let mut layers = Vec::new();
    if let Some(horizon) = &station.horizon {
        let skyline = sky::ring(|azimuth_deg| horizon.elevation_deg(azimuth_deg).max(0.0));
        let ground = skyline.iter().copied().chain(sky::ring(|_| 0.0).into_iter().rev()).collect();
        layers.push(Layer::new("Horizon profile", Ink::Muted, Mark::Fill(vec![ground])).guide());
        layers.push(Layer::new("", Ink::Muted, Mark::Lines(vec![skyline])).sized(1.0).guide());
    }
    if station.mask_deg() != 0.0 {
        layers.push(Layer::limit("Mask", Mark::Lines(vec![sky::ring(|_| station.mask_deg())])));
    }
    layers
}

impl Passes<'_> {
    fn utc(&self, t: f64) -> String {
        date::readable(self.start.after(t))
    }

    /// Returns a phrase that identifies a pass, such as "pass 3, over Kiruna at 2025-06-01 10:31:07 UTC".
    pub fn describe(&self, index: usize) -> String {
        let pass = &self.schedule.passes[index];
        let satellite =
            if self.satellites.len() > 1 { format!(" of {}", self.satellites[pass.satellite]) } else { String::new() };
        format!(
            "pass {}{satellite}, over {} at {} UTC",
            index + 1,
            self.stations[pass.station].name,
            self.utc(pass.rise_s)
        )
    }

    /// Lists up to `max_rows` passes. If there is only one satellite, the table has no satellite column, and the
    /// caption gives the satellite's name if it has one.
    pub fn table(&self, max_rows: usize) -> Table {
        const HEADINGS: [&str; 8] =
            ["Satellite", "Station", "Rise (UTC)", "Set", "Duration", "Maximum elevation", "Azimuths", "Sunlit"];

        let (skipped_columns, subject) = match &self.satellites[..] {
            [only] if only.to_ascii_lowercase().starts_with("satellite") => (1, String::new()),
            [only] => (1, format!("These are the passes of {only}. ")),
            _ => (0, String::new()),
        };
        let further_headings = self.columns.iter().map(|column| column.heading.as_str());
        let headings = ["Pass"].into_iter().chain(HEADINGS.into_iter().skip(skipped_columns)).chain(further_headings);
        let caption = format!(
            "{subject}The azimuths are at the rise, the maximum elevation and the set. “Sunlit” says whether the satellite is in sunlight. \
             A pass that is under way at either end of the analysis interval is cut there."
        );

        let row = |(index, pass): (usize, &Pass)| {
            let mut cells = vec![(index + 1).to_string()];
            cells.extend(self.cells(pass).into_iter().skip(skipped_columns));
            cells.extend(self.columns.iter().map(|column| quantity(column.values[index], "")));
            cells
        };
        let mut table = Table::new("The passes", headings).caption(caption).leading();
        table.list(self.schedule.passes.iter().enumerate().map(row), max_rows);
        table
    }

    fn cells(&self, pass: &Pass) -> [String; 8] {
        let rise = self.utc(pass.rise_s);
        let set = self.utc(pass.set_s);
        let same_day = &rise[.."yyyy-mm-dd ".len()];
        let azimuths = [pass.rise_azimuth_deg, pass.max_elevation_azimuth_deg, pass.set_azimuth_deg];
        [
            self.satellites[pass.satellite].clone(),
            self.stations[pass.station].name.clone(),
            rise.clone(),
            set.strip_prefix(same_day).unwrap_or(&set).into(),
            minutes_and_seconds(pass.set_s - pass.rise_s),
            format!("{}°", fixed(pass.max_elevation_deg, 1)),
            azimuths.map(|degrees| format!("{}°", fixed(degrees.round() % 360.0, 0))).join(" → "),
            pass.sunlit.word().into(),
        ]
    }

    /// Returns the CSV file's headings, ending with the extra `columns`. A study may put headings of its own before
    /// them.
    pub fn csv_headings(&self) -> impl Iterator<Item = String> {
        const HEADINGS: &str = "pass satellite station rise_utc set_utc duration_s max_elevation_deg max_elevation_utc \
                                rise_azimuth_deg max_elevation_azimuth_deg set_azimuth_deg sunlit";
        HEADINGS.split_whitespace().chain(self.columns.iter().map(|column| column.key)).map(String::from)
    }

    /// Returns the cells of each row of the CSV file, which has a row for each pass.
    pub fn csv_rows(&self) -> impl Iterator<Item = Vec<String>> {
        self.schedule.passes.iter().enumerate().map(|(index, pass)| {
            let mut cells = vec![
                (index + 1).to_string(),
                csv::text(&self.satellites[pass.satellite]),
                csv::text(&self.stations[pass.station].name),
                format!("{:.1}", self.start.after(pass.rise_s)),
                format!("{:.1}", self.start.after(pass.set_s)),
                format!("{:.1}", pass.set_s - pass.rise_s),
                format!("{:.2}", pass.max_elevation_deg),
                self.start.after(pass.max_elevation_s).to_string(),
                format!("{:.2}", pass.rise_azimuth_deg),
                format!("{:.2}", pass.max_elevation_azimuth_deg),
                format!("{:.2}", pass.set_azimuth_deg),
                pass.sunlit.word().into(),
            ];
            cells.extend(self.columns.iter().map(|column| csv::value(column.values[index])));
            cells
        })
    }

    /// Returns the whole CSV file, which has a row for each pass.
    pub fn csv(&self) -> String {
        let mut file = String::new();
        csv::push_row(&mut file, self.csv_headings());
        self.csv_rows().for_each(|cells| csv::push_row(&mut file, cells));
        file
    }

    /// Returns the table of the contact times of each station, of the network if there are several stations, and of up
    /// to `max_rows` of `others`, such as each satellite.
    pub fn contact_table(&self, others: &[ContactFigures], max_rows: usize) -> Table {
        let contacts = &self.schedule.contacts;
        let headings = ["Of", "Passes", "Contact a day", "Longest out of contact"];
        let mut table = Table::new("Contact time", headings).opened().caption(
            "Passes that overlap count once. The waits before the first pass and after the last count as time out of contact.",
        );

        let network = Some(&contacts.network).filter(|_| contacts.stations.len() > 1);
        let stations = contacts.stations.iter().map(|station| &station.figures);
        let row = |figures: &ContactFigures| {
            let outage = duration(figures.longest_outage_s);
            vec![figures.name.clone(), grouped(figures.passes), minutes_a_day(figures), outage]
        };
        table.rows.extend(stations.chain(network).map(row));
        table.list(others.iter().map(row), max_rows);
        table
    }

    /// Returns the timeline of the passes up to `end` seconds, with a row of bars for each station and a ring on the
    /// pass at the index `shown`. [`picked_number`] turns a click on a bar into a pass number.
    pub fn timeline(&self, end: f64, shown: usize) -> Chart {
        let passes = &self.schedule.passes;
        let end = passes.get(MAX_BARS).map_or(end, |first_not_drawn| end.min(first_not_drawn.rise_s).max(1.0));
        let dates = DateAxis::new("Time from the start", self.start, [0.0, end]);

        let mut bars = vec![Vec::new(); self.stations.len()];
        let mut choices = Vec::new();
        for (index, pass) in passes.iter().enumerate().take_while(|(_, pass)| pass.rise_s < end) {
            let row = pass.station as f64;
            let [from, to] = pass.window().map(|t| dates.x(t));
            bars[pass.station].push([[from, row - HALF_BAR], [to, row + HALF_BAR]]);
            choices.push(Pickable { at: [0.5 * (from + to), row], json: (index + 1).to_string() });
        }

        let names = self.stations.iter().map(|station| station.name.clone());
        let rows =
            names.clone().zip(bars).map(|(name, bars)| Layer::new(name, Ink::Series(0), Mark::Bars(bars)).unlisted());
        let visible_middle = |pass: &Pass| [dates.x(0.5 * (pass.rise_s + pass.set_s.min(end))), pass.station as f64];
        let ring = Mark::Points(passes.get(shown).map(visible_middle).into_iter().collect(), Symbol::Ring);
        let chart = Chart::new("contacts", "When are the passes?", dates.axis.clone(), Axis::rows(names.collect()))
            .with(rows)
            .with([Layer::new("", Ink::Highlight, ring).sized(6.0).guide()]);
        Chart { click: Click::Datum, choices, ..chart }
    }

    /// Returns the sky plot of the pass at `index`: the satellite's track across its station's sky.
    pub fn sky_plot(&self, index: usize, sight: &Sight) -> Chart {
        let pass = &self.schedule.passes[index];
        let position = |t: f64| {
            let look = sight.look(t);
            sky::position(look.azimuth.to_degrees(), look.elevation.to_degrees())
        };
        let point =
            |name: &str, t: f64, symbol| Layer::new(name, Ink::Series(0), Mark::Points(vec![position(t)], symbol));

        let caption = format!(
            "This is {}. It reaches {}° and lasts {}. The zenith is in the middle.",
            self.describe(index),
            fixed(pass.max_elevation_deg, 1),
            minutes_and_seconds(pass.set_s - pass.rise_s)
        );
        let track = Layer::curve("Track", 0, linspace(pass.rise_s, pass.set_s, SKY_POINTS).map(position)).unlisted();
        sky::chart("sky", "Sky plot").caption(caption).with(obstructions(sight.ground_point)).with([
            track,
            point("Rise", pass.rise_s, Symbol::Dot),
            point("Set", pass.set_s, Symbol::Ring),
        ])
    }
}

/// Returns the number, from 1, of the pass whose bar is nearest to a click, within the clicked row of a
/// [`Passes::timeline`].
pub fn picked_number(chart: &Chart, [x, y]: Xy) -> Option<u32> {
    let in_row = chart.choices.iter().filter(|choice| (choice.at[1] - y).abs() < 0.5);
    in_row.min_by(|a, b| (a.at[0] - x).abs().total_cmp(&(b.at[0] - x).abs()))?.json.parse().ok()
}
