//! The record of what ops changed since the passes last ran.

use std::rc::Rc;

use rvst_core::{ElementState, NodeId};

use crate::Atom;

/// One change. Its nodes may since have been dropped, and their ids even reused, so a reader skips
/// an id that is gone and treats the rest as a reason to look again, not as a fact about the node.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each change describes its fields")]
pub enum Change {
    /// A new or moved subtree arrived. What is made inside a new subtree is not listed apart.
    Inserted { node: NodeId },
    /// `parent` lost one child or more, just before `next`, which is none at the end.
    Removed { parent: NodeId, next: Option<NodeId> },
    /// A text node's data changed.
    Text { node: NodeId, was_empty: bool },
    /// An attribute changed from `old`.
    Attribute { node: NodeId, name: Atom, old: Option<Rc<str>> },
    /// These state bits flipped.
    State { node: NodeId, changed: ElementState },
    /// A host got its shadow root, or a slot in it got other nodes.
    Shadow { host: NodeId },
    /// The element entered or left the top layer, or moved within it.
    TopLayer { node: NodeId },
}

/// Everything that happened between two runs of the passes.
#[derive(Debug, Default)]
pub struct Journal {
    /// Every node that was dropped. Clear what you keep for these before reading `changes`.
    pub dropped: Vec<NodeId>,
    /// The changes, oldest first.
    pub changes: Vec<Change>,
}

impl Journal {
    /// Whether nothing happened.
    pub fn is_empty(&self) -> bool {
        self.dropped.is_empty() && self.changes.is_empty()
    }
}
