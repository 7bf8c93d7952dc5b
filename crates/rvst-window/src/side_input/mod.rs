//! Input that winit does not report on Linux: what other programs drop, and a touchpad's pinch.
//!
//! Each display server is asked on a thread of its own.

mod offer;
mod wayland;
mod x11;

use rvst_traits::{OutsideDrag, WindowId};
use winit::raw_window_handle::{
    HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
};
use winit::window::Window;

use crate::queue::{Queue, SideInput};

/// Starts to listen for a window, until this is dropped.
pub(crate) struct Listening(
    #[allow(dead_code, reason = "it is only dropped")] Box<dyn std::any::Any>,
);

/// Where a listener's news goes.
#[derive(Clone)]
struct Target {
    queue: Queue,
    window: WindowId,
}

impl Target {
    fn drag(&self, drag: OutsideDrag) {
        self.queue.request(self.window, |it| it.side_input.push(SideInput::Drag(drag)));
    }

    /// Servers give the scale since the pinch began, which `last` follows.
    fn pinch(&self, scale: f64, last: &mut f64) {
        let factor = scale / std::mem::replace(last, scale);
        self.queue.request(self.window, |it| it.side_input.push(SideInput::Pinch(factor)));
    }
}

pub(crate) fn listen(window: &Window, queue: Queue, id: WindowId) -> Option<Listening> {
    let target = Target { queue, window: id };
    match (window.display_handle().ok()?.as_raw(), window.window_handle().ok()?.as_raw()) {
        (_, RawWindowHandle::Xlib(it)) => {
            Some(Listening(Box::new(x11::listen(it.window as u32, target)?)))
        }
        (RawDisplayHandle::Wayland(display), RawWindowHandle::Wayland(it)) => {
            Some(Listening(Box::new(wayland::listen(display.display, it.surface, target))))
        }
        _ => None,
    }
}
