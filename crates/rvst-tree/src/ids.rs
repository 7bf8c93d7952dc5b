//! Finds an element by its `id` attribute without walking the tree.

use std::collections::hash_map::Entry;
use std::iter::successors;

use rustc_hash::FxHashMap;
use rvst_core::NodeId;

use crate::{Atom, Document};

/// The elements that have one id, in the document or in any shadow tree.
#[derive(Default)]
struct Holders {
    count: u32,
    /// Their numbers joined by exclusive or, which for a single element is its own.
    folded: u32,
}

#[derive(Default)]
pub(crate) struct IdIndex(FxHashMap<Atom, Holders>);

impl IdIndex {
    pub fn add(&mut self, id: Option<&Atom>, node: NodeId) {
        let Some(id) = id else { return };
        let holders = self.0.entry(id.clone()).or_default();
        holders.count += 1;
        holders.folded ^= node.get();
    }

    pub fn remove(&mut self, id: Option<&Atom>, node: NodeId) {
        let Some(Entry::Occupied(mut entry)) = id.map(|id| self.0.entry(id.clone())) else {
            return;
        };
        let holders = entry.get_mut();
        holders.count -= 1;
        holders.folded ^= node.get();
        if holders.count == 0 {
            entry.remove();
        }
    }
}

impl Document {
    /// The first element with this id in a [subtree](Self::subtree). Only an id that several
    /// elements have is searched for.
    pub fn element_by_id(&self, root: NodeId, id: &Atom) -> Option<NodeId> {
        let holders = self.ids.0.get(id)?;
        if holders.count == 1 {
            let is_inside =
                |&node: &NodeId| successors(Some(node), |&it| self.parent(it)).any(|it| it == root);
            return NodeId::new(holders.folded).filter(is_inside);
        }
        self.subtree(root)
            .find(|&node| self.element(node).and_then(|it| it.id.as_ref()) == Some(id))
    }
}
