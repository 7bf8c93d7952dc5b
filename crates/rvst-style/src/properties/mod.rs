//! The properties, and the computed style that holds their values.

#[macro_use]
mod generate;
mod custom;
mod damage;
mod queries;
mod table;

pub use custom::CustomProperties;
pub use damage::Damage;
pub use table::*;
