//! An app and its realms, apart from their script engine and the desktop.
//!
//! A [`Launch`] starts an [`App`]. Its [`ScriptHost`] gives each window and each worker a thread,
//! makes a [`Realm`] there, and forwards the bridge's calls to it. Everything that comes from other
//! threads, input and harness commands alike, arrives through that realm's [`Mailbox`].

mod app;
pub mod bundle;
mod config;
pub mod control;
mod dev_server;
pub mod ending;
pub mod heap;
mod mailbox;
pub mod managed;
pub mod output;
mod page;
mod realm;
mod services;
mod terminal;
mod window;

use rvst_services::lock;

pub use app::{App, Launch, LaunchError, ScriptHost, log_failure};
pub use config::{Config, ConfigError, Control};
pub use dev_server::DevServer;
pub use mailbox::Mailbox;
pub use realm::{Realm, RealmHandle, RealmSeed};
pub use rvst_protocol::{Clock, RealmId, ScriptEngine};
pub use rvst_services::folders::privacy::make_folder as make_private_folder;
pub use rvst_services::text_file::{DecodeError, decode as decode_text, decode_html};
pub use terminal::TerminalConfig;

/// Names this version and its protocol. A program that is given as a runtime must hold the same.
pub const BUILD_STAMP: &str =
    concat!("rvst-build<", env!("CARGO_PKG_VERSION"), "+", env!("RVST_PROTOCOL_HASH"), ">");
