//! Where a coverage report may mislead.

use super::{
    Coverage,
    constellation::Constellation,
    figures::{Figure, Scope},
    fleet::Fleet,
    passes::PASS_GAP,
    path::Member,
    report::{ConstellationReport, Report},
    requirement::Requirement,
    sensor::Sensor,
};
use crate::{
    astro::{
        earth::{RADIUS, SIDEREAL_RATE},
        secular::MeanElements,
        time::DAY,
    },
    format::{
        error::{Key, key, listed},
        number::{counted, duration, figure, fixed, grouped, quantity, round_duration},
    },
    numeric::boundary,
    study::common::warning::Warning,
};

/// An orbit whose longitude drifts by less than this, °/day, is taken to be meant as geosynchronous.
const NEARLY_SYNCHRONOUS: f64 = 5.0;
/// The width of a usual GEO station-keeping box, °.
const GEO_BOX: f64 = 0.1;
/// Under this perigee altitude, m, drag brings an ordinary satellite down within months.
const LOW_PERIGEE: f64 = 300e3;
/// Past this many days from its epoch, an element set is some hundreds of kilometres off.
const ELEMENT_SET_LIFE: f64 = 30.0;
/// The Sun's maximum declination, °.
const OBLIQUITY: f64 = 23.44;
/// Semi-major axes on either side of the geosynchronous one, m, and the halvings that find it to 4 µm.
const SYNCHRONOUS_BRACKET: [f64; 2] = [40_000e3, 44_000e3];
const SYNCHRONOUS_HALVINGS: u32 = 40;
/// Third-body perturbations matter to an orbit with an apogee altitude above this, m, after this many days.
const DISTANT_APOGEE: f64 = 50_000e3;
const DISTANT_DAYS: f64 = 30.0;
/// They also matter to a highly elliptical orbit (HEO) past all three of these.
const HEO_APOGEE: f64 = 20_000e3;
const HEO_ECCENTRICITY: f64 = 0.25;
const HEO_DAYS: f64 = 180.0;

/// Every warning, in the order in which they are shown.
pub fn all(study: &Coverage, report: &Report) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let key_of = |index: usize| key("constellations").item(index);

    for (index, each) in report.constellations.iter().enumerate() {
        warnings.extend(missed_points(&key_of(index), each));
    }
    warnings.extend(end_waits(report).or_else(|| dark_season(study)));

    for (index, (each, fleet)) in report.constellations.iter().zip(&study.fleets).enumerate() {
        let key = key_of(index);
        let design = &study.scenario.constellations[index];
        warnings.extend(sets_left_out(&key.at("text"), fleet));
        warnings.extend(stale_element_sets(study, &key.at("text"), fleet));
        warnings.extend(fleet.designs().find_map(|orbit| geo_drift(study, &key, design, &each.name, orbit)));
        warnings.extend(fleet.designs().find_map(|orbit| omitted_force(study, &key, &each.name, orbit)));
    }

    warnings.extend(remote_part(study));
    warnings.extend(split_passes(study, report));
    warnings.extend(coarse_grid(study));
    warnings.extend(sweep_overrides(study));
    warnings
}

fn missed_points(key: &Key, each: &ConstellationReport) -> Option<Warning> {
    let census = each.summary.grid.census;
    if census.never_revisited == 0 {
        return None;
    }

    let text = format!(
        "{} never revisits {} of {} ({} never seen). The revisit figures describe only points that have a gap.",
        each.name,
        grouped(census.never_revisited),
        counted(census.points, "point", "points"),
        grouped(census.never_seen)
    );
    Some(Warning::new(key, text))
}

/// A constellation's wait at an end of the analysis interval, in words, if it is longer than its maximum gap.
fn hidden_wait(each: &ConstellationReport) -> Option<String> {
    for (scope, place) in [(Scope::WorstPoint, "at a point"), (Scope::Area, "over the area")] {
        let Some(wait) = each.summary.end_wait(scope) else { continue };
        let Some(gap) = each.summary.of(scope).max_revisit_s else { continue };
        if wait > gap {
            return Some(format!("{} {place} for {} (against {})", duration(wait), each.name, duration(gap)));
        }
    }
    None
}

fn end_waits(report: &Report) -> Option<Warning> {
    let waits: Vec<String> = report.constellations.iter().filter_map(hidden_wait).collect();
    if waits.is_empty() {
        return None;
    }

    let text = format!(
        "A wait at the start or end of the analysis interval is longer than the maximum gap: {}. The figures leave it \
         out, and the true gap is at least as long. Increase the duration, or count the gaps at the ends.",
        listed(waits, "and")
    );
    Some(Warning::new(&key("count_end_gaps"), text))
}

