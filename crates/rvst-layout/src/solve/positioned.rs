//! Absolute and fixed boxes, which are placed once the boxes around them have their sizes.
//!
//! <https://drafts.csswg.org/css-position-3/#abspos-layout>

use std::rc::Rc;

use rvst_core::{Point, Rect, Sides, Size};
use rvst_style::ComputedStyle;
use rvst_style::values::{AlignKeyword, Alignment, AreaTracks, Sizing};

use super::align::{Axis, self_or_items, stretches};
use super::anchors::Anchors;
use super::flex::Container;
use super::{AutoWidth, Basis, ConstraintSpace, Height, Run, Solver, WidthConstraints};
use crate::tree::State;
use crate::units::{STEP, across, down, resolve_auto, snap};
use crate::{BoxFlags, BoxId, BoxKind};

/// What a box is placed by. All of it is physical.
pub(super) struct Placing {
    /// With no anchor function left in it.
    pub style: Rc<ComputedStyle>,
    /// The containing block, and the same before `position-area`.
    pub block: Rect,
    pub outer: Rect,
    /// The default anchor.
    pub anchor: Option<Rect>,
    pub area: Option<[AreaTracks; 2]>,
}

/// The stretch of one axis that a box is placed in, once its insets are taken off.
#[derive(Clone, Copy)]
struct Span {
    start: f32,
    length: f32,
    alignment: Alignment,
    /// How much of the free space goes before the box.
    share: f32,
    /// Whether both insets are given.
    is_pinned: bool,
    /// Whether the axis starts at its right or bottom end.
    is_flipped: bool,
    /// Whether `auto` margins are zero.
    is_beside_anchor: bool,
    /// The middle of the anchor, under `anchor-center`.
    middle: Option<f32>,
    /// What an aligned box that is too large is kept within.
    bounds: Option<(f32, f32)>,
}

impl Span {
    /// Moves a margin box into a stretch. One that is too large for it keeps to its start.
    fn keep_within(self, at: f32, size: f32, (least, most): (f32, f32)) -> f32 {
        if self.is_flipped {
            at.max(least).min(most - size)
        } else {
            at.min(most - size).max(least)
        }
    }

    /// Where the border box begins, and its two margins.
    fn place(
        self,
        size: f32,
        margins: (Option<f32>, Option<f32>),
        may_overflow_start: bool,
    ) -> (f32, f32, f32) {
        let (before, after) = (margins.0.unwrap_or(0.0), margins.1.unwrap_or(0.0));
        let (outer, own) = (size + before + after, (self.start, self.start + self.length));
        let (free, shares) = (self.length - outer, self.is_pinned && !self.is_beside_anchor);
        let (before, after) = match margins {
            (None, None) if shares && (free > 0.0 || may_overflow_start) => {
                (snap(free / 2.0), free - snap(free / 2.0))
            }
            (None, Some(_)) if shares => (free, after),
            (Some(_), None) if shares => (before, free),
            _ => {
                let at = self.middle.map_or(self.start + snap(free * self.share), |middle| {
                    snap(middle - outer / 2.0)
                });
                let bounds = self
                    .bounds
                    .map(|bounds| if free >= 0.0 || self.alignment.safe { own } else { bounds });
                return (
                    bounds.map_or(at, |bounds| self.keep_within(at, outer, bounds)) + before,
                    before,
                    after,
                );
            }
        };
        (self.start + before, before, after)
    }

    fn holds(self, size: f32, (at, before, after): (f32, f32, f32)) -> bool {
        at - before >= self.start - STEP && at + size + after <= self.start + self.length + STEP
    }
}

