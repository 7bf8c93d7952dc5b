//! The room that the caret takes, which for a block or an underscore is that of the next character.
//!
//! <https://drafts.csswg.org/css-ui-4/#caret-shape>

use rvst_core::Rect;
use rvst_layout::{BoxId, DomPosition, StyleFonts};
use rvst_style::MeasureFont;
use rvst_style::values::{CaretShape, Direction};

use crate::Engine;

impl Engine {
    pub(crate) fn caret_area(&mut self) -> Option<(BoxId, Rect)> {
        let (boxes, (position, upstream)) = (self.layout.tree(), self.painting.caret?);
        let (block, rect) = boxes.caret_rect(&self.document, position, upstream)?;
        let style = &boxes[block].style;
        if matches!(style.ink.caret_shape, CaretShape::Auto | CaretShape::Bar) {
            return Some((block, rect));
        }
        let after_next = self.document.text(position.node).and_then(|text| {
            let mut ends = text.chars().scan(0, |end, each| {
                *end += each.len_utf16() as u32;
                Some(*end)
            });
            let offset = ends.find(|&end| end > position.offset)?;
            let (_, end) =
                boxes.caret_rect(&self.document, DomPosition { offset, ..position }, true)?;
            (end.y == rect.y && end.x != rect.x).then_some(end.x)
        });
        let end = after_next.unwrap_or_else(|| {
            let width = StyleFonts(&mut self.text).measure(&style.font).zero_advance;
            rect.x + if style.text.direction == Direction::Rtl { -width } else { width }
        });
        Some((block, Rect { x: rect.x.min(end), width: (end - rect.x).abs(), ..rect }))
    }
}
