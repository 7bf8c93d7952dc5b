//! Visits the boxes in an area in CSS's painting order, from the bottom up.

use std::rc::Rc;

use peniko::kurbo::Affine;
use rustc_hash::FxHashMap;
use rvst_core::{Point, Rect};
use rvst_layout::{
    BoxFlags, BoxId, BoxKind, BoxTree, Fragment, FragmentKind, Line, transform_rect,
};
use rvst_style::values::{BackfaceVisibility, BlendMode, IDENTITY, TransformStyle, multiply};

use crate::boxes::clip::{overflow_clip, overflow_rect};
use crate::place::Place;
use rvst_display_list::Shape;

/// How far outside the area a filtered box's content may still show inside it.
const FILTER_REACH: f32 = 820.0;

/// A box and where it is.
#[derive(Clone)]
pub struct Spot {
    /// The box.
    pub id: BoxId,
    /// Where its coordinates lie.
    pub place: Place,
    /// What is wanted of it, in the coordinates of `place`.
    pub area: Rect,
    clips: Clips,
}

/// What a walk reports. Every `push` and `begin` has its `pop` and `end`.
#[allow(missing_docs, reason = "most steps are named after what is drawn in them")]
pub trait Visitor {
    fn push_clip(&mut self, transform: Affine, shape: &Shape);
    fn pop_clip(&mut self);
    /// Returns how many groups it opened, which `end_effects` gets back.
    fn begin_effects(&mut self, spot: &Spot, isolate: bool) -> usize;
    fn end_effects(&mut self, spot: &Spot, groups: usize);
    /// The background and border.
    fn decorations(&mut self, spot: &Spot);
    fn replaced(&mut self, spot: &Spot);
    /// Part of a paragraph. `content` is its block, scrolled.
    fn fragment(&mut self, content: &Spot, line: &Line, fragment: &Fragment);
    fn scrollbars(&mut self, _spot: &Spot) {}
    fn collapsed_borders(&mut self, _spot: &Spot) {}
    fn outline(&mut self, _spot: &Spot) {}
    fn inline_outline(&mut self, _content: &Spot, _fragment: &Fragment) {}
    /// Comes after a block's content, for the caret.
    fn after_content(&mut self, _content: &Spot) {}
}

type Clips = Option<Rc<Clip>>;

/// The overflow clip of one box, inside those of the boxes that it is placed in.
struct Clip {
    owner: BoxId,
    transform: Affine,
    shape: Shape,
    outer: Clips,
}

enum Step {
    Decorations(Spot),
    CollapsedBorders(Spot),
    Replaced(Spot),
    Paragraph(Spot),
    Whole(Spot),
    AfterContent(Spot),
    Scrollbars(Spot),
    Outline(Spot),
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
    contents: FxHashMap<BoxId, Option<Spot>>,
    open_clips: Vec<BoxId>,
    /// How many of the open clips lie outside the innermost open effect, and so must stay.
    floor: usize,
    /// Scrollers whose bars wait for the positioned boxes inside them.
    late_bars: Vec<Spot>,
}

impl<'a, V: Visitor> Walk<'a, V> {
    /// Visits what may touch `area` of the viewport.
    pub fn run(tree: &'a BoxTree, scale: f32, area: Rect, visitor: &'a mut V) {
        let contents = FxHashMap::default();
        let mut walk = Self {
            tree,
            visitor,
            contents,
            open_clips: Vec::new(),
            floor: 0,
            late_bars: Vec::new(),
        };
        let viewport = Spot { id: BoxId::ROOT, place: Place::new(scale), area, clips: None };
        walk.contents.insert(BoxId::ROOT, Some(viewport.clone()));
        for &child in &tree[BoxId::ROOT].children {
            if let Some(spot) = walk.locate(child) {
                walk.context(&spot);
            }
        }
        walk.use_clips(&None);
        walk.visitor.scrollbars(&viewport);
    }

    /// Places a box in its container, unless nothing of it can be seen.
    fn locate(&mut self, id: BoxId) -> Option<Spot> {
        let container = self.tree[id].container;
        if !self.contents.contains_key(&container) {
            let content = self.locate(container).map(|spot| self.inside(&spot));
            self.contents.insert(container, content);
        }
        self.place_in(id, self.contents[&container].as_ref()?)
    }

    fn place_in(&self, id: BoxId, container: &Spot) -> Option<Spot> {
        let own = &self.tree[id];
        let offset = self.tree.offset_in_container(id);
        let mut place = container.place.moved(offset);
        let mut area = container.area.translate(Point::ZERO - offset);
        if own.is(BoxFlags::LAYER) {
            if self.shows_its_back(id) {
                return None;
            }
            if let Some(transform) = own.transform() {
                if !(transform.is_finite() && transform.determinant().abs() > 1e-12) {
                    return None;
                }
                place = place.transformed(transform);
                area =
                    if area.is_empty() { area } else { transform_rect(transform.inverse(), area) };
            }
        }
        let touches = !own.ink.inflate(1.0).intersect(area).is_empty();
        if touches && !own.style.effects.filter.is_empty() {
            area = area.inflate(FILTER_REACH);
        }
        let wanted = (touches || own.is(BoxFlags::ESCAPES)) && !own.is(BoxFlags::CLAMPED_AWAY);
        wanted.then(|| Spot { id, place, area, clips: container.clips.clone() })
    }

