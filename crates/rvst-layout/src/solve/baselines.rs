//! The baseline by which a flex or grid item is aligned with others, along either axis.
//!
//! <https://drafts.csswg.org/css-align-3/#baseline-rules>

use rvst_core::Sides;
use rvst_style::values::{AlignKeyword, Alignment, WritingDirection, WritingMode};

use super::{ConstraintSpace, LayoutOutput, Solver};
use crate::units::snap;
use crate::{BoxFlags, BoxId};

#[derive(Clone, Copy)]
pub(super) struct SharedBaseline {
    /// From the item's top or left border edge.
    pub offset: f32,
    /// The item's size along the axis.
    pub length: f32,
    /// Whether its group keeps to the bottom or the right.
    pub is_at_end: bool,
}

/// Whether an item is aligned by its last baseline or by its first, if by either.
pub(super) fn baseline_of(alignment: Alignment) -> Option<bool> {
    match alignment.keyword {
        AlignKeyword::Baseline => Some(false),
        AlignKeyword::LastBaseline => Some(true),
        _ => None,
    }
}

impl Solver<'_> {
    /// A baseline of an item; one that has none takes its bottom edge.
    pub fn item_baseline(&self, id: BoxId, outcome: &LayoutOutput, is_last: bool) -> f32 {
        let baseline = if is_last { outcome.last_baseline } else { outcome.first_baseline };
        let baseline = baseline.unwrap_or_else(|| {
            crate::inline::synthesized_baseline(
                &self.tree[self.tree[id].container].style,
                outcome.height,
            )
        });
        if self.tree[id].is(BoxFlags::SCROLLS) {
            baseline.min(outcome.height).max(0.0)
        } else {
            baseline
        }
    }

    /// Measures an item for alignment, along the horizontal axis if `is_across`.
    pub(super) fn shared_baseline(
        &mut self,
        id: BoxId,
        space: ConstraintSpace,
        is_across: bool,
        is_last: bool,
    ) -> SharedBaseline {
        let (own, parent) = (&self.tree[id], &self.tree[self.tree[id].container]);
        let has_own = (own.mode.is_vertical() != own.view.is_vertical()) == is_across;
        let mode = match own.view {
            _ if has_own => own.mode,
            view if !is_across => view,
            view if view.is_vertical() => WritingMode::HorizontalTb,
            _ if parent.is_rtl() => WritingMode::VerticalRl,
            _ => WritingMode::VerticalLr,
        };
        let sides = own.view.flow_sides(Sides { top: 0, right: 1, bottom: 2, left: 3 });
        let far = if is_across { sides.right } else { sides.bottom };
        let is_flipped = WritingDirection { mode, rtl: false }.sides()[0] == far;
        let is_central = parent.style.text_orientation().is_some();

        let (length, baselines) = if !has_own && is_across {
            (space.width, (None, None))
        } else if has_own && own.turns() {
            // Its parent is told nothing of the lines of another flow.
            let height = self.layout(id, space).height;
            let cache = &self.tree[id].cache;
            let content = cache.current.map(|entry| entry.content).unwrap_or_default();
            let [first, last] =
                [content.first_baseline, content.last_baseline].map(|it| Some(it? + cache.shift));
            (if is_across { space.width } else { height }, (first, last))
        } else {
            let output = self.measure(id, space);
            let length = if is_across { space.width } else { output.height };
            (length, (output.first_baseline, output.last_baseline))
        };
        let offset = match if is_last { baselines.1 } else { baselines.0 } {
            Some(own) if self.tree[id].is(BoxFlags::SCROLLS) => own.min(length).max(0.0),
            Some(own) => own,
            None if is_central => snap(length / 2.0),
            None if mode == WritingMode::VerticalLr => 0.0,
            None => length,
        };
        let offset = if is_flipped { length - offset } else { offset };
        SharedBaseline { offset, length, is_at_end: is_flipped != is_last }
    }
}
