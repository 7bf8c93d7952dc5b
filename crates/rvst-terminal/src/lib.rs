//! The terminal back end: boxes to cells, cells to escape sequences, and keys from bytes.
//!
//! [`paint`] walks the boxes as the pixel painter does, and fills a [`Screen`]. A [`Presenter`]
//! turns each screen into the bytes that change the last one into it. A [`Decoder`] reads what the
//! terminal sends. Only [`tty`] touches the process's own terminal.

mod color;
mod input;
mod output;
mod paint;
mod screen;
pub mod tty;

pub use color::{Background, Depth};
pub use input::{Decoder, Event, Mouse, MouseAction, Pointer};
pub use output::{Modes, Presenter, styled_lines};
pub use paint::{Area, page_height, paint};
pub use screen::Screen;
