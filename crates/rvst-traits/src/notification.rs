//! Desktop notifications.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A notification, under the app's own id for it.
#[derive(Debug, Deserialize)]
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
#[derive(Debug, Serialize)]
#[serde(tag = "type", content = "cause", rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum NoticeEvent {
    Show,
    Click,
    Close,
    Error(String),
}

/// Hears each notification's events, on another thread.
pub type NoticeListener = Arc<dyn Fn(u32, NoticeEvent) + Send + Sync>;

/// A page's end of the desktop's notifications.
pub trait Notifier: Send {
    /// Shows a notification.
    fn show(&self, notice: Notice);

    /// Takes one away.
    fn close(&self, id: u32);
}
