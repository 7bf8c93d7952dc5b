//! Style sheets, selector matching, the cascade, computed values and animation.

mod engine;
mod environment;
mod properties;
pub mod values;

pub use engine::StyleEngine;
pub use environment::*;
pub use properties::*;
