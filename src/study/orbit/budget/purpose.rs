//! What the Δv of a budget is spent on.

use serde::{Deserialize, Serialize};

/// The purpose of one item of the Δv budget.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    Insertion,
    PlaneDrift,
    Phasing,
    Acquisition,
    DragMakeUp,
    LocalTime,
    EastWest,
    NorthSouth,
    CollisionAvoidance,
    Disposal,
    Margin,
}
