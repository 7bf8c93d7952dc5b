//! Scroll anchoring: what the user is looking at stays put when content above it changes size.
//!
//! <https://drafts.csswg.org/css-scroll-anchoring-1/#anchor-node-selection>

use std::rc::Rc;

use rvst_core::{NodeId, Rect};
use rvst_style::ComputedStyle;
use rvst_style::values::AutoOrNone;
use rvst_tree::{Change, Journal};

use crate::tree::State;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree};

/// A box in view, as it was before a change.
pub(crate) struct Anchor {
    pub scroller: NodeId,
    /// From its element up to the scroller's, with their styles.
    path: Vec<(NodeId, Rc<ComputedStyle>)>,
    top: f32,
}

/// Whether a change of style moves a box on purpose, so that scrolling must not make up for it.
fn is_repositioned(old: &ComputedStyle, new: &ComputedStyle) -> bool {
    old.size != new.size
        || old.spacing != new.spacing
        || old.inset != new.inset
        || old.transform != new.transform
        || old.boxes.position != new.boxes.position
}

impl BoxTree {
    /// The first box wholly in view, or else the deepest that is partly in view.
    fn anchor_in(&self, id: BoxId, view: Rect) -> Option<BoxId> {
        self.children_near(id, view).find_map(|child| {
            let own = &self[child];
            let is_excluded = own.container != id
                || own.is(BoxFlags::FIXED)
                || own.has(State::STICKS) && own.is(BoxFlags::LAYER)
                || own.style.scroll.overflow_anchor == AutoOrNone::None;
            let shown = own.rect.intersect(view);
            if is_excluded
                || own
                    .overflow
                    .translate(own.rect.origin())
                    .union(own.rect)
                    .intersect(view)
                    .is_empty()
            {
                return None;
            }
            let itself = (own.is_principal() && own.kind != BoxKind::Inline && !shown.is_empty())
                .then_some(child);
            if itself.is_some() && (shown.size() == own.rect.size() || own.is(BoxFlags::SCROLLS)) {
                return itself;
            }
            self.anchor_in(child, Rect { x: view.x - own.rect.x, y: view.y - own.rect.y, ..view })
                .or(itself)
        })
    }

    fn top_within(&self, id: BoxId, scroller: BoxId) -> f32 {
        let chain =
            std::iter::once(id).chain(self.containers(id)).take_while(|&each| each != scroller);
        chain.map(|each| self[each].rect.y).sum()
    }
}

impl Anchor {
    pub fn choose(tree: &BoxTree, scroller: NodeId) -> Option<Self> {
        let outer = tree.box_of(scroller)?;
        let own = &tree[outer];
        if own.scroll_offset().y <= 0.0 || own.style.scroll.overflow_anchor == AutoOrNone::None {
            return None;
        }
        let id = tree.anchor_in(outer, own.viewing_rect().translate(own.scroll_offset()))?;
        let path = tree
            .ancestry(id)
            .take_while(|&each| each != outer)
            .chain([outer])
            .filter(|&each| tree[each].is_principal());
        let path = path.map(|each| (tree[each].node, tree[each].style.clone())).collect();
        Some(Self { scroller, path, top: tree.top_within(id, outer) })
    }

    /// Whether its elements are still where they were in the document.
    pub fn survives(&self, journal: &Journal) -> bool {
        let holds = |node: &NodeId| self.path.iter().any(|(each, _)| each == node);
        !journal.dropped.iter().any(holds)
            && !journal
                .changes
                .iter()
                .any(|change| matches!(change, Change::Inserted { node } if holds(node)))
    }

    /// How far it has moved down in its scroller.
    pub fn drift(&self, tree: &BoxTree) -> Option<f32> {
        for (node, old) in &self.path {
            if is_repositioned(old, &tree[tree.box_of(*node)?].style) {
                return None;
            }
        }
        Some(
            tree.top_within(tree.box_of(self.path.first()?.0)?, tree.box_of(self.scroller)?)
                - self.top,
        )
    }
}
