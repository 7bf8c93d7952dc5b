//! The display list's back end on `vello_gpu`, and the textures that its pictures live in.

use glifo::Glyph;
use peniko::kurbo::Affine;
use peniko::{BlendMode, ImageBrush};
use rustc_hash::FxHashMap;
use rvst_display_list::{Bitmap, Brush, GlyphRun, Shadow, Shape};
use rvst_render_cpu::scene::Backend;
use vello_common::geometry::RectU16;
use vello_common::paint::ImageSource;
use vello_gpu::{Resources, Scene, TextureBindings, TextureId};
use wgpu::util::DeviceExt;

use crate::Gpu;
use crate::renderer::texture_descriptor;

/// Past this many bytes of textures, those that the latest frame did not use are dropped.
const TEXTURE_BUDGET: usize = 64 << 20;

struct Uploaded {
    bytes: usize,
    used: bool,
}

pub(crate) struct Builder {
    pub(crate) gpu: Gpu,
    pub(crate) scene: Scene,
    pub(crate) resources: Resources,
    pub(crate) bindings: TextureBindings,
    uploaded: FxHashMap<u64, Uploaded>,
}

impl Builder {
    pub(crate) fn new(gpu: Gpu, resources: Resources) -> Self {
        let (bindings, uploaded) = (TextureBindings::new(), FxHashMap::default());
        Self { gpu, scene: Scene::new(1, 1), resources, bindings, uploaded }
    }

    pub(crate) fn end_frame(&mut self) {
        let bytes: usize = self.uploaded.values().map(|texture| texture.bytes.max(1 << 16)).sum();
        self.uploaded.retain(|&id, texture| {
            let keep = std::mem::take(&mut texture.used) || bytes <= TEXTURE_BUDGET;
            if !keep {
                self.bindings.remove(TextureId(id));
            }
            keep
        });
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
