//! CSS text as structure and as tokens, before any of it has a meaning.

mod input;
pub(crate) mod scan;
mod token;

pub(crate) use input::Input;
pub use token::write_px;
pub(crate) use token::*;

/// How deep rules, and the brackets in a selector or a value, may nest.
pub const MAX_NESTING: usize = 64;
