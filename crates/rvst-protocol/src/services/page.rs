//! The life of a page in its window.

use rvst_core::Viewport;
use serde::Serialize;

use super::dialogs::Dialog;
use crate::Bytes;
use crate::service::service;

service! {
    /// Loads a page, shows its frames, and leaves it.
    Page {
        /// Says what to load, and registers the app's fonts.
        json entry() -> PageEntry;
        /// Waits for the window, if there is one, and answers with the viewport.
        json await_viewport() -> Viewport;
        /// Lays the page out for this viewport from now on.
        json set_viewport(viewport: Viewport);
        /// The page's scripts have run.
        numbers loaded();
        /// Brings the frame up to date and shows it. Answers how long until a picture in it moves on.
        numbers present(time: f64) -> Option<f64>;
        /// What the page before this one handed on.
        json take_session() -> Bytes;
        /// Notes the document's address, for the list of windows.
        json set_url(url: String);
        /// Sets `window.name`.
        json set_name(name: String);
        /// Whether an address names one of the app's pages.
        json exists(url: String) -> bool;
        /// Whether the app has no other window.
        numbers is_alone() -> bool;
        /// The page was asked to close, and stays.
        numbers refuse_close();
        /// The page begins its last work, for a new page or for the window's end.
        numbers begin_unload(is_closing: bool);
        /// Gives the window up to a new page.
        json navigate(url: String) with session;
        /// Closes the window. If it is the last, the app exits with this status.
        json close(status: i32);
        /// Hides the window if the page has a tray icon to live for, and says whether it did.
        numbers hide_in_tray() -> bool;
    }
}

/// What a page starts from.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum PageEntry {
    /// The addresses of a module that is mounted on the body, and of its sheet.
    Bundle { script: String, sheet: Option<String> },
    /// An HTML page.
    Markup { markup: String },
    /// A dialog that RVST draws itself.
    Dialog { dialog: Dialog },
}
