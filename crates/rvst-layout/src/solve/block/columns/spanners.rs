//! Boxes with `column-span: all`, which keep a place among the columns and are laid out across them.
//!
//! <https://drafts.csswg.org/css-multicol-1/#column-span>

use rvst_core::Point;
use rvst_style::values::ColumnSpan;

use crate::solve::block::{BlockContext, Flow};
use crate::solve::{Basis, Solver};
use crate::tree::State;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox};

impl LayoutBox {
    #[inline]
    fn asks_to_span(&self) -> bool {
        self.style.columns.column_span == ColumnSpan::All
            && !self.is(BoxFlags::OUT_OF_FLOW | BoxFlags::FLOAT | BoxFlags::OUTSIDE_MARKER)
            && !self.style.boxes.display.is_inline_level()
    }

    /// Whether a box inside it can span the columns around it.
    fn lets_span(&self) -> bool {
        matches!(self.kind, BoxKind::Block | BoxKind::Inline)
            && !self.has(State::INDEPENDENT | State::CONTAINS_FIXED)
    }
}

impl BoxTree {
    #[inline]
    pub(crate) fn is_spanner(&self, id: BoxId) -> bool {
        self[id].asks_to_span()
            && (self.ancestry(id).skip(1).find(|&each| !self[each].lets_span()))
                .is_some_and(|each| self[each].has(State::HAS_COLUMNS))
    }

    /// Lists the spanners of a multi-column container. The boxes around them forget their results,
    /// which hold only inside it.
    pub(super) fn find_spanners(&mut self, id: BoxId, found: &mut Vec<BoxId>) {
        for index in 0..self[id].children.len() {
            let (child, before) = (self[id].children[index], found.len());
            if self[child].asks_to_span() {
                found.push(child);
            } else if self[child].lets_span() {
                self.find_spanners(child, found);
                if found.len() > before {
                    let cache = &mut self[child].cache;
                    (cache.current, cache.earlier, cache.intrinsic) = (None, None, None);
                    cache.incomplete = true;
                }
            }
        }
    }
}

impl Solver<'_> {
    /// Sizes a spanner in the content box of its container, and places it along the line.
    pub(super) fn lay_out_spanner(&mut self, id: BoxId, origin: Point, basis: Basis) {
        let parent = self.tree.block_around(self.tree[id].container);
        let mut around = BlockContext::default();
        let mut flow = Flow::new(parent, origin, basis, self.tree[parent].is_rtl(), &mut around);
        self.place_in_flow(&mut flow, id);
    }
}
