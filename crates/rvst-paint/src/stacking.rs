//! Visits the boxes in an area in CSS's painting order, from the bottom up.
//!
//! <https://drafts.csswg.org/css2/#elaborate-stacking-contexts>

use std::rc::Rc;

use peniko::kurbo::Affine;
use rustc_hash::FxHashMap;
use rvst_core::{Point, Projection, Rect};
use rvst_layout::{
    BoxFlags, BoxId, BoxKind, BoxTree, Fragment, FragmentKind, Line, transform_rect,
};
use rvst_style::values::BlendMode;

use crate::boxes::clip::{clip_rect, overflow_clip, overflow_rect};
use crate::place::Placement;
use crate::planes::{Raster, in_depth_order};
use rvst_display_list::{PixelRect, Shape};

/// How far outside the area a filtered box's content may still show inside it.
const FILTER_REACH: f32 = 820.0;

/// A box and where it is.
#[derive(Clone)]
pub struct PlacedBox {
    /// The box.
    pub id: BoxId,
    /// Where its coordinates lie.
    pub place: Placement,
    /// What is wanted of it, in the coordinates of `place`.
    pub area: Rect,
    clips: Clips,
    /// How it is drawn apart if it is foreshortened, with the clips around that.
    raster: Option<Rc<(Raster, Clips)>>,
}

/// What a walk reports. Every `push` and `begin` has its `pop` and `end`.
#[allow(missing_docs, reason = "most steps are named after what is drawn in them")]
pub trait Visitor {
    /// Whether it can draw in perspective. If not, it gets the nearest affine transform.
    const PROJECTS: bool = false;

    /// What follows lies in pixels of its own, of which those in `source` are wanted.
    fn begin_projection(&mut self, _projection: Projection, _source: PixelRect) {}
    fn end_projection(&mut self) {}
    /// Whether a box is left out, with all that is in it.
    fn skips(&self, _id: BoxId) -> bool {
        false
    }
    fn push_clip(&mut self, transform: Affine, shape: &Shape);
    fn pop_clip(&mut self);
    /// Returns how many groups it opened, which `end_effects` gets back.
    fn begin_effects(&mut self, placed_box: &PlacedBox, isolate: bool) -> usize;
    fn end_effects(&mut self, placed_box: &PlacedBox, groups: usize);
    /// The background and border.
    fn decorations(&mut self, placed_box: &PlacedBox);
    fn replaced(&mut self, placed_box: &PlacedBox);
    /// Part of a paragraph. `content` is its block, scrolled.
    fn fragment(&mut self, content: &PlacedBox, line: &Line, fragment: &Fragment);
    fn scrollbars(&mut self, _spot: &PlacedBox) {}
    fn collapsed_borders(&mut self, _spot: &PlacedBox) {}
    fn outline(&mut self, _spot: &PlacedBox) {}
    fn inline_outline(&mut self, _content: &PlacedBox, _fragment: &Fragment) {}
    /// These come around a block's content, for the caret.
    fn before_content(&mut self, _content: &PlacedBox) {}
    fn after_content(&mut self, _content: &PlacedBox) {}
}

type Clips = Option<Rc<Clip>>;

/// The overflow clip of one box, inside those of the boxes that it is placed in.
struct Clip {
    /// The box, and whether this is its `clip` property and not its overflow.
    owner: (BoxId, bool),
    transform: Affine,
    shape: Shape,
    outer: Clips,
}

enum Step {
    Decorations(PlacedBox),
    CollapsedBorders(PlacedBox),
    Replaced(PlacedBox),
    Paragraph(PlacedBox),
    Whole(PlacedBox),
    AfterContent(PlacedBox),
    Scrollbars(PlacedBox),
    Outline(PlacedBox),
}

/// What one box and its flow descendants draw, phase by phase.
#[derive(Default)]
struct Phases {
    backgrounds: Vec<Step>,
    floats: Vec<Step>,
    foreground: Vec<Step>,
    outlines: Vec<Step>,
}

