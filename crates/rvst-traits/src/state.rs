//! Where the window is and how it is shown.

use serde::{Deserialize, Serialize};

/// The window as the desktop has it now. Sizes and positions are CSS pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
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
    #[serde(skip)]
    pub scale: f32,
}

impl WindowState {
    /// Whether it is maximized, minimized and full screen.
    pub fn modes(&self) -> [bool; 3] {
        [self.maximized, self.minimized, self.fullscreen]
    }
}

/// Where a window was left, for opening it there again.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    /// In the desktop's own pixels, since its screens may differ in scale.
    pub position: Option<(i32, i32)>,
    /// In CSS pixels, and from before it was maximized.
    pub size: (f32, f32),
    /// Whether it was maximized.
    pub maximized: bool,
}

impl Placement {
    /// This placement, once the window has come to a state.
    pub fn after(self, state: &WindowState) -> Self {
        if state.minimized || state.fullscreen || state.width < 1.0 || state.height < 1.0 {
            return self;
        }
        if state.maximized {
            return Self { maximized: true, ..self };
        }
        let pixels = |css: f32| (css * state.scale).round() as i32;
        let position = state.x.map(pixels).zip(state.y.map(pixels));
        Self { position, size: (state.width, state.height), maximized: false }
    }
}
