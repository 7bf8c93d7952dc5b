//! Desktop notifications, sent from a thread that starts with the first one.

#[cfg_attr(target_os = "linux", path = "freedesktop.rs")]
#[cfg_attr(not(target_os = "linux"), path = "system.rs")]
mod server;

use std::sync::mpsc::{Sender, channel};

use rvst_traits::{Notice, NoticeEvent, NoticeListener as Listener, NoticeSender, Notifier};

enum Order {
    Show(Notice),
    Close(u32),
}

pub(crate) struct SystemNotifier(Sender<Order>);

impl SystemNotifier {
    pub(crate) fn new(app: NoticeSender, listener: Listener) -> Self {
        let (sender, orders) = channel();
        std::thread::spawn(move || {
            let mut server = server::Server::new(app, listener.clone());
            for order in orders {
                match order {
                    Order::Show(notice) => {
                        if let Err(cause) = server.show(&notice) {
                            listener(notice.id, NoticeEvent::Error(cause.to_string()));
                        }
                    }
                    Order::Close(id) => server.close(id),
                }
            }
        });
        Self(sender)
    }
}

impl Notifier for SystemNotifier {
    fn show(&self, notice: Notice) {
        let _ = self.0.send(Order::Show(notice));
    }

    fn close(&self, id: u32) {
        let _ = self.0.send(Order::Close(id));
    }
}
