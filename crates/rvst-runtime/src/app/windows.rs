//! Opens windows, loads pages into them, and closes them.

use std::sync::Arc;

use rvst_protocol::Message;
use rvst_protocol::services::application::Opened;
use rvst_traits::{Choice, Dialog, WindowId, WindowOptions};

use super::App;
use crate::bundle::{BLANK, Entry};
use crate::managed::Management;
use crate::realm::{Content, Role};
use crate::terminal;
use crate::window::{Frame, Stage, Window};

/// What a new window is to be.
#[derive(Default)]
pub(crate) struct Opening {
    pub(crate) options: WindowOptions,
    /// As `window.open` was given it.
    pub(crate) name: String,
    pub(crate) opened_by: Option<WindowId>,
    pub(crate) has_opener: bool,
    pub(crate) terminal: Option<terminal::Link>,
    pub(crate) management: Option<Arc<Management>>,
    pub(crate) frame: Option<Frame>,
}

impl App {
    pub(crate) fn add_window(&self, opening: Opening) -> Arc<Window> {
        let mut state = self.state();
        state.last_window += 1;
        let window = Arc::new(Window::new(state.last_window, opening, self));
        let list = if window.frame.is_some() { &mut state.frames } else { &mut state.windows };
        list.insert(window.id, window.clone());
        window
    }

    pub(crate) fn window(&self, id: WindowId) -> Option<Arc<Window>> {
        let state = self.state();
        state.windows.get(&id).or_else(|| state.frames.get(&id)).cloned()
    }

    pub(crate) fn frames(&self) -> Vec<Arc<Window>> {
        self.state().frames.values().cloned().collect()
    }

    /// The app's own windows, oldest first. Dialogs are not among them.
    pub(crate) fn windows(&self) -> Vec<Arc<Window>> {
        self.state().windows.values().filter(|it| it.owner().is_none()).cloned().collect()
    }

    pub(crate) fn first_window(&self) -> Option<Arc<Window>> {
        self.windows().into_iter().next()
    }

    /// Brings the oldest window to the front, and tells its page what another launch was given.
    pub(crate) fn hand_over(self: &Arc<Self>, opened: Opened) {
        self.state().opened.push(opened);
        self.first_window().inspect(|window| window.raise(self));
        self.announce_opened();
    }

    /// A page that is loading may not listen yet, so this is called again once one has loaded.
    pub(crate) fn announce_opened(&self) {
        if let Some(window) = self.first_window().filter(|it| it.stage() == Stage::Loaded) {
            let opened = std::mem::take(&mut self.state().opened);
            opened.into_iter().for_each(|opened| window.post(Message::Opened(opened)));
        }
    }

    /// The newest dialog of ours over a window, which takes that window's input.
    pub(crate) fn dialog_over(&self, owner: WindowId) -> Option<Arc<Window>> {
        self.state().windows.values().rfind(|it| it.owner() == Some(owner)).cloned()
    }

    pub(super) fn open_first_page(self: &Arc<Self>, window: &Arc<Window>) {
        let entry = self.bundle.entry.clone();
        if self.config.starts_blank {
            window.hide_in_tray(self);
            self.load_page(window, BLANK.to_owned(), entry, Vec::new());
        } else {
            self.load_page(window, self.bundle.document_url(), entry, Vec::new());
            window.show(self);
        }
    }

    /// Starts a realm for a page, which takes the window over from any before it.
    pub(crate) fn load_page(
        self: &Arc<Self>,
        window: &Arc<Window>,
        url: String,
        entry: Entry,
        session: Vec<u8>,
    ) {
        self.load(window, url, Content::App { entry, session });
    }

    fn load(self: &Arc<Self>, window: &Arc<Window>, url: String, content: Content) {
        let seed = self.add_realm(Role::Page { window: window.clone(), content }, url);
        window.attach(self, &seed);
        self.start_realm(seed);
    }

    /// Opens a dialog that RVST draws itself. `done` hears the choice once it has closed.
    pub(crate) fn open_dialog(
        self: &Arc<Self>,
        owner: &Window,
        mut dialog: Dialog,
        done: impl FnOnce(Choice) + Send + 'static,
    ) -> Option<Arc<Window>> {
        if self.window(owner.id).is_none() {
            done(Choice::Cancelled);
            return None;
        }
        if let Dialog::Open(files) | Dialog::Save(files) = &mut dialog {
            files.start_in = files.start_in.take().and_then(|it| std::path::absolute(it).ok());
        }
        let (title, usual, width) = match &dialog {
            Dialog::Open(files) => (&files.title, "Open", 680.0),
            Dialog::Save(files) => (&files.title, "Save", 680.0),
            Dialog::Message(text) | Dialog::Confirm(text) | Dialog::Prompt(text) => {
                (&text.title, owner.options.shown_title(), 420.0)
            }
        };
        let options = WindowOptions {
            title: Some(title.as_deref().unwrap_or(usual).to_owned()),
            width,
            resizable: matches!(dialog, Dialog::Open(_) | Dialog::Save(_)),
            remember: false,
            owner: Some(owner.id),
            ..WindowOptions::default()
        };
        let window = self.add_window(Opening { options, ..Opening::default() });
        window.on_choice(Box::new(done));
        self.load(&window, BLANK.to_owned(), Content::Dialog(dialog));
        Some(window)
    }

    /// Takes a window away. Its page may go on for a while, unseen.
    pub(crate) fn close_window(&self, id: WindowId, status: i32) {
        let mut state = self.state();
        if let Some(frame) = state.frames.remove(&id) {
            drop(state);
            return frame.closed(self);
        }
        let Some(window) = state.windows.remove(&id) else { return };
        if window.owner().is_none() && !self.is_managed && (!state.is_ending || state.status == 0) {
            state.status = status;
            state.is_ending |= state.windows.values().all(|other| other.owner().is_some());
        }
        drop(state);
        window.closed(self);
        while let Some(dialog) = self.dialog_over(id) {
            self.dismiss(&dialog);
        }
    }

    /// Closes a dialog with no answer.
    pub(crate) fn dismiss(&self, dialog: &Window) {
        dialog.post(Message::Quit(None));
        self.close_window(dialog.id, 0);
    }
}
