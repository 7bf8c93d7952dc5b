//! Desktop notifications.

use std::sync::Arc;

use crate::{Notice, NoticeEvent};

/// Hears each notification's events, on another thread.
pub type NoticeListener = Arc<dyn Fn(u32, NoticeEvent) + Send + Sync>;

/// A page's end of the desktop's notifications.
pub trait Notifier: Send {
    /// Shows a notification.
    fn show(&self, notice: Notice);

    /// Takes one away.
    fn close(&self, id: u32);
}

/// The app that notifications come from.
pub struct NoticeSender {
    /// Its id, by which macOS and Windows know it.
    pub id: String,
    /// Its name, as the user sees it.
    pub name: String,
}
