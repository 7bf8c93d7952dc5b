//! Runs a Tauri app on RVST, with no webview.
//!
//! ```ignore
//! tauri::Builder::default()
//!     .runtime(tauri_runtime_rvst::Rvst)
//!     .run(tauri::generate_context!())
//! ```
//!
//! `docs/tauri.md` in RVST's repository says how to move an app, and what does not work.

mod addresses;
mod app;
mod builder;
mod delegate;
mod harness;
mod main_thread;
#[cfg(target_os = "linux")]
mod menus;
mod protocols;
mod runtime;
mod screens;
mod webview;
mod window;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use runtime::{Attributes, RvstRuntime};
use tauri::EventLoopMessage as Message;
use tauri_runtime::Error;
use tauri_runtime::dynamic::DynRuntimeInitAttrs;

/// Chooses RVST, as the argument of `tauri::Builder::runtime`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rvst;

impl From<Rvst> for Attributes {
    fn from(_: Rvst) -> Self {
        Self::default()
    }
}

impl From<Rvst> for DynRuntimeInitAttrs<Message> {
    fn from(_: Rvst) -> Self {
        Self::new(Attributes::default())
    }
}

/// A plugin that has RVST draw the app's menus on Linux, where Tauri's own need GTK.
/// On other systems it does nothing.
pub fn menus<R: tauri::Runtime>() -> tauri::plugin::TauriPlugin<R> {
    let plugin = tauri::plugin::Builder::new("rvst-menus");
    #[cfg(target_os = "linux")]
    let plugin = plugin.setup(|app, _| {
        menus::draw_for(app.clone());
        Ok(())
    });
    plugin.build()
}

/// Tauri has no error for what a runtime lacks, and this one's words come nearest.
fn cannot(what: impl std::fmt::Display) -> Error {
    Error::RuntimeTypeMismatch(format!("RVST cannot {what}"))
}

/// For where Tauri gives a runtime no way to fail.
fn warn(text: impl std::fmt::Display) {
    rvst_shell::managed::output::log(&format!("rvst: {text}"));
}

fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