impl Solver<'_> {
    /// Places every absolute and fixed box that a change may have moved, outermost first.
    pub(super) fn place_positioned(&mut self) {
        self.place_queued();
        // Anchored boxes depend on boxes anywhere before them, so each is placed every time.
        let mut anchors = Anchors::default();
        anchors.collect(self.tree, BoxId::ROOT);
        for &id in &anchors.anchored {
            self.place_out_of_flow(id, Some(&anchors));
            self.place_queued();
        }
    }

    fn place_queued(&mut self) {
        loop {
            self.queue_disturbed();
            let Some(id) = self.tree.next_for(State::NEEDS_PLACING) else { break };
            if self.tree[id].is(BoxFlags::OUT_OF_FLOW) && !self.tree[id].has(State::ANCHORED) {
                self.place_out_of_flow(id, None);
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

    pub(super) fn containing_rect(&self, child: BoxId) -> Rect {
        let container = self.tree[child].container;
        let own = &self.tree[container];
        match own.kind {
            BoxKind::Grid => self.absolute_grid_area(container, child).unwrap_or(own.padding_box()),
            BoxKind::Inline => self.tree.inline_containing_rect(container),
            BoxKind::Table => own.decorated_rect().inset(own.border),
            BoxKind::Row | BoxKind::RowGroup => own.border_box(),
            _ => self.column_part_for(child).map_or(own.padding_box(), |it| it.inset(own.border)),
        }
    }

    /// Where a containing block that runs through several columns would lie if it were whole, as
    /// seen from the column that a box is placed in.
    fn column_part_for(&self, child: BoxId) -> Option<Rect> {
        let (own, outer) = (&self.tree[child], &self.tree[self.tree[child].container]);
        let parts = outer.column_parts();
        let first = parts.first()?;
        let insets = outer.mode.flow_sides(own.style.insets());
        let length = outer.mode.turned_size(first.whole.size()).height;
        let along = |inset| resolve_auto(inset, length);
        let part = match along(insets.top).or(along(insets.bottom).map(|it| length - it - STEP)) {
            Some(mut rest) => parts.iter().find(|part| {
                rest -= outer.mode.turned_size(part.shown.size()).height;
                rest < 0.0
            }),
            None => {
                let at = self.static_anchor(child, first.whole).0;
                parts.iter().find(|part| part.shown.inflate(STEP).contains(at))
            }
        };
        Some(part.or(parts.last())?.whole)
    }

    /// The point where the box would have been in its container, and how it aligns to it.
    fn static_anchor(&self, id: BoxId, block: Rect) -> (Point, Point) {
        let (tree, own) = (&*self.tree, &self.tree[id]);
        let parent = own.parent.unwrap_or(BoxId::ROOT);
        let outer = &tree[parent];
        let (flex, inline) = (&own.style.flex, Axis::horizontal(outer.is_rtl()));
        let share = |axis: Axis, alignment: Alignment| {
            axis.share(alignment.keyword, own.is_flipped_in(outer.mode, axis.is_horizontal))
        };
        let (area, shares) = match outer.kind {
            _ if own.is(BoxFlags::TOP_LAYER) => (block, (share(inline, Alignment::NORMAL), 0.0)),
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
                let across =
                    share(inline, self_or_items(flex.justify_self, outer.style.flex.justify_items));
                let down = share(
                    Axis::VERTICAL,
                    self_or_items(flex.align_self, outer.style.flex.align_items),
                );
                (if own.container == parent { block } else { outer.content_box() }, (across, down))
            }
            _ => {
                let (area, is_reversed) = own
                    .rare
                    .as_ref()
                    .map(|rare| (rare.static_position, rare.static_is_reversed))
                    .unwrap_or_default();
                let inline = Axis::horizontal(outer.is_rtl() != is_reversed);
                (
                    outer.physical_rect(area),
                    (share(inline, flex.justify_self), share(Axis::VERTICAL, flex.align_self)),
                )
            }
        };
        let shares = outer
            .mode
            .physical_rect(Rect::new(shares.0, shares.1, 0.0, 0.0), Size::new(1.0, 1.0))
            .origin();
        let between = std::iter::once(parent)
            .chain(tree.containers(parent))
            .take_while(|&each| each != own.container);
        let corner = between.fold(area.origin(), |sum, each| sum + tree[each].rect.origin());
        (corner + Point::new(snap(area.width * shares.x), snap(area.height * shares.y)), shares)
    }

    /// <https://drafts.csswg.org/css-position-3/#resolving-insets>
    fn span(&self, id: BoxId, placing: &Placing, vertical: bool) -> Span {
        let Placing { style, block, outer, anchor, area } = placing;
        let along =
            |rect: Rect| if vertical { (rect.y, rect.bottom()) } else { (rect.x, rect.right()) };
        let (own, whole, outer) = (&self.tree[id], along(*block), along(*outer));
        let flow = self.tree[own.container].writing_direction();
        let (is_inline, is_flipped) =
            (vertical == flow.mode.is_vertical(), flow.is_flipped(vertical));
        let mut alignment = if is_inline { style.flex.justify_self } else { style.flex.align_self };
        let sides = if vertical {
            [&style.inset.top, &style.inset.bottom]
        } else {
            [&style.inset.left, &style.inset.right]
        };
        let mut insets = sides.map(|side| resolve_auto(side, whole.1 - whole.0));
        let is_normal = matches!(alignment.keyword, AlignKeyword::Auto | AlignKeyword::Normal);
        // In an area, a box keeps to its one inset or else to its anchor.
        if let Some(area) = area.filter(|_| is_normal) {
            let towards =
                |is_far| if is_far == is_flipped { AlignKeyword::Start } else { AlignKeyword::End };
            alignment.keyword = match (insets, area[usize::from(vertical)]) {
                ([Some(_), None], _) => towards(false),
                ([None, Some(_)], _) => towards(true),
                (_, (0, 3)) => AlignKeyword::AnchorCenter,
                (_, (1, 2)) => AlignKeyword::Center,
                (_, (first, _)) => towards(first == 0),
            };
        }
        let anchor = anchor.map(along);
        let middle = anchor
            .filter(|_| alignment.keyword == AlignKeyword::AnchorCenter)
            .map(|(start, end)| (start + end) / 2.0);
        let is_beside_anchor = area.is_some() || middle.is_some();
        if is_beside_anchor {
            insets = insets.map(|inset| inset.or(Some(0.0)));
        }
        let (start, end, share) = match insets {
            [Some(before), Some(after)] => {
                let axis = Axis { is_horizontal: is_inline, is_flipped, is_reversed: false };
                (
                    whole.0 + before,
                    whole.1 - after,
                    axis.share(alignment.keyword, own.writing_direction().is_flipped(vertical)),
                )
            }
            [Some(before), None] => (whole.0 + before, whole.1, 0.0),
            [None, Some(after)] => (whole.0, whole.1 - after, 1.0),
            [None, None] => {
                let (at, shares) = self.static_anchor(id, *block);
                match if vertical { (at.y, shares.y) } else { (at.x, shares.x) } {
                    (at, 0.0) => (at, whole.1, 0.0),
                    (at, 1.0) => (whole.0, at, 1.0),
                    (at, share) => {
                        let half = (at - whole.0).min(whole.1 - at);
                        (at - half, at + half, share)
                    }
                }
            }
        };
        let is_pinned = insets.iter().all(Option::is_some);
        // A box goes along with an anchor that has left its containing block.
        let has_left = anchor.is_some_and(|anchor| anchor.1 < outer.0 || anchor.0 > outer.1);
        let bounds = (is_pinned && !stretches(alignment) && !has_left)
            .then_some((start.min(outer.0), end.max(outer.1)));
        Span {
            start,
            length: end - start,
            alignment,
            share,
            is_pinned,
            is_flipped,
            is_beside_anchor,
            middle,
            bounds,
        }
    }

    /// The height or the width of the inset-modified containing block.
    pub(super) fn room_in(&self, id: BoxId, placing: &Placing, vertical: bool) -> f32 {
        self.span(id, placing, vertical).length
    }

    fn place_out_of_flow(&mut self, id: BoxId, anchors: Option<&Anchors>) {
        let tree = &*self.tree;
        let Some(parent) = tree[id].parent else { return };
        let needed = if tree[id].is(BoxFlags::FIXED) {
            State::CONTAINS_FIXED
        } else {
            State::CONTAINS_ABSOLUTE
        };
        let container =
            tree.ancestry(parent).find(|&each| tree[each].has(needed)).unwrap_or(BoxId::ROOT);
        let before =
            (std::mem::replace(&mut self.tree[id].container, container), self.tree[id].rect);
        if let Some(anchors) = anchors {
            self.place_anchored(id, anchors);
        } else {
            let (style, block) = (self.tree[id].style.clone(), self.containing_rect(id));
            self.place_by(id, &Placing { style, block, outer: block, anchor: None, area: None });
        }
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

    /// Sizes and places a box, and returns whether it fits between its insets.
    pub(super) fn place_by(&mut self, id: BoxId, placing: &Placing) -> bool {
        let given = std::mem::replace(&mut self.tree[id].style, placing.style.clone());
        let [horizontal, vertical] = [false, true].map(|it| self.span(id, placing, it));
        let own = &self.tree[id];
        let (mode, has_vertical, outer_mode) =
            (own.mode, own.has(State::VERTICAL), self.tree[own.container].mode);
        let margins = self.margins(id, outer_mode.turned_size(placing.block.size()).width);
        self.run = Run { stamp: self.next_stamp(), ..Run::default() };
        if has_vertical {
            self.tree.enter_flows(id, None, false);
        }
        let (size, fixed) = (
            mode.turned_size(placing.block.size()),
            mode.flow_sides(margins.map(|side| side.unwrap_or(0.0))),
        );
        let spans =
            if mode.is_vertical() { [vertical, horizontal] } else { [horizontal, vertical] };
        self.size_out_of_flow(
            id,
            Basis { width: size.width, height: Some(size.height) },
            fixed,
            spans,
        );
        if has_vertical {
            self.tree.leave_flows(id, None);
        }
        let Rect { width, height, .. } = self.tree[id].rect;
        let x = horizontal.place(width, (margins.left, margins.right), outer_mode.is_vertical());
        let y = vertical.place(height, (margins.top, margins.bottom), !outer_mode.is_vertical());
        self.tree[id].margin = Sides { top: y.1, right: x.2, bottom: y.2, left: x.1 };
        self.tree[id].style = given;
        self.place(id, Point::new(x.0, y.0));
        horizontal.holds(width, x) && vertical.holds(height, y)
    }

    /// Lays a box out in its own flow.
    fn size_out_of_flow(
        &mut self,
        id: BoxId,
        basis: Basis,
        margin: Sides<f32>,
        [inline, block]: [Span; 2],
    ) {
        let own = &self.tree[id];
        let style = own.style.clone();
        let is_elastic = !matches!(own.kind, BoxKind::Replaced | BoxKind::Table);
        let fills = |span: Span| {
            span.is_pinned
                && stretches(span.alignment)
                && (is_elastic || span.alignment.keyword == AlignKeyword::Stretch)
        };
        let frame = self.frame(id, basis.width);
        // With a ratio, a width that is settled decides the height.
        let has_width = fills(inline) || style.size.width != Sizing::Auto;
        let follows_width = has_width && self.ratio(id, &frame).is_some();
        let fills_down = fills(block) && style.size.height == Sizing::Auto && !follows_width;
        let room = (fills_down || style.size.height == Sizing::Stretch)
            .then_some(block.length - down(margin));
        let height = room.map(|room| self.height_limits(id, &frame, basis.height).clamp(room));
        let fit = match fills(inline) {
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
                ..WidthConstraints::new(basis, inline.length - across(margin), fit)
            },
        );
        let height =
            room.map(|room| self.measured_height_limits(id, &frame, width, basis).clamp(room));
        self.layout(
            id,
            ConstraintSpace { width, height: height.map_or(Height::Auto, Height::Fixed), basis },
        );
    }
}
