//! The caret. <https://drafts.csswg.org/css-ui-4/#insertion-caret>

use rvst_display_list::{Brush, Shape};
use rvst_style::values::CaretShape;

use crate::painter::Painter;
use crate::stacking::PlacedBox;

impl Painter<'_> {
    /// A block lies behind the text, which so stays readable, and the other shapes in front.
    pub(crate) fn draw_caret(&mut self, content: &PlacedBox, is_behind: bool) {
        let Some((block, rect)) = self.highlight.caret.filter(|it| it.0 == content.id) else {
            return;
        };
        let style = &self.box_at(block).style;
        if is_behind != (style.ink.caret_shape == CaretShape::Block) {
            return;
        }
        let color =
            style.ink.caret_color.value().map_or(style.ink.color, |color| style.resolve(color));
        let place = content.place.along_lines(self.box_at(block));
        let (mut caret, thickness) = (place.snapped(rect), content.place.line_width(1.0));
        match style.ink.caret_shape {
            CaretShape::Auto | CaretShape::Bar => caret.x1 = caret.x0 + thickness,
            CaretShape::Block => {}
            CaretShape::Underscore => caret.y0 = caret.y1 - thickness,
        }
        self.list.fill(place.transform, Shape::Rect(caret), Brush::Solid(color.to_paint()));
    }
}
