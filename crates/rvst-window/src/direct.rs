//! Lets a framework work on the platform's windows itself, from a job of [`Desktop::post`].
//!
//! Anywhere else these functions answer `None`.
//!
//! [`Desktop::post`]: crate::Desktop::post

use std::cell::RefCell;
use std::sync::Arc;

use rvst_core::ColorScheme;
use rvst_traits::WindowId;
use scoped_tls::scoped_thread_local;
pub use winit;
use winit::dpi::PhysicalSize;
use winit::error::ExternalError;
use winit::event_loop::ActiveEventLoop;
use winit::window::{ResizeDirection, Window};

use crate::application::Application;
pub use crate::fullscreen::{is_fullscreen, set_fullscreen};
use crate::open_window::OpenWindow;

scoped_thread_local!(static EVENT_LOOP: ActiveEventLoop);
scoped_thread_local!(static APPLICATION: RefCell<Application>);

pub(crate) fn open_to(
    event_loop: &ActiveEventLoop,
    application: &RefCell<Application>,
    jobs: impl FnOnce(),
) {
    EVENT_LOOP.set(event_loop, || APPLICATION.set(application, jobs));
}

/// Works with the running event loop.
pub fn with_event_loop<T>(work: impl FnOnce(&ActiveEventLoop) -> T) -> Option<T> {
    EVENT_LOOP.is_set().then(|| EVENT_LOOP.with(work))
}

fn with_open<T>(id: WindowId, work: impl FnOnce(&mut OpenWindow) -> T) -> Option<T> {
    with_event_loop(|event_loop| {
        APPLICATION.with(|all| all.try_borrow_mut().ok()?.current(event_loop, id).map(work))
    })?
}

/// The platform's window, which opens now if it was asked for. It cannot close while it is held.
pub fn window(id: WindowId) -> Option<Arc<Window>> {
    with_open(id, |open| open.window.clone())
}

/// Gives a window's page this colour scheme, or with none the desktop's.
pub fn set_color_scheme(id: WindowId, scheme: Option<ColorScheme>) -> Option<()> {
    with_open(id, |open| open.set_color_scheme(scheme))
}

/// Whether a window is maximized. On macOS, winit's own answer changes the window to find out.
pub fn is_maximized(window: &Window) -> bool {
    crate::command::is_maximized(window)
}

/// Asks for a size, which counts a menu bar that RVST draws.
pub fn resize(id: WindowId, size: PhysicalSize<u32>) -> Option<()> {
    with_open(id, |open| open.resize(size))
}

/// Lets the user drag an edge of a window, for as long as the mouse button stays down.
pub fn start_resizing(id: WindowId, edge: ResizeDirection) -> Option<Result<(), ExternalError>> {
    with_open(id, |open| open.start_resizing(edge))
}
