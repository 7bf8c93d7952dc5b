//! A running app apart from its script engine: its files, its window and its harness.
//!
//! A script host owns a [`Runtime`] and forwards the bridge's calls to it. Everything that comes
//! from other threads, input and harness commands alike, arrives through the [`Mailbox`].

pub mod app;
mod config;
pub mod control;
pub mod ending;
mod folders;
pub mod heap;
mod launch;
mod machine;
mod mailbox;
pub mod output;
mod runtime;
mod services;
mod terminal;
mod text_file;
mod window;

pub use config::{Clock, Config, Control, ScriptEngine};
pub use folders::privacy::make_folder as make_private_folder;
pub use launch::{Launch, run_window, spawn_window};
pub use machine::describe_machine;
pub use mailbox::Mailbox;
pub use runtime::Runtime;
pub use rvst_engine::services::Reply;
pub use rvst_window::WindowLoop;
pub use terminal::TerminalConfig;
pub use text_file::{decode as decode_text, decode_html};
