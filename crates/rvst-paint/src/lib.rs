//! Stacking, painting boxes into a display list, and hit testing.
//!
//! Painting and hit testing are two visitors of one walk over the boxes, so that what is on top
//! for the eye is on top for the pointer. The walk skips whatever lies outside the area asked for.

mod boxes;
mod captures;
pub mod font_faces;
mod hit;
pub mod images;
mod lookahead;
mod painter;
mod place;
mod planes;
mod stacking;
pub mod svg;
mod text_line;

pub use boxes::clip::effect_clips;
pub use boxes::effects::blend_mode;
pub use boxes::filters::convert as convert_filters;
pub use captures::{Captured, Captures};
pub use hit::HitMode;
pub use painter::Highlight;
pub use place::Placement;
use rvst_core::Viewport;
use rvst_layout::BoxTree;
use rvst_style::StyleEngine;
use rvst_text::TextSystem;
use rvst_tree::Document;
pub use stacking::{PlacedBox, Visitor, Walk};
pub use text_line::TextLine;

/// A document whose styles and boxes are up to date.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Page<'a> {
    pub document: &'a Document,
    pub styles: &'a StyleEngine,
    pub boxes: &'a BoxTree,
    pub viewport: Viewport,
}

/// What painting keeps between frames.
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Assets<'a> {
    pub text: &'a mut TextSystem,
    pub images: &'a mut images::Images,
}

impl Assets<'_> {
    /// The same assets, for a shorter while.
    pub fn reborrow(&mut self) -> Assets<'_> {
        Assets { text: self.text, images: self.images }
    }
}
