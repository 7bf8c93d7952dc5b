//! Starts an app: its first window, and whatever controls it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use rvst_core::Viewport;
use rvst_services::Services;
use rvst_services::folders::Folders;
use rvst_traits::{SessionEnd, Shell, WindowOptions};

use super::instance::{self, Claim};
use super::{App, Opening, ScriptHost};
use crate::bundle::{AppResources, Bundle};
use crate::control::{self, Link, Remote};
use crate::managed::ManagedApp;
use crate::terminal::{self, Destination};
use crate::{Config, Control, DevServer, ScriptEngine, ending, output, services};

/// Why an app could not start.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum LaunchError {
    #[error(
        "a viewport of {width}x{height} at scale {scale} is not between 1 and {} pixels a side",
        Viewport::MAX_PIXELS
    )]
    Viewport { width: f32, height: f32, scale: f32 },
    #[error("cannot write {}: {}", .0.display(), .1)]
    Trace(PathBuf, std::io::Error),
    #[error("a terminal has from 1x1 to {}x{} cells, not {columns}x{rows}", .most[0], .most[1])]
    TerminalSize { columns: f32, rows: f32, most: [f32; 2] },
    #[error("cannot use the terminal: {0}")]
    Terminal(std::io::Error),
    #[error("cannot hand over to the app's one instance: {0}")]
    Instance(std::io::Error),
}

/// An app that is about to run.
pub struct Launch {
    /// Its files.
    pub bundle: Bundle,
    /// What was chosen for this run.
    pub config: Config,
    /// The embedder's own, such as its commands. They are asked before RVST's.
    pub services: Services,
    /// Under `rvst dev`.
    pub dev_server: Option<DevServer>,
}

impl Launch {
    /// An app with no services of its own.
    pub fn new(bundle: Bundle, config: Config) -> Self {
        Self { bundle, config, services: Services::default(), dev_server: None }
    }

    /// Says what would keep the app from starting, such as a window of no size.
    pub fn check(&self) -> Result<(), LaunchError> {
        first_window(&self.bundle, &self.config).map(drop)
    }

    /// Starts an app with no window, which its caller drives through the remote.
    pub fn headless(mut self, host: Arc<dyn ScriptHost>) -> Result<Remote, LaunchError> {
        self.config.headless = true;
        self.start(host, None)
    }

    /// Starts the one app of this process, and whatever controls it through stdio.
    /// `connect` is called only if the app has windows.
    pub fn in_process(
        self,
        host: Arc<dyn ScriptHost>,
        connect: fn() -> Arc<dyn Shell>,
    ) -> Result<Arc<App>, LaunchError> {
        self.claim_process()?;
        let control = self.config.control.clone();
        let is_terminal = self.config.terminal.is_some() || self.bundle.manifest.terminal;
        let shell = (!self.config.headless && !is_terminal).then(connect);
        let remote = self.start(host, shell)?;
        let app = remote.app.clone();
        match app.first_window().and_then(|window| Some(window.terminal.as_ref()?.destination)) {
            Some(Destination::Pipe) => terminal::print_when_settled(remote),
            _ => control::start(control, remote),
        }
        Ok(app)
    }

    /// Starts the one app of this process with no window. A framework then opens those.
    pub fn managed(
        self,
        host: Arc<dyn ScriptHost>,
        shell: Option<Arc<dyn Shell>>,
    ) -> Result<ManagedApp, LaunchError> {
        self.check()?;
        self.claim_process()?;
        let folders = Arc::new(folders(&self.bundle, &self.config));
        Ok(ManagedApp::new(self.assemble(host, shell, folders, true)))
    }

    fn claim_process(&self) -> Result<(), LaunchError> {
        if let Some(path) = &self.config.trace {
            rvst_core::trace::start(path)
                .map_err(|cause| LaunchError::Trace(path.clone(), cause))?;
        }
        if !matches!(self.config.control, Control::None) {
            output::reserve_stdout();
        }
        Ok(())
    }

    fn assemble(
        self,
        host: Arc<dyn ScriptHost>,
        shell: Option<Arc<dyn Shell>>,
        folders: Arc<Folders>,
        is_managed: bool,
    ) -> Remote {
        let Self { bundle, config, mut services, dev_server } = self;
        dev_server.iter().for_each(|server| services.add(server.clone()));
        let (bundle, (link, replies)) = (Arc::new(bundle), Link::new());
        let is_networked = config.engine != ScriptEngine::Sandbox;
        let app = Arc::new(App {
            resources: Arc::new(AppResources::new(bundle.clone(), is_networked, dev_server)),
            services: services::Shared::new(services, &folders, config.engine),
            folders,
            bundle,
            config,
            shell,
            link,
            is_managed,
            host,
            state: Default::default(),
            changed: Default::default(),
            finished: Default::default(),
        });
        Remote::new(app, replies)
    }

