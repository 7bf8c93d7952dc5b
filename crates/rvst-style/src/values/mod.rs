//! Computed values: plain data, in CSS pixels, degrees and milliseconds. Percentages are fractions.
#![allow(missing_docs, reason = "variants and fields carry their CSS names")]

mod color;
mod content;
mod effects;
mod font;
mod grid;
mod image;
mod keywords;
mod length;
mod shape;
mod timing;
mod transform;

pub use self::color::*;
pub use content::*;
pub use effects::*;
pub use font::*;
pub use grid::*;
pub use image::*;
pub use keywords::*;
pub use length::*;
pub use shape::*;
pub use timing::*;
pub use transform::*;

/// A shared list. An empty one stands for `none`.
pub type List<T> = std::rc::Rc<[T]>;
/// A shared name or string.
pub type Name = std::rc::Rc<str>;
