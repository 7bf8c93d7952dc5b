//! Boxes: block, flex, grid, inline, table, positioned and scrolled.
//!
//! [`Layout`] builds a [`BoxTree`] from a styled document and keeps it up to date. Painting and the
//! measuring APIs read that tree.

mod build;
mod fonts;
mod foreign;
mod geometry;
mod inline;
mod layout;
mod scroll;
mod skipping;
mod solve;
mod tree;
mod units;

pub use build::NaturalSize;
pub use fonts::{StyleFonts, font_spec, slant};
pub use foreign::ForeignObject;
pub use geometry::{Caret, DomPosition, Plane, Selection, project_rect, transform_rect};
pub use inline::{Fragment, FragmentKind, GlyphRun, Line, Paragraph, Symbol, TextFragment};
pub use layout::{Layout, Stats};
pub use scroll::{PointedPart, ScrollAlign, Scrollbar};
pub use tree::{BoxFlags, BoxId, BoxKind, BoxTree, CollapsedBorder, ColumnPart, LayoutBox};
