//! Shapes the text of menus.

use rvst_display_list::{Glyph, GlyphRun};
use rvst_text::{Family, FontSpec, Generic, TextSystem};

const FONT_SIZE: f32 = 13.0;
/// From the middle of a line to its baseline.
pub(crate) const BASELINE: f32 = 4.5;

pub(crate) struct Labels {
    system: TextSystem,
    font: FontSpec,
}

impl Default for Labels {
    fn default() -> Self {
        // RVST carries Inter, so most menus need not wait for a list of the system's fonts.
        let families = vec![Family::Named("Inter".into()), Family::Generic(Generic::SystemUi)];
        Self { system: TextSystem::default(), font: FontSpec::new(families, FONT_SIZE) }
    }
}

impl Labels {
    pub(crate) fn width(&mut self, text: &str) -> f32 {
        self.system.shape_line(&self.font, text, false).iter().map(|piece| piece.width()).sum()
    }

    /// The text, or as much of it as fits before an ellipsis.
    pub(crate) fn fit(&mut self, text: &str, width: f32) -> String {
        if self.width(text) <= width {
            return text.to_owned();
        }
        let ends: Vec<_> = text.char_indices().map(|(at, _)| at).collect();
        let fitting =
            ends.partition_point(|&end| self.width(&format!("{}…", &text[..end])) <= width);
        format!("{}…", &text[..ends.get(fitting.saturating_sub(1)).copied().unwrap_or(0)])
    }

    /// Glyphs that start at the origin, on the baseline, in device pixels.
    pub(crate) fn runs(&mut self, text: &str, scale: f32) -> Vec<GlyphRun> {
        let (mut runs, mut advance) = (Vec::new(), 0.0);
        for piece in self.system.shape_line(&self.font, text, false) {
            let whole = 0..piece.text.len();
            runs.extend(piece.runs(whole.clone()).map(|(face, part)| {
                GlyphRun {
                    font: face.data.clone(),
                    size: face.size * scale,
                    coords: face.coords.to_vec(),
                    embolden: face.embolden,
                    skew: face.skew,
                    stroke: None,
                    glyphs: (piece.place(whole.clone(), part, 0.0))
                        .map(|it| Glyph { id: it.id, x: (it.x + advance) * scale, y: it.y * scale })
                        .collect(),
                }
            }));
            advance += piece.width();
        }
        runs
    }
}
