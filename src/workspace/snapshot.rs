//! A scenario that the tabs and the steps of the history share.

use std::{
    ops::Deref,
    sync::{Arc, OnceLock},
};

use serde_json::Value;

use crate::format::permalink;

/// A scenario that never changes, and is cheap to clone. Its link is made once, when it is first needed.
#[derive(Clone, Debug)]
pub struct Snapshot(Arc<(Value, OnceLock<String>)>);

impl Snapshot {
    pub fn new(scenario: Value) -> Self {
        Self(Arc::new((scenario, OnceLock::new())))
    }

    /// Returns the snapshot of a scenario that was read from this very link.
    pub(super) fn with_link(scenario: Value, link: String) -> Self {
        Self(Arc::new((scenario, OnceLock::from(link))))
    }

    /// Returns the fragment of the scenario's permalink, with its `#`.
    pub fn link(&self) -> &str {
        self.0.1.get_or_init(|| permalink::encode(self))
    }

    /// Makes this the snapshot of another scenario. If that is the same, the link that is already made stays.
    pub(super) fn replace(&mut self, scenario: Value) {
        if **self != scenario {
            *self = Self::new(scenario);
        }
    }
}

impl Deref for Snapshot {
    type Target = Value;

    fn deref(&self) -> &Value {
        &self.0.0
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || **self == **other
    }
}
