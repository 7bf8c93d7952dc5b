//! Inline layout: from the pieces of a paragraph to lines of fragments.

mod align;
mod breaker;
mod casing;
mod compose;
mod ellipsis;
mod emphasis;
mod first_line;
mod fragments;
mod initial_letter;
mod label;
mod lines;
mod metrics;
mod opportunities;
mod paragraph;
mod prepare;
mod whitespace;
mod widths;

pub(crate) use compose::alignment_share;
pub(crate) use initial_letter::FittedLetter;
pub(crate) use metrics::{oriented, strut, synthesized_baseline};
pub use paragraph::{Fragment, FragmentKind, GlyphRun, Line, Paragraph, Symbol, TextFragment};
pub(crate) use paragraph::{Item, ItemKind, Piece, PieceKind};
pub(crate) use whitespace::{TextMode, collapses_spaces, is_space};
