//! The visitor that finds what lies under a point.

use peniko::kurbo::{self, Affine};
use rvst_core::{NodeId, Point, Rect};
use rvst_layout::{BoxFlags, BoxId, BoxKind, Fragment, FragmentKind, Line};
use rvst_style::ComputedStyle;
use rvst_style::values::PointerEvents;

use crate::boxes::clip::effect_clips;
use crate::boxes::frame::Frame;
use crate::painter::is_visible;
use crate::stacking::{PlacedBox, Visitor, Walk};
use crate::svg::{self, Svg};
use crate::{Assets, Page};
use rvst_display_list::Shape;

/// What counts as being at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HitMode {
    /// What the pointer would reach, given `pointer-events` and `inert`.
    Pointer,
    /// Whatever is visible there.
    Visual,
}

impl HitMode {
    pub(crate) fn accepts(self, style: &ComputedStyle) -> bool {
        let takes_pointer = style.ui.pointer_events != PointerEvents::None && !style.is_inert();
        is_visible(style) && (takes_pointer || self == Self::Visual)
    }
}

pub(crate) struct HitTest<'a> {
    pub page: Page<'a>,
    pub assets: Assets<'a>,
    pub mode: HitMode,
    /// In device pixels. With none, everything that is visited counts.
    point: Option<kurbo::Point>,
    /// For each open clip, whether the point is inside it and all those around it.
    clips: Vec<bool>,
    /// The point outside each open projection.
    outer_points: Vec<Option<kurbo::Point>>,
    pub hits: Vec<NodeId>,
}

impl<'a> Page<'a> {
    /// The elements and text at a point of the viewport, topmost first.
    pub fn hit_test(self, point: Point, mode: HitMode, assets: Assets<'a>) -> Vec<NodeId> {
        if !Rect::new(0.0, 0.0, self.viewport.width, self.viewport.height).contains(point) {
            return Vec::new();
        }
        // Just inside the pixel, so that an edge belongs to the box that it starts.
        let device = |css: f32| f64::from(css * self.viewport.scale) + 0.01;
        let at = kurbo::Point::new(device(point.x), device(point.y));
        let mut test = HitTest {
            page: self,
            assets,
            mode,
            point: Some(at),
            clips: Vec::new(),
            outer_points: Vec::new(),
            hits: Vec::new(),
        };
        test.hits.extend(self.document.root_element());
        Walk::run(
            self.boxes,
            self.viewport.scale,
            Rect::new(point.x, point.y, 1.0, 1.0),
            &mut test,
        );
        let mut seen = rustc_hash::FxHashSet::default();
        test.hits.into_iter().rev().filter(|&node| seen.insert(node)).collect()
    }

    /// The visible elements and text in or near the viewport, from the bottom up.
    pub fn paint_order(self, assets: Assets<'a>) -> Vec<NodeId> {
        let mut test = HitTest {
            page: self,
            assets,
            mode: HitMode::Visual,
            point: None,
            clips: Vec::new(),
            outer_points: Vec::new(),
            hits: Vec::new(),
        };
        Walk::run(
            self.boxes,
            self.viewport.scale,
            Rect::new(0.0, 0.0, self.viewport.width, self.viewport.height),
            &mut test,
        );
        let mut seen = rustc_hash::FxHashSet::default();
        test.hits.into_iter().filter(|&node| seen.insert(node)).collect()
    }
}

impl HitTest<'_> {
    fn is_inside(&self, transform: Affine, shape: &Shape) -> bool {
        self.clips.last() != Some(&false)
            && self.point.is_none_or(|point| shape.contains(transform.inverse() * point))
    }

    fn test(&mut self, owner: BoxId, transform: Affine, shape: &Shape) -> bool {
        let own = &self.page.boxes[owner];
        let hit = self.mode.accepts(&own.style) && self.is_inside(transform, shape);
        self.hits.extend(hit.then_some(own.node).filter(|&node| node != NodeId::DOCUMENT));
        hit
    }
}

