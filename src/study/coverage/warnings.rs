//! Warnings for the cases in which a coverage report may mislead.

use super::{
    Coverage,
    bunching::{self, MeanWaits},
    report::{ConstellationReport, Report},
};
use crate::{
    astro::{earth::RADIUS, secular::MeanElements, time::DAY},
    format::{
        error::{Key, key, listed},
        number::{counted, duration, fixed, grouped, quantity, round_duration},
        warning::Warning,
    },
    model::{
        area::Area,
        constellation::Constellation,
        coverage_figure::{Figure, Scope},
        element_set::STALE_DAYS,
        requirement::Requirement,
        sensor::Sensor,
        station::{Station, mask_below_the_limb},
    },
    study::access::{
        fleet::Fleet,
        joining::PASS_GAP,
        satellite::{mistimed_passes, omitted_force},
    },
};

/// An orbit whose longitude drifts by less than this, °/day, is taken to be meant as geosynchronous.
const NEARLY_SYNCHRONOUS: f64 = 5.0;
/// The width of a usual GEO station-keeping box, °.
const GEO_BOX: f64 = 0.1;
/// Past this many days from its epoch, an element set is some hundreds of kilometres off.
const ELEMENT_SET_LIFE: f64 = 30.0;
/// The Sun's maximum declination, °.
const OBLIQUITY: f64 = 23.44;

/// Every warning, in the order in which they are shown.
pub fn all(study: &Coverage, report: &Report) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let key_of = |index: usize| key("constellations").item(index);

    if !study.scenario.is_only_about_passes() {
        for (index, each) in report.constellations.iter().enumerate() {
            warnings.extend(missed_points(&key_of(index), each));
        }
        warnings.extend(end_waits(report).or_else(|| dark_season(study)));
        warnings.extend(search_blind_at_an_end(report));
        warnings.extend(bunched_passes(study, report));
    }
    for each in &report.constellations {
        warnings.extend(undelivered(each));
        warnings.extend(idle_station(study, each));
    }

    for (index, (each, fleet)) in report.constellations.iter().zip(&study.fleets).enumerate() {
        let key = key_of(index);
        let design = &study.scenario.constellations[index];
        let text_key = key.at(if matches!(design, Constellation::Satellite { .. }) { "orbit.text" } else { "text" });
        warnings.extend(sets_left_out(&text_key, fleet));
        warnings.extend(stale_element_sets(study, &text_key, fleet));
        warnings.extend(fleet.designs().find_map(|orbit| geo_drift(study, &key, design, &each.name, orbit)));
        warnings.extend(
            fleet
                .designs()
                .find_map(|orbit| omitted_force(&each.name, orbit, study.scenario.days))
                .map(|text| Warning::new(&key, text)),
        );
    }

    warnings.extend(too_few_satellites(study, report));
    warnings.extend(remote_part(study));
    warnings.extend(split_passes(study, report));
    warnings.extend(coarse_grid(study));
    warnings.extend(sweep_overrides(study));
    warnings.extend(search_in_another_orbit(study));
    warnings.extend(low_mask(study));
    warnings
}

