//! The properties, and the computed style that holds their values.

#[macro_use]
mod generate;
mod anchoring;
mod custom;
mod damage;
mod inheritance;
mod names;
mod queries;
mod support;
mod table;
mod turning;
mod zoom;

pub use anchoring::{AnchorMeasure, PositionOption};
pub(crate) use custom::CustomMap;
pub use custom::CustomProperties;
pub use damage::Damage;
pub(crate) use inheritance::{InheritedFlags, InheritedKey};
pub use names::property_names;
pub(crate) use names::{Longhands, Property, Slot, has_no_effect};
pub(crate) use support::shortfall;
pub use table::*;
pub use zoom::Zooms;
