//! Draws the parts of a box.

mod background;
mod border;
mod border_image;
mod broken_picture;
mod caret;
pub(crate) mod clip;
pub(crate) mod effects;
pub(crate) mod filters;
pub(crate) mod frame;
mod gradient;
mod highlights;
mod replaced;
mod scrollbars;
mod shadow;
mod skip_ink;
mod text;
mod tiling;