/// Warns of a mask below the Earth's limb. Only an elevation sensor sees below the horizontal, and a grid is at sea
/// level.
fn low_mask(study: &Coverage) -> Option<Warning> {
    let scenario = &study.scenario;
    let of_area = match (&scenario.sensor, &scenario.area) {
        (&Sensor::Elevation { min_elevation_deg }, Area::Points { points }) => {
            mask_below_the_limb(&key("area").at("points"), points, min_elevation_deg)
        }
        (&Sensor::Elevation { min_elevation_deg }, _) => {
            let grid = Station { name: Some("The area".into()), ..Station::default() };
            mask_below_the_limb(&key("sensor").at("min_elevation_deg"), &[grid], min_elevation_deg)
        }
        _ => None,
    };
    of_area.or_else(|| mask_below_the_limb(&key("downlink").at("stations"), &scenario.downlink.as_ref()?.stations, 0.0))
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

/// Warns of windows that no contact follows, if leaving them out makes the latency optimistic.
fn undelivered(each: &ConstellationReport) -> Option<Warning> {
    let census = each.summary.grid.census;
    let wait = census.longest_undelivered_s?;
    let stranded = census.never_delivered.saturating_sub(census.never_seen);

    let text = match each.summary.worst_point.max_latency_s {
        Some(max) if stranded == 0 && wait > max => format!(
            "Some data from {} is still on board after {} when the analysis interval ends, which is longer than its maximum latency \
             of {}. The figures leave this data out. Increase the duration, or add a station.",
            each.name,
            duration(wait),
            duration(max)
        ),
        _ if stranded > 0 => format!(
            "The data that {} collects over {} never reaches a station in the analysis interval, and the latency leaves it out. \
             Increase the duration, or add a station.",
            each.name,
            counted(stranded, "point", "points")
        ),
        _ => return None,
    };
    Some(Warning::new(&key("downlink.stations"), text))
}

/// Warns of bunched passes where the answer rests on a mean revisit: the requirement's, or without one the grid's.
fn bunched_passes(study: &Coverage, report: &Report) -> Vec<Warning> {
    let scope = match study.scenario.requirement {
        Some(Requirement { figure: Figure::MeanRevisit, scope, .. }) => scope,
        None if study.scenario.min_satellites == 1 => Scope::Grid,
        _ => return Vec::new(),
    };

    let of_constellation =
        |each: &ConstellationReport| MeanWaits::of(each.summary.of(scope))?.bunching_warning(&each.name);
    let smallest_found = report.search.as_ref().and_then(|search| search.fewest.as_ref());
    let of_search = smallest_found.and_then(|design| design.mean_waits?.bunching_warning("the smallest design found"));

    let texts = of_search.into_iter().chain(report.constellations.iter().filter_map(of_constellation));
    texts.map(|text| Warning::new(&key(bunching::WARNING_KEY), text)).collect()
}

fn idle_station(study: &Coverage, each: &ConstellationReport) -> Option<Warning> {
    let text = each.contacts.as_ref()?.schedule.contacts.idle_station()?;
    let list = key(if study.scenario.downlink.is_some() { "downlink.stations" } else { "area.points" });
    let text = if study.fleets.len() > 1 { format!("{}: {text}", each.name) } else { text };
    Some(Warning::new(&list, text))
}

/// A constellation's wait at an end of the analysis interval, in words, if it is longer than its maximum gap.
fn hidden_wait(each: &ConstellationReport) -> Option<String> {
    for (scope, place) in [(Scope::WorstPoint, "at a point"), (Scope::Area, "over the area")] {
        if let Some((wait, gap)) = each.summary.hidden_wait(scope).zip(each.summary.of(scope).max_revisit_s) {
            return Some(format!("{} {place} for {} (maximum gap {})", duration(wait), each.name, duration(gap)));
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
         out, and the true gap is at least as long. Increase the duration, or switch on “Count end gaps”.",
        listed(waits, "and")
    );
    Some(Warning::new(&key("count_end_gaps"), text))
}

/// Warns that the search's answer may meet a mean only because the mean omits a long wait at an end of the interval.
fn search_blind_at_an_end(report: &Report) -> Option<Warning> {
    let wait = report.search.as_ref()?.fewest.as_ref()?.hidden_wait_s?;
    let text = format!(
        "The smallest design found leaves a point unseen for {} at the start or end of the analysis interval. That is \
         longer than any of its gaps, and its mean values leave this wait out. Search again with “Count end gaps” on, or over more \
         days.",
        duration(wait)
    );
    Some(Warning::new(&key("count_end_gaps"), text))
}

/// The end of the warning of a dark season. A mission runs all of its months, and so leaves that warning out.
pub const RUN_A_YEAR: &str = "These figures hold for these dates only. Set the duration to a whole year.";

/// Warns if part of the area has a season without enough daylight, which a duration of under a year may miss.
fn dark_season(study: &Coverage) -> Option<Warning> {
    let Sensor::Optical { min_sun_elevation_deg: Some(limit_deg), .. } = study.scenario.sensor else { return None };
    let latitude = study.targets.iter().map(|target| target.site.lat_deg.abs()).fold(0.0, f64::max);
    let winter_noon_deg = 90.0 - latitude - OBLIQUITY;
    if winter_noon_deg >= limit_deg || study.scenario.days >= 365.0 {
        return None;
    }

    let text = format!(
        "At {}° of latitude the winter Sun stays under {}, so there is a season with no access at all. \
         {RUN_A_YEAR}",
        fixed(latitude, 0),
        quantity(limit_deg, "°")
    );
    Some(Warning::new(&key("days"), text))
}

fn too_few_satellites(study: &Coverage, report: &Report) -> Option<Warning> {
    let needed = study.scenario.min_satellites as usize;
    let small = report.constellations.iter().find(|each| each.satellites < needed)?;
    let count = counted(small.satellites, "satellite", "satellites");
    Some(Warning::new(
        &key("min_satellites"),
        format!("{} has only {count}, so {needed} are never in view.", small.name),
    ))
}

/// Warns of a part of the outline that has no grid point, and lies too far from any to be represented by it.
fn remote_part(study: &Coverage) -> Option<Warning> {
    /// A grid point within this many spacings of a part represents that part.
    const NEAR_SPACINGS: f64 = 3.0;
    /// Only so many of the largest parts are tried, since each is compared with every point.
    const MAX_PARTS_TRIED: usize = 200;

    let near = NEAR_SPACINGS * 1e3 * study.scenario.area.spacing_km()? / RADIUS;
    let mut parts = study.scenario.area.parts_left_out(&study.targets);
    parts.sort_unstable_by(|a, b| b.weight.total_cmp(&a.weight));

    let sampled: Vec<_> = study.targets.iter().map(|target| target.site.place().up()).collect();
    let remote = parts.iter().take(MAX_PARTS_TRIED).find(|part| {
        let own = part.site.place().up();
        sampled.iter().all(|up| (up - own).norm() > near)
    })?;

    let text = format!(
        "The grid misses {} of the outline, such as the one at {}°, {}°, so the results leave them out. Switch on \
         “A point in every part”.",
        counted(parts.len(), "part", "parts"),
        fixed(remote.site.lat_deg, 1),
        fixed(remote.site.lon_deg, 1)
    );
    Some(Warning::new(&key("area").at("every_part"), text))
}

fn sets_left_out(key: &Key, fleet: &Fleet) -> Option<Warning> {
    /// The warning names this many element sets. The report lists them all.
    const NAMED: usize = 3;

    if fleet.left_out.is_empty() {
        return None;
    }

    let named: Vec<String> = fleet.left_out.iter().take(NAMED).map(ToString::to_string).collect();
    let count = counted(fleet.left_out.len(), "element set is", "element sets are");
    let more = if fleet.left_out.len() > NAMED { " The report lists the rest." } else { "" };
    Some(Warning::new(key, format!("{count} left out. {}.{more}", named.join(". "))))
}

fn stale_element_sets(study: &Coverage, key: &Key, fleet: &Fleet) -> Option<Warning> {
    if let Some(text) = &fleet.warning {
        return Some(Warning::new(key, text));
    }

    let farthest =
        fleet.members.iter().map(|member| member.days_from_epoch(study.start, study.duration())).fold(0.0, f64::max);
    let life = if study.scenario.list_passes { STALE_DAYS } else { ELEMENT_SET_LIFE };
    (farthest > life).then(|| Warning::new(key, mistimed_passes(farthest)))
}

/// Warns of a designed orbit that is nearly geosynchronous, and so drifts from its longitude.
fn geo_drift(study: &Coverage, key: &Key, design: &Constellation, name: &str, orbit: &MeanElements) -> Option<Warning> {
    let rate = orbit.longitude_drift().to_degrees() * DAY;
    let total = rate.abs() * study.scenario.days;
    if rate.abs() > NEARLY_SYNCHRONOUS || total <= GEO_BOX {
        return None;
    }

    let text = format!(
        "{name} is nearly geosynchronous, but drifts {} {} over the analysis interval, since there is no station \
         keeping. To hold its longitude, set the altitude to {} km, or the ground track to repeat after 1 revolution \
         in 1 day.",
        quantity(total, "°"),
        if rate > 0.0 { "east" } else { "west" },
        fixed(orbit.geosynchronous().altitude_km(), 3)
    );
    let altitude_key = match design {
        Constellation::Walker { .. } => "code",
        Constellation::Satellite { .. } => "orbit",
        _ => "altitude_km",
    };
    Some(Warning::new(&key.at(altitude_key), text))
}

/// Warns of a verdict that depends on whether the windows of one pass count as one access or as several.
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
            "With “One access a pass” on, a satellite's gaps of under {} are not counted, and the requirement is \
             shorter than that. Switch it off to count every gap.",
            round_duration(PASS_GAP)
        )
    } else if joins_points && counts_brief_gaps(requirement, report) {
        "One pass may count as several accesses to the area, which shortens the area's revisit, especially on a finer \
         grid. Switch on “One access a pass”."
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

/// Warns if the grid is too coarse to represent the area.
fn coarse_grid(study: &Coverage) -> Option<Warning> {
    let spacing_km = study.scenario.area.spacing_km()?;

    // The width that is in reach from the highest apogee of the lowest designed constellation.
    let apogee = |orbit: &MeanElements| orbit.semi_major_axis * (1.0 + orbit.eccentricity);
    let highest_apogee = |fleet: &Fleet| fleet.designs().map(apogee).reduce(f64::max);
    let radius = study.fleets.iter().filter_map(highest_apogee).reduce(f64::min);
    let swath_km = radius.map(|radius| 2e-3 * RADIUS * study.scenario.sensor.reach(radius));

    let text = match swath_km {
        _ if study.targets[0].cell.is_none() => format!(
            "No point of a {} grid falls inside the area, so a single interior point represents the area. Use a finer spacing.",
            quantity(spacing_km, "km")
        ),
        Some(swath_km) if swath_km < spacing_km => format!(
            "The points are {} apart, but the sensor covers a width of only about {}. Passes between them are missed, \
             so the area's figures are pessimistic, and a worse point may lie between grid points. Use a finer spacing.",
            quantity(spacing_km, "km"),
            quantity(swath_km, "km")
        ),
        _ => return None,
    };
    Some(Warning::new(&key("area.spacing_km"), text))
}

/// Warns that the sweep's inclination and altitude override those that an LTAN or a repeat ground track would set.
fn sweep_overrides(study: &Coverage) -> Option<Warning> {
    let index = study.scenario.sweep.as_ref()?.constellation as usize;
    let shape = study.scenario.constellations[index].shells().first()?.shape;
    let lost = match (shape.local_time_h, shape.repeat) {
        (Some(_), _) => {
            "are not sun-synchronous: their RAANs start from 0°, as the pattern spreads them, and their local times \
             drift"
        }
        (_, Some(_)) => "do not repeat their ground track",
        (None, None) => return None,
    };
    let text = format!(
        "The orbits in the sweep of inclination and altitude {lost}. So even the cell nearest your orbit differs from your design."
    );
    Some(Warning::new(&key("sweep"), text))
}

/// Warns if the search's ranges leave out the altitude or inclination of the constellation that it starts from.
fn search_in_another_orbit(study: &Coverage) -> Option<Warning> {
    let space = &study.explorer.as_ref()?.space;
    let Some(index) = space.constellation.map(|index| index as usize) else {
        let text =
            "The design search has no constellation under “Start from”, so it has no altitude or inclination to keep.";
        return (space.keep_altitude || space.keep_inclination)
            .then(|| Warning::new(&key("search.constellation"), text));
    };
    let origin = &study.scenario.constellations[index];
    let shell = origin.shells().into_iter().next()?;

    let (name, element, own) = if shell.shape.repeat.is_none() && !space.altitude_km.spans(shell.altitude_km) {
        ("altitude_km", "altitude", quantity(shell.altitude_km, "km"))
    } else if shell.shape.local_time_h.is_none() && !space.inclination_deg.spans(shell.inclination_deg) {
        ("inclination_deg", "inclination", quantity(shell.inclination_deg, "°"))
    } else {
        return None;
    };
    let text = format!(
        "The design search tries no design at the {element} of {}, {own}. Widen its range, or switch on “Keep its \
         {element}”.",
        origin.name(index)
    );
    Some(Warning::new(&key("search").at(name), text))
}
