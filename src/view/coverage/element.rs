//! Reads and sets what the constellation types have in common: altitude, inclination, orbit shape and name.

use crate::{
    format::walker::{self, Shell},
    model::shape::USUAL_SPREAD_H,
    model::{
        constellation::Constellation,
        shape::{Node, Shape},
    },
    trade::parameter::Parameter,
    view::common::shape::USUAL_LOCAL_TIME_H,
};

/// The two orbital elements that every designed constellation has.
#[derive(Clone, Copy)]
pub enum Element {
    /// The mean altitude, km.
    Altitude,
    /// The inclination, °.
    Inclination,
}

impl Element {
    pub const BOTH: [Self; 2] = [Self::Altitude, Self::Inclination];

    /// Returns whether a constraint determines this element: a repeat ground track determines the altitude, and
    /// sun-synchronism the inclination.
    pub fn is_constrained(self, constellation: &Constellation) -> bool {
        shape(constellation).is_some_and(|shape| match self {
            Self::Altitude => shape.repeat.is_some(),
            Self::Inclination => shape.local_time_h.is_some(),
        })
    }

    /// Returns this element's value if the constellation has a separate key for it. Returns `None` for a Walker code, a
    /// single satellite or a catalogue.
    pub fn own_value(self, constellation: &Constellation) -> Option<f64> {
        match *constellation {
            Constellation::Increments { altitude_km, inclination_deg, .. }
            | Constellation::Slots { altitude_km, inclination_deg, .. } => match self {
                Self::Altitude => Some(altitude_km),
                Self::Inclination => Some(inclination_deg),
            },
            Constellation::Walker { .. }
            | Constellation::Satellite { .. }
            | Constellation::Orbits { .. }
            | Constellation::Catalog { .. } => None,
        }
    }

    pub fn of_shell(self, shell: &Shell) -> f64 {
        match self {
            Self::Altitude => shell.altitude_km,
            Self::Inclination => shell.inclination_deg,
        }
    }

    /// Returns this element's value in each shell of a constellation. The list is empty if a constraint determines the
    /// element.
    pub fn values(self, constellation: &Constellation) -> Vec<f64> {
        if self.is_constrained(constellation) {
            return Vec::new();
        }
        match self.own_value(constellation) {
            Some(value) => vec![value],
            None => shells(constellation).iter().map(|shell| self.of_shell(shell)).collect(),
        }
    }

    /// Returns this element's value if it is the same in every constellation that gives one.
    pub fn shared(self, constellations: &[Constellation]) -> Option<f64> {
        let mut values = constellations.iter().flat_map(|constellation| self.values(constellation));
        let first = values.next()?;
        values.all(|value| value == first).then_some(first)
    }

    /// Returns this element with a new value.
    pub fn with_value(self, value: f64) -> Parameter {
        match self {
            Self::Altitude => Parameter::AltitudeKm(value),
            Self::Inclination => Parameter::InclinationDeg(value),
        }
    }

    /// Sets the element in every shell of a design. A single satellite has fields of its own, and stays as it is.
    pub fn set(self, constellation: &mut Constellation, value: f64) {
        if shape(constellation).is_some() {
            self.with_value(value).set(constellation);
        }
    }
}

/// Returns the constellation with another name. One with an empty name is labelled by its position in the list.
pub fn named(mut constellation: Constellation, new_name: String) -> Constellation {
    match &mut constellation {
        Constellation::Walker { name, .. }
        | Constellation::Increments { name, .. }
        | Constellation::Slots { name, .. }
        | Constellation::Satellite { name, .. }
        | Constellation::Orbits { name, .. }
        | Constellation::Catalog { name, .. } => *name = new_name,
    }
    constellation
}

/// Returns the eccentricity and the constraints of a designed constellation, or `None` for a single satellite or a
/// catalogue.
pub fn shape(constellation: &Constellation) -> Option<&Shape> {
    match constellation {
        Constellation::Walker { orbit, .. }
        | Constellation::Increments { orbit, .. }
        | Constellation::Slots { orbit, .. } => Some(orbit),
        Constellation::Satellite { .. } | Constellation::Orbits { .. } | Constellation::Catalog { .. } => None,
    }
}

pub fn shape_mut(constellation: &mut Constellation) -> Option<&mut Shape> {
    match constellation {
        Constellation::Walker { orbit, .. }
        | Constellation::Increments { orbit, .. }
        | Constellation::Slots { orbit, .. } => Some(orbit),
        Constellation::Satellite { .. } | Constellation::Orbits { .. } | Constellation::Catalog { .. } => None,
    }
}

/// Makes a designed constellation sun-synchronous, with its local time given at `node`; `None` removes that constraint.
/// A Walker constellation that becomes sun-synchronous gets the default spread in local time, which keeps its planes in
/// daylight. Without it, a Delta would spread them over 24 h.
pub fn set_node(constellation: &mut Constellation, node: Option<Node>) {
    let is_walker = matches!(constellation, Constellation::Walker { .. });
    if node.is_none() {
        *constellation = constellation.as_flown();
    }
    let Some(shape) = shape_mut(constellation) else { return };
    let Some(node) = node else {
        *shape = shape.without_local_time();
        return;
    };

    shape.node = node;
    if shape.local_time_h.is_none() {
        shape.local_time_h = Some(USUAL_LOCAL_TIME_H);
        shape.local_time_spread_h = is_walker.then_some(USUAL_SPREAD_H);
    }
}

/// Returns the shells of a Walker code. The list is empty for another constellation type, or if the code cannot be
/// parsed.
pub fn shells(constellation: &Constellation) -> Vec<Shell> {
    match constellation {
        Constellation::Walker { code, .. } => walker::parse(code).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// Applies `change` to the shells of a Walker constellation and rewrites its code, if the code can be parsed.
pub fn edit_shells(constellation: &mut Constellation, change: impl FnOnce(&mut [Shell])) {
    let Constellation::Walker { code, .. } = constellation else { return };
    if let Ok(mut shells) = walker::parse(code) {
        change(&mut shells);
        *code = walker::write(&shells);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inclination_reaches_every_shell_and_takes_over_from_the_ltan() {
        let walker = |code: &str, local_time_h| Constellation::Walker {
            name: String::new(),
            code: code.into(),
            orbit: Shape { local_time_h, ..Shape::default() },
        };
        let mut constellation = walker("D:550:53:4/2/1+S:800:87:2/2/0", Some(10.5));
        assert!(Element::Inclination.values(&constellation).is_empty());

        Element::Inclination.set(&mut constellation, 60.0);
        assert_eq!(constellation, walker("D:550:60:4/2/1+S:800:60:2/2/0", None));
    }
}
