//! The system's own menus, on macOS and Windows.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};

use muda::accelerator::{Accelerator as Keys, Modifiers};
use muda::{CheckMenuItem, ContextMenu, IsMenuItem, Menu, MenuEvent, PredefinedMenuItem, Submenu};
use rvst_traits::{Accelerator, MenuItem, MenuItemKind};
use winit::window::Window;

type Listener = Arc<dyn Fn(u32) + Send + Sync>;

/// muda has one handler for the whole process, so each item's id starts with its menu's number.
fn listeners() -> MutexGuard<'static, BTreeMap<u64, Listener>> {
    static LISTENERS: Mutex<BTreeMap<u64, Listener>> = Mutex::new(BTreeMap::new());
    LISTENERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn on_event(event: MenuEvent) -> Option<()> {
    let (menu, item) = event.id().0.split_once(' ')?;
    let listener = listeners().get(&menu.parse().ok()?)?.clone();
    listener(item.parse().ok()?);
    Some(())
}

pub(crate) struct SystemMenu {
    pub(crate) menu: Menu,
    number: u64,
}

pub(crate) fn modifiers_of(keys: &Accelerator) -> Modifiers {
    let (held, mut modifiers) = (keys.modifiers, Modifiers::empty());
    modifiers.set(Modifiers::SHIFT, held.shift);
    modifiers.set(Modifiers::CONTROL, held.ctrl);
    modifiers.set(Modifiers::ALT, held.alt);
    modifiers.set(Modifiers::META, held.meta);
    modifiers
}

/// Both systems read `&` as the mark of an access key.
fn text_of(item: &MenuItem) -> String {
    let mark = |(at, letter)| {
        let before = if item.mnemonic == Some(at) || letter == '&' { "&" } else { "" };
        format!("{before}{letter}")
    };
    item.label.chars().enumerate().map(mark).collect()
}

fn convert(item: &MenuItem, number: u64) -> Box<dyn IsMenuItem> {
    let (id, text) = (format!("{number} {}", item.id), text_of(item));
    let keys = item.accelerator.as_ref();
    let keys = keys.and_then(|it| Some(Keys::new(modifiers_of(it), it.code.parse().ok()?)));
    // Only macOS can do these, and the bridge leaves them out elsewhere.
    let own = match item.role.as_deref() {
        Some("hide") => Some(PredefinedMenuItem::hide as fn(Option<&str>) -> _),
        Some("hideOthers") => Some(PredefinedMenuItem::hide_others as _),
        Some("unhide") => Some(PredefinedMenuItem::show_all as _),
        Some("services") => Some(PredefinedMenuItem::services as _),
        Some("front") => Some(PredefinedMenuItem::bring_all_to_front as _),
        _ => None,
    };
    match (item.kind, own) {
        (_, Some(make)) => Box::new(make(Some(&text))),
        (MenuItemKind::Separator, _) => Box::new(PredefinedMenuItem::separator()),
        (MenuItemKind::Normal, _) => {
            Box::new(muda::MenuItem::with_id(id, text, item.enabled, keys))
        }
        (MenuItemKind::Checkbox | MenuItemKind::Radio, _) => {
            Box::new(CheckMenuItem::with_id(id, text, item.enabled, item.checked, keys))
        }
        (MenuItemKind::Submenu, _) => {
            let submenu = Submenu::new(text, item.enabled);
            item.submenu.iter().for_each(|inner| drop(submenu.append(&*convert(inner, number))));
            Box::new(submenu)
        }
    }
}

#[allow(unsafe_code, reason = "muda takes the system's handle of a window")]
impl SystemMenu {
    pub(crate) fn new(items: &[MenuItem], listener: Listener) -> Self {
        static LAST_NUMBER: AtomicU64 = AtomicU64::new(0);
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            MenuEvent::set_event_handler(Some(Arc::new(|event| _ = on_event(event))));
        });
        let (menu, number) = (Menu::new(), LAST_NUMBER.fetch_add(1, Ordering::Relaxed));
        items.iter().for_each(|item| drop(menu.append(&*convert(item, number))));
        listeners().insert(number, listener);
        Self { menu, number }
    }

    /// The bar of an app that has set none. winit's own Quit would end it with no page asked.
    #[cfg(target_os = "macos")]
    pub(crate) fn standard(on_quit: Listener) -> Self {
        use PredefinedMenuItem as Item;
        let bar = Self::new(&[], on_quit);
        let keys = Keys::new(Modifiers::META, muda::accelerator::Code::KeyQ);
        let quit = muda::MenuItem::with_id(format!("{} 0", bar.number), "Quit", true, Some(keys));
        let own = Submenu::new("", true);
        let _ = own.append_items(&[
            &Item::about(None, None),
            &Item::separator(),
            &Item::services(None),
            &Item::separator(),
            &Item::hide(None),
            &Item::hide_others(None),
            &Item::show_all(None),
            &Item::separator(),
            &quit,
        ]);
        let _ = bar.menu.append(&own);
        bar
    }

    /// macOS has one bar, which each window claims as it gains the focus.
    #[cfg(target_os = "macos")]
    pub(crate) fn show_as_bar(&self, _: &Window) {
        self.menu.init_for_nsapp();
    }

    #[cfg(windows)]
    pub(crate) fn show_as_bar(&self, window: &Window) {
        // SAFETY: the window is open. One that has this bar already is an error, and harmless.
        let _ = unsafe { self.menu.init_for_hwnd(u64::from(window.id()) as isize) };
    }

    /// Returns when the menu has closed. The point is in device pixels.
    pub(crate) fn pop_up(
        items: &[MenuItem],
        window: &Window,
        at: Option<(f32, f32)>,
    ) -> Option<u32> {
        let (chose, chosen) = std::sync::mpsc::channel();
        let popup = Self::new(items, Arc::new(move |item| _ = chose.send(item)));
        let at = at.map(|(x, y)| muda::dpi::PhysicalPosition::new(x, y).into());
        #[cfg(windows)]
        // SAFETY: the window is open.
        unsafe {
            popup.menu.show_context_menu_for_hwnd(u64::from(window.id()) as isize, at)
        };
        #[cfg(target_os = "macos")]
        {
            let view = std::ptr::from_ref(crate::appkit::view_of(window)?);
            // SAFETY: the view is the open window's.
            unsafe { popup.menu.show_context_menu_for_nsview(view.cast(), at) };
        }
        chosen.try_recv().ok()
    }
}

impl Drop for SystemMenu {
    fn drop(&mut self) {
        listeners().remove(&self.number);
    }
}
