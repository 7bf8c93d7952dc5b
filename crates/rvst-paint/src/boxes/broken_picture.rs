//! What an `img` shows when it has no picture.
//!
//! <https://html.spec.whatwg.org/multipage/rendering.html#images-3>

use peniko::Color;
use peniko::kurbo::{BezPath, Circle, Rect, Shape as _};
use rvst_display_list::{Brush, Shape};
use rvst_layout::BoxFlags;
use rvst_style::values::BoxArea;

use super::frame::Frame;
use crate::painter::Painter;
use crate::stacking::PlacedBox;

const ICON_SIDE: f64 = 16.0;
const EDGE: Color = Color::from_rgb8(192, 192, 192);
const SKY: Color = Color::from_rgb8(200, 218, 240);
const HILL: Color = Color::from_rgb8(96, 168, 72);

impl Painter<'_> {
    /// An icon, in a frame if the box is larger. Layout has put any `alt` text beside it.
    pub(super) fn broken_picture(&mut self, placed_box: &PlacedBox) {
        let (own, place) = (self.box_at(placed_box.id), &placed_box.place);
        let content = Frame::of_box(own, place).area(BoxArea::ContentBox).rect;
        let room = (content.size() / place.scale).to_rect();
        let mut transform = place.transform * place.css_at(content);
        let outline = |rect: Rect| Shape::Rect(rect).without(&Shape::Rect(rect.inset(-1.0)));
        if room.size().min_side() >= ICON_SIDE + 2.0 {
            self.list.fill(transform, outline(room), Brush::Solid(EDGE));
            transform = transform.pre_translate((2.0, 2.0).into());
        }
        let element = self.page.document.element(own.node);
        let is_meant = own.is(BoxFlags::ANONYMOUS)
            || element.is_some_and(|it| it.attribute_named("src").is_some());
        if !is_meant || room.size().min_side() < ICON_SIDE {
            return;
        }
        let sheet = Rect::new(1.0, 0.0, 15.0, ICON_SIDE);
        let mut hill = BezPath::new();
        hill.move_to((2.0, 15.0));
        [(7.0, 8.0), (14.0, 15.0)].into_iter().for_each(|corner| hill.line_to(corner));
        let parts = [
            (Shape::Rect(sheet), SKY),
            (outline(sheet), EDGE),
            (Shape::path(hill), HILL),
            (Shape::path(Circle::new((10.5, 4.5), 2.0).to_path(0.1)), Color::WHITE),
        ];
        for (shape, color) in parts {
            self.list.fill(transform, shape, Brush::Solid(color));
        }
    }
}
