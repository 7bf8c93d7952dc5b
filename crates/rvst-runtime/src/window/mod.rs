//! A window, as the app knows it. It shows one page at a time, and outlives a reload.

mod closing;
mod events;
mod frame;
mod hiding;
mod memory;

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rvst_core::Viewport;
use rvst_core::input::InputEvent;
use rvst_protocol::Message;
use rvst_protocol::services::ports::PortId;
use rvst_traits::{Choice, Command, Placement, WindowId, WindowOptions, WindowState};
use serde::Serialize;

use self::closing::CloseAttempt;
#[cfg(unix)]
pub(crate) use self::closing::Insistence;
pub(crate) use self::frame::Frame;
use self::memory::Memory;
use crate::app::Opening;
use crate::managed::{Management, PageEvent};
use crate::realm::{RealmHandle, RealmId, RealmSeed};
use crate::terminal::{self, Destination, Surface};
use crate::{App, bundle, lock, output};

type OnChoice = Box<dyn FnOnce(Choice) + Send>;

/// How far the window's page has come.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Stage {
    #[default]
    Loading,
    Loaded,
    /// It is unloading, and the window goes with it.
    Closing,
    Closed,
}

#[derive(Default)]
struct State {
    page: Option<Arc<RealmHandle>>,
    stage: Stage,
    name: String,
    title: String,
    url: String,
    viewport: Viewport,
    /// Missing until the desktop has opened the window.
    placed: Option<WindowState>,
    has_opened: bool,
    is_hidden: bool,
    is_blurred: bool,
    /// Whether the desktop's window is gone, while the page lives on for its tray icon.
    is_in_tray: bool,
    /// The latest of each command that a window must be given again when it comes back.
    lasting_commands: Vec<Command>,
    reader_session: Option<u64>,
    memory: Option<Memory>,
    close_attempt: Option<CloseAttempt>,
    /// A terminal's picture, between one page and the next.
    surface: Option<Box<Surface>>,
    /// For a dialog: who waits for the user's choice.
    on_choice: Option<OnChoice>,
}

pub(crate) struct Window {
    pub(crate) id: WindowId,
    pub(crate) opened_by: Option<WindowId>,
    /// Whether its pages may reach that window.
    pub(crate) has_opener: bool,
    /// Where messages from other windows wait for its page.
    pub(crate) inbox: PortId,
    pub(crate) options: WindowOptions,
    pub(crate) terminal: Option<terminal::Link>,
    /// For one that a framework has opened.
    pub(crate) management: Option<Arc<Management>>,
    /// For an `<iframe>`.
    pub(crate) frame: Option<Frame>,
    state: Mutex<State>,
    changed: Condvar,
}

/// A window, as the harness lists it.
#[derive(Serialize)]
pub(crate) struct Summary {
    id: WindowId,
    title: String,
    url: String,
}

impl Window {
    pub(crate) fn new(id: WindowId, opening: Opening, app: &App) -> Self {
        let Opening { mut options, name, opened_by, has_opener, terminal, management, frame } =
            opening;
        let (config, manifest) = (&app.config, &app.bundle.manifest);
        options.title = options.title.or_else(|| manifest.name.clone());
        (options.scale, options.color_scheme) =
            (config.scale, options.color_scheme.or(config.color_scheme));
        options.renderer = config.renderer;
        let (width, height) = (options.width, options.height);
        let (scale, color_scheme) = (config.scale.unwrap_or(1.0), options.color_scheme);
        let state = State {
            name,
            title: options.shown_title().to_owned(),
            viewport: Viewport {
                width,
                height,
                scale,
                color_scheme: color_scheme.unwrap_or_default(),
                preferences: Default::default(),
            },
            surface: terminal.clone().map(|link| Surface::new(link).into()),
            ..State::default()
        };
        let inbox = app.services.ports().create_inbox();
        let (state, changed) = (state.into(), Condvar::new());
        Self {
            id,
            opened_by,
            has_opener,
            inbox,
            options,
            terminal,
            management,
            frame,
            state,
            changed,
        }
    }

