//! The cascade: from the blocks that apply to an element to its computed style.

mod adjust;
mod apply;
mod cells;
pub(crate) mod geometry;
mod resolved;
mod variables;
mod winners;

pub(crate) use adjust::Role;
pub(crate) use apply::{Cascade, Overrides};
pub(crate) use resolved::{Resolved, SharedStyles};
pub(crate) use winners::SortedDeclarations;
