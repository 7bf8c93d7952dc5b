//! The window and the desktop around it.
//!
//! The window runs on its own thread and never waits for the app, so a frozen app can still be
//! moved and closed. The app reaches it through a [`WindowHandle`] and hears [`WindowEvent`]s.

mod application;
mod command;
mod creation;
mod desktop;
mod edges;
mod event_loop;
mod file_drag;
mod input;
mod keys;
mod open_window;
mod options;
mod present;
pub mod probe;
mod reader;
mod state;
#[cfg(target_os = "linux")]
mod x11_wheel;
#[cfg(target_os = "linux")]
mod xlib_compose;

pub use command::{Command, WindowEvent};
pub use desktop::clipboard::Clipboard;
pub use desktop::dialog::{Choice, Dialog};
pub use desktop::notifications::{Notice, NoticeEvent, Notifier};
pub use event_loop::{WindowError, WindowHandle, WindowLoop};
pub use file_drag::FileDrag;
pub use options::{Renderer, WindowOptions};
pub use rvst_render_cpu::STACK_BYTES;
pub use state::{Placement, WindowState};
#[cfg(target_os = "linux")]
pub use xlib_compose::skip_xlib_compose;
