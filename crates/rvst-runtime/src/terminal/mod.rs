//! A terminal in place of a window: the real one, a pipe, a stream of the app's, or none.

mod launch;
mod listener;
mod service;
mod surface;

pub use launch::TerminalConfig;
pub(crate) use launch::{Link, attach, prepare, print_when_settled};
pub(crate) use rvst_protocol::services::terminal::Destination;
pub(crate) use service::Server;
pub(crate) use surface::Surface;
