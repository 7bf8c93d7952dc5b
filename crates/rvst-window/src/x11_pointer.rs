//! Asks X11 where the mouse is, when winit has not said.

use winit::window::Window;

/// A connection of its own. On other systems it knows nothing.
pub(crate) struct Pointer(
    #[cfg(target_os = "linux")] Option<x11rb::rust_connection::RustConnection>,
);

#[cfg(target_os = "linux")]
impl Pointer {
    pub(crate) fn connect() -> Self {
        Self(x11rb::connect(None).ok().map(|(display, _)| display))
    }

    /// In CSS pixels from the window's corner.
    pub(crate) fn locate(&self, window: &Window, scale: f32) -> Option<(f32, f32)> {
        let id = u32::try_from(u64::from(window.id())).ok()?;
        let found =
            x11rb::protocol::xproto::query_pointer(self.0.as_ref()?, id).ok()?.reply().ok()?;
        Some((f32::from(found.win_x) / scale, f32::from(found.win_y) / scale))
    }
}

#[cfg(not(target_os = "linux"))]
impl Pointer {
    pub(crate) fn connect() -> Self {
        Self()
    }

    pub(crate) fn locate(&self, _: &Window, _: f32) -> Option<(f32, f32)> {
        None
    }
}
