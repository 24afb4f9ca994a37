//! The downlink as a part of a mission: it gives the link margin, the data and the memory of a satellite of each shell.

mod competition;

use super::{
    Downlink,
    report::{Report, WEEK_DAYS},
    scenario::{Imaging, MEMORY_RANGE, Scenario, View},
};
use crate::{
    astro::time::DAY,
    format::{
        error::{Key, key},
        number::{bytes, data_rate, decimals},
        warning::Warning,
    },
    model::{
        case::{Case, Extent},
        data_link::{Communications, DataLink},
        event::Event,
        lever::{
            Lever,
            Remedy::{self, Less, More},
        },
        limits::{Limit, LimitInput, LimitValues, Limits},
        link::from_decibels,
        metric::{Metric, MetricValue, Topic, Unit},
        mission::Mission,
        products::Product,
    },
    study::{
        access::life::MONTH,
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

/// A month's case runs on into the next for a week, so that every week, and every backlog that lasts no longer, lies within one case.
const OVERLAP_DAYS: f64 = WEEK_DAYS as f64;

#[rustfmt::skip]
const LINK_KEYS: [&str; 9] = [
    "frequency_mhz", "eirp_dbw", "transmitter", "gt_db_k", "receiver", "losses_db", "data_rate_bps", "required_ebn0_db",
    "received_by",
];
const COMMON_KEYS: [&str; 4] = ["other_links", "required_margin_db", "availability", "source_bps"];

const LINK_MARGIN: Metric = Metric::at_least("link_margin", "link margin", Unit::Decibel, Topic::Downlink)
    .remedied_by(&[More(Lever::TransmitterPower), More(Lever::StationDish), Less(Lever::DataRate)])
    .defined_as("of the weakest link, at its worst moment")
    .always_shown()
    .limited_by(&LimitInput {
        key: "link_margin_db",
        values: LimitValues::Number { initial: 3.0, range: [-30.0, 40.0] },
        switch: "Require a link margin",
        label: "Link margin",
        help: "The minimum margin of any link at any station, down to the elevation mask and including rain loss.",
        slider: None,
    });

const CAPACITY: Metric = Metric::at_least("data", "data a day", Unit::BytePerDay, Topic::Downlink)
    .remedied_by(&[Remedy::Station, More(Lever::DataRate), More(Lever::TransmitterPower)])
    .ranking_stations()
    .defined_as("that one satellite can send in its worst week")
    .always_shown()
    .limited_by(&LimitInput {
        key: "data_bytes_day",
        values: LimitValues::Number { initial: 1e9, range: [1.0, 1e16] },
        switch: "Require a daily data volume",
        label: "Data a day",
        help: "The minimum data volume per day that one satellite's links must carry, averaged over any week.",
        slider: Some([0.001, 10_000.0]),
    });

const AREA: Metric = Metric::at_least("imaged_area", "area a day", Unit::Symbol("km²"), Topic::Downlink)
    .remedied_by(&[More(Lever::ImagingTime), Remedy::Station, More(Lever::DataRate)])
    .defined_as("imaged and delivered by one satellite")
    .always_shown()
    .limited_by(&LimitInput {
        key: "area_km2_day",
        values: LimitValues::Number { initial: 10_000.0, range: [0.001, 1e10] },
        switch: "Require a daily imaged area",
        label: "Area a day",
        help: "The minimum area that one satellite must image and downlink per day. Cloud is ignored.",
        slider: Some([100.0, 1e7]),
    });

const MEMORY_LIMIT: LimitInput = LimitInput {
    key: "memory_bytes",
    values: LimitValues::Number { initial: 64e9, range: MEMORY_RANGE },
    switch: "Require the data to fit a memory",
    label: "Memory",
    help: "The on-board memory size. No size is enough if the links carry less data than is produced.",
    slider: Some([0.001, 10_000.0]),
};
const MEMORY: Metric = Metric::at_most("memory", "memory", Unit::Byte, Topic::Downlink)
    .remedied_by(&[Remedy::Station, More(Lever::DataRate), Less(Lever::ImagingTime)])
    .defined_as("for the largest backlog")
    .limited_by(&MEMORY_LIMIT);

impl MissionPart for Downlink {
    const TITLE: &'static str = "Downlink";
    const NEEDS: &'static str = "a downlink and a station";
    const USUAL_MS: u32 = 25;
    const METRICS: &'static [&'static Metric] = &[&LINK_MARGIN, &CAPACITY, &AREA, &MEMORY];
    const USES: &'static [Product] = &[Product::Imagery];
    /// The payload study gives these.
    const HIDDEN_KEYS: &'static [&'static str] = &["imaging", "imaging.data_rate_bps", "imaging.swath_km"];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let downlink = mission.downlink.clone().filter(|_| !mission.stations.is_empty())?;
        let Communications { link, other_links, required_margin_db, availability, source_bps } = downlink;
        let DataLink { frequency_mhz, eirp_dbw, transmitter, gt_db_k, receiver, losses_db, .. } = link;
        let imaging = Imaging { time_s_orbit: mission.imaging_s_orbit.unwrap_or(0.0), ..Imaging::default() };

        Some(Scenario {
            epoch: mission.start.clone(),
            days: 7.0,
            orbit: mission.orbit(),
            stations: mission.stations.clone(),
            frequency_mhz,
            eirp_dbw,
            transmitter,
            gt_db_k,
            receiver,
            losses_db,
            data_rate_bps: link.data_rate_bps,
            required_ebn0_db: link.required_ebn0_db,
            received_by: link.received_by,
            other_links,
            required_margin_db,
            availability,
            source_bps,
            imaging: mission.has_payload().then_some(imaging),
            memory_bytes: mission.limits.value(&MEMORY_LIMIT),
            view: View::default(),
        })
    }

    fn applies(mission: &Mission) -> bool {
        mission.downlink.is_some() && !mission.stations.is_empty()
    }

    fn can_judge(metric: &Metric, mission: &Mission) -> bool {
        Self::applies(mission) && (*metric != AREA || mission.has_payload())
    }

    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        Scenario { days: options.after.days, view: options.after.view, ..usual }
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        edit.update(&mut mission.start, |scenario| scenario.epoch.clone());
        edit.update(&mut mission.stations, |scenario| scenario.stations.clone());
        edit.update(&mut mission.downlink, |scenario| Some(scenario.communications()));
        edit.update_if_present(&mut mission.imaging_s_orbit, |scenario| Some(Some(scenario.imaging?.time_s_orbit)));
        edit.update_limit(&mut mission.limits, &MEMORY_LIMIT, |scenario| scenario.memory_bytes.map(Limit::Number));
        if let Some(orbit) = edit.changed(|scenario| scenario.orbit.clone()) {
            mission.set_orbit(orbit);
        }
    }

    fn shared_keys(mission: &Mission) -> Vec<SharedKey> {
        let mut keys = vec![
            SharedKey::first_orbit(),
            SharedKey::new("start", "epoch"),
            SharedKey::new("stations", "stations"),
            SharedKey::new("requirements.memory_bytes", "memory_bytes"),
        ];
        keys.extend(mission.has_payload().then(|| SharedKey::new("imaging_s_orbit", "imaging.time_s_orbit")));
        keys.extend(LINK_KEYS.map(|name| SharedKey::new(format!("downlink.link.{name}"), name)));
        keys.extend(COMMON_KEYS.map(|name| SharedKey::new(format!("downlink.{name}"), name)));
        keys
    }

    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let area = match report.delivered_km2_day {
            Some(area) => MetricValue::new(&AREA, area),
            None => MetricValue::unjudged(&AREA, "This figure needs a payload with a swath."),
        };
        let worst_week =
            report.worst_week_from_s.map(|from| self.flight.event(from, "the week with the least data begins now"));
        let [peak_s, peak_bytes] = report.backlog.peak();
        let peak = self
            .flight
            .event(peak_s, format!("{} of data is stored on board, over the marked place", bytes(peak_bytes)));
        vec![
            self.link_margin(report),
            MetricValue::new(&CAPACITY, report.worst_week_bytes_day.unwrap_or(report.capacity_bytes_day))
                .at(worst_week),
            area,
            memory(report).at((peak_bytes > 0.0).then_some(peak)),
        ]
    }

    fn extent(_: &Scenario) -> Extent {
        Extent::EachShellEachMonth
    }

    fn move_to(scenario: &mut Scenario, case: &Case) {
        scenario.epoch = case.epoch.to_string();
        scenario.days = decimals(case.span.duration() / DAY, 2).max(MONTH / DAY) + OVERLAP_DAYS;
        scenario.orbit = case.orbit();
    }

    /// The verdict's first case is the first month, whatever interval the tab shows.
    fn reduce_for_verdict(scenario: &mut Scenario) {
        scenario.days = MONTH / DAY + OVERLAP_DAYS;
        scenario.memory_bytes = None;
        scenario.view = View::default();
    }

    fn derived_from(_: &Mission, path: &str) -> Option<Key> {
        matches!(path, "imaging.data_rate_bps" | "imaging.swath_km").then(|| key("payload"))
    }

    fn mission_warnings(mission: &Mission) -> Vec<Warning> {
        let is_idle = mission.has_payload() && mission.imaging_s_orbit.is_none();
        let text = "The mission has no imaging time per orbit, so the downlink counts none of the payload's data.";
        let idle = is_idle.then(|| Warning::new(&key("imaging_s_orbit"), text));
        idle.into_iter().chain(competition::warning(mission)).collect()
    }
}

