//! What the previews of imports have in common.

use serde_json::Value;

use super::View;
use crate::{
    InputError,
    app::sheet::{Preview, Table, or_dash},
    astro::catalog::Sgp4,
    chart::{Chart, Ink, Layer, Mark, Symbol, Xy, map::Window},
    format::{
        catalog::{self, Entry},
        error::{Checked, quoted},
        import::unreadable,
        number::{exact, fixed},
        places::Location,
    },
    study::carried::Carried,
};

/// The most rows that a preview lists.
const LISTED: usize = 100;

pub fn satellites(entries: &[Entry]) -> Table {
    let mut table =
        Table::new("The element sets", ["Satellite", "Epoch", "Revolutions a day", "Inclination, °", "Eccentricity"]);
    for Entry { name, set, .. } in entries.iter().take(LISTED) {
        table.row(
            name,
            [
                set.epoch.to_string(),
                fixed(set.revolutions_a_day, 4),
                fixed(set.inclination_deg, 2),
                fixed(set.eccentricity, 5),
            ],
        );
    }
    table
}

pub fn places(places: &[Location]) -> (Table, Chart) {
    let mut table = Table::new("The places", ["Name", "Latitude, °N", "Longitude, °E", "Height, m"]);
    places.iter().take(LISTED).for_each(|place| {
        table.row(&place.name, [exact(place.lat_deg), exact(place.lon_deg), or_dash(place.height_m, exact)])
    });
    let points: Vec<Xy> = places.iter().map(|place| [place.lon_deg, place.lat_deg]).collect();
    let window = Window::around(&points, 8.0, 2.0);
    let dots = Layer::new(
        "",
        Ink::Highlight,
        Mark::Points(points.into_iter().map(|point| window.place(point)).collect(), Symbol::Dot),
    )
    .sized(3.0);
    (table, window.chart("preview", "Where they are").with(window.outlines()).with([dots]))
}

/// For a study of one satellite: the first element set becomes its orbit.
pub fn orbit<S: View>(mut scenario: Value, text: &str) -> Checked<Preview> {
    if !catalog::looks_like_one(text) {
        return Err(InputError::whole(
            "This study takes a satellite as a TLE or an OMM, and this is neither. Areas and points go into Coverage.",
        ));
    }
    let entries = catalog::parse(text).map_err(unreadable)?;
    let Entry { name, line, set, .. } = &entries[0];
    // A scenario's epoch is a whole second.
    let epoch = set.epoch.after(set.epoch.ut1().round() - set.epoch.ut1());
    let carried = Sgp4::new(set, epoch).and_then(|model| Carried::osculating(&model.state(0.0)?, epoch));
    let carried =
        carried.ok_or_else(|| unreadable(format!("line {line}: {} has no orbit at its epoch", quoted(name))))?;
    S::receive(&mut scenario, &carried);
    let others = (entries.len() > 1).then(|| "Only the first element set is used.".into());
    let notes = others.into_iter().chain(super::loss(S::NAME, &carried)).collect();
    Ok(Preview {
        summary: format!("The orbit will become that of {name}, at {epoch}."),
        notes,
        table: Some(satellites(&entries[..1])),
        ..Preview::new(&scenario)
    })
}
