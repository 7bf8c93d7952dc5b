//! Finds the graphics under a point.
//!
//! <https://svgwg.org/svg2-draft/interact.html#hit-testing>

use peniko::kurbo::{self, Affine, BezPath, PathEl, Point, Rect, Shape as _, StrokeOpts};
use rvst_display_list::Shape;
use rvst_style::values::{Overflow, PointerEvents, SvgPaint, VectorEffect};

use super::paints::{stroke_of, stroke_width};
use super::{Graphic, GraphicKind, Svg, Target, foreign};
use crate::HitMode;
use crate::boxes::clip::fill_rule;
use crate::hit::HitTest;
use crate::painter::is_visible;
use crate::stacking::Walk;

const EVERYWHERE: Rect = Rect::new(-1e30, -1e30, 1e30, 1e30);
/// A stroke with more dashes than this counts as solid.
const MAX_DASHES: f64 = 10_000.0;

impl HitTest<'_> {
    /// Adds what lies at a point of the device, from the bottom up. `transform` leads there from
    /// the graphic's own coordinates.
    pub(crate) fn svg_content(&mut self, graphic: &Graphic, transform: Affine, point: Point) {
        let (local, scale) = (transform.inverse() * point, self.page.viewport.scale);
        match &graphic.kind {
            GraphicKind::Group(children) => {
                let holds = |reach: &Rect| reach.overlaps(Rect::from_points(local, local));
                for (run, graphics) in children.runs().filter(|(run, _)| holds(&run.reach)) {
                    let near = graphics.iter().zip(&run.reaches).filter(|(_, reach)| holds(reach));
                    near.for_each(|(child, _)| self.graphic(child, transform, point));
                }
            }
            GraphicKind::Foreign => {
                let tree = self.page.boxes;
                if let Some((id, place)) =
                    tree.box_of(graphic.node).zip(foreign::placement(graphic, transform, scale))
                {
                    Walk::run_within(
                        tree,
                        id,
                        place,
                        Rect::from_origin_size(point, (1.0, 1.0)),
                        self,
                    );
                }
            }
            _ => {
                let to_viewport = transform.then_scale(f64::from(scale).recip());
                self.hits
                    .extend(graphic.is_hit(to_viewport, local, self.mode).then_some(graphic.node));
            }
        }
    }

    fn graphic(&mut self, graphic: &Graphic, outer: Affine, point: Point) {
        let transform = outer * graphic.transform;
        let viewport =
            graphic.clip.as_deref().map(|(own, rect)| (outer * *own, Shape::Rect(*rect)));
        let mut svg = Svg::new(self.page.document, self.page.styles, &mut self.assets);
        let clip = svg
            .clip_shape(&graphic.style.effects.clip_path, &Target::of_graphic(graphic, transform));
        if viewport
            .iter()
            .chain(&clip)
            .all(|(place, shape)| shape.contains(place.inverse() * point))
        {
            self.svg_content(graphic, transform, point);
        }
    }
}

impl Graphic {
    /// Where the pointer may find it, in its parent's coordinates.
    pub(super) fn reach(&self) -> Rect {
        let (style, bounds) = (&self.style, self.bounds.unwrap_or_default());
        let own = match &self.kind {
            GraphicKind::Group(children) => children.reach().unwrap_or_default(),
            GraphicKind::Foreign if style.boxes.overflow_x == Overflow::Visible => EVERYWHERE,
            GraphicKind::Shape(_) if style.shape.vector_effect != VectorEffect::None => EVERYWHERE,
            GraphicKind::Shape(_) => {
                let by = stroke_width(self) / 2.0 * f64::from(style.svg.stroke_miterlimit).max(1.5);
                bounds.inflate(by, by)
            }
            _ => bounds,
        };
        self.transform.transform_rect_bbox(own).intersect(EVERYWHERE)
    }

    fn is_hit(&self, transform: Affine, point: Point, mode: HitMode) -> bool {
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
        if let GraphicKind::Text(piece) = &self.kind {
            let holds = |letter: &super::Letter| {
                letter.place.is_some_and(|it| letter.cell.contains(it.inverse() * point))
            };
            return piece.letters.iter().any(holds);
        }
        if events == BoundingBox || !matches!(self.kind, GraphicKind::Shape(_)) {
            return self.bounds.unwrap_or_default().contains(point);
        }
        let counts = |paint: &SvgPaint, only: [PointerEvents; 2]| match events {
            Auto | VisiblePainted | Painted => *paint != SvgPaint::None,
            _ => matches!(events, All | Visible) || only.contains(&events),
        };
        (counts(&style.svg.fill, [Fill, VisibleFill]) && self.fill_contains(point))
            || (counts(&style.svg.stroke, [Stroke, VisibleStroke])
                && self.stroke_contains(transform, point))
    }

    /// Whether a point in a shape's own coordinates is inside it, filled or not.
    pub fn fill_contains(&self, point: Point) -> bool {
        let GraphicKind::Shape(outline) = &self.kind else { return false };
        self.bounds.is_some_and(|bounds| bounds.contains(point))
            && Shape::Path(closed(&outline.path).into(), fill_rule(self.style.svg.fill_rule))
                .contains(point)
    }

    /// The same for its stroke, with caps, joins and dashes. `transform` leads to the viewport.
    pub fn stroke_contains(&self, transform: Affine, point: Point) -> bool {
        let (GraphicKind::Shape(outline), Some(bounds)) = (&self.kind, self.bounds) else {
            return false;
        };
        let scales = self.style.shape.vector_effect == VectorEffect::None;
        let space = if scales { Affine::IDENTITY } else { transform };
        let (mut stroke, point) = (stroke_of(self, outline.length_scale.into()), space * point);
        let reach = Shape::stroke_reach(&stroke);
        let around = space.transform_rect_bbox(bounds).inflate(reach, reach);
        if stroke.width <= 0.0 || !around.is_finite() || !around.contains(point) {
            return false;
        }
        // Making the outline is slow, and most of a long line is far from the point.
        let whole = if scales { outline.path.clone() } else { (space * &*outline.path).into() };
        let near = Shape::Path(whole, peniko::Fill::NonZero)
            .stroked_near(&stroke, Rect::from_points(point, point));
        let path = near.to_path();
        if path.perimeter(1.0) >= MAX_DASHES * stroke.dash_pattern.iter().sum::<f64>() {
            stroke.dash_pattern.clear();
        }
        let tolerance = (stroke.width / 100.0).max(around.size().max_side() * 1e-6);
        kurbo::stroke(path.iter(), &stroke, &StrokeOpts::default(), tolerance).winding(point) != 0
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
