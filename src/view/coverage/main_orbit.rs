//! The coverage form's main fields for the satellites: how many there are, in how many planes, and in what orbit.

use serde_json::Value;

use super::{
    constellations::{element_field, element_key, orbit_locator, walker_part},
    conversion::as_shell,
    edits,
    element::{self, Element},
};
use crate::{
    format::{
        number::{counted, exact, grouped},
        typed,
        walker::Shell,
    },
    model::shape::USUAL_SPREAD_H,
    model::{
        constellation::{Constellation, MAX_SATELLITES},
        shape::Shape,
    },
    study::coverage::scenario::Scenario,
    view::{
        common::{orbit_kinds, shape},
        form::{Form, Role},
    },
};

/// One of a constellation's two counts: its satellites or its planes.
#[derive(Clone, Copy)]
enum Count {
    Satellites,
    Planes,
}

impl Count {
    fn of(self, shell: &Shell) -> u32 {
        match self {
            Self::Satellites => shell.satellites,
            Self::Planes => shell.planes,
        }
    }

    /// Sets this count in a shell, and adjusts the other count so that every plane holds the same number of satellites.
    fn set(self, shell: &mut Shell, value: u32) {
        let had_one_plane = shell.planes == 1;
        match self {
            Self::Satellites => {
                shell.satellites = value;
                shell.planes =
                    (1..=shell.planes.min(value)).rev().find(|&planes| value.is_multiple_of(planes)).unwrap_or(1);
            }
            Self::Planes => {
                shell.planes = value;
                shell.satellites = shell.satellites.clamp(1, MAX_SATELLITES as u32).next_multiple_of(value);
            }
        }
        shell.phasing = if had_one_plane { 1 } else { shell.phasing }.min(shell.planes - 1);
    }
}

/// Returns the common value if all the values are equal, or `None` if they differ or there are none.
fn shared<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}

pub fn fields(form: &mut Form, constellations: &[Constellation]) {
    if let [Constellation::Satellite { .. }] = constellations {
        orbit_kinds::choice(form, "constellations[0].orbit", orbit_locator(0));
        orbit_kinds::outline(form, "constellations[0].orbit", orbit_locator(0));
        return;
    }

    counts(form, constellations);
    shared_element(form, Element::Altitude, constellations);
    shared_element(form, Element::Inclination, constellations);
    sun_synchronism(form, constellations);
    if constellations.iter().any(|each| matches!(each, Constellation::Catalog { .. })) {
        orbit_kinds::start_now_button(form, |scenario: &mut Scenario| Some(&mut scenario.start));
    }
}

fn counts(form: &mut Form, constellations: &[Constellation]) {
    let Some(shells) = constellations.iter().map(as_shell).collect::<Option<Vec<Shell>>>() else { return };

    for (count, label) in [(Count::Satellites, "Satellites"), (Count::Planes, "Planes")] {
        let present = shared(shells.iter().map(|shell| count.of(shell)));
        let field = form.derived_number("", label, present.map(f64::from));
        field.id = label.into();
        field.role = matches!(count, Count::Satellites).then_some(Role::SatelliteCount);
        field.half().explained(explain_counts).edits(move |scenario, value| {
            let allowed = |value: &u32| (1..=MAX_SATELLITES as u32).contains(value);
            let Some(whole) = typed::read::<u32>(&value, &[]).ok().filter(allowed) else {
                let given = exact(value.as_f64().unwrap_or_default());
                return Err(format!("is {given}, but must be a whole number from 1 to {}", grouped(MAX_SATELLITES)));
            };
            if Some(whole) != present {
                make_walker(scenario, count, whole);
            }
            Ok(())
        });
    }
}

/// Converts the shown constellation to a Walker constellation with `count` set to `value`, and removes all the others.
fn make_walker(scenario: &mut Scenario, count: Count, value: u32) {
    let list = &scenario.constellations;
    let Some(basis) = list.get(scenario.view.constellation as usize).or(list.first()) else { return };
    let Some(mut shell) = as_shell(basis) else { return };
    let mut orbit = element::shape(basis).copied().unwrap_or_default();

    let had_spread_planes = matches!(basis, Constellation::Walker { .. }) && shell.planes > 1;
    if orbit.local_time_h.is_some() && !had_spread_planes {
        orbit.local_time_spread_h.get_or_insert(USUAL_SPREAD_H);
    }
    count.set(&mut shell, value);

    let name = if list.len() == 1 { basis.given_name().into() } else { String::new() };
    edits::replace_constellations(scenario, Constellation::Walker { name, code: shell.to_string(), orbit });
}

