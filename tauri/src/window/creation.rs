//! Opens a window with its page.

use std::sync::{Arc, Mutex, OnceLock};

use rvst_shell::managed::{PageOptions, WindowOptions};
use tauri::LogicalSize;
use tauri_runtime::webview::{DetachedWebview, PendingWebview, WebviewAttributes};
use tauri_runtime::window::{DetachedWindow, DetachedWindowWebview, PendingWindow, RawWindow};
use tauri_runtime::{Error, Result};
use url::Url;

use super::{Window, WindowDispatcher, scheme_of};
use crate::app::app;
use crate::builder::Settings;
use crate::delegate::{Handlers, WindowDelegate};
use crate::protocols::Protocols;
use crate::webview::{WebviewDispatcher, only_one};
use crate::{Message, RvstRuntime, cannot, lock, main_thread, screens, warn};

pub(crate) fn create(
    pending: PendingWindow<Message, RvstRuntime>,
    add_menu: Option<impl Fn(RawWindow) + Send + 'static>,
) -> Result<DetachedWindow<Message, RvstRuntime>> {
    main_thread::call(move || {
        let webview = pending.webview.ok_or_else(only_one)?;
        let WebviewAttributes { use_https_scheme, devtools, .. } = webview.webview_attributes;
        let webview_label = webview.label.clone();
        let window = open(pending.label, pending.window_builder, webview)?;
        let opened = window.clone();
        let appear = move || {
            add_menu.inspect(|add| opened.add_menu(add));
            opened.appear()
        };
        // The platform has no windows to give until its event loop runs.
        match app().is_running() {
            true => appear()?,
            false => main_thread::post(|| _ = appear().map_err(warn))?,
        }
        let webview =
            DetachedWebview { label: webview_label, dispatcher: WebviewDispatcher(window.clone()) };
        Ok(DetachedWindow {
            id: window.tauri_id(),
            label: window.label.clone(),
            dispatcher: WindowDispatcher(window),
            webview: Some(DetachedWindowWebview { webview, use_https_scheme, devtools }),
        })
    })
}

/// A window that went without one of these would be less private or less safe than it seemed.
fn check_safeguards(settings: &Settings, attributes: &WebviewAttributes) -> Result<()> {
    let safeguards = [
        (attributes.incognito, "incognito"),
        (attributes.proxy_url.is_some(), "proxyUrl"),
        (attributes.javascript_disabled, "javascriptDisabled"),
        (attributes.data_store_identifier.is_some(), "dataStoreIdentifier"),
        (settings.content_protected && cfg!(target_os = "linux"), "contentProtected"),
    ];
    match safeguards.into_iter().find(|(is_wanted, _)| *is_wanted) {
        Some((_, option)) => Err(cannot(format!("open a window with the option {option}"))),
        None => Ok(()),
    }
}

fn warn_of_lacking(
    label: &str,
    settings: &Settings,
    webview: &PendingWebview<Message, RvstRuntime>,
) {
    let (attributes, is_linux) = (&webview.webview_attributes, cfg!(target_os = "linux"));
    let has_all_buttons = settings.maximizable && settings.minimizable && settings.closable;
    let lacking = (settings.clone())
        .lacks(attributes.user_agent.is_some(), "userAgent")
        .lacks(attributes.zoom_hotkeys_enabled, "zoomHotkeysEnabled")
        .lacks(webview.download_handler.is_some(), "on_download")
        .lacks(settings.skip_taskbar && !cfg!(windows), "skipTaskbar")
        .lacks(is_linux && !has_all_buttons, "maximizable, minimizable, closable")
        .lacking;
    if !lacking.is_empty() {
        warn(format!("the window {label} has options that RVST lacks: {}", lacking.join(", ")));
    }
}

fn first_size(settings: &Settings) -> LogicalSize<f64> {
    let asked = app().config.size.filter(|_| app().windows().is_empty());
    let mut size =
        asked.map_or(settings.size, |(width, height)| LogicalSize::new(width, height).cast());
    if let Some((margin, Ok(Some(screen)))) =
        settings.overflow_margin.map(|it| (it, screens::primary()))
    {
        let room = screen.work_area.size.to_logical::<f64>(screen.scale_factor);
        let margin = margin.to_logical::<f64>(screen.scale_factor);
        size.width = size.width.min(room.width - margin.width);
        size.height = size.height.min(room.height - margin.height);
    }
    super::constrain(size, settings.constraints, app().config.scale.map_or(1.0, f64::from))
}

fn open(
    label: String,
    mut settings: Settings,
    webview: PendingWebview<Message, RvstRuntime>,
) -> Result<Arc<Window>> {
    let app = app();
    check_safeguards(&settings, &webview.webview_attributes)?;
    warn_of_lacking(&label, &settings, &webview);
    let attributes = webview.webview_attributes;
    let url = Url::parse(&webview.url).map_err(|cause| Error::CreateWebview(cause.into()))?;
    settings.size = first_size(&settings);
    settings.theme = settings.theme.or(*lock(&app.theme));
    let options = WindowOptions {
        title: Some(settings.title.clone()),
        width: settings.size.width as f32,
        height: settings.size.height as f32,
        position: settings.position.map(|at| (at.x as f32, at.y as f32)),
        resizable: settings.resizable,
        decorations: settings.decorations,
        transparent: settings.transparent,
        color_scheme: settings.theme.map(scheme_of),
        ..WindowOptions::default()
    };
    let pages = PageOptions {
        initialization_scripts: attributes
            .initialization_scripts
            .into_iter()
            .map(|it| it.script)
            .collect(),
        dev_server: app.addresses.dev_server.clone(),
        policy: app.dev_policy.clone(),
        reads_clipboard: attributes.clipboard,
    };
    let window = Arc::new(Window {
        label,
        managed: OnceLock::new(),
        reported: Mutex::new(super::Reported::new(&settings)),
        settings: settings.into(),
        listeners: Mutex::default(),
        is_closed: false.into(),
    });
    let handlers = Handlers {
        ipc: webview.ipc_handler,
        navigation: webview.navigation_handler,
        new_window: webview.new_window_handler,
        title: webview.document_title_changed_handler,
        page_load: webview.on_page_load_handler,
        crash: webview.on_web_content_process_terminate_handler,
    };
    let delegate = Arc::new(WindowDelegate {
        window: Arc::downgrade(&window),
        protocols: Arc::new(Protocols {
            label: webview.label,
            handlers: webview.uri_scheme_protocols,
        }),
        handlers: Arc::new(handlers.into()),
        takes_dropped_files: attributes.drag_drop_handler_enabled,
    });
    let managed = app.managed(attributes.data_directory.as_deref())?;
    let opened = managed.open(options, app.addresses.for_page(&url), pages, delegate);
    let opened = opened.map_err(|cause| Error::CreateWebview(cause.into()))?;
    window.managed.get_or_init(|| opened);
    lock(&app.windows).push(window.clone());
    Ok(window)
}

impl Window {
    #[cfg(windows)]
    fn add_menu(&self, add: &dyn Fn(RawWindow)) {
        if let Some(native) = self.native() {
            add(RawWindow {
                hwnd: u64::from(native.id()) as isize,
                _marker: &std::marker::PhantomData,
            });
        }
    }

    /// Tauri's way needs a GTK window on Linux, and macOS has the app's menu alone.
    #[cfg(not(windows))]
    fn add_menu(&self, _: &dyn Fn(RawWindow)) {
        #[cfg(target_os = "linux")]
        crate::menus::warn_unless_drawn();
    }
}
