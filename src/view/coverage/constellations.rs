//! The form fields of the coverage study's constellations.

use serde_json::Value;

use super::{
    conversion::converted,
    edits,
    element::{self, Element},
};
use crate::{
    format::{typed, walker::Shell},
    model::shape::USUAL_SPREAD_H,
    model::{constellation::Constellation, shape::Shape},
    study::coverage::scenario::{MAX_CONSTELLATIONS, Scenario},
    view::{
        common::{
            orbit_kinds::{self, Locator, OrbitAt, locator},
            shape,
        },
        form::{Control, Field, Form, Role, chosen_index},
    },
};

/// Each type of constellation: its label, and the JSON that it starts as.
const KINDS: [(&str, &str); 6] = [
    ("Walker Delta or Star", r#"{"kind": "walker", "name": "", "code": "D:720:47:4/4/1"}"#),
    (
        "RAAN and phase steps",
        r#"{"kind": "increments", "name": "", "altitude_km": 720, "inclination_deg": 47,
            "satellites": 4, "raan_step_deg": 90, "phase_step_deg": 90}"#,
    ),
    (
        "List of slots",
        r#"{"kind": "slots", "name": "", "altitude_km": 720, "inclination_deg": 47,
            "slots": [{"raan_deg": 0, "phase_deg": 0}, {"raan_deg": 0, "phase_deg": 180}]}"#,
    ),
    ("TLE or OMM", r#"{"kind": "catalog", "name": "", "text": ""}"#),
    (
        "One satellite",
        r#"{"kind": "satellite", "name": "", "orbit": {"kind": "mean", "altitude_km": 550, "inclination_deg": 97.6}}"#,
    ),
    ("List of orbits", r#"{"kind": "orbits", "name": "", "orbits": [{"altitude_km": 550, "inclination_deg": 53}]}"#),
];

/// The most shells of a Walker code that get their own fields. Further shells can be edited only in the code's text.
const MAX_SHELLS_WITH_FIELDS: usize = 6;

/// One of the numbers in Walker's T/P/F notation.
struct WalkerNumber {
    label: &'static str,
    role: Option<Role>,
    help: &'static str,
    /// The name of this number in the error messages about a Walker code.
    part: &'static str,
    of_shell: fn(&mut Shell) -> &mut u32,
}

const WALKER_NUMBERS: [WalkerNumber; 3] = [
    WalkerNumber {
        label: "Satellites",
        role: Some(Role::SatelliteCount),
        help: "In all the planes together.",
        part: "the number of satellites",
        of_shell: |shell| &mut shell.satellites,
    },
    WalkerNumber {
        label: "Planes",
        role: None,
        help: "",
        part: "the number of planes",
        of_shell: |shell| &mut shell.planes,
    },
    WalkerNumber {
        label: "Phasing",
        role: None,
        help: "Each plane's satellites lead those of the previous plane by this many times 360° ÷ satellites.",
        part: "the phasing",
        of_shell: |shell| &mut shell.phasing,
    },
];

/// Returns the options of a menu of constellations: each constellation's index and name.
pub fn options(constellations: &[Constellation]) -> Vec<(Value, String)> {
    constellations.iter().enumerate().map(|(index, each)| (index.into(), each.name(index))).collect()
}

/// Returns a locator that finds the orbit of the constellation at `index`, if that constellation is a single satellite.
pub fn orbit_locator(index: usize) -> impl Locator<Scenario> {
    locator(move |scenario: &mut Scenario| match scenario.constellations.get_mut(index)? {
        Constellation::Satellite { orbit, .. } => Some(OrbitAt { epoch: &mut scenario.start, orbit }),
        _ => None,
    })
}

/// Adds a form section for each constellation.
pub fn sections(form: &mut Form, constellations: &[Constellation]) {
    for (index, constellation) in constellations.iter().enumerate() {
        let path = format!("constellations[{index}]");
        form.section(&path, &constellation.name(index));
        form.text(&format!("{path}.name"), "Name");
        form.kind(&path, "Constellation type", &KINDS, &["name"])
            .then_from(move |before, after| keep_satellites(before, after, index));

        for element in Element::BOTH {
            let value = element.own_value(constellation);
            if value.is_some() && !element.is_constrained(constellation) {
                element_field(form, element, &format!("{path}.{}", element_key(element)), value);
            }
        }
        fields_of_kind(form, index, constellation);
        if let Some(shape) = element::shape(constellation) {
            shape_fields(form, index, shape, matches!(constellation, Constellation::Walker { .. }));
        }

        if constellations.len() < MAX_CONSTELLATIONS {
            let copy = element::named(constellation.clone(), String::new());
            form.add_button("Compare with a copy", "constellations", typed::write(&copy));
        }
        if constellations.len() > 1 {
            form.remove_button("Remove", "constellations", index)
                .then(move |scenario| edits::renumber(scenario, index));
        }
    }
}

/// After a change of type, gives the constellation at `index` the satellites that it had before.
fn keep_satellites(before: &Scenario, after: &mut Scenario, index: usize) {
    let Some(old) = before.constellations.get(index) else { return };
    let Some(new) = after.constellations.get_mut(index) else { return };
    if let Some(constellation) = converted(old, new) {
        *new = constellation;
    }
}

pub fn element_key(element: Element) -> &'static str {
    match element {
        Element::Altitude => "altitude_km",
        Element::Inclination => "inclination_deg",
    }
}

