//! Gives imported horizon profiles to a study's stations, and shows what was read.

use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    format::{
        error::{key, listed, quoted},
        horizon::Skyline,
        import::choices::{Choice, Menu, Reading, Remark},
        number::{counted, fixed},
    },
    model::{
        horizon::{self, HorizonPoint},
        station::Station,
    },
    numeric::range,
    view::proposal::Proposal,
};

/// The most stations that a message names.
const NAMED: usize = 8;
const COMPASS_POINTS: [(&str, f64); 5] =
    [("North", 0.0), ("East", 90.0), ("South", 180.0), ("West", 270.0), ("North", 360.0)];
/// The chart's azimuths reach this far past north at each end, °, which leaves room for the label "North".
const AZIMUTH_MARGIN_DEG: f64 = 20.0;
/// The chart's elevations span at least this much, °.
const MIN_SPAN_DEG: f64 = 5.0;

/// A horizon profile, with the index of the station that it is assigned to.
type Assignment<'a> = (usize, &'a Skyline);

fn index_by_name(names: &[String], wanted: &str) -> Option<usize> {
    names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase())
}

fn quoted_names<'a>(names: impl Iterator<Item = &'a String>) -> String {
    listed(names.take(NAMED).map(|name| quoted(name)), "and")
}

/// Returns the index of the station that gets a file's only horizon profile: the user's choice, or else the station
/// that the file names, or else `usual`.
fn taker(names: &[String], usual: usize, skyline: &Skyline, reading: &mut Reading) -> Result<usize, Remark> {
    let taken = match &reading.choices.station {
        None => index_by_name(names, &skyline.station).or(Some(usual.min(names.len() - 1))),
        Some(chosen) => {
            let by_number = chosen.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number));
            by_number.map(|number| number - 1).or_else(|| index_by_name(names, chosen))
        }
    };
    reading.offers.stations = Menu { names: names.to_vec(), taken };

    let chosen = quoted(reading.choices.station.as_deref().unwrap_or_default());
    let index =
        taken.ok_or_else(|| Remark::about(Choice::Station, format!("No station has the name or number {chosen}.")))?;
    if !skyline.station.is_empty() && index_by_name(names, &skyline.station) != Some(index) {
        reading.note(format!("The file calls its station {}.", quoted(&skyline.station)));
    }
    Ok(index)
}

/// Assigns each of several horizon profiles to the station of the same name, and notes the profiles that match no
/// station.
fn by_name<'a>(
    names: &[String],
    skylines: &'a [Skyline],
    reading: &mut Reading,
) -> Result<Vec<Assignment<'a>>, Remark> {
    let mut assignments = Vec::new();
    let mut unknown = Vec::new();
    for skyline in skylines {
        match index_by_name(names, &skyline.station) {
            Some(index) if assignments.iter().all(|&(taken, _)| taken != index) => assignments.push((index, skyline)),
            _ => unknown.push(&skyline.station),
        }
    }

    let left_out = quoted_names(unknown.iter().copied());
    if assignments.is_empty() {
        return Err(Remark::new(format!(
            "The file contains the horizon profiles of {left_out}, but no station has one of those names. The stations \
             are {}. Rename a station, or import a file with one profile.",
            quoted_names(names.iter())
        )));
    }
    if !unknown.is_empty() {
        reading.note(format!("The rows for {left_out} are not used, since they match no remaining station."));
    }
    Ok(assignments)
}

