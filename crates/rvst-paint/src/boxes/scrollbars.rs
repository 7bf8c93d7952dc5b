//! Overlay scrollbars.

use peniko::Color;
use peniko::kurbo::Vec2;

use crate::list::{Brush, Shape};
use crate::painter::{Painter, is_visible};
use crate::stacking::Spot;

/// A grey that shows on light and dark content alike.
const THUMB: Color = Color::from_rgba8(128, 128, 128, 128);
const THUMB_MARGIN: f32 = 2.0;

impl Painter<'_> {
    pub(crate) fn draw_scrollbars(&mut self, spot: &Spot) {
        let own = self.box_at(spot.id);
        let (style, place) = (&own.style, &spot.place);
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
