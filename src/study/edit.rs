//! A study's scenario before and after a user has changed it.

use crate::model::limits::{Limit, LimitInput, Limits};

/// The two states of a scenario, or of a part of one. Comparing them tells which values the user has chosen.
pub struct Edit<'a, T> {
    /// If this is `None`, the scenario was made apart from the mission, and every value that it has counts as chosen.
    pub before: Option<&'a T>,
    pub after: &'a T,
}

impl<'a, T> Edit<'a, T> {
    pub fn new(before: &'a T, after: &'a T) -> Self {
        Self { before: Some(before), after }
    }

    /// Returns the new value of a part, if the user has changed that part.
    pub fn changed<P: PartialEq>(&self, part: impl Fn(&T) -> P) -> Option<P> {
        let new = part(self.after);
        self.before.is_none_or(|before| part(before) != new).then_some(new)
    }

    /// Returns the new value of a part if the user has changed it, and otherwise `usual`.
    pub fn chosen_or<P: PartialEq>(&self, usual: P, part: impl Fn(&T) -> P) -> P {
        self.changed(part).unwrap_or(usual)
    }

    /// Copies a part to `target`, if the user has changed it.
    pub fn update<P: PartialEq>(&self, target: &mut P, part: impl Fn(&T) -> P) {
        if let Some(new) = self.changed(part) {
            *target = new;
        }
    }

    /// Copies a part that may be absent to `target`, if the user has changed it and it is there.
    pub fn update_if_present<P: PartialEq>(&self, target: &mut P, part: impl Fn(&T) -> Option<P>) {
        if let Some(Some(new)) = self.changed(part) {
            *target = new;
        }
    }

    /// Copies a part that may be absent to `target`, if the user has given, changed or removed it.
    pub fn update_optional<P: PartialEq>(&self, target: &mut Option<P>, part: impl Fn(&T) -> Option<P>) {
        if let Some(new) = self.changed(part).filter(|new| new.is_some() || self.before.is_some()) {
            *target = new;
        }
    }

    /// Copies a limit to a mission's limits, if the user has given, changed or removed it.
    pub fn update_limit(&self, limits: &mut Limits, input: &LimitInput, part: impl Fn(&T) -> Option<Limit>) {
        let mut limit = limits.get(input);
        self.update_optional(&mut limit, part);
        limits.set(input, limit);
    }

    /// Returns the edit of a part that is there both before and after.
    pub fn within<P>(&self, part: impl Fn(&'a T) -> Option<&'a P>) -> Option<Edit<'a, P>> {
        Some(Edit::new(part(self.before?)?, part(self.after)?))
    }
}
