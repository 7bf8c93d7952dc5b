//! The markers at the ends and corners of a path.

use peniko::kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point, Rect, Vec2};
use rvst_style::values::Overflow;

use super::attributes::{self, length};
use super::paints::stroke_of;
use super::{Graphic, SvgPainter};
use rvst_display_list::Shape;

/// Each vertex with the direction of the path there.
fn vertices(path: &BezPath) -> Vec<(Point, Vec2)> {
    let heading = |segment: &PathSeg, from, to| {
        Some((segment.eval(to) - segment.eval(from)).normalize()).filter(|it| it.is_finite())
    };
    let mut vertices: Vec<(Point, Vec2)> = Vec::new();
    for segment in path.segments() {
        let leaving = heading(&segment, 0.0, 1e-3).unwrap_or_default();
        match vertices.last_mut() {
            Some((point, arriving)) if *point == segment.start() => *arriving += leaving,
            _ => vertices.push((segment.start(), leaving)),
        }
        vertices.push((segment.end(), heading(&segment, 0.999, 1.0).unwrap_or_default()));
    }
    vertices
}

impl SvgPainter<'_, '_, '_> {
    pub(super) fn markers(&mut self, graphic: &Graphic, path: &BezPath, transform: Affine) {
        let svg = &graphic.style.svg;
        if svg.marker_start.is_none() && svg.marker_mid.is_none() && svg.marker_end.is_none() {
            return;
        }
        let vertices = vertices(path);
        let outer = self.context.replace(graphic.style.clone());
        for (index, (point, heading)) in vertices.iter().enumerate() {
            let url = match index {
                0 => &svg.marker_start,
                _ if index + 1 == vertices.len() => &svg.marker_end,
                _ => &svg.marker_mid,
            };
            let at = transform * Affine::translate(point.to_vec2());
            url.as_ref().and_then(|url| self.marker(url, graphic, at, heading.atan2(), index == 0));
        }
        self.context = outer;
    }

    fn marker(
        &mut self,
        url: &str,
        graphic: &Graphic,
        at: Affine,
        heading: f64,
        is_start: bool,
    ) -> Option<()> {
        let (node, element) = self.svg.resolve_named(url, graphic.node, "marker")?;
        let angle = match element.attribute_named("orient").unwrap_or("0") {
            "auto-start-reverse" if is_start => heading + std::f64::consts::PI,
            "auto" | "auto-start-reverse" => heading,
            given => given
                .parse::<svgtypes::Angle>()
                .map_or(0.0, |angle| angle.to_degrees().to_radians()),
        };
        let follows_stroke = element.attribute_named("markerUnits") != Some("userSpaceOnUse");
        let scale = if follows_stroke { stroke_of(graphic, 1.0).width } else { 1.0 };
        let side = |name| length(element, name, 0.0).unwrap_or(3.0);
        let rect = Rect::new(0.0, 0.0, side("markerWidth"), side("markerHeight"));
        let (view, viewport) = attributes::viewport(element, rect);
        let anchor = Point::new(
            length(element, "refX", viewport.width).unwrap_or(0.0),
            length(element, "refY", viewport.height).unwrap_or(0.0),
        );
        let place = at
            * Affine::rotate(angle)
            * Affine::scale(scale)
            * Affine::translate(-(view * anchor).to_vec2());
        let depth = self.list.depth();
        if !matches!(
            self.svg.referred_style(node).boxes.overflow_x,
            Overflow::Visible | Overflow::Auto
        ) {
            self.list.push_clip(place, Shape::Rect(rect));
        }
        self.referred(node, viewport, place * view);
        self.list.pop_to(depth);
        Some(())
    }
}
