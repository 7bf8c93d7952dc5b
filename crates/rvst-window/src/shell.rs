//! The desktop, as the app's [`Shell`].

use std::sync::Arc;

use accesskit::TreeUpdate;
use rvst_display_list::DisplayList;
use rvst_traits::{
    Command, Dialog, NoticeListener, Notifier, OnChoice, SessionEnd, Shell, ShellError, WindowId,
    WindowListener, WindowOptions,
};

use crate::desktop::clipboard::Clipboard;
use crate::desktop::notifications::SystemNotifier;
use crate::queue::{Queue, Requests};
use crate::{event_loop, session_end};

/// The user's desktop. A process can have one.
pub struct Desktop {
    queue: Queue,
    clipboard: Clipboard,
}

impl Desktop {
    /// Call it before any thread that reads the environment starts.
    pub fn connect() -> Arc<dyn Shell> {
        #[cfg(target_os = "linux")]
        crate::xlib_compose::skip_xlib_compose();
        Arc::new(Self { queue: Queue::default(), clipboard: Clipboard::default() })
    }
}

impl Shell for Desktop {
    fn run(&self, on_end: Box<dyn Fn(SessionEnd)>) {
        session_end::listen(on_end);
        session_end::announce(SessionEnd::Failed(event_loop::run(&self.queue)));
    }

    fn open(&self, id: WindowId, options: WindowOptions, listener: WindowListener) {
        let requests = Requests { opening: Some((options, listener)), ..Requests::default() };
        self.queue.change(|pending| _ = pending.windows.insert(id, requests));
    }

    fn close(&self, id: WindowId) {
        self.queue.change(|pending| _ = pending.windows.remove(&id));
    }

    fn present(&self, id: WindowId, list: Arc<DisplayList>) {
        self.queue.request(id, |requests| requests.frame = Some(list));
    }

    fn send(&self, id: WindowId, command: Command) {
        self.queue.request(id, |requests| requests.commands.push(command));
    }

    fn update_tree(&self, id: WindowId, session: u64, update: TreeUpdate) {
        self.queue.request(id, |requests| {
            requests.trees.extend((session == requests.reader_session).then_some(update));
        });
    }

    fn ask(&self, id: WindowId, dialog: Dialog, done: OnChoice) {
        self.queue.request(id, |requests| requests.dialogs.push((dialog, done)));
    }

    fn read_clipboard(&self) -> Result<String, ShellError> {
        self.clipboard.read_text()
    }

    fn write_clipboard(&self, text: String) -> Result<(), ShellError> {
        self.clipboard.write_text(text)
    }

    fn release_clipboard(&self) {
        self.clipboard.release();
    }

    fn notifier(&self, app: String, listener: NoticeListener) -> Box<dyn Notifier> {
        Box::new(SystemNotifier::new(app, listener))
    }
}
