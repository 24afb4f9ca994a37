//! The fields of the constellations.

use serde_json::Value;

use super::layout_kinds::converted;
use crate::{
    format::{
        document, typed,
        walker::{self, Shell},
    },
    study::coverage::scenario::MAX_CONSTELLATIONS,
    view::form::{Control, Field, Form},
};

pub const KINDS: [(&str, &str); 4] = [
    ("Walker Delta or Star", r#"{"kind": "walker", "name": "", "code": "D:720:47:4/4/1"}"#),
    (
        "Steps in node and phase",
        r#"{"kind": "increments", "name": "", "altitude_km": 720, "inclination_deg": 47,
            "satellites": 4, "raan_step_deg": 90, "phase_step_deg": 90}"#,
    ),
    (
        "List of slots",
        r#"{"kind": "slots", "name": "", "altitude_km": 720, "inclination_deg": 47,
            "slots": [{"raan_deg": 0, "phase_deg": 0}, {"raan_deg": 0, "phase_deg": 180}]}"#,
    ),
    ("TLE or OMM", r#"{"kind": "catalog", "name": "", "text": ""}"#),
];

/// The two elements that every kind of layout has.
#[derive(Clone, Copy)]
enum Element {
    Altitude,
    Inclination,
}

impl Element {
    const BOTH: [Self; 2] = [Self::Altitude, Self::Inclination];

    fn key(self) -> &'static str {
        ["altitude_km", "inclination_deg"][self as usize]
    }

    /// The key of the helper that can set it instead.
    fn helper(self) -> &'static str {
        ["repeat", "local_time_h"][self as usize]
    }

    fn of_shell(self, shell: &mut Shell) -> &mut f64 {
        match self {
            Self::Altitude => &mut shell.altitude_km,
            Self::Inclination => &mut shell.inclination_deg,
        }
    }

    /// What a Walker code's errors call it.
    fn part(self) -> &'static str {
        match self {
            Self::Altitude => "the altitude",
            Self::Inclination => "the inclination",
        }
    }

    fn is_set_by_helper(self, layout: &Value) -> bool {
        !layout["orbit"][self.helper()].is_null()
    }

    /// Its value in each shell of a layout, unless a helper sets it.
    fn values(self, layout: &Value) -> Vec<f64> {
        if self.is_set_by_helper(layout) {
            return Vec::new();
        }
        let in_shells = shells(layout).into_iter().map(|mut shell| *self.of_shell(&mut shell));
        layout[self.key()].as_f64().into_iter().chain(in_shells).collect()
    }

    fn set(self, layout: &mut Value, value: f64) {
        // The value takes over from the helper that stood in for it.
        if let Some(shape) = layout.get_mut("orbit") {
            shape[self.helper()] = Value::Null;
        }
        match layout.get_mut(self.key()) {
            Some(slot) => *slot = typed::number(value),
            None => edit_shells(layout, |shells| shells.iter_mut().for_each(|shell| *self.of_shell(shell) = value)),
        }
    }

    /// The value that all layouts share, if they do.
    fn shared(self, layouts: &[Value]) -> Option<f64> {
        let values: Vec<f64> = layouts.iter().flat_map(|layout| self.values(layout)).collect();
        values.first().copied().filter(|first| values.iter().all(|value| value == first))
    }

    fn field<'f>(self, form: &'f mut Form, path: &str, value: Option<f64>) -> &'f mut Field {
        match self {
            Self::Altitude => form.derived_number(path, "Altitude", value).unit("km", 1.0).slider(200.0, 2000.0, 10.0),
            Self::Inclination => form.derived_number(path, "Inclination", value).unit("°", 1.0).slider(0.0, 120.0, 0.5),
        }
    }
}

fn shells(layout: &Value) -> Vec<Shell> {
    layout["code"].as_str().and_then(|code| walker::parse(code).ok()).unwrap_or_default()
}

fn edit_shells(layout: &mut Value, change: impl FnOnce(&mut [Shell])) {
    let mut shells = shells(layout);
    if !shells.is_empty() {
        change(&mut shells);
        layout["code"] = walker::write(&shells).into();
    }
}

fn layouts_mut(scenario: &mut Value) -> &mut [Value] {
    scenario["constellations"].as_array_mut().map_or(&mut [], Vec::as_mut_slice)
}

