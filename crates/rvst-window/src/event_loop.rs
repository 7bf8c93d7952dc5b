//! Starts the platform's event loop, and carries requests to it from other threads.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use accesskit::TreeUpdate;
use rvst_core::ColorScheme;
use rvst_display_list::DisplayList;
use winit::event_loop::{EventLoop, EventLoopProxy};

use crate::application::Application;
use crate::desktop::dialog::OnChoice;
use crate::{Choice, Command, Dialog, WindowEvent, WindowOptions};

/// Why there is no window, or is none any more.
#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    /// The platform gave us no event loop.
    #[error(
        "cannot open a window: {0}.\nOn a machine with no display, use `rvst screenshot`, `rvst ascii` or `rvst test launch --headless`."
    )]
    NoDisplay(String),
    /// The window or its surface failed.
    #[error("the window failed: {0}")]
    Failed(String),
}

#[derive(Default)]
pub(crate) struct Requests {
    /// Only the newest frame matters.
    pub(crate) frame: Option<Arc<DisplayList>>,
    pub(crate) commands: Vec<Command>,
    pub(crate) dialogs: Vec<(Dialog, OnChoice)>,
    pub(crate) trees: Vec<TreeUpdate>,
    /// Counts the comings and goings of screen readers, each of which needs a whole tree first.
    pub(crate) reader_session: u64,
    /// For the listener, from the desktop's other threads.
    pub(crate) news: Vec<WindowEvent>,
    /// The desktop's, where winit does not know it.
    pub(crate) color_scheme: Option<ColorScheme>,
    proxy: Option<EventLoopProxy<()>>,
}

/// The app's end of a window. It can be used before the window has opened.
#[derive(Clone, Default)]
pub struct WindowHandle(Arc<Mutex<Requests>>);

impl WindowHandle {
    /// Shows a frame as soon as the window can.
    pub fn present(&self, list: Arc<DisplayList>) {
        self.request(|requests| requests.frame = Some(list));
    }

    /// Changes the window.
    pub fn send(&self, command: Command) {
        self.request(|requests| requests.commands.push(command));
    }

    /// Shows a dialog. `done` hears the choice, or why there was no dialog, on another thread.
    pub fn ask(&self, dialog: Dialog, done: impl FnOnce(Result<Choice, String>) + Send + 'static) {
        self.request(|requests| requests.dialogs.push((dialog, Box::new(done))));
    }

    /// Tells screen readers what has changed, unless that session is over.
    pub fn update_tree(&self, session: u64, update: TreeUpdate) {
        self.request(|requests| {
            requests.trees.extend((session == requests.reader_session).then_some(update));
        });
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, Requests> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn request(&self, add: impl FnOnce(&mut Requests)) {
        let mut requests = self.lock();
        add(&mut requests);
        // The loop is gone only while the process ends.
        let _ = requests.proxy.as_ref().map(|proxy| proxy.send_event(()));
    }
}

/// A window that is ready to open.
pub struct WindowLoop {
    /// How it starts out.
    pub options: WindowOptions,
    /// Where its frames and commands come from.
    pub handle: WindowHandle,
    /// Hears its events, on the window's thread.
    pub listener: Box<dyn FnMut(WindowEvent) + Send>,
}

impl WindowLoop {
    /// Whether [`Self::run`] must be called on the process's main thread.
    pub const NEEDS_MAIN_THREAD: bool = cfg!(target_os = "macos");

    /// Opens the window and serves it. It returns only when the window has failed.
    pub fn run(self) -> WindowError {
        #[cfg(target_os = "linux")]
        let scheme_known = (self.options.color_scheme.is_none())
            .then(|| crate::desktop::appearance::watch(self.handle.clone()));
        #[cfg(not(target_os = "linux"))]
        let scheme_known = None;
        let event_loop = match create_event_loop() {
            Ok(event_loop) => event_loop,
            Err(error) => return error,
        };
        #[cfg(target_os = "linux")]
        crate::xlib_compose::restore_environment();
        self.handle.lock().proxy = Some(event_loop.create_proxy());
        let mut application = Application::new(self, scheme_known);
        let ended = event_loop.run_app(&mut application);
        let cause =
            application.failure.or_else(|| ended.err().map(|_| "its display went away".to_owned()));
        WindowError::Failed(cause.unwrap_or_else(|| "it was destroyed".to_owned()))
    }
}

pub(crate) fn create_event_loop() -> Result<EventLoop<()>, WindowError> {
    let mut builder = EventLoop::builder();
    #[cfg(target_os = "linux")]
    {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
            return Err(WindowError::NoDisplay(
                "neither DISPLAY nor WAYLAND_DISPLAY is set".to_owned(),
            ));
        }
        winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    }
    #[cfg(target_os = "windows")]
    winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
    builder.build().map_err(|error| WindowError::NoDisplay(without_source_position(&error)))
}

/// winit's errors begin with the place in its own source where they arose.
pub(crate) fn without_source_position(error: &dyn std::error::Error) -> String {
    let message = error.to_string();
    let cause = message.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    cause.map_or(message.as_str(), |(_, cause)| cause).to_owned()
}
