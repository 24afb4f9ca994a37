//! A mission that is built with types, and its verdict.

use super::scenario::{self, Measure, Scenario, Warning};
use crate::{
    InputError,
    format::{
        document,
        error::{key, listed, quoted},
        typed,
    },
    mission::{self, MISSION, MissionAnalysis, derive},
    model::{self, area::Area, constellation::Constellation, limits::Limit, shape::Shape},
    study::{Study, name::StudyName, threads},
    trade::parameter::Parameter,
    view::mission::typical,
};

/// A kind of mission, which has typical values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// A sun-synchronous constellation of cameras.
    Optical,
    /// A constellation of side-looking radars.
    Radar,
    /// One cubesat with no propulsion.
    Cubesat,
    /// One geostationary relay.
    Relay,
}

/// A ground station.
#[derive(Clone, Debug, PartialEq)]
pub struct Station(model::station::Station);

/// A mission. It starts from a kind's typical values or from a [`Scenario`], and each method changes one input.
/// Values are checked when the mission is judged.
#[derive(Clone, Debug, PartialEq)]
pub struct Mission(mission::scenario::Scenario);

/// How a mission stands to its requirements.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether every requirement is met. It is `None` if none is missed but one cannot be judged, or if there are none.
    pub meets: Option<bool>,
    pub requirements: Vec<Requirement>,
    pub warnings: Vec<Warning>,
}

/// One metric held against its limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Requirement {
    pub measure: Measure,
    /// The limit, in the measure's unit.
    pub limit: f64,
    /// Whether the limit is met. It is `None` if that cannot be judged, and the measure's note then says why.
    pub meets: Option<bool>,
    /// The room to the limit, as a share of the limit. It is negative where the limit is missed.
    pub margin: Option<f64>,
}

impl Station {
    /// Returns a station at sea level, given its geodetic latitude, its east longitude and its elevation mask.
    pub fn new(name: &str, lat_deg: f64, lon_deg: f64, min_elevation_deg: f64) -> Self {
        let name = Some(name.into());
        Self(model::station::Station {
            lat_deg,
            lon_deg,
            name,
            min_elevation_deg: Some(min_elevation_deg),
            ..Default::default()
        })
    }
}

impl Mission {
    /// Returns the typical mission of a kind, as the page's preset has it.
    pub fn typical(kind: Kind) -> Self {
        use mission::scenario::Kind as Inner;

        let kind = match kind {
            Kind::Optical => Inner::Optical,
            Kind::Radar => Inner::Radar,
            Kind::Cubesat => Inner::Cubesat,
            Kind::Relay => Inner::Relay,
        };
        Self(typical::of_kind(kind).expect("each kind has a preset, as the tests show"))
    }

    /// Changes the mission as the page would: the values that are still typical follow the mass and the area.
    fn with(self, change: impl FnOnce(&mut model::mission::Mission)) -> Self {
        let mut changed = self.0.clone();
        change(&mut changed.mission);
        typical::follow(&self.0, &mut changed);
        Self(changed)
    }

    /// Replaces the constellation by the one of a Walker code such as `D:550:53:24/6/1`. It is not sun-synchronous.
    #[must_use]
    pub fn with_walker(self, code: &str) -> Self {
        self.with(|mission| {
            mission.constellation =
                Constellation::Walker { name: String::new(), code: code.into(), orbit: Shape::default() };
        })
    }

    /// Moves every satellite to a mean altitude. A sun-synchronous constellation stays so. A geostationary slot, a
    /// state and an element set have no altitude to set, and stay as they are.
    #[must_use]
    pub fn with_altitude_km(self, altitude_km: f64) -> Self {
        self.with(|mission| Parameter::AltitudeKm(altitude_km).set(&mut mission.constellation))
    }

    /// Sets the time from the start to the mission's end.
    #[must_use]
    pub fn with_years(self, years: f64) -> Self {
        self.with(|mission| mission.years = years)
    }

    /// Sets the mass of each satellite with its propellant, if the mission has a spacecraft. The area, the propellant,
    /// the focal length, the inertia and the wheels are scaled with it while they have their typical values.
    #[must_use]
    pub fn with_mass_kg(self, mass_kg: f64) -> Self {
        self.with(|mission| mission.spacecraft.iter_mut().for_each(|spacecraft| spacecraft.mass_kg = mass_kg))
    }

    /// Makes the area a country, by its name or ISO 3166 code, with grid points this far apart.
    #[must_use]
    pub fn with_country(self, country: &str, spacing_km: f64) -> Self {
        let area = Area::Country { code: country.into(), spacing_km, outline_points: false, every_part: false };
        self.with(|mission| mission.area = Some(area))
    }

    /// Replaces the ground stations.
    #[must_use]
    pub fn with_stations(self, stations: impl IntoIterator<Item = Station>) -> Self {
        self.with(|mission| mission.stations = stations.into_iter().map(|station| station.0).collect())
    }

    /// Sets the limit on a metric in the metric's unit, or removes it if `limit` is `None`. A limit on a wait keeps its
    /// statistic; a new one is on the maximum at the worst point.
    ///
    /// # Errors
    /// No metric that can be limited has this key.
    pub fn with_limit(self, metric: &str, limit: Option<f64>) -> Result<Self, InputError> {
        let inputs: Vec<_> =
            StudyName::all_metrics().into_iter().filter_map(|(_, each)| Some((each.key, each.input?))).collect();
        let Some(&(_, input)) = inputs.iter().find(|(key, _)| *key == metric) else {
            return Err(key("metric").refuse(quoted(metric), listed(inputs.iter().map(|(key, _)| key), "or")));
        };

        let with_value = |value| match self.0.mission.limits.get(input).unwrap_or(input.initial()) {
            Limit::Number(_) => Limit::Number(value),
            Limit::Wait(wait) => Limit::Wait(model::requirement::Requirement { limit_s: value, ..wait }),
        };
        let limit = limit.map(with_value);
        Ok(self.with(|mission| mission.limits.set(input, limit)))
    }

    /// Runs every study that applies, on every core, and holds the results against the requirements. The design window
    /// is not computed.
    ///
    /// # Errors
    /// One of the mission's values is not allowed.
    pub fn judge(&self) -> Result<Verdict, InputError> {
        let analysis = MissionAnalysis::validate(self.0.verdict_only())?;
        let report = threads::solve(&analysis, threads::available(), &|_| {})?;

        let requirement = |row: &model::verdict::Row| Requirement {
            measure: Measure { key: row.metric.key, unit: row.unit, value: row.value, note: row.note.clone() },
            limit: row.limit,
            meets: row.meets,
            margin: row.margin,
        };
        Ok(Verdict {
            meets: report.meets,
            requirements: report.requirements.iter().map(requirement).collect(),
            warnings: scenario::warnings(analysis.warnings(&report)),
        })
    }
}

impl From<Mission> for Scenario {
    fn from(mission: Mission) -> Self {
        Self(derive::document::<MissionAnalysis>(&mission.0))
    }
}

impl TryFrom<Scenario> for Mission {
    type Error = InputError;

    /// Takes a scenario whose study is `mission`. Its title, its note and its pin are left behind.
    fn try_from(Scenario(scenario): Scenario) -> Result<Self, InputError> {
        match document::study_name(&scenario)? {
            MISSION => typed::read(&scenario, &document::ENVELOPE).map(Self),
            other => Err(key("study").refuse(quoted(other), quoted(MISSION))),
        }
    }
}