/// One walk over the boxes.
pub struct Walk<'a, V> {
    tree: &'a BoxTree,
    visitor: &'a mut V,
    /// The box that the walk starts in.
    root: BoxId,
    contents: FxHashMap<BoxId, Option<PlacedBox>>,
    open_clips: Vec<(BoxId, bool)>,
    /// How many of the open clips lie outside the innermost open effect, and so must stay.
    floor: usize,
    /// Scrollers whose bars wait for the positioned boxes inside them.
    late_bars: Vec<PlacedBox>,
    /// How far beyond its edges a scroller's content is visited.
    margin: f32,
    /// A box that is visited alone.
    alone: Option<PlacedBox>,
}

impl<'a, V: Visitor> Walk<'a, V> {
    /// Visits what may touch `area` of the viewport.
    pub fn run(tree: &'a BoxTree, scale: f32, area: Rect, visitor: &'a mut V) {
        Self::run_near(tree, scale, area, 0.0, visitor);
    }

    /// Also visits what scrolling by `margin` could bring there.
    pub(crate) fn run_near(
        tree: &'a BoxTree,
        scale: f32,
        area: Rect,
        margin: f32,
        visitor: &'a mut V,
    ) {
        let (mut walk, area) =
            (Self { margin, ..Self::new(tree, visitor, BoxId::ROOT) }, area.inflate(margin));
        let viewport = PlacedBox {
            id: BoxId::ROOT,
            place: Placement::new(scale),
            area,
            clips: None,
            raster: None,
        };
        walk.contents.insert(BoxId::ROOT, Some(viewport.clone()));
        for &child in &tree[BoxId::ROOT].children {
            if let Some(placed_box) = walk.locate(child) {
                walk.context(&placed_box);
            }
        }
        walk.use_clips(&None);
        walk.visitor.scrollbars(&viewport);
    }

    /// Visits a `foreignObject`, whose own effects are SVG's to apply. `area` is in device pixels.
    pub(crate) fn run_within(
        tree: &'a BoxTree,
        id: BoxId,
        place: Placement,
        area: peniko::kurbo::Rect,
        visitor: &'a mut V,
    ) {
        let area = place.transform.pre_scale(place.scale).inverse().transform_rect_bbox(area);
        let area = Rect::from_edges(area.x0 as f32, area.y0 as f32, area.x1 as f32, area.y1 as f32);
        let (mut walk, placed_box) = (
            Self::new(tree, visitor, id),
            PlacedBox { id, place, area, clips: None, raster: None },
        );
        walk.contents.insert(id, Some(walk.inside(&placed_box)));
        walk.context(&placed_box);
        walk.use_clips(&None);
    }

    /// Visits one box as if it lay untransformed at the origin, with nothing around it.
    pub(crate) fn run_alone(
        tree: &'a BoxTree,
        id: BoxId,
        scale: f32,
        area: Rect,
        visitor: &'a mut V,
    ) {
        let placed = |id, corner: Point| PlacedBox {
            id,
            place: Placement::new(scale).moved(Point::ZERO - corner),
            area: area.translate(corner),
            clips: None,
            raster: None,
        };
        let (mut walk, mut corner) =
            (Self::new(tree, visitor, BoxId::ROOT), tree.offset_in_container(id));
        // Positioned boxes in it may be placed in these.
        for container in tree.containers(id) {
            walk.contents.insert(container, Some(placed(container, corner)));
            corner = corner + tree.offset_in_container(container);
        }
        walk.alone = Some(placed(id, Point::ZERO));
        walk.plane(&placed(id, Point::ZERO));
        walk.use_clips(&None);
    }

    fn new(tree: &'a BoxTree, visitor: &'a mut V, root: BoxId) -> Self {
        let (contents, open_clips, late_bars) = Default::default();
        Self {
            tree,
            visitor,
            root,
            contents,
            open_clips,
            floor: 0,
            late_bars,
            alone: None,
            margin: 0.0,
        }
    }

    /// Places a box in its container, unless nothing of it can be seen.
    fn locate(&mut self, id: BoxId) -> Option<PlacedBox> {
        let (tree, own) = (self.tree, &self.tree[id]);
        if self.alone.as_ref().is_some_and(|alone| alone.id == id) {
            return self.alone.clone();
        }
        let plane = tree.plane(id);
        let container = self.content_of(plane.map_or(own.container, |plane| plane.container))?;
        self.place_in(id, &container, plane)
    }

    fn content_of(&mut self, id: BoxId) -> Option<PlacedBox> {
        if !self.contents.contains_key(&id) {
            let content = self.locate(id).map(|placed_box| self.inside(&placed_box));
            self.contents.insert(id, content);
        }
        self.contents[&id].clone()
    }

