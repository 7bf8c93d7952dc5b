//! Absolute and fixed boxes, which are placed once the boxes around them have their sizes.
//!
//! <https://drafts.csswg.org/css-position-3/#abspos-layout>

use rvst_core::{Point, Rect, Sides};
use rvst_style::values::{AlignKeyword, Alignment, Sizing};

use super::align::{Axis, self_or_items, stretches};
use super::flex::Container;
use super::{AutoWidth, Basis, ConstraintSpace, Height, Run, Solver, WidthConstraints};
use crate::tree::State;
use crate::units::{across, resolve_auto, snap};
use crate::{BoxFlags, BoxId, BoxKind};

/// The stretch of one axis that a box is placed in, once its insets are taken off.
#[derive(Clone, Copy)]
struct Span {
    start: f32,
    length: f32,
    /// How much of the free space goes before the box.
    share: f32,
    /// Whether both insets are given.
    is_pinned: bool,
    /// How far back alignment may push a box that is too large, if it is aligned.
    least: f32,
}

impl Span {
    /// `anchor` is the static position with its share, and `whole` the containing block.
    fn new(
        insets: (Option<f32>, Option<f32>),
        whole: (f32, f32),
        anchor: (f32, f32),
        (pinned_share, is_aligned): (f32, bool),
    ) -> Self {
        let (start, end, share) = match (insets, anchor) {
            ((Some(before), Some(after)), _) => (whole.0 + before, whole.1 - after, pinned_share),
            ((Some(before), None), _) => (whole.0 + before, whole.1, 0.0),
            ((None, Some(after)), _) => (whole.0, whole.1 - after, 1.0),
            (_, (at, 0.0)) => (at, whole.1, 0.0),
            (_, (at, 1.0)) => (whole.0, at, 1.0),
            (_, (at, share)) => {
                let half = (at - whole.0).min(whole.1 - at);
                (at - half, at + half, share)
            }
        };
        let is_pinned = insets.0.is_some() && insets.1.is_some();
        let least = if is_pinned && is_aligned { start.min(whole.0) } else { f32::NEG_INFINITY };
        Self { start, length: end - start, share, is_pinned, least }
    }

    /// Where the border box begins, and its two margins.
    fn place(
        self,
        size: f32,
        margins: (Option<f32>, Option<f32>),
        may_overflow_start: bool,
    ) -> (f32, f32, f32) {
        let (before, after) = (margins.0.unwrap_or(0.0), margins.1.unwrap_or(0.0));
        let free = self.length - size - before - after;
        let (before, after) = match margins {
            (None, None) if self.is_pinned && (free > 0.0 || may_overflow_start) => {
                (snap(free / 2.0), free - snap(free / 2.0))
            }
            (None, Some(_)) if self.is_pinned => (free, after),
            (Some(_), None) if self.is_pinned => (before, free),
            _ => {
                return (
                    (self.start + snap(free * self.share)).max(self.least) + before,
                    before,
                    after,
                );
            }
        };
        (self.start + before, before, after)
    }
}

