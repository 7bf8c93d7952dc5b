//! Fonts, shaping and text boundaries.
//!
//! A [`FontSpec`] names what CSS asks for. A [`Measure`] resolves it to a [`Font`] and shapes strings
//! in it; [`TextSystem`] is the one for real fonts. [`Segmenter`] finds where lines may break and how
//! text is ordered. Line boxes are built from these by the layout crate.

mod boundaries;
mod cache;
mod cells;
mod face;
mod fonts;
mod intercepts;
mod palette;
mod segmenter;
mod shaped;
mod shaping;
mod spec;
mod system;
mod unspaced;

use std::rc::Rc;

pub use boundaries::{grapheme_boundary, word_around, word_boundary};
pub use cells::{CellText, columns_of};
pub use face::{Face, FontMetrics};
pub use fonts::{FaceDescriptors, FaceId, FaceStatus, FontError, FontFile};
pub use palette::{BasePalette, Palette};
pub use segmenter::{
    BreakRules, Language, Segmenter, Strictness, WordBreak, may_reorder, visual_order,
};
pub use shaped::{Glyph, Justify, PlacedGlyph, Shaped, is_justifiable};
pub use spec::{Family, FontSpec, Generic, Orientation, Slant, Tag};
pub use system::{Font, TextSystem};

/// Measures text for layout. [`CellText`] does so for a terminal.
pub trait Measure {
    /// Resolves a request to a font. Equal requests mostly give the same `Rc`.
    fn font(&mut self, spec: &FontSpec) -> Rc<Font>;

    /// Shapes text that runs in one direction and holds no line break.
    fn shape(&mut self, font: &Rc<Font>, text: &str, rtl: bool) -> Rc<Shaped>;

    /// Changes whenever fonts and shapes that were handed out earlier have gone stale.
    fn generation(&self) -> u64;

    /// Forgets the shapes of text that is no longer shown.
    fn release_unused(&mut self) {}
}
