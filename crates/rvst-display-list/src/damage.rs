//! Finds the pixels in which two display lists may differ.
//!
//! Comparing lists costs what is visible, and cannot miss a change as dirty flags could.

use std::sync::Arc;

use crate::{DisplayList, Filter, Item, ItemKind, PixelRect};

/// More rectangles than this cost more to set up than they save.
const MAX_RECTS: usize = 8;
/// How far ahead to look for a match after items were added or removed.
const LOOKAHEAD: usize = 12;

/// The rectangles to redraw so that a surface showing `old` shows `new`. They do not overlap.
pub fn damage(old: &DisplayList, new: &DisplayList) -> Vec<PixelRect> {
    if old.area != new.area {
        return vec![new.area];
    }
    let mut region = Region(Vec::new());
    region.compare(&old.items, &new.items);
    if !region.0.is_empty() {
        region.spread_through_backdrops(&new.items);
    }
    region
        .0
        .into_iter()
        .map(|rect| rect.intersect(new.area))
        .filter(|rect| !rect.is_empty())
        .collect()
}

struct Region(Vec<PixelRect>);

impl Region {
    fn add(&mut self, mut rect: PixelRect) {
        // Merges what overlaps or nearly does, and when full, whatever wastes least.
        loop {
            let waste = |other: &PixelRect| match other.overlaps(rect) {
                true => 0,
                false => other.union(rect).area() - other.area() - rect.area(),
            };
            let nearest = self.0.iter().map(waste).enumerate().min_by_key(|&(_, waste)| waste);
            match nearest {
                Some((at, waste)) if waste < 4096 || self.0.len() >= MAX_RECTS => {
                    rect = rect.union(self.0.swap_remove(at));
                }
                _ => return self.0.push(rect),
            }
        }
    }

    fn add_all(&mut self, items: &[Item]) {
        items.iter().for_each(|item| self.add(item.bounds));
    }

    /// Pairs items off in order. Whatever finds no partner is damage.
    fn compare(&mut self, mut old: &[Item], mut new: &[Item]) {
        while let ([.., a], [.., b]) = (old, new)
            && self.pair(a, b)
        {
            (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
        }
        while let ([a, old_rest @ ..], [b, new_rest @ ..]) = (old, new) {
            let find = |wanted: &Item, among: &[Item]| {
                among.iter().take(LOOKAHEAD).position(|item| matches(item, wanted))
            };
            if self.pair(a, b) {
                (old, new) = (old_rest, new_rest);
            } else if let Some(added) = find(a, new) {
                self.add_all(&new[..added]);
                new = &new[added..];
            } else if let Some(removed) = find(b, old) {
                self.add_all(&old[..removed]);
                old = &old[removed..];
            } else {
                self.add(a.bounds);
                self.add(b.bounds);
                (old, new) = (old_rest, new_rest);
            }
        }
        self.add_all(old);
        self.add_all(new);
    }

    fn pair(&mut self, old: &Item, new: &Item) -> bool {
        if matches!((&old.kind, &new.kind), (ItemKind::Shared(a), ItemKind::Shared(b)) if Arc::ptr_eq(a, b))
        {
            return true;
        }
        let same = matches(old, new);
        if same && let (Some(old), Some(new)) = (plain_children(old), plain_children(new)) {
            self.compare(old, new);
        }
        same
    }

    fn spread_through_backdrops(&mut self, items: &[Item]) {
        for item in items {
            match &item.kind {
                ItemKind::Backdrop(_, filters) => {
                    for rect in self.0.clone() {
                        let reached = rect.intersect(item.bounds).inflate(Filter::reach(filters));
                        if !reached.is_empty() {
                            self.add(reached.intersect(item.bounds));
                        }
                    }
                }
                ItemKind::Clip(_, children) | ItemKind::Layer(_, children) => {
                    self.spread_through_backdrops(children);
                }
                _ => {}
            }
        }
    }
}

/// The children of a group in which a change stays where it is.
fn plain_children(item: &Item) -> Option<&[Item]> {
    match &item.kind {
        ItemKind::Clip(_, children) => Some(children),
        ItemKind::Shared(children) => Some(children),
        ItemKind::Layer(effects, children) if Filter::reach(&effects.filters) == 0 => {
            Some(children)
        }
        _ => None,
    }
}

/// Whether two items are equal, or are plain groups that can differ only in their children.
fn matches(old: &Item, new: &Item) -> bool {
    match (&old.kind, &new.kind) {
        (ItemKind::Clip(a, _), ItemKind::Clip(b, _)) => a == b && old.transform == new.transform,
        (ItemKind::Layer(a, _), ItemKind::Layer(b, _)) if plain_children(old).is_some() => a == b,
        (ItemKind::Shared(_), ItemKind::Shared(_)) => true,
        _ => old == new,
    }
}
