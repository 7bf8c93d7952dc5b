//! How far text and bullets reach around their baseline.
//!
//! <https://drafts.csswg.org/css2/#leading>

use rvst_core::Rect;
use rvst_style::ComputedStyle;
use rvst_style::values::WritingMode;
use rvst_text::FontMetrics;

use super::Symbol;
use crate::units::{snap, snap_near};

/// The room that something takes in a line, from its baseline.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub above: f32,
    pub below: f32,
}

impl Extent {
    pub fn height(self) -> f32 {
        self.above + self.below
    }

    pub fn include(&mut self, other: Self) {
        *self = Self { above: self.above.max(other.above), below: self.below.max(other.below) };
    }

    pub fn lowered(self, by: f32) -> Self {
        Self { above: self.above - by, below: self.below + by }
    }
}

/// A font's ascent and descent with the leading around them. The odd half pixel goes below.
pub(crate) fn strut(style: &ComputedStyle, font: &FontMetrics) -> Extent {
    let height = snap_near(style.line_height().unwrap_or(font.line_height()));
    let above = font.ascent + (height - font.ascent - font.descent) / 2.0;
    let above = if style.text.writing_mode == WritingMode::VerticalLr {
        height - (height - above).floor()
    } else {
        above.floor()
    };
    Extent { above, below: height - above }
}

/// The advance of a bullet, and its shape relative to where that begins on the baseline.
pub(super) fn bullet(
    symbol: Symbol,
    style: &ComputedStyle,
    font: &FontMetrics,
    is_outside: bool,
) -> (f32, Rect) {
    const OUTSIDE_GAP: f32 = 8.0;
    let em = style.font.font_size;
    if matches!(symbol, Symbol::DisclosureOpen | Symbol::DisclosureClosed) {
        let size = snap(em * 0.66);
        return (
            size + if is_outside { OUTSIDE_GAP } else { snap(em * 0.4) },
            Rect::new(0.0, -size, size, size),
        );
    }
    let body = (font.ascent * 2.0 / 3.0).floor();
    let size = ((body + 1.0) / 2.0).floor();
    let top = (3.0 * (font.ascent - body) / 2.0).floor() - font.ascent;
    match is_outside {
        true => (body + OUTSIDE_GAP, Rect::new(1.0, top, size, size)),
        false => (size + 1.0 + snap(em), Rect::new(0.0, top, size, size)),
    }
}

/// A font's measures as a line in this style has them: around the central baseline where text may
/// stand upright, and with the over side last in `vertical-lr`.
///
/// <https://drafts.csswg.org/css-writing-modes-4/#inline-alignment>
#[inline]
pub(crate) fn oriented(style: &ComputedStyle, mut font: FontMetrics) -> FontMetrics {
    if style.text_orientation().is_some() {
        let height = font.ascent + font.descent;
        (font.ascent, font.descent, font.x_height) =
            ((height / 2.0).ceil(), (height / 2.0).floor(), 0.0);
    }
    if style.text.writing_mode == WritingMode::VerticalLr {
        (font.ascent, font.descent) = (font.descent, font.ascent);
    }
    font
}

/// The baseline of a box of this height that has none, in a parent of this style.
pub(crate) fn synthesized_baseline(parent: &ComputedStyle, height: f32) -> f32 {
    match parent.text.writing_mode {
        _ if parent.text_orientation().is_some() => snap(height / 2.0),
        WritingMode::VerticalLr => 0.0,
        _ => height,
    }
}