/// Each layout's index and name.
pub fn names(form: &Form) -> Vec<(Value, String)> {
    let name = |(index, layout): (usize, &Value)| match layout["name"].as_str().map(str::trim) {
        None | Some("") => (index.into(), format!("Constellation {}", index + 1)),
        Some(name) => (index.into(), name.into()),
    };
    form.list("constellations").iter().enumerate().map(name).collect()
}

/// Takes a cell of the map. Layouts that share one orbit move together, and stay comparable.
pub fn adopt(scenario: &mut Value, altitude: f64, inclination: f64) {
    let swept = scenario["sweep"]["constellation"].as_u64().unwrap_or_default() as usize;
    let layouts = layouts_mut(scenario);
    let together = Element::BOTH.iter().all(|element| element.shared(layouts).is_some());
    for (_, layout) in layouts.iter_mut().enumerate().filter(|(index, _)| together || *index == swept) {
        Element::Altitude.set(layout, altitude);
        Element::Inclination.set(layout, inclination);
    }
}

/// The sliders that move every layout at once.
pub fn shared_orbit(form: &mut Form) {
    let layouts = form.list("constellations");
    for element in Element::BOTH {
        let Some((index, first)) = layouts.iter().enumerate().find(|(_, layout)| !element.values(layout).is_empty())
        else {
            continue;
        };
        let is_walker = first["kind"] == "walker";
        let path = format!("constellations[{index}].{}", if is_walker { "code" } else { element.key() });
        let shared = element.shared(layouts);
        let field = element.field(form, &path, shared).on_edit(move |scenario, value| {
            for layout in layouts_mut(scenario).iter_mut().filter(|layout| !element.is_set_by_helper(layout)) {
                element.set(layout, value.as_f64().unwrap_or_default());
            }
        });
        if is_walker {
            field.part(element.part());
        }
        match (shared, element) {
            (None, _) => field.help("It differs between constellations. A value here sets them all."),
            (_, Element::Altitude) => field,
            (_, Element::Inclination) => field.help("The orbit's tilt from the equator."),
        };
    }
}

/// A section for each layout.
pub fn sections(form: &mut Form) {
    let names = names(form);
    for (index, (_, name)) in names.iter().enumerate() {
        let path = format!("constellations[{index}]");
        let at = |key: &str| format!("{path}.{key}");
        form.section(&path, name);
        form.text(&at("name"), "Name");
        let target = path.clone();
        form.kind(&path, "Layout", &KINDS, &["name"]).after_from(move |before, scenario| {
            if let Some(layout) = converted(document::get(before, &target), document::get(scenario, &target)) {
                document::set(scenario, &target, layout);
            }
        });
        let layout = form.get(&path);
        for element in Element::BOTH
            .into_iter()
            .filter(|element| layout.get(element.key()).is_some() && !element.values(layout).is_empty())
        {
            element.field(form, &at(element.key()), layout[element.key()].as_f64());
        }
        match layout["kind"].as_str() {
            Some("walker") => walker_fields(form, index),
            Some("catalog") => {
                let text = Control::Lines(layout["text"].as_str().unwrap_or_default().into());
                form.field(&at("text"), "Element sets", text)
                    .help("Paste TLEs or an OMM, and set the start near their epoch. Import does both.");
            }
            Some("increments") => {
                form.number(&at("satellites"), "Satellites").slider(1.0, 24.0, 1.0);
                form.number(&at("raan_step_deg"), "Node step")
                    .slider(0.0, 180.0, 2.5)
                    .help("How far east each orbit crosses the equator from the last.");
                form.number(&at("phase_step_deg"), "Phase step")
                    .slider(0.0, 360.0, 2.5)
                    .help("How far along its orbit each satellite is ahead of the last.");
            }
            _ => drop(
                form.rows(&at("slots"), "Slots", &["raan_deg", "phase_deg"], false)
                    .help("A satellite on each line: its node, then its phase, in degrees."),
            ),
        }
        if form.has(&at("orbit")) {
            shape_fields(form, &at("orbit"));
        }
        if names.len() < MAX_CONSTELLATIONS {
            let mut copy = layout.clone();
            copy["name"] = "".into();
            form.add_button("Compare with a copy", "constellations", copy);
        }
        if names.len() > 1 {
            form.remove_button("Remove", "constellations", index).after(move |scenario| renumber(scenario, index));
        }
    }
}

