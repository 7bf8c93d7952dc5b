//! Measures text in the cells of a terminal, where every font is the same.

use std::rc::Rc;

use rvst_core::CELL;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::{Font, FontMetrics, FontSpec, Glyph, Measure, Shaped};

/// The baseline is the bottom of the row, so that whatever stands on it stays on the grid.
const METRICS: FontMetrics = FontMetrics {
    ascent: CELL.height,
    descent: 0.0,
    line_gap: 0.0,
    x_height: CELL.height,
    cap_height: CELL.height,
    average_width: CELL.width,
    max_width: CELL.width,
    underline_offset: 0.0,
    underline_thickness: 1.0,
};

/// How many columns a grapheme takes. A control character takes one, for the sign that shows it.
pub fn columns_of(grapheme: &str) -> usize {
    match grapheme.chars().next() {
        None | Some('\u{AD}') => 0,
        Some(first) if grapheme.len() == 1 || first.is_control() => 1,
        Some(_) => grapheme.width().min(2),
    }
}

/// Shapes each grapheme to one glyph, whose id is its offset in the text.
pub struct CellText(Rc<Font>);

impl Default for CellText {
    fn default() -> Self {
        Self(Rc::new(Font::with_metrics(FontSpec::new(Vec::new(), CELL.height), METRICS)))
    }
}

impl Measure for CellText {
    fn font(&mut self, _: &FontSpec) -> Rc<Font> {
        self.0.clone()
    }

    fn shape(&mut self, _: &Rc<Font>, text: &str, rtl: bool) -> Rc<Shaped> {
        let mut end = 0.0;
        let mut glyph = |at: usize, columns: usize| {
            end += columns as f32 * CELL.width;
            Glyph { id: at as u32, cluster: at as u32, end }
        };
        let glyphs = match text.is_ascii() {
            true => (0..text.len()).map(|at| glyph(at, 1)).collect(),
            false => {
                text.grapheme_indices(true).map(|(at, each)| glyph(at, columns_of(each))).collect()
            }
        };
        let (offsets, faces) = Default::default();
        Rc::new(Shaped {
            text: text.into(),
            rtl,
            glyphs,
            offsets,
            faces,
            orientation: Default::default(),
        })
    }

    fn generation(&self) -> u64 {
        0
    }
}