/// Part of the area has a season without enough daylight, which a duration of under a year may miss.
fn dark_season(study: &Coverage) -> Option<Warning> {
    let Sensor::Optical { min_sun_elevation_deg: Some(limit_deg), .. } = study.scenario.sensor else { return None };
    let latitude = study.targets.iter().map(|target| target.lat_deg.abs()).fold(0.0, f64::max);
    let winter_noon_deg = 90.0 - latitude - OBLIQUITY;
    if winter_noon_deg >= limit_deg || study.scenario.days >= 365.0 {
        return None;
    }

    let text = format!(
        "At {}° of latitude the winter Sun stays under {}, so there is a season with no access at all. These \
         figures hold for these dates only: run a whole year.",
        fixed(latitude, 0),
        quantity(limit_deg, "°")
    );
    Some(Warning::new(&key("days"), text))
}

/// A part of the outline that has no point, and lies too far from any for them to stand for it.
fn remote_part(study: &Coverage) -> Option<Warning> {
    /// A point within this many spacings may stand for a part.
    const NEAR_SPACINGS: f64 = 3.0;
    /// Only so many of the largest parts are tried, since each is compared with every point.
    const MAX_PARTS_TRIED: usize = 200;

    let near = NEAR_SPACINGS * 1e3 * study.scenario.area.spacing_km()? / RADIUS;
    let mut parts = study.scenario.area.parts_left_out(&study.targets);
    parts.sort_unstable_by(|a, b| b.weight.total_cmp(&a.weight));

    let sampled: Vec<_> = study.targets.iter().map(|target| target.place().up()).collect();
    let remote = parts.iter().take(MAX_PARTS_TRIED).find(|part| {
        let own = part.place().up();
        sampled.iter().all(|up| (up - own).norm() > near)
    })?;

    let text = format!(
        "The grid misses {} of the outline, such as that at {}°, {}°, so the answer says nothing of them. Switch on \
         “A point in every part”.",
        counted(parts.len(), "part", "parts"),
        fixed(remote.lat_deg, 1),
        fixed(remote.lon_deg, 1)
    );
    Some(Warning::new(&key("area").at("every_part"), text))
}

fn sets_left_out(key: &Key, fleet: &Fleet) -> Option<Warning> {
    /// The report lists them all.
    const NAMED: usize = 3;

    if fleet.left_out.is_empty() {
        return None;
    }

    let named: Vec<String> = fleet.left_out.iter().take(NAMED).map(ToString::to_string).collect();
    let count = counted(fleet.left_out.len(), "element set is", "element sets are");
    let more = if fleet.left_out.len() > NAMED { " The report lists the rest." } else { "" };
    Some(Warning::new(key, format!("{count} left out. {}.{more}", named.join(". "))))
}

/// How far from its epoch an element set is propagated, days. A designed orbit does not age.
fn days_from_epoch(study: &Coverage, member: &Member) -> f64 {
    let Member::Tracked(set) = member else { return 0.0 };
    let at_start = study.start.tt() - set.epoch.tt();
    let at_end = at_start + study.duration();
    at_start.abs().max(at_end.abs()) / DAY
}

fn stale_element_sets(study: &Coverage, key: &Key, fleet: &Fleet) -> Option<Warning> {
    if let Some(text) = &fleet.warning {
        return Some(Warning::new(key, text));
    }

    let farthest = fleet.members.iter().map(|member| days_from_epoch(study, member)).fold(0.0, f64::max);
    if farthest <= ELEMENT_SET_LIFE {
        return None;
    }

    let text = format!(
        "The propagation reaches {} days from an element set's epoch. That suits statistics, but single passes \
         will be mistimed: for a schedule, use a week or two.",
        fixed(farthest, 0)
    );
    Some(Warning::new(key, text))
}

/// The eastward drift of the mean longitude, °/day.
fn longitude_drift(orbit: &MeanElements) -> f64 {
    let rates = orbit.rates();
    (rates.arg_latitude + rates.raan - SIDEREAL_RATE).to_degrees() * DAY
}

/// A designed orbit that is nearly geosynchronous, and so drifts from its longitude.
fn geo_drift(study: &Coverage, key: &Key, design: &Constellation, name: &str, orbit: &MeanElements) -> Option<Warning> {
    let rate = longitude_drift(orbit);
    let total = rate.abs() * study.scenario.days;
    if rate.abs() > NEARLY_SYNCHRONOUS || total <= GEO_BOX {
        return None;
    }

    let [below, above] = SYNCHRONOUS_BRACKET;
    let drifts_east = |semi_major_axis| longitude_drift(&MeanElements { semi_major_axis, ..*orbit }) > 0.0;
    let synchronous = boundary(below, above, SYNCHRONOUS_HALVINGS, drifts_east);

    let text = format!(
        "{name} is nearly geosynchronous, but drifts {} {} over the analysis interval, since there is no station \
         keeping. To hold its longitude, set the altitude to {} km, or the ground track to repeat after 1 revolution \
         in 1 day.",
        quantity(total, "°"),
        if rate > 0.0 { "east" } else { "west" },
        fixed(1e-3 * (synchronous - RADIUS), 3)
    );
    let altitude_key = if matches!(design, Constellation::Walker { .. }) { "code" } else { "altitude_km" };
    Some(Warning::new(&key.at(altitude_key), text))
}

