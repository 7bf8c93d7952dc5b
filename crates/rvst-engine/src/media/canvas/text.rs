//! Text on a canvas.

use peniko::kurbo::{Affine, Rect};
use rvst_display_list::GlyphRun;
use rvst_paint::TextLine;
use rvst_protocol::services::canvas::{CanvasState, TextMetrics};
use skrifa::instance::{NormalizedCoord, Size};
use skrifa::{FontRef, MetadataProvider};

use crate::Engine;

pub(super) fn parse_font(text: &str) -> Option<std::rc::Rc<rvst_style::Font>> {
    rvst_style::cssom::parse_font(text, &rvst_style::ComputedStyle::initial())
}

fn shape(engine: &mut Engine, font: &str, text: &str, rtl: bool) -> Option<TextLine> {
    let text = text.replace(|character: char| character.is_ascii_whitespace(), " ");
    TextLine::shape(&mut engine.text, &*parse_font(font)?, &text, rtl)
}

/// The glyphs, and the transform that aligns them on the origin.
pub(super) fn place(
    engine: &mut Engine,
    state: &CanvasState,
    text: &str,
    most: Option<f64>,
) -> (Vec<GlyphRun>, Affine) {
    let rtl = state.direction == "rtl";
    let Some(TextLine { runs, advance, metrics }) = shape(engine, &state.font, text, rtl) else {
        return (Vec::new(), Affine::IDENTITY);
    };
    let squeeze = most.map_or(1.0, |most| (most / f64::from(advance)).min(1.0));
    let share = match (state.text_align.as_str(), rtl) {
        ("center", _) => 0.5,
        ("right", _) | ("end", false) | ("start", true) => 1.0,
        _ => 0.0,
    };
    // The em box is divided as the font's ascent and descent are.
    let size = runs.first().map_or(0.0, |run| run.size);
    let above = size * metrics.ascent / (metrics.ascent + metrics.descent).max(1.0);
    let drop = match state.text_baseline.as_str() {
        "top" => above,
        "hanging" => metrics.ascent * 0.8,
        "middle" => above - size / 2.0,
        "bottom" => above - size,
        "ideographic" => -metrics.descent,
        _ => 0.0,
    };
    (
        runs,
        Affine::scale_non_uniform(squeeze, 1.0)
            * Affine::translate((f64::from(-advance * share), f64::from(drop))),
    )
}

pub(super) fn measure(engine: &mut Engine, font: &str, text: &str) -> TextMetrics {
    let line = shape(engine, font, text, false);
    let metrics = shape(engine, font, " ", false).map(|line| line.metrics).unwrap_or_default();
    let ink = line
        .iter()
        .flat_map(|line| &line.runs)
        .flat_map(glyph_bounds)
        .reduce(|all, each| all.union(each))
        .unwrap_or_default();
    TextMetrics {
        width: line.map_or(0.0, |line| line.advance).into(),
        font_bounding_box_ascent: metrics.ascent.into(),
        font_bounding_box_descent: metrics.descent.into(),
        actual_bounding_box_ascent: -ink.y0,
        actual_bounding_box_descent: ink.y1,
        actual_bounding_box_left: -ink.x0,
        actual_bounding_box_right: ink.x1,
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