/// Gives a file's horizon profiles to `stations`. A single profile goes to the station at the index `usual`, unless the
/// user or the file names another. Several profiles are matched to the stations by name.
pub fn propose(
    stations: &mut [Station],
    usual: usize,
    skylines: &[Skyline],
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    let names: Vec<String> = stations.iter().enumerate().map(|(index, station)| station.label(index)).collect();
    if names.is_empty() {
        return Err(Remark::new(
            "This is a horizon profile, but the scenario has no station to apply it to. Add a station first.",
        ));
    }
    let assignments = match skylines {
        [only] => vec![(taker(&names, usual, only, reading)?, only)],
        several => by_name(&names, several, reading)?,
    };

    let mut outlines = Vec::new();
    for &(index, skyline) in &assignments {
        key("The profile").count(skyline.directions.len(), 1, horizon::MAX_POINTS)?;
        let point = |&[azimuth_deg, elevation_deg]: &Xy| HorizonPoint { azimuth_deg, elevation_deg };
        stations[index].horizon = Some(skyline.directions.iter().map(point).collect());
        note_dip(&stations[index], &names[index], skyline, reading);
        outlines.push((names[index].as_str(), outline(&stations[index], skyline)));
    }

    let summary = match assignments[..] {
        [(index, skyline)] => {
            format!(
                "A horizon profile of {} will be applied to {}.",
                counted(skyline.directions.len(), "point", "points"),
                names[index]
            )
        }
        _ => format!("{} stations will each get their own horizon profile.", assignments.len()),
    };
    Ok(Proposal { chart: Some(panorama(outlines)), ..Proposal::new(summary) })
}

/// Notes a skyline that dips below the horizontal, where the station's mask may still hide the sky.
fn note_dip(station: &Station, name: &str, skyline: &Skyline, reading: &mut Reading) {
    let [lowest, _] = range(skyline.directions.iter().map(|&[_, elevation]| elevation));
    if lowest < station.min_elevation_deg.unwrap_or(0.0).min(0.0) {
        reading.note(format!(
            "The skyline of {name} dips to {}°, but a satellite must also clear the elevation mask. Lower the mask to \
             track below the horizontal.",
            fixed(lowest, 1)
        ));
    }
}

/// Returns a skyline's points in order of azimuth, continued to north at both ends.
fn outline(station: &Station, skyline: &Skyline) -> Vec<Xy> {
    let mut points = skyline.directions.clone();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));

    // Where one end is at north, the other end meets it there.
    let (first, last) = (points[0], points[points.len() - 1]);
    let between = station.skyline().map_or(first[1], |horizon| horizon.elevation_deg(0.0));
    if first[0] > 0.0 {
        points.insert(0, [0.0, between]);
    }
    if last[0] < 360.0 {
        points.push([360.0, if first[0] == 0.0 { first[1] } else { between }]);
    }
    points
}

/// Draws skylines as they would be seen from their stations, with the compass points above them.
fn panorama(outlines: Vec<(&str, Vec<Xy>)>) -> Chart {
    let [lowest, highest] = range(outlines.iter().flat_map(|(_, points)| points).map(|&[_, elevation]| elevation));
    let floor = lowest.min(0.0);
    let span = (highest - floor).max(MIN_SPAN_DEG);
    let above = |share: f64| floor + share * span;

    let mut layers = Vec::new();
    if let [(_, points)] = &outlines[..] {
        let ground = points.iter().copied().chain([[360.0, floor], [0.0, floor]]).collect();
        layers.push(Layer::new("", Ink::Muted, Mark::Fill(vec![ground])).guide());
    }
    for (name, azimuth) in COMPASS_POINTS {
        let meridian = vec![[azimuth, floor], [azimuth, above(1.08)]];
        layers.push(Layer::new("", Ink::Muted, Mark::Lines(vec![meridian])).dashed(1).sized(1.0).guide());
        layers.push(Layer::new(name, Ink::Text, Mark::Text([azimuth, above(1.17)])).guide().unlisted());
    }
    layers.extend(outlines.into_iter().enumerate().map(|(index, (name, points))| Layer::curve(name, index, points)));

    let azimuth = Axis::linear("Azimuth from north", "°").range(-AZIMUTH_MARGIN_DEG, 360.0 + AZIMUTH_MARGIN_DEG);
    let elevation = Axis::linear("Elevation", "°").range(floor, above(1.27));
    Chart::new("preview", "Imported horizon profile", azimuth, elevation).with(layers)
}
