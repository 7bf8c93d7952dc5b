//! Draws a display list to pixels on the CPU.
//!
//! The walk over the list, in [`scene`], is shared with the GPU renderer. Vello has neither colour
//! filters nor backdrop filters, so for both renderers those layers are drawn and filtered here.

mod blur;
mod curves;
mod filtered;
mod filters;
mod renderer;
pub mod scene;
mod shadows;
mod surface;
mod window;

pub use renderer::CpuRenderer;
pub use surface::{Surface, screenshot};
pub use vello_cpu::Pixmap;
pub use window::{STACK_BYTES, WindowRenderer};
