//! The display list's back end on `vello_cpu`.

use peniko::kurbo::Affine;
use peniko::{BlendMode, Extend, ImageBrush, ImageQuality, ImageSampler};
use rvst_display_list::{Brush, DisplayList, GlyphRun, Item, PixelRect, Shadow, Shape};
use vello_cpu::{
    Glyph, ImageSource, Pixmap, PixmapMut, RasterizerSettings, RenderContext, ResetOptions,
    Resources, TargetInit,
};

use crate::direct::ink::Target;
use crate::filtered::Filtered;
use crate::scene::{Backend, Filtering, Pass, translation};
use crate::shadows::{Quarter, Shadows};

/// Draws parts of display lists, keeping its buffers and glyph caches between them.
#[derive(Default)]
pub struct CpuRenderer {
    builder: Builder,
}

impl CpuRenderer {
    /// Draws a region of the list into a new picture of the region's size.
    pub fn draw(&mut self, list: &DisplayList, region: PixelRect) -> Pixmap {
        self.draw_pass(Pass::whole(list), region)
    }

    /// Draws a region into premultiplied RGBA bytes, of which there must be just enough.
    pub(crate) fn draw_pass_into(&mut self, pass: Pass<'_>, region: PixelRect, bytes: &mut [u8]) {
        let (width, height) = self.record([pass], region);
        if let Some(target) = PixmapMut::new(width, height, bytes) {
            self.builder.scene.render(target, &mut self.builder.resources);
        }
    }

    /// Draws a region of some items over what a target of RGBA bytes holds there. They do not
    /// blend with that.
    pub(crate) fn draw_over(
        &mut self,
        items: &[&Item],
        region: PixelRect,
        target: &mut Target<'_>,
    ) {
        self.record(items.iter().map(|item| Pass::of(std::slice::from_ref(item))), region);
        let offset = (region.left - target.region.left, region.top - target.region.top);
        let settings =
            RasterizerSettings { target_init: TargetInit::SrcOver, offset, ..Default::default() };
        let (width, height) = (target.region.width() as u16, target.region.height() as u16);
        if let Some(target) = PixmapMut::new(width, height, bytemuck::cast_slice_mut(target.pixels))
        {
            self.builder.scene.render_with(target, &mut self.builder.resources, settings);
        }
        // A canvas whose pixels the scene still shared would have to copy them to draw.
        self.builder.scene.reset();
    }

    pub(crate) fn draw_pass(&mut self, pass: Pass<'_>, region: PixelRect) -> Pixmap {
        let (width, height) = self.record([pass], region);
        let mut pixmap = Pixmap::new(width, height);
        self.builder.scene.render(&mut pixmap, &mut self.builder.resources);
        pixmap
    }

    pub(crate) fn blurs_computed(&self) -> u64 {
        let offscreen = self.builder.offscreen.as_ref().map_or(0, |it| it.blurs_computed());
        self.builder.shadows.made + self.builder.filtered.made + offscreen
    }

    fn record<'a>(
        &mut self,
        passes: impl IntoIterator<Item = Pass<'a>>,
        region: PixelRect,
    ) -> (u16, u16) {
        let side = |pixels: u32| pixels.clamp(1, 30_000) as u16;
        let size = (side(region.width()), side(region.height()));
        self.builder.scene.reset_with(ResetOptions { size: Some(size), shrink: false });
        self.builder.filtered.begin_pass();
        passes.into_iter().for_each(|pass| pass.play(region, &mut self.builder));
        self.builder.scene.flush();
        size
    }
}

struct Builder {
    scene: RenderContext,
    resources: Resources,
    shadows: Shadows,
    /// Draws what is filtered. It is made when the first such layer is met.
    offscreen: Option<Box<CpuRenderer>>,
    filtered: Filtered,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            scene: RenderContext::new(1, 1),
            resources: Resources::new(),
            shadows: Shadows::default(),
            offscreen: None,
            filtered: Filtered::default(),
        }
    }
}

impl Builder {
    fn fill_quarters(&mut self, region: &Shape, quarters: [Quarter; 4]) {
        let sampler = ImageSampler::new().with_extend(Extend::Pad).with_quality(ImageQuality::Low);
        self.push_clip(region);
        self.scene.set_transform(Affine::IDENTITY);
        for Quarter { pixmap, origin, area } in quarters {
            self.scene.set_paint(ImageBrush { image: ImageSource::Pixmap(pixmap), sampler });
            self.scene.set_paint_transform(Affine::translate(origin));
            self.scene.fill_rect(&area);
        }
        self.pop_clip();
    }

    fn set_brush(&mut self, brush: &Brush) {
        match brush {
            Brush::Solid(color) => {
                self.scene.set_paint(*color);
                self.scene.reset_paint_transform();
            }
            Brush::Gradient(gradient) => {
                self.scene.set_paint(gradient.0.clone());
                self.scene.set_paint_transform(gradient.1);
            }
            Brush::Image(image) => {
                let source = ImageSource::Pixmap(image.0.pixmap().clone());
                self.scene.set_paint(ImageBrush { image: source, sampler: image.1 });
                self.scene.set_paint_transform(image.2);
            }
        }
    }
}

impl Backend for Builder {
    crate::vello_backend!();

    fn filtered(&mut self, job: &Filtering<'_>) {
        let offscreen = self.offscreen.get_or_insert_default();
        let plain = offscreen.draw_pass(job.pass, job.area);
        let bitmap =
            self.filtered.apply(plain, job.area, job.chain, job.edges, &mut |items, area| {
                offscreen.draw_pass(Pass::of(items), area).data_as_u8_slice().as_chunks().0.to_vec()
            });
        self.fill(&Shape::Rect(job.shown), &Brush::Image((bitmap, job.sampler, job.place).into()));
    }

    fn projected(&mut self, job: &crate::scene::Projecting<'_>) {
        let plain = self.offscreen.get_or_insert_default().draw_pass(job.pass, job.source);
        let (bitmap, (rect, sampler, place)) =
            (rvst_display_list::Bitmap::new(crate::projection::project(&plain, job)), job.paint());
        self.fill(&Shape::Rect(rect), &Brush::Image((bitmap, sampler, place).into()));
    }

    fn shadow(&mut self, shadow: &Shadow) {
        let Shadow { region, rect, radius, sigma, inverted, color } = shadow;
        let moved = translation(*self.scene.transform());
        if let Some(quarters) = moved.and_then(|by| self.shadows.quarters(shadow, by)) {
            return self.fill_quarters(region, quarters);
        }
        self.set_brush(&Brush::Solid(*color));
        self.scene.set_fill_rule(region.fill_rule());
        self.scene.fill_blurred_rounded_rect_in(
            &region.to_path(),
            rect,
            *radius,
            *sigma,
            *inverted,
        );
    }
}
