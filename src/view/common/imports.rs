//! The parts of importing a file that the studies share: catalogues of element sets, one satellite's orbit, and places.

use serde_json::{Value, json};

use crate::{
    astro::catalog::Sgp4,
    chart::{Chart, Ink, Layer, Mark, Symbol, Xy, map::Window},
    format::{
        catalog::{Catalog, Entry},
        document,
        error::{listed, quoted},
        import::{
            Import,
            choices::{Choice, Menu, Reading, Remark},
        },
        number::{counted, exact, fixed, grouped},
        place_line::Location,
        state::StateVector,
        typed,
    },
    model::copied_orbit::CopiedOrbit,
    view::{
        View, orbit_copy,
        proposal::Proposal,
        sheet::{Table, or_dash},
    },
};

/// The most rows that a preview lists.
const LISTED: usize = 100;
/// The most satellites that a menu lists. The user reaches the others by filtering on the name.
const OFFERED: usize = 500;

fn caption(count: usize) -> String {
    if count > LISTED { format!("The first {LISTED} of {}.", grouped(count)) } else { String::new() }
}

/// Returns the table of element sets for an import's preview.
pub fn satellites(entries: &[Entry]) -> Table {
    let headings = ["Satellite", "Epoch", "Mean motion, rev/day", "Inclination, °", "Eccentricity"];
    let mut table = Table::new("The element sets", headings).caption(caption(entries.len()));
    for Entry { name, set, .. } in entries.iter().take(LISTED) {
        let cells = [
            set.epoch.to_string(),
            fixed(set.revolutions_a_day, 4),
            fixed(set.inclination_deg, 2),
            fixed(set.eccentricity, 5),
        ];
        table.row(name, cells);
    }
    table
}

/// Returns the proposal for an import of places, with `summary` and with a table and a map of the places.
pub fn places(summary: String, places: &[Location]) -> Proposal {
    let headings = ["Name", "Latitude, °N", "Longitude, °E", "Height, m", "Mask, °"];
    let mut table = Table::new("The places", headings).caption(caption(places.len()));
    for place in places.iter().take(LISTED) {
        let cells = [
            exact(place.lat_deg),
            exact(place.lon_deg),
            or_dash(place.height_m, exact),
            or_dash(place.mask_deg, exact),
        ];
        table.row(&place.name, cells);
    }

    let points: Vec<Xy> = places.iter().map(|place| [place.lon_deg, place.lat_deg]).collect();
    let window = Window::around(&points, 8.0, 2.0);
    let chart: Chart =
        window.chart("preview", "Where they are").with(window.background()).with([dots(window, &points)]);
    Proposal { table: Some(table), chart: Some(chart), ..Proposal::new(summary) }
}

/// Marks points, each a longitude and a latitude in degrees, on a map.
pub fn dots(window: Window, points: &[Xy]) -> Layer {
    let placed = points.iter().map(|&point| window.place(point)).collect();
    Layer::new("", Ink::Highlight, Mark::Points(placed, Symbol::Dot)).sized(3.0)
}

/// Keeps the catalogue entries whose names contain the user's filter text, ignoring case. It fails if no name does.
pub fn filter(catalog: &mut Catalog, reading: &mut Reading) -> Result<(), Remark> {
    let wanted = reading.choices.filter.trim().to_lowercase();
    reading.offers.filter = catalog.entries.len() > 1 || !wanted.is_empty();

    catalog.entries.retain(|entry| entry.name.to_lowercase().contains(&wanted));
    catalog.left_out.retain(|entry| entry.name.to_lowercase().contains(&wanted));
    if catalog.entries.is_empty() && catalog.left_out.is_empty() {
        let problem = format!("No satellite's name contains {}.", quoted(&reading.choices.filter));
        return Err(Remark::about(Choice::Filter, problem));
    }
    Ok(())
}

/// Adds a note if any element set has no checksum, because a mistyped digit in it would go unnoticed.
pub fn note_unchecked(entries: &[Entry], reading: &mut Reading) {
    let unchecked: Vec<&Entry> = entries.iter().filter(|entry| entry.is_unchecked).collect();
    if let Some(first) = unchecked.first() {
        let count = counted(unchecked.len(), "element set has", "element sets have");
        reading.note(format!("{count} no checksum (line {}), so a mistyped digit would go unnoticed.", first.line));
    }
}

/// Returns a sentence for each catalogue entry that cannot be used.
pub fn left_out(catalog: &Catalog) -> Vec<String> {
    catalog.left_out.iter().map(|each| format!("{each}.")).collect()
}

fn menu_label(entry: &Entry) -> String {
    format!("{}, line {}", entry.name, entry.line)
}

/// Returns the index of the newest element set whose menu label, name or catalogue number is `chosen`.
fn newest_match(entries: &[Entry], chosen: &str, reading: &mut Reading) -> Option<usize> {
    let is_match = |entry: &Entry| {
        menu_label(entry) == chosen
            || entry.name.eq_ignore_ascii_case(chosen)
            || entry.number.trim_start_matches('0') == chosen.trim_start_matches('0')
    };
    let matches: Vec<usize> = (0..entries.len()).filter(|&index| is_match(&entries[index])).collect();
    if matches.len() > 1 {
        reading.note(format!("{} element sets match, and the newest is used.", grouped(matches.len())));
    }

    let epoch = |index: usize| entries[index].set.epoch.tt();
    matches.into_iter().max_by(|&a, &b| epoch(a).total_cmp(&epoch(b)))
}

