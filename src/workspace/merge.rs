//! Carries later edits into a scenario that a switch has set aside.

use serde_json::{Map, Value};

/// A value that a conversion has rounded counts as unchanged within this share of itself.
const ROUNDING: f64 = 1e-6;

/// Returns `kept` with the edits that lead from `base` to `edited`. It is a three-way merge, in which an absent key is null.
///
/// `base` is what the switch makes of `kept` by itself, so a value in which those two differ is one that the switch would
/// lose. Such a value stays as it was kept, even if an edit has reached it.
pub fn merge(base: &Value, kept: &Value, edited: &Value) -> Value {
    if edited == base {
        return kept.clone();
    }
    if is_alike(kept, base) {
        return edited.clone();
    }

    // A part's kind says which keys it has. A whole mission's kind is a value like any other.
    let has_same_keys = kept["version"].is_number() || kept["kind"] == base["kind"] && base["kind"] == edited["kind"];
    match (base, kept, edited) {
        (Value::Object(_), Value::Object(old), Value::Object(new)) if has_same_keys => {
            let mut merged = Map::new();
            for key in old.keys().chain(new.keys().filter(|key| !old.contains_key(*key))) {
                let value = merge(&base[key], &kept[key], &edited[key]);
                if !value.is_null() {
                    merged.insert(key.clone(), value);
                }
            }
            merged.into()
        }
        (Value::Array(base), Value::Array(old), Value::Array(new)) if old.len() == base.len() => {
            // Once an item has been removed, the positions no longer say which items are the same.
            if new.len() < base.len() {
                return edited.clone();
            }
            let merged = base.iter().zip(old).zip(new).map(|((base, old), new)| merge(base, old, new));
            merged.chain(new[base.len()..].iter().cloned()).collect()
        }
        _ => kept.clone(),
    }
}

fn is_alike(one: &Value, other: &Value) -> bool {
    match one.as_f64().zip(other.as_f64()) {
        Some((one, other)) => (one - other).abs() <= ROUNDING * one.abs(),
        None => one == other,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn what_the_switch_would_lose_stays_and_other_edits_come_along() {
        let kept = json!({"days": 7, "altitude_km": 550, "mode": {"targets": ["Rome"], "length_km": 20}});
        let base = json!({"days": 7, "altitude_km": 550.000_000_1, "mode": {"targets": ["Seoul"], "length_km": 20}});
        let edited =
            json!({"days": 9, "altitude_km": 600, "mode": {"targets": ["Tokyo"], "length_km": 30}, "title": "Mine"});
        let expected =
            json!({"days": 9, "altitude_km": 600, "mode": {"targets": ["Rome"], "length_km": 30}, "title": "Mine"});
        assert_eq!(merge(&base, &kept, &edited), expected);
    }

    #[test]
    fn an_item_that_was_added_stays_and_one_that_was_removed_does_not_come_back() {
        assert_eq!(merge(&json!([1, 2]), &json!([5, 2]), &json!([1, 3, 4])), json!([5, 3, 4]));
        assert_eq!(merge(&json!([1, 2]), &json!([5, 2]), &json!([2])), json!([2]));
    }
}
