//! What a terminal sends: keys, the mouse, pasted text and answers to questions.

mod decoder;
mod keys;
mod mouse;

pub use decoder::Decoder;
pub use mouse::{Mouse, MouseAction, Pointer};
use rvst_core::input::Key;

/// One thing that the terminal has said.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// A key was pressed. Terminals do not say when it is released.
    Key(Key),
    /// The mouse did something.
    Mouse(Mouse),
    /// Text was pasted.
    Paste(String),
    /// The terminal gained or lost the keyboard.
    Focus(bool),
    /// Its background has this colour.
    Background([u8; 3]),
    /// It has said what kind it is, and so has answered all earlier questions that it will.
    Identified,
    /// The cursor is in this row, counted from zero.
    CursorRow(i32),
}
