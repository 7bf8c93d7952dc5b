//! Between physical coordinates and those of a flow, where lines run along `x` and stack along `y`.
//!
//! Layout knows only flows. While it runs, each box in a vertical flow has its style and geometry
//! turned into that flow, and all other passes find them physical. Paragraphs, static positions
//! and grid tracks always stay in the flow of their box.
//!
//! <https://drafts.csswg.org/css-writing-modes-4/#vertical-layout>

use std::rc::Rc;

use peniko::kurbo::Affine;
use rvst_core::{Rect, Sides, Size};
use rvst_style::ComputedStyle;
use rvst_style::values::{WritingDirection, WritingMode};

use super::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox, State};

pub(crate) struct TurnedStyle {
    physical: Rc<ComputedStyle>,
    view: WritingMode,
    turned: Rc<ComputedStyle>,
}

impl LayoutBox {
    /// Where a rectangle of its flow, such as that of a fragment, lies in it.
    #[inline]
    pub fn physical_rect(&self, rect: Rect) -> Rect {
        self.mode.physical_rect(rect, self.rect.size())
    }

    /// The reverse of [`Self::physical_rect`].
    #[inline]
    pub fn flow_rect(&self, rect: Rect) -> Rect {
        self.mode.flow_rect(rect, self.rect.size())
    }

    /// [`Self::physical_rect`] as a transform. That of `vertical-lr` mirrors.
    pub fn line_transform(&self) -> Affine {
        let (width, height) = (self.rect.width.into(), self.rect.height.into());
        Affine::new(match self.mode {
            WritingMode::HorizontalTb => return Affine::IDENTITY,
            WritingMode::VerticalRl | WritingMode::SidewaysRl => [0.0, 1.0, -1.0, 0.0, width, 0.0],
            WritingMode::VerticalLr => [0.0, 1.0, 1.0, 0.0, 0.0, 0.0],
            WritingMode::SidewaysLr => [0.0, -1.0, 1.0, 0.0, 0.0, height],
        })
    }

    pub(crate) fn writing_direction(&self) -> WritingDirection {
        WritingDirection { mode: self.mode, rtl: self.is_rtl() }
    }

    /// Whether it starts at the right, or at the bottom, of a flow.
    pub(crate) fn is_flipped_in(&self, flow: WritingMode, is_horizontal: bool) -> bool {
        let [block_start, .., inline_start] = self.writing_direction().sides();
        let sides = flow.flow_sides(Sides { top: 0, right: 1, bottom: 2, left: 3 });
        [block_start, inline_start].contains(if is_horizontal {
            &sides.right
        } else {
            &sides.bottom
        })
    }

    /// Whether its inside has another flow than the one that it is now seen in.
    #[inline]
    pub(crate) fn turns(&self) -> bool {
        self.mode != self.view
            && matches!(self.kind, BoxKind::Block | BoxKind::Flex | BoxKind::Grid | BoxKind::Table)
    }

    /// Whether those two flows are at right angles.
    #[inline]
    pub(crate) fn is_orthogonal(&self) -> bool {
        self.turns() && self.mode.is_vertical() != self.view.is_vertical()
    }

    /// The flow that its children lie in.
    fn inner_flow(&self) -> WritingMode {
        match self.kind {
            BoxKind::Replaced => WritingMode::HorizontalTb,
            _ if self.turns() => self.mode,
            _ => self.view,
        }
    }

    /// Has its size and edges, but not its place, seen in another flow.
    pub(crate) fn change_view(&mut self, view: WritingMode) {
        let old = std::mem::replace(&mut self.view, view);
        for sides in [&mut self.border, &mut self.padding, &mut self.margin] {
            *sides = view.flow_sides(old.physical_sides(*sides));
        }
        let Size { width, height } = view.turned_size(old.turned_size(self.rect.size()));
        (self.rect.width, self.rect.height) = (width, height);
    }

    /// Its own style, while another stands in for it.
    pub(crate) fn physical_style(&self) -> &Rc<ComputedStyle> {
        let turned = self.rare.as_ref().and_then(|rare| rare.turned.as_ref());
        turned.filter(|_| self.view.is_vertical()).map_or(&self.style, |it| &it.physical)
    }

    fn turn_style(&mut self, view: WritingMode) {
        let physical = self.style.clone();
        let known = &mut self.rare_mut().turned;
        known.take_if(|known| known.view != view || !Rc::ptr_eq(&known.physical, &physical));
        let make =
            || Box::new(TurnedStyle { turned: Rc::new(physical.in_flow(view)), physical, view });
        self.style = known.get_or_insert_with(make).turned.clone();
    }

    /// Converts the rectangles that layout makes inside it and painting reads.
    fn convert_parts(&mut self, convert: impl Fn(Rect) -> Rect) {
        let Some(rare) = &mut self.rare else { return };
        for border in &mut rare.collapsed_borders {
            (border.rect, border.horizontal) = (convert(border.rect), !border.horizontal);
        }
        for part in &mut rare.column_parts {
            (part.shown, part.whole) = (convert(part.shown), convert(part.whole));
        }
    }
}

impl BoxTree {
    fn for_turned_children(
        &mut self,
        id: BoxId,
        inner: WritingMode,
        visit: impl Fn(&mut Self, BoxId),
    ) {
        for index in 0..self[id].children.len() {
            let child = self[id].children[index];
            if inner.is_vertical() || self[child].has(State::VERTICAL) {
                visit(self, child);
            }
        }
    }

    /// Turns a box and all in it into their flows. `around` is the flow that it lies in, with the
    /// size of its parent. Without that, the box is seen in its own flow and keeps its physical place.
    pub(crate) fn enter_flows(
        &mut self,
        id: BoxId,
        around: Option<(WritingMode, Size)>,
        has_new_viewport: bool,
    ) {
        let own = &mut self[id];
        let around = around.filter(|_| !own.is(BoxFlags::OUT_OF_FLOW));
        let (physical, view) = (own.rect, around.map_or(own.mode, |it| it.0));
        if view.is_vertical() {
            own.turn_style(view);
            own.change_view(view);
            own.rect = around.map_or(own.rect, |(_, outer)| view.flow_rect(physical, outer));
        }
        let (inner, size) = (own.inner_flow(), physical.size());
        if inner.is_vertical() {
            own.convert_parts(|rect| inner.flow_rect(rect, size));
        }
        if own.turns() {
            own.state |= State::TURNS | State::INDEPENDENT;
            if has_new_viewport {
                self.request(id, State::NEEDS_LAYOUT);
            }
        }
        self.for_turned_children(id, inner, |tree, child| {
            tree.enter_flows(child, Some((inner, size)), has_new_viewport)
        });
    }

    /// Undoes [`Self::enter_flows`].
    pub(crate) fn leave_flows(&mut self, id: BoxId, outer: Option<Size>) {
        let own = &mut self[id];
        let (flow, view, inner) = (own.rect, own.view, own.inner_flow());
        if view.is_vertical() {
            own.style = own.physical_style().clone();
            own.change_view(WritingMode::HorizontalTb);
            let outer = outer.filter(|_| !own.is(BoxFlags::OUT_OF_FLOW));
            own.rect = outer.map_or(own.rect, |outer| view.physical_rect(flow, outer));
        }
        let size = own.rect.size();
        if inner.is_vertical() {
            own.convert_parts(|rect| inner.physical_rect(rect, size));
        }
        self.for_turned_children(id, inner, |tree, child| tree.leave_flows(child, Some(size)));
    }
}
