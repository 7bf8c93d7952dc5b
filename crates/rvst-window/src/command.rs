//! What the app can ask of its window, and what the window tells it.

use rvst_core::input::InputEvent;
use rvst_core::{Rect, Viewport};
use serde::Deserialize;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::{Fullscreen, Window, WindowLevel};

use crate::{FileDrag, WindowState};

/// News from the window.
#[derive(Debug)]
pub enum WindowEvent {
    /// The user did something.
    Input(InputEvent),
    /// The window opened, or its size, scale or colour scheme changed.
    Viewport(Viewport),
    /// The window was hidden completely, or shown again.
    Visible(bool),
    /// The user asked to close the window.
    CloseRequested,
    /// The system ends the process once the listener has returned.
    Quitting,
    /// The window opened, moved, or changed how it is shown.
    State {
        /// As it is now.
        state: WindowState,
        /// Whether it has been so for a moment.
        settled: bool,
    },
    /// Files are being dragged over the window, or were dropped on it.
    Files(FileDrag),
    /// A screen reader began to listen, in a session of this number, or the last one stopped.
    Reader(Option<u64>),
    /// A screen reader asks for something.
    ReaderAction(accesskit::ActionRequest),
    /// Something went wrong that the window could work around.
    Warning(String),
}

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

impl Command {
    pub(crate) fn apply(self, window: &Window, scale: f32) {
        let size = |width: f32, height: f32| {
            PhysicalSize::new(pixels(width, scale), pixels(height, scale))
        };
        let position = |x: f32, y: f32| PhysicalPosition::new(x * scale, y * scale);
        match self {
            Self::SetTitle { title } => window.set_title(&printable(&title)),
            // These depend on the mouse, which the open window follows.
            Self::SetCursor { .. } | Self::StartDragging => {}
            Self::SetIme { area } => {
                window.set_ime_allowed(area.is_some());
                if let Some(Rect { x, y, width, height }) = area {
                    window.set_ime_cursor_area(position(x, y), size(width, height));
                }
            }
            Self::SetSize { width, height } => {
                let _ = window.request_inner_size(size(width, height));
            }
            Self::SetMinSize { width, height } => {
                window.set_min_inner_size(Some(size(width, height)))
            }
            Self::SetPosition { x, y } => window.set_outer_position(position(x, y)),
            Self::SetFullscreen { enabled } => {
                window.set_fullscreen(enabled.then_some(Fullscreen::Borderless(None)));
            }
            Self::SetAlwaysOnTop { enabled: true } => {
                window.set_window_level(WindowLevel::AlwaysOnTop)
            }
            Self::SetAlwaysOnTop { enabled: false } => window.set_window_level(WindowLevel::Normal),
            Self::DisableDecorations => window.set_decorations(false),
            Self::EnableDecorations => window.set_decorations(true),
            Self::SetResizable { enabled } => window.set_resizable(enabled),
            Self::Focus => {
                window.set_minimized(false);
                window.focus_window();
            }
            Self::Minimize => window.set_minimized(true),
            Self::Maximize => window.set_maximized(!window.is_maximized()),
        }
    }
}

pub(crate) fn pixels(css: f32, scale: f32) -> u32 {
    ((css * scale).round() as u32).clamp(1, Viewport::MAX_PIXELS)
}

/// A NUL in a title makes winit panic on X11.
pub(crate) fn printable(title: &str) -> String {
    title.replace(char::is_control, " ")
}
