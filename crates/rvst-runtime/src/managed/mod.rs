//! An app whose windows a framework manages, as Tauri does a webview's.
//!
//! The framework opens each window, and gives it a [`Delegate`] that serves its page and hears its
//! events. Such a page has none of RVST's native API. The app runs on with no window until it is
//! told to quit.

mod grants;
mod policy;
mod site;
mod window;

use std::sync::{Arc, Mutex};

pub use rvst_core::input::InputEvent;
pub use rvst_core::{ColorScheme, Viewport};
pub use rvst_protocol::services::delegate::Navigation;
pub use rvst_services::url::ORIGIN;
pub use rvst_traits::{
    Command, DragStage, MenuItem, MenuItemKind, OutsideDrag, SessionEnd, Shell, WindowEvent,
    WindowId, WindowOptions, WindowState,
};
use url::Url;

pub(crate) use self::site::Site;
pub use self::window::ManagedWindow;
pub(crate) use self::window::Management;
use crate::app::Opening;
use crate::control::{self, Remote};
use crate::{App, lock};

/// Hears the id of the item that the user chose, on any thread.
pub type MenuListener = Arc<dyn Fn(u32) + Send + Sync>;

/// What a page asks of a delegate.
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Request {
    pub method: String,
    pub url: Url,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

/// The answer to that. The names of its headers are in lower case.
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Response {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

/// Takes a response on any thread. Dropping it fails the request.
pub type Responder = Box<dyn FnOnce(Response) + Send>;

/// News of a window's page.
#[derive(Debug)]
pub enum PageEvent {
    /// It begins to load from this address.
    LoadStarted(String),
    /// Its scripts have run.
    LoadFinished(String),
    /// The document has a new title, which is not the window's.
    Title(String),
    /// It has given this to `window.ipc.postMessage`.
    Message(String),
    /// It wants a new window for an address.
    OpenRequested(Url),
    /// Its script engine has failed for this reason, and the window closes next.
    Crashed(String),
    /// The window is gone.
    Closed,
}

/// A framework's side of one window. Any thread may call it, and only `may_navigate` may block.
pub trait Delegate: Send + Sync {
    /// Whether it answers for an address, in place of the network.
    fn serves(&self, url: &Url) -> bool;

    /// Whether that address holds code of the app's own, which pages and scripts may come from.
    fn serves_code(&self, url: &Url) -> bool;

    /// Answers a request for an address that it serves.
    fn respond(&self, request: Request, responder: Responder);

    /// Whether the page may be left for an address. It is asked even about those that cannot load.
    fn may_navigate(&self, url: &Url) -> bool;

    /// Hears an event of the window, and says whether the page is not to.
    fn takes(&self, event: &WindowEvent) -> bool;

    /// Hears news of the page.
    fn hear(&self, event: PageEvent);
}

/// How a window's pages load.
#[derive(Default)]
pub struct PageOptions {
    /// They run in order, before each page's own.
    pub initialization_scripts: Vec<String>,
    /// A development server that stands in for the app's origin. It must be on loopback.
    pub dev_server: Option<Url>,
    /// A Content Security Policy, besides those that come with a page.
    pub policy: Option<String>,
    /// Whether script may read the clipboard when the user has done nothing.
    pub reads_clipboard: bool,
}

/// Why a window could not open.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum OpenError {
    #[error("RVST shows only the app's own pages, and {0} is not one")]
    RemotePage(Url),
    #[error("the development server must be on localhost, and {0} is not")]
    RemoteServer(Url),
    #[error("the app is ending")]
    Ending,
    #[error("{0}")]
    TooMany(String),
}

/// A running app, as its framework holds it.
pub struct ManagedApp {
    app: Arc<App>,
    remote: Mutex<Option<Remote>>,
}

impl ManagedApp {
    pub(crate) fn new(remote: Remote) -> Self {
        remote.app.handle_signals();
        Self { app: remote.app.clone(), remote: Some(remote).into() }
    }

    /// Opens a window, hidden, and begins to load a page in it.
    pub fn open(
        &self,
        options: WindowOptions,
        url: Url,
        pages: PageOptions,
        delegate: Arc<dyn Delegate>,
    ) -> Result<ManagedWindow, OpenError> {
        let app = &self.app;
        if let Some(server) = pages.dev_server.as_ref().filter(|it| !site::is_loopback(it)) {
            return Err(OpenError::RemoteServer(server.clone()));
        }
        let management = Arc::new(Management::new(delegate, pages));
        if !management.has_code_at(&url) {
            return Err(OpenError::RemotePage(url));
        }
        app.check_room_for_realm().map_err(|cause| OpenError::TooMany(cause.to_string()))?;
        if app.is_ending() {
            return Err(OpenError::Ending);
        }
        let options = WindowOptions { is_managed: true, remember: false, ..options };
        let opening =
            Opening { options, management: Some(management.clone()), ..Opening::default() };
        let window = app.add_window(opening);
        app.load_page(&window, url.into(), app.bundle.entry.clone(), Vec::new());
        window.show(app);
        Ok(ManagedWindow { app: app.clone(), window, management })
    }

    /// Lets the harness in, if the configuration asks for it. Call it once the first windows exist.
    pub fn admit_controller(&self) {
        if let Some(remote) = lock(&self.remote).take() {
            control::start(self.app.config.control.clone(), remote);
        }
    }

    /// Gives every page `pagehide`, and then tells the script host that the app has ended.
    pub fn quit(&self, status: i32) {
        self.app.quit_within_bound(status);
    }

    /// Whether it has been told to, by its framework, the harness or a signal.
    pub fn is_ending(&self) -> bool {
        self.app.is_ending()
    }
}
