//! One line of text as glyph runs, for SVG and canvases, which have no paragraphs.

use rvst_text::{FontMetrics, TextSystem};

use super::{Glyph, GlyphRun};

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
                runs.push(GlyphRun::of_face(face, 1.0, glyphs.collect()));
                metrics.get_or_insert(face.metrics);
            }
            advance += shaped.width();
        }
        Some(Self { runs, advance, metrics: metrics? })
    }
}
