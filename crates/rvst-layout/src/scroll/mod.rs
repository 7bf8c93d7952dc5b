//! Scrolling, which changes no box's layout.

mod anchor;
mod bars;
mod reveal;
mod snap;
mod styled_bars;
mod targets;
mod timelines;

use rvst_core::{NodeId, Point};

pub(crate) use anchor::Anchor;
pub use bars::{PointedPart, Scrollbar};
pub use reveal::ScrollAlign;
pub(crate) use styled_bars::StyledBars;

use crate::tree::State;
use crate::{BoxId, Layout};

impl Layout {
    /// Scrolls a box to the nearest offset that it can take, in whole device pixels.
    pub fn scroll_to(&mut self, id: BoxId, offset: Point) {
        let whole = |length: f32| {
            if length.is_nan() { 0.0 } else { (length * self.scale).round() / self.scale }
        };
        let offset = self.tree[id].clamp_scroll(Point::new(whole(offset.x), whole(offset.y)));
        if offset != self.tree[id].scroll_offset() {
            self.tree[id].rare_mut().scroll_offset = offset;
            self.generation += 1;
            self.record_scroll(id);
            // Anchored boxes follow their anchors in the next update.
            if self.tree[BoxId::ROOT].has(State::ANCHORING) {
                self.tree.request(BoxId::ROOT, State::NEEDS_OVERFLOW);
            }
        }
    }

    /// Says which part of a styled scrollbar the mouse is on. Returns whether that is another.
    pub fn point_at_scrollbar(&mut self, part: Option<PointedPart>) -> bool {
        let differs = std::mem::replace(&mut self.tree.pointed_part, part) != part;
        self.generation += u64::from(differs);
        differs
    }

    /// The elements, or the document, that have scrolled since the last call.
    pub fn take_scrolled(&mut self) -> Vec<NodeId> {
        std::mem::take(&mut self.scrolled)
    }

    pub(crate) fn record_scroll(&mut self, id: BoxId) {
        let own = &self.tree[id];
        if !own.is_principal() {
            return;
        }
        if own.scroll_offset() == Point::ZERO {
            self.data.scroll_offsets.remove(&own.node);
        } else {
            self.data.scroll_offsets.insert(own.node, own.scroll_offset());
        }
        if !self.scrolled.contains(&own.node) {
            self.scrolled.push(own.node);
        }
    }

    /// Notes what is in view in each scrolled box, unless that is done for the coming update.
    pub(crate) fn choose_anchors(&mut self) {
        if self.anchors.is_none() {
            let choose = |(&node, &offset): (&NodeId, &Point)| {
                Some((Anchor::choose(&self.tree, node)?, offset))
            };
            self.anchors = Some(self.data.scroll_offsets.iter().filter_map(choose).collect());
        }
    }

    pub(crate) fn follow_anchors(&mut self) {
        for (anchor, offset) in self.anchors.take().unwrap_or_default() {
            let drift = anchor.drift(&self.tree).filter(|&drift| drift != 0.0);
            if let Some((id, drift)) = self.tree.box_of(anchor.scroller).zip(drift) {
                self.scroll_to(id, offset + Point::new(0.0, drift));
            }
        }
    }
}
