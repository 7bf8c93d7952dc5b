//! One managed window: what the runtime keeps for it, and what its framework can do to it.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rvst_core::Viewport;
use rvst_protocol::AnyJson;
use rvst_protocol::Message;
use url::{Position, Url};

use super::grants::Grants;
use super::{
    ColorScheme, Command, Delegate, InputEvent, MenuItem, MenuListener, Navigation, ORIGIN,
    PageEvent, PageOptions, WindowEvent, WindowId,
};
use crate::window::{Stage, Window};
use crate::{App, lock, services};

/// How long a key or a click counts as the reason for what script does, as in Chromium.
const ACTIVATION: Duration = Duration::from_secs(5);

type OnResult = Box<dyn FnOnce(String) + Send>;

pub(crate) struct Management {
    pub(crate) delegate: Arc<dyn Delegate>,
    pub(crate) pages: PageOptions,
    pub(crate) grants: Grants,
    pub(crate) bar: Mutex<Option<(Arc<[MenuItem]>, MenuListener)>>,
    /// The page's place in its history, and the length of that.
    pub(crate) history: Mutex<(u32, u32)>,
    pub(crate) evaluations: Mutex<HashMap<u32, OnResult>>,
    activated: Mutex<Option<Instant>>,
}

impl Management {
    pub(super) fn new(delegate: Arc<dyn Delegate>, pages: PageOptions) -> Self {
        let (grants, bar, history, evaluations, activated) = Default::default();
        Self { delegate, pages, grants, bar, history, evaluations, activated }
    }

    /// The address on the development server that stands for this one.
    pub(super) fn on_dev_server(&self, url: &Url) -> Option<Url> {
        let server = self.pages.dev_server.as_ref()?;
        let authority = &server[Position::BeforeHost..Position::AfterPort];
        let named = &url[Position::BeforeHost..Position::AfterPort];
        let is_own = named == authority || Some(named) == ORIGIN.strip_prefix("http://");
        let scheme = match url.scheme() {
            "http" | "https" if is_own => server.scheme().to_owned(),
            "ws" | "wss" if is_own => server.scheme().replace("http", "ws"),
            _ => return None,
        };
        Url::parse(&format!("{scheme}://{authority}{}", &url[Position::BeforePath..])).ok()
    }

    pub(crate) fn answers(&self, url: &Url) -> bool {
        self.on_dev_server(url).is_none() && self.delegate.serves(url)
    }

    pub(crate) fn has_code_at(&self, url: &Url) -> bool {
        self.delegate.serves_code(url) || self.on_dev_server(url).is_some()
    }

    pub(crate) fn may_read_clipboard(&self) -> bool {
        self.pages.reads_clipboard
            || lock(&self.activated).is_some_and(|at| at.elapsed() < ACTIVATION)
    }
}

impl Window {
    pub(crate) fn tell_delegate(&self, event: PageEvent) {
        if let Some(management) = &self.management {
            management.delegate.hear(event);
        }
    }

    /// Says whether the event is the delegate's alone.
    pub(crate) fn offer_to_delegate(&self, event: &WindowEvent) -> bool {
        let Some(management) = &self.management else { return false };
        if management.delegate.takes(event) {
            return true;
        }
        match event {
            WindowEvent::Input(InputEvent::KeyDown(_) | InputEvent::MouseDown { .. })
            | WindowEvent::MenuChosen(_) => *lock(&management.activated) = Some(Instant::now()),
            WindowEvent::Dragged(drag) => management.grants.add(&drag.data.paths, false),
            _ => {}
        }
        false
    }
}

/// A window, as its framework holds it. Any thread may use it.
#[derive(Clone)]
pub struct ManagedWindow {
    pub(super) app: Arc<App>,
    pub(super) window: Arc<Window>,
    pub(super) management: Arc<Management>,
}

impl ManagedWindow {
    /// What the shell and the harness know it by.
    pub fn id(&self) -> WindowId {
        self.window.id
    }

    /// The address of its page.
    pub fn url(&self) -> String {
        self.window.url()
    }

    /// That of its page.
    pub fn color_scheme(&self) -> ColorScheme {
        self.window.viewport().color_scheme
    }

    /// Runs a script in its page, once that page's initialization scripts have run.
    pub fn evaluate(&self, script: String) {
        self.window.post(Message::Evaluate(script, None));
    }

    /// The same. `done` hears the script's value as JSON, on the page's thread.
    pub fn evaluate_for_result(&self, script: String, done: impl FnOnce(String) + Send + 'static) {
        static LAST: AtomicU32 = AtomicU32::new(0);
        let id = LAST.fetch_add(1, Ordering::Relaxed);
        lock(&self.management.evaluations).insert(id, Box::new(done));
        self.window.post(Message::Evaluate(script, Some(id)));
    }

    /// Whether an address can be one of its pages.
    pub fn can_load(&self, url: &Url) -> bool {
        self.management.has_code_at(url)
    }

    /// Sends its page elsewhere.
    pub fn navigate(&self, navigation: Navigation) {
        self.window.post(Message::Navigate(navigation));
    }

    /// Whether its history has an entry so many steps away.
    pub fn can_traverse(&self, delta: i32) -> bool {
        let (index, length) = *lock(&self.management.history);
        index.checked_add_signed(delta).is_some_and(|wanted| wanted < length)
    }

    /// Changes the window.
    pub fn send(&self, command: Command) {
        self.window.send(&self.app, command);
    }

    /// Notes a call for the harness's `native_calls`.
    pub fn record(&self, name: &str, args: Vec<serde_json::Value>) {
        services::record_call(&self.app, name.to_owned(), args.into_iter().map(AnyJson).collect());
    }

    /// With no display: gives the page what a real window would have told it.
    pub fn simulate(&self, size: Option<(f32, f32)>, scheme: Option<ColorScheme>) {
        let old = self.window.viewport();
        let most = Viewport::MAX_PIXELS as f32 / old.scale;
        let (width, height) = size.unwrap_or((old.width, old.height));
        let [width, height] = [width, height].map(|side| side.max(1.0).min(most));
        let viewport =
            Viewport { width, height, color_scheme: scheme.unwrap_or(old.color_scheme), ..old };
        self.window.set_viewport(viewport);
        self.window.offer_to_delegate(&WindowEvent::Viewport(viewport));
        self.window.post(Message::Viewport(viewport));
    }

    /// Takes the desktop's window away while the page lives on, or opens another in its place.
    /// It is how to hide one on Wayland.
    pub fn set_withdrawn(&self, is_withdrawn: bool) {
        match is_withdrawn {
            true => self.window.hide_in_tray(&self.app),
            false if self.window.is_in_tray() => self.window.raise(&self.app),
            false => {}
        }
    }

    /// Gives it a menu bar that RVST draws, or with no items none.
    pub fn set_menu_bar(&self, items: Vec<MenuItem>, listener: MenuListener) {
        *lock(&self.management.bar) = Some((items.into(), listener));
        self.app.offer_menu_bar(&self.window);
    }

    /// Opens a menu at a point of the page, or at the mouse.
    pub fn popup(&self, items: Vec<MenuItem>, listener: MenuListener, at: Option<(f32, f32)>) {
        self.app.show_managed_popup(&self.window, (items.into(), listener), at);
    }

    /// Closes it once its page has had `pagehide`. The delegate then hears [`PageEvent::Closed`].
    pub fn close(&self) {
        self.window.set_stage(Stage::Closing);
        self.window.attempt_close(&self.app, || self.window.post(Message::Quit(None)));
    }
}
