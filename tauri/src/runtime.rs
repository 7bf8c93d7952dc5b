//! Tauri's `Runtime`, and the handle to it that any thread may hold.

use raw_window_handle::{DisplayHandle, HandleError, HasDisplayHandle};
use rvst_shell::managed::direct;
use tauri::utils::config::Config;
use tauri::{PhysicalPosition, Theme};
use tauri_runtime::monitor::Monitor;
use tauri_runtime::webview::{DetachedWebview, PendingWebview};
use tauri_runtime::window::{DetachedWindow, PendingWindow, RawWindow, WindowId};
use tauri_runtime::{
    DeviceEventFilter, EventLoopProxy, Result, RunEvent, Runtime, RuntimeHandle, RuntimeInitArgs,
    RuntimeInitAttrs,
};
use url::Url;

use crate::app::{App, app};
use crate::webview::{self, WebviewDispatcher};
use crate::window::{self, RawHandle, WindowDispatcher};
use crate::{Message, lock, main_thread, screens};

/// What the runtime takes from `tauri.conf.json`.
#[derive(Debug, Default)]
pub struct Attributes {
    pub(crate) dev_server: Option<Url>,
    pub(crate) dev_policy: Option<String>,
}

impl RuntimeInitAttrs<Message> for Attributes {
    type Runtime = RvstRuntime;

    fn apply_config(&mut self, config: &Config) -> Result<()> {
        self.dev_server = config.build.dev_url.clone().filter(|_| tauri::is_dev());
        let security = &config.app.security;
        let policy = security.dev_csp.as_ref().or(security.csp.as_ref());
        self.dev_policy = policy.filter(|_| self.dev_server.is_some()).map(ToString::to_string);
        Ok(())
    }
}

/// The runtime's type, for an app that names it as in `tauri::Builder::<RvstRuntime>::new()`.
#[derive(Debug)]
pub struct RvstRuntime(Handle);

/// The runtime, from any thread.
#[derive(Clone, Debug)]
pub struct Handle(());

impl Runtime<Message> for RvstRuntime {
    type WindowDispatcher = WindowDispatcher;
    type WebviewDispatcher = WebviewDispatcher;
    type Handle = Handle;
    type EventLoopProxy = Handle;
    type RuntimeWebviewAttributes = ();
    type Webview = ();
    type RuntimeInitAttrs = Attributes;
    type WindowOpener = ();

    fn new(args: RuntimeInitArgs<Attributes>) -> Result<Self> {
        App::install(args.identifier, args.runtime_init_attrs).map(|()| Self(Handle(())))
    }

    #[cfg(not(target_os = "macos"))]
    fn new_any_thread(args: RuntimeInitArgs<Attributes>) -> Result<Self> {
        Self::new(args)
    }

    fn create_proxy(&self) -> Handle {
        self.handle()
    }

    fn handle(&self) -> Handle {
        self.0.clone()
    }

    fn create_window<F: Fn(RawWindow) + Send + 'static>(
        &self,
        pending: PendingWindow<Message, Self>,
        add_menu: Option<F>,
    ) -> Result<DetachedWindow<Message, Self>> {
        window::create(pending, add_menu)
    }

    fn create_webview(
        &self,
        _: WindowId,
        _: PendingWebview<Message, Self>,
    ) -> Result<DetachedWebview<Message, Self>> {
        Err(webview::only_one())
    }

    fn primary_monitor(&self) -> Option<Monitor> {
        screens::primary().ok()?
    }

    fn monitor_from_point(&self, x: f64, y: f64) -> Option<Monitor> {
        screens::at(x, y).ok()?
    }

    fn available_monitors(&self) -> Vec<Monitor> {
        screens::all().unwrap_or_default()
    }

    fn cursor_position(&self) -> Result<PhysicalPosition<f64>> {
        screens::mouse()
    }

    fn set_theme(&self, theme: Option<Theme>) {
        self.0.set_theme(theme);
    }

    #[cfg(target_os = "macos")]
    fn set_activation_policy(&mut self, policy: tauri_runtime::ActivationPolicy) {
        let _ = self.0.set_activation_policy(policy).map_err(crate::warn);
    }

    /// winit's own choice is Tauri's default.
    #[cfg(target_os = "macos")]
    fn set_activate_ignoring_other_apps(&mut self, ignores: bool) {
        if !ignores {
            crate::warn(crate::cannot("start behind other apps"));
        }
    }

    #[cfg(target_os = "macos")]
    fn set_dock_visibility(&mut self, is_visible: bool) {
        let _ = self.0.set_dock_visibility(is_visible).map_err(crate::warn);
    }

    #[cfg(target_os = "macos")]
    fn show(&self) {
        let _ = self.0.show().map_err(crate::warn);
    }

    #[cfg(target_os = "macos")]
    fn hide(&self) {
        let _ = self.0.hide().map_err(crate::warn);
    }

    /// No device event reaches the app, whatever the filter.
    fn set_device_event_filter(&mut self, _: DeviceEventFilter) {}

    fn run_iteration<F: FnMut(RunEvent<Message>) + 'static>(&mut self, _: F) {
        panic!("RVST cannot run one turn of its event loop; use `run` or `run_return`");
    }

    fn run_return<F: FnMut(RunEvent<Message>) + 'static>(self, handler: F) -> i32 {
        main_thread::set_handler(Box::new(handler));
        app().run(false)
    }

    fn run<F: FnMut(RunEvent<Message>) + 'static>(self, handler: F) {
        main_thread::set_handler(Box::new(handler));
        app().run(true);
    }
}

