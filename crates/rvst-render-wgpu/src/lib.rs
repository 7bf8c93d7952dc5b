//! Draws a display list to a texture on the GPU.

mod builder;
mod device;
mod filters;
mod renderer;

pub use device::{Adapters, Gpu, GpuError};
pub use renderer::GpuRenderer;
pub use wgpu;
