//! Notifications, the user's browser, and the record of what the app has asked of the desktop.

use serde::{Deserialize, Serialize};

use crate::AnyJson;
use crate::service::service;

service! {
    /// Reaches the desktop around the window.
    Desktop {
        /// Opens an `http`, `https` or `mailto` address in the user's own program.
        json open_url(url: String);
        /// Notes a call that the bridge serves itself.
        json record(name: String, args: Vec<AnyJson>);
        /// The calls that have been noted, oldest first.
        json native_calls() -> Vec<NativeCall>;
        /// Shows a notification, which is answered by `notification` messages.
        json notify(notice: Notice);
        /// Takes one away.
        numbers close_notification(id: u32);
    }
}

/// Something that the app has asked of the desktop.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct NativeCall {
    pub name: String,
    pub args: Vec<AnyJson>,
}

/// A notification, under the app's own id for it.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields are those of the web's `Notification`")]
pub struct Notice {
    pub id: u32,
    pub title: String,
    pub body: String,
    pub silent: bool,
    pub require_interaction: bool,
    /// The earlier notification whose place it takes.
    pub replaces: Option<u32>,
}

/// What became of a notification, by the name of the web's event for it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "type", content = "cause", rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum NoticeEvent {
    Show,
    Click,
    Close,
    Error(String),
}