/// Returns the name of an orbital element in the error messages about a Walker code.
pub fn walker_part(element: Element) -> &'static str {
    match element {
        Element::Altitude => "the altitude",
        Element::Inclination => "the inclination",
    }
}

pub fn element_field<'f>(form: &'f mut Form, element: Element, path: &str, value: Option<f64>) -> &'f mut Field {
    match element {
        Element::Altitude => form
            .derived_number(path, "Altitude", value)
            .role(Role::Altitude)
            .unit("km", 1.0)
            .slider(200.0, 2000.0, 10.0),
        Element::Inclination => form
            .derived_number(path, "Inclination", value)
            .role(Role::Inclination)
            .unit("°", 1.0)
            .slider(0.0, 120.0, 0.5),
    }
}

fn fields_of_kind(form: &mut Form, index: usize, constellation: &Constellation) {
    let at = |key: &str| format!("constellations[{index}].{key}");
    match constellation {
        Constellation::Walker { .. } => walker_fields(form, index, constellation),
        Constellation::Increments { .. } => {
            form.number(&at("satellites"), "Satellites").role(Role::SatelliteCount).slider(1.0, 24.0, 1.0);
            form.number(&at("raan_step_deg"), "RAAN step")
                .slider(0.0, 180.0, 2.5)
                .help("How far east of the previous orbit each orbit crosses the equator.");
            form.number(&at("phase_step_deg"), "Phase step")
                .slider(0.0, 360.0, 2.5)
                .help("How far each satellite is ahead of the previous one, in argument of latitude.");
        }
        Constellation::Slots { .. } => {
            form.rows(&at("slots"), "Slots", &["raan_deg", "phase_deg"], false)
                .help("A satellite on each line: its RAAN, then its argument of latitude, in degrees.");
        }
        Constellation::Satellite { .. } => {
            orbit_kinds::choice(form, &at("orbit"), orbit_locator(index));
            orbit_kinds::outline(form, &at("orbit"), orbit_locator(index));
            orbit_kinds::detail(form, &at("orbit"), orbit_locator(index));
        }
        Constellation::Orbits { .. } => {
            let columns =
                &["altitude_km", "inclination_deg", "raan_deg", "phase_deg", "eccentricity", "arg_perigee_deg"];
            form.rows(&at("orbits"), "Orbits", columns, false).help(
                "A satellite on each line: altitude in km, inclination, RAAN, argument of latitude, eccentricity and argument of perigee.",
            );
        }
        Constellation::Catalog { text, .. } => {
            form.field(&at("text"), "Element sets", Control::Lines(text.clone()))
                .help("Paste TLEs or an OMM, and set the start near their epoch. Import does both.");
        }
    }
}

fn shape_fields(form: &mut Form, index: usize, present: &Shape, is_walker: bool) {
    let path = format!("constellations[{index}].orbit");
    shape::ellipse(form, &path, present);

    let choose = move |scenario: &mut Scenario, node| {
        if let Some(constellation) = scenario.constellations.get_mut(index) {
            element::set_node(constellation, node);
        }
    };
    shape::sun_synchronous_choice(form, &path, Some(shape::node_of(present)), choose)
        .help("Sets the inclination so that the orbit keeps its angle to the Sun.");
    if present.local_time_h.is_some() {
        shape::local_time(form, &path, present.node, present.local_time_h);
    }

    let spread = format!("{path}.local_time_spread_h");
    if (is_walker && present.local_time_h.is_some()) || form.has(&spread) {
        form.optional(&spread, "Spread the planes in local time", &USUAL_SPREAD_H.to_string())
            .help("If this is off, a Walker Delta spreads the planes over 24 h, and a Star over 12 h.");
    }
    if form.has(&spread) {
        form.number(&spread, "Local time spread").unit("h", 1.0).slider(0.0, 12.0, 0.25);
    }
    shape::repeat(form, &path, present);
}

