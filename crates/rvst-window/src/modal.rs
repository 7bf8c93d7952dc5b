//! Keeps a dialog's window over the one that it belongs to.

use winit::dpi::PhysicalPosition;
use winit::window::{Window, WindowAttributes, WindowButtons};

/// Makes a window a dialog, in the middle of its owner.
pub(crate) fn over(owner: &Window, mut attributes: WindowAttributes) -> WindowAttributes {
    if let (Ok(corner), Some(size)) = (owner.inner_position(), attributes.inner_size) {
        let (outer, inner) = (owner.inner_size(), size.to_physical::<i32>(owner.scale_factor()));
        let x = corner.x + (outer.width as i32 - inner.width) / 2;
        let y = corner.y + (outer.height as i32 - inner.height) / 3;
        attributes = attributes.with_position(PhysicalPosition::new(x, y.max(corner.y)));
    }
    #[cfg(target_os = "linux")]
    {
        use winit::platform::x11::{WindowAttributesExtX11, WindowType};
        attributes = attributes.with_x11_window_type(vec![WindowType::Dialog]);
    }
    #[cfg(windows)]
    {
        use winit::platform::windows::WindowAttributesExtWindows;
        attributes = attributes.with_owner_window(u64::from(owner.id()) as isize);
    }
    attributes.with_enabled_buttons(WindowButtons::CLOSE)
}

/// Sets X11's `WM_TRANSIENT_FOR`, which winit does not. Without it the dialog is merely a window.
#[cfg(target_os = "linux")]
pub(crate) fn mark_transient(dialog: &Window, owner: &Window) -> Option<()> {
    use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use x11rb::protocol::xproto::{AtomEnum, PropMode};
    use x11rb::wrapper::ConnectionExt;

    let id = |window: &Window| match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => u32::try_from(handle.window).ok(),
        _ => None,
    };
    let (dialog, owner) = (id(dialog)?, [id(owner)?]);
    let (display, _) = x11rb::connect(None).ok()?;
    let (name, kind) = (AtomEnum::WM_TRANSIENT_FOR, AtomEnum::WINDOW);
    display.change_property32(PropMode::REPLACE, dialog, name, kind, &owner).ok()?.check().ok()
}
