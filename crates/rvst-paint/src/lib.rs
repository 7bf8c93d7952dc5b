//! Stacking, the display list, hit testing and damage.

pub mod list;
