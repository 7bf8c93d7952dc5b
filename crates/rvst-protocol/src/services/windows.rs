//! `window.open`, and what one window can do to another.

use serde::Deserialize;

use crate::service::service;

service! {
    /// Opens, finds and closes the app's windows.
    Windows {
        /// Answers with the window, or null. Its page starts with the session.
        json open(url: String, name: String, has_opener: bool, features: WindowFeatures)
            with session -> Option<WindowId>;
        /// The open window with this name.
        json find(name: String) -> Option<WindowId>;
        /// Brings a window to the front.
        numbers focus(window: WindowId);
        /// Closes a window, whose page cannot refuse.
        numbers close(window: WindowId);
        /// Whether a window has closed, or is closing.
        numbers is_closed(window: WindowId) -> bool;
    }
}

/// Names one of an app's windows. The first is 1, and none is used twice.
pub type WindowId = u32;

/// What `window.open` was given as its third argument.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "typescript", ts(optional_fields))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct WindowFeatures {
    pub title: Option<String>,
    pub width: Option<f32>,
    pub height: Option<f32>,
    pub left: Option<f32>,
    pub top: Option<f32>,
    pub min_width: Option<f32>,
    pub min_height: Option<f32>,
    pub resizable: Option<bool>,
    pub decorations: Option<bool>,
    pub transparent: Option<bool>,
    pub menu_bar: Option<bool>,
    pub remember: Option<bool>,
}