impl Solver<'_> {
    /// Places every absolute and fixed box that a change may have moved, outermost first.
    pub(super) fn place_positioned(&mut self) {
        loop {
            self.queue_disturbed();
            let Some(id) = self.tree.next_for(State::NEEDS_PLACING) else { break };
            if self.tree[id].is(BoxFlags::OUT_OF_FLOW) {
                self.place_out_of_flow(id);
            }
        }
    }

    fn queue_disturbed(&mut self) {
        let mut searched = Vec::new();
        while let Some(id) = self.disturbed.pop() {
            if self.tree[id].has(State::SEARCHED) {
                continue;
            }
            self.tree[id].state.insert(State::SEARCHED);
            searched.push(id);
            for index in 0..self.tree[id].children.len() {
                let child = self.tree[id].children[index];
                if self.tree[child].is(BoxFlags::OUT_OF_FLOW) {
                    self.tree.request(child, State::NEEDS_PLACING);
                }
                if self.tree[child].is(BoxFlags::ESCAPES) {
                    self.disturbed.push(child);
                }
            }
        }
        for id in searched {
            self.tree[id].state.remove(State::SEARCHED);
        }
    }

    fn containing_rect(&self, container: BoxId, child: BoxId) -> Rect {
        let own = &self.tree[container];
        match own.kind {
            BoxKind::Grid => self.absolute_grid_area(container, child).unwrap_or(own.padding_box()),
            BoxKind::Inline => self.tree.inline_containing_rect(container),
            BoxKind::Table => own.decorated_rect().inset(own.border),
            BoxKind::Row | BoxKind::RowGroup => own.border_box(),
            _ => own.padding_box(),
        }
    }

    /// The point where the box would have been, relative to its parent, and how it aligns to it.
    fn static_anchor(&self, id: BoxId, parent: BoxId, block: Rect) -> (Point, (f32, f32)) {
        let (own, outer) = (&self.tree[id], &self.tree[parent]);
        let (flex, rtl) = (&own.style.flex, outer.is_rtl());
        let share = |axis: Axis, alignment: Alignment| axis.share(alignment.keyword, own.is_rtl());
        let (area, shares) = match outer.kind {
            _ if own.is(BoxFlags::TOP_LAYER) => {
                (block, (share(Axis::horizontal(rtl), Alignment::NORMAL), 0.0))
            }
            BoxKind::Flex => {
                let container =
                    Container::new(outer, Point::ZERO, Basis { width: 0.0, height: None });
                let main = share(container.main, outer.style.flex.justify_content);
                let cross =
                    share(container.cross, self_or_items(flex.align_self, container.align_items));
                (
                    outer.content_box(),
                    if container.main.is_horizontal { (main, cross) } else { (cross, main) },
                )
            }
            BoxKind::Grid => {
                let across = share(
                    Axis::horizontal(rtl),
                    self_or_items(flex.justify_self, outer.style.flex.justify_items),
                );
                let down = share(
                    Axis::VERTICAL,
                    self_or_items(flex.align_self, outer.style.flex.align_items),
                );
                (if own.container == parent { block } else { outer.content_box() }, (across, down))
            }
            _ => {
                let area = own.rare.as_ref().map(|rare| rare.static_position).unwrap_or_default();
                (
                    area,
                    (
                        share(Axis::horizontal(rtl), flex.justify_self),
                        share(Axis::VERTICAL, flex.align_self),
                    ),
                )
            }
        };
        (
            Point::new(area.x + snap(area.width * shares.0), area.y + snap(area.height * shares.1)),
            shares,
        )
    }

    fn place_out_of_flow(&mut self, id: BoxId) {
        let tree = &*self.tree;
        let Some(parent) = tree[id].parent else { return };
        let needed = if tree[id].is(BoxFlags::FIXED) {
            State::CONTAINS_FIXED
        } else {
            State::CONTAINS_ABSOLUTE
        };
        let container =
            tree.ancestry(parent).find(|&each| tree[each].has(needed)).unwrap_or(BoxId::ROOT);
        let between = std::iter::once(parent)
            .chain(tree.containers(parent))
            .take_while(|&each| each != container);
        let parent_origin = between.fold(Point::ZERO, |sum, each| sum + tree[each].rect.origin());
        let before =
            (std::mem::replace(&mut self.tree[id].container, container), self.tree[id].rect);

        let block = self.containing_rect(container, id);
        let (anchor, shares) = self.static_anchor(id, parent, block);
        let anchor = anchor + parent_origin;
        let style = self.tree[id].style.clone();
        let (inset, flex) = (&style.inset, &style.flex);
        let axis = Axis::horizontal(self.tree[container].is_rtl());
        let horizontal = Span::new(
            (resolve_auto(&inset.left, block.width), resolve_auto(&inset.right, block.width)),
            (block.x, block.right()),
            (anchor.x, shares.0),
            (
                axis.share(flex.justify_self.keyword, self.tree[id].is_rtl()),
                !stretches(flex.justify_self),
            ),
        );
        let vertical = Span::new(
            (resolve_auto(&inset.top, block.height), resolve_auto(&inset.bottom, block.height)),
            (block.y, block.bottom()),
            (anchor.y, shares.1),
            (Axis::VERTICAL.share(flex.align_self.keyword, false), !stretches(flex.align_self)),
        );
        self.run = Run { stamp: self.next_stamp(), ..Run::default() };
        let margins = self.margins(id, block.width);
        let (width, height) = self.size_out_of_flow(
            id,
            Basis { width: block.width, height: Some(block.height) },
            horizontal,
            vertical,
        );
        let (x, left, right) = horizontal.place(width, (margins.left, margins.right), false);
        let (y, top, bottom) = vertical.place(height, (margins.top, margins.bottom), true);
        self.tree[id].margin = Sides { top, right, bottom, left };
        self.place(id, Point::new(x, y));
        if before != (container, self.tree[id].rect) {
            self.tree.request(container, State::NEEDS_OVERFLOW);
            if !self.tree[before.0].has(State::FREE) {
                self.tree.request(before.0, State::NEEDS_OVERFLOW);
            }
            if self.tree[id].is(BoxFlags::ESCAPES) {
                self.disturbed.push(id);
            }
        }
    }

    fn size_out_of_flow(
        &mut self,
        id: BoxId,
        basis: Basis,
        horizontal: Span,
        vertical: Span,
    ) -> (f32, f32) {
        let own = &self.tree[id];
        let style = own.style.clone();
        let is_elastic = !matches!(own.kind, BoxKind::Replaced | BoxKind::Table);
        let fills = |span: Span, alignment: Alignment| {
            span.is_pinned
                && stretches(alignment)
                && (is_elastic || alignment.keyword == AlignKeyword::Stretch)
        };
        let (frame, margin) = (self.frame(id, basis.width), self.fixed_margins(id, basis.width));
        let fills_across = fills(horizontal, style.flex.justify_self);
        // With a ratio, a width that is settled decides the height.
        let has_width = fills_across || style.size.width != Sizing::Auto;
        let follows_width = has_width && self.ratio(id, &frame).is_some();
        let fills_down = fills(vertical, style.flex.align_self)
            && style.size.height == Sizing::Auto
            && !follows_width;
        let room_down = vertical.length - margin.top - margin.bottom;
        let height =
            fills_down.then(|| self.height_limits(id, &frame, basis.height).clamp(room_down));
        let fit = match fills_across {
            true if self.ratio(id, &frame).is_some() && !self.tree[id].role.is_control() => {
                AutoWidth::Fill
            }
            true => AutoWidth::Stretch,
            false => AutoWidth::Shrink,
        };
        let width = self.used_width(
            id,
            WidthConstraints {
                height,
                ..WidthConstraints::new(basis, horizontal.length - across(margin), fit)
            },
        );
        let space =
            ConstraintSpace { width, height: height.map_or(Height::Auto, Height::Fixed), basis };
        (width, self.layout(id, space).height)
    }
}
