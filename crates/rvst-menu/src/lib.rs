//! A window's menu bar, its popups and its tooltip, for desktops on which RVST draws them.
//!
//! [`Menus`] takes input and gives display lists and accessibility nodes. It knows no window and no
//! page, so menus answer while the app's script is busy. Lengths are CSS pixels from the corner of
//! the window, and the bar is at its top.

mod accessibility;
mod keyboard;
mod labels;
mod mouse;
mod paint;
mod panel;
mod tooltip;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use rvst_core::input::InputEvent;
use rvst_core::{Point, Rect, Viewport};
use rvst_traits::{MenuItem, MenuItemKind};

use self::labels::Labels;
pub use self::paint::Surface;
use self::panel::{Panel, Side};
use self::tooltip::Tooltip;

const BAR_ROW: f32 = 26.0;
const BAR_PADDING: f32 = 9.0;

/// What became of a piece of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It is the page's.
    Ignored,
    /// The menus have used it.
    Used,
    /// They have closed, perhaps because the item with this id was chosen.
    Closed(Option<u32>),
}

/// All that one window shows above and over its page.
#[derive(Default)]
pub struct Menus {
    labels: RefCell<Labels>,
    /// The whole window's.
    viewport: Viewport,
    /// Where popups may lie.
    bounds: Rect,
    bar: Arc<[MenuItem]>,
    titles: Vec<Rect>,
    hovered_title: Option<usize>,
    /// The title whose menu is open.
    open_title: Option<usize>,
    /// Each is a submenu of the one before.
    panels: Vec<Panel>,
    tooltip: Option<Tooltip>,
    mouse: Point,
    /// Where the mouse was as the menu opened, until it has clearly moved or been pressed again.
    opened_at: Option<Point>,
    /// When the submenus are to follow the selection in this panel.
    follows_at: Option<(Instant, usize)>,
    shows_mnemonics: bool,
}

impl Menus {
    /// Sets the window's size and colours.
    pub fn set_viewport(&mut self, viewport: Viewport) {
        self.viewport = viewport;
        self.place_titles();
    }

    /// Sets where the popups that open from now on may lie.
    pub fn set_bounds(&mut self, bounds: Rect) {
        self.bounds = bounds;
    }

    /// Replaces the bar. A menu that is open stays so, and shows the new items.
    pub fn set_bar(&mut self, items: Arc<[MenuItem]>) {
        self.bar = items;
        self.place_titles();
        let Some(title) = self.open_title else { return };
        let selected: Vec<_> = self.panels.iter().map(|panel| panel.selected).collect();
        self.open_title(title);
        for (depth, row) in selected.iter().enumerate() {
            let Some(panel) = self.panels.get_mut(depth) else { break };
            panel.select(*row);
            if depth + 1 < selected.len() {
                self.follow_selection(depth);
            }
        }
    }

    /// How much of the window's top the bar takes. It is a whole number of device pixels.
    pub fn bar_height(&self) -> f32 {
        let bottom = self.titles.last().map_or(0.0, |title| title.bottom() + 1.0);
        (bottom * self.viewport.scale).round() / self.viewport.scale
    }

    /// Opens a context menu at a point.
    pub fn open_popup(&mut self, items: &[MenuItem], at: Point, mouse: Point) {
        self.close();
        // One pixel off, so that the release of the button that opened it is not over it.
        let anchor = Rect { x: at.x, y: at.y, width: 1.0, height: 1.0 };
        let panel = Panel::new(items, anchor, Side::Corner, self.bounds, self.labels.get_mut());
        self.panels.push(panel);
        (self.mouse, self.opened_at) = (mouse, Some(mouse));
    }

    /// Shows text by the mouse, unless a menu is open.
    pub fn set_tooltip(&mut self, text: Option<&str>, mouse: Point) {
        let text = text.filter(|_| !self.is_open());
        self.tooltip =
            text.map(|text| Tooltip::new(text, mouse, self.bounds, self.labels.get_mut()));
    }

    /// Whether a menu is open, and so has the keyboard and the mouse.
    pub fn is_open(&self) -> bool {
        self.open_title.is_some() || !self.panels.is_empty()
    }

