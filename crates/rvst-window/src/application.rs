//! Answers winit's events for the one window.

use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent as PlatformEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use crate::WindowLoop;
use crate::open_window::OpenWindow;

/// How long the app waits to start in the right colour scheme.
const SCHEME_PATIENCE: Duration = Duration::from_millis(50);

pub(crate) struct Application {
    /// Until the platform is ready for the window.
    setup: Option<WindowLoop>,
    /// Closes when the desktop has told its colour scheme.
    scheme_known: Option<Receiver<()>>,
    open: Option<OpenWindow>,
    pub(crate) failure: Option<String>,
}

impl Application {
    pub(crate) fn new(setup: WindowLoop, scheme_known: Option<Receiver<()>>) -> Self {
        Self { setup: Some(setup), scheme_known, open: None, failure: None }
    }

    /// Works on the open window, and ends the loop if that fails.
    fn with_window(
        &mut self,
        event_loop: &ActiveEventLoop,
        work: impl FnOnce(&mut OpenWindow) -> Result<(), String>,
    ) {
        if let Some(Err(failure)) = self.open.as_mut().map(work) {
            self.fail(event_loop, failure);
        }
    }

    fn fail(&mut self, event_loop: &ActiveEventLoop, failure: String) {
        self.failure = Some(failure);
        event_loop.exit();
    }
}

impl ApplicationHandler for Application {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(setup) = self.setup.take() else { return };
        let _ = self.scheme_known.take().map(|known| known.recv_timeout(SCHEME_PATIENCE));
        match OpenWindow::new(event_loop, setup) {
            Ok(open) => self.open = Some(open),
            Err(failure) => self.fail(event_loop, failure),
        }
        self.with_window(event_loop, OpenWindow::serve_requests);
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, (): ()) {
        self.with_window(event_loop, OpenWindow::serve_requests);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: PlatformEvent) {
        self.with_window(event_loop, |open| open.handle(event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let due: Option<Instant> = self.open.as_mut().and_then(OpenWindow::run_timers);
        event_loop.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// Quit in macOS's application menu ends the process as soon as this returns.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if cfg!(target_os = "macos")
            && self.failure.is_none()
            && let Some(open) = &mut self.open
        {
            open.tell(crate::WindowEvent::Quitting);
        }
    }
}
