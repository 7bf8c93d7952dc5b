//! Sets up the threads around an app before its script engine starts.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

use rvst_core::Viewport;
use rvst_core::input::InputEvent;
use rvst_window::{WindowEvent, WindowHandle, WindowLoop, WindowOptions};

use crate::app::App;
use crate::control::{self, Link, Remote};
use crate::{Config, Mailbox, output};

/// How long an app may ignore a request to close before the process ends without it.
const CLOSE_GRACE: Duration = Duration::from_millis(1500);

pub(crate) struct WindowLink {
    pub(crate) handle: WindowHandle,
    /// Gives the real viewport once the window has opened.
    pub(crate) opened: Receiver<Viewport>,
}

/// An app that is about to run. It can move to whichever thread its script engine is on.
pub struct Launch {
    pub(crate) app: Arc<App>,
    pub(crate) config: Config,
    pub(crate) viewport: Viewport,
    pub(crate) mailbox: Arc<Mailbox>,
    pub(crate) window: Option<WindowLink>,
    pub(crate) link: Link,
}

impl Launch {
    /// Prepares an app that its caller drives through the remote, with no window.
    pub fn headless(app: App, config: Config) -> Result<(Self, Remote), String> {
        let window = &app.manifest.window;
        let (width, height) = config.size.unwrap_or((window.width, window.height));
        let scale = config.scale.unwrap_or(1.0);
        let fits = |side: f32| (1.0..=Viewport::MAX_PIXELS as f32).contains(&(side * scale));
        if !fits(width) || !fits(height) {
            let most = Viewport::MAX_PIXELS;
            return Err(format!(
                "a viewport of {width}x{height} at scale {scale} is not between 1 and {most} pixels a side"
            ));
        }
        let viewport = Viewport {
            width,
            height,
            scale,
            color_scheme: config.color_scheme.unwrap_or_default(),
        };
        let mailbox = Arc::<Mailbox>::default();
        let (remote, link) = Remote::new(mailbox.clone());
        Ok((Self { app: Arc::new(app), config, viewport, mailbox, window: None, link }, remote))
    }

    /// Prepares the one app of this process, and starts whatever controls it through stdio.
    pub fn for_process(app: App, config: Config) -> Result<(Self, Option<WindowLoop>), String> {
        if let Some(path) = &config.trace {
            rvst_core::trace::start(path)
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        let (mut launch, remote) = Self::headless(app, config)?;
        control::start(launch.config.control.clone(), remote);
        let window = (!launch.config.headless).then(|| launch.attach_window());
        Ok((launch, window))
    }

    fn attach_window(&mut self) -> WindowLoop {
        let manifest = &self.app.manifest;
        let options = WindowOptions {
            title: manifest.window.title.clone().or_else(|| manifest.name.clone()),
            width: self.viewport.width,
            height: self.viewport.height,
            app_id: self.app.id(),
            scale: self.config.scale,
            color_scheme: self.config.color_scheme,
            renderer: self.config.renderer,
            ..manifest.window.clone()
        };
        let (announce, opened) = sync_channel(1);
        let handle = WindowHandle::default();
        self.window = Some(WindowLink { handle: handle.clone(), opened });
        WindowLoop { options, handle, listener: Box::new(listener(self.mailbox.clone(), announce)) }
    }
}

fn listener(mailbox: Arc<Mailbox>, announce: SyncSender<Viewport>) -> impl FnMut(WindowEvent) {
    let mut announce = Some(announce);
    move |event| match event {
        WindowEvent::Input(input @ InputEvent::MouseMove { .. }) => {
            mailbox.post_latest("input", input)
        }
        WindowEvent::Input(input) => mailbox.post("input", input),
        WindowEvent::Viewport(viewport) => match announce.take() {
            Some(announce) => drop(announce.send(viewport)),
            None => mailbox.post_latest("viewport", viewport),
        },
        WindowEvent::Visible(visible) => mailbox.post("visible", visible),
        WindowEvent::Warning(message) => output::log(&format!("rvst: {message}")),
        WindowEvent::CloseRequested => {
            mailbox.post("closeRequested", ());
            let mailbox = mailbox.clone();
            std::thread::spawn(move || {
                // Twice, since the app may also get stuck in answering.
                for _ in 0..2 {
                    mailbox.wake();
                    std::thread::sleep(CLOSE_GRACE);
                    if mailbox.unanswered_for() >= CLOSE_GRACE {
                        output::fail("the app did not respond, and was closed");
                    }
                }
            });
        }
    }
}

/// Serves the window on this thread. If the window fails, so does the process.
pub fn run_window(window: WindowLoop) -> ! {
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| window.run())) {
        Ok(error) => output::fail(&error.to_string()),
        Err(_) => output::fail("the window failed; the message above says why"),
    }
}

/// Serves the window on a new thread, which every platform but macOS allows.
pub fn spawn_window(window: WindowLoop) {
    let thread = std::thread::Builder::new().name("rvst-window".to_owned()).stack_size(16 << 20);
    if let Err(error) = thread.spawn(|| run_window(window)) {
        output::fail(&format!("cannot start the window's thread: {error}"));
    }
}
