//! `__rvst.menu`. The menus are kept here, so that a test can read and choose them with no window.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, MutexGuard};

use rvst_core::input::Key;
use rvst_protocol::services::files::FileErrorCode;
use rvst_protocol::services::menus::{MenuItem, Menus};
use rvst_protocol::{Message, Result};
use rvst_services::system_error::failure;
use rvst_traits::{MenuRequest, WindowId};

use super::PageRealm;
use crate::managed::MenuListener;
use crate::realm::{RealmHandle, RealmId};
use crate::window::Window;
use crate::{App, ScriptEngine, lock};

/// Items, and the page that listens to them.
#[derive(Clone)]
pub(super) struct Menu {
    pub(super) owner: Arc<RealmHandle>,
    pub(super) items: Arc<[MenuItem]>,
    /// Hears the choice in that page's place, if the menu is a framework's.
    pub(super) listener: Option<MenuListener>,
}

struct Popup {
    menu: Menu,
    window: WindowId,
    job: u32,
}

#[derive(Default)]
pub(super) struct OpenMenus {
    /// The last that each page has set. The newest is shown, until its page goes.
    bars: Vec<Menu>,
    popup: Option<Popup>,
}

impl Menu {
    /// A role acts on the window in which it was chosen.
    pub(super) fn choose(&self, id: u32, window: Option<&Window>) {
        let Some(item) = MenuItem::find(&self.items, &|item| item.id == id) else { return };
        let page = window.and_then(Window::page).unwrap_or_else(|| self.owner.clone());
        match (&item.role, &self.listener) {
            (Some(role), _) => page.mailbox.post_in_turn(Message::MenuRole(role.clone())),
            (None, Some(listener)) => listener(id),
            (None, None) => self.owner.mailbox.post_in_turn(Message::MenuChosen(id)),
        }
    }
}

impl App {
    fn menus(&self) -> MutexGuard<'_, OpenMenus> {
        lock(&self.services.menus)
    }

    pub(super) fn change_menu(&self, window: WindowId, request: MenuRequest) {
        self.desktop().inspect(|desktop| desktop.change_menu(window, request));
    }

    /// Gives a window that has just opened the application's menu, if there is one.
    pub(crate) fn offer_menu_bar(&self, window: &Window) {
        if let Some(menu) = self.bar_of(window) {
            self.show_menu_bar(window, menu.items);
        }
    }

    fn bar_of(&self, window: &Window) -> Option<Menu> {
        let Some(management) = &window.management else { return self.menus().bars.last().cloned() };
        let (items, listener) = lock(&management.bar).clone()?;
        Some(Menu { owner: window.page()?, items, listener: Some(listener) })
    }

    /// Opens a framework's menu at a point of the page, or at the mouse.
    pub(crate) fn show_managed_popup(
        self: &Arc<Self>,
        window: &Window,
        (items, listener): (Arc<[MenuItem]>, MenuListener),
        at: Option<(f32, f32)>,
    ) {
        // No page gives a job so high a number.
        static JOBS: AtomicU32 = AtomicU32::new(u32::MAX);
        if let Some(owner) = window.page() {
            let menu = Menu { owner, items, listener: Some(listener) };
            self.open_popup(window, menu, JOBS.fetch_sub(1, Ordering::Relaxed), at);
        }
    }

    fn open_popup(self: &Arc<Self>, window: &Window, menu: Menu, job: u32, at: Option<(f32, f32)>) {
        let (app, items, owner) = (self.clone(), menu.items.clone(), menu.owner.id);
        app.dismiss_popup(None, |_| true);
        app.menus().popup = Some(Popup { menu, window: window.id, job });
        let on_closed = move |choice| {
            app.close_popup(choice, |popup| (popup.menu.owner.id, popup.job) == (owner, job));
        };
        match items.is_empty() || window.is_in_tray() {
            true => on_closed(None),
            false => {
                self.change_menu(window.id, MenuRequest::Popup(items, at, Box::new(on_closed)))
            }
        }
    }

    fn show_menu_bar(&self, window: &Window, items: Arc<[MenuItem]>) {
        if window.owner().is_none() && (window.options.menu_bar || cfg!(target_os = "macos")) {
            self.change_menu(window.id, MenuRequest::Bar(items));
        }
    }

    fn set_application_menu(&self, page: RealmId, menu: Option<Menu>) {
        let mut menus = self.menus();
        menus.bars.retain(|bar| bar.owner.id != page);
        menus.bars.extend(menu);
        let items = menus.bars.last().map(|menu| menu.items.clone()).unwrap_or_default();
        self.windows().iter().for_each(|window| self.show_menu_bar(window, items.clone()));
    }

    pub(crate) fn choose_from_bar(&self, id: u32, window: &Window) {
        self.bar_of(window).inspect(|menu| menu.choose(id, Some(window)));
    }

    /// Closes the popup if it passes the test, and tells its page.
    fn close_popup(
        &self,
        choice: Option<u32>,
        is_it: impl FnOnce(&Popup) -> bool,
    ) -> Option<WindowId> {
        let Popup { menu, window, job } = self.menus().popup.take_if(|popup| is_it(popup))?;
        choice.inspect(|&id| menu.choose(id, None));
        if menu.listener.is_none() {
            menu.owner.mailbox.post_in_turn(Message::Settled(job, Ok(None)));
        }
        Some(window)
    }

    fn dismiss_popup(&self, choice: Option<u32>, is_it: impl FnOnce(&Popup) -> bool) -> bool {
        let window = self.close_popup(choice, is_it);
        window.inspect(|&window| self.change_menu(window, MenuRequest::Dismiss)).is_some()
    }

    /// Takes away what a page has put on the desktop, since nobody listens to it any more.
    pub(crate) fn release_desktop(&self, page: RealmId) {
        self.dismiss_popup(None, |popup| popup.menu.owner.id == page);
        let is_its = self.menus().bars.iter().any(|menu| menu.owner.id == page);
        if is_its && !self.is_ending() {
            self.set_application_menu(page, None);
        }
        self.remove_trays(page);
        self.remove_shortcuts(page, None);
    }
}

