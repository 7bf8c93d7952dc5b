//! Queries of a finished layout.

mod caret;
mod line_motion;
mod mapping;
mod metrics;
mod rects;
mod selection;
mod transforms;

pub use caret::Caret;
pub use mapping::transform_rect;
pub use selection::{DomPosition, Selection};
pub use transforms::{Plane, project_rect};
