//! Boxes: block, flex, grid, inline, table, positioned and scrolled.

#![allow(dead_code, unused_imports, reason = "the algorithms that fill the tree follow")]

mod geometry;
mod inline;
mod scroll;
mod tree;

pub use geometry::{DomPosition, Selection, transform_rect};
pub use inline::{Fragment, FragmentKind, GlyphRun, Line, Paragraph, Symbol, TextFragment};
pub use scroll::Scrollbar;
pub use tree::{BoxFlags, BoxId, BoxKind, BoxTree, CollapsedBorder, LayoutBox};
