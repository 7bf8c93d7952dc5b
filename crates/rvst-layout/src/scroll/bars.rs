//! Where scrollbars are. Unless they are styled, they lie over the content and take no room.

use rvst_core::{NodeId, Point, Rect};
use rvst_style::values::{Overflow, ScrollbarWidth};
use rvst_style::{ScrollbarPart, ScrollbarState};

use super::styled_bars::BarMetrics;
use crate::{BoxFlags, LayoutBox};

const THICKNESS: f32 = 10.0;
const THIN_THICKNESS: f32 = 7.0;
const MIN_THUMB_LENGTH: f32 = 24.0;

/// One bar, in the coordinates of its box. The thumb is best drawn a little inside its rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scrollbar {
    /// Whether it runs from top to bottom.
    pub vertical: bool,
    /// All of it.
    pub whole: Rect,
    /// Those at its start and its end, which are mostly empty.
    pub buttons: [Rect; 2],
    /// Where the thumb can go.
    pub track: Rect,
    /// Where the thumb is. It is empty if there is nothing to scroll.
    pub thumb: Rect,
}

/// A part of a scrollbar under the mouse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointedPart {
    /// The element that scrolls.
    pub node: NodeId,
    /// Which part.
    pub part: ScrollbarPart,
    /// Its bar, its end of that, and whether it is pressed.
    pub state: ScrollbarState,
}

impl Scrollbar {
    /// `shown` is the length that is in view, `spare` the rest, and `offset` how much lies before.
    fn new(
        whole: Rect,
        vertical: bool,
        metrics: BarMetrics,
        [shown, spare, offset]: [f32; 3],
    ) -> Self {
        let length = if vertical { whole.height } else { whole.width };
        let part = |start, length| stretch(whole, vertical, start, length);
        let [before, after] =
            if metrics.buttons.iter().sum::<f32>() > length { [0.0; 2] } else { metrics.buttons };
        let start = before + metrics.margins[0];
        let track = (length - start - after - metrics.margins[1]).max(0.0);
        let thumb = (track * shown / (shown + spare)).max(metrics.min_thumb).min(track);
        Self {
            vertical,
            whole,
            buttons: [part(0.0, before), part(length - after, after)],
            track: part(start, track),
            thumb: match spare > 0.0 {
                true => part(start + (track - thumb) * offset / spare, thumb),
                false => part(start, 0.0),
            },
        }
    }

    /// Its parts from the back to the front, each with the state that it is always in.
    pub fn parts(&self) -> [(ScrollbarPart, ScrollbarState, Rect); 7] {
        use {ScrollbarPart as Part, ScrollbarState as State};
        let axis = if self.vertical { State::VERTICAL } else { State::HORIZONTAL };
        let along = |point: Point| if self.vertical { point.y } else { point.x };
        let middle = along(self.thumb.center() - self.track.origin());
        let length = if self.vertical { self.track.height } else { self.track.width };
        let piece = |start, length| stretch(self.track, self.vertical, start, length);
        [
            (Part::Bar, axis, self.whole),
            (Part::Button, axis | State::START, self.buttons[0]),
            (Part::Button, axis | State::END, self.buttons[1]),
            (Part::Track, axis, self.track),
            (Part::TrackPiece, axis | State::START, piece(0.0, middle)),
            (Part::TrackPiece, axis | State::END, piece(middle, length - middle)),
            (Part::Thumb, axis, self.thumb),
        ]
    }
}

/// The part of a bar that begins so far along it.
fn stretch(bar: Rect, vertical: bool, start: f32, length: f32) -> Rect {
    match vertical {
        true => Rect { y: bar.y + start, height: length, ..bar },
        false => Rect { x: bar.x + start, width: length, ..bar },
    }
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

    /// The bars that it shows.
    pub fn scrollbars(&self) -> impl Iterator<Item = Scrollbar> {
        let (range, port) = (self.scroll_range(), self.padding_box());
        let (along_x, along_y) = self.user_scrollable();
        let overlay = |is_shown: bool| {
            let thickness = match self.style.scroll.scrollbar_width {
                ScrollbarWidth::Auto if is_shown => THICKNESS,
                ScrollbarWidth::Thin if is_shown => THIN_THICKNESS,
                _ => 0.0,
            };
            BarMetrics { thickness, min_thumb: MIN_THUMB_LENGTH, ..BarMetrics::default() }
        };
        let [across, down] = match self.styled_bars() {
            Some(bars) => [false, true].map(|vertical| BarMetrics {
                thickness: bars.thickness(vertical),
                ..bars.metrics[usize::from(vertical)]
            }),
            None => [along_x && range.width > 0.0, along_y && range.height > 0.0].map(overlay),
        };
        let area = port.inset(self.scrollbar_gutter().map(|side| -side));
        let corner = self.scrollbar_corner().map(Rect::size);
        let (corner_width, corner_height) =
            corner.map_or((down.thickness, across.thickness), |size| (size.width, size.height));
        let on_left = self.has_bar_on_left();
        let Point { x, y } = self.scroll_offset() - range.origin();
        let vertical = (down.thickness > 0.0).then(|| {
            let left = if on_left { area.x } else { area.right() - down.thickness };
            let height = (area.height - corner_height).max(0.0);
            let whole = Rect::new(left, area.y, down.thickness, height);
            Scrollbar::new(whole, true, down, [port.height, range.height, y])
        });
        let horizontal = (across.thickness > 0.0).then(|| {
            let left = if on_left { area.x + corner_width } else { area.x };
            let width = (area.width - corner_width).max(0.0);
            let whole = Rect::new(left, area.bottom() - across.thickness, width, across.thickness);
            Scrollbar::new(whole, false, across, [port.width, range.width, x])
        });
        vertical.into_iter().chain(horizontal)
    }
}
