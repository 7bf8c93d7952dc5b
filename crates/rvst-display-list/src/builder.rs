//! Collects items, working out their bounds and dropping what cannot be seen.

use std::sync::Arc;

use peniko::kurbo::{Affine, Rect, Stroke};
use peniko::{BlendMode, Compose};
use rvst_core::Projection;

use crate::{
    Brush, DisplayList, Effects, Filter, GlyphRun, Item, ItemKind, PixelRect, Shadow, Shape,
};

/// In device pixels. Past this a renderer's numbers lose their precision, and its work has no bound.
const LARGEST: f64 = 1e8;

enum Header {
    Clip(Shape, Affine),
    Layer(Effects),
    /// How many backdrops came before it.
    BackdropRoot(usize),
    Isolation,
    /// With the surface around it.
    Projection(Projection, PixelRect),
}

struct OpenGroup {
    header: Header,
    outer_items: Vec<Item>,
    outer_visible: PixelRect,
}

/// Builds a display list. Every `push` needs its `pop`.
pub struct ListBuilder {
    area: PixelRect,
    visible: PixelRect,
    items: Vec<Item>,
    open: Vec<OpenGroup>,
    /// How many backdrops have no root of their own yet.
    backdrops: usize,
}

impl ListBuilder {
    /// Starts a list for this surface.
    pub fn new(area: PixelRect) -> Self {
        Self { area, visible: area, items: Vec::new(), open: Vec::new(), backdrops: 0 }
    }

    /// The pixels in which drawing can show, inside the open clips and filters.
    pub fn visible(&self) -> PixelRect {
        self.visible
    }

    /// Fills a shape.
    pub fn fill(&mut self, transform: Affine, shape: Shape, brush: Brush) {
        if !brush.is_invisible() {
            self.add(transform, shape.bounds(), ItemKind::Fill(shape, brush));
        }
    }

    /// Strokes a shape.
    pub fn stroke(&mut self, transform: Affine, shape: Shape, mut stroke: Stroke, brush: Brush) {
        if brush.is_invisible() || !stroke.width.is_finite() || stroke.width <= 0.0 {
            return;
        }
        let bounds = shape.bounds();
        // Dashes too many to tell apart would take very long to make.
        let period: f64 = stroke.dash_pattern.iter().sum();
        if !(period * 1e5 > bounds.width() + bounds.height() && stroke.dash_offset.is_finite()) {
            stroke.dash_pattern.clear();
        }
        let reach = Shape::stroke_reach(&stroke);
        self.add(
            transform,
            bounds.inflate(reach, reach),
            ItemKind::Stroke(shape, stroke.into(), brush),
        );
    }

    /// Draws a run of text.
    pub fn glyphs(&mut self, transform: Affine, run: GlyphRun, brush: Brush) {
        let origins = run.glyphs.iter().map(|glyph| {
            let (x, y) = (f64::from(glyph.x), f64::from(glyph.y));
            Rect::new(x, y, x, y)
        });
        let Some(origins) = origins.reduce(|all, each| all.union(each)) else { return };
        // Generous enough for swashes, stacked accents and ligatures, without reading outlines.
        let em = f64::from(run.size) + run.stroke.as_ref().map_or(0.0, |stroke| stroke.width);
        let (x0, x1) = (origins.x0 - em * 0.75, origins.x1 + em * 3.0);
        let bounds = Rect::new(x0, origins.y0 - em * 1.5, x1, origins.y1 + em * 0.75);
        if !brush.is_invisible() && run.size > 0.0 {
            self.add(transform, bounds, ItemKind::Glyphs(run.into(), brush));
        }
    }

    /// Draws a box shadow.
    pub fn shadow(&mut self, transform: Affine, shadow: Shadow) {
        self.add(transform, shadow.region.bounds(), ItemKind::Shadow(shadow.into()));
    }

    /// Filters what lies behind a shape.
    pub fn backdrop(&mut self, transform: Affine, shape: Shape, filters: Vec<Filter>) {
        self.backdrops += 1;
        self.add(transform, shape.bounds(), ItemKind::Backdrop(shape, filters));
    }

    /// Hides what has been drawn so far from the backdrops that follow.
    pub fn push_backdrop_root(&mut self) {
        self.push(Header::BackdropRoot(self.backdrops), self.visible);
    }

    /// Keeps what follows from blending with what has been drawn so far.
    pub fn push_isolation(&mut self) {
        self.push(Header::Isolation, self.visible);
    }

    /// A mark for [`Self::share`], which holds inside the innermost clip or layer.
    pub fn mark(&self) -> usize {
        self.items.len()
    }

