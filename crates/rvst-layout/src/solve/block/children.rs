//! Places one block-level child, or one float, in a flow.
//!
//! <https://drafts.csswg.org/css2/#blockwidth>

use rvst_core::{Point, Rect};
use rvst_style::values::{AlignKeyword, Clear, Float, TextAlign};

use super::shapes::FloatShape;
use super::{Band, Flow};
use crate::solve::align::{Axis, auto_margins, self_or_items, stretches};
use crate::solve::{AutoWidth, ConstraintSpace, Height, LayoutOutput, Solver, WidthConstraints};
use crate::tree::{MarginStrut, State};
use crate::units::{across, down, snap};
use crate::{BoxFlags, BoxId, BoxKind};

/// A child that has its size, and where it goes.
struct Placed {
    outcome: LayoutOutput,
    at: Point,
    /// Whether floats pushed it below where its margins would have put it.
    is_pushed: bool,
}

/// Where a child begins under these margins, and whether it is `floor` that puts it there.
fn top_of(flow: &Flow<'_>, floor: f32, margins: MarginStrut) -> (f32, bool) {
    let y = if flow.at_top { flow.cursor } else { flow.cursor + margins.size() };
    (y.max(floor), floor > y)
}

impl Solver<'_> {
    /// Returns the top of the child's border box.
    pub fn place_block(&mut self, flow: &mut Flow<'_>, child: BoxId) -> f32 {
        if !self.tree.is_spanner(child) {
            return self.place_in_flow(flow, child);
        }
        // It only marks its place, below all that comes before it.
        flow.settle_margins();
        flow.cursor = flow.cleared(Clear::Both, flow.cursor);
        self.tree[child].rect = Rect::new(flow.left, flow.cursor, 0.0, 0.0);
        self.touch(child);
        flow.cursor
    }

    pub(super) fn place_in_flow(&mut self, flow: &mut Flow<'_>, child: BoxId) -> f32 {
        let margin = self.fixed_margins(child, flow.basis.width);
        self.tree[child].margin = margin;
        // 8.3.1: its top margin collapses with those that it adjoins.
        let before = flow.pending.with(margin.top);
        let Placed { outcome, at, is_pushed } = if self.tree[child].has(State::INDEPENDENT) {
            self.lay_out_beside_floats(flow, child, before)
        } else {
            self.lay_out_among_floats(flow, child, before)
        };
        // 9.5.2: clearance keeps them from collapsing.
        if is_pushed {
            flow.settle_margins();
        } else {
            flow.pending = before.join(outcome.top);
        }
        // 8.3.1: margins collapse through a box with no content or height.
        if outcome.collapses_through && !is_pushed {
            flow.pending = flow.pending.with(margin.bottom);
        } else {
            flow.settle_margins();
            flow.cursor = at.y + outcome.height;
            flow.pending = outcome.bottom.with(margin.bottom);
        }
        let own = &self.tree[child];
        let last = match own.kind {
            BoxKind::Table => None,
            BoxKind::Block if own.is(BoxFlags::SCROLLS) => Some(outcome.height + margin.bottom),
            _ => outcome.last_baseline,
        };
        flow.add_baselines(
            outcome.first_baseline.map(|first| first + at.y),
            last.map(|last| last + at.y),
        );
        // 9.4.3: relative positioning.
        let offset = self.relative_offset(child, flow.basis, flow.rtl);
        self.place(child, at + offset);
        at.y
    }

    fn block_width(&mut self, flow: &Flow<'_>, child: BoxId, available: f32) -> f32 {
        let own = &self.tree[child];
        let alignment =
            self_or_items(own.style.flex.justify_self, self.tree[flow.id].style.flex.justify_items);
        let fit = if stretches(alignment) || own.is(BoxFlags::ANONYMOUS) {
            AutoWidth::Fill
        } else {
            AutoWidth::Shrink
        };
        self.used_width(child, WidthConstraints::new(flow.basis, available, fit))
    }

    /// The left edge of a child of this width in a band, which also settles its `auto` margins.
    pub(super) fn position_across(
        &mut self,
        flow: &Flow<'_>,
        child: BoxId,
        width: f32,
        band: Band,
    ) -> f32 {
        // 10.3.3: `auto` margins share what is left, and else the end margin gives way.
        let margins = self.margins(child, flow.basis.width);
        let (left, right) = (margins.left.unwrap_or(0.0), margins.right.unwrap_or(0.0));
        let free = band.width() - width - left - right;
        if free == 0.0 {
            return band.left + left;
        }
        if let Some((left, right)) =
            auto_margins(margins.left, margins.right, free).filter(|_| free > 0.0)
        {
            let margin = &mut self.tree[child].margin;
            (margin.left, margin.right) = (left, right);
            return band.left + left;
        }
        let (style, own) = (&self.tree[flow.id].style, &self.tree[child]);
        let alignment = self_or_items(own.style.flex.justify_self, style.flex.justify_items);
        let offset =
            match style.text.text_align {
                _ if alignment.keyword != AlignKeyword::Normal => Axis::horizontal(flow.rtl)
                    .offset(alignment, free, own.is_flipped_in(own.view, true)),
                TextAlign::WebkitCenter if free > 0.0 => snap(free / 2.0),
                TextAlign::WebkitRight if free > 0.0 => free,
                TextAlign::WebkitLeft if free > 0.0 => 0.0,
                _ if flow.rtl => free,
                _ => 0.0,
            };
        band.left + left + offset
    }

    /// The height that a child's `clear` keeps it below.
    fn floor_of(&self, flow: &Flow<'_>, child: BoxId) -> f32 {
        flow.cleared(self.tree[child].style.boxes.clear, f32::NEG_INFINITY)
    }

    /// Lays out a child whose lines flow around the floats of this context.
    fn lay_out_among_floats(
        &mut self,
        flow: &mut Flow<'_>,
        child: BoxId,
        before: MarginStrut,
    ) -> Placed {
        let width =
            self.block_width(flow, child, flow.basis.width - across(self.tree[child].margin));
        let whole = Band { left: flow.left, right: flow.left + flow.basis.width, next: None };
        let x = self.position_across(flow, child, width, whole);
        let space = ConstraintSpace { width, height: Height::Auto, basis: flow.basis };
        let (origin, count, clamp) =
            (flow.around.origin, flow.around.floats.count(), flow.around.clamp);
        let is_tied = clamp.is_some() || self.tree[child].has(State::LEAKS_FLOATS);
        let floor = self.floor_of(flow, child);
        let mut y = top_of(flow, floor, before).0;
        if is_tied || flow.around.floats.bottom() > origin.y + y {
            // Floats need the child's position, which needs the margins that come out of it.
            y = top_of(flow, floor, before.join(self.leading_margins(child, width))).0;
        }
        let mut is_retry = false;
        loop {
            let is_shared = is_tied || flow.around.floats.bottom() > origin.y + y;
            flow.around.origin = origin + Point::new(x, y);
            let outcome = self.solve(child, space, true, is_shared.then_some(&mut *flow.around));
            flow.around.origin = origin;
            let (top, is_pushed) = top_of(flow, floor, before.join(outcome.top));
            // An empty block's floats stay where its top margin put them.
            if top == y || is_retry || !is_shared || outcome.collapses_through {
                return Placed { outcome, at: Point::new(x, top), is_pushed };
            }
            flow.around.floats.rewind(count);
            (flow.around.clamp, y, is_retry) = (clamp, top, true);
        }
    }

    /// The margins that will come out of a block's top, as far as styles alone tell.
    fn leading_margins(&self, mut id: BoxId, width: f32) -> MarginStrut {
        let mut strut = MarginStrut::default();
        let tree = &*self.tree;
        let is_aside = |child: &&BoxId| {
            !tree[**child].is(BoxFlags::FLOAT | BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER)
        };
        while !tree[id].has(State::INDEPENDENT)
            && tree[id].paragraph.is_none()
            && self.frame(id, width).origin().y == 0.0
        {
            let Some(&first) = tree[id].children.iter().find(is_aside) else { break };
            strut = strut.with(self.fixed_margins(first, width).top);
            id = first;
        }
        strut
    }

    /// Lays out a child that may not overlap floats, in the first gap that takes it.
    fn lay_out_beside_floats(
        &mut self,
        flow: &mut Flow<'_>,
        child: BoxId,
        before: MarginStrut,
    ) -> Placed {
        let margin = self.tree[child].margin;
        let (mut y, mut is_pushed) = top_of(flow, self.floor_of(flow, child), before);
        let (left, right) = (flow.left + margin.left, flow.left + flow.basis.width - margin.right);
        let mut height = 0.0;
        loop {
            let band = flow.band_between(
                left.max(flow.left),
                right.min(flow.left + flow.basis.width),
                y,
                height,
            );
            let band = if band.next.is_some() { band } else { Band { left, right, next: None } };
            let width = self.block_width(flow, child, band.width());
            if let Some(next) = band.next.filter(|_| width > band.width().max(0.0)) {
                (y, height, is_pushed) = (next, 0.0, true);
                continue;
            }
            let outcome = self
                .layout(child, ConstraintSpace { width, height: Height::Auto, basis: flow.basis });
            let lower = flow.band_between(left, right, y, outcome.height);
            if outcome.height > height && lower.next.is_some() && lower.width() < band.width() {
                height = outcome.height;
                continue;
            }
            let outer = Band {
                left: band.left - margin.left,
                right: band.right + margin.right,
                next: None,
            };
            let x = self.position_across(flow, child, width, outer);
            return Placed { outcome, at: Point::new(x, y), is_pushed };
        }
    }

    /// Lays a float out, and returns the width of its margin box.
    pub fn size_float(&mut self, flow: &Flow<'_>, float: BoxId) -> f32 {
        let mut margin = self.fixed_margins(float, flow.basis.width);
        if let Some(offset) = self.tree[float].initial_letter().map(|letter| letter.offset) {
            margin.top += offset - self.frame(float, flow.basis.width).origin().y;
            *if flow.rtl { &mut margin.right } else { &mut margin.left } +=
                self.indent(flow.id, flow.basis.width);
        }
        self.tree[float].margin = margin;
        let width = self.used_width(
            float,
            WidthConstraints::new(flow.basis, flow.basis.width - across(margin), AutoWidth::Shrink),
        );
        self.layout(float, ConstraintSpace { width, height: Height::Auto, basis: flow.basis });
        width + across(margin)
    }

    /// Places a float that has its size, as high as it can go from `y` on.
    pub fn place_float(&mut self, flow: &mut Flow<'_>, float: BoxId, y: f32) {
        let own = &self.tree[float];
        let (margin, is_right) = (own.margin, own.style.boxes.float == Float::Right);
        let (width, height) =
            (own.rect.width + across(margin), (own.rect.height + down(margin)).max(0.0));
        let ceiling = flow.around.floats.ceiling(is_right) - flow.around.origin.y;
        // An initial letter keeps to its line.
        let mut y = match own.initial_letter() {
            Some(_) => y,
            None => flow.cleared(own.style.boxes.clear, y.max(ceiling)),
        };
        let band = loop {
            let band = flow.band(y, height);
            match band.next {
                Some(next) if width > band.width() => y = next,
                _ => break band,
            }
        };
        let x = if is_right { band.right - width } else { band.left };
        let rect = Rect::new(x, y, width, height).translate(flow.around.origin);
        flow.around.floats.add(rect, is_right, FloatShape::new(own, rect, flow.basis.width));
        if own.initial_letter().is_some() {
            flow.around.floats.mark_initial_letter();
        }
        let offset = self.relative_offset(float, flow.basis, flow.rtl);
        self.place(float, Point::new(x + margin.left, y + margin.top) + offset);
    }
}
