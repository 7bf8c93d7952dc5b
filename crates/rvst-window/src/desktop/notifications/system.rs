//! Notifications on macOS and Windows, which say nothing of a notification once it shows.

use super::{Listener, Notice, NoticeEvent};

pub(super) struct Server {
    app: String,
    listener: Listener,
}

impl Server {
    pub(super) fn new(app: String, listener: Listener) -> Self {
        Self { app, listener }
    }

    pub(super) fn show(&mut self, notice: &Notice) -> notify_rust::error::Result<()> {
        let mut notification = notify_rust::Notification::new();
        notification.appname(&self.app).summary(&notice.title).body(&notice.body);
        notification.show()?;
        (self.listener)(notice.id, NoticeEvent::Show);
        Ok(())
    }

    /// The system takes it away in its own time.
    pub(super) fn close(&mut self, _id: u32) {}
}
