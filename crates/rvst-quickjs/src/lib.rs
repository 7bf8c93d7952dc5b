//! The embedded script host: runs the bridge and an app on QuickJS.

mod allocator;
mod bytecode;
mod collector;
mod compiler;
mod errors;
mod event_loop;
mod host;
mod internals;
mod modules;
mod package;
mod proxy_descriptors;
mod regexps;
mod start_check;
mod threads;

pub use compiler::CompileError;
pub use modules::Scripts;
pub use package::{PackageError, Payload, make_payload, open_payload};
pub use start_check::Obstacle;
pub use threads::QuickJs;
