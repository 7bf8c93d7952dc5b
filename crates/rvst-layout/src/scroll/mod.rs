//! Scrolling, which changes no box's layout.

mod bars;

pub use bars::Scrollbar;
