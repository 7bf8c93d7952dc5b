//! Copies the GPU renderer's texture to the window's swap chain.

use std::sync::Arc;

use rvst_display_list::DisplayList;
use rvst_render_wgpu::wgpu::util::TextureBlitter;
use rvst_render_wgpu::wgpu::{self, CompositeAlphaMode, CurrentSurfaceTexture, TextureFormat};
use rvst_render_wgpu::{Adapters, Gpu, GpuError, GpuRenderer};
use winit::window::Window;

pub(super) struct GpuPresenter {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    configured: bool,
    renderer: GpuRenderer,
    blitter: TextureBlitter,
}

impl GpuPresenter {
    pub(super) fn new(
        window: Arc<Window>,
        adapters: Adapters,
        transparent: bool,
    ) -> Result<Self, GpuError> {
        let instance = Gpu::instance(transparent);
        let surface = instance.create_surface(window.clone()).map_err(GpuError::from_cause)?;
        let gpu = Gpu::open(&instance, Some(&surface), adapters)?;
        let unusable = || GpuError("the GPU cannot present 8-bit colour to this window".to_owned());
        let offered = surface.get_capabilities(&gpu.adapter);
        let mut config = surface.get_default_config(&gpu.adapter, 1, 1).ok_or_else(unusable)?;
        // Our pixels are sRGB already, so the surface must not encode them again.
        let formats = [TextureFormat::Bgra8Unorm, TextureFormat::Rgba8Unorm];
        config.format =
            formats.into_iter().find(|each| offered.formats.contains(each)).ok_or_else(unusable)?;
        config.present_mode = wgpu::PresentMode::AutoVsync;
        config.desired_maximum_frame_latency = 1;
        // Metal offers only this one, and Core Animation still takes the pixels as premultiplied.
        let blending = match cfg!(target_os = "macos") {
            true => CompositeAlphaMode::PostMultiplied,
            false => CompositeAlphaMode::PreMultiplied,
        };
        if transparent && offered.alpha_modes.contains(&blending) {
            config.alpha_mode = blending;
        }
        let blitter = TextureBlitter::new(&gpu.device, config.format);
        Ok(Self {
            window,
            surface,
            config,
            configured: false,
            renderer: GpuRenderer::new(gpu),
            blitter,
        })
    }

    pub(super) fn show(&mut self, list: &Arc<DisplayList>) -> Result<(), GpuError> {
        let drawn = self.renderer.show(list)?.create_view(&Default::default());
        let gpu = self.renderer.gpu();
        let size = (list.area.width(), list.area.height());
        if !self.configured || (self.config.width, self.config.height) != size {
            (self.config.width, self.config.height) = size;
            self.surface.configure(&gpu.device, &self.config);
            self.configured = true;
            gpu.check()?;
        }
        let frame = match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) => frame,
            CurrentSurfaceTexture::Suboptimal(frame) => {
                self.configured = false;
                frame
            }
            CurrentSurfaceTexture::Occluded => return Ok(()),
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Outdated => {
                self.configured = false;
                self.window.request_redraw();
                return Ok(());
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err(GpuError("the GPU lost the window's surface".to_owned()));
            }
        };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let target = frame.texture.create_view(&Default::default());
        self.blitter.copy(&gpu.device, &mut encoder, &drawn, &target);
        gpu.queue.submit([encoder.finish()]);
        self.window.pre_present_notify();
        gpu.queue.present(frame);
        gpu.check()
    }
}
