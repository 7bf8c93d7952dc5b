//! Plays a display list into one of Vello's two scene builders.

use peniko::kurbo::{Affine, Stroke, Vec2};
use peniko::{BlendMode, Extend, ImageQuality, ImageSampler};
use rvst_display_list::{
    Brush, DisplayList, Filter, GlyphRun, Item, ItemKind, PixelRect, Shadow, Shape,
};

use crate::curves::{outline, smooth};
use crate::{CpuRenderer, filters};

/// What the CPU and GPU builders have in common. `vello_backend!` implements it for both.
#[allow(missing_docs, reason = "each method draws the item of its name")]
pub trait Backend {
    fn set_transform(&mut self, transform: Affine);
    fn fill(&mut self, shape: &Shape, brush: &Brush);
    fn glyphs(&mut self, run: &GlyphRun, brush: &Brush);
    fn shadow(&mut self, shadow: &Shadow);
    fn push_clip(&mut self, shape: &Shape);
    fn pop_clip(&mut self);
    fn push_layer(&mut self, within: Option<Shape>, opacity: f32, blend: BlendMode);
    fn pop_layer(&mut self);
}

/// Expands to the methods of [`Backend`] that read alike on both builders, whose types differ.
/// The implementing type has the fields `scene` and `resources`, and a method `set_brush`, and
/// its module imports the builder's `Glyph`.
#[macro_export]
macro_rules! vello_backend {
    () => {
        fn set_transform(&mut self, transform: Affine) {
            self.scene.set_transform(transform);
        }

        fn fill(&mut self, shape: &Shape, brush: &Brush) {
            self.set_brush(brush);
            self.scene.set_fill_rule(shape.fill_rule());
            match shape {
                Shape::Rect(rect) => self.scene.fill_rect(rect),
                Shape::Path(path, _) => self.scene.fill_path(path),
            }
        }

        fn glyphs(&mut self, run: &GlyphRun, brush: &Brush) {
            self.set_brush(brush);
            self.scene.set_fill_rule(peniko::Fill::NonZero);
            let glyphs = run.glyphs.iter().map(|each| Glyph { id: each.id, x: each.x, y: each.y });
            let outline = $crate::scene::outline_of(run);
            for stroke in run.stroke.is_none().then_some(None).into_iter().chain(outline.map(Some))
            {
                let stroked = stroke.map(|stroke| self.scene.set_stroke(stroke)).is_some();
                let mut builder = self.scene.glyph_run(&mut self.resources, &run.font);
                builder = builder.font_size(run.size).normalized_coords(&run.coords).hint(false);
                if run.skew != 0.0 {
                    let slant = f64::from(run.skew).to_radians().tan();
                    builder = builder.glyph_transform(Affine::skew(-slant, 0.0));
                }
                // A glyph that a damaged font cannot give is left out, as in a browser.
                let _ = match stroked {
                    true => builder.stroke_glyphs(glyphs.clone()),
                    false => builder.fill_glyphs(glyphs.clone()),
                };
            }
        }

        fn push_clip(&mut self, shape: &Shape) {
            self.scene.set_fill_rule(shape.fill_rule());
            match shape {
                Shape::Rect(rect) => self.scene.push_clip_rect(rect),
                Shape::Path(path, _) => self.scene.push_clip_path(path),
            }
        }

        fn pop_clip(&mut self) {
            self.scene.pop_clip();
        }

        fn push_layer(&mut self, within: Option<Shape>, opacity: f32, blend: BlendMode) {
            let clip = within.as_ref().map(Shape::to_path);
            self.scene.push_layer(clip.as_deref(), Some(blend), Some(opacity), None, None);
        }

        fn pop_layer(&mut self) {
            self.scene.pop_layer();
        }
    };
}

/// The stroke that a run asks for, or the one that makes it bold by as much as Skia does.
pub fn outline_of(run: &GlyphRun) -> Option<Stroke> {
    let size = f64::from(run.size);
    let share = 1.0 / 24.0 + (1.0 / 32.0 - 1.0 / 24.0) * ((size - 9.0) / 27.0).clamp(0.0, 1.0);
    run.stroke.as_deref().cloned().or_else(|| run.embolden.then(|| Stroke::new(size * share)))
}

/// How far a transform moves things, if that is all it does.
pub(crate) fn translation(transform: Affine) -> Option<Vec2> {
    let [a, b, c, d, x, y] = transform.as_coeffs();
    ([a, b, c, d] == [1.0, 0.0, 0.0, 1.0]).then_some(Vec2::new(x, y))
}

/// Draws the part of a list that lies in `region`, with the region's corner at the origin.
/// `offscreen` draws filtered layers; it is made when the first is met.
pub fn play(
    list: &DisplayList,
    region: PixelRect,
    backend: &mut impl Backend,
    offscreen: &mut Option<Box<CpuRenderer>>,
) {
    Pass::whole(list).play(region, backend, offscreen);
}

/// Backdrops under this many others stay unfiltered, since each level redraws all below it.
const MAX_BACKDROP_DEPTH: u8 = 3;

