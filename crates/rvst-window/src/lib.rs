//! Windows by id, and the desktop around them.
//!
//! The windows share one thread, which never waits for the app, so a frozen app can still be moved
//! and closed.

#[cfg(target_os = "macos")]
mod appkit;
mod application;
mod command;
mod creation;
mod desktop;
pub mod direct;
mod edges;
mod event_loop;
mod failure;
mod file_drag;
mod fullscreen;
mod input;
mod keys;
mod modal;
mod open_window;
mod overlay;
mod present;
pub mod probe;
mod queue;
mod reader;
mod session_end;
mod shell;
#[cfg(target_os = "linux")]
mod side_input;
mod x11_pointer;
#[cfg(target_os = "linux")]
mod x11_wheel;
#[cfg(target_os = "linux")]
mod xlib_compose;

pub use desktop::dialog::show_failure;
pub use shell::Desktop;
