//! Explains a scene: snapshots, text views, analyzers, diffs and lints.
//!
//! Everything here serves the command line, the harness and `HeadlessSession` alike. The ids that
//! it shows are never reused within a run.

pub mod analyze;
mod aria;
pub mod ascii;
mod capture;
mod commands;
mod contrast;
mod diff;
mod lints;
pub mod snapshot;
mod view;
mod visibility;

pub use aria::reader::{ReaderNode, reader_tree};
pub use capture::ElementInfo;
pub use commands::{CommandError, Inspector, Request, capture_shot};