    /// Makes one item of those since a mark. It can be [added](Self::reuse) to a later list where
    /// the same pixels are visible.
    pub fn share(&mut self, mark: usize) -> Item {
        let items = self.items.split_off(mark);
        let bounds = items.iter().fold(PixelRect::default(), |all, item| all.union(item.bounds));
        let item =
            Item { bounds, transform: Affine::IDENTITY, kind: ItemKind::Shared(Arc::new(items)) };
        self.reuse(&item);
        item
    }

    /// Adds an item that was shared.
    pub fn reuse(&mut self, item: &Item) {
        self.items.extend((!item.bounds.is_empty()).then(|| item.clone()));
    }

    /// Draws another list, as a frame's is drawn in its parent's.
    pub fn embed(&mut self, transform: Affine, list: &DisplayList) {
        let [a, b, c, d, x, y] = transform.as_coeffs();
        if [a, b, c, d] == [1.0, 0.0, 0.0, 1.0] {
            self.push_isolation();
            self.replay(&list.items, x.round() as i32, y.round() as i32);
        } else {
            self.push_projection(Projection::affine(transform.as_coeffs()), list.area);
            self.replay(&list.items, 0, 0);
        }
        self.pop();
    }

    /// Adds items again, so many pixels further on, without what cannot be seen here.
    fn replay(&mut self, items: &[Item], x: i32, y: i32) {
        let by = (f64::from(x), f64::from(y));
        for item in items {
            match &item.kind {
                ItemKind::Shared(children) => self.replay(children, x, y),
                ItemKind::Clip(shape, children) => {
                    self.push_clip(item.transform.then_translate(by.into()), shape.clone());
                    self.replay(children, x, y);
                    self.pop();
                }
                ItemKind::Layer(effects, children) => {
                    let filters = effects.filters.iter().map(|it| it.translated(by.into()));
                    self.push_layer(Effects { filters: filters.collect(), ..*effects });
                    self.replay(children, x, y);
                    self.pop();
                }
                _ => {
                    let mut moved = item.translated(x, y);
                    moved.bounds = moved.bounds.intersect(self.visible);
                    self.backdrops += usize::from(matches!(moved.kind, ItemKind::Backdrop(..)));
                    self.items.extend((!moved.bounds.is_empty()).then_some(moved));
                }
            }
        }
    }

    /// Clips what follows to a shape.
    pub fn push_clip(&mut self, transform: Affine, shape: Shape) {
        let visible = self.visible.intersect(device_bounds(transform, shape.bounds()));
        self.push(Header::Clip(shape, transform), visible);
    }

    /// Draws what follows into a layer.
    pub fn push_layer(&mut self, effects: Effects) {
        let shown = if effects.opacity > 0.0 { self.visible } else { PixelRect::default() };
        let visible = shown.inflate(Filter::reach(&effects.filters));
        self.push(Header::Layer(effects), visible.intersect(self.area.inflate(Filter::MAX_REACH)));
    }

    /// Draws what follows in pixels of its own, of which those in `source` are then projected.
    pub fn push_projection(&mut self, projection: Projection, source: PixelRect) {
        let outer = std::mem::replace(&mut self.area, source);
        self.push(Header::Projection(projection, outer), source);
    }

    /// Draws another list under a transform.
    pub fn list(&mut self, transform: Affine, list: &DisplayList) {
        let [a, b, c, d, x, y] = transform.as_coeffs();
        if [a - 1.0, b, c, d - 1.0, x - x.round(), y - y.round()].iter().all(|it| it.abs() < 1e-6) {
            let moved =
                list.items.iter().map(|item| item.translated(x.round() as i32, y.round() as i32));
            return self.items.extend(moved.filter(|item| item.bounds.overlaps(self.visible)));
        }
        self.push_projection(Projection::affine([a, b, c, d, x, y]), list.area);
        self.items.clone_from(&list.items);
        self.pop();
    }

