//! Questions about a finished layout.

mod mapping;
mod rects;
mod selection;

pub use mapping::transform_rect;
pub use selection::{DomPosition, Selection};
