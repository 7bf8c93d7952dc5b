//! The one app of the process: its windows, its start and its end.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex, OnceLock};

use rvst_shell::managed::{
    self, Config, Desktop, ManagedApp, SessionEnd, Shell, direct, ending, output,
};
use tauri::Theme;
use tauri_runtime::{Error, Result, RunEvent};

use crate::addresses::Addresses;
use crate::window::Window;
use crate::{Attributes, cannot, harness, lock, main_thread, warn};

static APP: OnceLock<App> = OnceLock::new();

pub(crate) struct App {
    pub(crate) identifier: String,
    pub(crate) config: Config,
    pub(crate) addresses: Addresses,
    /// The policy of pages from the development server, which sends none.
    pub(crate) dev_policy: Option<String>,
    pub(crate) windows: Mutex<Vec<Arc<Window>>>,
    pub(crate) theme: Mutex<Option<Theme>>,
    desktop: Option<Arc<Desktop>>,
    /// Started for the first window, which says where its data is.
    started: OnceLock<(ManagedApp, Option<PathBuf>)>,
    is_running: AtomicBool,
    ends_process: AtomicBool,
    status: OnceLock<i32>,
}

/// Only a runtime's own objects call it, and those come after [`App::install`].
pub(crate) fn app() -> &'static App {
    APP.get().expect("the runtime has been made")
}

impl App {
    pub(crate) fn install(identifier: String, attributes: Attributes) -> Result<()> {
        if APP.get().is_some() {
            return Err(cannot("run a second app in one process"));
        }
        let config = harness::config()?;
        let desktop = (!config.headless).then(|| Arc::new(Desktop::connect_directly()));
        main_thread::claim(desktop.as_ref());
        APP.get_or_init(|| Self {
            identifier,
            config,
            addresses: Addresses { dev_server: attributes.dev_server },
            dev_policy: attributes.dev_policy,
            windows: Mutex::default(),
            theme: Mutex::default(),
            desktop,
            started: OnceLock::new(),
            is_running: false.into(),
            ends_process: false.into(),
            status: OnceLock::new(),
        });
        Ok(())
    }

    pub(crate) fn is_headless(&self) -> bool {
        self.desktop.is_none()
    }

    pub(crate) fn is_running(&self) -> bool {
        self.is_running.load(Ordering::Relaxed)
    }

    pub(crate) fn windows(&self) -> Vec<Arc<Window>> {
        lock(&self.windows).clone()
    }

    /// RVST's side of the app, for a window that keeps its data in this folder.
    pub(crate) fn managed(&self, data: Option<&Path>) -> Result<&ManagedApp> {
        if let Some((managed, first)) = self.started.get() {
            let is_same = data.is_none() || first.is_none() || data == first.as_deref();
            return is_same
                .then_some(managed)
                .ok_or_else(|| cannot("give a window its own data folder"));
        }
        let mut config = self.config.clone();
        if !config.is_tested() {
            config.data_dir = config.data_dir.or(data.map(|folder| folder.join("rvst")));
        }
        let on_end = |status| _ = main_thread::post(move || app().finish(status));
        let started = managed::start(&self.identifier, config, self.desktop.clone(), on_end);
        let started = started.map_err(|cause| Error::CreateWindow(cause.to_string().into()))?;
        Ok(&self.started.get_or_init(|| (started, data.map(Path::to_owned))).0)
    }

    /// The same, for what needs no window.
    fn started(&self) -> &ManagedApp {
        self.managed(None).unwrap_or_else(|cause| output::fail(&cause.to_string()))
    }

    /// Runs the app until it ends, and gives its status.
    pub(crate) fn run(&'static self, ends_process: bool) -> i32 {
        self.ends_process.store(ends_process, Ordering::Relaxed);
        main_thread::claim(None);
        let _ = main_thread::post(|| {
            self.is_running.store(true, Ordering::Relaxed);
            main_thread::emit(RunEvent::Ready);
            self.started().admit_controller();
        });
        match &self.desktop {
            Some(desktop) => desktop.run(Box::new(|end| self.lose_desktop(end))),
            None => main_thread::serve(),
        }
        self.status.get().copied().unwrap_or(1)
    }

    /// The system may end the process as soon as this returns, so the app ends inside it.
    fn lose_desktop(&self, end: SessionEnd) {
        if self.status.get().is_some() {
            return;
        }
        let status = match end {
            SessionEnd::LoggedOff => 0,
            SessionEnd::Failed(cause) if !self.is_running() => output::fail(&cause.to_string()),
            SessionEnd::Failed(cause) => {
                warn(cause);
                1
            }
        };
        self.started().quit(status);
        main_thread::serve();
    }

    /// Asks the app whether it may end. With no code, that is because its last window has closed.
    pub(crate) fn request_exit(&self, code: Option<i32>) {
        if self.is_ending() {
            return;
        }
        let (tx, objections) = channel();
        main_thread::emit(RunEvent::ExitRequested { code, tx });
        if objections.try_recv().is_err() {
            self.started().quit(code.unwrap_or(0));
        }
    }

    pub(crate) fn is_ending(&self) -> bool {
        self.started.get().is_some_and(|(managed, _)| managed.is_ending())
    }

    fn finish(&self, status: i32) {
        self.status.get_or_init(|| status);
        main_thread::emit(RunEvent::Exit);
        main_thread::close();
        if self.ends_process.load(Ordering::Relaxed) {
            let _ = std::io::stdout().flush();
            ending::exit(status);
        }
        direct::with_event_loop(|event_loop| event_loop.exit());
    }
}
