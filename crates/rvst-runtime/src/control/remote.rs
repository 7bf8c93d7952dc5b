//! The controller's end of the line: sends commands to a window's page, and waits for its replies.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use serde_json::{Value, json};

use super::Ended;
use crate::{App, Clock, Mailbox};

/// How long a list of the windows waits for a page that is loading.
const LOAD_PATIENCE: Duration = Duration::from_secs(5);

/// Drives an app by harness commands.
pub struct Remote {
    pub(crate) app: Arc<App>,
    replies: Receiver<Result<Value, Ended>>,
}

impl Remote {
    pub(crate) fn new(app: Arc<App>, replies: Receiver<Result<Value, Ended>>) -> Self {
        Self { app, replies }
    }

    /// The app.
    pub fn app(&self) -> &Arc<App> {
        &self.app
    }

    /// Runs one command and returns its reply.
    pub fn send(&self, command: Value) -> Result<Value, Ended> {
        if self.app.exit_status().is_some() {
            return Err(self.replies.try_iter().find_map(Result::err).unwrap_or_default());
        }
        self.begin(command);
        self.replies.recv().unwrap_or_else(|_| Err(Ended::default()))
    }

    /// Asks the app to end with this status.
    pub fn quit(&self, status: i32) {
        self.app.quit(status);
    }

    /// The mailbox of the page that commands go to.
    pub(crate) fn mailbox(&self) -> Option<Arc<Mailbox>> {
        Some(self.app.link.target(&self.app)?.page()?.mailbox.clone())
    }

    /// Commands about the windows themselves are answered here, so they work while a page is stuck.
    pub(crate) fn begin(&self, command: Value) {
        let link = &self.app.link;
        match command["cmd"].as_str() {
            Some("windows") => link.reply(&self.app, self.list_windows()),
            Some("use_window") => link.reply(&self.app, self.use_window(&command["id"])),
            _ => link.offer(&self.app, command),
        }
    }

    fn list_windows(&self) -> Value {
        // Under the virtual clock a page loads only while a command lets it.
        let patience =
            if self.app.config.clock == Clock::Real { LOAD_PATIENCE } else { Duration::ZERO };
        let windows =
            self.app.windows().into_iter().map(|window| (window.summary(patience), window));
        let open: Vec<_> = windows.filter(|(_, it)| !it.is_closing()).map(|(it, _)| it).collect();
        let current = self.app.link.target(&self.app).map(|window| window.id);
        json!({ "ok": true, "windows": open, "current": current })
    }

    fn use_window(&self, id: &Value) -> Value {
        let open: Vec<_> =
            self.app.windows().iter().filter(|it| !it.is_closing()).map(|it| it.id).collect();
        match open.iter().find(|&&open| *id == open) {
            Some(&id) => {
                self.app.link.choose(id);
                json!({ "ok": true })
            }
            None => {
                let error = format!("no window has the id {id}; the open ones are {open:?}");
                json!({ "ok": false, "error": error })
            }
        }
    }

    pub(crate) fn poll(&self, timeout: Duration) -> Result<Option<Value>, Ended> {
        match self.replies.recv_timeout(timeout) {
            Ok(reply) => reply.map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(Ended::default()),
        }
    }
}
