//! The desktop, as the app's [`Shell`].

use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, OnceLock};

use accesskit::TreeUpdate;
use rvst_display_list::DisplayList;
use rvst_traits::{
    Accelerator, Board, Command, Dialog, MenuRequest, NoticeListener, NoticeSender, Notifier,
    OnChoice, OnDone, SessionEnd, Shell, ShellError, ShortcutListener, Transfer, Tray, WindowId,
    WindowListener, WindowOptions,
};

use crate::desktop::clipboard::Clipboard;
use crate::desktop::notifications::SystemNotifier;
use crate::desktop::{shortcuts, tray};
use crate::queue::{Job, Queue, Requests};
use crate::{event_loop, session_end};

/// The user's desktop. A process can have one.
pub struct Desktop {
    queue: Queue,
    clipboard: Clipboard,
    tray_thread: OnceLock<Sender<Job>>,
    shortcut_thread: OnceLock<Sender<Job>>,
}

impl Desktop {
    /// Call it before any thread that reads the environment starts.
    pub fn connect() -> Arc<dyn Shell> {
        Arc::new(Self::connect_directly())
    }

    /// The same, for a framework that works on the windows' thread itself.
    pub fn connect_directly() -> Self {
        #[cfg(target_os = "linux")]
        crate::xlib_compose::skip_xlib_compose();
        let (queue, clipboard, tray_thread, shortcut_thread) = Default::default();
        Self { queue, clipboard, tray_thread, shortcut_thread }
    }

    /// Runs a job on the windows' thread, where it can use [`direct`](crate::direct).
    pub fn post(&self, job: impl FnOnce() + Send + 'static) {
        self.queue.change(|pending| pending.jobs.push(Box::new(job)));
    }

    /// On Linux such work waits for other programs. Elsewhere it needs the event loop.
    fn run_on(&self, thread: &OnceLock<Sender<Job>>, job: Job) {
        if !cfg!(target_os = "linux") {
            return self.post(job);
        }
        let start = || {
            let (jobs, queued) = channel::<Job>();
            std::thread::spawn(move || queued.into_iter().for_each(|job| job()));
            jobs
        };
        let _ = thread.get_or_init(start).send(job);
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

    fn change_menu(&self, id: WindowId, request: MenuRequest) {
        self.queue.request(id, |requests| requests.menus.push(request));
    }

    fn set_tray(&self, id: u64, tray: Option<Tray>, done: OnDone) {
        self.run_on(&self.tray_thread, Box::new(move || done(tray::set(id, tray))));
    }

    fn set_shortcut(&self, id: u64, keys: Option<(Accelerator, ShortcutListener)>, done: OnDone) {
        self.run_on(&self.shortcut_thread, Box::new(move || done(shortcuts::set(id, keys))));
    }

    fn read_clipboard_text(&self, board: Board) -> Result<String, ShellError> {
        self.clipboard.read_text(board)
    }

    fn read_clipboard(&self) -> Result<Transfer, ShellError> {
        self.clipboard.read()
    }

    fn write_clipboard(&self, board: Board, data: Transfer) -> Result<(), ShellError> {
        self.clipboard.write(board, data)
    }

    fn release_clipboard(&self) {
        self.clipboard.release();
    }

    fn reveal(&self, url: &str) -> bool {
        crate::desktop::file_manager::show_item(url)
    }

    fn notifier(&self, app: NoticeSender, listener: NoticeListener) -> Box<dyn Notifier> {
        Box::new(SystemNotifier::new(app, listener))
    }
}
