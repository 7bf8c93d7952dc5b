//! Puts display lists on the screen, through the GPU while it works and through the CPU otherwise.

mod cpu;
mod gpu;

use std::sync::Arc;

use rvst_display_list::DisplayList;
use rvst_render_wgpu::Adapters;
use rvst_traits::{Renderer, WindowEvent, WindowOptions};
use winit::window::Window;

use self::cpu::CpuPresenter;
use self::gpu::GpuPresenter;
use crate::failure::Failure;

pub(crate) struct Presenter {
    window: Arc<Window>,
    gpu: Option<GpuPresenter>,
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
        Ok(Self { window, gpu, cpu, latest: None })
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
        if let Some(gpu) = &mut self.gpu {
            let Err(error) = gpu.show(list) else { return Ok(()) };
            listener(WindowEvent::Warning(format!("drawing on the CPU from now on: {error}")));
            self.gpu = None;
        }
        let cpu = self.cpu.take().map_or_else(|| CpuPresenter::new(self.window.clone()), Ok);
        let shown = cpu.and_then(|cpu| self.cpu.insert(cpu).show(list, exposed));
        Ok(shown?)
    }
}

/// Loading Vulkan's drivers costs tens of milliseconds and megabytes, so first look for a device.
fn may_have_hardware_gpu() -> bool {
    let devices = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
    !cfg!(target_os = "linux") || devices.iter().any(|path| std::path::Path::new(path).exists())
}
