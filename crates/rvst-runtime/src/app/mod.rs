//! The app: its windows and realms, and what they share.

mod failure;
pub(crate) mod instance;
mod launch;
mod lockstep;
mod quitting;
mod realms;
#[cfg(unix)]
mod signals;
mod windows;

use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock};

use rvst_protocol::services::application::Opened;
use rvst_services::folders::Folders;
use rvst_traits::{Shell, WindowId};

pub use self::failure::log_failure;
pub use self::launch::{Launch, LaunchError};
pub(crate) use self::quitting::UNRESPONSIVE;
pub(crate) use self::windows::Opening;
use crate::bundle::{AppResources, Bundle};
use crate::control::Link;
use crate::realm::{RealmHandle, RealmId, RealmSeed};
use crate::window::Window;
use crate::{Config, ScriptEngine, lock, services};

/// Gives each realm a thread and a script engine.
pub trait ScriptHost: Send + Sync {
    /// Runs a realm until it ends. Dropping the seed ends it too.
    fn start(&self, seed: RealmSeed);

    /// Stops a realm whose script may be in an endless loop.
    fn interrupt(&self, realm: RealmId);

    /// The last realm has ended, and all is saved.
    fn finish(&self, status: i32);
}

#[derive(Default)]
struct State {
    windows: BTreeMap<WindowId, Arc<Window>>,
    /// The windows of `<iframe>`s, which do not keep the app running.
    frames: BTreeMap<WindowId, Arc<Window>>,
    realms: BTreeMap<RealmId, Arc<RealmHandle>>,
    last_window: WindowId,
    last_realm: RealmId,
    /// The virtual clock, in milliseconds.
    time: f64,
    /// Once set, no window opens and no page loads.
    is_ending: bool,
    /// The exit status, as the last window to close left it.
    status: i32,
    /// Why the app failed, if it did.
    failure: String,
    /// What other launches were given, until a page has loaded to hear of it.
    opened: Vec<Opened>,
    /// Held while the app is the user's one instance.
    inbox: Option<instance::Inbox>,
}

impl State {
    fn has_no_page(&self) -> bool {
        self.windows.is_empty() && self.realms.values().all(|realm| realm.owner.is_some())
    }
}

/// A running app. A process has one, except where Rust tests run several headless.
pub struct App {
    pub(crate) bundle: Arc<Bundle>,
    pub(crate) config: Config,
    pub(crate) folders: Arc<Folders>,
    pub(crate) resources: Arc<AppResources>,
    pub(crate) services: services::Shared,
    /// Missing when the app is headless or in a terminal.
    pub(crate) shell: Option<Arc<dyn Shell>>,
    pub(crate) link: Link,
    /// Whether a framework opens its windows, and says when it ends.
    pub(crate) is_managed: bool,
    host: Arc<dyn ScriptHost>,
    state: Mutex<State>,
    /// Signals that a realm has ended, or has had its turn.
    changed: Condvar,
    finished: OnceLock<i32>,
}

impl App {
    /// Its files.
    pub fn bundle(&self) -> &Bundle {
        &self.bundle
    }

    /// The status to exit with, once it has ended.
    pub fn exit_status(&self) -> Option<i32> {
        self.finished.get().copied()
    }

    pub(crate) fn is_ending(&self) -> bool {
        self.state().is_ending
    }

    /// The desktop around the windows, if the app may reach it.
    pub(crate) fn desktop(&self) -> Option<&dyn Shell> {
        self.shell.as_deref().filter(|_| self.config.engine != ScriptEngine::Sandbox)
    }

    /// Whether somebody is looking at the app, in a window or a terminal.
    pub(crate) fn has_user(&self) -> bool {
        self.desktop().is_some() || self.first_window().is_some_and(|window| window.has_tty())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}
