//! Overlay scrollbars: they lie over the content and take no room.

use rvst_core::{Point, Rect};
use rvst_style::values::{Direction, Overflow, ScrollbarWidth};

use crate::{BoxFlags, LayoutBox};

const THICKNESS: f32 = 10.0;
const THIN_THICKNESS: f32 = 7.0;
const MIN_THUMB_LENGTH: f32 = 24.0;

/// One bar, in the coordinates of its box. The thumb is best drawn a little inside its rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scrollbar {
    /// Whether it runs from top to bottom.
    pub vertical: bool,
    /// Where the thumb can go.
    pub track: Rect,
    /// Where the thumb is.
    pub thumb: Rect,
}

impl LayoutBox {
    /// The scroll offsets that the box can take. It is empty if the box does not scroll.
    pub fn scroll_range(&self) -> Rect {
        if !self.is(BoxFlags::SCROLLS) {
            return Rect::default();
        }
        let (port, area) = (self.padding_box(), self.overflow);
        let (left, top) = ((area.x - port.x).round(), (area.y - port.y).round());
        let spare = |whole: f32, shown: f32| (whole.round() - shown.round()).max(0.0);
        Rect::new(left, top, spare(area.width, port.width), spare(area.height, port.height))
    }

    /// The nearest offset that the box can take.
    pub fn clamp_scroll(&self, offset: Point) -> Point {
        let range = self.scroll_range();
        Point::new(
            offset.x.min(range.right()).max(range.x),
            offset.y.min(range.bottom()).max(range.y),
        )
    }

    /// Along which axes the user, and not only a script, may scroll it.
    pub fn user_scrollable(&self) -> (bool, bool) {
        let allows = |overflow| {
            self.is(BoxFlags::SCROLLS) && matches!(overflow, Overflow::Auto | Overflow::Scroll)
        };
        (allows(self.style.boxes.overflow_x), allows(self.style.boxes.overflow_y))
    }

    /// The bars of the axes along which there is something to scroll.
    pub fn scrollbars(&self) -> impl Iterator<Item = Scrollbar> {
        let hidden = self.rare.as_ref().is_some_and(|rare| rare.hides_scrollbars);
        let thickness = match self.style.scroll.scrollbar_width {
            ScrollbarWidth::Auto if !hidden => THICKNESS,
            ScrollbarWidth::Thin => THIN_THICKNESS,
            _ => 0.0,
        };
        let (range, port) = (self.scroll_range(), self.padding_box());
        let (along_x, along_y) = self.user_scrollable();
        let across = along_x && range.width > 0.0 && thickness > 0.0;
        let down = along_y && range.height > 0.0 && thickness > 0.0;
        let corner = if across && down { thickness } else { 0.0 };
        let on_left = self.style.text.direction == Direction::Rtl;
        let Point { x, y } = self.scroll_offset() - range.origin();
        let thumb = |track: f32, shown: f32, spare: f32, offset: f32| {
            let length = (track * shown / (shown + spare)).max(MIN_THUMB_LENGTH).min(track);
            ((track - length) * offset / spare, length)
        };
        let vertical = down.then(|| {
            let left = if on_left { port.x } else { port.right() - thickness };
            let track = Rect::new(left, port.y, thickness, (port.height - corner).max(0.0));
            let (start, height) = thumb(track.height, port.height, range.height, y);
            Scrollbar { vertical: true, track, thumb: Rect { y: track.y + start, height, ..track } }
        });
        let horizontal = across.then(|| {
            let left = if on_left { port.x + corner } else { port.x };
            let track = Rect::new(
                left,
                port.bottom() - thickness,
                (port.width - corner).max(0.0),
                thickness,
            );
            let (start, width) = thumb(track.width, port.width, range.width, x);
            Scrollbar { vertical: false, track, thumb: Rect { x: track.x + start, width, ..track } }
        });
        vertical.into_iter().chain(horizontal)
    }
}
