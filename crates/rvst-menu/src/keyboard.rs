//! What keys do to menus.
//!
//! <https://www.w3.org/WAI/ARIA/apg/patterns/menubar/#keyboardinteraction>

use rvst_core::input::{Key, Modifiers};
use rvst_traits::MenuItem;

use crate::panel::next_where;
use crate::{Menus, Outcome};

fn is_letter(letter: Option<char>, key: &Key) -> bool {
    letter.is_some_and(|letter| letter.to_lowercase().eq(key.key.to_lowercase().chars()))
}

fn has_mnemonic(item: &MenuItem, key: &Key) -> bool {
    is_letter(item.mnemonic.and_then(|at| item.label.chars().nth(at)), key)
}

impl Menus {
    pub(crate) fn press_key(&mut self, key: &Key) -> Outcome {
        let Modifiers { shift, ctrl, alt, meta } = key.modifiers;
        self.shows_mnemonics = alt || self.is_open();
        let is_context_menu = self.is_open() && self.open_title.is_none();
        let is_taken = MenuItem::accelerated(&self.bar, key).is_some();
        let title = match &*key.key {
            _ if is_context_menu || is_taken || ctrl || meta || shift => None,
            "F10" if self.is_open() => return Outcome::Closed(None),
            "F10" if !alt => next_where(&self.bar, None, true, |_| true),
            _ if alt => next_where(&self.bar, self.open_title, true, |it| has_mnemonic(it, key)),
            _ => None,
        };
        match title {
            Some(title) if alt => self.entering(|menus| menus.activate_title(title)),
            Some(title) => self.enter_title(title),
            None if self.is_open() => self.steer(key),
            None => Outcome::Ignored,
        }
    }

    /// A menu that a key opens starts with its first item selected.
    pub(crate) fn entering(&mut self, open: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let outcome = open(self);
        self.shows_mnemonics = true;
        if let Some(panel) = self.panels.last_mut().filter(|panel| panel.selected.is_none()) {
            panel.step(None, true);
        }
        outcome
    }

    fn enter_title(&mut self, title: usize) -> Outcome {
        self.entering(|menus| {
            menus.open_title(title);
            Outcome::Used
        })
    }

    fn steer(&mut self, key: &Key) -> Outcome {
        self.follows_at = None;
        // A submenu that the mouse has only shown does not have the keys yet.
        let entered = self.panels.iter().rposition(|panel| panel.selected.is_some());
        let depth = entered.unwrap_or(0);
        let row = self.panels.get(depth).and_then(|panel| panel.selected);
        let has_submenu = row.is_some_and(|row| !self.panels[depth].items[row].submenu.is_empty());
        match (&*key.key, row, self.open_title) {
            ("Escape" | "ArrowLeft", ..) if depth > 0 => self.panels.truncate(depth),
            ("Escape" | "Tab", ..) => return Outcome::Closed(None),
            ("Enter" | " ", Some(row), _) => return self.entering(|it| it.activate(depth, row)),
            ("Enter" | " ", None, Some(title)) => {
                return self.entering(|it| it.activate_title(title));
            }
            ("ArrowRight", Some(row), _) if has_submenu => {
                return self.entering(|menus| menus.activate(depth, row));
            }
            (arrow @ ("ArrowLeft" | "ArrowRight"), _, Some(title)) => {
                let next = next_where(&self.bar, Some(title), arrow == "ArrowRight", |_| true);
                return self.enter_title(next.unwrap_or(title));
            }
            _ if self.panels.is_empty() => {}
            (step @ ("ArrowDown" | "ArrowUp" | "Home" | "End" | "PageUp" | "PageDown"), ..) => {
                self.panels.truncate(depth + 1);
                let from = row.filter(|_| step.starts_with("Arrow"));
                self.panels[depth].step(from, matches!(step, "ArrowDown" | "Home" | "PageUp"));
            }
            _ if key.modifiers.ctrl || key.modifiers.meta => {}
            _ => return self.type_letter(depth, key),
        }
        Outcome::Used
    }

    /// An access key that only one item has chooses it. Any other letter moves to the next with it.
    fn type_letter(&mut self, depth: usize, key: &Key) -> Outcome {
        let (items, from) = (&self.panels[depth].items, self.panels[depth].selected);
        let next = |from| next_where(items, from, true, |item| has_mnemonic(item, key));
        if let Some(row) = next(from).filter(|&row| next(Some(row)) == Some(row)) {
            return self.entering(|menus| menus.activate(depth, row));
        }
        let starts = |item: &MenuItem| is_letter(item.label.chars().next(), key);
        if let Some(row) = next(from).or_else(|| next_where(items, from, true, starts)) {
            self.panels.truncate(depth + 1);
            self.panels[depth].select(Some(row));
        }
        Outcome::Used
    }
}
