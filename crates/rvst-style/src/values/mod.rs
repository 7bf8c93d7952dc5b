//! Computed values: plain data, in CSS pixels, degrees and milliseconds. Percentages are fractions.
#![allow(missing_docs, reason = "variants and fields carry their CSS names")]

mod anchor;
mod color;
mod content;
mod counter_style;
mod effects;
mod font;
mod grid;
mod image;
mod keywords;
mod length;
mod offset_path;
mod outline;
mod shape;
mod timeline;
mod timing;
mod transform;
mod writing_mode;

pub use self::color::*;
pub use anchor::*;
pub use content::*;
pub use counter_style::*;
pub use effects::*;
pub use font::*;
pub use grid::*;
pub use image::*;
pub use keywords::*;
pub use length::*;
pub use offset_path::*;
pub use outline::rounded_outline;
pub use shape::*;
pub use timeline::*;
pub use timing::*;
pub use transform::*;
pub use writing_mode::*;

/// A shared list. An empty one stands for `none`.
pub type List<T> = std::rc::Rc<[T]>;
/// A shared name or string.
pub type Name = std::rc::Rc<str>;
