//! Puts display lists on the screen, through the GPU while it works and through the CPU otherwise.

mod cpu;
mod gpu;

use std::sync::Arc;

use rvst_display_list::DisplayList;
use rvst_render_wgpu::Adapters;
use rvst_traits::{Renderer, WindowEvent, WindowOptions};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

use self::cpu::CpuPresenter;
use self::gpu::GpuPresenter;
use crate::failure::Failure;

pub(crate) struct Presenter {
    window: Arc<Window>,
    gpu: Option<GpuPresenter>,
    /// What opens the GPU again after it is lost.
    reopening: (Adapters, bool),
    cpu: Option<CpuPresenter>,
    latest: Option<Arc<DisplayList>>,
}

impl Presenter {
    pub(crate) fn new(window: Arc<Window>, options: &WindowOptions) -> Result<Self, Failure> {
        let open = |adapters| GpuPresenter::new(window.clone(), adapters, options.transparent);
        let gpu = match options.renderer {
            Renderer::Gpu => Some(open(Adapters::Any)?),
            Renderer::Auto if may_have_hardware_gpu() => open(Adapters::Hardware).ok(),
            Renderer::Auto | Renderer::Cpu => None,
        };
        // A failure shows when the first frame tries again.
        let cpu = gpu.is_none().then(|| CpuPresenter::new(window.clone()).ok()).flatten();
        let adapters = if matches!(options.renderer, Renderer::Gpu) {
            Adapters::Any
        } else {
            Adapters::Hardware
        };
        Ok(Self { window, gpu, reopening: (adapters, options.transparent), cpu, latest: None })
    }

    /// Shows a new list, or with none, puts the last one back after the system has erased it.
    pub(crate) fn show(
        &mut self,
        list: Option<Arc<DisplayList>>,
        listener: &mut impl FnMut(WindowEvent),
    ) -> Result<(), Failure> {
        let exposed = list.is_none();
        self.latest = list.or(self.latest.take());
        let Some(list) = &self.latest else { return Ok(()) };
        if !suits_buffer_scale(&self.window, list) {
            return Ok(());
        }
        if let Some(gpu) = &mut self.gpu {
            let Err(error) = gpu.show(list) else { return Ok(()) };
            // A driver's reset or update loses the device, and a new one then works.
            self.gpu = None;
            let (adapters, transparent) = self.reopening;
            let again = GpuPresenter::new(self.window.clone(), adapters, transparent);
            if let Ok(gpu) = again.and_then(|mut gpu| gpu.show(list).map(|()| gpu)) {
                self.gpu = Some(gpu);
                return Ok(());
            }
            listener(WindowEvent::Warning(format!("drawing on the CPU from now on: {error}")));
        }
        let cpu = self.cpu.take().map_or_else(|| CpuPresenter::new(self.window.clone()), Ok);
        let shown = cpu.and_then(|cpu| self.cpu.insert(cpu).show(list, exposed));
        Ok(shown?)
    }
}

/// Wayland forbids a buffer that the surface's scale does not divide. Such a frame was made before
/// the scale changed, so another is on its way.
/// <https://wayland.freedesktop.org/docs/html/apa.html#protocol-spec-wl_surface-request-set_buffer_scale>
fn suits_buffer_scale(window: &Window, list: &DisplayList) -> bool {
    let handle = window.window_handle().map(|handle| handle.as_raw());
    let (scale, size) = (window.scale_factor(), window.inner_size());
    let divides = |side: u32| f64::from(side) % scale == 0.0;
    !matches!(handle, Ok(RawWindowHandle::Wayland(_)))
        || scale.fract() != 0.0
        || (list.area.width(), list.area.height()) == (size.width, size.height)
        || (divides(list.area.width()) && divides(list.area.height()))
}

/// Loading Vulkan's drivers costs tens of milliseconds and megabytes, so first look for a device.
fn may_have_hardware_gpu() -> bool {
    let devices = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
    !cfg!(target_os = "linux") || devices.iter().any(|path| std::path::Path::new(path).exists())
}
