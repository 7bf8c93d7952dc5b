//! Passes what a window and its page do on to Tauri.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, Weak};

use rvst_shell::managed::{Delegate, InputEvent, PageEvent, Request, Responder, WindowEvent};
use tauri_runtime::RunEvent;
use tauri_runtime::webview::{
    DetachedWebview, DocumentTitleChangedHandler, NavigationHandler, NewWindowFeatures,
    NewWindowHandler, NewWindowResponse, OnPageLoadHandler, OnWebContentProcessTerminateHandler,
    PageLoadEvent, WebContentProcessTermination, WebContentProcessTerminationReason,
    WebviewIpcHandler,
};
use url::{Position, Url};

use crate::app::app;
use crate::protocols::Protocols;
use crate::webview::WebviewDispatcher;
use crate::window::Window;
use crate::{Message, RvstRuntime, lock, main_thread, warn};

/// The app's, which run only in tasks of the main thread.
pub(crate) struct Handlers {
    pub(crate) ipc: Option<WebviewIpcHandler<Message, RvstRuntime>>,
    pub(crate) navigation: Option<Box<NavigationHandler>>,
    pub(crate) new_window: Option<Box<NewWindowHandler<Message, RvstRuntime>>>,
    pub(crate) title: Option<Box<DocumentTitleChangedHandler>>,
    pub(crate) page_load: Option<Box<OnPageLoadHandler>>,
    pub(crate) crash: Option<Box<OnWebContentProcessTerminateHandler>>,
}

pub(crate) struct WindowDelegate {
    pub(crate) window: Weak<Window>,
    pub(crate) protocols: Arc<Protocols>,
    pub(crate) handlers: Arc<Mutex<Handlers>>,
    pub(crate) takes_dropped_files: bool,
}

impl WindowDelegate {
    fn later(&self, work: impl FnOnce(&Arc<Window>) + Send + 'static) {
        let window = self.window.clone();
        let _ = main_thread::post(move || _ = window.upgrade().inspect(work));
    }
}

impl Delegate for WindowDelegate {
    fn serves(&self, url: &Url) -> bool {
        self.protocols.scheme_of(url).is_some()
    }

    /// `asset:` has the user's files, and not the app's.
    fn serves_code(&self, url: &Url) -> bool {
        self.protocols.scheme_of(url).is_some_and(|scheme| !matches!(scheme, "asset" | "ipc"))
    }

    fn respond(&self, request: Request, responder: Responder) {
        self.protocols.respond(request, responder);
    }

    fn may_navigate(&self, url: &Url) -> bool {
        let (handlers, url) = (self.handlers.clone(), app().addresses.for_tauri(url));
        let ask = move || Ok(lock(&handlers).navigation.as_ref().is_none_or(|allows| allows(&url)));
        main_thread::call(ask).unwrap_or(false)
    }

    fn takes(&self, event: &WindowEvent) -> bool {
        match *event {
            WindowEvent::State { state, .. } => {
                self.later(move |window| window.follow_state(state))
            }
            WindowEvent::Viewport(viewport) => {
                self.later(move |window| window.follow_viewport(viewport))
            }
            WindowEvent::Input(InputEvent::WindowFocus { focused }) => {
                self.later(move |window| window.follow_focus(focused))
            }
            WindowEvent::CloseRequested => {
                self.later(|window| window.request_close());
                return true;
            }
            WindowEvent::Dragged(ref drag)
                if self.takes_dropped_files && !drag.data.paths.is_empty() =>
            {
                let paths = drag.data.paths.iter().map(PathBuf::from).collect();
                let (stage, at) = (drag.stage, (drag.x, drag.y));
                self.later(move |window| window.follow_drag(stage, paths, at));
                return true;
            }
            // One that leaves may no longer name its files.
            WindowEvent::Dragged(ref drag) => {
                let (stage, at) = (drag.stage, (drag.x, drag.y));
                self.later(move |window| window.follow_drag(stage, Vec::new(), at));
            }
            WindowEvent::Opened(ref urls) => {
                let urls = urls.iter().filter_map(|url| Url::parse(url).ok()).collect();
                self.later(|_| main_thread::emit(RunEvent::Opened { urls }));
                return true;
            }
            _ => {}
        }
        false
    }

    fn hear(&self, event: PageEvent) {
        let (handlers, label) = (self.handlers.clone(), self.protocols.label.clone());
        self.later(move |window| match event {
            PageEvent::Closed => window.closed(),
            event => lock(&handlers).pass(event, window, label),
        });
    }
}

impl Handlers {
    fn pass(&self, event: PageEvent, window: &Arc<Window>, label: String) {
        let known = |url: &str| Url::parse(url).ok().map(|url| app().addresses.for_tauri(&url));
        let load = |url: &str, stage| {
            if let Some((handler, url)) = self.page_load.as_ref().zip(known(url)) {
                handler(url, stage);
            }
        };
        match event {
            PageEvent::LoadStarted(url) => load(&url, PageLoadEvent::Started),
            PageEvent::LoadFinished(url) => load(&url, PageLoadEvent::Finished),
            PageEvent::Title(title) => _ = self.title.as_ref().map(|handler| handler(title)),
            PageEvent::Message(text) => {
                let Some((handler, url)) = self.ipc.as_ref().zip(known(&window.managed().url()))
                else {
                    return;
                };
                let dispatcher = WebviewDispatcher(window.clone());
                match http::Request::builder().uri(&url[..Position::AfterQuery]).body(text) {
                    Ok(request) => handler(DetachedWebview { label, dispatcher }, request),
                    Err(cause) => warn(format!("cannot pass on a message from {url}: {cause}")),
                }
            }
            PageEvent::OpenRequested(url) => {
                let (url, features) =
                    (app().addresses.for_tauri(&url), NewWindowFeatures::new(None, None, ()));
                match self.new_window.as_ref().map(|handler| handler(url.clone(), features)) {
                    Some(NewWindowResponse::Deny) => {}
                    Some(NewWindowResponse::Create { window_id }) => {
                        let made =
                            app().windows().into_iter().find(|it| it.tauri_id() == window_id);
                        let _ = made.map(|made| made.navigate(&url).map_err(warn));
                    }
                    _ => warn(format!(
                        "no window opens for {url}; use WebviewWindow or the opener plugin"
                    )),
                }
            }
            PageEvent::Crashed(reason) => {
                let termination = WebContentProcessTermination {
                    reason: WebContentProcessTerminationReason::Crashed,
                    error_code: None,
                    error_string: Some(reason),
                };
                _ = self.crash.as_ref().map(|handler| handler(termination));
            }
            PageEvent::Closed => {}
        }
    }
}
