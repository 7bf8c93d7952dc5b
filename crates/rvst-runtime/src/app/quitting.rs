//! Ends the whole app: in order while its pages respond, and by force after a bound.

use std::sync::Arc;
use std::time::Duration;

use rvst_protocol::Message;

use super::App;
use crate::{ending, output};

/// How long the pages have for their last work when the app is told to end.
const PAGES_PATIENCE: Duration = Duration::from_secs(4);
/// When the process ends without them.
const QUIT_BOUND: Duration = Duration::from_secs(5);
pub(crate) const UNRESPONSIVE: &str = "the app did not respond, and was closed";

impl App {
    /// Gives every page `pagehide`, which it cannot refuse, and ends with this status.
    pub(crate) fn quit(self: &Arc<Self>, status: i32) {
        let mut state = self.state();
        let is_first = !std::mem::replace(&mut state.is_ending, true);
        if is_first {
            state.status = status;
        }
        // Only a managed app runs on with no page, whose end would finish it.
        if is_first && self.is_managed && state.has_no_page() {
            let app = self.clone();
            std::thread::spawn(move || app.finish());
        }
        drop(state);
        for realm in self.realms().iter().filter(|realm| realm.owner.is_none()) {
            realm.mailbox.post(Message::Quit(Some(PAGES_PATIENCE.as_millis() as u32)));
            realm.cancel_dialog();
        }
    }

    /// Quits, and gives up on the pages that are still there after the bound.
    pub(crate) fn quit_within_bound(self: &Arc<Self>, status: i32) {
        self.quit(status);
        let app = self.clone();
        std::thread::spawn(move || {
            std::thread::sleep(QUIT_BOUND);
            app.windows().iter().for_each(|window| app.close_window(window.id, status));
            app.realms().iter().for_each(|realm| app.abandon(realm));
        });
    }

    /// Asks each window to close, newest first. Any page may refuse.
    pub(crate) fn request_quit(&self) {
        self.windows().iter().rev().for_each(|window| window.post(Message::QuitRequested));
    }

    /// Quits, and waits. If the app is still there after the bound, `force` ends the process.
    pub(crate) fn quit_process(self: &Arc<Self>, status: i32, force: impl FnOnce()) -> ! {
        self.quit(status);
        std::thread::sleep(QUIT_BOUND);
        self.folders.discard();
        force();
        ending::exit(status)
    }

    /// Ends the process as a failure, after `pagehide` if there was a window to work in.
    pub(crate) fn fail(self: &Arc<Self>, message: &str) -> ! {
        if !self.windows().iter().any(|window| window.has_opened()) && !self.is_ending() {
            self.log_start_failure(message);
            self.folders.discard();
            output::fail(message);
        }
        self.note_failure(message);
        self.quit_process(1, || {})
    }

    pub(crate) fn note_failure(&self, message: &str) {
        output::log(&format!("rvst: {message}"));
        message.clone_into(&mut self.state().failure);
    }

    /// The last page has ended. Its workers were told to stop, but may still be writing.
    pub(super) fn finish(&self) {
        let waited = self
            .changed
            .wait_timeout_while(self.state(), QUIT_BOUND, |state| !state.realms.is_empty());
        let mut state = waited.unwrap_or_else(std::sync::PoisonError::into_inner).0;
        let (status, failure) = (state.status, std::mem::take(&mut state.failure));
        let inbox = state.inbox.take();
        drop(state);
        self.services.finish();
        drop(inbox);
        self.shell.as_ref().inspect(|shell| shell.release_clipboard());
        self.folders.discard();
        self.link.end(if status == 0 { String::new() } else { failure });
        self.finished.get_or_init(|| status);
        self.host.finish(status);
    }
}
