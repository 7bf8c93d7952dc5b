//! From screens to the bytes that a terminal is sent.

mod pen;
mod presenter;
mod writer;

pub(crate) use presenter::RESET;
pub use presenter::{Modes, Presenter};
pub use writer::styled_lines;
