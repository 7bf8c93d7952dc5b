//! `content-visibility: auto`, whose content gets no boxes until it is first near the viewport, or
//! is measured. From then on it stays laid out, and so keeps the size that a browser would remember.
//!
//! <https://drafts.csswg.org/css-contain-2/#using-cv-auto>

use std::iter::successors;

use rustc_hash::FxHashSet;
use rvst_core::{Medium, NodeId, Rect, Size};
use rvst_style::values::{Contain, ContentVisibility, Display};
use rvst_tree::Document;

use crate::tree::State;
use crate::{Layout, LayoutBox};

/// How far outside the viewport counts as near, as a share of its size.
const NEAR: f32 = 0.5;

#[derive(Default)]
pub(crate) struct Skipping {
    /// The elements whose content has no boxes yet, and some whose own box has gone since.
    waiting: FxHashSet<NodeId>,
    reached: FxHashSet<NodeId>,
    /// The generation of the layout in which none that waits was near.
    checked: Option<u64>,
}

impl Skipping {
    /// Decides whether a box whose content is to be built goes without.
    pub fn skips(&mut self, own: &mut LayoutBox) -> bool {
        use Display::*;
        let boxes = &own.style.boxes;
        let skips = boxes.content_visibility == ContentVisibility::Auto
            && matches!(boxes.display, Block | FlowRoot | ListItem | InlineBlock | Flex | InlineFlex | Grid | InlineGrid)
            && own.is_principal()
            // A terminal may print the whole page.
            && !Medium::is_terminal()
            && !self.reached.contains(&own.node);
        own.state.set(State::SKIPS_CONTENT, skips);
        self.waiting.extend(skips.then_some(own.node));
        skips
    }

    pub fn forget(&mut self, node: NodeId) {
        if !(self.waiting.is_empty() && self.reached.is_empty()) {
            self.waiting.remove(&node);
            self.reached.remove(&node);
        }
    }
}

impl LayoutBox {
    /// What its style asks for, and size containment while its content is skipped.
    pub(crate) fn containment(&self) -> Contain {
        let skipping =
            if self.has(State::SKIPS_CONTENT) { Contain::SIZE } else { Contain::empty() };
        self.style.containment() | skipping
    }
}

impl Layout {
    /// Has the next update lay out the skipped content that a node is in. Returns whether there is any.
    pub fn reach(&mut self, document: &Document, node: NodeId) -> bool {
        let waiting = &self.data.skipping.waiting;
        if waiting.is_empty() {
            return false;
        }
        let ancestors = successors(document.flat_parent(node), |&it| document.flat_parent(it));
        let found = ancestors.filter(|it| waiting.contains(it)).collect();
        self.stop_skipping(found)
    }

    /// The same for all that is skipped.
    pub fn reach_all(&mut self) -> bool {
        self.stop_skipping(self.data.skipping.waiting.iter().copied().collect())
    }

    /// The same for what is near the viewport. Content that is smaller than its estimate brings more
    /// near, so each `round` takes in twice as much.
    pub(crate) fn reach_near(&mut self, viewport: Size, round: i32) -> bool {
        let (Skipping { waiting, checked, .. }, tree) = (&mut self.data.skipping, &self.tree);
        if waiting.is_empty() || *checked == Some(self.generation) {
            return false;
        }
        let distance = |rect: Rect| {
            let across = (rect.x - viewport.width).max(-rect.x - rect.width) / viewport.width;
            let down = (rect.y - viewport.height).max(-rect.y - rect.height) / viewport.height;
            across.max(down)
        };
        let (mut found, mut is_any_near) = (Vec::new(), false);
        waiting.retain(|&node| {
            let is_skipping =
                tree.box_of(node).is_some_and(|id| tree[id].has(State::SKIPS_CONTENT));
            let Some(rect) = tree.bounding_rect(node).filter(|_| is_skipping) else { return false };
            is_any_near |= distance(rect) <= NEAR;
            found.extend((distance(rect) <= NEAR * 2_f32.powi(round)).then_some(node));
            true
        });
        *checked = (!is_any_near).then_some(self.generation);
        is_any_near && self.stop_skipping(found)
    }

    fn stop_skipping(&mut self, nodes: Vec<NodeId>) -> bool {
        for &node in &nodes {
            self.data.skipping.waiting.remove(&node);
            self.data.skipping.reached.insert(node);
            if let Some(id) = self.tree.box_of(node) {
                self.tree.request(id, State::NEEDS_CHILDREN);
                self.tree.request_parent_layout(id);
            }
        }
        !nodes.is_empty()
    }
}
