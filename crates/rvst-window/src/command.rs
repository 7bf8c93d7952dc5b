//! Carries out what the app asks of a window.

use rvst_core::{Rect, Viewport};
use rvst_traits::Command;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::{Window, WindowLevel};

pub(crate) fn apply(command: Command, window: &Window, scale: f32) {
    let size =
        |width: f32, height: f32| PhysicalSize::new(pixels(width, scale), pixels(height, scale));
    let position = |x: f32, y: f32| PhysicalPosition::new(x * scale, y * scale);
    match command {
        Command::SetTitle { title } => window.set_title(&printable(&title)),
        // These depend on the mouse, which the open window follows.
        Command::SetCursor { .. } | Command::StartDragging => {}
        Command::SetIme { area, secret } => {
            #[cfg(target_os = "macos")]
            crate::appkit::allow_only_layouts(window, secret);
            window.set_ime_allowed(area.is_some() || (secret && cfg!(target_os = "macos")));
            if let Some(Rect { x, y, width, height }) = area {
                window.set_ime_cursor_area(position(x, y), size(width, height));
            }
        }
        Command::SetSize { width, height } => {
            let _ = window.request_inner_size(size(width, height));
        }
        Command::SetMinSize { width, height } => {
            window.set_min_inner_size(Some(size(width, height)))
        }
        Command::SetPosition { x, y } => window.set_outer_position(position(x, y)),
        Command::SetFullscreen { enabled } => crate::fullscreen::set_fullscreen(window, enabled),
        Command::SetAlwaysOnTop { enabled: true } => {
            window.set_window_level(WindowLevel::AlwaysOnTop)
        }
        Command::SetAlwaysOnTop { enabled: false } => window.set_window_level(WindowLevel::Normal),
        Command::DisableDecorations => window.set_decorations(false),
        Command::EnableDecorations => window.set_decorations(true),
        Command::SetResizable { enabled } => window.set_resizable(enabled),
        Command::Focus => {
            window.set_minimized(false);
            window.focus_window();
        }
        Command::Minimize => window.set_minimized(true),
        Command::Maximize => window.set_maximized(!is_maximized(window)),
    }
}

#[cfg(target_os = "macos")]
pub(crate) use crate::appkit::is_maximized;

#[cfg(not(target_os = "macos"))]
pub(crate) fn is_maximized(window: &Window) -> bool {
    window.is_maximized()
}

pub(crate) fn pixels(css: f32, scale: f32) -> u32 {
    ((css * scale).round() as u32).clamp(1, Viewport::MAX_PIXELS)
}

/// A NUL in a title makes winit panic on X11.
pub(crate) fn printable(title: &str) -> String {
    title.replace(char::is_control, " ")
}