impl Visitor for HitTest<'_> {
    const PROJECTS: bool = true;

    fn begin_projection(
        &mut self,
        projection: rvst_core::Projection,
        _: rvst_display_list::PixelRect,
    ) {
        self.outer_points.push(self.point);
        let inner = self.point.map(|point| projection.inverse()?.apply([point.x, point.y]));
        self.clips.push(self.clips.last() != Some(&false) && inner != Some(None));
        self.point = inner.flatten().map(|[x, y]| kurbo::Point::new(x, y)).or(self.point);
    }

    fn end_projection(&mut self) {
        self.clips.pop();
        self.point = self.outer_points.pop().flatten();
    }

    fn push_clip(&mut self, transform: Affine, shape: &Shape) {
        self.clips.push(self.is_inside(transform, shape));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn begin_effects(&mut self, placed_box: &PlacedBox, _: bool) -> usize {
        let clips = effect_clips(self.page, &mut self.assets, placed_box);
        clips.iter().for_each(|(transform, shape)| self.push_clip(*transform, shape));
        clips.len()
    }

    fn end_effects(&mut self, _: &PlacedBox, groups: usize) {
        self.clips.truncate(self.clips.len() - groups);
    }

    fn decorations(&mut self, placed_box: &PlacedBox) {
        let own = &self.page.boxes[placed_box.id];
        let only_holds_cells =
            matches!(own.kind, BoxKind::Row | BoxKind::RowGroup | BoxKind::Column);
        if own.is(BoxFlags::ANONYMOUS) || only_holds_cells {
            return;
        }
        for part in own.column_parts() {
            self.test(
                placed_box.id,
                placed_box.place.transform,
                &Shape::Rect(placed_box.place.snapped(part.shown)),
            );
        }
        if own.column_parts().is_empty() {
            self.test(
                placed_box.id,
                placed_box.place.transform,
                &Frame::of_box(own, &placed_box.place).border_box.shape(),
            );
        }
    }

    fn replaced(&mut self, placed_box: &PlacedBox) {
        let own = &self.page.boxes[placed_box.id];
        let is_svg = svg::is_root(self.page.document, own.node);
        let Some(point) = self.point.filter(|_| is_svg && self.clips.last() != Some(&false)) else {
            return;
        };
        let content = placed_box.place.snapped(own.content_box());
        let clips = own.style.boxes.overflow_x != rvst_style::values::Overflow::Visible;
        if clips && !self.is_inside(placed_box.place.transform, &Shape::Rect(content)) {
            return;
        }
        let mut svg = Svg::new(self.page.document, self.page.styles, &mut self.assets);
        if let Some(root) = svg.root(own.node, own.content_box().size()) {
            let place = placed_box.place;
            self.svg_content(
                &root,
                place.transform * place.css_at(content) * root.transform,
                point,
            );
        }
    }

    fn fragment(&mut self, content: &PlacedBox, line: &Line, fragment: &Fragment) {
        let own = &self.page.boxes[fragment.owner];
        let (block, transform) = (&self.page.boxes[content.id], content.place.transform);
        match &fragment.kind {
            FragmentKind::InlineBox { .. } => {
                self.test(
                    fragment.owner,
                    transform,
                    &Frame::of_fragment(block, own, fragment, &content.place).border_box.shape(),
                );
            }
            FragmentKind::Text(text) => {
                // A block's own text is hit over the whole height of its line.
                let Rect { y, height, .. } =
                    if fragment.owner == content.id { line.rect } else { fragment.rect };
                let shape = Shape::Rect(content.place.exact(block.physical_rect(Rect {
                    y,
                    height,
                    ..fragment.rect
                })));
                if self.test(fragment.owner, transform, &shape) {
                    let paragraph = self.page.boxes[content.id].paragraph.as_ref();
                    self.hits.extend(paragraph.and_then(|paragraph| paragraph.node_of(text)));
                }
            }
            FragmentKind::Symbol(_) => {
                self.test(
                    fragment.owner,
                    transform,
                    &Shape::Rect(content.place.exact(block.physical_rect(fragment.rect))),
                );
            }
            FragmentKind::Atomic | FragmentKind::Elided(_) | FragmentKind::Emphasis(_) => {}
        }
    }

    fn scrollbars(&mut self, placed_box: &PlacedBox) {
        for bar in self.page.boxes[placed_box.id].scrollbars() {
            self.test(
                placed_box.id,
                placed_box.place.transform,
                &Shape::Rect(placed_box.place.exact(bar.whole)),
            );
        }
    }
}
