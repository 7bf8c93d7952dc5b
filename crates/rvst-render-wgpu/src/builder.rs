//! The display list's back end on `vello_gpu`, and the textures that its pictures live in.

use glifo::Glyph;
use peniko::kurbo::{Affine, Rect};
use peniko::{BlendMode, ImageBrush, ImageSampler};
use rustc_hash::FxHashMap;
use rvst_display_list::{Bitmap, Brush, GlyphRun, PixelRect, Shadow, Shape};
use rvst_render_cpu::scene::{Backend, Filtering, Pass, Projecting};
use vello_common::geometry::RectU16;
use vello_common::paint::ImageSource;
use vello_gpu::{
    ClearSettings, RenderSize, RenderTargetConfig, Renderer, Resources, Scene, TargetInit,
    TextureBindings, TextureId,
};
use wgpu::util::DeviceExt;

use crate::renderer::{FORMAT, texture_descriptor};
use crate::{Gpu, GpuError};

/// Past this many bytes of textures, those that the latest frame did not use are dropped.
const TEXTURE_BUDGET: usize = 64 << 20;

struct Uploaded {
    bytes: usize,
    used: bool,
}

pub(crate) struct Builder {
    pub(crate) gpu: Gpu,
    renderer: Renderer,
    scene: Scene,
    /// Scenes that are not being recorded, kept for their buffers.
    spare_scenes: Vec<Scene>,
    resources: Resources,
    bindings: TextureBindings,
    uploaded: FxHashMap<u64, Uploaded>,
    /// The results of filters that scenes being recorded paint with.
    filtered: Vec<TextureId>,
    /// It is compiled when the first filter is met.
    pub(crate) filter_pipeline: Option<wgpu::RenderPipeline>,
    pub(crate) filter_passes: u64,
    /// The first thing that has gone wrong in this frame.
    failure: Option<GpuError>,
}

impl Builder {
    pub(crate) fn new(gpu: Gpu) -> Self {
        let config = RenderTargetConfig { format: FORMAT, width: 1, height: 1 };
        let (renderer, resources) = Renderer::new(&gpu.device, &config);
        Self {
            gpu,
            renderer,
            scene: Scene::new(1, 1),
            spare_scenes: Vec::new(),
            resources,
            bindings: TextureBindings::new(),
            uploaded: FxHashMap::default(),
            filtered: Vec::new(),
            filter_pipeline: None,
            filter_passes: 0,
            failure: None,
        }
    }

    /// Draws a region into a new texture. It may be called while another is being recorded.
    pub(crate) fn draw(&mut self, pass: Pass<'_>, region: PixelRect) -> wgpu::Texture {
        let size = RenderSize { width: region.width() as u16, height: region.height() as u16 };
        let fresh = self.spare_scenes.pop().unwrap_or_else(|| Scene::new(1, 1));
        let (outer, outer_filtered) =
            (std::mem::replace(&mut self.scene, fresh), self.filtered.len());
        self.scene.reset_and_resize(size.width, size.height);
        pass.play(region, self);

        let Gpu { device, queue, .. } = &self.gpu;
        let texture = device.create_texture(&texture_descriptor(region.width(), region.height()));
        let mut encoder = device.create_command_encoder(&Default::default());
        let rendered = self.renderer.render(
            &self.scene,
            &mut self.resources,
            device,
            queue,
            &mut encoder,
            &size,
            &texture.create_view(&Default::default()),
            None,
            &self.bindings,
            TargetInit::Clear(ClearSettings::Viewport { color: peniko::Color::TRANSPARENT }),
        );
        queue.submit([encoder.finish()]);
        self.failure = self.failure.take().or(rendered.err().map(GpuError::from_cause));
        self.filtered.drain(outer_filtered..).for_each(|id| _ = self.bindings.remove(id));
        self.spare_scenes.push(std::mem::replace(&mut self.scene, outer));
        texture
    }

    pub(crate) fn end_frame(&mut self) -> Result<(), GpuError> {
        let bytes: usize = self.uploaded.values().map(|texture| texture.bytes.max(1 << 16)).sum();
        self.uploaded.retain(|&id, texture| {
            let keep = std::mem::take(&mut texture.used) || bytes <= TEXTURE_BUDGET;
            if !keep {
                self.bindings.remove(TextureId(id));
            }
            keep
        });
        self.failure.take().map_or(Ok(()), Err)
    }

    fn upload(&mut self, bitmap: &Bitmap) -> ImageSource {
        let (id, width, height) = (TextureId(bitmap.id()), bitmap.width(), bitmap.height());
        let texture = self.uploaded.entry(bitmap.id()).or_insert_with(|| {
            let bytes = bitmap.pixmap().data_as_u8_slice();
            let descriptor = texture_descriptor(width.into(), height.into());
            let Gpu { device, queue, .. } = &self.gpu;
            let texture =
                device.create_texture_with_data(queue, &descriptor, Default::default(), bytes);
            self.bindings.insert(id, texture.create_view(&Default::default()));
            Uploaded { bytes: bytes.len(), used: true }
        });
        texture.used = true;
        ImageSource::external_texture(id, RectU16 { x0: 0, y0: 0, x1: width, y1: height }, true)
    }

    fn fill_with(
        &mut self,
        texture: &wgpu::Texture,
        (rect, sampler, place): (Rect, ImageSampler, Affine),
    ) {
        // Bitmaps count up from one, so these never meet them.
        let id = TextureId(u64::MAX - self.filtered.len() as u64);
        self.filtered.push(id);
        self.bindings.insert(id, texture.create_view(&Default::default()));
        let whole =
            RectU16 { x0: 0, y0: 0, x1: texture.width() as u16, y1: texture.height() as u16 };
        let image = ImageSource::external_texture(id, whole, true);
        self.scene.set_paint(ImageBrush { image, sampler });
        self.scene.set_paint_transform(place);
        self.scene.fill_rect(&rect);
    }

    fn set_brush(&mut self, brush: &Brush) {
        let (paint, transform): (vello_common::paint::PaintType, _) = match brush {
            Brush::Solid(color) => ((*color).into(), Affine::IDENTITY),
            Brush::Gradient(gradient) => (gradient.0.clone().into(), gradient.1),
            Brush::Image(image) => {
                (ImageBrush { image: self.upload(&image.0), sampler: image.1 }.into(), image.2)
            }
        };
        self.scene.set_paint(paint);
        self.scene.set_paint_transform(transform);
    }
}

impl Backend for Builder {
    rvst_render_cpu::vello_backend!();

    fn filtered(&mut self, job: &Filtering<'_>) {
        let texture = self.filter(job);
        self.fill_with(&texture, (job.shown, job.sampler, job.place));
    }

    fn projected(&mut self, job: &Projecting<'_>) {
        let texture = self.project(job);
        self.fill_with(&texture, job.paint());
    }

    fn shadow(&mut self, shadow: &Shadow) {
        let Shadow { region, rect, radius, sigma, inverted, color } = shadow;
        self.push_clip(region);
        self.set_brush(&Brush::Solid(*color));
        self.scene.fill_blurred_rounded_rect(rect, *radius, *sigma, *inverted);
        if *inverted {
            // Vello draws only near the rectangle; beyond that an inverted shadow is solid.
            let near = rect.inflate(2.5 * f64::from(*sigma), 2.5 * f64::from(*sigma));
            let beyond = Shape::Rect(region.bounds().union(near)).without(&Shape::Rect(near));
            self.fill(&beyond, &Brush::Solid(*color));
        }
        self.pop_clip();
    }
}