impl Downlink {
    /// Returns the least margin. If data stops flowing there, a note says where, and which rate would close.
    fn link_margin(&self, report: &Report) -> MetricValue {
        if let Some((unheard, _)) = self.channels.iter().zip(report.links()).find(|(_, link)| link.weakest().is_none())
        {
            let why = format!("No station that receives the {} link has a pass.", unheard.link.band());
            return MetricValue::missing(&LINK_MARGIN, why);
        }
        let weakest = self
            .channels
            .iter()
            .zip(report.links())
            .filter_map(|(channel, link)| Some((channel, link.weakest()?, link)));
        let Some((channel, (index, station, budget), link)) =
            weakest.min_by(|a, b| a.1.2.margin_db.total_cmp(&b.1.2.margin_db))
        else {
            return MetricValue::missing(&LINK_MARGIN, "There is no pass.");
        };

        let shortfall_db = self.scenario.required_margin_db - budget.margin_db;
        let note = (shortfall_db > 0.0).then(|| {
            format!(
                "The {} link is weakest at {}. It would have the required margin there at {}, or with a higher elevation mask.",
                channel.link.band(),
                station.name,
                data_rate(channel.link.data_rate_bps * from_decibels(-shortfall_db))
            )
        });
        let time_s = link.signal.worst_times[index];
        let event = Event::seen_from(&self.stations[index], time_s, budget.elevation_deg, budget.range_km);
        MetricValue { note, event: Some(event), ..MetricValue::new(&LINK_MARGIN, budget.margin_db) }
    }
}

fn memory(report: &Report) -> MetricValue {
    if report.keeps_up {
        let is_lower_bound = report.backlog.longest_occupied() > OVERLAP_DAYS * DAY;
        let note = "The memory is not emptied for over a week, so the backlog may go on growing from month to month.";
        return MetricValue {
            is_lower_bound,
            note: is_lower_bound.then(|| note.into()),
            ..MetricValue::new(&MEMORY, report.needed_memory_bytes)
        };
    }
    let why = format!(
        "The satellite produces {} a day, but can send only {}, so any memory will fill up. Produce less data, raise the data rate, or add a station.",
        bytes(report.source_bytes_day),
        bytes(report.capacity_bytes_day)
    );
    MetricValue::missing(&MEMORY, why)
}
