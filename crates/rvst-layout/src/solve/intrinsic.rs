//! The min-content and max-content widths of boxes.
//!
//! <https://drafts.csswg.org/css-sizing-3/#intrinsic>

use rvst_style::values::{Clear, Contain, Float};

use super::{AutoWidth, Run, Solver, WidthConstraints};
use crate::tree::{Intrinsic, State, Widths};
use crate::units::{across, snap};
use crate::{BoxFlags, BoxId, BoxKind};

impl Solver<'_> {
    /// The widths of a box's content, if its content box has this definite height.
    pub fn content_widths(&mut self, id: BoxId, percent_basis: Option<f32>) -> Widths {
        if self.tree[id].is_orthogonal() {
            return Widths::both(self.orthogonal_width(id, percent_basis, None, None));
        }
        if self.tree[id].turns() {
            return self.in_own_flow(id, |solver| solver.content_widths(id, percent_basis));
        }
        let cache = &mut self.tree[id].cache;
        match cache.intrinsic {
            Some(known) if !known.uses_basis || known.percent_basis == percent_basis => {
                return known.widths;
            }
            Some(_) => cache.incomplete = true,
            None => {}
        }
        let outer = self.run;
        self.run = Run { uses_basis: false, ..outer };
        let mut widths = self.find_content_widths(id, percent_basis);
        widths.min = widths.min.max(0.0);
        widths.max = widths.max.max(widths.min);
        self.tree[id].cache.intrinsic =
            Some(Intrinsic { widths, percent_basis, uses_basis: self.run.uses_basis });
        self.run = outer;
        widths
    }

    /// Measures the heights of a box's children outside its own layout, and then restores that.
    pub(super) fn speculatively<T>(
        &mut self,
        id: BoxId,
        measure: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let has_history = std::mem::replace(&mut self.run.has_history, true);
        let result = measure(self);
        let cache = &mut self.tree[id].cache;
        cache.depends_on_child_heights = true;
        if let Some(current) = cache.current.take() {
            let shift = cache.shift;
            self.content(id, current.constraints, true, None);
            self.shift_content(id, shift);
        }
        self.run.has_history = has_history;
        result
    }

    fn find_content_widths(&mut self, id: BoxId, percent_basis: Option<f32>) -> Widths {
        let style = &self.tree[id].style;
        if self.tree[id].containment().intersects(Contain::SIZE | Contain::INLINE_SIZE) {
            return Widths::both(snap(style.size.contain_intrinsic_width.unwrap_or(0.0)));
        }
        if let Some(width) = self.control_width(id) {
            return Widths::both(width);
        }
        match self.tree[id].kind {
            BoxKind::Flex => self.flex_widths(id, percent_basis),
            BoxKind::Grid => self.grid_widths(id, percent_basis),
            BoxKind::Table => self.table_widths(id),
            _ if self.tree[id].has(State::HAS_COLUMNS) => self.column_widths(id, percent_basis),
            _ => self.flow_widths(id, percent_basis),
        }
    }

    /// The widths of a block's lines or children, without any that span columns.
    pub(super) fn flow_widths(&mut self, id: BoxId, percent_basis: Option<f32>) -> Widths {
        match self.tree[id].paragraph {
            Some(_) => self.paragraph_widths(id, percent_basis),
            None => self.block_widths(id, percent_basis),
        }
    }

    /// What a box adds to the widths of its parent, margins included.
    pub fn contribution(&mut self, id: BoxId, basis_height: Option<f32>) -> Widths {
        self.contribution_at(id, basis_height, None)
    }

    /// Likewise, for a box whose parent stretches it to `height`.
    pub fn contribution_at(
        &mut self,
        id: BoxId,
        basis_height: Option<f32>,
        height: Option<f32>,
    ) -> Widths {
        let room = WidthConstraints {
            available: 0.0,
            fit: AutoWidth::Shrink,
            basis_width: None,
            basis_height,
            height,
        };
        let min = self.used_width(id, room);
        let max = self.used_width(id, WidthConstraints { available: f32::INFINITY, ..room });
        Widths { min, max }.plus(across(self.fixed_margins(id, 0.0)))
    }

    fn block_widths(&mut self, id: BoxId, percent_basis: Option<f32>) -> Widths {
        let mut widths = Widths::default();
        // Floats sit side by side, and beside a block that avoids them, until something clears.
        let (mut left, mut right) = (0.0, 0.0);
        for index in 0..self.tree[id].children.len() {
            let child = self.tree[id].children[index];
            if self.tree[child].is(BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER)
                || self.tree.is_spanner(child)
            {
                continue;
            }
            let own = self.contribution(child, percent_basis);
            let child = &self.tree[child];
            let clear = child.style.boxes.clear;
            if matches!(clear, Clear::Left | Clear::Both) || !child.has(State::INDEPENDENT) {
                left = 0.0;
            }
            if matches!(clear, Clear::Right | Clear::Both) || !child.has(State::INDEPENDENT) {
                right = 0.0;
            }
            widths.include(Widths { min: own.min, max: own.max + left + right });
            match child.style.boxes.float {
                _ if !child.is(BoxFlags::FLOAT) => (left, right) = (0.0, 0.0),
                Float::Right => right += own.max.max(0.0),
                _ => left += own.max.max(0.0),
            }
        }
        widths
    }
}
