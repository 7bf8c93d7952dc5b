//! `__rvst.menu`, and the other things that float over a page.

use rvst_core::input::{Key, Modifiers};
use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// Shows menus. A choice comes back as a `menuChosen` or a `menuRole` message.
    Menus {
        /// Gives every window this menu bar, or with no items none.
        json set_application(items: Vec<MenuItem>);
        /// Opens a menu at a point of the page, or at the mouse. The job settles when it closes.
        json popup(job: u32, items: Vec<MenuItem>, at: Option<(f32, f32)>);
        /// Closes that menu with no choice.
        numbers dismiss();
        /// Chooses the application's item that has this accelerator, and says whether one has.
        json press(key: Key) -> bool;
        /// Shows a tooltip by the mouse, or takes it away.
        json set_tooltip(text: Option<String>);
        /// For the harness: the open popup's items, or else the application's.
        json shown() -> Vec<MenuItem>;
        /// For the harness: chooses one of those.
        numbers choose(item: u32);
    }
}

/// One line of a menu.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct MenuItem {
    /// No two items of a realm have the same.
    pub id: u32,
    /// What sort of line it is.
    pub kind: MenuItemKind,
    /// Plain text.
    pub label: String,
    /// Which of the label's characters is its access key.
    pub mnemonic: Option<usize>,
    /// Whether it can be chosen.
    pub enabled: bool,
    /// For a checkbox or a radio button.
    pub checked: bool,
    /// The keys that choose it while the menu is closed.
    pub accelerator: Option<Accelerator>,
    /// What the window's page is to do, in place of the app's own listener.
    pub role: Option<String>,
    /// The items of a submenu.
    pub submenu: Vec<MenuItem>,
}

/// The sorts of line, by Electron's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum MenuItemKind {
    Normal,
    Separator,
    Checkbox,
    Radio,
    Submenu,
}

/// A key with its modifiers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Accelerator {
    /// Those that must be held.
    pub modifiers: Modifiers,
    /// As in `KeyboardEvent`, with a letter in lower case.
    pub key: String,
    /// Where an American keyboard has that key.
    pub code: String,
    /// As a menu shows it, such as `Ctrl+Shift+S`.
    pub text: String,
}

impl Accelerator {
    /// Whether a key that went down is this one.
    pub fn matches(&self, pressed: &Key) -> bool {
        let (wanted, held) = (self.modifiers, pressed.modifiers);
        let is_named = pressed.key.to_lowercase() == self.key.to_lowercase();
        let is_sign =
            self.key.len() == 1 && !self.key.starts_with(char::is_alphabetic) && self.key != " ";
        // Shift changes what a sign's key types, and so does a layout with no Latin letters.
        let types_other =
            !pressed.key.is_ascii() || pressed.key == "Dead" || (is_sign && wanted.shift);
        let is_placed = types_other && pressed.code == self.code;
        // On some layouts a sign or a digit cannot be typed without Shift.
        let shift = if is_named && is_sign { held.shift || wanted.shift } else { wanted.shift };
        (is_named || is_placed) && held == Modifiers { shift, ..wanted }
    }
}

impl MenuItem {
    /// Whether the user can choose it, or open it.
    pub fn is_selectable(&self) -> bool {
        self.enabled && self.kind != MenuItemKind::Separator
    }

    /// The first item, at any depth, that can be chosen and passes the test.
    pub fn find<'a>(items: &'a [Self], test: &dyn Fn(&Self) -> bool) -> Option<&'a Self> {
        items.iter().filter(|item| item.is_selectable()).find_map(|item| match item.kind {
            MenuItemKind::Submenu => Self::find(&item.submenu, test),
            _ => test(item).then_some(item),
        })
    }

    /// The item whose accelerator a key is.
    pub fn accelerated<'a>(items: &'a [Self], key: &Key) -> Option<&'a Self> {
        Self::find(items, &|item| item.accelerator.as_ref().is_some_and(|it| it.matches(key)))
    }
}
