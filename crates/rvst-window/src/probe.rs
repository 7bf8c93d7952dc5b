//! Tries the display and the GPU without opening a window.

use rvst_render_wgpu::{Adapters, Gpu, GpuError};
use rvst_traits::ShellError;

use crate::event_loop::create_event_loop;

/// What the platform said, without the advice that an app would print.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NoDisplay(String);

/// Connects to the display. A process that has done so cannot open a window afterwards.
pub fn display() -> Result<String, NoDisplay> {
    match create_event_loop() {
        Ok(_) => {
            let named = ["WAYLAND_DISPLAY", "DISPLAY"]
                .into_iter()
                .find_map(|name| Some(format!("{name}={}", std::env::var(name).ok()?)));
            Ok(named.unwrap_or_else(|| "connected".to_owned()))
        }
        Err(ShellError::NoDisplay(cause)) => Err(NoDisplay(cause)),
        Err(error) => Err(NoDisplay(error.to_string())),
    }
}

/// The name of the adapter that would be used, and whether it is real hardware.
pub fn gpu() -> Result<(String, bool), GpuError> {
    let instance = Gpu::instance(false);
    let open =
        |adapters| Gpu::open(&instance, None, adapters).map(|gpu| gpu.adapter.get_info().name);
    open(Adapters::Hardware)
        .map(|name| (name, true))
        .or_else(|_| open(Adapters::Any).map(|name| (name, false)))
}
