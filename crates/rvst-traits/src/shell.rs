//! The desktop as a whole.

use std::sync::Arc;

use accesskit::TreeUpdate;
use rvst_display_list::DisplayList;

use crate::{
    Accelerator, Board, Choice, Command, Dialog, MenuRequest, NoticeListener, NoticeSender,
    Notifier, OnDone, ShortcutListener, Transfer, Tray, WindowId, WindowListener, WindowOptions,
};

/// Hears the user's choice, on any thread. It hears none if the system has no such dialog.
pub type OnChoice = Box<dyn FnOnce(Option<Choice>) + Send>;

/// What a shell could not do.
#[derive(Debug, thiserror::Error)]
pub enum ShellError {
    /// The platform gave us no event loop.
    #[error(
        "cannot open a window: {0}.\nOn a machine with no display, use `rvst screenshot`, `rvst ascii` or `rvst test launch --headless`."
    )]
    NoDisplay(String),
    /// A window or its surface failed.
    #[error("the window failed: {0}")]
    Window(String),
    /// The system refused to read or write it.
    #[error("cannot reach the clipboard: {0}")]
    Clipboard(String),
    /// This desktop has no such thing.
    #[error("{0}")]
    Unsupported(String),
    /// Another program has a shortcut's keys.
    #[error("another program uses {0}")]
    Taken(String),
}

/// Why there can be no more windows.
#[derive(Debug)]
pub enum SessionEnd {
    /// The user is logging off, or on macOS has quit an app that has no window.
    LoggedOff,
    /// There is no display, or it has gone.
    Failed(ShellError),
}

/// Shows an app's windows. Any thread may call it, and no call waits for the windows' own thread.
/// A request for a window that has closed is dropped.
pub trait Shell: Send + Sync {
    /// Serves the windows on this thread, until the session ends. The listener then hears why.
    /// The system may end the process as soon as that returns.
    fn run(&self, on_end: Box<dyn Fn(SessionEnd)>);

    /// Opens a window. The listener hears its events, on the windows' thread.
    fn open(&self, id: WindowId, options: WindowOptions, listener: WindowListener);

    /// Closes it for good.
    fn close(&self, id: WindowId);

    /// Shows a frame as soon as the window can.
    fn present(&self, id: WindowId, list: Arc<DisplayList>);

    /// Changes the window.
    fn send(&self, id: WindowId, command: Command);

    /// Tells screen readers what has changed, unless that session is over.
    fn update_tree(&self, id: WindowId, session: u64, update: TreeUpdate);

    /// Shows the system's own dialog over the window.
    fn ask(&self, id: WindowId, dialog: Dialog, done: OnChoice);

    /// Changes the window's menu bar, popup or tooltip.
    fn change_menu(&self, id: WindowId, request: MenuRequest);

    /// Adds, changes or removes an icon in the tray.
    fn set_tray(&self, id: u64, tray: Option<Tray>, done: OnDone);

    /// Takes keys for the app whichever program has the focus, or gives them back.
    fn set_shortcut(&self, id: u64, keys: Option<(Accelerator, ShortcutListener)>, done: OnDone);

    /// The text on a clipboard, which is empty when it holds something else.
    fn read_clipboard_text(&self, board: Board) -> Result<String, ShellError>;

    /// All that the clipboard holds.
    fn read_clipboard(&self) -> Result<Transfer, ShellError>;

    /// Replaces what a clipboard holds.
    fn write_clipboard(&self, board: Board, data: Transfer) -> Result<(), ShellError>;

    /// Hands what the app has copied to the desktop, before the process ends.
    fn release_clipboard(&self);

    /// Asks the desktop's file manager to show a `file:` address, and waits to say whether it did.
    fn reveal(&self, url: &str) -> bool;

    /// Connects to the desktop's notifications, under the app's name.
    fn notifier(&self, app: NoticeSender, listener: NoticeListener) -> Box<dyn Notifier>;
}
