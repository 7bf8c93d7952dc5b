//! An app and its realms, apart from their script engine and the desktop.
//!
//! A [`Launch`] starts an [`App`]. Its [`ScriptHost`] gives each window and each worker a thread,
//! makes a [`Realm`] there, and forwards the bridge's calls to it. Everything that comes from other
//! threads, input and harness commands alike, arrives through that realm's [`Mailbox`].

mod app;
pub mod bundle;
mod config;
pub mod control;
pub mod ending;
mod folders;
pub mod heap;
mod mailbox;
pub mod output;
mod page;
mod realm;
mod services;
mod terminal;
mod text_file;
mod window;

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use app::{App, Launch, LaunchError, ScriptHost};
pub use config::{Clock, Config, ConfigError, Control, ScriptEngine};
pub use folders::privacy::make_folder as make_private_folder;
pub use mailbox::Mailbox;
pub use realm::{Realm, RealmHandle, RealmId, RealmSeed};
pub use rvst_engine::services::Reply;
pub use services::Commands;
pub use terminal::TerminalConfig;
pub use text_file::{decode as decode_text, decode_html};

/// A panic is caught at the edge of each call and the app goes on, so no lock stays poisoned.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown")
}
