//! Where a window was left.

use serde::{Deserialize, Serialize};

use crate::WindowState;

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
        // macOS lays its screens out in points, and the others in pixels.
        let unit = if cfg!(target_os = "macos") { 1.0 } else { state.scale };
        let pixels = |css: f32| (css * unit).round() as i32;
        let position = state.x.map(pixels).zip(state.y.map(pixels));
        Self { position, size: (state.width, state.height), maximized: false }
    }
}
