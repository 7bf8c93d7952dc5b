//! Runs a built Svelte app from Rust: in windows with commands of its own, through [`App`], or
//! inside a test, with no Node, display or GPU.
//!
//! ```
//! use rvst_shell::{HeadlessSession, Target, ascii, snapshot::SceneSnapshot};
//!
//! # let app = concat!(env!("CARGO_MANIFEST_DIR"), "/../../templates/default/dist/app.js");
//! let mut session = HeadlessSession::new(app, 1024, 768);
//! session.click(Target::role("button", "Add one"))?;
//!
//! let scene: SceneSnapshot = session.snapshot();
//! assert!(ascii::tree(&scene).contains("\"1\""));
//! # Ok::<(), rvst_shell::Error>(())
//! ```

mod app;
#[cfg(feature = "window")]
#[doc(hidden)]
pub mod managed;
mod session;
mod target;

pub use app::App;
pub use rvst_inspect::{analyze, ascii, snapshot};
pub use session::{Error, HeadlessSession, WindowInfo};
pub use target::Target;
