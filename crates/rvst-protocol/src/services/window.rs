//! The page's own window.

use rvst_core::Rect;
use serde::{Deserialize, Serialize};

use super::clipboard::Transfer;
use crate::service::service;

service! {
    /// Changes the window that the page is in.
    Window {
        /// Does nothing once the page has left the window.
        json change(command: Command);
        /// Null when there is no window.
        json state() -> Option<WindowState>;
    }
}

/// A change to the window. Sizes and positions are CSS pixels.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
#[cfg_attr(feature = "typescript", ts(rename = "WindowCommand"))]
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
        /// A password is being typed, which takes dead keys and no input method.
        secret: bool,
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

/// The window as the desktop has it now. Sizes and positions are CSS pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct WindowState {
    /// Of the frame's corner. Wayland does not tell.
    pub x: Option<f32>,
    pub y: Option<f32>,
    pub width: f32,
    pub height: f32,
    pub maximized: bool,
    pub minimized: bool,
    pub fullscreen: bool,
    pub screen_width: f32,
    pub screen_height: f32,
    /// The frames that its screen shows in a second, if the system tells.
    pub refresh_rate: Option<f32>,
    #[serde(skip)]
    pub scale: f32,
}

impl WindowState {
    /// Whether it is maximized, minimized and full screen.
    pub fn modes(&self) -> [bool; 3] {
        [self.maximized, self.minimized, self.fullscreen]
    }
}

/// One step of a drag. The position is in CSS pixels.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct OutsideDrag {
    pub stage: DragStage,
    /// Until the drop, its texts and its picture are empty.
    pub data: Transfer,
    pub x: f32,
    pub y: f32,
}

/// How far a drag has come.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum DragStage {
    Over,
    Drop,
    Leave,
}
