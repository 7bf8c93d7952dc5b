//! The embedded script host: runs the bridge and an app on QuickJS.

mod allocator;
mod arrays;
mod collector;
mod copies;
mod errors;
mod event_loop;
mod host;
mod literals;
mod modules;
mod package;
mod proxy_descriptors;
mod regexp_methods;
mod start_check;
mod threads;

pub use modules::Scripts;
pub use package::{PackageError, Payload, make_payload, open_payload};
pub use start_check::{CompileError, Obstacle};
pub use threads::QuickJs;