/// Returns the newest element set of the satellite that the user chose, or the first entry if the user chose none.
fn pick<'a>(entries: &'a [Entry], reading: &mut Reading) -> Result<&'a Entry, Remark> {
    let taken = match reading.choices.satellite.clone() {
        None => Some(0),
        Some(chosen) => newest_match(entries, &chosen, reading),
    };

    if entries.len() > 1 {
        let names = entries.iter().take(OFFERED).map(menu_label).collect();
        reading.offers.satellites = Menu { names, taken };
        if reading.choices.satellite.is_none() {
            let note = format!("This study takes one satellite: the first of {} is used.", grouped(entries.len()));
            reading.notes.push(Remark::about(Choice::Satellite, note));
        }
    }
    taken.map(|index| &entries[index]).ok_or_else(|| {
        let chosen = quoted(reading.choices.satellite.as_deref().unwrap_or_default());
        Remark::about(Choice::Satellite, format!("No usable element set has the name or number {chosen}."))
    })
}

/// Returns the osculating orbit that SGP4 gives for an element set at its epoch, which is rounded to the nearest
/// second.
fn at_epoch(entry: &Entry) -> Option<CopiedOrbit> {
    let epoch = entry.set.epoch.after(entry.set.epoch.ut1().round() - entry.set.epoch.ut1());
    let state = Sgp4::new(&entry.set, epoch)?.state(0.0).filter(|state| !entry.set.is_decayed(state))?;
    Some(CopiedOrbit { element_set: Some(entry.text()), ..CopiedOrbit::osculating(&state, epoch)? })
}

/// Returns a scenario as a JSON document, with the format's version and the study's name.
fn as_document<S: View>(scenario: &S::Scenario) -> Value {
    let envelope = json!({"version": document::VERSION, "study": S::NAME});
    document::enveloped(&envelope, typed::write(scenario))
}

/// Gives the scenario a copied orbit, and notes which parts of the orbit are lost and which other inputs change.
fn receive<S: View>(
    scenario: &mut S::Scenario,
    copied: &CopiedOrbit,
    name: &str,
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    let before = as_document::<S>(scenario);
    S::receive(scenario, copied);
    let after = as_document::<S>(scenario);

    if let Some(loss) = orbit_copy::loss(&after, copied) {
        reading.note(loss);
    }
    if let Some(side_effects) = orbit_copy::side_effects(&before, &after) {
        reading.note(side_effects);
    }

    let epoch = copied.start.as_ref().map_or("", |start| &start.epoch);
    Ok(Proposal::new(format!("The orbit will become that of {name}, at {epoch}.")))
}

/// Imports the state of an OPM or an ephemeris as the scenario's orbit and epoch.
pub fn state<S: View>(
    scenario: &mut S::Scenario,
    given: &StateVector,
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    let copied = CopiedOrbit::of_state(given).ok_or_else(|| {
        Remark::new("This state is not on a closed orbit round the Earth. Check its units, which in an OPM or OEM are km and km/s.")
    })?;
    if !given.unused.is_empty() {
        let unused = listed(&given.unused, "and");
        reading.note(format!("Only the first state vector is imported. Not used: {unused}."));
    }
    let mut proposal = receive::<S>(scenario, &copied, &given.name, reading)?;

    let mut table = Table::new("The orbit", ["Satellite", "Mean altitude, km", "Inclination, °", "Eccentricity"]);
    let eccentricity = copied.mean.unwrap_or_default().eccentricity;
    let inclination = or_dash(copied.inclination_deg, |degrees| fixed(degrees, 2));
    table.row(&given.name, [fixed(copied.altitude_km, 1), inclination, fixed(eccentricity, 5)]);
    proposal.table = Some(table);
    Ok(proposal)
}

/// Imports an element set or a state vector as the orbit of a study of one satellite. Any other kind of file is
/// refused.
pub fn orbit<S: View>(scenario: &mut S::Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
    let mut catalog = match import {
        Import::Satellites(catalog, _) => catalog,
        Import::State(given) => return state::<S>(scenario, &given, reading),
        Import::Horizon(_) => return Err(Remark::new("This is a horizon profile, but this study has no stations.")),
        _ => {
            reading.offers = Default::default();
            return Err(Remark::new(
                "This study imports a satellite, as a TLE, OMM, OPM or OEM. Import areas and points in the Coverage study.",
            ));
        }
    };
    filter(&mut catalog, reading)?;
    catalog.leave_out(|entry| at_epoch(entry).is_none().then(|| "it has no orbit at its epoch".into()));
    catalog.check_any().map_err(Remark::of_problem)?;

    let entry = pick(&catalog.entries, reading)?;
    let taken = std::slice::from_ref(entry);
    note_unchecked(taken, reading);
    let proposal = receive::<S>(scenario, &at_epoch(entry).unwrap_or_default(), &entry.name, reading)?;
    Ok(Proposal { table: Some(satellites(taken)), left_out: left_out(&catalog), ..proposal })
}
