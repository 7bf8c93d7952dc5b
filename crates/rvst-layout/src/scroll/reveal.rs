//! Works out the scrolling that brings something into view, or that the user asks for.
//!
//! <https://drafts.csswg.org/cssom-view-1/#scroll-a-target-into-view>

use rvst_core::{Point, Rect, Sides};
use rvst_style::values::{LengthAuto, Overscroll};

use crate::{BoxFlags, BoxId, BoxTree, LayoutBox, project_rect};

/// Where in a scroll container something is brought to, along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the first four are those of `scrollIntoView`")]
pub enum ScrollAlign {
    Start,
    Center,
    End,
    Nearest,
    /// The centre if it is out of view, and the nearest edge if it is partly in view.
    CenterIfNeeded,
}

impl ScrollAlign {
    /// How far to scroll so that `target` lies so in `port`. Each is a start and an end.
    pub(super) fn distance(self, target: (f32, f32), port: (f32, f32)) -> f32 {
        let (to_start, to_end) = (target.0 - port.0, target.1 - port.1);
        let is_hidden = target.1 <= port.0 || target.0 >= port.1;
        let is_wholly_shown = to_start >= 0.0 && to_end <= 0.0;
        match self {
            Self::Start => to_start,
            Self::End => to_end,
            Self::Center => (to_start + to_end) / 2.0,
            _ if is_wholly_shown || (to_start <= 0.0 && to_end >= 0.0) => 0.0,
            Self::CenterIfNeeded if is_hidden => (to_start + to_end) / 2.0,
            _ if to_start.abs() < to_end.abs() => to_start,
            _ => to_end,
        }
    }

    pub(super) fn flipped_if(self, is_flipped: bool) -> Self {
        match self {
            Self::Start if is_flipped => Self::End,
            Self::End if is_flipped => Self::Start,
            other => other,
        }
    }
}

impl LayoutBox {
    /// The padding box without `scroll-padding`.
    pub(super) fn viewing_rect(&self) -> Rect {
        let (port, scroll) = (self.padding_box(), &self.style.scroll);
        let side =
            |length: &LengthAuto, basis| length.value().map_or(0.0, |length| length.resolve(basis));
        port.inset(Sides {
            top: side(&scroll.scroll_padding_top, port.height),
            right: side(&scroll.scroll_padding_right, port.width),
            bottom: side(&scroll.scroll_padding_bottom, port.height),
            left: side(&scroll.scroll_padding_left, port.width),
        })
    }

    /// The border box with `scroll-margin` around it.
    pub fn scroll_area(&self) -> Rect {
        let scroll = &self.style.scroll;
        let (top, right) = (-scroll.scroll_margin_top, -scroll.scroll_margin_right);
        self.border_box().inset(Sides {
            top,
            right,
            bottom: -scroll.scroll_margin_bottom,
            left: -scroll.scroll_margin_left,
        })
    }
}

impl BoxTree {
    /// The offsets that bring a rectangle of a box into view, innermost container first. With
    /// `is_content`, the rectangle lies in the box's scrolled content, and the box scrolls too.
    pub fn reveal(
        &self,
        id: BoxId,
        mut rect: Rect,
        is_content: bool,
        align: (ScrollAlign, ScrollAlign),
    ) -> Vec<(BoxId, Point)> {
        // The alignments are along the inline and the block axis of the box that is shown.
        let [block_start, _, _, inline_start] = self[id].style.writing_direction().sides();
        let starts_far = |side| matches!(side, 1 | 2);
        let inline = align.0.flipped_if(starts_far(inline_start));
        let block = align.1.flipped_if(starts_far(block_start));
        let (across, down) = if block_start % 2 == 0 { (inline, block) } else { (block, inline) };
        let mut moves = Vec::new();
        let (mut each, mut scrolls) = (id, is_content);
        loop {
            let own = &self[each];
            if scrolls && own.is(BoxFlags::SCROLLS) {
                let port = own.viewing_rect();
                let x = across.distance((rect.x, rect.right()), (port.x, port.right()));
                let y = down.distance((rect.y, rect.bottom()), (port.y, port.bottom()));
                let offset = own.clamp_scroll(own.scroll_offset() + Point::new(x, y));
                rect = rect.translate(own.scroll_offset() - offset);
                let shown = rect.intersect(own.padding_box());
                rect = if shown.is_empty() { rect } else { shown };
                moves.push((each, offset));
            }
            if each == BoxId::ROOT || self.is_fixed_to_viewport(each) {
                return moves;
            }
            rect = self
                .flat_transform(each, true)
                .map_or(rect, |transform| project_rect(transform, rect))
                .translate(self.offset_in_container(each));
            (each, scrolls) = (own.container, true);
        }
    }

    /// The box that takes the user's scrolling in a direction: the nearest from `start` outwards
    /// that can move, unless `overscroll-behavior` stops the search.
    pub fn scroller_for(&self, start: BoxId, direction: Point) -> Option<BoxId> {
        for id in std::iter::once(start).chain(self.containers(start)) {
            let own = &self[id];
            let (along_x, along_y) = own.user_scrollable();
            let step = Point::new(
                if along_x { direction.x } else { 0.0 },
                if along_y { direction.y } else { 0.0 },
            );
            if own.clamp_scroll(own.scroll_offset() + step) != own.scroll_offset() {
                return Some(id);
            }
            let scroll = &own.style.scroll;
            let stops = |behavior, step: f32| behavior != Overscroll::Auto && step != 0.0;
            if stops(scroll.overscroll_behavior_x, step.x)
                || stops(scroll.overscroll_behavior_y, step.y)
            {
                break;
            }
        }
        None
    }
}
