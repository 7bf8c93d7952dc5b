//! Gives each character of a text its glyphs and its measures.

use std::ops::Range;

use peniko::kurbo::Rect;
use rvst_display_list::Glyph;
use rvst_style::ComputedStyle;
use rvst_style::values::{Baseline, Direction, UnicodeBidi, VerticalAlign, VerticalKeyword};
use rvst_text::{FontMetrics, Measure, TextSystem};

use super::characters::Text;

/// Smaller text is meant to be enlarged, so it is shaped at [`LARGE`], where rounding does no harm.
const TINY: f32 = 6.0;
const LARGE: f32 = 128.0;

/// How far below the line's baseline the alphabetic one lies.
fn baseline_offset(style: &ComputedStyle, metrics: &FontMetrics, is_vertical: bool) -> f32 {
    let own = Some(style.shape.alignment_baseline)
        .filter(|own| !matches!(own, Baseline::Auto | Baseline::Baseline));
    let central = (metrics.ascent - metrics.descent) / 2.0;
    match own.unwrap_or(style.svg.dominant_baseline) {
        Baseline::Auto if is_vertical => central,
        Baseline::Middle => metrics.x_height / 2.0,
        Baseline::Central => central,
        Baseline::Mathematical => metrics.ascent / 2.0,
        Baseline::Hanging => metrics.ascent * 0.8,
        Baseline::TextBeforeEdge | Baseline::TextTop => metrics.ascent,
        Baseline::TextAfterEdge | Baseline::TextBottom | Baseline::Ideographic => -metrics.descent,
        Baseline::Auto | Baseline::Baseline | Baseline::Alphabetic => 0.0,
    }
}

/// How far `baseline-shift` raises a span, where the font is `height` high for each em.
fn baseline_shift(style: &ComputedStyle, height: f32) -> f32 {
    let size = style.font.font_size;
    match &style.shape.baseline_shift {
        VerticalAlign::Keyword(VerticalKeyword::Super) => height * size / 2.0,
        VerticalAlign::Keyword(VerticalKeyword::Sub) => -height * size / 2.0,
        VerticalAlign::Keyword(_) => 0.0,
        VerticalAlign::Length(length) => length.resolve(size),
    }
}

impl Text {
    pub fn shape(&mut self, system: &mut TextSystem) {
        for chunk in self.chunks() {
            self.resolve_levels(chunk.clone(), system);
            let spans = &self.spans;
            let runs = self.characters[chunk.clone()].chunk_by(|a, b| {
                a.level == b.level && spans[a.span].style.font == spans[b.span].style.font
            });
            let mut start = chunk.start;
            for length in runs.map(<[_]>::len).collect::<Vec<_>>() {
                self.shape_run(start..start + length, system);
                start += length;
            }
        }
    }

    fn resolve_levels(&mut self, chunk: Range<usize>, system: &mut TextSystem) {
        let is_rtl = |style: &ComputedStyle| style.text.direction == Direction::Rtl;
        let base = is_rtl(&self.spans[0].style);
        let text: String = self.characters[chunk.clone()].iter().map(|it| it.value).collect();
        let runs = system.bidi_runs(&text, base);
        let overrides = |style: &&ComputedStyle| {
            matches!(
                style.boxes.unicode_bidi,
                UnicodeBidi::BidiOverride | UnicodeBidi::IsolateOverride
            )
        };
        for (index, (offset, _)) in chunk.zip(text.char_indices()) {
            let around =
                self.lineage(self.characters[index].span).map(|span| &*span.style).find(overrides);
            let run = runs.get(runs.partition_point(|(range, _)| range.end <= offset));
            self.characters[index].level = match around.map(is_rtl) {
                Some(is_rtl) => 2 - u8::from(is_rtl),
                None => run.map_or(0, |(_, level)| *level),
            };
        }
    }

    fn shape_run(&mut self, range: Range<usize>, system: &mut TextSystem) {
        let first = &self.characters[range.start];
        let is_rtl = first.level % 2 == 1;
        let mut spec = rvst_layout::font_spec(&self.spans[first.span].style.font);
        let scale = if spec.size > 0.0 && spec.size < TINY { spec.size / LARGE } else { 1.0 };
        for length in [&mut spec.size, &mut spec.letter_spacing, &mut spec.word_spacing] {
            *length /= scale;
        }
        let text: String = self.characters[range.clone()].iter().map(|it| it.value).collect();
        let font = system.font(&spec);
        let (shaped, metrics) = (system.shape(&font, &text, is_rtl), font.metrics);
        let height = (metrics.ascent + metrics.descent) / spec.size.max(1e-6);
        for (index, (start, value)) in range.zip(text.char_indices()) {
            let (span, part) = (self.characters[index].span, start..start + value.len_utf8());
            let inner = self.lineage(span).filter(|span| span.parent.is_some());
            let raised: f32 = inner.map(|span| baseline_shift(&span.style, height)).sum();
            let offset = baseline_offset(&self.spans[span].style, &metrics, self.is_vertical);
            let (from, to) = (shaped.advance_to(part.start), shaped.advance_to(part.end));
            let left = if is_rtl { shaped.width() - to } else { from };
            let character = &mut self.characters[index];
            for (face, part) in shaped.runs(part) {
                character.glyphs.extend(shaped.place(0..text.len(), part, 0.0).map(|it| {
                    (face.clone(), Glyph { id: it.id, x: (it.x - left) * scale, y: it.y * scale })
                }));
            }
            let cell = Rect::new(
                0.0,
                (-metrics.ascent).into(),
                (to - from).into(),
                metrics.descent.into(),
            );
            (character.letter.cell, character.letter.is_rtl) =
                (cell.scale_from_origin(scale.into()), is_rtl);
            (character.face_scale, character.lowered) = (scale, (offset * scale - raised).into());
        }
    }
}