/// Some items to draw.
#[derive(Clone, Copy)]
pub(crate) struct Pass<'a> {
    items: &'a [Item],
    /// The backdrop for which this pass draws what comes before it.
    stop_at: Option<&'a Item>,
    backdrop_depth: u8,
    /// Those that are left out, in their order.
    skipped: &'a [&'a Item],
}

impl<'a> Pass<'a> {
    pub(crate) fn whole(list: &'a DisplayList) -> Self {
        Self { items: &list.items, stop_at: None, backdrop_depth: 0, skipped: &[] }
    }

    pub(crate) fn without(self, skipped: &'a [&'a Item]) -> Self {
        Self { skipped, ..self }
    }

    pub(crate) fn play(
        self,
        region: PixelRect,
        backend: &mut impl Backend,
        offscreen: &mut Option<Box<CpuRenderer>>,
    ) {
        offscreen.iter_mut().for_each(|offscreen| offscreen.filtered.begin_pass());
        let origin = Affine::translate(-region.to_rect().origin().to_vec2());
        Player { pass: self, region, origin, backend, offscreen, stopped: false }.items(self.items);
    }
}

struct Player<'a, 'b, B> {
    pass: Pass<'a>,
    region: PixelRect,
    origin: Affine,
    backend: &'b mut B,
    offscreen: &'b mut Option<Box<CpuRenderer>>,
    stopped: bool,
}

impl<'a, B: Backend> Player<'a, '_, B> {
    fn items(&mut self, items: &'a [Item]) {
        for item in items {
            self.stopped |= self.pass.stop_at.is_some_and(|stop| std::ptr::eq(stop, item));
            if self.stopped {
                return;
            }
            if let [next, rest @ ..] = self.pass.skipped
                && std::ptr::eq(*next, item)
            {
                self.pass.skipped = rest;
            } else if item.bounds.overlaps(self.region) {
                self.item(item);
            }
        }
    }

    fn item(&mut self, item: &'a Item) {
        self.backend.set_transform(self.origin * item.transform);
        match &item.kind {
            ItemKind::Fill(shape, brush) => {
                self.backend.fill(&smooth(shape, item.transform), brush)
            }
            ItemKind::Stroke(shape, stroke, brush) => {
                self.backend.fill(&outline(shape, stroke, item.transform), brush)
            }
            ItemKind::Glyphs(run, brush) => self.backend.glyphs(run, brush),
            ItemKind::Shadow(shadow) => {
                // What Vello calls the standard deviation is the width of its error function.
                let (region, sigma) = (
                    smooth(&shadow.region, item.transform),
                    shadow.sigma * std::f32::consts::SQRT_2,
                );
                self.backend.shadow(&Shadow { region, sigma, ..**shadow });
            }
            ItemKind::Backdrop(shape, filters) if self.pass.backdrop_depth < MAX_BACKDROP_DEPTH => {
                let backdrop_depth = self.pass.backdrop_depth + 1;
                let behind =
                    Pass { stop_at: Some(item), backdrop_depth, skipped: &[], ..self.pass };
                self.backend.push_clip(&smooth(shape, item.transform));
                self.filtered(behind, item.bounds, filters, filters::Edges::Mirrored);
                self.backend.pop_clip();
            }
            ItemKind::Backdrop(..) => {}
            ItemKind::Clip(shape, children) => {
                self.backend.push_clip(&smooth(shape, item.transform));
                self.items(children);
                self.backend.pop_clip();
            }
            ItemKind::Layer(effects, children) => {
                // Vello composites a layer that has no clip across the whole width of the surface.
                let shown = Shape::Rect(item.bounds.intersect(self.region).to_rect());
                let within = (!effects.erases()).then_some(shown);
                self.backend.push_layer(within, effects.opacity, effects.blend);
                if effects.filters.is_empty() {
                    self.items(children);
                } else {
                    let content = Pass { items: children, skipped: &[], ..self.pass };
                    self.filtered(content, item.bounds, &effects.filters, filters::Edges::Clear);
                }
                self.backend.pop_layer();
            }
        }
    }

    /// Draws a pass apart, filters it, and places the result within `bounds`.
    fn filtered(
        &mut self,
        pass: Pass<'a>,
        bounds: PixelRect,
        chain: &[Filter],
        edges: filters::Edges,
    ) {
        let shown = bounds.intersect(self.region);
        let needed = match (shown.inflate(Filter::reach(chain)), edges) {
            (needed, filters::Edges::Mirrored) => needed.intersect(bounds),
            (needed, filters::Edges::Clear) => needed,
        };
        let offscreen = self.offscreen.get_or_insert_default();
        let plain = offscreen.draw_pass(pass, needed);
        let bitmap = offscreen.filtered.apply(plain, (needed.left, needed.top), chain, edges);
        let sampler = ImageSampler::new().with_extend(Extend::Pad).with_quality(ImageQuality::Low);
        let place = Affine::translate(needed.to_rect().origin().to_vec2());
        self.backend.set_transform(self.origin);
        let brush = Brush::Image((bitmap, sampler, place).into());
        self.backend.fill(&Shape::Rect(shown.to_rect()), &brush);
    }
}