impl PageRealm<'_> {
    /// Fails unless this page may have this thing on the desktop.
    pub(super) fn check_desktop(&self, thing: &str) -> Result<()> {
        let place = match &self.page.window {
            _ if self.seed.app.config.engine == ScriptEngine::Sandbox => "the sandbox",
            window if window.terminal.is_some() => "a terminal app",
            window if !window.shows(self.seed.handle.id) => "a page that has left its window",
            _ => return Ok(()),
        };
        Err(failure(FileErrorCode::ENOTSUP, &format!("{place} has no {thing}")))
    }

    pub(super) fn own_menu(&self, items: Vec<MenuItem>) -> Menu {
        Menu { owner: self.seed.handle.clone(), items: items.into(), listener: None }
    }
}

impl Menus for PageRealm<'_> {
    fn set_application(&mut self, items: Vec<MenuItem>) -> Result<()> {
        self.check_desktop("menus")?;
        self.check_unmanaged()?;
        self.seed.app.set_application_menu(self.seed.handle.id, Some(self.own_menu(items)));
        Ok(())
    }

    fn popup(&mut self, job: u32, items: Vec<MenuItem>, at: Option<(f32, f32)>) -> Result<()> {
        self.check_desktop("menus")?;
        self.seed.app.open_popup(&self.page.window, self.own_menu(items), job, at);
        Ok(())
    }

    fn dismiss(&mut self) -> Result<()> {
        self.seed.app.dismiss_popup(None, |_| true);
        Ok(())
    }

    fn press(&mut self, key: Key) -> Result<bool> {
        let menu = self.seed.app.bar_of(&self.page.window);
        let Some(menu) = menu.filter(|_| self.page.window.owner().is_none()) else {
            return Ok(false);
        };
        let item = MenuItem::accelerated(&menu.items, &key);
        Ok(item.inspect(|item| menu.choose(item.id, Some(&self.page.window))).is_some())
    }

    fn set_tooltip(&mut self, text: Option<String>) -> Result<()> {
        self.seed.app.change_menu(self.page.window.id, MenuRequest::Tooltip(text));
        Ok(())
    }

    fn shown(&mut self) -> Result<Vec<MenuItem>> {
        let popup = self.seed.app.menus().popup.as_ref().map(|popup| popup.menu.clone());
        let menu = popup.or_else(|| self.seed.app.bar_of(&self.page.window));
        Ok(menu.map(|menu| menu.items.to_vec()).unwrap_or_default())
    }

    fn choose(&mut self, item: u32) -> Result<()> {
        if !self.seed.app.dismiss_popup(Some(item), |_| true) {
            self.seed.app.choose_from_bar(item, &self.page.window);
        }
        Ok(())
    }
}
