//! What a window shows above and over its page, where RVST draws it: the menu bar, menus, a tooltip.
//!
//! The page never learns of the bar. Its picture is moved down, and its input up.

mod popup;
mod tree;

use std::sync::Arc;
use std::time::Instant;

use accesskit::ActionRequest;
use rvst_core::input::InputEvent;
use rvst_core::{Point, Rect, Viewport};
use rvst_display_list::{DisplayList, Item, PixelRect};
use rvst_menu::{Menus, Outcome, Surface};
use rvst_traits::{MenuItem, MenuRequest, OnPopupClosed, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

pub(crate) use self::popup::Popups;
pub(crate) use self::tree::ReaderTree;

pub(crate) struct Overlay {
    window: Arc<Window>,
    menus: Menus,
    /// The whole window's.
    viewport: Viewport,
    items: Arc<[MenuItem]>,
    on_popup_closed: Option<OnPopupClosed>,
    /// Windows of their own, where the desktop has such. Otherwise popups lie inside this one.
    pub(crate) popups: Option<Popups>,
    /// The buttons that the page has seen go down, and so must see come up.
    page_buttons: u8,
    /// The codes of the keys that went down for a menu, and so come up for it too.
    menu_keys: Vec<String>,
    is_mouse_on_page: bool,
    is_stale: bool,
    bar: DisplayList,
    surfaces: Vec<Surface>,
}

impl Overlay {
    pub(crate) fn new(window: Arc<Window>, viewport: Viewport) -> Self {
        let mut menus = Menus::default();
        menus.set_viewport(viewport);
        Self {
            popups: Popups::over(&window),
            window,
            menus,
            viewport,
            items: Arc::default(),
            on_popup_closed: None,
            page_buttons: u8::MAX,
            menu_keys: Vec::new(),
            is_mouse_on_page: true,
            is_stale: false,
            bar: DisplayList::default(),
            surfaces: Vec::new(),
        }
    }

    pub(crate) fn bar_height(&self) -> f32 {
        self.menus.bar_height()
    }

    pub(crate) fn is_open(&self) -> bool {
        self.menus.is_open()
    }

    /// Whether the mouse is the page's, and so shows the page's cursor.
    pub(crate) fn is_mouse_on_page(&self) -> bool {
        self.is_mouse_on_page && !self.is_open()
    }

    /// Follows the window. The bar has no place on a full screen.
    pub(crate) fn set_viewport(&mut self, viewport: Viewport) {
        if std::mem::replace(&mut self.viewport, viewport) != viewport {
            self.close();
        }
        self.menus.set_viewport(viewport);
        let is_shown =
            !crate::fullscreen::is_fullscreen(&self.window) && self.window.is_decorated();
        self.menus.set_bar(if is_shown { self.items.clone() } else { Arc::default() });
        self.is_stale = true;
    }

    pub(crate) fn serve(&mut self, request: MenuRequest, (x, y): (f32, f32)) {
        let mouse = Point { x, y };
        self.find_bounds();
        match request {
            MenuRequest::Bar(items) => {
                self.items = items;
                self.set_viewport(self.viewport);
            }
            MenuRequest::Popup(items, at, on_closed) => {
                self.close();
                let at = at.map_or(mouse, |(x, y)| Point { x, y: y + self.bar_height() });
                self.menus.open_popup(&items, at, mouse);
                self.on_popup_closed = Some(on_closed);
            }
            MenuRequest::Dismiss => self.close(),
            // It comes with the viewport.
            MenuRequest::Scheme(_) => {}
            MenuRequest::Tooltip(text) => self.menus.set_tooltip(text.as_deref(), mouse),
        }
        self.is_stale = true;
    }

    fn find_bounds(&mut self) {
        let Viewport { width, height, scale, .. } = self.viewport;
        let screen = self.popups.as_ref().and_then(|_| popup::screen_around(&self.window, scale));
        self.menus.set_bounds(screen.unwrap_or(Rect { x: 0.0, y: 0.0, width, height }));
    }

    pub(crate) fn close(&mut self) {
        self.menus.close();
        self.settle(Outcome::Closed(None));
    }

    fn settle(&mut self, outcome: Outcome) -> Option<WindowEvent> {
        self.is_stale = true;
        let Outcome::Closed(choice) = outcome else { return None };
        match self.on_popup_closed.take() {
            Some(on_closed) => on_closed(choice),
            None => return choice.map(WindowEvent::MenuChosen),
        }
        None
    }

    /// Gives the menus their part of the input, and returns what the app is to hear.
    pub(crate) fn filter(&mut self, mut input: InputEvent) -> [Option<WindowEvent>; 2] {
        use InputEvent::*;
        if !self.is_open() && matches!(input, MouseDown { .. } | KeyDown(_) | Touch { .. }) {
            self.find_bounds();
        }
        let outcome = self.menus.handle(&input);
        let mut passes = outcome == Outcome::Ignored;
        match input {
            MouseDown { button, .. } if passes => self.page_buttons |= 1 << button,
            MouseDown { button, .. } => self.page_buttons &= !(1 << button),
            MouseUp { button, .. } => {
                passes = self.page_buttons & 1 << button != 0;
                self.page_buttons &= !(1 << button);
            }
            KeyDown(ref key) => {
                self.menu_keys.retain(|code| *code != key.code);
                self.menu_keys.extend((!passes).then(|| key.code.clone()));
            }
            KeyUp(ref key) => {
                passes = !self.menu_keys.contains(&key.code);
                self.menu_keys.retain(|code| *code != key.code);
            }
            _ => {}
        }
        if let MouseMove { .. } = input {
            let was_on_page =
                std::mem::replace(&mut self.is_mouse_on_page, !self.menus.is_over_bar());
            if was_on_page && !self.is_mouse_on_page {
                input = MouseLeave;
            }
        }
        if let MouseMove { y, .. }
        | MouseDown { y, .. }
        | MouseUp { y, .. }
        | Wheel { y, .. }
        | Touch { y, .. } = &mut input
        {
            *y -= self.bar_height();
        }
        [passes.then_some(WindowEvent::Input(input)), self.settle(outcome)]
    }

    /// The same, for a screen reader.
    pub(crate) fn filter_action(&mut self, request: ActionRequest) -> Option<WindowEvent> {
        self.find_bounds();
        match self.menus.obey(&request) {
            Outcome::Ignored => Some(WindowEvent::ReaderAction(request)),
            outcome => self.settle(outcome),
        }
    }

    pub(crate) fn due(&self) -> Option<Instant> {
        self.menus.due()
    }

    /// Brings the pictures and the popups' windows up to date, and says whether any has changed.
    pub(crate) fn refresh(&mut self, event_loop: &ActiveEventLoop) -> bool {
        if !(self.menus.tick(Instant::now()) | std::mem::take(&mut self.is_stale)) {
            return false;
        }
        let (bar, surfaces) = (self.menus.paint_bar(), self.menus.paint_popups());
        let has_changed = (&bar, &surfaces) != (&self.bar, &self.surfaces);
        (self.bar, self.surfaces) = (bar, surfaces);
        let popups = self.popups.as_mut().filter(|_| has_changed);
        if popups.is_some_and(|it| it.show(event_loop, &self.window, &self.surfaces).is_err()) {
            self.popups = None;
            self.close();
        }
        has_changed
    }

    /// The window's whole picture.
    pub(crate) fn compose(&self, page: &Arc<DisplayList>) -> Arc<DisplayList> {
        let inside = if self.popups.is_some() { &[] } else { &self.surfaces[..] };
        if self.bar.area.is_empty() && inside.is_empty() {
            return page.clone();
        }
        // The page's picture may be from before the bar came.
        let top = self.bar.area.bottom;
        let most = (self.viewport.height * self.viewport.scale).round() as i32;
        let area = PixelRect { bottom: (page.area.bottom + top).min(most), ..page.area };
        let parts = [(&**page, (0, top)), (&self.bar, (0, 0))].into_iter();
        let parts = parts.chain(inside.iter().map(|surface| (&surface.list, surface.position)));
        let items =
            parts.flat_map(|(list, (x, y))| list.items.iter().map(move |it| it.translated(x, y)));
        let items = items.map(|item| Item { bounds: item.bounds.intersect(area), ..item });
        Arc::new(DisplayList { area, items: items.filter(|it| !it.bounds.is_empty()).collect() })
    }
}
