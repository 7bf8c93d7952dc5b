//! Draws a display list to pixels on the CPU.
//!
//! The walk over the list, in [`scene`], is shared with the GPU renderer. So are the tables that its
//! filters need, in [`blur`] and [`graph`].

pub mod blur;
mod canvas;
mod circle;
mod curves;
mod direct;
mod filtered;
mod filters;
pub mod graph;
mod projection;
mod renderer;
pub mod scene;
mod shadows;
mod surface;
mod window;

pub use canvas::CanvasRenderer;
pub use renderer::CpuRenderer;
pub use surface::{Surface, screenshot};
pub use vello_cpu::{PixelMetadata, Pixmap};
pub use window::{STACK_BYTES, WindowRenderer};
