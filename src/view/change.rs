//! A change to a scenario that can be taken back later, without losing the edits made since.

use serde_json::{Map, Value};

/// A scenario before and after one change.
#[derive(Clone, Debug)]
pub struct Change {
    pub before: Value,
    pub after: Value,
}

impl Change {
    /// Returns the current scenario with this change undone, or `None` if a later edit depends on the change.
    pub fn undone(&self, present: &Value) -> Option<Value> {
        undo(&self.before, &self.after, present)
    }
}

/// Reverts the change from `before` to `after` in `present` by a three-way merge. An absent key counts as null. Returns
/// `None` on a conflict.
fn undo(before: &Value, after: &Value, present: &Value) -> Option<Value> {
    if before == after || before == present {
        return Some(present.clone());
    }
    if after == present {
        return Some(before.clone());
    }

    // An object's `kind` decides which keys it has, so objects of different kinds cannot be merged. The exception is a
    // whole scenario, which has a `version`: a mission's `kind` is an ordinary value.
    let has_same_keys =
        before["version"].is_number() || before["kind"] == after["kind"] && after["kind"] == present["kind"];
    match (before, after, present) {
        (Value::Object(old), Value::Object(_), Value::Object(now)) if has_same_keys => {
            let mut merged = Map::new();
            for key in now.keys().chain(old.keys().filter(|key| !now.contains_key(*key))) {
                let value = undo(&before[key], &after[key], &present[key])?;
                if !value.is_null() {
                    merged.insert(key.clone(), value);
                }
            }
            Some(merged.into())
        }
        (Value::Array(old), Value::Array(new), Value::Array(now))
            if old.len() == new.len() && new.len() == now.len() =>
        {
            (0..now.len()).map(|index| undo(&old[index], &new[index], &now[index])).collect()
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn import() -> Change {
        Change {
            before: json!({"days": 7, "area": {"kind": "globe", "spacing_km": 900}, "sweep": {"count": 3}}),
            after: json!({"days": 7, "area": {"kind": "points", "points": [1]}}),
        }
    }

    #[test]
    fn later_edits_stay() {
        let present = json!({"days": 30, "area": {"kind": "points", "points": [1]}, "title": "Mine"});
        let expected =
            json!({"days": 30, "area": {"kind": "globe", "spacing_km": 900}, "title": "Mine", "sweep": {"count": 3}});
        assert_eq!(import().undone(&present), Some(expected));
    }

    #[test]
    fn a_change_that_has_been_built_on_cannot_be_undone() {
        assert_eq!(import().undone(&json!({"days": 7, "area": {"kind": "points", "points": [1, 2]}})), None);
    }
}
