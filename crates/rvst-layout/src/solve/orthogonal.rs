//! Boxes whose writing mode is not that of the flow around them.
//!
//! <https://drafts.csswg.org/css-writing-modes-4/#orthogonal-flows>

use std::rc::Rc;

use rvst_style::values::{LengthPercentage, Sizing};

use super::{AutoWidth, Basis, ConstraintSpace, Height, LayoutOutput, Solver, WidthConstraints};
use crate::units::{across, resolve, snap};
use crate::{BoxFlags, BoxId, BoxKind};

impl Solver<'_> {
    /// Runs `work` with a box seen in its own flow, and no longer in that of its parent.
    pub(super) fn in_own_flow<T>(&mut self, id: BoxId, work: impl FnOnce(&mut Self) -> T) -> T {
        let own = &mut self.tree[id];
        if !own.turns() {
            return work(self);
        }
        let (view, mut style) = (own.view, own.physical_style().in_flow(own.mode));
        // Percentages of padding still refer to the inline size of the containing block.
        if own.is_orthogonal()
            && style.padding().to_array().iter().any(|it| it.as_length().is_none())
        {
            let (basis, spacing) = (own.rare_mut().padding_basis, Rc::make_mut(&mut style.spacing));
            for side in [
                &mut spacing.padding_top,
                &mut spacing.padding_right,
                &mut spacing.padding_bottom,
                &mut spacing.padding_left,
            ] {
                *side = LengthPercentage::Length(resolve(side, basis));
            }
        }
        let outer = std::mem::replace(&mut own.style, Rc::new(style));
        own.change_view(own.mode);
        let result = work(self);
        self.tree[id].change_view(view);
        self.tree[id].style = outer;
        result
    }

    fn set_padding_basis(&mut self, id: BoxId, basis: f32) {
        let is_relative = self.frame(id, basis).is_relative;
        let own = &mut self.tree[id];
        if is_relative && std::mem::replace(&mut own.rare_mut().padding_basis, basis) != basis {
            own.cache.clear();
        }
    }

    /// The room for the lines of an orthogonal box: its containing block's, or else the viewport's.
    fn orthogonal_room(&mut self, id: BoxId, given: Option<f32>) -> f32 {
        self.run.uses_basis = true;
        given.unwrap_or_else(|| {
            let viewport = self.tree[id].view.turned_size(self.scratch.viewport).height;
            let outer = self.tree.block_around(self.tree[id].container);
            let frame = self.frame(outer, 0.0);
            let size = &self.tree[outer].style.size;
            let inner = |size: &Sizing| match size {
                Sizing::Length(length) => {
                    Some(frame.outer_height(snap(length.as_length()?)) - frame.down)
                }
                _ => None,
            };
            let most = inner(&size.max_height)
                .map(|most| most.max(inner(&size.min_height).unwrap_or(0.0)));
            most.map_or(viewport, |most| most.min(viewport))
        })
    }

    /// What the inline size of an orthogonal box is chosen in, once it is seen in its own flow.
    fn own_room(&self, id: BoxId, available: f32, outer_width: Option<f32>) -> WidthConstraints {
        let margins = across(self.fixed_margins(id, outer_width.unwrap_or(0.0)));
        WidthConstraints::new(
            Basis { width: available, height: outer_width },
            available - margins,
            AutoWidth::Shrink,
        )
    }

    /// The width that the content of an orthogonal box takes, which is its block size. `height` is
    /// that of its content box, if that is settled.
    pub(super) fn orthogonal_width(
        &mut self,
        id: BoxId,
        height: Option<f32>,
        basis_width: Option<f32>,
        basis_height: Option<f32>,
    ) -> f32 {
        let available = self.orthogonal_room(id, basis_height);
        basis_width.into_iter().for_each(|basis| self.set_padding_basis(id, basis));
        let has_history = std::mem::replace(&mut self.run.has_history, true);
        let size = self.in_own_flow(id, |solver| {
            let (frame, room) =
                (solver.frame(id, 0.0), solver.own_room(id, available, basis_width));
            let width = height.map_or_else(|| solver.used_width(id, room), |it| it + frame.across);
            let (before, shift) = (solver.tree[id].cache.current, solver.tree[id].cache.shift);
            let basis = Basis { width: available, height: basis_width };
            let size = solver
                .measure(id, ConstraintSpace { width, height: Height::Content, basis })
                .height
                - frame.down;
            // The parent may be only measured, and keep the layout that it has.
            if let Some(before) = before {
                solver.content(id, before.constraints, true, None);
                solver.shift_content(id, shift);
            }
            size
        });
        self.run.has_history = has_history;
        size
    }

    pub(super) fn solve_turned(
        &mut self,
        id: BoxId,
        space: ConstraintSpace,
        commit: bool,
    ) -> LayoutOutput {
        let own = &self.tree[id];
        if !own.is_orthogonal() {
            let is_reversed = own.is_flipped_in(own.view, false);
            let output = self.in_own_flow(id, |solver| solver.solve(id, space, commit, None));
            let turned = |baseline: Option<f32>| {
                baseline.map(|it| if is_reversed { output.height - it } else { it })
            };
            return LayoutOutput {
                first_baseline: turned(output.first_baseline),
                last_baseline: turned(output.last_baseline),
                ..output
            };
        }
        let is_grid_item = own.is(BoxFlags::ITEM) && self.tree[own.container].kind == BoxKind::Grid;
        let has_width = matches!(own.style.size.width, Sizing::Length(_));
        let block_size = if has_width || own.is(BoxFlags::ITEM) {
            Height::Fixed(space.width)
        } else {
            Height::Flexed(space.width)
        };
        let available = self.orthogonal_room(id, space.basis.height);
        self.set_padding_basis(id, space.basis.width);
        let height = self.in_own_flow(id, |solver| {
            let frame = solver.frame(id, 0.0);
            let room = WidthConstraints {
                height: has_width.then_some(space.width),
                ..solver.own_room(id, available, Some(space.basis.width))
            };
            // The track that an item's percentages refer to has no size yet.
            let is_cyclic = space.basis.height.is_none() && is_grid_item;
            let room =
                WidthConstraints { basis_width: room.basis_width.filter(|_| !is_cyclic), ..room };
            let width = match space.height {
                Height::Fixed(size) | Height::Flexed(size) => size.max(frame.across),
                Height::Auto => solver.used_width(id, room),
                Height::Content => solver.auto_width(id, &frame, room),
            };
            if commit {
                let basis = Basis { width: available, height: Some(space.basis.width) };
                solver.layout(id, ConstraintSpace { width, height: block_size, basis });
            }
            width
        });
        LayoutOutput { height, content_height: height, ..LayoutOutput::default() }
    }
}