    /// Closes every menu, and the tooltip.
    pub fn close(&mut self) {
        self.panels.clear();
        (self.open_title, self.tooltip, self.follows_at) = (None, None, None);
        (self.hovered_title, self.shows_mnemonics) = (None, false);
    }

    /// Answers the user. Whatever this returns, the pictures may have changed.
    pub fn handle(&mut self, input: &InputEvent) -> Outcome {
        let outcome = match input {
            InputEvent::KeyDown(key) => self.press_key(key),
            InputEvent::KeyUp(key) => {
                self.shows_mnemonics &= self.is_open() || key.modifiers.alt;
                Outcome::Ignored
            }
            InputEvent::WindowFocus { .. } => Outcome::Ignored,
            InputEvent::ImePreedit { .. } | InputEvent::ImeCommit { .. } => self.used_if_open(),
            pointing => self.point(pointing),
        };
        if let Outcome::Closed(_) = outcome {
            self.close();
        }
        outcome
    }

    /// When [`Self::tick`] has something to do.
    pub fn due(&self) -> Option<Instant> {
        self.follows_at.map(|(due, _)| due)
    }

    /// Opens or closes the submenu that the mouse has rested at, and says whether it did.
    pub fn tick(&mut self, now: Instant) -> bool {
        let due = self.follows_at.take_if(|(due, _)| *due <= now);
        due.map(|(_, depth)| self.follow_selection(depth)).is_some()
    }

    fn used_if_open(&self) -> Outcome {
        if self.is_open() { Outcome::Used } else { Outcome::Ignored }
    }

    /// Titles that do not fit go on a further row.
    fn place_titles(&mut self) {
        let mut pen = Point { x: 0.0, y: 0.0 };
        self.titles.clear();
        for item in self.bar.iter() {
            let width = (self.labels.get_mut().width(&item.label) + 2.0 * BAR_PADDING).round();
            if pen.x > 0.0 && pen.x + width > self.viewport.width {
                pen = Point { x: 0.0, y: pen.y + BAR_ROW };
            }
            self.titles.push(Rect { x: pen.x, y: pen.y, width, height: BAR_ROW });
            pen.x += width;
        }
    }

    fn open_title(&mut self, index: usize) {
        self.panels.clear();
        (self.tooltip, self.follows_at) = (None, None);
        let item = self.bar.get(index).filter(|item| item.is_selectable());
        self.open_title = item.map(|_| index);
        if let Some(MenuItem { submenu, .. }) = item.filter(|item| !item.submenu.is_empty()) {
            let anchor = self.titles[index];
            self.panels.push(Panel::new(
                submenu,
                anchor,
                Side::Below,
                self.bounds,
                self.labels.get_mut(),
            ));
        }
    }

    /// Makes the panels beyond this one those of its selected item.
    fn follow_selection(&mut self, depth: usize) {
        self.follows_at = None;
        let Some(panel) = self.panels.get(depth) else { return };
        if self.panels.get(depth + 1).is_some_and(|next| next.opener == panel.selected) {
            return self.panels.truncate(depth + 2);
        }
        let opener = panel.selected.filter(|&row| !panel.items[row].submenu.is_empty());
        let next = opener.map(|row| {
            let (items, anchor) = (&panel.items[row].submenu, panel.row_rect(row));
            Panel {
                opener,
                ..Panel::new(items, anchor, Side::Beside, self.bounds, self.labels.get_mut())
            }
        });
        self.panels.truncate(depth + 1);
        self.panels.extend(next);
    }

    /// Chooses a panel's row, or opens its submenu.
    fn activate(&mut self, depth: usize, row: usize) -> Outcome {
        let panel = &mut self.panels[depth];
        panel.select(Some(row));
        match &panel.items[row] {
            item if !item.is_selectable() => return Outcome::Used,
            item if item.kind != MenuItemKind::Submenu => return Outcome::Closed(Some(item.id)),
            _ => self.follow_selection(depth),
        }
        Outcome::Used
    }

    /// The same, for a title of the bar.
    fn activate_title(&mut self, index: usize) -> Outcome {
        match &self.bar[index] {
            item if item.is_selectable() && item.kind != MenuItemKind::Submenu => {
                Outcome::Closed(Some(item.id))
            }
            _ => {
                self.open_title(index);
                Outcome::Used
            }
        }
    }
}