fn shape_fields(form: &mut Form, shape: &str) {
    let at = |key: &str| format!("{shape}.{key}");
    form.number(&at("eccentricity"), "Eccentricity")
        .slider(0.0, 0.8, 0.005)
        .help("0 is a circle. The altitude is then the mean of the highest and the lowest.");
    if *form.get(&at("eccentricity")) != 0 {
        form.number(&at("arg_perigee_deg"), "Argument of perigee")
            .slider(0.0, 360.0, 5.0)
            .help("From the node to the lowest point: 270° lingers in the north.");
    }
    form.optional(&at("local_time_h"), "Sun-synchronous", "10.5")
        .help("Sets the inclination so that the orbit keeps its angle to the Sun.");
    if form.has(&at("local_time_h")) {
        form.number(&at("local_time_h"), "Local time northward")
            .unit("h", 1.0)
            .slider(0.0, 24.0, 0.25)
            .help("At the equator. Southward it is 12 h later.");
    }
    form.optional(&at("repeat"), "Repeating ground track", r#"{"revolutions": 29, "days": 2}"#)
        .help("Sets the altitude so that the track closes. \"All figures\" shows the result.");
    if form.has(&at("repeat")) {
        form.number(&at("repeat.revolutions"), "Revolutions");
        form.number(&at("repeat.days"), "In");
    }
}

/// Keeps the keys that name a layout right, once the one at `index` is gone.
fn renumber(scenario: &mut Value, index: usize) {
    for path in ["sweep.constellation", "view.constellation", "view.minus"] {
        if let Some(chosen) = document::get(scenario, path).as_u64().filter(|&chosen| chosen >= index as u64) {
            document::set(scenario, path, chosen.saturating_sub(1).into());
        }
    }
}

/// The code, and the same values as a form. Editing either changes the other.
fn walker_fields(form: &mut Form, index: usize) {
    type Count = fn(&mut Shell) -> &mut u32;
    /// Each one's label, its name in the code's errors, and its help.
    const COUNTS: [(&str, &str, &str, Count); 3] = [
        ("Satellites", "the number of satellites", "In all the planes together.", |shell| &mut shell.satellites),
        ("Planes", "the number of planes", "", |shell| &mut shell.planes),
        ("Phasing", "the phasing", "Each plane leads the last by this many times 360° ÷ satellites.", |shell| {
            &mut shell.phasing
        }),
    ];
    let path = format!("constellations[{index}].code");
    form.text(&path, "Walker code")
        .help("D or S : altitude : inclination : satellites / planes / phasing. Join shells with +.");
    let layout = form.get(&format!("constellations[{index}]"));
    let shells = shells(layout);
    for (seat, mut shell) in shells.iter().copied().enumerate().take(6) {
        let change = move |scenario: &mut Value, change: &dyn Fn(&mut Shell)| {
            edit_shells(&mut layouts_mut(scenario)[index], |shells| shells.get_mut(seat).into_iter().for_each(change));
        };
        let label = if shells.len() > 1 { format!("Shell {}", seat + 1) } else { "Pattern".into() };
        let patterns = vec!["Delta: nodes over 360°".into(), "Star: nodes over 180°".into()];
        form.field("", &label, Control::Choice(Some(shell.star.into()), patterns))
            .on_edit(move |scenario, choice| change(scenario, &|shell| shell.star = choice == 1));
        for element in Element::BOTH.into_iter().filter(|element| !element.is_set_by_helper(layout)) {
            element.field(form, &path, Some(*element.of_shell(&mut shell))).part(element.part()).on_edit(
                move |scenario, value| {
                    change(scenario, &|shell| *element.of_shell(shell) = value.as_f64().unwrap_or_default());
                },
            );
        }
        for (label, part, help, count) in COUNTS {
            form.derived_number(&path, label, Some((*count(&mut shell)).into())).part(part).help(help).try_edit(
                move |scenario, value| {
                    let whole = typed::read::<u32>(&value, &[]).map_err(|error| error.problem().to_string())?;
                    change(scenario, &|shell| *count(shell) = whole);
                    Ok(())
                },
            );
        }
    }
}
