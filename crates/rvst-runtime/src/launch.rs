//! Sets up the threads around an app before its script engine starts.

use std::sync::Arc;

use rvst_core::Viewport;
use rvst_window::WindowLoop;

use crate::app::App;
use crate::control::{self, Link, Remote};
use crate::folders::Folders;
use crate::window::WindowLink;
use crate::{Config, Control, Mailbox, output, terminal};

/// An app that is about to run. It can move to whichever thread its script engine is on.
pub struct Launch {
    pub(crate) app: Arc<App>,
    pub(crate) config: Config,
    pub(crate) folders: Arc<Folders>,
    pub(crate) viewport: Viewport,
    pub(crate) mailbox: Arc<Mailbox>,
    pub(crate) window: Option<WindowLink>,
    pub(crate) terminal: Option<terminal::Link>,
    pub(crate) link: Link,
}

impl Launch {
    /// Prepares an app that its caller drives through the remote, with no window.
    pub fn headless(app: App, mut config: Config) -> Result<(Self, Remote), String> {
        config.terminal = config.terminal.or(app.manifest.terminal.then(Default::default));
        let (terminal, cells) = terminal::prepare(&config)?.unzip();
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
        let color_scheme = config.color_scheme.unwrap_or_default();
        let viewport = cells.unwrap_or(Viewport { width, height, scale, color_scheme });
        let (folders, mailbox) = (Arc::new(Folders::new(&app, &config)), Arc::<Mailbox>::default());
        let (remote, link) = Remote::new(mailbox.clone());
        Ok((
            Self {
                app: Arc::new(app),
                config,
                folders,
                viewport,
                mailbox,
                window: None,
                terminal,
                link,
            },
            remote,
        ))
    }

    /// Prepares the one app of this process, and starts whatever controls it through stdio.
    pub fn for_process(app: App, config: Config) -> Result<(Self, Option<WindowLoop>), String> {
        if let Some(path) = &config.trace {
            rvst_core::trace::start(path)
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        let (mut launch, remote) = Self::headless(app, config)?;
        let is_shown = !launch.config.headless;
        let has_window = is_shown && launch.terminal.is_none();
        #[cfg(target_os = "linux")]
        if has_window {
            rvst_window::skip_xlib_compose();
        }
        match (&launch.config.control, &launch.terminal) {
            (Control::None, Some(_)) if is_shown => terminal::attach(&mut launch, remote)?,
            (control, _) => control::start(control.clone(), remote),
        }
        let window = has_window.then(|| launch.attach_window());
        Ok((launch, window))
    }

    fn attach_window(&mut self) -> WindowLoop {
        let (link, window) = WindowLink::new(self);
        self.window = Some(link);
        window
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
    let thread = std::thread::Builder::new()
        .name("rvst-window".to_owned())
        .stack_size(rvst_window::STACK_BYTES);
    if let Err(error) = thread.spawn(|| run_window(window)) {
        output::fail(&format!("cannot start the window's thread: {error}"));
    }
}