    fn place_in(
        &self,
        id: BoxId,
        container: &PlacedBox,
        plane: Option<rvst_layout::Plane>,
    ) -> Option<PlacedBox> {
        let own = &self.tree[id];
        (!own.is(BoxFlags::CLAMPED_AWAY)
            && !self.tree.hides_its_back(id)
            && !self.visitor.skips(id))
        .then_some(())?;
        let offset = plane.map_or_else(|| self.tree.offset_in_container(id), |plane| plane.offset);
        let mut place = container.place.moved(offset);
        let mut area = container.area.translate(Point::ZERO - offset);
        if let Some(plane) = plane {
            let projection = Projection::flattened(&plane.matrix);
            let (inverse, middle) = (projection.inverse()?, own.border_box().center());
            let nearest =
                || (!V::PROJECTS).then(|| projection.tangent_at(middle.x.into(), middle.y.into()));
            let Some(transform) = projection.as_affine().or_else(nearest).map(Affine::new) else {
                let reach = if own.style.effects.filter.is_empty() { 2.0 } else { FILTER_REACH };
                let shown = inverse.bounds(area).inflate(reach).intersect(own.ink.inflate(1.0));
                (!area.is_empty() && !shown.is_empty()).then_some(())?;
                let raster = Raster::new(place, projection, shown);
                return Some(PlacedBox {
                    id,
                    place: raster.place,
                    area: shown,
                    clips: None,
                    raster: Some(Rc::new((raster, container.clips.clone()))),
                });
            };
            place = place.transformed(transform);
            area = if area.is_empty() { area } else { transform_rect(transform.inverse(), area) };
        }
        // The root's effects hold the background of the whole window.
        let touches = container.id == BoxId::ROOT && !own.is(BoxFlags::OUT_OF_FLOW)
            || !own.ink.inflate(1.0).intersect(area).is_empty();
        if touches && !own.style.effects.filter.is_empty() {
            area = area.inflate(FILTER_REACH);
        }
        let mut clips = (touches || own.is(BoxFlags::ESCAPES)).then(|| container.clips.clone())?;
        // A stacking context has it among its effects.
        if let Some(shape) = clip_rect(own, &place).filter(|_| !self.is_context(id)) {
            let transform = place.transform;
            clips = Some(Rc::new(Clip { owner: (id, true), transform, shape, outer: clips }));
        }
        Some(PlacedBox { id, place, area, clips, raster: None })
    }

