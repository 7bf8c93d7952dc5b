//! Counts a notch of the wheel once on X11.
//!
//! A pointer with no scroll axes, as under VNC and in many virtual machines, reports a notch as the
//! press and the release of a button. winit 0.30 makes a wheel event of both, and does not say which
//! kind of pointer sent it, so the X server is asked.

use std::cell::OnceCell;

use winit::event::{MouseScrollDelta, WindowEvent};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;
use x11rb::protocol::xinput::{self, DeviceClassData};
use x11rb::rust_connection::RustConnection;

#[derive(Default)]
pub(crate) struct WheelButtons {
    /// Opened at the first notch. None under Wayland.
    display: OnceCell<Option<RustConnection>>,
    /// The notch whose release has yet to come.
    pressed: Option<(f32, f32)>,
}

impl WheelButtons {
    /// Whether the event only repeats the notch before it.
    pub(crate) fn is_release(&mut self, window: &Window, event: &WindowEvent) -> bool {
        let &WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(x, y), .. } = event
        else {
            return false;
        };
        if self.pressed.take() == Some((x, y)) {
            return true;
        }
        if x.abs() + y.abs() == 1.0 && self.has_scroll_axes(window) == Some(false) {
            self.pressed = Some((x, y));
        }
        false
    }

    /// A master pointer has the axes of the device that last moved it.
    fn has_scroll_axes(&self, window: &Window) -> Option<bool> {
        let display = self.display.get_or_init(|| connect(window)).as_ref()?;
        let masters =
            xinput::xi_query_device(display, xinput::Device::ALL_MASTER).ok()?.reply().ok()?;
        let mut classes = masters.infos.iter().flat_map(|master| &master.classes);
        Some(classes.any(|class| matches!(class.data, DeviceClassData::Scroll(_))))
    }
}

fn connect(window: &Window) -> Option<RustConnection> {
    matches!(window.window_handle().ok()?.as_raw(), RawWindowHandle::Xlib(_)).then_some(())?;
    let (display, _) = x11rb::connect(None).ok()?;
    // Scroll axes came with version 2.1.
    xinput::xi_query_version(&display, 2, 1).ok()?.reply().ok()?;
    Some(display)
}