fn constellations_in(scenario: &Value) -> Vec<Constellation> {
    typed::read(&scenario["constellations"], &[]).unwrap_or_default()
}

fn explain_counts(before: &Value, after: &Value) -> Option<String> {
    let old = constellations_in(before);
    let new = constellations_in(after);
    let shell = as_shell(new.first()?)?;
    let pattern = format!(
        "{} in {}",
        counted(shell.satellites as usize, "satellite", "satellites"),
        counted(shell.planes as usize, "plane", "planes")
    );

    match &old[..] {
        _ if old == new => None,
        [only @ Constellation::Walker { .. }] => {
            let was = as_shell(only)?;
            let moved_both = was.satellites != shell.satellites && was.planes != shell.planes;
            moved_both
                .then(|| format!("Every plane must have the same number of satellites, so this is now {pattern}."))
        }
        [_] => Some(format!("This is now a Walker constellation of {pattern}.")),
        several => Some(format!(
            "One Walker constellation has replaced your {} constellations. Undo brings them back.",
            several.len()
        )),
    }
}

/// Adds the menu that makes every designed constellation sun-synchronous, and the field of their local time if they all
/// give it at the same node.
fn sun_synchronism(form: &mut Form, constellations: &[Constellation]) {
    let Some(index) = constellations.iter().position(|each| element::shape(each).is_some()) else { return };
    let path = format!("constellations[{index}].orbit");
    let shapes: Vec<&Shape> = constellations.iter().filter_map(element::shape).collect();
    let node = shared(shapes.iter().map(|shape| shape::node_of(shape)));

    if let Some(Some(node)) = node {
        let hours = shared(shapes.iter().filter_map(|shape| shape.local_time_h));
        let field = shape::local_time(form, &path, node, hours).edits(|scenario: &mut Scenario, value| {
            for shape in scenario.constellations.iter_mut().filter_map(element::shape_mut) {
                shape.local_time_h = value.as_f64();
            }
            Ok(())
        });
        if let [only] = constellations
            && let Some(spread_h) = shapes[0].local_time_spread_h
            && as_shell(only).is_some_and(|shell| shell.planes > 1)
        {
            field.help(format!("Local time of the first plane. The last is {}\u{a0}h later.", exact(spread_h)));
        }
    }

    let choice = shape::sun_synchronous_choice(form, &path, node, |scenario: &mut Scenario, node| {
        for constellation in &mut scenario.constellations {
            element::set_node(constellation, node);
        }
        scenario.sweep.take_if(|_| node.is_some());
    });
    choice.explained(explain_sun_synchronism);
    if let Some(Some(_)) = node
        && let Some(degrees) = shared(constellations.iter().flat_map(flown_inclinations_deg))
    {
        choice.help(format!("The inclination is {}°.", exact(degrees)));
    }
}

fn flown_inclinations_deg(constellation: &Constellation) -> Vec<f64> {
    let flown = constellation.as_flown();
    let of_shells = element::shells(&flown).into_iter().map(|shell| shell.inclination_deg);
    of_shells.chain(Element::Inclination.own_value(&flown)).collect()
}

fn explain_sun_synchronism(before: &Value, after: &Value) -> Option<String> {
    let has_lost_sweep = !before["sweep"].is_null() && after["sweep"].is_null();
    has_lost_sweep.then(|| {
        "The altitude now sets the inclination, so the sweep of inclination and altitude is switched off.".into()
    })
}

/// Adds the slider that sets the altitude or the inclination of every constellation at once.
fn shared_element(form: &mut Form, element: Element, constellations: &[Constellation]) {
    // The field shows the errors of the first constellation that has the element.
    let Some(index) = constellations.iter().position(|each| !element.values(each).is_empty()) else { return };
    let is_walker = matches!(constellations[index], Constellation::Walker { .. });
    let key = if is_walker { "code" } else { element_key(element) };
    let value = element.shared(constellations);

    let field = element_field(form, element, &format!("constellations[{index}].{key}"), value);
    field.edits(move |scenario: &mut Scenario, given| {
        for constellation in &mut scenario.constellations {
            if !element.is_constrained(constellation) {
                element.set(constellation, given.as_f64().unwrap_or_default());
            }
        }
        Ok(())
    });

    if is_walker {
        field.part(walker_part(element));
    }
    field.help(match (value, element) {
        (None, _) => "The constellations have different values. A value entered here applies to all of them.",
        (Some(_), Element::Altitude) => "",
        (Some(_), Element::Inclination) => "The orbit's tilt from the equator.",
    });
}
