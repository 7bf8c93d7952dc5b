//! A filter of the names on an element's ancestors, which rules out most descendant selectors.

use std::iter::successors;

use rvst_core::NodeId;
use rvst_tree::Document;
use selectors::bloom::BloomFilter;

use crate::selector::filter_hashes;

#[derive(Default)]
pub(super) struct Ancestors {
    filter: BloomFilter,
    /// Those whose names are in the filter, outermost first.
    path: Vec<NodeId>,
}

impl Ancestors {
    /// The filter for an element. Moving to a near relative of the last one is quick.
    pub fn of(&mut self, document: &Document, node: NodeId) -> &BloomFilter {
        let mut missing = smallvec::SmallVec::<[NodeId; 8]>::new();
        let mut kept = 0;
        for ancestor in successors(document.flat_parent(node), |&id| document.flat_parent(id)) {
            if let Some(at) = self.path.iter().rposition(|&known| known == ancestor) {
                kept = at + 1;
                break;
            }
            missing.push(ancestor);
        }
        let hashes =
            |id| document.element(id).into_iter().flat_map(|element| filter_hashes(element));
        self.path.drain(kept..).flat_map(hashes).for_each(|hash| self.filter.remove_hash(hash));
        self.path.extend(missing.iter().rev());
        missing.into_iter().flat_map(hashes).for_each(|hash| self.filter.insert_hash(hash));
        &self.filter
    }
}