/// A designed orbit feels J₂ alone.
fn omitted_force(study: &Coverage, key: &Key, name: &str, orbit: &MeanElements) -> Option<Warning> {
    let days = study.scenario.days;
    let perigee = orbit.semi_major_axis * (1.0 - orbit.eccentricity) - RADIUS;
    let apogee = orbit.semi_major_axis * (1.0 + orbit.eccentricity) - RADIUS;

    // Nobody cancels the lunisolar perturbations on such orbits, as operators do in GEO.
    let is_distant = apogee > DISTANT_APOGEE && days > DISTANT_DAYS;
    let is_heo = apogee > HEO_APOGEE && orbit.eccentricity > HEO_ECCENTRICITY && days > HEO_DAYS;

    let text = if perigee < LOW_PERIGEE && days > 1.0 {
        format!(
            "{name} comes down to {} km, where drag lowers an orbit by kilometres a week or more. These figures \
             need thrusters to cancel it: the Orbit study gives the cost.",
            figure(1e-3 * perigee, 3)
        )
    } else if is_distant || is_heo {
        format!(
            "{name} climbs to {} km, where the Sun and Moon reshape an orbit within this duration, and they are left \
             out. Use a shorter duration, or see the change in the Orbit study.",
            figure(1e-3 * apogee, 3)
        )
    } else {
        return None;
    };
    Some(Warning::new(key, text))
}

/// A verdict that hangs on how the pieces of a pass are counted.
fn split_passes(study: &Coverage, report: &Report) -> Option<Warning> {
    let scenario = &study.scenario;
    let requirement = scenario.requirement?;
    let joins_points = requirement.scope == Scope::Area && study.targets.len() > 1;

    let text = if scenario.one_access_a_pass {
        let can_split = joins_points || matches!(scenario.sensor, Sensor::Sar { .. });
        if !can_split || requirement.limit_s >= PASS_GAP {
            return None;
        }
        format!(
            "With one access a pass, a satellite's gaps of under {} are not counted, and the requirement is \
             shorter than that. Count every window.",
            round_duration(PASS_GAP)
        )
    } else if joins_points && counts_brief_gaps(requirement, report) {
        "One pass may count as several accesses to the area, which shortens its revisit, and more so on a finer \
         grid. Count one access a pass."
            .into()
    } else {
        return None;
    };
    Some(Warning::new(&key("one_access_a_pass"), text))
}

/// Whether the required figure of merit is one that gaps within a pass would lower, and the area has such gaps.
fn counts_brief_gaps(requirement: Requirement, report: &Report) -> bool {
    let averages_gaps = matches!(requirement.figure, Figure::MeanRevisit | Figure::PercentileRevisit);
    let mut shortest_gaps = report.constellations.iter().filter_map(|each| each.summary.area.figures.min_revisit_s);
    averages_gaps && shortest_gaps.any(|gap| gap < PASS_GAP)
}

/// The grid is too coarse to stand for the area.
fn coarse_grid(study: &Coverage) -> Option<Warning> {
    let spacing_km = study.scenario.area.spacing_km()?;

    // The width that is in reach from the highest apogee of the lowest designed constellation.
    let apogee = |orbit: &MeanElements| orbit.semi_major_axis * (1.0 + orbit.eccentricity);
    let highest_apogee = |fleet: &Fleet| fleet.designs().map(apogee).reduce(f64::max);
    let radius = study.fleets.iter().filter_map(highest_apogee).reduce(f64::min);
    let swath_km = radius.map(|radius| 2e-3 * RADIUS * study.scenario.sensor.reach(radius));

    let text = match swath_km {
        _ if study.targets[0].cell.is_none() => format!(
            "No point of a {} grid falls inside the area, so one inner point stands for it. Use a finer spacing.",
            quantity(spacing_km, "km")
        ),
        Some(swath_km) if swath_km < spacing_km => format!(
            "The points are {} apart, but the sensor reaches across only about {}. Passes between them are missed, \
             so the area's figures are too poor, and a worse point may lie between. Use a finer spacing.",
            quantity(spacing_km, "km"),
            quantity(swath_km, "km")
        ),
        _ => return None,
    };
    Some(Warning::new(&key("area.spacing_km"), text))
}

/// The sweep sets the inclination and the altitude, which an LTAN or a repeat ground track would.
fn sweep_overrides(study: &Coverage) -> Option<Warning> {
    let index = study.scenario.sweep.as_ref()?.constellation as usize;
    let shape = study.scenario.constellations[index].shells().first()?.shape;
    let lost = match (shape.local_time_h, shape.repeat) {
        (Some(_), _) => "are not sun-synchronous, so their LTAN drifts",
        (_, Some(_)) => "do not repeat their ground track",
        (None, None) => return None,
    };
    let text =
        format!("The orbits in the sweep of inclination and altitude {lost}. Compare designs one by one instead.");
    Some(Warning::new(&key("sweep"), text))
}
