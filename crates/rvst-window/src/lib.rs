//! The window and the desktop around it.
//!
//! The window runs on its own thread and never waits for the app, so a frozen app can still be
//! moved and closed. The app reaches it through a [`WindowHandle`] and hears [`WindowEvent`]s.

mod application;
mod clipboard;
mod command;
mod event_loop;
mod input;
mod keys;
mod options;
mod present;
pub mod probe;

pub use clipboard::Clipboard;
pub use command::{Command, WindowEvent};
pub use event_loop::{WindowError, WindowHandle, WindowLoop};
pub use options::{Renderer, WindowOptions};