    /// Ends the innermost clip or layer.
    pub fn pop(&mut self) {
        let Some(group) = self.open.pop() else { return };
        let mut children = std::mem::replace(&mut self.items, group.outer_items);
        self.visible = group.outer_visible;
        let is_needless = match group.header {
            Header::BackdropRoot(before) => before == self.backdrops,
            Header::Isolation => !children.iter().any(Item::blends),
            _ => false,
        };
        if is_needless {
            return self.items.append(&mut children);
        }
        // One shape in one colour cannot overlap itself, so it fades without a layer.
        if let Header::Layer(effects) = &group.header
            && effects.filters.is_empty()
            && effects.blend == BlendMode::default()
            && let [Item { kind: ItemKind::Fill(_, Brush::Solid(color)), .. }] = &mut children[..]
        {
            *color = color.multiply_alpha(effects.opacity);
            return self.items.append(&mut children);
        }
        let only_erases = |item: &&Item| match &item.kind {
            ItemKind::Layer(effects, _) => {
                matches!(effects.blend.compose, Compose::Clear | Compose::SrcIn | Compose::DestIn)
            }
            _ => false,
        };
        // A clip holds nothing of its own, so what erases inside it reaches what is under it.
        let is_clip = matches!(group.header, Header::Clip(..));
        let drawn = children.iter().filter(|item| is_clip || !only_erases(item));
        let drawn = drawn.fold(PixelRect::default(), |all, item| all.union(item.bounds));
        let (bounds, transform, kind) = match group.header {
            // Most clips cut nothing off, and a renderer would pay for each.
            Header::Clip(Shape::Rect(rect), transform) if is_within(&children, transform, rect) => {
                return self.items.extend(children);
            }
            Header::Clip(shape, transform) => (drawn, transform, ItemKind::Clip(shape, children)),
            Header::Projection(projection, outer) => {
                self.area = outer;
                let bounds = if drawn.is_empty() {
                    drawn
                } else {
                    drawn.inflate(1).projected(projection).intersect(self.visible)
                };
                (
                    bounds,
                    Affine::IDENTITY,
                    ItemKind::Projected(Box::new(crate::Projected {
                        projection,
                        items: children,
                        source: drawn,
                    })),
                )
            }
            Header::Isolation => {
                (drawn, Affine::IDENTITY, ItemKind::Layer(Effects::default(), children))
            }
            Header::BackdropRoot(before) => {
                self.backdrops = before;
                let effects = Effects { is_backdrop_root: true, ..Effects::default() };
                (drawn, Affine::IDENTITY, ItemKind::Layer(effects, children))
            }
            Header::Layer(effects) => {
                let bounds = match effects.erases() {
                    true => self.visible,
                    false => Filter::bounds(&effects.filters, drawn).intersect(self.visible),
                };
                (bounds, Affine::IDENTITY, ItemKind::Layer(effects, children))
            }
        };
        if !bounds.is_empty() {
            self.items.push(Item { bounds, transform, kind });
        }
    }

    /// How many clips and layers are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Ends clips and layers until this many are open.
    pub fn pop_to(&mut self, depth: usize) {
        while self.open.len() > depth {
            self.pop();
        }
    }

    /// Ends the list.
    pub fn finish(mut self) -> DisplayList {
        self.pop_to(0);
        DisplayList { area: self.area, items: self.items }
    }

    fn push(&mut self, header: Header, visible: PixelRect) {
        let outer_items = std::mem::take(&mut self.items);
        let outer_visible = std::mem::replace(&mut self.visible, visible);
        self.open.push(OpenGroup { header, outer_items, outer_visible });
    }

    fn add(&mut self, transform: Affine, local: Rect, kind: ItemKind) {
        let bounds = device_bounds(transform, local).intersect(self.visible);
        let is_too_large = transform.transform_rect_bbox(local).size().max_side() > LARGEST;
        let kind = match kind {
            ItemKind::Fill(Shape::Rect(rect), brush) if is_too_large => ItemKind::Fill(
                Shape::Rect(
                    rect.intersect(transform.inverse().transform_rect_bbox(bounds.to_rect())),
                ),
                brush,
            ),
            _ if is_too_large => return,
            kind => kind,
        };
        if !bounds.is_empty() {
            self.items.push(Item { bounds, transform, kind });
        }
    }
}

fn device_bounds(transform: Affine, local: Rect) -> PixelRect {
    let drawable = transform.is_finite() && transform.determinant() != 0.0;
    if !(drawable && local.width() > 0.0 && local.height() > 0.0) {
        return PixelRect::default();
    }
    PixelRect::around(transform.transform_rect_bbox(local))
}

/// Whether the items stay clear of the rectangle's edges. Their bounds have been cut to it.
fn is_within(items: &[Item], transform: Affine, rect: Rect) -> bool {
    let [_, shear_y, shear_x, ..] = transform.as_coeffs();
    let inner = device_bounds(transform, rect).inflate(-1);
    let upright = shear_x == 0.0 && shear_y == 0.0;
    upright
        && items.len() <= 8
        && items.iter().all(|item| item.bounds.intersect(inner) == item.bounds)
}
