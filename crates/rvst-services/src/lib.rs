//! What an app's realms share, and what needs no page or window.
//!
//! Each is a [`Service`], listed in the app's [`Services`]. RVST's own and an embedder's are added
//! the same way. A realm connects to one when it first calls it, so an unused one costs nothing.

pub mod commands;
pub mod compression;
pub mod crypto;
pub mod documents;
pub mod encoding;
pub mod files;
pub mod folders;
pub mod indexed_db;
pub mod locale;
pub mod locks;
pub mod media_type;
pub mod network;
pub mod processes;
pub mod secrets;
mod service;
pub mod sql;
mod sqlite;
pub mod storage;
pub mod system_error;
pub mod text_file;
pub mod updates;
pub mod url;
pub mod watching;

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use service::{Client, Connection, Connections, Denied, FileAccess, Service, Services};

/// A panic is caught at the edge of each call and the app goes on, so no lock stays poisoned.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What a caught panic said.
pub fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown")
}
