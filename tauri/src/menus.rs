//! Draws Tauri's menus with RVST's on Linux, where Tauri's own need GTK.
//!
//! Tauri tells its runtime nothing of a menu, so each is read again after the main thread's tasks,
//! in which alone one can change.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use muda::MenuItemKindSnapshot as Snapshot;
use rvst_shell::managed::{MenuItem, MenuItemKind, MenuListener, Request, Responder, Response};
use serde::Deserialize;
use tauri::menu::{ContextMenu, Menu, Submenu};
use tauri::{AppHandle, Manager, Position, ResourceId, Runtime};
use tauri_runtime::WindowDispatch;

use crate::app::app;
use crate::window::{Window, WindowDispatcher};
use crate::{main_thread, warn};

const NEEDS_PLUGIN: &str = "menus on Linux need `.plugin(tauri_runtime_rvst::menus())`";

/// The app's menus, whatever the type of its runtime.
trait Source: Send + Sync {
    fn bar(&self, window: &str) -> Option<Vec<Snapshot>>;
    fn popup(&self, webview: &str, menu: ResourceId) -> Option<Vec<Snapshot>>;
}

fn items_of(menu: &impl ContextMenu) -> Vec<Snapshot> {
    menu.inner_context().snapshot_handle().items()
}

impl<R: Runtime> Source for AppHandle<R> {
    fn bar(&self, window: &str) -> Option<Vec<Snapshot>> {
        Some(items_of(&self.get_webview_window(window)?.menu()?))
    }

    fn popup(&self, webview: &str, id: ResourceId) -> Option<Vec<Snapshot>> {
        let window = self.get_webview_window(webview)?;
        let resources = window.resources_table();
        let menu = resources.get::<Menu<R>>(id).map(|menu| items_of(&*menu));
        menu.or_else(|_| resources.get::<Submenu<R>>(id).map(|menu| items_of(&*menu))).ok()
    }
}

type Action = Arc<dyn Fn()>;

/// A menu as RVST draws it. An item's id is the place of its action.
#[derive(Default)]
struct Drawn {
    items: Vec<MenuItem>,
    actions: Vec<Option<Action>>,
}

static SOURCE: OnceLock<Box<dyn Source>> = OnceLock::new();

thread_local! {
    /// Each window's bar by its label, and the popup under none. They must stay on the main thread.
    static DRAWN: RefCell<HashMap<Option<String>, Drawn>> = RefCell::default();
}

pub(crate) fn draw_for<R: Runtime>(app: AppHandle<R>) {
    SOURCE.get_or_init(|| Box::new(app));
}

pub(crate) fn warn_unless_drawn() {
    if SOURCE.get().is_none() {
        warn(NEEDS_PLUGIN);
    }
}

/// Another thread gives a window its menu just after posting a task, so that needs a later look.
pub(crate) fn expect_change() {
    const MOMENT: Duration = Duration::from_millis(50);
    static IS_EXPECTED: AtomicBool = AtomicBool::new(false);
    if SOURCE.get().is_some() && !IS_EXPECTED.swap(true, Ordering::Relaxed) {
        std::thread::spawn(|| {
            std::thread::sleep(MOMENT);
            IS_EXPECTED.store(false, Ordering::Relaxed);
            main_thread::post(|| {})
        });
    }
}

/// Brings every window's bar up to date.
pub(crate) fn refresh() {
    let Some(source) = SOURCE.get() else { return };
    let windows = app().windows();
    let is_open = |label: &String| windows.iter().any(|window| window.label == *label);
    DRAWN.with_borrow_mut(|all| all.retain(|label, _| label.as_ref().is_none_or(is_open)));
    for window in &windows {
        let key = Some(window.label.clone());
        let (items, earlier) =
            replace(&key, &source.bar(&window.label).unwrap_or_default(), window);
        if items != earlier {
            window.managed().set_menu_bar(items, listener(key));
        }
    }
}

/// Gives the items of the new menu, and those of the one before it.
fn replace(
    key: &Option<String>,
    menu: &[Snapshot],
    window: &Arc<Window>,
) -> (Vec<MenuItem>, Vec<MenuItem>) {
    let mut actions = Vec::new();
    let items = convert(menu, window, &mut actions);
    let drawn = Drawn { items: items.clone(), actions };
    let earlier = DRAWN.with_borrow_mut(|all| all.insert(key.clone(), drawn));
    (items, earlier.unwrap_or_default().items)
}

fn listener(key: Option<String>) -> MenuListener {
    Arc::new(move |id| {
        let key = key.clone();
        let _ = main_thread::post(move || {
            let action = DRAWN.with_borrow(|all| all.get(&key)?.actions.get(id as usize)?.clone());
            action.inspect(|act| act());
        });
    })
}

