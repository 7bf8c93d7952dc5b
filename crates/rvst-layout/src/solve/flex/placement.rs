//! Sizes flex lines across, and puts lines and items in their places.
//!
//! <https://drafts.csswg.org/css-flexbox-1/#cross-sizing>

use rvst_core::Point;
use rvst_style::values::Alignment;

use super::{Container, Item, Line};
use crate::solve::align::{auto_margins, stretches};
use crate::solve::baselines::baseline_of;
use crate::solve::{AutoWidth, ConstraintSpace, Height, LayoutOutput, Solver, WidthConstraints};
use crate::units::snap;

impl Item {
    /// Its margins before and after it, across the line.
    fn cross_margin_pair(&self, container: &Container) -> (Option<f32>, Option<f32>) {
        match container.is_row() {
            true => (self.margin.top, self.margin.bottom),
            false => (self.margin.left, self.margin.right),
        }
    }
}

impl Solver<'_> {
    pub(super) fn size_line(
        &mut self,
        container: &Container,
        line: &mut Line,
        items: &mut [Item],
        known: Option<f32>,
    ) {
        // A baseline may lie outside its item, so that either reach is negative.
        let mut groups: [Option<(f32, f32)>; 2] = [None; 2];
        for item in items {
            if !container.is_row() {
                self.follow_ratio(item, container);
            } else if !(item.stretches && known.is_some()) {
                let space = ConstraintSpace {
                    width: item.main,
                    height: Height::Auto,
                    basis: container.basis,
                };
                item.cross = self.measure(item.id, space).height;
            }
            if let Some(is_last) = baseline_of(item.align)
                && let (Some(margin), Some(_)) = item.cross_margin_pair(container)
            {
                let (width, height) = match container.is_row() {
                    true => (item.main, Height::Auto),
                    false => (item.cross, Height::Flexed(item.main)),
                };
                let space = ConstraintSpace { width, height, basis: container.basis };
                let own = self.shared_baseline(item.id, space, !container.is_row(), is_last);
                let is_minor = own.is_at_end != container.cross.is_flipped;
                (item.baseline, item.baseline_group) = (margin + own.offset, Some(is_minor));
                let reach = (item.baseline, item.cross + item.cross_margins - item.baseline);
                let group = groups[usize::from(is_minor)].get_or_insert(reach);
                *group = (group.0.max(reach.0), group.1.max(reach.1));
            }
            line.cross = line.cross.max(item.cross + item.cross_margins);
        }
        let [first, last] = groups.map(Option::unwrap_or_default);
        line.cross = known.unwrap_or(line.cross.max(first.0 + first.1).max(last.0 + last.1));
        line.baselines = [first, last];
    }

    /// In a column, an item with a ratio, or with a picture that is sized in percent, takes its width
    /// from the height that it flexed to.
    fn follow_ratio(&mut self, item: &mut Item, container: &Container) {
        let basis = container.basis;
        if item.main != item.base && (container.wraps || !item.stretches) {
            let room =
                WidthConstraints::new(basis, basis.width - item.cross_margins, AutoWidth::Shrink);
            let widths = self.tree[item.id].cache.intrinsic;
            if (item.is_definite && widths.is_some_and(|known| known.uses_basis))
                || self.ratio(item.id, &self.frame(item.id, basis.width)).is_some()
            {
                item.cross =
                    self.used_width(item.id, WidthConstraints { height: Some(item.main), ..room });
            }
        }
    }

    /// Returns the container's baseline. `size` and `alignment` are along the main axis, then across.
    pub(super) fn place_lines(
        &mut self,
        container: &Container,
        lines: &mut [Line],
        items: &mut [Item],
        size: (f32, f32),
        alignment: (Alignment, Alignment),
    ) -> Option<f32> {
        let mut free = size.1
            - lines.iter().map(|line| line.cross + container.cross_gap).sum::<f32>()
            + container.cross_gap;
        // 9.4, step 9: `align-content: stretch`.
        if !container.wraps || (stretches(alignment.1) && free > 0.0) {
            let share = snap(free / lines.len() as f32);
            lines.iter_mut().for_each(|line| line.cross += share);
            free = 0.0;
        }
        // 9.6, step 16: align all flex lines.
        let (mut position, between) = container.cross.distribute(alignment.1, free, lines.len());
        if container.cross.runs_backwards() {
            lines.reverse();
        }
        let mut baseline = None;
        for line in lines.iter() {
            let own = self.place_line(
                container,
                line,
                &mut items[line.items.clone()],
                (size.0, snap(position)),
                alignment.0,
            );
            baseline = baseline.or(own);
            position += line.cross + container.cross_gap + between;
        }
        baseline
    }

    fn place_line(
        &mut self,
        container: &Container,
        line: &Line,
        items: &mut [Item],
        (length, offset): (f32, f32),
        justify: Alignment,
    ) -> Option<f32> {
        let is_row = container.is_row();
        let main_margins = |item: &Item| {
            if is_row {
                [item.margin.left, item.margin.right]
            } else {
                [item.margin.top, item.margin.bottom]
            }
        };
        let used = items
            .iter()
            .map(|item| item.main + item.main_margins + container.main_gap)
            .sum::<f32>();
        let mut free = length - used + container.main_gap;
        // 9.5, step 12: distribute the free space, to `auto` margins first.
        let autos = items.iter().flat_map(main_margins).filter(Option::is_none).count();
        let auto = if autos > 0 && free > 0.0 {
            snap(std::mem::take(&mut free) / autos as f32)
        } else {
            0.0
        };
        let (start, between) = container.main.distribute(justify, free, items.len());
        if container.main.runs_backwards() {
            items.reverse();
        }
        let (mut position, mut shared, mut first) = (f64::from(start), None, None);
        // The first item in the direction of writing gives the baseline.
        let leader = if container.main.is_flipped { items.len().saturating_sub(1) } else { 0 };
        for (index, item) in items.iter_mut().enumerate() {
            let [before, after] = main_margins(item).map(|margin| margin.unwrap_or(auto));
            // 9.4, step 11: the item's used cross size.
            let outcome = self.lay_out_item(container, item, line.cross);
            // 9.6, steps 13 and 14: its `auto` margins, and `align-self`.
            let (across, cross_before, cross_after) = self.align_item(container, item, line);
            let (along, across) = (snap(position as f32) + before, offset + across);
            position += f64::from(before + item.main + after + container.main_gap + between);
            let at = container.origin
                + if is_row { Point::new(along, across) } else { Point::new(across, along) };
            let [top, right, bottom, left] = if is_row {
                [cross_before, after, cross_after, before]
            } else {
                [before, cross_after, after, cross_before]
            };
            self.tree[item.id].margin = rvst_core::Sides { top, right, bottom, left };
            let relative = self.relative_offset(item.id, container.basis, container.rtl);
            self.place(item.id, at + relative);
            if is_row && item.baseline_group == Some(false) {
                shared = Some(container.origin.y + offset + line.baseline(false, container.cross));
            } else if index == leader {
                let is_part = self.tree[self.tree[item.id].container].role.is_row();
                first = if is_part {
                    outcome.first_baseline
                } else {
                    Some(self.item_baseline(item.id, &outcome, false))
                };
                first = first.map(|baseline| at.y + baseline);
            }
        }
        shared.or(first)
    }

    fn lay_out_item(&mut self, container: &Container, item: &mut Item, line: f32) -> LayoutOutput {
        let basis = container.basis;
        let room = line - item.cross_margins;
        if container.is_row() {
            let mut height = Height::Auto;
            if item.stretches {
                let frame = self.frame(item.id, basis.width);
                height = Height::Fixed(
                    self.measured_height_limits(item.id, &frame, item.main, basis).clamp(room),
                );
            }
            let outcome = self.layout(item.id, ConstraintSpace { width: item.main, height, basis });
            item.cross = outcome.height;
            return outcome;
        }
        if item.stretches && container.wraps {
            item.cross =
                self.used_width(item.id, WidthConstraints::new(basis, room, AutoWidth::Stretch));
        }
        let height =
            if item.is_definite { Height::Fixed(item.main) } else { Height::Flexed(item.main) };
        let outcome = self.layout(item.id, ConstraintSpace { width: item.cross, height, basis });
        self.run.uses_basis |= outcome.uses_basis;
        outcome
    }

    /// Where an item's border box begins across its line, and its margins there.
    fn align_item(&self, container: &Container, item: &Item, line: &Line) -> (f32, f32, f32) {
        let (before, after) = item.cross_margin_pair(container);
        let free = line.cross - item.cross - item.cross_margins;
        if let Some((before, after)) = auto_margins(before, after, free) {
            return (
                before + if container.cross.is_flipped { free.min(0.0) } else { 0.0 },
                before,
                after,
            );
        }
        let (before, after) = (before.unwrap_or(0.0), after.unwrap_or(0.0));
        let offset = match item.baseline_group {
            Some(is_last) => line.baseline(is_last, container.cross) - item.baseline,
            None => {
                let own = &self.tree[item.id];
                container.cross.offset(
                    item.align,
                    free,
                    own.is_flipped_in(own.view, !container.is_row()),
                )
            }
        };
        (offset + before, before, after)
    }
}
