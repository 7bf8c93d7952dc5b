//! What the app can ask of a window.

use rvst_core::Rect;
use serde::Deserialize;

/// A change to the window. Sizes and positions are CSS pixels.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Command {
    SetTitle {
        title: String,
    },
    /// Takes a CSS `cursor` keyword.
    SetCursor {
        cursor: String,
    },
    /// Turns the input method on, with its candidates beside this area, or off.
    SetIme {
        area: Option<Rect>,
    },
    SetSize {
        width: f32,
        height: f32,
    },
    SetMinSize {
        width: f32,
        height: f32,
    },
    SetPosition {
        x: f32,
        y: f32,
    },
    SetFullscreen {
        enabled: bool,
    },
    SetAlwaysOnTop {
        enabled: bool,
    },
    SetResizable {
        enabled: bool,
    },
    /// Restores the window and brings it to the front.
    Focus,
    DisableDecorations,
    EnableDecorations,
    StartDragging,
    Minimize,
    /// Toggles between maximized and restored.
    Maximize,
}
