//! Desktop notifications, sent from a thread that starts with the first one.

#[cfg_attr(target_os = "linux", path = "freedesktop.rs")]
#[cfg_attr(not(target_os = "linux"), path = "system.rs")]
mod server;

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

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

type Listener = Arc<dyn Fn(u32, NoticeEvent) + Send + Sync>;

enum Order {
    Show(Notice),
    Close(u32),
}

/// The app's end of the desktop's notifications.
pub struct Notifier(Sender<Order>);

impl Notifier {
    /// The listener hears each notification's events, on another thread.
    pub fn new(app: String, listener: impl Fn(u32, NoticeEvent) + Send + Sync + 'static) -> Self {
        let (sender, orders) = channel();
        std::thread::spawn(move || {
            let listener: Listener = Arc::new(listener);
            let mut server = server::Server::new(app, listener.clone());
            for order in orders {
                match order {
                    Order::Show(notice) => {
                        if let Err(cause) = server.show(&notice) {
                            listener(notice.id, NoticeEvent::Error(cause));
                        }
                    }
                    Order::Close(id) => server.close(id),
                }
            }
        });
        Self(sender)
    }

    /// Shows a notification.
    pub fn show(&self, notice: Notice) {
        let _ = self.0.send(Order::Show(notice));
    }

    /// Takes one away.
    pub fn close(&self, id: u32) {
        let _ = self.0.send(Order::Close(id));
    }
}
