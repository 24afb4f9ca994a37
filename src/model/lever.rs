//! The inputs of a mission that a designer changes to meet a requirement. [`crate::trade::ladder`] reads and sets them.

use serde::{Deserialize, Serialize};

/// One input of a mission that can be made larger or smaller.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Lever {
    /// The number of satellites, in the same planes.
    Satellites,
    /// The number of planes, with as many satellites in each as before.
    Planes,
    Altitude,
    Inclination,
    LocalTime,
    MaxOffNadir,
    MaxIncidence,
    Aperture,
    FocalLength,
    TdiStages,
    WheelTorque,
    PeakPower,
    RadarBandwidth,
    AntennaLength,
    RangingEirp,
    Propellant,
    SpecificImpulse,
    /// The cross-section from the mission's end on, as with a drag sail.
    DisposalArea,
    TransmitterPower,
    StationDish,
    DataRate,
    ImagingTime,
    /// The area of all solar panels together.
    ArrayArea,
    BaseLoad,
    Battery,
}

/// A kind of change that may bring a metric within its limit. Whether it does is found by running it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remedy {
    More(Lever),
    Less(Lever),
    /// One of the well-known ground stations is added.
    Station,
    /// A GPS receiver is added.
    Gps,
}
