//! The arena of boxes.

mod cache;
mod flow;
mod layout_box;
mod queue;
mod rare;
mod summary;

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use rvst_core::{NodeId, NodeMap, Rect};
use rvst_style::{ComputedStyle, Pseudo};

pub(crate) use cache::*;
pub use layout_box::{BoxFlags, BoxId, BoxKind, CollapsedBorder, ColumnPart, LayoutBox};
pub(crate) use layout_box::{Role, State};
pub(crate) use queue::Queues;
pub(crate) use rare::*;

/// Every box of a document. Index it with a [`BoxId`].
pub struct BoxTree {
    boxes: Vec<LayoutBox>,
    free: Vec<BoxId>,
    /// How many slots the last trim had to leave free.
    trimmed_at: usize,
    /// An element's own box, or the block whose paragraph shows a text node.
    pub(crate) by_node: NodeMap<BoxId>,
    pub(crate) by_pseudo: FxHashMap<(NodeId, Pseudo), BoxId>,
    pub(crate) queues: Queues,
    /// The part of a styled scrollbar that the mouse is on.
    pub pointed_part: Option<crate::PointedPart>,
}

impl Default for BoxTree {
    fn default() -> Self {
        let mut root =
            LayoutBox::new(NodeId::DOCUMENT, BoxKind::Viewport, ComputedStyle::initial());
        root.flags = BoxFlags::SCROLLS | BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y;
        root.state = State::INDEPENDENT | State::CONTAINS_ABSOLUTE | State::CONTAINS_FIXED;
        let mut by_node = NodeMap::default();
        by_node.insert(NodeId::DOCUMENT, BoxId::ROOT);
        Self {
            boxes: vec![root],
            free: Vec::new(),
            trimmed_at: 0,
            by_node,
            by_pseudo: FxHashMap::default(),
            queues: Queues::default(),
            pointed_part: None,
        }
    }
}

impl Index<BoxId> for BoxTree {
    type Output = LayoutBox;

    #[inline]
    fn index(&self, id: BoxId) -> &LayoutBox {
        &self.boxes[id.index()]
    }
}

impl IndexMut<BoxId> for BoxTree {
    #[inline]
    fn index_mut(&mut self, id: BoxId) -> &mut LayoutBox {
        &mut self.boxes[id.index()]
    }
}

impl BoxTree {
    /// An element's box, or the viewport's for the document.
    #[inline]
    pub fn box_of(&self, element: NodeId) -> Option<BoxId> {
        self.by_node.get(element).copied().filter(|&id| self[id].node == element)
    }

    /// The block whose paragraph shows a text node.
    pub fn block_of_text(&self, text: NodeId) -> Option<BoxId> {
        self.by_node.get(text).copied().filter(|&id| self[id].node != text)
    }

    /// A pseudo-element's box.
    pub fn pseudo_box(&self, element: NodeId, pseudo: Pseudo) -> Option<BoxId> {
        self.by_pseudo.get(&(element, pseudo)).copied()
    }

    /// How many boxes there are.
    pub fn box_count(&self) -> usize {
        self.boxes.len() - self.free.len()
    }

    /// The box and those around it, innermost first.
    pub fn ancestry(&self, id: BoxId) -> impl Iterator<Item = BoxId> + '_ {
        std::iter::successors(Some(id), |&each| self[each].parent)
    }

    /// The boxes that a box is placed in, innermost first, ending with the viewport.
    pub fn containers(&self, id: BoxId) -> impl Iterator<Item = BoxId> + '_ {
        let outer = |&each: &BoxId| (each != BoxId::ROOT).then(|| self[each].container);
        std::iter::successors(outer(&id), outer)
    }

    /// The children in paint order, skipping long runs that cannot touch `area`, which is in the
    /// box's own coordinates before scrolling. Check each one's `ink` to cull the rest.
    pub fn children_near(
        &self,
        id: BoxId,
        area: Rect,
    ) -> impl DoubleEndedIterator<Item = BoxId> + '_ {
        let own = &self[id];
        let bounds = own.rare.as_ref().map_or(&[][..], |rare| &rare.chunks);
        let touches =
            move |index: usize| bounds.get(index).is_none_or(|b| !b.intersect(area).is_empty());
        let chunks = own.children.chunks(CHUNK).enumerate();
        chunks
            .filter(move |(index, _)| touches(*index))
            .flat_map(|(_, chunk)| chunk.iter().copied())
    }

    /// The box itself or, for an inline box, the block whose paragraph it is in.
    pub(crate) fn block_around(&self, id: BoxId) -> BoxId {
        self.ancestry(id).find(|&each| self[each].kind != BoxKind::Inline).unwrap_or(BoxId::ROOT)
    }

    /// The box, if an id from an earlier layout still names one.
    pub(crate) fn get(&self, id: BoxId) -> Option<&LayoutBox> {
        self.boxes.get(id.index()).filter(|own| !own.has(State::FREE))
    }

    /// Every box that is in use.
    pub(crate) fn ids(&self) -> impl Iterator<Item = BoxId> + '_ {
        (0..self.boxes.len()).map(BoxId::from_index).filter(|&id| !self[id].has(State::FREE))
    }

    /// Checks what every update must leave. A large tree is passed over, to keep debug builds usable.
    #[cfg(debug_assertions)]
    pub(crate) fn assert_consistent(&self) {
        const LARGE: usize = 2000;
        for id in self.ids().take_while(|_| self.boxes.len() < LARGE) {
            for &child in &self[id].children {
                assert!(self.get(child).is_some(), "a box has a freed child");
                assert_eq!(self[child].parent, Some(id), "a child names another parent");
                assert!(self[child].depth > self[id].depth, "the queues go by depth");
            }
        }
    }

    pub(crate) fn insert(&mut self, new: LayoutBox) -> BoxId {
        if let Some(id) = self.free.pop() {
            debug_assert!(self[id].has(State::FREE), "the free list names a box that is in use");
            self[id] = new;
            return id;
        }
        self.boxes.push(new);
        BoxId::from_index(self.boxes.len() - 1)
    }

    /// Gives back the room of boxes that are gone, once they outnumber the rest. Returns whether it did.
    pub(crate) fn trim(&mut self) -> bool {
        const WORTHWHILE: usize = 1024;
        let is_due = self.free.len() > self.trimmed_at + WORTHWHILE.max(self.box_count());
        self.trimmed_at = self.trimmed_at.min(self.free.len());
        if is_due {
            let used = self.boxes.iter().rposition(|each| !each.has(State::FREE)).unwrap_or(0) + 1;
            self.boxes.truncate(used);
            self.boxes.shrink_to_fit();
            // The lowest slots are taken first, so that siblings lie side by side.
            self.free = (0..used)
                .rev()
                .map(BoxId::from_index)
                .filter(|&id| self[id].has(State::FREE))
                .collect();
            self.trimmed_at = self.free.len();
        }
        is_due
    }

    /// Empties a box's slot and returns what it held.
    pub(crate) fn remove(&mut self, id: BoxId) -> LayoutBox {
        debug_assert!(id != BoxId::ROOT && !self[id].has(State::FREE), "a box is freed once");
        let mut vacant =
            LayoutBox::new(NodeId::DOCUMENT, BoxKind::Block, self[BoxId::ROOT].style.clone());
        vacant.state = State::FREE;
        self.free.push(id);
        std::mem::replace(&mut self[id], vacant)
    }
}
