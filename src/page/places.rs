//! Finds a country, a sea or a city by its name, in `static/places.tsv`. The list is fetched when it is first needed.

use std::{cell::RefCell, rc::Rc};

use js_sys::{JsString, Uint8Array};

use super::browser;

struct Place {
    /// The name in the list of suggestions. That of a city ends with its country.
    listed: String,
    name: String,
    area_json: String,
}

thread_local! {
    static PLACES: RefCell<Rc<[Place]>> = RefCell::new(Rc::new([]));
}

/// Returns every place: the countries, then the seas, and then the cities from the largest down. There are none if the list
/// cannot be fetched.
async fn all() -> Rc<[Place]> {
    if PLACES.with_borrow(|places| places.is_empty())
        && let Ok(bytes) = browser::fetch("static/places.tsv").await
    {
        let place = |line: &str| {
            let [name, detail, area_json] = line.splitn(3, '\t').collect::<Vec<_>>().try_into().ok()?;
            let listed = if ["country", "sea"].contains(&detail) { name.into() } else { format!("{name}, {detail}") };
            Some(Place { listed, name: name.into(), area_json: area_json.into() })
        };
        PLACES.set(String::from_utf8_lossy(&Uint8Array::new(&bytes).to_vec()).lines().filter_map(place).collect());
    }
    PLACES.with_borrow(Rc::clone)
}

pub async fn names() -> Vec<String> {
    all().await.iter().map(|place| place.listed.clone()).collect()
}

/// Returns a name in lower case, with only its plain letters and digits.
fn folded(name: &str) -> String {
    let decomposed = String::from(JsString::from(name).normalize("NFD"));
    decomposed.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
}

/// Returns the name, a tab and the area's JSON of the place that has this name, or else of the first whose name begins so.
pub async fn find(text: &str) -> Option<String> {
    /// A shorter text may be a country's code, and is too short to stand for the start of a name.
    const MIN_START: usize = 4;

    let wanted = Some(folded(text)).filter(|wanted| !wanted.is_empty())?;
    let places = all().await;
    let is_named = |place: &&Place| [&place.listed, &place.name].iter().any(|name| folded(name) == wanted);
    let begins_so = |place: &&Place| wanted.len() >= MIN_START && folded(&place.name).starts_with(&wanted);
    let place = places.iter().find(is_named).or_else(|| places.iter().find(begins_so))?;
    Some(format!("{}\t{}", place.name, place.area_json))
}