impl EventLoopProxy<Message> for Handle {
    fn send_event(&self, event: Message) -> Result<()> {
        main_thread::post(|| main_thread::emit(RunEvent::UserEvent(event)))
    }
}

impl RuntimeHandle<Message> for Handle {
    type Runtime = RvstRuntime;

    fn create_proxy(&self) -> Handle {
        self.clone()
    }

    fn request_exit(&self, code: i32) -> Result<()> {
        main_thread::post(move || app().request_exit(Some(code)))
    }

    fn create_window<F: Fn(RawWindow) + Send + 'static>(
        &self,
        pending: PendingWindow<Message, RvstRuntime>,
        add_menu: Option<F>,
    ) -> Result<DetachedWindow<Message, RvstRuntime>> {
        window::create(pending, add_menu)
    }

    fn create_webview(
        &self,
        _: WindowId,
        _: PendingWebview<Message, RvstRuntime>,
    ) -> Result<DetachedWebview<Message, RvstRuntime>> {
        Err(webview::only_one())
    }

    fn run_on_main_thread<F: FnOnce() + Send + 'static>(&self, task: F) -> Result<()> {
        main_thread::run(task)
    }

    #[allow(unsafe_code, reason = "Tauri wants a borrowed handle to what another thread owns")]
    fn display_handle(&self) -> std::result::Result<DisplayHandle<'_>, HandleError> {
        let find =
            || direct::with_event_loop(|it| Some(RawHandle(it.display_handle().ok()?.as_raw())));
        let found = main_thread::call(move || Ok(find().flatten()));
        let RawHandle(raw) = found.ok().flatten().ok_or(HandleError::Unavailable)?;
        // SAFETY: RVST never closes its connection to the display.
        Ok(unsafe { DisplayHandle::borrow_raw(raw) })
    }

    fn primary_monitor(&self) -> Result<Option<Monitor>> {
        screens::primary()
    }

    fn monitor_from_point(&self, x: f64, y: f64) -> Result<Option<Monitor>> {
        screens::at(x, y)
    }

    fn available_monitors(&self) -> Result<Vec<Monitor>> {
        screens::all()
    }

    fn cursor_position(&self) -> Result<PhysicalPosition<f64>> {
        screens::mouse()
    }

    fn set_theme(&self, theme: Option<Theme>) {
        *lock(&app().theme) = theme;
        let _ = main_thread::run(move || app().windows().iter().for_each(|it| it.set_theme(theme)));
    }

    fn set_device_event_filter(&self, _: DeviceEventFilter) {}

    fn custom_scheme_url(&self, scheme: &str, _: bool) -> String {
        format!("{scheme}://localhost")
    }

    fn webview_version(&self) -> Result<String> {
        Ok(env!("CARGO_PKG_VERSION").to_owned())
    }

    #[cfg(target_os = "macos")]
    fn set_activation_policy(&self, _: tauri_runtime::ActivationPolicy) -> Result<()> {
        Err(crate::cannot("change the app's activation policy"))
    }

    #[cfg(target_os = "macos")]
    fn set_dock_visibility(&self, _: bool) -> Result<()> {
        Err(crate::cannot("change the app's place in the Dock"))
    }

    #[cfg(target_os = "macos")]
    fn show(&self) -> Result<()> {
        Err(crate::cannot("show the app as a whole"))
    }

    #[cfg(target_os = "macos")]
    fn hide(&self) -> Result<()> {
        Err(crate::cannot("hide the app as a whole"))
    }

    #[cfg(target_os = "macos")]
    fn fetch_data_store_identifiers<F: FnOnce(Vec<[u8; 16]>) + Send + 'static>(
        &self,
        _: F,
    ) -> Result<()> {
        Err(crate::cannot("keep several data stores"))
    }

    #[cfg(target_os = "macos")]
    fn remove_data_store<F: FnOnce(Result<()>) + Send + 'static>(
        &self,
        _: [u8; 16],
        _: F,
    ) -> Result<()> {
        Err(crate::cannot("keep several data stores"))
    }
}