    /// Asks the desktop for the real thing, unless the app is headless.
    pub(crate) fn show(self: &Arc<Self>, app: &Arc<App>) {
        let Some(shell) = &app.shell else { return };
        let (memory, placement) = Memory::open(app, self).unzip();
        let icon = app.bundle.manifest.icon.as_ref().and_then(|path| {
            let warn =
                |cause: &bundle::Error| output::log(&format!("rvst: cannot use the icon: {cause}"));
            app.bundle.files.read(path).inspect_err(warn).ok().map(|file| file.into_owned())
        });
        let mut state = self.state();
        state.memory = memory;
        let unmoved = Placement {
            position: None,
            size: (self.options.width, self.options.height),
            maximized: false,
        };
        let before_hiding =
            state.placed.map(|placed| placement.flatten().unwrap_or(unmoved).after(&placed));
        let (app_id, placement) = (app.bundle.id(), before_hiding.or(placement.flatten()));
        let height = state.viewport.height;
        let options = WindowOptions { height, placement, icon, app_id, ..self.options.clone() };
        if state.stage != Stage::Closed {
            shell.open(self.id, options, events::listener(app.clone(), self.clone()));
        }
        drop(state);
        app.offer_menu_bar(self);
    }

    /// Hands the window to a new page, which hears how things stand.
    pub(crate) fn attach(&self, app: &App, seed: &RealmSeed) {
        let (mut state, mailbox) = (self.state(), &seed.handle.mailbox);
        let replaced = state.page.replace(seed.handle.clone());
        (state.stage, state.close_attempt) = (Stage::Loading, None);
        state.url.clone_from(&seed.url);
        if state.is_hidden {
            mailbox.post(Message::Visible(false));
        }
        if state.is_blurred {
            mailbox.post(Message::Input(InputEvent::WindowFocus { focused: false }));
        }
        state.reader_session.inspect(|&session| mailbox.post(Message::Reader(Some(session))));
        drop(state);
        self.changed.notify_all();
        if replaced.is_some() {
            app.services.ports().release(self.inbox);
            if self.management.is_none() {
                let title = self.options.shown_title().to_owned();
                self.send(app, Command::SetTitle { title });
            }
            self.send(app, Command::SetCursor { cursor: "default".to_owned() });
            self.send(app, Command::SetIme { area: None, secret: false });
            app.link.offer_again(self);
        }
    }

    /// The app has taken the window off its list.
    pub(crate) fn closed(&self, app: &App) {
        self.set_stage(Stage::Closed);
        self.remember();
        self.take_on_choice()(Choice::Cancelled);
        app.services.ports().close(self.inbox);
        app.link.window_closed(app, self.id);
        self.tell_delegate(PageEvent::Closed);
        if let Some(frame) = &self.frame {
            lock(&frame.asker).take();
            return frame.tell_owner(Message::FrameClosed(self.id));
        }
        // The last window stays until the process ends, which is sooner than taking it down.
        if !app.is_ending() || self.owner().is_some() {
            app.shell.as_ref().inspect(|shell| shell.close(self.id));
        }
    }

    /// For a dialog: the window that it stands over.
    pub(crate) fn owner(&self) -> Option<WindowId> {
        self.options.owner
    }

    pub(crate) fn has_tty(&self) -> bool {
        self.terminal.as_ref().is_some_and(|link| link.destination == Destination::Tty)
    }

    pub(crate) fn page(&self) -> Option<Arc<RealmHandle>> {
        self.state().page.clone()
    }

    /// Leaves the window open and empty.
    pub(crate) fn forget_page(&self) {
        self.state().page = None;
    }

