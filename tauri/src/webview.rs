//! Tauri's webview, which here is the one page that fills a window.

use std::sync::Arc;

use rvst_shell::managed::{ManagedWindow, Navigation};
use tauri::utils::config::Color;
use tauri::{PhysicalPosition, PhysicalSize, Position, Rect, Size};
use tauri_runtime::window::{WebviewEvent, WindowId};
use tauri_runtime::{Cookie, Error, Result, WebviewDispatch, WebviewEventId, WindowDispatch};
use url::Url;

use crate::app::app;
use crate::window::{Window, WindowDispatcher};
use crate::{Message, RvstRuntime, cannot, main_thread, warn};

/// A window's page, from any thread.
#[derive(Clone, Debug)]
pub struct WebviewDispatcher(pub(crate) Arc<Window>);

pub(crate) fn only_one() -> Error {
    cannot("give a window anything but one webview that fills it")
}

fn no_cookies() -> Error {
    cannot("hand out or change its cookies")
}

impl WebviewDispatcher {
    fn page(&self) -> Result<&ManagedWindow> {
        self.0.check_open().map(|()| self.0.managed())
    }

    fn window(&self) -> WindowDispatcher {
        WindowDispatcher(self.0.clone())
    }

    fn go(&self, navigation: Navigation) -> Result<()> {
        self.page().map(|page| page.navigate(navigation))
    }
}

impl WebviewDispatch<Message> for WebviewDispatcher {
    type Runtime = RvstRuntime;

    fn run_on_main_thread<F: FnOnce() + Send + 'static>(&self, task: F) -> Result<()> {
        main_thread::run(task)
    }

    /// Its only events are drops, and a webview that fills its window leaves those to the window.
    fn on_webview_event<F: Fn(&WebviewEvent) + Send + 'static>(&self, _: F) -> WebviewEventId {
        0
    }

    fn eval_script<S: Into<String>>(&self, script: S) -> Result<()> {
        // Tauri stops sending an event to the other windows at the first that fails.
        self.0.managed().evaluate(script.into());
        Ok(())
    }

    fn eval_script_with_callback<S: Into<String>>(
        &self,
        script: S,
        callback: impl Fn(String) + Send + 'static,
    ) -> Result<()> {
        let done = move |result| _ = main_thread::post(move || callback(result));
        self.page().map(|page| page.evaluate_for_result(script.into(), done))
    }

    fn url(&self) -> Result<String> {
        let url = self.page()?.url();
        Ok(Url::parse(&url).map_or(url, |url| app().addresses.for_tauri(&url).into()))
    }

    fn navigate(&self, url: Url) -> Result<()> {
        self.0.navigate(&url)
    }

    fn reload(&self) -> Result<()> {
        self.go(Navigation::Reload)
    }

    fn go_back(&self) -> Result<()> {
        self.go(Navigation::Traverse(-1))
    }

    fn can_go_back(&self) -> Result<bool> {
        Ok(self.page()?.can_traverse(-1))
    }

    fn go_forward(&self) -> Result<()> {
        self.go(Navigation::Traverse(1))
    }

    fn can_go_forward(&self) -> Result<bool> {
        Ok(self.page()?.can_traverse(1))
    }

    fn bounds(&self) -> Result<Rect> {
        Ok(Rect { position: self.position()?.into(), size: self.size()?.into() })
    }

    fn position(&self) -> Result<PhysicalPosition<i32>> {
        self.page().map(|_| (0, 0).into())
    }

    fn size(&self) -> Result<PhysicalSize<u32>> {
        self.window().inner_size()
    }

    fn set_focus(&self) -> Result<()> {
        self.window().set_focus()
    }

    fn show(&self) -> Result<()> {
        self.page().map(drop)
    }

    fn set_auto_resize(&self, follows_window: bool) -> Result<()> {
        follows_window.then_some(()).ok_or_else(only_one)
    }

    fn set_zoom(&self, factor: f64) -> Result<()> {
        (factor == 1.0).then_some(()).ok_or_else(|| cannot("zoom a page"))
    }

    fn open_devtools(&self) {
        warn("there are no browser DevTools; inspect the app with the rvst command");
    }

    fn close_devtools(&self) {}

    fn is_devtools_open(&self) -> Result<bool> {
        Ok(false)
    }

    fn with_webview<F: FnOnce(()) + Send + 'static>(&self, _: F) -> Result<()> {
        Err(cannot("give a platform's webview"))
    }

    fn print(&self) -> Result<()> {
        Err(cannot("print"))
    }

    fn close(&self) -> Result<()> {
        Err(only_one())
    }

    fn hide(&self) -> Result<()> {
        Err(only_one())
    }

    fn set_bounds(&self, _: Rect) -> Result<()> {
        Err(only_one())
    }

    fn set_size(&self, _: Size) -> Result<()> {
        Err(only_one())
    }

    fn set_position(&self, _: Position) -> Result<()> {
        Err(only_one())
    }

    fn reparent(&self, _: WindowId) -> Result<()> {
        Err(only_one())
    }

    fn cookies_for_url(&self, _: Url) -> Result<Vec<Cookie<'static>>> {
        Err(no_cookies())
    }

    fn cookies(&self) -> Result<Vec<Cookie<'static>>> {
        Err(no_cookies())
    }

    fn set_cookie(&self, _: Cookie<'_>) -> Result<()> {
        Err(no_cookies())
    }

    fn delete_cookie(&self, _: Cookie<'_>) -> Result<()> {
        Err(no_cookies())
    }

    fn set_background_color(&self, _: Option<Color>) -> Result<()> {
        Err(cannot("colour a page's background; use CSS"))
    }

    fn clear_all_browsing_data(&self) -> Result<()> {
        Err(cannot("clear its browsing data"))
    }
}
