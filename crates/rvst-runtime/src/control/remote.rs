//! Sends commands to the bridge's driver and waits for its replies.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde_json::Value;

use crate::Mailbox;

/// The app is gone, for the reason given, which is empty after a clean close.
#[derive(Clone, Debug)]
pub struct Ended(pub String);

/// The app's end of the line.
pub(crate) struct Link {
    pub(crate) replies: Sender<Result<Value, Ended>>,
    command: Arc<Mutex<Value>>,
}

impl Link {
    /// The command being served, as it was sent. Files are named from here and never by script,
    /// which in the sandbox is not trusted.
    pub(crate) fn command(&self) -> Value {
        self.command.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// The controller's end of the line.
pub struct Remote {
    pub(crate) mailbox: Arc<Mailbox>,
    replies: Receiver<Result<Value, Ended>>,
    command: Arc<Mutex<Value>>,
}

impl Remote {
    pub(crate) fn new(mailbox: Arc<Mailbox>) -> (Self, Link) {
        let ((sender, replies), command) = (channel(), Arc::<Mutex<Value>>::default());
        (Self { mailbox, replies, command: command.clone() }, Link { replies: sender, command })
    }

    /// Runs one command and returns its reply.
    pub fn send(&self, command: Value) -> Result<Value, Ended> {
        self.begin(command);
        self.replies.recv().unwrap_or_else(|_| Err(Ended(String::new())))
    }

    /// Asks the app to end with this status.
    pub fn quit(&self, code: i32) {
        self.mailbox.post("quit", code);
    }

    pub(crate) fn begin(&self, command: Value) {
        *self.command.lock().unwrap_or_else(PoisonError::into_inner) = command.clone();
        self.mailbox.post("command", command);
    }

    pub(crate) fn poll(&self, timeout: Duration) -> Result<Option<Value>, Ended> {
        match self.replies.recv_timeout(timeout) {
            Ok(reply) => reply.map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(Ended(String::new())),
        }
    }
}
