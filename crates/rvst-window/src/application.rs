//! Answers winit's events, and opens and closes windows as the app asks.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use rvst_traits::{MenuRequest, SessionEnd, WindowEvent, WindowId};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent as PlatformEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};

use crate::failure::Failure;
use crate::open_window::{Link, OpenWindow};
use crate::queue::Queue;

/// How long the app waits to start in the right colour scheme.
const SCHEME_PATIENCE: Duration = Duration::from_millis(50);

pub(crate) struct Application {
    queue: Queue,
    /// Closes when the desktop has told its colour scheme.
    scheme_known: Option<Receiver<()>>,
    /// Whether the platform is ready for windows.
    is_resumed: bool,
    windows: BTreeMap<WindowId, OpenWindow>,
}

impl Application {
    pub(crate) fn new(queue: Queue, scheme_known: Option<Receiver<()>>) -> Self {
        Self { queue, scheme_known, is_resumed: false, windows: BTreeMap::new() }
    }

    fn serve_requests(&mut self, event_loop: &ActiveEventLoop) {
        let ids: Vec<_> = self.queue.lock().windows.keys().copied().collect();
        self.windows.retain(|id, _| ids.contains(id));
        for id in ids {
            self.open_if_asked(event_loop, id);
            self.with_window(id, OpenWindow::serve_requests);
        }
        if let Some(window) = self.windows.values_mut().next() {
            let opened = std::mem::take(&mut self.queue.lock().opened);
            if !opened.is_empty() {
                window.tell(WindowEvent::Opened(opened));
            }
        }
    }

    /// A window as it is once all that was asked of it has been done.
    pub(crate) fn current(
        &mut self,
        event_loop: &ActiveEventLoop,
        id: WindowId,
    ) -> Option<&mut OpenWindow> {
        self.open_if_asked(event_loop, id);
        self.with_window(id, OpenWindow::serve_requests);
        self.windows.get_mut(&id).filter(|_| self.queue.lock().windows.contains_key(&id))
    }

    fn open_if_asked(&mut self, event_loop: &ActiveEventLoop, id: WindowId) {
        let opening = self.queue.lock().windows.get_mut(&id).and_then(|it| it.opening.take());
        let Some((options, listener)) = opening else { return };
        if let Some(known) = self.scheme_known.take_if(|_| options.color_scheme.is_none()) {
            let _ = known.recv_timeout(SCHEME_PATIENCE);
        }
        let owner = options.owner.and_then(|owner| self.windows.get(&owner));
        let has_usual_bar = cfg!(target_os = "macos") && !options.is_managed;
        let link = Link { id, queue: self.queue.clone(), options, listener };
        if let Some(mut open) = OpenWindow::new(event_loop, link, owner) {
            if has_usual_bar {
                open.serve_menu(MenuRequest::Bar(Default::default()));
            }
            self.windows.insert(id, open);
        }
    }

    /// Works on an open window, and gives the window up if that fails.
    fn with_window(
        &mut self,
        id: WindowId,
        work: impl FnOnce(&mut OpenWindow) -> Result<(), Failure>,
    ) {
        if let Some(Err(failure)) = self.windows.get_mut(&id).map(work)
            && let Some(mut lost) = self.windows.remove(&id)
        {
            lost.tell(failure.into());
        }
    }
}

/// A job may reach into the application, so that is not borrowed while one runs.
pub(crate) struct Handler(pub(crate) RefCell<Application>);

impl ApplicationHandler for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.0.get_mut().is_resumed = true;
        self.user_event(event_loop, ());
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, (): ()) {
        if self.0.get_mut().is_resumed {
            let jobs = std::mem::take(&mut self.0.get_mut().queue.lock().jobs);
            crate::direct::open_to(event_loop, &self.0, || jobs.into_iter().for_each(|job| job()));
            self.0.get_mut().serve_requests(event_loop);
        }
    }

    fn window_event(
        &mut self,
        _: &ActiveEventLoop,
        platform_id: winit::window::WindowId,
        event: PlatformEvent,
    ) {
        let application = self.0.get_mut();
        let found = application.windows.iter().find(|(_, open)| open.owns(platform_id));
        if let Some((&id, _)) = found {
            application.with_window(id, |open| open.handle(platform_id, event));
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let application = self.0.get_mut();
        for id in application.windows.keys().copied().collect::<Vec<_>>() {
            application.with_window(id, |open| open.refresh_overlay(event_loop));
        }
        let due = application.windows.values_mut().filter_map(OpenWindow::run_timers).min();
        event_loop.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// Logging off from macOS ends the process as soon as this returns.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if cfg!(target_os = "macos") {
            crate::session_end::announce(SessionEnd::LoggedOff);
        }
    }
}