fn convert(
    menu: &[Snapshot],
    window: &Arc<Window>,
    actions: &mut Vec<Option<Action>>,
) -> Vec<MenuItem> {
    let convert_one = |snapshot: &Snapshot| {
        let (item, action): (_, Option<Action>) = match snapshot {
            Snapshot::MenuItem(it) => {
                (plain(&it.text(), it.is_enabled()), Some(it.activate.clone()))
            }
            Snapshot::Icon(it) => (plain(&it.text(), it.is_enabled()), Some(it.activate.clone())),
            Snapshot::Check(it) => {
                let (kind, checked) = (MenuItemKind::Checkbox, it.is_checked());
                (
                    MenuItem { kind, checked, ..plain(&it.text(), it.is_enabled()) },
                    Some(it.activate.clone()),
                )
            }
            Snapshot::Submenu(it) => {
                let (kind, submenu) =
                    (MenuItemKind::Submenu, convert(&it.items(), window, actions));
                (MenuItem { kind, submenu, ..plain(&it.text(), it.is_enabled()) }, None)
            }
            Snapshot::Predefined(it) if it.is_separator() => {
                (MenuItem { kind: MenuItemKind::Separator, ..plain("", true) }, None)
            }
            // With no GTK, Tauri marks them all as disabled.
            Snapshot::Predefined(it) => predefined(plain(&it.text(), true), window),
        };
        actions.push(action);
        MenuItem { id: actions.len() as u32 - 1, ..item }
    };
    menu.iter().map(convert_one).collect()
}

/// An ampersand marks the access key, and two stand for one.
fn plain(text: &str, enabled: bool) -> MenuItem {
    let (mut label, mut mnemonic, mut letters) = (String::new(), None, text.chars().peekable());
    while let Some(letter) = letters.next() {
        if letter == '&' && letters.next_if_eq(&'&').is_none() {
            mnemonic = mnemonic.or(letters.peek().map(|_| label.chars().count()));
        } else {
            label.push(letter);
        }
    }
    let (kind, submenu) = (MenuItemKind::Normal, Vec::new());
    MenuItem {
        id: 0,
        kind,
        label,
        mnemonic,
        enabled,
        checked: false,
        accelerator: None,
        role: None,
        submenu,
    }
}

/// Only its text tells which it is. One that is not known by that is disabled.
fn predefined(item: MenuItem, window: &Arc<Window>) -> (MenuItem, Option<Action>) {
    let act: fn(&WindowDispatcher) -> tauri_runtime::Result<()> = match &*item.label {
        "Undo" | "Redo" | "Cut" | "Copy" | "Paste" | "Delete" | "Select All" => {
            let role = item.label.to_lowercase().replace(" all", "All");
            return (MenuItem { role: Some(role), ..item }, None);
        }
        "Minimize" => |window| window.minimize(),
        "Maximize" => {
            |window| if window.is_maximized()? { window.unmaximize() } else { window.maximize() }
        }
        "Toggle Full Screen" => |window| window.set_fullscreen(!window.is_fullscreen()?),
        "Close Window" => |window| window.close(),
        "Quit" => |_| main_thread::post(|| app().request_exit(Some(0))),
        _ => return (MenuItem { enabled: false, ..item }, None),
    };
    let window = WindowDispatcher(window.clone());
    (item, Some(Arc::new(move || _ = act(&window).map_err(warn))))
}

/// The arguments of `plugin:menu|popup`.
#[derive(Deserialize)]
struct Popup {
    rid: ResourceId,
    window: Option<String>,
    at: Option<Position>,
}

/// Tauri reports success for a menu that it has not shown. This shows it once Tauri has allowed the
/// call, or answers with an error and gives no responder back.
pub(crate) fn intercept(
    webview: &str,
    request: &Request,
    responder: Responder,
) -> Option<Responder> {
    let command = request.url.as_str().strip_prefix("ipc://localhost/plugin%3Amenu%7C");
    let Some(command) = command else { return Some(responder) };
    if SOURCE.get().is_none()
        && matches!(command, "popup" | "set_as_app_menu" | "set_as_window_menu")
    {
        responder(crate::protocols::rejection(NEEDS_PLUGIN));
        return None;
    }
    let popup = serde_json::from_slice::<Popup>(&request.body).ok().filter(|_| command == "popup");
    let webview = webview.to_owned();
    Some(Box::new(move |response: Response| {
        let is_allowed = response.headers.iter().any(|it| it.0 == "tauri-response" && it.1 == "ok");
        let _ = main_thread::post(move || {
            popup.filter(|_| is_allowed).and_then(|popup| show_popup(&webview, popup));
            refresh();
            responder(response);
        });
    }))
}

fn show_popup(webview: &str, popup: Popup) -> Option<()> {
    let label = popup.window.as_deref().unwrap_or(webview);
    let window = app().windows().into_iter().find(|window| window.label == label)?;
    let (items, _) = replace(&None, &SOURCE.get()?.popup(webview, popup.rid)?, &window);
    let at = popup.at.map(|at| at.to_logical::<f32>(window.scale()).into());
    window.managed().popup(items, listener(None), at);
    Some(())
}
