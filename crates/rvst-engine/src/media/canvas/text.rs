//! Text on a canvas.

use std::rc::Rc;

use peniko::kurbo::{Affine, Rect, Vec2};
use rvst_display_list::GlyphRun;
use rvst_paint::TextLine;
use rvst_protocol::services::canvas::{CanvasState, TextMetrics};
use rvst_style::{ComputedStyle, Font, cssom};
use skrifa::instance::{NormalizedCoord, Size};
use skrifa::{FontRef, MetadataProvider};

use crate::Engine;

pub(super) fn parse_font(text: &str) -> Option<Rc<Font>> {
    cssom::parse_font(text, &ComputedStyle::initial())
}

/// Where the hanging baseline lies in a font that has none, as a share of its ascent.
const HANGING: f32 = 0.8;

/// A line of text, and the way from the point that it is drawn at to the start of its baseline.
struct Aligned {
    line: TextLine,
    shift: Vec2,
}

fn font_of(state: &CanvasState) -> Option<Rc<Font>> {
    let mut declarations = vec![("font", &*state.font)];
    let others = [
        ("letter-spacing", &*state.letter_spacing),
        ("word-spacing", &*state.word_spacing),
        ("font-kerning", &*state.font_kerning),
    ];
    declarations.extend(others.into_iter().filter(|(_, value)| !matches!(*value, "0px" | "auto")));
    Some(cssom::style_from(&declarations, &ComputedStyle::initial())?.font)
}

fn align(engine: &mut Engine, state: &CanvasState, text: &str) -> Option<Aligned> {
    let (font, rtl) = (font_of(state)?, state.direction == "rtl");
    let text = text.replace(|character: char| character.is_ascii_whitespace(), " ");
    // Whichever fonts the text falls back to, its baselines are those of the first.
    let metrics = TextLine::shape(&mut engine.text, &font, " ", false)?.metrics;
    let (runs, advance) = TextLine::shape(&mut engine.text, &font, &text, rtl)
        .map_or((Vec::new(), 0.0), |line| (line.runs, line.advance));
    let share = match (state.text_align.as_str(), rtl) {
        ("center", _) => 0.5,
        ("right", _) | ("end", false) | ("start", true) => 1.0,
        _ => 0.0,
    };
    // The em box is divided as the font's ascent and descent are.
    let size = font.font_size;
    let above = size * metrics.ascent / (metrics.ascent + metrics.descent).max(1.0);
    let drop = match state.text_baseline.as_str() {
        "top" => above,
        "hanging" => metrics.ascent * HANGING,
        "middle" => above - size / 2.0,
        "bottom" => above - size,
        "ideographic" => -metrics.descent,
        _ => 0.0,
    };
    let shift = Vec2::new(f64::from(-advance * share), drop.into());
    Some(Aligned { line: TextLine { runs, advance, metrics }, shift })
}

/// The glyphs, and the transform that aligns them on the origin.
pub(super) fn place(
    engine: &mut Engine,
    state: &CanvasState,
    text: &str,
    most: Option<f64>,
) -> (Vec<GlyphRun>, Affine) {
    let Some(Aligned { line, shift }) = align(engine, state, text) else {
        return (Vec::new(), Affine::IDENTITY);
    };
    let squeeze = most.map_or(1.0, |most| (most / f64::from(line.advance)).min(1.0));
    (line.runs, Affine::scale_non_uniform(squeeze, 1.0) * Affine::translate(shift))
}

/// <https://html.spec.whatwg.org/multipage/canvas.html#textmetrics>
pub(super) fn measure(engine: &mut Engine, state: &CanvasState, text: &str) -> TextMetrics {
    let Some(Aligned { line, shift }) = align(engine, state, text) else {
        return TextMetrics::default();
    };
    let glyphs = line.runs.iter().flat_map(glyph_bounds);
    let ink = glyphs.reduce(|all, each| all.union(each)).unwrap_or_default() + shift;
    let (ascent, descent) = (f64::from(line.metrics.ascent), f64::from(line.metrics.descent));
    TextMetrics {
        width: line.advance.into(),
        font_bounding_box_ascent: ascent - shift.y,
        font_bounding_box_descent: descent + shift.y,
        actual_bounding_box_ascent: -ink.y0,
        actual_bounding_box_descent: ink.y1,
        actual_bounding_box_left: -ink.x0,
        actual_bounding_box_right: ink.x1,
        hanging_baseline: ascent * f64::from(HANGING) - shift.y,
        alphabetic_baseline: -shift.y,
        ideographic_baseline: -descent - shift.y,
    }
}

fn glyph_bounds(run: &GlyphRun) -> Vec<Rect> {
    let Ok(font) = FontRef::from_index(run.font.data.as_ref(), run.font.index) else {
        return Vec::new();
    };
    let coords: Vec<_> = run.coords.iter().map(|&bits| NormalizedCoord::from_bits(bits)).collect();
    let metrics = font.glyph_metrics(Size::new(run.size), &coords[..]);
    let bounds = run.glyphs.iter().filter_map(|glyph| {
        let own = metrics.bounds(glyph.id.into()).filter(|own| own.x_max > own.x_min)?;
        let [x0, y0, x1, y1] =
            [glyph.x + own.x_min, glyph.y - own.y_max, glyph.x + own.x_max, glyph.y - own.y_min]
                .map(f64::from);
        Some(Rect::new(x0, y0, x1, y1))
    });
    bounds.collect()
}