    /// The same box, with its own overflow clip in force.
    fn inside(&self, placed_box: &PlacedBox) -> PlacedBox {
        let own = &self.tree[placed_box.id];
        if !own.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) {
            return placed_box.clone();
        }
        let (transform, shape) =
            (placed_box.place.transform, overflow_clip(own, &placed_box.place));
        let clip = Clip {
            owner: (placed_box.id, false),
            transform,
            shape,
            outer: placed_box.clips.clone(),
        };
        let area = placed_box.area.intersect(overflow_rect(own));
        let scrolls = own.is(BoxFlags::SCROLLS) && !area.is_empty();
        PlacedBox {
            area: if scrolls { area.inflate(self.margin) } else { area },
            clips: Some(Rc::new(clip)),
            raster: None,
            ..*placed_box
        }
    }

    fn scrolled(&self, inside: &PlacedBox) -> PlacedBox {
        let offset = self.tree[inside.id].scroll_offset();
        let place = inside.place.moved(Point::ZERO - offset);
        PlacedBox { place, area: inside.area.translate(offset), ..inside.clone() }
    }

    fn children(&self, inside: &PlacedBox) -> impl Iterator<Item = BoxId> + use<'a, V> {
        let own = &self.tree[inside.id];
        let everywhere = Rect::new(-1e30, -1e30, 2e30, 2e30);
        let near = inside.area.translate(own.scroll_offset());
        let near = if own.is(BoxFlags::ESCAPES) { everywhere } else { near };
        // The boxes in an `svg` are drawn among its graphics.
        let count = if own.kind == BoxKind::Replaced { 0 } else { usize::MAX };
        self.tree.children_near(inside.id, near).take(count)
    }

    fn child(&mut self, id: BoxId, inside: &PlacedBox) -> Option<PlacedBox> {
        if self.tree[id].container == inside.id {
            self.place_in(id, inside, self.tree.plane(id))
        } else {
            self.locate(id)
        }
    }

    /// Closes and opens clips until just these are in force.
    fn use_clips(&mut self, clips: &Clips) {
        if clips.as_ref().map(|clip| clip.owner) == self.open_clips.last().copied() {
            return;
        }
        let fixed = &self.open_clips[..self.floor];
        let chain = std::iter::successors(clips.as_deref(), |clip| clip.outer.as_deref());
        let mut wanted: Vec<&Clip> =
            chain.take_while(|clip| !fixed.contains(&clip.owner)).collect();
        wanted.reverse();
        let open = self.open_clips[self.floor..].iter().zip(&wanted);
        let kept = open.take_while(|(owner, clip)| **owner == clip.owner).count();
        for _ in self.open_clips.drain(self.floor + kept..) {
            self.visitor.pop_clip();
        }
        for clip in &wanted[kept..] {
            self.visitor.push_clip(clip.transform, &clip.shape);
            self.open_clips.push(clip.owner);
        }
    }

    fn is_context(&self, id: BoxId) -> bool {
        let own = &self.tree[id];
        own.style.is_stacking_context(own.is(BoxFlags::ITEM))
    }

    fn z_index(&self, id: BoxId) -> i32 {
        let own = &self.tree[id];
        let applies = own.is(BoxFlags::ITEM)
            || own.style.boxes.position != rvst_style::values::Position::Static;
        own.style.boxes.z_index.value().copied().filter(|_| applies).unwrap_or(0)
    }

    fn collect_layers(&mut self, placed_box: &PlacedBox, layers: &mut Vec<PlacedBox>) {
        if !self.tree[placed_box.id].is(BoxFlags::HAS_LAYERS) {
            return;
        }
        let inside = self.inside(placed_box);
        for id in self.children(&inside) {
            let is_layer = self.tree[id].is(BoxFlags::LAYER);
            if is_layer && self.tree.is_plane(id) {
                continue;
            }
            // Its planes may show although it does not itself, and are placed when their turn comes.
            if self.tree[id].preserves_3d() {
                layers.push(PlacedBox { id, ..inside.clone() });
                continue;
            }
            let child = self.tree[id]
                .is(BoxFlags::LAYER | BoxFlags::HAS_LAYERS)
                .then(|| self.child(id, &inside));
            let Some(child) = child.flatten() else { continue };
            if is_layer {
                layers.push(child.clone());
            }
            if !(is_layer && self.is_context(id)) {
                self.collect_layers(&child, layers);
            }
        }
    }

    fn context(&mut self, placed_box: &PlacedBox) {
        if !self.tree[placed_box.id].preserves_3d() || placed_box.id == self.root {
            return self.plane(placed_box);
        }
        for id in in_depth_order(self.tree, placed_box.id, |id| self.z_index(id)) {
            self.locate(id).inspect(|placed_box| self.plane(placed_box));
        }
    }

    fn plane(&mut self, placed_box: &PlacedBox) {
        let Some((raster, clips)) = placed_box.raster.as_deref() else {
            return self.flat_context(placed_box);
        };
        self.use_clips(clips);
        self.visitor.begin_projection(raster.projection, raster.source);
        let outer = (std::mem::take(&mut self.open_clips), std::mem::take(&mut self.floor));
        self.flat_context(placed_box);
        self.use_clips(&None);
        (self.open_clips, self.floor) = outer;
        self.visitor.end_projection();
    }

    fn flat_context(&mut self, placed_box: &PlacedBox) {
        let tree = self.tree;
        let mut layers = Vec::new();
        self.collect_layers(placed_box, &mut layers);
        layers.sort_by_cached_key(|layer| self.z_index(layer.id));
        let blends =
            |layer: &PlacedBox| tree[layer.id].style.effects.mix_blend_mode != BlendMode::Normal;
        let isolate = layers.iter().any(blends);

        // What escapes the box also escapes the clips around it, so those open inside its effects.
        self.use_clips(if tree[placed_box.id].is(BoxFlags::ESCAPES) {
            &None
        } else {
            &placed_box.clips
        });
        let is_root = placed_box.id == self.root;
        let groups = if is_root { 0 } else { self.visitor.begin_effects(placed_box, isolate) };
        let outer_floor = self.floor;
        if groups > 0 {
            self.floor = self.open_clips.len();
        }
        let outer_bars = std::mem::take(&mut self.late_bars);
        let (below, above) =
            layers.split_at(layers.partition_point(|layer| self.z_index(layer.id) < 0));
        // The box's background, the contexts below zero, and then blocks, floats and lines.
        self.flow(placed_box, below);
        // Positioned boxes and the other contexts, by `z-index` and then in tree order.
        for (index, layer) in above.iter().enumerate() {
            self.release_bars(&above[index..]);
            if self.is_context(layer.id) { self.context(layer) } else { self.flow(layer, &[]) }
        }
        self.release_bars(&[]);
        self.late_bars = outer_bars;
        if groups > 0 {
            self.use_clips(&None);
        }
        self.floor = outer_floor;
        self.visitor.end_effects(placed_box, groups);
    }

    /// Draws the waiting bars of each scroller that holds none of the layers still to come.
    fn release_bars(&mut self, coming: &[PlacedBox]) {
        let tree = self.tree;
        let holds = |scroller: BoxId, layer: &PlacedBox| {
            tree.containers(layer.id).any(|each| each == scroller)
        };
        let is_free = |bars: &mut PlacedBox| !coming.iter().any(|layer| holds(bars.id, layer));
        for placed_box in self.late_bars.extract_if(.., is_free).collect::<Vec<_>>() {
            self.use_clips(&placed_box.clips);
            self.visitor.scrollbars(&placed_box);
        }
    }

    /// Draws a box with all in it that is not a layer, over the layers of negative `z-index`.
    fn flow(&mut self, placed_box: &PlacedBox, below: &[PlacedBox]) {
        let mut phases = Phases::default();
        let inline_layer =
            (self.tree[placed_box.id].kind == BoxKind::Inline).then_some(placed_box.id);
        if inline_layer.is_none() {
            self.play(Step::Decorations(placed_box.clone()), None);
        }
        below.iter().for_each(|layer| self.context(layer));
        if inline_layer.is_some() {
            let block = self
                .tree
                .ancestry(placed_box.id)
                .find(|&each| self.tree[each].kind != BoxKind::Inline);
            let inside =
                block.and_then(|block| self.locate(block)).map(|block| self.inside(&block));
            phases.foreground.extend(inside.map(|inside| Step::Paragraph(self.scrolled(&inside))));
        }
        let own_steps = phases.foreground.len();
        self.gather(placed_box, &mut phases);
        let Phases { backgrounds, floats, foreground, outlines } = phases;
        backgrounds.into_iter().chain(floats).for_each(|step| self.play(step, None));
        for (index, step) in foreground.into_iter().enumerate() {
            self.play(step, inline_layer.filter(|_| index < own_steps));
        }
        outlines.into_iter().for_each(|step| self.play(step, None));
    }

    fn gather(&mut self, placed_box: &PlacedBox, phases: &mut Phases) {
        let own = &self.tree[placed_box.id];
        let inside = self.inside(placed_box);
        if own.kind == BoxKind::Replaced {
            phases.foreground.push(Step::Replaced(placed_box.clone()));
        }
        let is_table = own.kind == BoxKind::Table;
        // The rules between columns scroll with them, and lie behind them.
        if !is_table && !own.collapsed_borders().is_empty() {
            phases.backgrounds.push(Step::CollapsedBorders(self.scrolled(&inside)));
        }
        let marker = own.children.first().filter(|&&it| self.tree[it].is(BoxFlags::OUTSIDE_MARKER));
        if let Some(&marker) = marker.filter(|&&it| !self.tree[it].is(BoxFlags::LAYER)) {
            phases.foreground.extend(self.child(marker, &inside).map(Step::Whole));
        }
        if own.paragraph.is_some() {
            phases.foreground.push(Step::Paragraph(self.scrolled(&inside)));
        } else if own.children.is_empty() && own.kind != BoxKind::Replaced {
            phases.foreground.push(Step::AfterContent(self.scrolled(&inside)));
        }
        for id in self.children(&inside) {
            let child = &self.tree[id];
            let drawn_elsewhere =
                child.is(BoxFlags::LAYER | BoxFlags::ATOMIC) || marker == Some(&id);
            if drawn_elsewhere || (child.kind == BoxKind::Inline && child.children.is_empty()) {
                continue;
            }
            let Some(placed_box) = self.child(id, &inside) else { continue };
            if child.is(BoxFlags::FLOAT) {
                phases.floats.push(Step::Whole(placed_box));
            } else if child.is(BoxFlags::ITEM | BoxFlags::OUTSIDE_MARKER) {
                phases.foreground.push(Step::Whole(placed_box));
            } else {
                if child.kind != BoxKind::Inline {
                    phases.backgrounds.push(Step::Decorations(placed_box.clone()));
                }
                self.gather(&placed_box, phases);
            }
        }
        if is_table && !own.collapsed_borders().is_empty() {
            phases.backgrounds.push(Step::CollapsedBorders(placed_box.clone()));
        }
        if own.is(BoxFlags::SCROLLS) {
            match own.is(BoxFlags::HAS_LAYERS) {
                true => self.late_bars.push(placed_box.clone()),
                false => phases.foreground.push(Step::Scrollbars(placed_box.clone())),
            }
        }
        if own.kind != BoxKind::Inline
            && own.style.outline_width() > 0.0
            && placed_box.id != self.root
        {
            phases.outlines.push(Step::Outline(placed_box.clone()));
        }
    }

    fn play(&mut self, step: Step, inline_layer: Option<BoxId>) {
        let (placed_box, visit): (_, fn(&mut V, &PlacedBox)) = match step {
            Step::Whole(placed_box) => return self.flow(&placed_box, &[]),
            Step::Paragraph(placed_box) => return self.paragraph(&placed_box, inline_layer),
            Step::Decorations(placed_box) => (placed_box, V::decorations),
            Step::CollapsedBorders(placed_box) => (placed_box, V::collapsed_borders),
            Step::Replaced(placed_box) => (placed_box, V::replaced),
            Step::AfterContent(placed_box) => (placed_box, |visitor, content| {
                visitor.before_content(content);
                visitor.after_content(content);
            }),
            Step::Scrollbars(placed_box) => (placed_box, V::scrollbars),
            Step::Outline(placed_box) => (placed_box, V::outline),
        };
        self.use_clips(&placed_box.clips);
        visit(self.visitor, &placed_box);
    }

    /// Visits the fragments that belong to an inline box which is a layer, or to none.
    fn paragraph(&mut self, content: &PlacedBox, inline_layer: Option<BoxId>) {
        /// Room for the shadows and outlines of what is on a line.
        const LINE_REACH: f32 = 64.0;
        let tree = self.tree;
        let Some(paragraph) = &tree[content.id].paragraph else { return };
        let has_layers = tree[content.id].is(BoxFlags::HAS_LAYERS);
        let layer_of = |owner| {
            let mut within = tree.ancestry(owner).take_while(|&each| each != content.id);
            within.find(|&each| tree[each].is(BoxFlags::LAYER))
        };
        let area = tree[content.id].flow_rect(content.area.inflate(LINE_REACH));
        let mut outlined = Vec::new();
        if inline_layer.is_none() {
            self.use_clips(&content.clips);
            self.visitor.before_content(content);
        }
        for line in paragraph.lines_between(area.y, area.bottom()) {
            for fragment in paragraph.fragments_of(line) {
                if has_layers && layer_of(fragment.owner) != inline_layer {
                    continue;
                }
                if matches!(fragment.kind, FragmentKind::Atomic) {
                    self.locate(fragment.owner).inspect(|placed_box| self.flow(placed_box, &[]));
                } else if fragment.rect.right() >= area.x && fragment.rect.x <= area.right() {
                    self.use_clips(&content.clips);
                    self.visitor.fragment(content, line, fragment);
                    let is_box = matches!(fragment.kind, FragmentKind::InlineBox { .. });
                    outlined.extend(
                        (is_box && tree[fragment.owner].style.outline_width() > 0.0)
                            .then_some(fragment),
                    );
                }
            }
        }
        self.use_clips(&content.clips);
        outlined.into_iter().for_each(|fragment| self.visitor.inline_outline(content, fragment));
        if inline_layer.is_none() {
            self.visitor.after_content(content);
        }
    }
}
