//! What a window tells the app.

use rvst_core::Viewport;
use rvst_core::input::InputEvent;

use crate::{OutsideDrag, ShellError, WindowState};

/// Hears a window's events.
pub type WindowListener = Box<dyn FnMut(WindowEvent) + Send>;

/// News from the window.
#[derive(Debug)]
pub enum WindowEvent {
    /// The user did something.
    Input(InputEvent),
    /// The window opened, or its size, scale or colour scheme changed.
    Viewport(Viewport),
    /// The window was hidden completely, or shown again.
    Visible(bool),
    /// The user asked to close the window.
    CloseRequested,
    /// The window opened, moved, or changed how it is shown.
    State {
        /// As it is now.
        state: WindowState,
        /// Whether it has been so for a moment.
        settled: bool,
    },
    /// Something from another program is being dragged over the window, or was dropped on it.
    Dragged(OutsideDrag),
    /// The user chose the item with this id from the menu bar.
    MenuChosen(u32),
    /// The user chose Quit in macOS's Dock, or from the bar of an app with no menu.
    QuitRequested,
    /// macOS asks the app to open these addresses. Files are among them as `file:` URLs.
    Opened(Vec<String>),
    /// A screen reader began to listen, in a session of this number, or the last one stopped.
    Reader(Option<u64>),
    /// A screen reader asks for something.
    ReaderAction(accesskit::ActionRequest),
    /// Something went wrong that the window could work around.
    Warning(String),
    /// The window could not open, or is gone.
    Lost(ShellError),
}
