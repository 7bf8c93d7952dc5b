//! The markers at the ends and corners of a path.
//!
//! <https://svgwg.org/svg2-draft/painting.html#Markers>

use std::f64::consts::PI;
use std::rc::Rc;

use peniko::kurbo::{Affine, Arc, BezPath, PathEl, Point, Rect, SvgArc, Vec2};
use rvst_display_list::Shape;
use rvst_style::values::{Overflow, VectorEffect};
use rvst_tree::Element;
use svgtypes::{PathParser, PathSegment};

use super::Graphic;
use super::attributes::{self, length};
use super::paints::stroke_width;
use crate::painter::Painter;

/// A point of a path, with the directions in which the path arrives and leaves.
struct Vertex {
    at: Point,
    arriving: Option<Vec2>,
    leaving: Option<Vec2>,
}

impl Vertex {
    /// <https://svgwg.org/svg2-draft/paths.html#PathDirectionality>
    fn heading(&self) -> f64 {
        let Some((arriving, leaving)) = self.arriving.zip(self.leaving) else {
            return self.arriving.or(self.leaving).map_or(0.0, Vec2::atan2);
        };
        let (from, to) = (arriving.atan2(), leaving.atan2());
        (from + to) / 2.0 + if (-PI..PI).contains(&(to - from)) { 0.0 } else { PI }
    }
}

/// Path data with one part for each command, as it was written. An arc is not drawn as one curve,
/// so it is stood for by a curve that leaves and arrives as it does.
pub(super) fn skeleton(data: &str) -> BezPath {
    use PathSegment::*;
    let (mut parts, mut start) = (Vec::new(), Point::ZERO);
    for segment in PathParser::from(data).map_while(Result::ok) {
        let pen = parts.last().and_then(PathEl::end_point).unwrap_or(start);
        let origin = if segment.is_abs() { Point::ZERO } else { pen };
        let at = |x: f64, y: f64| origin + Vec2::new(x, y);
        let mirrored = match (parts.last(), segment) {
            (Some(&PathEl::CurveTo(_, last, _)), SmoothCurveTo { .. })
            | (Some(&PathEl::QuadTo(last, _)), SmoothQuadratic { .. }) => pen + (pen - last),
            _ => pen,
        };
        parts.push(match segment {
            MoveTo { x, y, .. } => {
                start = at(x, y);
                PathEl::MoveTo(start)
            }
            LineTo { x, y, .. } => PathEl::LineTo(at(x, y)),
            HorizontalLineTo { x, .. } => PathEl::LineTo(Point::new(origin.x + x, pen.y)),
            VerticalLineTo { y, .. } => PathEl::LineTo(Point::new(pen.x, origin.y + y)),
            CurveTo { x1, y1, x2, y2, x, y, .. } => {
                PathEl::CurveTo(at(x1, y1), at(x2, y2), at(x, y))
            }
            SmoothCurveTo { x2, y2, x, y, .. } => PathEl::CurveTo(mirrored, at(x2, y2), at(x, y)),
            Quadratic { x1, y1, x, y, .. } => PathEl::QuadTo(at(x1, y1), at(x, y)),
            SmoothQuadratic { x, y, .. } => PathEl::QuadTo(mirrored, at(x, y)),
            EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                let (to, radii, x_rotation) =
                    (at(x, y), Vec2::new(rx, ry), x_axis_rotation.to_radians());
                let arc = Arc::from_svg_arc(&SvgArc {
                    from: pen,
                    to,
                    radii,
                    x_rotation,
                    large_arc,
                    sweep,
                });
                let curves: Vec<_> =
                    arc.iter().flat_map(|it| it.append_iter(it.radii.length())).collect();
                match (curves.first(), curves.last()) {
                    (Some(&PathEl::CurveTo(first, ..)), Some(&PathEl::CurveTo(_, last, _))) => {
                        PathEl::CurveTo(first, last, to)
                    }
                    _ => PathEl::LineTo(to),
                }
            }
            ClosePath { .. } => PathEl::ClosePath,
        });
    }
    BezPath::from_vec(parts)
}

