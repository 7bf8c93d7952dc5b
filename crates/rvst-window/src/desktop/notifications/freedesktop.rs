//! Notifications through `org.freedesktop.Notifications`.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use futures_lite::future::block_on;
use futures_lite::stream;
use zbus::zvariant::Value;
use zbus::{Message, Proxy};

use super::{Listener, Notice, NoticeEvent, NoticeSender};
use crate::desktop::bus;

const NAME: &str = "org.freedesktop.Notifications";

/// The app's id of each notification that shows, by the server's.
#[derive(Clone, Default)]
struct Shown(Arc<Mutex<HashMap<u32, u32>>>);

impl Shown {
    fn lock(&self) -> MutexGuard<'_, HashMap<u32, u32>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn servers_id(&self, id: u32) -> Option<u32> {
        self.lock().iter().find(|(_, ours)| **ours == id).map(|(theirs, _)| *theirs)
    }
}

pub(super) struct Server {
    app: String,
    listener: Listener,
    proxy: zbus::Result<Proxy<'static>>,
    shown: Shown,
}

impl Server {
    pub(super) fn new(NoticeSender { name: app, .. }: NoticeSender, listener: Listener) -> Self {
        let shown = Shown::default();
        let proxy = bus::service(NAME, "/org/freedesktop/Notifications", NAME).and_then(|proxy| {
            let signals = stream::block_on(block_on(proxy.receive_all_signals())?);
            let (shown, listener) = (shown.clone(), listener.clone());
            std::thread::spawn(move || {
                let news = signals.filter_map(|signal| interpret(&signal, &shown));
                news.for_each(|(id, event)| listener(id, event));
            });
            Ok(proxy)
        });
        Self { app, listener, proxy, shown }
    }

    pub(super) fn show(&mut self, notice: &Notice) -> zbus::Result<()> {
        let proxy = self.proxy.as_ref().map_err(Clone::clone)?;
        let abilities: Vec<String> = block_on(proxy.call("GetCapabilities", &()))?;
        // A NUL would make the bus drop the connection.
        let [app, title, mut body] =
            [&self.app, &notice.title, &notice.body].map(|text| text.replace('\0', " "));
        if abilities.iter().any(|each| each == "body-markup") {
            body = body.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        }
        let replaces = notice.replaces.and_then(|id| self.shown.servers_id(id)).unwrap_or(0);
        let hints = HashMap::from([("suppress-sound", Value::from(notice.silent))]);
        let timeout: i32 = if notice.require_interaction { 0 } else { -1 };
        let arguments = (app, replaces, "", title, body, vec!["default", "Open"], hints, timeout);
        // Held throughout, so that a signal about this notification waits until it is known.
        let mut shown = self.shown.lock();
        shown.insert(block_on(proxy.call("Notify", &arguments))?, notice.id);
        (self.listener)(notice.id, NoticeEvent::Show);
        Ok(())
    }

    pub(super) fn close(&mut self, id: u32) {
        if let (Ok(proxy), Some(theirs)) = (&self.proxy, self.shown.servers_id(id)) {
            // It fails for one that has gone already.
            let _ = block_on(proxy.call_method("CloseNotification", &(theirs,)));
        }
    }
}

fn interpret(signal: &Message, shown: &Shown) -> Option<(u32, NoticeEvent)> {
    match signal.header().member()?.as_str() {
        "ActionInvoked" => {
            let (theirs, _action): (u32, String) = signal.body().deserialize().ok()?;
            Some((*shown.lock().get(&theirs)?, NoticeEvent::Click))
        }
        "NotificationClosed" => {
            let (theirs, _reason): (u32, u32) = signal.body().deserialize().ok()?;
            Some((shown.lock().remove(&theirs)?, NoticeEvent::Close))
        }
        _ => None,
    }
}