    fn shows_its_back(&self, id: BoxId) -> bool {
        if self.tree[id].style.transform.backface_visibility == BackfaceVisibility::Visible {
            return false;
        }
        let in_3d = |&outer: &BoxId| {
            self.tree[outer].style.transform.transform_style == TransformStyle::Preserve3d
        };
        let chain = std::iter::once(id).chain(self.tree.ancestry(id).skip(1).take_while(in_3d));
        let turn = |inner, each: BoxId| {
            multiply(&self.tree[each].style.transform_matrix(0.0, 0.0), &inner)
        };
        chain.fold(IDENTITY, turn)[10] < 0.0
    }

    /// The same box, with its own overflow clip in force.
    fn inside(&self, spot: &Spot) -> Spot {
        let own = &self.tree[spot.id];
        if !own.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) {
            return spot.clone();
        }
        let (transform, shape) = (spot.place.transform, overflow_clip(own, &spot.place));
        let clip = Clip { owner: spot.id, transform, shape, outer: spot.clips.clone() };
        Spot { area: spot.area.intersect(overflow_rect(own)), clips: Some(Rc::new(clip)), ..*spot }
    }

    fn scrolled(&self, inside: &Spot) -> Spot {
        let offset = self.tree[inside.id].scroll_offset();
        let place = inside.place.moved(Point::ZERO - offset);
        Spot { place, area: inside.area.translate(offset), ..inside.clone() }
    }

    fn children(&self, inside: &Spot) -> impl Iterator<Item = BoxId> + use<'a, V> {
        let own = &self.tree[inside.id];
        let everywhere = Rect::new(-1e30, -1e30, 2e30, 2e30);
        let near = inside.area.translate(own.scroll_offset());
        self.tree
            .children_near(inside.id, if own.is(BoxFlags::ESCAPES) { everywhere } else { near })
    }

    fn child(&mut self, id: BoxId, inside: &Spot) -> Option<Spot> {
        if self.tree[id].container == inside.id {
            self.place_in(id, inside)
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

    fn collect_layers(&mut self, spot: &Spot, layers: &mut Vec<Spot>) {
        if !self.tree[spot.id].is(BoxFlags::HAS_LAYERS) {
            return;
        }
        let inside = self.inside(spot);
        for id in self.children(&inside) {
            let is_layer = self.tree[id].is(BoxFlags::LAYER);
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

    fn context(&mut self, spot: &Spot) {
        let tree = self.tree;
        let mut layers = Vec::new();
        self.collect_layers(spot, &mut layers);
        layers.sort_by_cached_key(|layer| self.z_index(layer.id));
        let blends =
            |layer: &Spot| tree[layer.id].style.effects.mix_blend_mode != BlendMode::Normal;
        let isolate = tree[spot.id].parent != Some(BoxId::ROOT) && layers.iter().any(blends);

        // What escapes the box also escapes the clips around it, so those open inside its effects.
        self.use_clips(if tree[spot.id].is(BoxFlags::ESCAPES) { &None } else { &spot.clips });
        let groups = self.visitor.begin_effects(spot, isolate);
        let outer_floor = self.floor;
        if groups > 0 {
            self.floor = self.open_clips.len();
        }
        let outer_bars = std::mem::take(&mut self.late_bars);
        let (below, above) =
            layers.split_at(layers.partition_point(|layer| self.z_index(layer.id) < 0));
        self.flow(spot, below);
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
        self.visitor.end_effects(spot, groups);
    }

    /// Draws the waiting bars of each scroller that holds none of the layers still to come.
    fn release_bars(&mut self, coming: &[Spot]) {
        let tree = self.tree;
        let holds =
            |scroller: BoxId, layer: &Spot| tree.containers(layer.id).any(|each| each == scroller);
        let is_free = |bars: &mut Spot| !coming.iter().any(|layer| holds(bars.id, layer));
        for spot in self.late_bars.extract_if(.., is_free).collect::<Vec<_>>() {
            self.use_clips(&spot.clips);
            self.visitor.scrollbars(&spot);
        }
    }

    /// Draws a box with all in it that is not a layer, over the layers of negative `z-index`.
    fn flow(&mut self, spot: &Spot, below: &[Spot]) {
        let mut phases = Phases::default();
        let inline_layer = (self.tree[spot.id].kind == BoxKind::Inline).then_some(spot.id);
        if inline_layer.is_none() {
            self.play(Step::Decorations(spot.clone()), None);
        }
        below.iter().for_each(|layer| self.context(layer));
        if inline_layer.is_some() {
            let block =
                self.tree.ancestry(spot.id).find(|&each| self.tree[each].kind != BoxKind::Inline);
            let inside =
                block.and_then(|block| self.locate(block)).map(|block| self.inside(&block));
            phases.foreground.extend(inside.map(|inside| Step::Paragraph(self.scrolled(&inside))));
        }
        let own_steps = phases.foreground.len();
        self.gather(spot, &mut phases);
        let Phases { backgrounds, floats, foreground, outlines } = phases;
        backgrounds.into_iter().chain(floats).for_each(|step| self.play(step, None));
        for (index, step) in foreground.into_iter().enumerate() {
            self.play(step, inline_layer.filter(|_| index < own_steps));
        }
        outlines.into_iter().for_each(|step| self.play(step, None));
    }

    fn gather(&mut self, spot: &Spot, phases: &mut Phases) {
        let own = &self.tree[spot.id];
        let inside = self.inside(spot);
        if own.kind == BoxKind::Replaced {
            phases.foreground.push(Step::Replaced(spot.clone()));
        }
        if own.paragraph.is_some() {
            phases.foreground.push(Step::Paragraph(self.scrolled(&inside)));
        } else if own.children.is_empty() && own.kind != BoxKind::Replaced {
            phases.foreground.push(Step::AfterContent(self.scrolled(&inside)));
        }
        for id in self.children(&inside) {
            let child = &self.tree[id];
            let drawn_elsewhere = child.is(BoxFlags::LAYER | BoxFlags::ATOMIC);
            if drawn_elsewhere || (child.kind == BoxKind::Inline && child.children.is_empty()) {
                continue;
            }
            let Some(spot) = self.child(id, &inside) else { continue };
            if child.is(BoxFlags::FLOAT) {
                phases.floats.push(Step::Whole(spot));
            } else if child.is(BoxFlags::ITEM | BoxFlags::OUTSIDE_MARKER) {
                phases.foreground.push(Step::Whole(spot));
            } else {
                if child.kind != BoxKind::Inline {
                    phases.backgrounds.push(Step::Decorations(spot.clone()));
                }
                self.gather(&spot, phases);
            }
        }
        if !own.collapsed_borders().is_empty() {
            // The rules between columns scroll with them.
            let is_table = own.kind == BoxKind::Table;
            let within = if is_table { spot.clone() } else { self.scrolled(&inside) };
            phases.backgrounds.push(Step::CollapsedBorders(within));
        }
        if own.is(BoxFlags::SCROLLS) {
            match own.is(BoxFlags::HAS_LAYERS) {
                true => self.late_bars.push(spot.clone()),
                false => phases.foreground.push(Step::Scrollbars(spot.clone())),
            }
        }
        if own.kind != BoxKind::Inline && own.style.outline_width() > 0.0 {
            phases.outlines.push(Step::Outline(spot.clone()));
        }
    }

    fn play(&mut self, step: Step, inline_layer: Option<BoxId>) {
        let (spot, visit): (_, fn(&mut V, &Spot)) = match step {
            Step::Whole(spot) => return self.flow(&spot, &[]),
            Step::Paragraph(spot) => return self.paragraph(&spot, inline_layer),
            Step::Decorations(spot) => (spot, V::decorations),
            Step::CollapsedBorders(spot) => (spot, V::collapsed_borders),
            Step::Replaced(spot) => (spot, V::replaced),
            Step::AfterContent(spot) => (spot, V::after_content),
            Step::Scrollbars(spot) => (spot, V::scrollbars),
            Step::Outline(spot) => (spot, V::outline),
        };
        self.use_clips(&spot.clips);
        visit(self.visitor, &spot);
    }

    /// Visits the fragments that belong to an inline box which is a layer, or to none.
    fn paragraph(&mut self, content: &Spot, inline_layer: Option<BoxId>) {
        /// Room for the shadows and outlines of what is on a line.
        const LINE_REACH: f32 = 64.0;
        let tree = self.tree;
        let Some(paragraph) = &tree[content.id].paragraph else { return };
        let has_layers = tree[content.id].is(BoxFlags::HAS_LAYERS);
        let layer_of = |owner| {
            let mut within = tree.ancestry(owner).take_while(|&each| each != content.id);
            within.find(|&each| tree[each].is(BoxFlags::LAYER))
        };
        let area = content.area.inflate(LINE_REACH);
        let mut outlined = Vec::new();
        for line in paragraph.lines_between(area.y, area.bottom()) {
            for fragment in paragraph.fragments_of(line) {
                if has_layers && layer_of(fragment.owner) != inline_layer {
                    continue;
                }
                if matches!(fragment.kind, FragmentKind::Atomic) {
                    self.locate(fragment.owner).inspect(|spot| self.flow(spot, &[]));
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
