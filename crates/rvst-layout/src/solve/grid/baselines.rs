//! Items that share a baseline along a row or a column. Each gets a shim that moves it there, which
//! counts as margin while tracks are sized.
//!
//! <https://drafts.csswg.org/css-grid-2/#algo-baseline-shims>

use rustc_hash::FxHashMap;

use super::subgrid::{COLUMNS, Placed, ROWS};
use crate::solve::align::self_or_items;
use crate::solve::baselines::baseline_of;
use crate::solve::{AutoWidth, Basis, ConstraintSpace, Height, Solver, WidthConstraints};
use crate::{BoxFlags, BoxId};

#[derive(Clone, Copy, Default)]
pub(crate) struct BaselineShim {
    size: f32,
    /// Whether it lies below the item or to its right.
    is_at_end: bool,
}

impl Solver<'_> {
    /// Whether an item shares its last baseline or its first on the tracks of an axis, if either.
    fn baseline_asked(&self, id: BoxId, axis: usize) -> Option<bool> {
        let (style, grid) = (&self.tree[id].style, &self.tree[self.tree[id].container].style);
        let is_last = baseline_of(match axis {
            ROWS => self_or_items(style.flex.align_self, grid.flex.align_items),
            _ => self_or_items(style.flex.justify_self, grid.flex.justify_items),
        })?;
        let margin = style.margin();
        let margins =
            if axis == ROWS { [margin.top, margin.bottom] } else { [margin.left, margin.right] };
        let can = !margins.iter().any(|side| side.is_auto())
            && !self.tree[id].is(BoxFlags::OUT_OF_FLOW)
            && !self.is_subgrid(id, axis);
        can.then_some(is_last)
    }

    pub(super) fn shares_baselines(&self, grid: BoxId, axis: usize) -> bool {
        self.tree[grid].children.iter().any(|&child| self.baseline_asked(child, axis).is_some())
    }

    /// Finds the shims among the items on the tracks of a grid, those of its subgrids included.
    pub(super) fn add_shims(&mut self, items: &mut [Placed], axis: usize, rtl: bool) {
        let (mut sharing, mut most) = (Vec::new(), FxHashMap::<(bool, usize), f32>::default());
        for item in items.iter_mut().filter(|item| !item.is_empty) {
            let Some(is_last) = self.baseline_asked(item.id, axis) else { continue };
            let basis = Basis { width: item.width, height: None };
            let width = match axis {
                ROWS => self.grid_item_width(self.tree[item.id].container, item.id, basis, None),
                _ => {
                    let room = WidthConstraints::new(basis, f32::INFINITY, AutoWidth::Shrink);
                    self.used_width(item.id, WidthConstraints { basis_width: None, ..room })
                }
            };
            let space = ConstraintSpace { width, height: Height::Auto, basis };
            let own = self.shared_baseline(item.id, space, axis == COLUMNS, is_last);
            let (margin, extra) = (self.fixed_margins(item.id, item.width), item.extra);
            let distance = match (axis, own.is_at_end) {
                (ROWS, false) => margin.top + extra.top + own.offset,
                (ROWS, true) => margin.bottom + extra.bottom + own.length - own.offset,
                (_, false) => margin.left + extra.left + own.offset,
                (_, true) => margin.right + extra.right + own.length - own.offset,
            };
            let tracks = &item.tracks[axis];
            let line =
                if own.is_at_end != (rtl && axis == COLUMNS) { tracks.end } else { tracks.start };
            let known = most.entry((own.is_at_end, line)).or_insert(distance);
            *known = known.max(distance);
            sharing.push((item, (own.is_at_end, line), distance));
        }
        for (item, group, distance) in sharing {
            let (size, is_at_end) = (most[&group] - distance, group.0);
            *match (axis, is_at_end) {
                (ROWS, false) => &mut item.extra.top,
                (ROWS, true) => &mut item.extra.bottom,
                (_, false) => &mut item.extra.left,
                (_, true) => &mut item.extra.right,
            } += size;
            self.tree[item.id].rare_mut().baseline_shims[axis] = BaselineShim { size, is_at_end };
        }
    }

    /// How much of an item's free space goes before it, if it shares a baseline.
    pub(super) fn baseline_offset(&self, id: BoxId, axis: usize, free: f32) -> Option<f32> {
        self.baseline_asked(id, axis)?;
        let shim = self.tree[id].rare.as_ref()?.baseline_shims[axis];
        Some(if shim.is_at_end { free - shim.size } else { shim.size })
    }
}