fn vertices(path: &BezPath) -> Vec<Vertex> {
    let mut vertices: Vec<Vertex> = Vec::new();
    let mut first = 0;
    for element in path {
        let points = match element {
            PathEl::MoveTo(at) => {
                first = vertices.len();
                vertices.push(Vertex { at, arriving: None, leaving: None });
                continue;
            }
            PathEl::LineTo(a) => [a; 3],
            PathEl::QuadTo(a, b) => [a, a, b],
            PathEl::CurveTo(a, b, c) => [a, b, c],
            PathEl::ClosePath => [vertices.get(first).map_or(Point::ZERO, |it| it.at); 3],
        };
        let Some(previous) = vertices.last_mut() else { continue };
        let (from, at, is_step) = (previous.at, points[2], |step: &Vec2| *step != Vec2::ZERO);
        previous.leaving = points.iter().map(|&it| it - from).find(is_step).or(previous.arriving);
        let arriving = [points[1], points[0], from].iter().map(|&it| at - it).find(is_step);
        let mut vertex = Vertex { at, arriving: arriving.or(previous.arriving), leaving: None };
        if element == PathEl::ClosePath {
            (vertex.leaving, vertices[first].arriving) = (vertices[first].leaving, vertex.arriving);
        }
        vertices.push(vertex);
    }
    vertices
}

/// The angle of a marker at a vertex.
fn orientation(marker: &Element, is_start: bool) -> impl Fn(&Vertex) -> f64 {
    let (follows, added) = match marker.attribute_named("orient").unwrap_or("0").trim() {
        "auto-start-reverse" if is_start => (true, PI),
        "auto" | "auto-start-reverse" => (true, 0.0),
        given => {
            (false, given.parse().map_or(0.0, |it: svgtypes::Angle| it.to_degrees().to_radians()))
        }
    };
    move |vertex| if follows { vertex.heading() + added } else { added }
}

impl Painter<'_> {
    pub(super) fn markers(&mut self, graphic: &Graphic, path: &BezPath, transform: Affine) {
        let svg = &graphic.style.svg;
        let urls = [&svg.marker_start, &svg.marker_mid, &svg.marker_end];
        let vertices = vertices(path);
        let Some(last) = vertices.len().checked_sub(1) else { return };
        let context = Rc::new(self.subject(graphic, transform));
        let mut width = stroke_width(graphic);
        if graphic.style.shape.vector_effect == VectorEffect::NonScalingStroke {
            let [a, b, c, d, ..] = (self.unscaled().inverse() * transform).as_coeffs();
            width /= ((a * a + b * b + c * c + d * d) / 2.0).sqrt();
        }
        let places = [0..1, 1..last.max(1), last..last + 1];
        for (index, (url, places)) in urls.into_iter().zip(places).enumerate() {
            let Some(url) = url else { continue };
            self.referring(url, graphic.node, |painter, node, element| {
                (&*element.name == "marker").then_some(())?;
                let is_scaled = element.attribute_named("markerUnits") != Some("userSpaceOnUse");
                let scale = Affine::scale(if is_scaled { width } else { 1.0 });
                let angle = orientation(element, index == 0);
                let place = |vertex: &Vertex| {
                    transform.pre_translate(vertex.at.to_vec2()).pre_rotate(angle(vertex)) * scale
                };
                let outer = painter.svg_state.context.replace(context.clone());
                painter.marker(node, element, graphic, vertices[places].iter().map(place));
                painter.svg_state.context = outer;
                Some(())
            });
        }
    }

    fn marker(
        &mut self,
        node: rvst_core::NodeId,
        element: &Element,
        shape: &Graphic,
        places: impl Iterator<Item = Affine>,
    ) {
        let side = |name, basis| length(element, name, basis).unwrap_or(3.0);
        let (width, height) = (shape.viewport.width, shape.viewport.height);
        let rect = Rect::new(0.0, 0.0, side("markerWidth", width), side("markerHeight", height));
        if rect.x1 <= 0.0 || rect.y1 <= 0.0 {
            return;
        }
        let (view, viewport) = attributes::viewport(element, rect);
        let anchor = |name, basis: f32| match element.attribute_named(name).map(str::trim) {
            Some("center") => f64::from(basis) / 2.0,
            Some("right" | "bottom") => basis.into(),
            _ => length(element, name, basis).unwrap_or(0.0),
        };
        let anchor =
            view * Point::new(anchor("refX", viewport.width), anchor("refY", viewport.height));
        let content = Graphic { transform: view, ..self.svg().referred_content(node, viewport) };
        let clips = !matches!(content.style.boxes.overflow_x, Overflow::Visible | Overflow::Auto);
        let depth = self.list.depth();
        for place in places.map(|place| place.pre_translate(-anchor.to_vec2())) {
            if clips {
                self.list.push_clip(place, Shape::Rect(rect));
            }
            self.graphic(&content, place);
            self.list.pop_to(depth);
        }
    }
}
