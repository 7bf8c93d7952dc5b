//! Carries a change outwards from the boxes that it touched, only as far as it makes a difference.

use rvst_core::Size;

use super::{Basis, ConstraintSpace, Height, Run, Solver};
use crate::tree::{Cache, State};
use crate::{BoxFlags, BoxId, BoxKind, BoxTree};

impl BoxTree {
    /// Queues whatever places the box.
    pub(crate) fn request_parent_layout(&mut self, id: BoxId) {
        let Some(parent) = self[id].parent else { return };
        if self[id].is(BoxFlags::OUT_OF_FLOW) {
            self.request(id, State::NEEDS_PLACING);
        } else {
            self.request(self.block_around(parent), State::NEEDS_LAYOUT);
        }
    }
}

impl Solver<'_> {
    /// Does all the layout that is waiting.
    pub fn finish(&mut self, viewport: Size) {
        self.lay_out_queued(viewport);
        // Bars go only in the first round and come in any, so the rounds end.
        while self.update_overflow() {
            self.may_remove_bars = false;
            self.lay_out_queued(viewport);
        }
    }

    fn lay_out_queued(&mut self, viewport: Size) {
        let has_new_viewport = std::mem::replace(&mut self.scratch.viewport, viewport) != viewport;
        let has_vertical = self.tree[BoxId::ROOT].has(State::VERTICAL);
        if has_vertical {
            self.tree.enter_flows(BoxId::ROOT, None, has_new_viewport);
        }
        while let Some(id) = self.tree.next_for(State::NEEDS_LAYOUT) {
            let own = &mut self.tree[id];
            let (old, border) = (own.cache.clear(), own.border);
            if own.kind == BoxKind::Table {
                self.in_own_flow(id, |solver| solver.prepare_table(id));
            }
            // A table with collapsed borders takes its own from its cells.
            if self.tree[id].border != border || !self.layout_is_unchanged(id, old) {
                self.tree.request_parent_layout(id);
            }
        }
        self.run = Run { stamp: self.next_stamp(), ..Run::default() };
        let viewport = self.tree[BoxId::ROOT].mode.turned_size(viewport);
        let basis = Basis { width: viewport.width, height: Some(viewport.height) };
        self.layout(
            BoxId::ROOT,
            ConstraintSpace {
                width: viewport.width,
                height: Height::Fixed(viewport.height),
                basis,
            },
        );
        if has_vertical {
            self.tree.leave_flows(BoxId::ROOT, None);
        }
        self.place_positioned();
    }

    /// Lays a changed box out under each of its cached constraints, and compares the results.
    fn layout_is_unchanged(&mut self, id: BoxId, old: Cache) -> bool {
        let own = &self.tree[id];
        let (Some(parent), Some(current)) = (own.parent, old.current) else { return false };
        if old.incomplete || own.turns()
            || own.is(BoxFlags::OUT_OF_FLOW)
            || own.has(State::LEAKS_FLOATS)
            || matches!(own.kind, BoxKind::Row | BoxKind::RowGroup | BoxKind::Column)
            || self.tree[self.tree.block_around(parent)].has(State::NEEDS_LAYOUT)
            // The items of a subgrid size its parent's tracks.
            || own.rare.as_ref().is_some_and(|rare| rare.inherited.iter().any(Option::is_some))
            // Where columns end depends on more than the results.
            || self.tree.ancestry(parent).any(|each| self.tree[each].has(State::HAS_COLUMNS))
        {
            return false;
        }
        self.run = Run { stamp: current.stamp, has_history: true, uses_basis: false };
        if let Some(before) = old.intrinsic {
            let widths = self.content_widths(id, before.percent_basis);
            if self.tree[id].cache.intrinsic != Some(before)
                && !self.leaves_column_alone(id, before.widths, widths)
            {
                return false;
            }
        }
        let mut results = old.earlier.iter().flat_map(|earlier| earlier.iter()).chain([&current]);
        let is_alike = results
            .all(|result| self.content(id, result.constraints, true, None) == result.content);
        if is_alike {
            self.shift_content(id, old.shift);
        }
        is_alike
    }
}
