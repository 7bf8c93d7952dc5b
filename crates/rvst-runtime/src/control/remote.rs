//! Sends commands to the bridge's driver and waits for its replies.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde_json::Value;

use crate::Mailbox;

/// The app is gone, for the reason given, which is empty after a clean close.
#[derive(Clone, Debug)]
pub struct Ended(pub String);

/// Disconnects once the reply that is owed has been printed.
type Owed = Arc<Mutex<Option<Receiver<()>>>>;

/// The app's end of the line.
pub(crate) struct Link {
    pub(crate) replies: Sender<Result<Value, Ended>>,
    command: Arc<Mutex<Value>>,
    owed: Owed,
}

impl Link {
    /// The command being served, as it was sent. Files are named from here and never by script,
    /// which in the sandbox is not trusted.
    pub(crate) fn command(&self) -> Value {
        self.command.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Says that the app has ended, and waits for a reply that the process's end would cut off.
    pub(crate) fn end(&self, reason: String) {
        // Taken first, since a command that comes after the news would never be answered.
        let owed = self.owed.lock().unwrap_or_else(PoisonError::into_inner).take();
        let _ = self.replies.send(Err(Ended(reason)));
        let _ = owed.map(|printed| printed.recv());
    }
}

/// The controller's end of the line.
pub struct Remote {
    pub(crate) mailbox: Arc<Mailbox>,
    replies: Receiver<Result<Value, Ended>>,
    command: Arc<Mutex<Value>>,
    owed: Owed,
}

impl Remote {
    pub(crate) fn new(mailbox: Arc<Mailbox>) -> (Self, Link) {
        let ((sender, replies), command) = (channel(), Arc::<Mutex<Value>>::default());
        let link = Link { replies: sender, command: command.clone(), owed: Owed::default() };
        (Self { mailbox, replies, command, owed: link.owed.clone() }, link)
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

    /// Keeps the app from ending the process until `answer` has printed its reply.
    pub(crate) fn answering<T>(&self, answer: impl FnOnce() -> T) -> T {
        let (_unprinted, printed) = channel();
        *self.owed.lock().unwrap_or_else(PoisonError::into_inner) = Some(printed);
        answer()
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
