//! Text on a canvas.

use std::rc::Rc;

use peniko::kurbo::{Affine, Rect, Vec2};
use rustc_hash::FxHashMap;
use rvst_display_list::GlyphRun;
use rvst_paint::TextLine;
use rvst_protocol::services::canvas::{CanvasState, TextMetrics};
use rvst_style::{ComputedStyle, Font, cssom};
use rvst_text::{FontMetrics, Measure};
use skrifa::instance::{NormalizedCoord, Size};
use skrifa::{FontRef, MetadataProvider};

use super::Context;
use crate::Engine;

pub(super) fn parse_font(text: &str) -> Option<Rc<Font>> {
    cssom::parse_font(text, &ComputedStyle::initial())
}

/// Where the hanging baseline lies in a font that has none, as a share of its ascent.
const HANGING: f32 = 0.8;
const KNOWN_FONTS: usize = 256;
const RUNS_PER_SWEEP: u64 = 16_384;

/// A line of text, and the way from the point that it is drawn at to the start of its baseline.
struct Aligned {
    line: TextLine,
    shift: Vec2,
}

/// A font, with its metrics as of some generation of the system's fonts.
pub(super) struct CanvasFont {
    style: Rc<Font>,
    metrics: FontMetrics,
    generation: u64,
}

/// The fonts that have been used lately, by their declarations.
#[derive(Default)]
pub(super) struct Fonts {
    known: FxHashMap<String, Rc<CanvasFont>>,
    /// How many runs had been shaped when the unused ones were last freed.
    swept_at: u64,
}

fn font_of(engine: &mut Engine, state: &CanvasState) -> Option<Rc<CanvasFont>> {
    let declarations = [
        ("font", &*state.font),
        ("letter-spacing", &*state.letter_spacing),
        ("word-spacing", &*state.word_spacing),
        ("font-kerning", &*state.font_kerning),
    ];
    let (key, generation) = (declarations.map(|it| it.1).join("\0"), engine.text.generation());
    let known = &mut engine.media.canvases.fonts.known;
    if let Some(font) = known.get(&key).filter(|font| font.generation == generation) {
        return Some(font.clone());
    }
    if known.len() >= KNOWN_FONTS {
        known.clear();
    }
    let style = cssom::style_from(&declarations, &ComputedStyle::initial())?.font;
    // Whichever fonts the text falls back to, its baselines are those of the first.
    let metrics = TextLine::shape(&mut engine.text, &style, " ", false)?.metrics;
    let font = Rc::new(CanvasFont { style, metrics, generation });
    known.insert(key, font.clone());
    Some(font)
}

fn align(engine: &mut Engine, state: &CanvasState, font: &CanvasFont, text: &str) -> Aligned {
    let (CanvasFont { style: font, metrics, .. }, rtl) = (font, state.direction == "rtl");
    let text = text.replace(|character: char| character.is_ascii_whitespace(), " ");
    // A worker has no frames, after which a page frees what it has shaped.
    let swept_at = &mut engine.media.canvases.fonts.swept_at;
    if engine.text.runs_shaped() >= *swept_at + RUNS_PER_SWEEP {
        *swept_at = engine.text.runs_shaped();
        engine.text.release_unused();
    }
    let (runs, advance) = TextLine::shape(&mut engine.text, font, &text, rtl)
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
    Aligned { line: TextLine { runs, advance, metrics: *metrics }, shift }
}

/// The glyphs, and the transform that aligns them on the origin.
pub(super) fn place(
    engine: &mut Engine,
    context: &mut Context,
    most: f64,
) -> (Vec<GlyphRun>, Affine) {
    let current = context.font.take().filter(|font| font.generation == engine.text.generation());
    context.font = current.or_else(|| font_of(engine, &context.state));
    let Some(font) = &context.font else { return (Vec::new(), Affine::IDENTITY) };
    let Aligned { line, shift } = align(engine, &context.state, font, &context.text);
    let squeeze = (most / f64::from(line.advance)).min(1.0);
    (line.runs, Affine::scale_non_uniform(squeeze, 1.0) * Affine::translate(shift))
}

/// Level text is made as large as it is shown, with its baseline between two rows as in Chromium.
/// Answers the transform that is left.
pub(super) fn fit_to_pixels(runs: &mut [GlyphRun], transform: Affine) -> Affine {
    let [scale, 0.0, 0.0, down, x, y] = transform.as_coeffs() else { return transform };
    if scale != down || scale <= 0.0 {
        return transform;
    }
    for run in runs.iter_mut().filter(|_| scale != 1.0) {
        run.size *= scale as f32;
        for glyph in &mut run.glyphs {
            (glyph.x, glyph.y) = (glyph.x * scale as f32, glyph.y * scale as f32);
        }
    }
    Affine::translate((x, (y + 0.5).floor()))
}

/// <https://html.spec.whatwg.org/multipage/canvas.html#textmetrics>
pub(super) fn measure(engine: &mut Engine, state: &CanvasState, text: &str) -> TextMetrics {
    let Some(font) = font_of(engine, state) else { return TextMetrics::default() };
    let Aligned { line, shift } = align(engine, state, &font, text);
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
