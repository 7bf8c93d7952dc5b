//! The frame: each pass in order, and the services that the DOM bridge calls.
//!
//! The engine knows no window and no script engine. A host feeds it op buffers and calls, and
//! carries its messages back to the bridge.

mod activity;
mod background;
mod caret;
mod engine;
mod fonts;
mod frame;
mod media;
mod passes;
mod preload;
mod scroll_targets;
pub mod services;
mod stage;
mod styling;

pub use activity::Activity;
pub use background::Waker;
pub use engine::{Engine, EngineOptions};
pub use stage::Stage;