/// Adds the text field of a Walker code, and a field for each value in the code. Editing either updates the other.
fn walker_fields(form: &mut Form, index: usize, constellation: &Constellation) {
    let path = format!("constellations[{index}].code");
    let Constellation::Walker { code: flown, .. } = constellation.as_flown() else { return };
    form.field(&path, "Walker code", Control::Text(flown.clone()))
        .help("D or S : altitude : inclination : satellites / planes / phasing. Join shells with +.")
        .edits(move |scenario: &mut Scenario, typed| {
            if let Some(Constellation::Walker { code, .. }) = scenario.constellations.get_mut(index)
                && typed != flown
            {
                *code = typed.as_str().unwrap_or_default().into();
            }
            Ok(())
        })
        .explained(move |before, after| overruled(before, after, index));

    let shells = element::shells(constellation);
    for (shell_index, mut shell) in shells.iter().copied().enumerate().take(MAX_SHELLS_WITH_FIELDS) {
        let label = if shells.len() > 1 { format!("Shell {}", shell_index + 1) } else { "Pattern".into() };
        let patterns = vec!["Delta: RAANs over 360°".into(), "Star: RAANs over 180°".into()];
        form.field("", &label, Control::Choice(Some(shell.star.into()), patterns)).edits(move |scenario, choice| {
            edit_shell(scenario, index, shell_index, |shell| shell.star = chosen_index(&choice) == 1);
            Ok(())
        });

        for element in Element::BOTH {
            if element.is_constrained(constellation) {
                continue;
            }
            let field = element_field(form, element, &path, Some(element.of_shell(&shell)));
            field.part(walker_part(element)).edits(move |scenario, value| {
                let value = value.as_f64().unwrap_or_default();
                edit_shell(scenario, index, shell_index, |shell| element.with_value(value).set_in_shell(shell));
                Ok(())
            });
        }

        for WalkerNumber { label, role, help, part, of_shell } in WALKER_NUMBERS {
            let field = form.derived_number(&path, label, Some(f64::from(*of_shell(&mut shell))));
            field.role = role;
            field.part(part).help(help).edits(move |scenario, value| {
                let whole: u32 = typed::read(&value, &[]).map_err(|error| error.problem().to_string())?;
                edit_shell(scenario, index, shell_index, |shell| *of_shell(shell) = whole);
                Ok(())
            });
        }
    }
}

/// Returns a sentence if a typed Walker code has an inclination or an altitude that a constraint overrules.
fn overruled(before: &Value, after: &Value, index: usize) -> Option<String> {
    let [old, new] =
        [before, after].map(|scenario| typed::read::<Constellation>(&scenario["constellations"][index], &[]).ok());
    let (old, new) = old.zip(new)?;
    let shown_before = element::shells(&old.as_flown());

    let is_overruled = |element: &Element| {
        let values = |shells: &[Shell]| shells.iter().map(|shell| element.of_shell(shell)).collect::<Vec<_>>();
        let typed = values(&element::shells(&new));
        typed != values(&shown_before) && typed != values(&element::shells(&new.as_flown()))
    };
    Some(match Element::BOTH.into_iter().find(is_overruled)? {
        Element::Altitude => "The repeating ground track sets the altitude. Switch it off to choose one.".into(),
        Element::Inclination => {
            "A sun-synchronous orbit sets its own inclination. Switch that off to choose one.".into()
        }
    })
}

/// Changes one shell of the Walker constellation at `index`.
fn edit_shell(scenario: &mut Scenario, index: usize, shell_index: usize, change: impl FnOnce(&mut Shell)) {
    let Some(constellation) = scenario.constellations.get_mut(index) else { return };
    element::edit_shells(constellation, |shells| {
        if let Some(shell) = shells.get_mut(shell_index) {
            change(shell);
        }
    });
}