    pub(crate) fn await_page(&self) -> Arc<RealmHandle> {
        let mut state = self.state();
        loop {
            match &state.page {
                Some(page) => return page.clone(),
                None => state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner),
            }
        }
    }

    /// Whether this realm's page is the one in the window.
    pub(crate) fn shows(&self, realm: RealmId) -> bool {
        let state = self.state();
        state.stage != Stage::Closed && state.page.as_ref().is_some_and(|page| page.id == realm)
    }

    pub(crate) fn post(&self, message: Message) {
        self.page().inspect(|page| page.mailbox.post(message));
    }

    pub(crate) fn send(&self, app: &App, command: Command) {
        if let Command::SetTitle { title } = &command {
            self.state().title.clone_from(title);
        }
        self.keep_if_lasting(&command);
        app.shell.as_ref().inspect(|shell| shell.send(self.id, command));
    }

    pub(crate) fn stage(&self) -> Stage {
        self.state().stage
    }

    pub(crate) fn set_stage(&self, stage: Stage) {
        let mut state = self.state();
        if state.stage != Stage::Closed && (state.stage, stage) != (Stage::Closing, Stage::Loaded) {
            state.stage = stage;
        }
        self.changed.notify_all();
    }

    pub(crate) fn is_closing(&self) -> bool {
        matches!(self.stage(), Stage::Closing | Stage::Closed)
    }

    pub(crate) fn name(&self) -> String {
        self.state().name.clone()
    }

    pub(crate) fn set_name(&self, name: String) {
        self.state().name = name;
    }

    pub(crate) fn url(&self) -> String {
        self.state().url.clone()
    }

    pub(crate) fn set_url(&self, url: String) {
        self.state().url = url;
    }

    /// Waits a while for a page that is loading, whose title is yet to come.
    pub(crate) fn summary(&self, patience: Duration) -> Summary {
        let is_loading = |state: &mut State| state.stage == Stage::Loading;
        let waited = self.changed.wait_timeout_while(self.state(), patience, is_loading);
        let state = waited.unwrap_or_else(PoisonError::into_inner).0;
        Summary { id: self.id, title: state.title.clone(), url: state.url.clone() }
    }

    pub(crate) fn viewport(&self) -> Viewport {
        self.state().viewport
    }

    pub(crate) fn set_viewport(&self, viewport: Viewport) {
        self.state().viewport = viewport;
    }

    pub(crate) fn has_opened(&self) -> bool {
        self.state().has_opened
    }

    /// The real viewport, once the desktop or the terminal has told it.
    pub(crate) fn await_viewport(&self, app: &App) -> Viewport {
        if let Some(link) = self.terminal.as_ref().filter(|_| self.has_tty()) {
            return link.await_viewport();
        }
        let is_opening = |state: &mut State| {
            app.shell.is_some()
                && self.frame.is_none()
                && !state.has_opened
                && !state.is_in_tray
                && state.stage != Stage::Closed
        };
        let waited = self.changed.wait_while(self.state(), is_opening);
        waited.unwrap_or_else(PoisonError::into_inner).viewport
    }

    pub(crate) fn placed(&self) -> Option<WindowState> {
        self.state().placed
    }

    pub(crate) fn take_surface(&self) -> Option<Box<Surface>> {
        self.state().surface.take()
    }

    pub(crate) fn keep_surface(&self, surface: Option<Box<Surface>>) {
        self.state().surface = surface;
    }

    pub(crate) fn on_choice(&self, done: OnChoice) {
        self.state().on_choice = Some(done);
    }

    /// Answers whoever opened this dialog. Only the first to take it is heard.
    pub(crate) fn take_on_choice(&self) -> OnChoice {
        self.state().on_choice.take().unwrap_or_else(|| Box::new(drop))
    }

    /// Notes where the window is, for the next run.
    fn remember(&self) {
        if let State { placed: Some(placed), memory: Some(memory), .. } = &mut *self.state() {
            memory.keep(placed);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}
