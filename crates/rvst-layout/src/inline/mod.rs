//! Inline layout: from the pieces of a paragraph to lines of fragments.

mod paragraph;
mod whitespace;

pub use paragraph::{Fragment, FragmentKind, GlyphRun, Line, Paragraph, Symbol, TextFragment};
pub(crate) use paragraph::{Item, ItemKind, Piece, PieceKind};
pub(crate) use whitespace::{TextMode, collapses_spaces, is_space};
