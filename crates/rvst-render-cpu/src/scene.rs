//! Plays a display list into one of Vello's two scene builders.

use peniko::kurbo::{Affine, Rect, Stroke, Vec2};
use peniko::{BlendMode, Extend, ImageQuality, ImageSampler};
use rvst_core::Projection;
use rvst_display_list::{
    Brush, DisplayList, Filter, GlyphRun, Item, ItemKind, PixelRect, Projected, Shadow, Shape,
};

use crate::blur::Edges;
use crate::curves::{outline, smooth};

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
    fn filtered(&mut self, job: &Filtering<'_>);
    fn projected(&mut self, job: &Projecting<'_>);
}

/// Something to draw apart and resample. The result is then the paint of `target`.
pub struct Projecting<'a> {
    /// What to draw.
    pub pass: Pass<'a>,
    /// The part of it that is needed.
    pub source: PixelRect,
    /// The pixels to fill.
    pub target: PixelRect,
    /// The rows of a projection from the corner of `target` to that of `source`.
    pub inverse: [[f32; 3]; 3],
}

impl Projecting<'_> {
    /// The rectangle to fill, how the result is sampled, and where its pixels lie.
    pub fn paint(&self) -> (Rect, ImageSampler, Affine) {
        let (rect, sampler) = (self.target.to_rect(), ImageSampler::new().with_extend(Extend::Pad));
        (rect, sampler.with_quality(ImageQuality::Low), Affine::translate(rect.origin().to_vec2()))
    }
}

/// Something to draw apart and filter. The result is then the paint of a rectangle.
pub struct Filtering<'a> {
    /// What to draw.
    pub pass: Pass<'a>,
    /// The part of it that is needed.
    pub area: PixelRect,
    /// The filters.
    pub chain: &'a [Filter],
    /// What their blurs find outside `area`.
    pub edges: Edges,
    /// The rectangle to fill.
    pub shown: Rect,
    /// From the result's pixels to that rectangle's.
    pub place: Affine,
    /// How the result is sampled.
    pub sampler: ImageSampler,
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

/// The longest side of what is filtered, which any GPU's textures may have.
const MAX_FILTERED_SIDE: i32 = 8192;
/// Backdrops under this many others stay unfiltered, since each level redraws all below it.
const MAX_BACKDROP_DEPTH: u8 = 3;

/// Some items to draw.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    items: &'a [Item],
    /// From the pixels that are drawn to those of the items.
    space: Affine,
    /// The backdrop for which this pass draws what comes before it.
    stop_at: Option<&'a Item>,
    backdrop_depth: u8,
    /// Those that are left out, in their order.
    skipped: &'a [&'a Item],
}

impl<'a> Pass<'a> {
    /// All of a list.
    pub fn whole(list: &'a DisplayList) -> Self {
        Self::of(&list.items)
    }

    /// All of these.
    pub fn of(items: &'a [Item]) -> Self {
        Self { items, space: Affine::IDENTITY, stop_at: None, backdrop_depth: 0, skipped: &[] }
    }

    pub(crate) fn without(self, skipped: &'a [&'a Item]) -> Self {
        Self { skipped, ..self }
    }

    /// Draws the part that lies in `region`, with the region's corner at the origin.
    pub fn play(self, region: PixelRect, backend: &mut impl Backend) {
        let origin = Affine::translate(-region.to_rect().origin().to_vec2()) * self.space.inverse();
        let region = region.transformed(self.space);
        Player { pass: self, region, origin, backend, stopped: false }.items(self.items);
    }
}

struct Player<'a, 'b, B> {
    pass: Pass<'a>,
    region: PixelRect,
    origin: Affine,
    backend: &'b mut B,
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
                let area = item.transform.inverse().transform_rect_bbox(self.region.to_rect());
                let part = shape.stroked_near(stroke, area);
                self.backend.fill(&outline(&part, stroke, item.transform), brush)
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
                self.filtered(behind, item.bounds, filters, Edges::Mirrored);
                self.backend.pop_clip();
            }
            ItemKind::Backdrop(..) => {}
            ItemKind::Projected(own) => self.projected(own, item.bounds),
            ItemKind::Shared(children) => self.items(children),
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
                    let outer = self.pass.items;
                    self.pass.items = if effects.is_backdrop_root { children } else { outer };
                    self.items(children);
                    self.pass.items = outer;
                } else {
                    let content = Pass { items: children, skipped: &[], ..self.pass };
                    self.filtered(content, item.bounds, &effects.filters, Edges::Clear);
                }
                self.backend.pop_layer();
            }
        }
    }

    fn projected(&mut self, own: &'a Projected, bounds: PixelRect) {
        let Some(inverse) = own.projection.inverse() else { return };
        let target = bounds.intersect(self.region);
        let source = target.projected(inverse).inflate(2).intersect(own.source);
        if source.is_empty() {
            return;
        }
        let corner = |rect: PixelRect, sign: f64| {
            Projection::translation(sign * f64::from(rect.left), sign * f64::from(rect.top))
        };
        let inverse = (corner(source, -1.0) * inverse * corner(target, 1.0))
            .0
            .map(|row| row.map(|it| it as f32));
        self.backend.projected(&Projecting { pass: Pass::of(&own.items), source, target, inverse });
    }

    /// Draws a pass apart, filters it, and places the result within `bounds`.
    fn filtered(&mut self, pass: Pass<'a>, bounds: PixelRect, chain: &[Filter], edges: Edges) {
        let shown = bounds.intersect(self.region);
        let (space, extent) = match chain {
            [Filter::Graph(graph)] => (graph.space, graph.extent()),
            _ => (Affine::IDENTITY, PixelRect::EVERYWHERE),
        };
        let needed = match (shown.inflate(Filter::reach(chain)), edges) {
            (needed, Edges::Mirrored) => needed.intersect(bounds),
            (needed, Edges::Clear) => needed,
        };
        let mut area = needed.transformed(space.inverse()).intersect(extent);
        area.right = area.right.min(area.left + MAX_FILTERED_SIDE);
        area.bottom = area.bottom.min(area.top + MAX_FILTERED_SIDE);
        let shown = shown.transformed(space.inverse()).intersect(area);
        if shown.is_empty() {
            return;
        }
        let is_exact = translation(self.origin * space).is_some();
        let quality = if is_exact { ImageQuality::Low } else { ImageQuality::Medium };
        self.backend.set_transform(self.origin * space);
        self.backend.filtered(&Filtering {
            pass: Pass { space, ..pass },
            area,
            chain,
            edges,
            shown: shown.to_rect(),
            place: Affine::translate(area.to_rect().origin().to_vec2()),
            sampler: ImageSampler::new().with_extend(Extend::Pad).with_quality(quality),
        });
    }
}
