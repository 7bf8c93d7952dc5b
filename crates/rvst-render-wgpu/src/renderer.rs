//! Keeps a texture up to date with the latest display list.

use std::sync::Arc;

use rvst_display_list::{DisplayList, PixelRect, damage};
use rvst_render_cpu::Pixmap;
use rvst_render_cpu::scene::Pass;

use crate::builder::Builder;
use crate::{Gpu, GpuError};

pub(crate) const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub(crate) fn texture_descriptor(width: u32, height: u32) -> wgpu::TextureDescriptor<'static> {
    use wgpu::TextureUsages as Usage;
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: Usage::RENDER_ATTACHMENT
            | Usage::TEXTURE_BINDING
            | Usage::COPY_SRC
            | Usage::COPY_DST,
        view_formats: &[],
    }
}

/// Redraws what changed between lists into a texture of premultiplied RGBA.
pub struct GpuRenderer {
    builder: Builder,
    shown: Arc<DisplayList>,
    texture: wgpu::Texture,
}

impl GpuRenderer {
    /// Compiles the pipelines.
    pub fn new(gpu: Gpu) -> Self {
        let texture = gpu.device.create_texture(&texture_descriptor(1, 1));
        Self { builder: Builder::new(gpu), shown: Arc::default(), texture }
    }

    /// How many passes of the filter shader have run.
    pub fn filter_passes(&self) -> u64 {
        self.builder.filter_passes
    }

    /// The device.
    pub fn gpu(&self) -> &Gpu {
        &self.builder.gpu
    }

    /// Brings the texture up to date with a list and returns it.
    pub fn show(&mut self, list: &Arc<DisplayList>) -> Result<&wgpu::Texture, GpuError> {
        if list.area != self.shown.area {
            let descriptor = texture_descriptor(list.area.width(), list.area.height());
            self.texture = self.gpu().device.create_texture(&descriptor);
        }
        // One pass costs a GPU less than several small ones.
        if let Some(region) = damage(&self.shown, list).into_iter().reduce(PixelRect::union) {
            self.draw(list, region)?;
        }
        self.shown = list.clone();
        self.gpu().check().map(|()| &self.texture)
    }

    fn draw(&mut self, list: &DisplayList, region: PixelRect) -> Result<(), GpuError> {
        let patch = self.builder.draw(Pass::whole(list), region);
        let Gpu { device, queue, .. } = self.gpu();
        let mut encoder = device.create_command_encoder(&Default::default());
        let origin = wgpu::Origin3d { x: region.left as u32, y: region.top as u32, z: 0 };
        let target = wgpu::TexelCopyTextureInfo { origin, ..self.texture.as_image_copy() };
        encoder.copy_texture_to_texture(patch.as_image_copy(), target, patch.size());
        queue.submit([encoder.finish()]);
        self.builder.end_frame()
    }

    /// Copies the texture back to memory.
    pub fn read(&self) -> Result<Pixmap, GpuError> {
        let Gpu { device, queue, .. } = self.gpu();
        let size = self.texture.size();
        let stride = (size.width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(stride) * u64::from(size.height),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        let mut encoder = device.create_command_encoder(&Default::default());
        let target = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(self.texture.as_image_copy(), target, size);
        queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., drop);
        device.poll(wgpu::PollType::wait_indefinitely()).map_err(GpuError::from_cause)?;

        let mapped = buffer.get_mapped_range(..).map_err(GpuError::from_cause)?;
        let mut pixmap = Pixmap::new(size.width as u16, size.height as u16);
        let rows = pixmap.data_as_u8_slice_mut().chunks_exact_mut(size.width as usize * 4);
        for (row, padded) in rows.zip(mapped.chunks_exact(stride as usize)) {
            row.copy_from_slice(&padded[..row.len()]);
        }
        Ok(pixmap)
    }
}
