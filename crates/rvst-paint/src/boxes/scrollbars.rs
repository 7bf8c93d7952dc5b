//! Overlay scrollbars, and the grip of a box that can be resized.

use peniko::Color;
use peniko::kurbo::{Stroke, Vec2};
use rvst_style::values::Resize;

use crate::painter::{Painter, is_visible};
use crate::stacking::PlacedBox;
use crate::svg::polyline;
use rvst_display_list::{Brush, Shape};

/// A grey that shows on light and dark content alike.
const THUMB: Color = Color::from_rgba8(128, 128, 128, 128);
const GRIP: Color = Color::from_rgb8(110, 110, 110);
const THUMB_MARGIN: f32 = 2.0;

impl Painter<'_> {
    pub(crate) fn draw_scrollbars(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        let (style, place) = (&own.style, &placed_box.place);
        if style.boxes.resize != Resize::None && is_visible(style) {
            let port = own.padding_box();
            for reach in [8.0, 4.0] {
                let ends = [
                    place.point(port.right() - 1.0, port.bottom() - reach),
                    place.point(port.right() - reach, port.bottom() - 1.0),
                ];
                self.list.stroke(
                    place.transform,
                    Shape::path(polyline(ends, false)),
                    Stroke::new(place.scale),
                    Brush::Solid(GRIP),
                );
            }
        }
        let colors = style.ui.scrollbar_color.value();
        for bar in own.scrollbars().filter(|_| is_visible(style)) {
            if let Some(colors) = colors {
                let track = Brush::Solid(style.resolve(&colors.track).to_paint());
                self.list.fill(place.transform, Shape::Rect(place.snapped(bar.track)), track);
            }
            let thumb = place.snapped(bar.thumb.inflate(-THUMB_MARGIN));
            let corners = [Vec2::splat(thumb.size().min_side() / 2.0); 4];
            let color = colors.map_or(THUMB, |colors| style.resolve(&colors.thumb).to_paint());
            self.list.fill(place.transform, Shape::rounded(thumb, corners), Brush::Solid(color));
        }
    }
}
