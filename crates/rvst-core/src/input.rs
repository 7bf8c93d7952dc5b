//! Raw input, as a window reports it.

use serde::{Deserialize, Serialize};

/// The modifier keys that are held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Modifiers {
    pub shift: bool,
    pub ctrl: bool,
    pub alt: bool,
    pub meta: bool,
}

/// A key, with the names that UI Events give it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "RawKey"))]
pub struct Key {
    /// What the key means: `a`, `A`, `Enter`.
    pub key: String,
    /// Where the key is: `KeyA`.
    pub code: String,
    /// What pressing it types, which may be nothing.
    pub text: String,
    /// Whether it is being held down.
    pub repeat: bool,
    /// The modifiers, this key's own included.
    pub modifiers: Modifiers,
}

/// The stages of one finger's touch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum TouchPhase {
    Start,
    Move,
    End,
    Cancel,
}

/// One piece of input. Positions are CSS pixels in the viewport; buttons count as in `MouseEvent`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "RawInput"))]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum InputEvent {
    /// The mouse moved.
    MouseMove { x: f32, y: f32, modifiers: Modifiers },
    /// A button went down; `clicks` is 2 for the second press of a double click.
    MouseDown { x: f32, y: f32, button: u8, clicks: u32, modifiers: Modifiers },
    /// A button came up.
    MouseUp { x: f32, y: f32, button: u8, clicks: u32, modifiers: Modifiers },
    /// The mouse left the window.
    MouseLeave,
    /// The wheel turned, by so many pixels; positive scrolls down and right.
    Wheel { x: f32, y: f32, delta_x: f32, delta_y: f32, modifiers: Modifiers },
    /// The fingers have left a touchpad on which they were scrolling.
    WheelEnd,
    /// A finger touched, moved or lifted.
    Touch { phase: TouchPhase, id: u32, x: f32, y: f32 },
    /// A key went down.
    KeyDown(Key),
    /// A key came up.
    KeyUp(Key),
    /// The input method's unfinished text changed; `cursor` counts UTF-16 units into it.
    ImePreedit { text: String, cursor: u32 },
    /// The input method finished some text.
    ImeCommit { text: String },
    /// The window gained or lost the keyboard.
    WindowFocus { focused: bool },
}
