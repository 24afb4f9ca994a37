//! Where a coverage report may mislead.

use super::{
    Coverage,
    constellation::Constellation,
    figures::{Figure, Scope},
    fleet::Fleet,
    passes::PASS_GAP,
    path::Member,
    report::{ConstellationReport, Report},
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
/// The width of a usual geostationary box, °.
const GEO_BOX: f64 = 0.1;
/// Under this perigee height, m, drag brings an ordinary satellite down within months.
const LOW_PERIGEE: f64 = 300e3;
/// Past this many days from its epoch, an element set is some hundreds of kilometres off.
const ELEMENT_SET_LIFE: f64 = 30.0;
/// The Sun's greatest declination, °.
const OBLIQUITY: f64 = 23.44;

pub fn all(study: &Coverage, report: &Report) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let path = |index: usize| key("constellations").item(index);

    for (index, each) in report.constellations.iter().enumerate() {
        warnings.extend(missed_points(&path(index), each));
    }
    warnings.extend(end_waits(report).or_else(|| dark_season(study)));
    for (index, (each, fleet)) in report.constellations.iter().zip(&study.fleets).enumerate() {
        let design = &study.scenario.constellations[index];
        warnings.extend(sets_left_out(&path(index).at("text"), fleet));
        warnings.extend(element_sets(study, &path(index).at("text"), fleet));
        warnings.extend(fleet.designs().find_map(|orbit| drift(study, &path(index), design, &each.name, orbit)));
        warnings.extend(fleet.designs().find_map(|orbit| omitted_force(study, &path(index), &each.name, orbit)));
    }
    warnings.extend(remote_part(study));
    warnings.extend(split_passes(study, report));
    warnings.extend(coarse_grid(study));
    warnings.extend(swept_helpers(study));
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

/// A wait at an end of the span that is longer than the longest gap that is reported.
fn end_waits(report: &Report) -> Option<Warning> {
    let hidden_wait = |each: &ConstellationReport| {
        [(Scope::WorstPoint, "at a point"), (Scope::Area, "over the area")].into_iter().find_map(|(scope, place)| {
            let wait = each.summary.end_wait(scope)?;
            let gap = each.summary.of(scope).max_revisit_s?;
            (wait > gap).then(|| format!("{} {place} for {} (against {})", duration(wait), each.name, duration(gap)))
        })
    };
    let waits: Vec<String> = report.constellations.iter().filter_map(hidden_wait).collect();
    if waits.is_empty() {
        return None;
    }
    let text = format!(
        "A wait at the start or end of the span is longer than the worst gap: {}. The figures leave it out, and the \
         true gap is at least as long. Lengthen the span, or count the gaps at the ends.",
        listed(waits, "and")
    );
    Some(Warning::new(&key("count_end_gaps"), text))
}

/// Part of the area has a season without enough daylight, which a span of under a year may miss.
fn dark_season(study: &Coverage) -> Option<Warning> {
    let Sensor::Optical { min_sun_elevation_deg: Some(least), .. } = study.scenario.sensor else { return None };
    let latitude = study.targets.iter().map(|target| target.lat_deg.abs()).fold(0.0, f64::max);
    let winter_noon = 90.0 - latitude - OBLIQUITY;
    if winter_noon >= least || study.scenario.days >= 365.0 {
        return None;
    }
    let text = format!(
        "At {}° of latitude the winter Sun stays under {}, so there is a season with no access at all. These \
         figures hold for these dates only: run a whole year.",
        fixed(latitude, 0),
        quantity(least, "°")
    );
    Some(Warning::new(&key("days"), text))
}

/// A part of the outline that has no point, and lies too far from any for them to stand for it.
fn remote_part(study: &Coverage) -> Option<Warning> {
    /// How many spacings away a point may be, and how many of the largest parts are tried.
    const NEAR: f64 = 3.0;
    const TRIED: usize = 200;
    let near = NEAR * 1e3 * study.scenario.area.spacing_km()? / RADIUS;
    let mut parts = study.scenario.area.parts_left_out(&study.targets);
    parts.sort_unstable_by(|a, b| b.weight.total_cmp(&a.weight));

    let sampled = Vec::from_iter(study.targets.iter().map(|target| target.place().up()));
    let remote = parts.iter().take(TRIED).find(|part| {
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
    let named = Vec::from_iter(fleet.left_out.iter().take(NAMED).map(ToString::to_string));
    let count = counted(fleet.left_out.len(), "element set is", "element sets are");
    let more = if fleet.left_out.len() > NAMED { " The report lists the rest." } else { "" };
    (!named.is_empty()).then(|| Warning::new(key, format!("{count} left out. {}.{more}", named.join(". "))))
}

fn element_sets(study: &Coverage, key: &Key, fleet: &Fleet) -> Option<Warning> {
    if let Some(text) = &fleet.warning {
        return Some(Warning::new(key, text));
    }
    let days_from_epoch = |member: &Member| match member {
        Member::Tracked(set) => {
            let start = study.start.tt() - set.epoch.tt();
            start.abs().max((start + study.span()).abs()) / DAY
        }
        Member::Designed(_) => 0.0,
    };
    let farthest = fleet.members.iter().map(days_from_epoch).fold(0.0, f64::max);
    (farthest > ELEMENT_SET_LIFE).then(|| {
        let text = format!(
            "The span reaches {} days from an element set's epoch. That suits statistics, but single passes will be \
             mistimed: for a schedule, use a week or two.",
            fixed(farthest, 0)
        );
        Warning::new(key, text)
    })
}

/// The eastward drift of the mean longitude, °/day.
fn longitude_drift(orbit: &MeanElements) -> f64 {
    let rates = orbit.rates();
    (rates.arg_latitude + rates.raan - SIDEREAL_RATE).to_degrees() * DAY
}

/// A designed orbit that is nearly geosynchronous, and so drifts from its longitude.
fn drift(study: &Coverage, key: &Key, design: &Constellation, name: &str, orbit: &MeanElements) -> Option<Warning> {
    let rate = longitude_drift(orbit);
    let total = rate.abs() * study.scenario.days;
    if rate.abs() > NEARLY_SYNCHRONOUS || total <= GEO_BOX {
        return None;
    }
    let drifts_east = |semi_major_axis| longitude_drift(&MeanElements { semi_major_axis, ..*orbit }) > 0.0;
    let synchronous = boundary(40_000e3, 44_000e3, 40, drifts_east);
    let text = format!(
        "{name} is nearly geosynchronous, but drifts {} {} over the span, since nothing keeps it on station. To hold \
         its longitude, set the altitude to {} km, or the ground track to repeat after 1 revolution in 1 day.",
        quantity(total, "°"),
        if rate > 0.0 { "east" } else { "west" },
        fixed(1e-3 * (synchronous - RADIUS), 3)
    );
    let altitude = if matches!(design, Constellation::Walker { .. }) { "code" } else { "altitude_km" };
    Some(Warning::new(&key.at(altitude), text))
}

/// A designed orbit feels J₂ alone.
fn omitted_force(study: &Coverage, key: &Key, name: &str, orbit: &MeanElements) -> Option<Warning> {
    let days = study.scenario.days;
    let perigee = orbit.semi_major_axis * (1.0 - orbit.eccentricity) - RADIUS;
    let apogee = orbit.semi_major_axis * (1.0 + orbit.eccentricity) - RADIUS;
    // Nobody cancels the Sun's and Moon's pull on such orbits, as operators do in GEO.
    let is_distant = apogee > 50_000e3 && days > 30.0;
    let is_high_ellipse = apogee > 20_000e3 && orbit.eccentricity > 0.25 && days > 180.0;

    let text = if perigee < LOW_PERIGEE && days > 1.0 {
        format!(
            "{name} comes down to {} km, where drag lowers an orbit by kilometres a week or more. These figures \
             need thrusters to cancel it: the Orbit study gives the cost.",
            figure(1e-3 * perigee, 3)
        )
    } else if is_distant || is_high_ellipse {
        format!(
            "{name} climbs to {} km, where the Sun and Moon reshape an orbit within this span, and they are left \
             out. Use a shorter span, or see the change in the Orbit study.",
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
    let asked = scenario.requirement?;
    let joins_points = asked.scope == Scope::Area && study.targets.len() > 1;

    let text = if scenario.one_access_a_pass {
        let can_split = joins_points || matches!(scenario.sensor, Sensor::Sar { .. });
        (can_split && asked.limit_s < PASS_GAP).then(|| {
            format!(
                "With one access a pass, a satellite's gaps of under {} are not counted, and the requirement is \
                 shorter than that. Count every window.",
                round_duration(PASS_GAP)
            )
        })
    } else {
        let has_brief_gaps =
            |each: &ConstellationReport| each.summary.area.figures.min_revisit_s.is_some_and(|gap| gap < PASS_GAP);
        let averages_gaps = matches!(asked.figure, Figure::MeanRevisit | Figure::PercentileRevisit);
        (joins_points && averages_gaps && report.constellations.iter().any(has_brief_gaps)).then(|| {
            "One pass may count as several accesses to the area, which shortens its revisit, and more so on a finer \
             grid. Count one access a pass."
                .into()
        })
    };
    Some(Warning::new(&key("one_access_a_pass"), text?))
}

/// The grid is too coarse to stand for the area.
fn coarse_grid(study: &Coverage) -> Option<Warning> {
    let spacing_km = study.scenario.area.spacing_km()?;
    let apogee = |orbit: &MeanElements| orbit.semi_major_axis * (1.0 + orbit.eccentricity);
    let widest = |fleet: &Fleet| fleet.designs().map(apogee).reduce(f64::max);
    let radius = study.fleets.iter().filter_map(widest).reduce(f64::min);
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

/// The map sets the inclination and the altitude, which a local time or a repeat would.
fn swept_helpers(study: &Coverage) -> Option<Warning> {
    let index = study.scenario.sweep.as_ref()?.constellation as usize;
    let shape = study.scenario.constellations[index].layers().first()?.shape;
    let lost = match (shape.local_time_h, shape.repeat) {
        (Some(_), _) => "are not sun-synchronous, so their local time drifts",
        (_, Some(_)) => "do not repeat their ground track",
        (None, None) => return None,
    };
    let text = format!("The orbits on the map of inclination and altitude {lost}. Compare designs one by one instead.");
    Some(Warning::new(&key("sweep"), text))
}
