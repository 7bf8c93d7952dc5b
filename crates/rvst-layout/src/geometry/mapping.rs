//! Where a box is on screen, given scrolling, sticking and transforms.

use peniko::kurbo::{self, Affine};
use rvst_core::{Point, Rect, Sides};
use rvst_style::values::{Direction, LengthAuto, Position};

use crate::tree::State;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree};

/// The bounds of a transformed rectangle.
pub fn transform_rect(transform: Affine, rect: Rect) -> Rect {
    if let [1.0, 0.0, 0.0, 1.0, x, y] = transform.as_coeffs() {
        return rect.translate(Point::new(x as f32, y as f32));
    }
    let edges = [rect.x, rect.y, rect.right(), rect.bottom()].map(f64::from);
    let bounds =
        transform.transform_rect_bbox(kurbo::Rect::new(edges[0], edges[1], edges[2], edges[3]));
    Rect::new(bounds.x0 as f32, bounds.y0 as f32, bounds.width() as f32, bounds.height() as f32)
}

/// How far a sticky box has moved: by itself, and with the sticky boxes around it.
#[derive(Default)]
struct StickyShifts {
    own: Point,
    in_block: Point,
    in_scroller: Point,
}

/// Whether a box of this kind leaves it to the table or block around it to hold sticky boxes.
fn is_inside_block(kind: BoxKind) -> bool {
    matches!(kind, BoxKind::Row | BoxKind::RowGroup | BoxKind::Inline)
}

impl BoxTree {
    /// Whether the box is fixed to the viewport, and so stays put when that scrolls.
    #[inline]
    pub fn is_fixed_to_viewport(&self, id: BoxId) -> bool {
        self[id].is(BoxFlags::FIXED) && self[id].container == BoxId::ROOT
    }

    /// Where the box's corner is now, relative to its container's: scrolled, and stuck.
    #[inline]
    pub fn offset_in_container(&self, id: BoxId) -> Point {
        let own = &self[id];
        if id == BoxId::ROOT || self.is_fixed_to_viewport(id) {
            return own.rect.origin();
        }
        own.rect.origin() + self.sticky_offset(id) - self[own.container].scroll_offset()
    }

    /// Maps the box's own coordinates to the viewport's. Under perspective that is exact only at its
    /// middle, unlike [`Self::rect_in_viewport`].
    pub fn to_viewport(&self, id: BoxId) -> Affine {
        let (projection, middle) =
            (self.projection_to(id, BoxId::ROOT), self[id].border_box().center());
        Affine::new(
            projection
                .as_affine()
                .unwrap_or_else(|| projection.tangent_at(middle.x.into(), middle.y.into())),
        )
    }

    /// Maps the coordinates of the box's paragraph to the viewport's.
    pub fn lines_to_viewport(&self, id: BoxId) -> Affine {
        self.content_to_viewport(id) * self[id].line_transform()
    }

    /// Maps the coordinates of the box's scrolled content to the viewport's.
    pub fn content_to_viewport(&self, id: BoxId) -> Affine {
        let Point { x, y } = self[id].scroll_offset();
        self.to_viewport(id).pre_translate((f64::from(-x), f64::from(-y)).into())
    }

    /// The nearest scroll container that the box is placed in.
    pub fn scroller_of(&self, id: BoxId) -> BoxId {
        self.containers(id).find(|&each| self[each].is(BoxFlags::SCROLLS)).unwrap_or(BoxId::ROOT)
    }

    /// How far `position: sticky` shifts the box at the present scroll offsets.
    #[inline]
    pub fn sticky_offset(&self, id: BoxId) -> Point {
        let own = &self[id];
        if !own.has(State::STICKS) || own.style.boxes.position != Position::Sticky {
            return Point::ZERO;
        }
        self.sticky_shifts(id).own
    }

    fn sticky_shifts(&self, id: BoxId) -> StickyShifts {
        let (own, scroller) = (&self[id], self.scroller_of(id));
        let is_fixed =
            scroller == BoxId::ROOT && self.containers(id).any(|it| self.is_fixed_to_viewport(it));
        let scrolled = if is_fixed { Point::ZERO } else { self[scroller].scroll_offset() };
        let port = self[scroller].content_box().translate(scrolled);
        let mut place = own.rect;
        for each in self.containers(id).take_while(|&each| each != scroller) {
            place = place.translate(self[each].rect.origin());
        }
        let mut between = self.containers(id).take_while(|&each| each != scroller);
        let outer = between.find(|&each| self[each].style.boxes.position == Position::Sticky);
        let mut carried = outer.map(|it| self.sticky_shifts(it)).unwrap_or_default();
        let mut in_block = self.containers(id).take_while(|&each| is_inside_block(self[each].kind));
        if !in_block.any(|each| Some(each) == outer) {
            carried.in_block = Point::ZERO;
        }
        place = place.translate(carried.in_scroller);
        let room = self.sticky_room(id, carried.in_block);
        let insets = own.style.insets();
        let inset = |side: &LengthAuto, basis| side.value().map(|v| v.resolve(basis));
        let push = |wanted: Option<f32>, room: f32| wanted.map_or(0.0, |by| by.min(room).max(0.0));
        let down =
            push(inset(insets.top, port.height).map(|by| port.y + by - place.y), room.bottom);
        let up = inset(insets.bottom, port.height).map(|by| place.bottom() + by - port.bottom());
        let right =
            push(inset(insets.left, port.width).map(|by| port.x + by - place.x), room.right);
        let left = inset(insets.right, port.width).map(|by| place.right() + by - port.right());
        let (up, left) = (push(up, room.top), push(left, room.left));
        let prefers_left = own.style.text.direction == Direction::Rtl && left > 0.0;
        let x = if right > 0.0 && !prefers_left { right } else { -left };
        let own = Point::new(x, if down > 0.0 { down } else { -up });
        StickyShifts {
            own,
            in_block: carried.in_block + own,
            in_scroller: carried.in_scroller + own,
        }
    }

    /// How far a sticky box can move each way before it leaves its containing block.
    fn sticky_room(&self, id: BoxId, carried: Point) -> Sides<f32> {
        let own = &self[id];
        let mut place = own.rect.translate(carried);
        let mut block = own.container;
        while is_inside_block(self[block].kind) {
            place = place.translate(self[block].rect.origin());
            block = self[block].container;
        }
        let block = &self[block];
        // As in Chromium, an item is held by its grid, and not by its area of it.
        let bounds = match block.is(BoxFlags::SCROLLS) {
            true => block.overflow.inset(block.padding),
            false => block.content_box(),
        };
        let margin = own.style.margin();
        let fixed = |side: &LengthAuto, used| if side.is_auto() { 0.0 } else { used };
        Sides {
            top: place.y - fixed(margin.top, own.margin.top) - bounds.y,
            right: bounds.right() - place.right() - fixed(margin.right, own.margin.right),
            bottom: bounds.bottom() - place.bottom() - fixed(margin.bottom, own.margin.bottom),
            left: place.x - fixed(margin.left, own.margin.left) - bounds.x,
        }
        .map(|room| room.max(0.0))
    }
}
