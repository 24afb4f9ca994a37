//! Reads and sets what constellations of different types have in common.

use crate::{
    format::walker::{self, Shell},
    model::{
        constellation::Constellation,
        shape::{Node, Shape},
    },
    trade::parameter::Parameter,
    view::common::shape::USUAL_LOCAL_TIME_H,
};

/// From the first plane of a sun-synchronous constellation to the last, h: from 10:30 to 13:30, which have the same light.
pub const USUAL_SPREAD_H: f64 = 3.0;

/// The two orbital elements that every designed constellation has.
#[derive(Clone, Copy)]
pub enum Element {
    /// Mean altitude, km.
    Altitude,
    /// In degrees.
    Inclination,
}

impl Element {
    pub const BOTH: [Self; 2] = [Self::Altitude, Self::Inclination];

    /// Whether a constraint sets it: a repeat ground track the altitude, or sun-synchronism the inclination.
    pub fn is_constrained(self, constellation: &Constellation) -> bool {
        shape(constellation).is_some_and(|shape| match self {
            Self::Altitude => shape.repeat.is_some(),
            Self::Inclination => shape.local_time_h.is_some(),
        })
    }

    /// Its value where it has a key of its own, and is no part of a Walker code or of an element set.
    pub fn own_value(self, constellation: &Constellation) -> Option<f64> {
        match *constellation {
            Constellation::Increments { altitude_km, inclination_deg, .. }
            | Constellation::Slots { altitude_km, inclination_deg, .. } => match self {
                Self::Altitude => Some(altitude_km),
                Self::Inclination => Some(inclination_deg),
            },
            Constellation::Walker { .. } | Constellation::Satellite { .. } | Constellation::Catalog { .. } => None,
        }
    }

    pub fn of_shell(self, shell: &Shell) -> f64 {
        match self {
            Self::Altitude => shell.altitude_km,
            Self::Inclination => shell.inclination_deg,
        }
    }

    /// Its value in each shell of a constellation. There is none if a constraint sets it.
    pub fn values(self, constellation: &Constellation) -> Vec<f64> {
        if self.is_constrained(constellation) {
            return Vec::new();
        }
        match self.own_value(constellation) {
            Some(value) => vec![value],
            None => shells(constellation).iter().map(|shell| self.of_shell(shell)).collect(),
        }
    }

    /// The value that all constellations share, if they do.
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

/// The same constellation, known only by its place in the list.
pub fn unnamed(mut constellation: Constellation) -> Constellation {
    match &mut constellation {
        Constellation::Walker { name, .. }
        | Constellation::Increments { name, .. }
        | Constellation::Slots { name, .. }
        | Constellation::Satellite { name, .. }
        | Constellation::Catalog { name, .. } => name.clear(),
    }
    constellation
}

/// The eccentricity and the constraints of a designed constellation.
pub fn shape(constellation: &Constellation) -> Option<&Shape> {
    match constellation {
        Constellation::Walker { orbit, .. }
        | Constellation::Increments { orbit, .. }
        | Constellation::Slots { orbit, .. } => Some(orbit),
        Constellation::Satellite { .. } | Constellation::Catalog { .. } => None,
    }
}

pub fn shape_mut(constellation: &mut Constellation) -> Option<&mut Shape> {
    match constellation {
        Constellation::Walker { orbit, .. }
        | Constellation::Increments { orbit, .. }
        | Constellation::Slots { orbit, .. } => Some(orbit),
        Constellation::Satellite { .. } | Constellation::Catalog { .. } => None,
    }
}

/// Makes a designed constellation sun-synchronous by the local time at a node, or with `None` no longer so.
/// A Walker constellation's planes are then kept in daylight, since a Delta would spread them round the clock.
pub fn set_node(constellation: &mut Constellation, node: Option<Node>) {
    let is_walker = matches!(constellation, Constellation::Walker { .. });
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

/// The shells of a Walker code. Another type of constellation has none, nor has a code that cannot be read.
pub fn shells(constellation: &Constellation) -> Vec<Shell> {
    match constellation {
        Constellation::Walker { code, .. } => walker::parse(code).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// Rewrites a Walker code, if it can be read.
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
