//! What a change from one style to another means, remembered since like elements change alike.

use std::rc::Rc;

use crate::cascade::Resolved;
use crate::values::{ContainerType, Display};
use crate::{ComputedStyle, Damage};

/// Enough for the different elements in one row of a list.
const REMEMBERED: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Comparison {
    pub damage: Damage,
    pub changes_queries: bool,
    /// Whether children inherit something else, or were not displayed before.
    pub changes_children: bool,
}

#[derive(Default)]
pub(super) struct Comparisons {
    /// Holding the styles keeps their addresses from being reused.
    known: Vec<([Rc<Resolved>; 2], Comparison)>,
    oldest: usize,
}

impl Comparisons {
    pub fn of(&mut self, old: &Rc<Resolved>, new: &Rc<Resolved>) -> Comparison {
        let is_same = |[from, to]: &[Rc<Resolved>; 2]| Rc::ptr_eq(from, old) && Rc::ptr_eq(to, new);
        if let Some((_, known)) = self.known.iter().find(|(pair, _)| is_same(pair)) {
            return *known;
        }
        let comparison = Comparison {
            damage: new.damage_since(old),
            changes_queries: changes_queries(&old.style, &new.style),
            changes_children: !new.style.inherits_like(&old.style)
                || old.style.boxes.display == Display::None,
        };
        let entry = ([old.clone(), new.clone()], comparison);
        if self.known.len() < REMEMBERED {
            self.known.push(entry);
        } else {
            self.known[self.oldest] = entry;
            self.oldest = (self.oldest + 1) % REMEMBERED;
        }
        comparison
    }
}

/// Whether container queries below an element may get other answers.
fn changes_queries(old: &ComputedStyle, new: &ComputedStyle) -> bool {
    let is_container = new.boxes.container_type != ContainerType::Normal;
    old.boxes.container_type != new.boxes.container_type
        || old.boxes.container_name != new.boxes.container_name
        || (is_container && old.font.font_size != new.font.font_size)
        || (!new.boxes.container_name.is_empty() && old.custom != new.custom)
}
