//! What is kept for each displayed element, and which of them must be looked at again.

use std::rc::Rc;

use rvst_core::{NodeId, NodeMap};
use rvst_tree::Document;

use crate::cascade::Resolved;
use crate::grammar::Uses;
use crate::selector::Key;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct RestyleHint: u8 {
        /// Other rules may apply.
        const MATCH = 1 << 0;
        /// Other rules may apply, to it and to all below it.
        const SUBTREE = 1 << 1;
        /// The same rules may give other values.
        const CASCADE = 1 << 2;
        /// Its animations have moved on.
        const TICK = 1 << 3;
        /// It was moved, which restarts the animations in it and starts no transition.
        const MOVED = 1 << 4;
        /// What it had was provisional, so no transition starts from it.
        const PROVISIONAL = 1 << 5;
    }
}

pub(super) struct Styled {
    /// What the cascade gave.
    pub base: Rc<Resolved>,
    /// The same, with animations applied.
    pub shown: Rc<Resolved>,
    /// The document or shadow root that it is in.
    pub scope: NodeId,
    pub marks: RestyleHint,
    /// Whether a container query had a say in which rules apply.
    pub asks_containers: bool,
    /// Whether a child takes a property from it that is not inherited by default.
    pub has_explicit_inheritors: bool,
}

#[derive(Default)]
pub(super) struct Table {
    entries: NodeMap<Styled>,
    /// Elements with marks, and elements that may need their first style.
    dirty: Vec<NodeId>,
}

impl Table {
    #[inline]
    pub fn get(&self, node: NodeId) -> Option<&Styled> {
        self.entries.get(node)
    }

    #[inline]
    pub fn get_mut(&mut self, node: NodeId) -> Option<&mut Styled> {
        self.entries.get_mut(node)
    }

    #[inline]
    pub fn insert(&mut self, node: NodeId, entry: Styled) {
        self.entries.insert(node, entry);
    }

    #[inline]
    pub fn remove(&mut self, node: NodeId) -> Option<Styled> {
        self.entries.remove(node)
    }

    pub fn is_clean(&self) -> bool {
        self.dirty.is_empty()
    }

    pub fn take_dirty(&mut self) -> Vec<NodeId> {
        std::mem::take(&mut self.dirty)
    }

    /// Marks an element, if it has a style.
    pub fn mark(&mut self, node: NodeId, marks: RestyleHint) {
        if let Some(entry) = self.entries.get_mut(node) {
            if entry.marks.is_empty() {
                self.dirty.push(node);
            }
            entry.marks |= marks;
        }
    }

    /// Marks elements, and has those without a style looked at too.
    pub fn mark_all(&mut self, nodes: impl IntoIterator<Item = NodeId>, marks: RestyleHint) {
        for node in nodes {
            if self.get(node).is_some() { self.mark(node, marks) } else { self.dirty.push(node) }
        }
    }

    pub fn mark_users_of(&mut self, uses: Uses) {
        let users = self
            .entries
            .iter()
            .filter(|(_, entry)| (entry.base.uses | entry.shown.uses).intersects(uses));
        self.mark_all(users.map(|each| each.0).collect::<Vec<_>>(), RestyleHint::CASCADE);
    }

    /// Marks the displayed descendants that `wanted` accepts.
    pub fn mark_below(
        &mut self,
        document: &Document,
        root: NodeId,
        marks: RestyleHint,
        wanted: impl Fn(NodeId, &Styled) -> bool,
    ) {
        let mut pending = vec![root];
        while let Some(parent) = pending.pop() {
            for child in document.flat_children(parent) {
                let Some(entry) =
                    self.get(child).filter(|entry| !entry.marks.contains(RestyleHint::SUBTREE))
                else {
                    continue;
                };
                if wanted(child, entry) {
                    self.mark(child, marks);
                }
                pending.push(child);
            }
        }
    }

    /// Marks the descendants that have any of the keys.
    pub fn mark_keyed_below(&mut self, document: &Document, root: NodeId, keys: &[Key]) {
        let has_key = |node, _: &Styled| {
            document.element(node).is_some_and(|element| keys.iter().any(|key| key.is_on(element)))
        };
        self.mark_below(document, root, RestyleHint::MATCH, has_key);
    }
}
