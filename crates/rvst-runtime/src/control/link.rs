//! The app's end of the line to its controller.
//!
//! A command waits here until a page takes it, so one that comes during a reload goes to the new page.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};

use rvst_protocol::Message;
use rvst_traits::WindowId;
use serde_json::{Value, json};

use crate::realm::RealmId;
use crate::window::Window;
use crate::{App, lock};

/// The app is gone, for the reason given, which is empty after a clean close.
#[derive(Clone, Debug, Default)]
pub struct Ended(pub String);

/// The command that has yet to be answered.
struct Current {
    command: Value,
    window: WindowId,
    taken_by: Option<RealmId>,
}

#[derive(Default)]
struct State {
    /// The window that `use_window` named.
    chosen: WindowId,
    current: Option<Current>,
    /// Disconnects once the reply that is owed has been printed.
    owed: Option<Receiver<()>>,
}

pub(crate) struct Link {
    replies: Sender<Result<Value, Ended>>,
    state: Mutex<State>,
}

impl Link {
    pub(crate) fn new() -> (Self, Receiver<Result<Value, Ended>>) {
        let (replies, received) = channel();
        (Self { replies, state: Mutex::default() }, received)
    }

    pub(super) fn choose(&self, window: WindowId) {
        lock(&self.state).chosen = window;
    }

    /// The window that commands go to: the chosen one while it is open, and else the oldest.
    pub(super) fn target(&self, app: &App) -> Option<Arc<Window>> {
        let chosen = lock(&self.state).chosen;
        app.windows().into_iter().min_by_key(|window| (window.is_closing(), window.id != chosen))
    }

    pub(super) fn offer(&self, app: &App, command: Value) {
        if let Some(window) = self.target(app) {
            lock(&self.state).current =
                Some(Current { command, window: window.id, taken_by: None });
            window.post(Message::Command);
            // It may have closed meanwhile, and so have missed the command.
            if app.window(window.id).is_none() {
                self.window_closed(app, window.id);
            }
        } else if app.is_managed {
            self.reply(app, json!({ "ok": false, "error": "the app has no window" }));
        }
    }

    /// Tells a window's new page of a command that the last one left.
    pub(crate) fn offer_again(&self, window: &Window) {
        let state = lock(&self.state);
        if state.current.as_ref().is_some_and(|it| it.window == window.id && it.taken_by.is_none())
        {
            window.post(Message::Command);
        }
    }

    pub(crate) fn take(&self, window: WindowId, realm: RealmId) -> Option<Value> {
        let mut state = lock(&self.state);
        let current =
            state.current.as_mut().filter(|it| it.window == window && it.taken_by.is_none())?;
        current.taken_by = Some(realm);
        Some(current.command.clone())
    }

    /// Puts the command back for the next page, with the time that is left of a wait.
    pub(crate) fn hand_on(&self, realm: RealmId, rest: Option<(String, f64)>) {
        if let Some(current) =
            lock(&self.state).current.as_mut().filter(|it| it.taken_by == Some(realm))
        {
            current.taken_by = None;
            rest.into_iter().for_each(|(field, left)| current.command[field] = left.into());
        }
    }

    /// The command being served, as it was sent. Files are named from here and never by script,
    /// which in the sandbox is not trusted.
    pub(crate) fn command(&self) -> Value {
        lock(&self.state).current.as_ref().map(|it| it.command.clone()).unwrap_or_default()
    }

    pub(crate) fn answer(&self, app: &App, realm: RealmId, reply: Value) {
        if lock(&self.state).current.take_if(|it| it.taken_by == Some(realm)).is_some() {
            self.reply(app, reply);
        }
    }

    /// If the app is about to end, the controller hears that instead.
    pub(super) fn reply(&self, app: &App, reply: Value) {
        let stays = app.is_managed || app.windows().iter().any(|window| !window.is_closing());
        if stays && !app.is_ending() {
            let _ = self.replies.send(Ok(reply));
        }
    }

    pub(crate) fn window_closed(&self, app: &App, id: WindowId) {
        let Some(current) = lock(&self.state).current.take_if(|it| it.window == id) else { return };
        match current.taken_by {
            None => self.offer(app, current.command),
            Some(_) => self.reply(app, json!({ "ok": false, "error": "the window has closed" })),
        }
    }

    /// Keeps the app from ending the process until `answer` has printed its reply.
    pub(super) fn answering<T>(&self, answer: impl FnOnce() -> T) -> T {
        let (_unprinted, printed) = channel();
        lock(&self.state).owed = Some(printed);
        answer()
    }

    /// Says that the app has ended, and waits for a reply that the process's end would cut off.
    pub(crate) fn end(&self, reason: String) {
        // Taken first, since a command that comes after the news would never be answered.
        let owed = lock(&self.state).owed.take();
        let _ = self.replies.send(Err(Ended(reason)));
        let _ = owed.map(|printed| printed.recv());
    }
}