    fn start(
        mut self,
        host: Arc<dyn ScriptHost>,
        shell: Option<Arc<dyn Shell>>,
    ) -> Result<Remote, LaunchError> {
        let Self { bundle, config, dev_server, .. } = &mut self;
        config.terminal =
            config.terminal.take().or(bundle.manifest.terminal.then(Default::default));
        let terminal = terminal::prepare(config)?;
        let options = first_window(bundle, config)?;
        let folders = Arc::new(folders(bundle, config));
        let is_single = bundle.manifest.single_instance && folders.are_kept();
        let inbox = match is_single.then(|| instance::claim(&folders, &config.args)) {
            Some(Ok(Claim::First(inbox))) => Some(inbox),
            Some(Ok(Claim::HandedOver)) => {
                // A developer would otherwise be left with no word, and the old code on the screen.
                if dev_server.is_some() || !matches!(config.control, Control::None) {
                    output::log("rvst: the app is running already, and has taken this launch");
                }
                ending::exit(0)
            }
            Some(Err(cause)) if cause.kind() == std::io::ErrorKind::TimedOut => {
                return Err(LaunchError::Instance(cause));
            }
            // As on a full disk, where the user needs the app to get at their work.
            Some(Err(cause)) => {
                output::log(&format!("rvst: {}", LaunchError::Instance(cause)));
                None
            }
            None => None,
        };
        let remote = self.assemble(host, shell, folders, false);
        let app = remote.app.clone();
        let window = app.add_window(Opening { options, terminal, ..Opening::default() });
        terminal::attach(&app, &window).map_err(LaunchError::Terminal)?;
        app.open_first_page(&window);
        match inbox.map(|inbox| inbox.serve(&app)).transpose() {
            Ok(inbox) => app.state().inbox = inbox,
            Err(cause) => output::log(&format!("rvst: cannot hear other launches: {cause}")),
        }
        Ok(remote)
    }
}

/// An app gets its real data only when it is shown to its user, with no tool driving it.
fn folders(app: &Bundle, config: &Config) -> Folders {
    match &config.data_dir {
        _ if config.engine == ScriptEngine::Sandbox => Folders::Temporary(Mutex::default()),
        Some(chosen) => Folders::Chosen(chosen.clone()),
        None if config.is_tested() => Folders::Temporary(Mutex::default()),
        None => Folders::Real {
            id: app.data_id(),
            former_id: app.former_id(),
            settled: Mutex::default(),
            log: output::log,
        },
    }
}

fn first_window(bundle: &Bundle, config: &Config) -> Result<WindowOptions, LaunchError> {
    let usual = &bundle.manifest.window;
    let (width, height) = config.size.unwrap_or((usual.width, usual.height));
    let scale = config.scale.unwrap_or(1.0);
    let fits = |side: f32| (1.0..=Viewport::MAX_PIXELS as f32).contains(&(side * scale));
    if !fits(width) || !fits(height) {
        return Err(LaunchError::Viewport { width, height, scale });
    }
    Ok(WindowOptions {
        width,
        height,
        remember: usual.remember && config.size.is_none(),
        ..usual.clone()
    })
}

impl App {
    /// Ends the app in order on `SIGTERM`, `SIGINT` and `SIGHUP`. For a host that owns its process.
    pub fn handle_signals(self: &Arc<Self>) {
        // A terminal that is in use has its own handlers.
        #[cfg(unix)]
        if !self.first_window().is_some_and(|window| window.has_tty()) {
            super::signals::listen(self.clone());
        }
    }

    /// Gives this thread to the windows, if there are any. The app's end is the process's.
    pub fn serve_windows(self: &Arc<Self>) -> ! {
        if let Some(shell) = &self.shell {
            let app = self.clone();
            let on_end = Box::new(move |end| match end {
                SessionEnd::LoggedOff => app.quit_process(0, || {}),
                SessionEnd::Failed(cause) => app.fail(&cause.to_string()),
            });
            let _ = catch_unwind(AssertUnwindSafe(|| shell.run(on_end)));
            self.fail("the window failed; the message above says why");
        }
        loop {
            std::thread::park();
        }
    }

    /// Does so on a new thread, which every platform but macOS allows.
    pub fn spawn_window_thread(self: &Arc<Self>) {
        /// Drawing recurses as deep as the page's layers go.
        const STACK_BYTES: usize = 16 << 20;
        if self.shell.is_none() {
            return;
        }
        let app = self.clone();
        let thread = std::thread::Builder::new().name("rvst-window".into()).stack_size(STACK_BYTES);
        if let Err(error) = thread.spawn(move || app.serve_windows()) {
            output::fail(&format!("cannot start the window's thread: {error}"));
        }
    }
}
