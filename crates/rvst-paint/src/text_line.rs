//! One line of text as glyph runs, for canvases, which have no paragraphs.

use rvst_display_list::{Glyph, GlyphRun};
use rvst_text::{Face, FontMetrics, TextSystem};

/// Filled glyphs of a face, enlarged by `scale`.
pub(crate) fn glyph_run(face: &Face, scale: f32, glyphs: Vec<Glyph>) -> GlyphRun {
    GlyphRun {
        font: face.data.clone(),
        size: face.size * scale,
        coords: face.coords.to_vec(),
        embolden: face.embolden,
        skew: face.skew,
        stroke: None,
        glyphs,
    }
}

/// Glyphs that start at the origin, on the baseline.
pub struct TextLine {
    /// The glyphs.
    pub runs: Vec<GlyphRun>,
    /// How far they move the pen.
    pub advance: f32,
    /// Those of the first face.
    pub metrics: FontMetrics,
}

impl TextLine {
    /// Shapes text, unless there is none.
    pub fn shape(
        system: &mut TextSystem,
        font: &rvst_style::Font,
        text: &str,
        rtl: bool,
    ) -> Option<Self> {
        let (mut runs, mut advance, mut metrics) = (Vec::new(), 0.0, None);
        for shaped in system.shape_line(&rvst_layout::font_spec(font), text, rtl) {
            let whole = 0..shaped.text.len();
            for (face, part) in shaped.runs(whole.clone()) {
                let glyphs = shaped.place(whole.clone(), part, 0.0).map(|glyph| Glyph {
                    id: glyph.id,
                    x: glyph.x + advance,
                    y: glyph.y,
                });
                runs.push(glyph_run(face, 1.0, glyphs.collect()));
                metrics.get_or_insert(face.metrics);
            }
            advance += shaped.width();
        }
        Some(Self { runs, advance, metrics: metrics? })
    }
}
