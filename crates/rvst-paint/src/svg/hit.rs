//! Finds the graphics under a point.
//!
//! <https://svgwg.org/svg2-draft/interact.html#hit-testing>

use peniko::kurbo::{self, Affine, BezPath, PathEl, PathSeg, Point, Shape as _, StrokeOpts};
use rvst_core::NodeId;
use rvst_style::values::{PointerEvents, SvgPaint, VectorEffect};
use rvst_tree::Document;

use super::paints::path_stroke;
use super::{Graphic, GraphicKind, Svg};
use crate::HitMode;
use crate::boxes::clip::fill_rule;
use crate::painter::is_visible;
use rvst_display_list::Shape;

/// A stroke with more dashes than this counts as solid.
const MAX_DASHES: f64 = 10_000.0;

impl Svg<'_, '_> {
    /// Adds what lies at a point of the viewport, from the bottom up. `outer` leads there from the
    /// graphic's parent.
    pub(crate) fn hit_test(
        &mut self,
        graphic: &Graphic,
        outer: Affine,
        point: Point,
        mode: HitMode,
        hits: &mut Vec<NodeId>,
    ) {
        let transform = outer * graphic.transform;
        let in_viewport =
            graphic.clip.is_none_or(|(own, rect)| rect.contains((outer * own).inverse() * point));
        if !in_viewport
            || self
                .clip_of(graphic)
                .is_some_and(|(own, shape)| !shape.contains((transform * own).inverse() * point))
        {
            return;
        }
        if let GraphicKind::Group(children) = &graphic.kind {
            children.iter().for_each(|child| self.hit_test(child, transform, point, mode, hits));
        } else if graphic.is_hit(self.document, transform, transform.inverse() * point, mode) {
            hits.push(graphic.node);
        }
    }
}

impl Graphic {
    fn is_hit(&self, document: &Document, transform: Affine, point: Point, mode: HitMode) -> bool {
        use PointerEvents::*;
        let style = &self.style;
        let events = if mode == HitMode::Visual { Auto } else { style.ui.pointer_events };
        let needs_visible =
            matches!(events, Auto | Visible | VisiblePainted | VisibleFill | VisibleStroke);
        if events == None
            || (needs_visible && !is_visible(style))
            || (mode == HitMode::Pointer && style.is_inert())
        {
            return false;
        }
        if events == BoundingBox || !matches!(self.kind, GraphicKind::Path(_)) {
            return self.bounds.unwrap_or_default().contains(point);
        }
        let counts = |paint: &SvgPaint, only: [PointerEvents; 2]| match events {
            Auto | VisiblePainted | Painted => *paint != SvgPaint::None,
            _ => matches!(events, All | Visible) || only.contains(&events),
        };
        (counts(&style.svg.fill, [Fill, VisibleFill]) && self.fill_contains(point))
            || (counts(&style.svg.stroke, [Stroke, VisibleStroke])
                && self.stroke_contains(document, transform, point))
    }

    /// Whether a point in a shape's own coordinates is inside it, filled or not.
    pub fn fill_contains(&self, point: Point) -> bool {
        let GraphicKind::Path(path) = &self.kind else { return false };
        self.bounds.is_some_and(|bounds| bounds.contains(point))
            && Shape::Path(closed(path).into(), fill_rule(self.style.svg.fill_rule)).contains(point)
    }

    /// The same for its stroke, with caps, joins and dashes. `transform` leads to the viewport.
    pub fn stroke_contains(&self, document: &Document, transform: Affine, point: Point) -> bool {
        let (GraphicKind::Path(path), Some(bounds)) = (&self.kind, self.bounds) else {
            return false;
        };
        let scales = self.style.shape.vector_effect == VectorEffect::None;
        let space = if scales { Affine::IDENTITY } else { transform };
        let (mut stroke, point) = (path_stroke(document, self, path), space * point);
        let reach = Shape::stroke_reach(&stroke);
        let around = space.transform_rect_bbox(bounds).inflate(reach, reach);
        if stroke.width <= 0.0 || !around.is_finite() || !around.contains(point) {
            return false;
        }
        let path = space * &**path;
        // Making the outline is slow, and most of a long line's box is far from the line.
        let is_near = |part: PathSeg| part.bounding_box().inflate(reach, reach).contains(point);
        if !path.segments().any(is_near) {
            return false;
        }
        if path.perimeter(1.0) >= MAX_DASHES * stroke.dash_pattern.iter().sum::<f64>() {
            stroke.dash_pattern.clear();
        }
        let tolerance = (stroke.width / 100.0).max(around.size().max_side() * 1e-6);
        kurbo::stroke(path, &stroke, &StrokeOpts::default(), tolerance).winding(point) != 0
    }
}

/// The path with each of its subpaths closed, as filling takes them.
fn closed(path: &BezPath) -> BezPath {
    let mut closed = BezPath::new();
    for element in path.iter().chain([PathEl::MoveTo(Point::ZERO)]) {
        if matches!(element, PathEl::MoveTo(_)) && !closed.elements().is_empty() {
            closed.close_path();
        }
        closed.push(element);
    }
    closed
}
