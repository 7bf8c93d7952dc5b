//! Style sheets, selector matching, the cascade, computed values and animation.
//!
//! Text becomes tokens in `syntax`, and rules in `sheet`. `rules` indexes them and matches
//! elements, `cascade` turns what matched into a style by way of `grammar`, and `engine` decides
//! which elements need any of that.

pub mod animation;
mod cascade;
pub mod cssom;
mod engine;
mod environment;
mod grammar;
mod properties;
mod rules;
mod selector;
mod sheet;
mod shorthands;
mod syntax;
pub mod values;

pub use engine::{MatchedRule, StyleEngine, StyleStats, TransitionGroup, TransitionState};
pub use environment::*;
pub use properties::*;
pub use rvst_protocol::services::css::{SheetEdit, SheetOwner};
pub use selector::{ScrollbarPart, ScrollbarState, TransitionPart};
pub use sheet::{Diagnostic, MAX_EXPANSION};
pub use syntax::{MAX_NESTING, write_px};
