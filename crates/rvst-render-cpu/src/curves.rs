//! Turns curves into lines more finely than Vello does.
//!
//! Its fixed tolerance of a quarter pixel makes thin rounded borders and icons visibly uneven.

use peniko::kurbo::{
    self, Affine, BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez, Stroke, StrokeOpts,
};
use rvst_display_list::Shape;

use crate::circle::Circle;

/// In device pixels.
const TOLERANCE: f64 = 0.04;
/// For one curve. No finite one needs as many at the least tolerance.
const MAX_LINES: u32 = 4096;

/// The tolerance in a shape's own units. It grows with a huge shape, to bound the number of lines.
fn tolerance(shape: &Shape, transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    (TOLERANCE / (a * a + b * b).max(c * c + d * d).sqrt())
        .max(shape.bounds().size().max_side() * 1e-6)
}

/// Kurbo's own way finds slightly fewer lines, in more time than drawing a small box takes.
fn flattened(path: &BezPath, tolerance: f64) -> BezPath {
    let mut lines = Vec::with_capacity(path.elements().len() * 5);
    let (mut start, mut pen) = (Point::ZERO, Point::ZERO);
    for &element in path.elements() {
        match element {
            PathEl::QuadTo(a, b) => divide(QuadBez::new(pen, a, b).raise(), tolerance, &mut lines),
            PathEl::CurveTo(a, b, c) => divide(CubicBez::new(pen, a, b, c), tolerance, &mut lines),
            straight => lines.push(straight),
        }
        if let PathEl::MoveTo(point) = element {
            start = point;
        }
        pen = element.end_point().unwrap_or(start);
    }
    BezPath::from_vec(lines)
}

/// Takes even steps along a curve, as many as Wang's formula shows to be enough.
fn divide(curve: CubicBez, tolerance: f64, lines: &mut Vec<PathEl>) {
    let CubicBez { p0, p1, p2, p3 } = curve;
    let bend = ((p2 - p1) - (p1 - p0)).hypot2().max(((p3 - p2) - (p2 - p1)).hypot2()).sqrt();
    let count = ((0.75 * bend / tolerance).sqrt() as u32).min(MAX_LINES - 1) + 1;
    let step = f64::from(count).recip();
    lines.extend((1..count).map(|at| PathEl::LineTo(curve.eval(f64::from(at) * step))));
    lines.push(PathEl::LineTo(p3));
}

/// The radius of the circle that is as large as the polygon which one of this radius becomes.
pub(crate) fn flattened_radius(radius: f64) -> f64 {
    /// A quarter circle's `bend`, as a share of its radius.
    const BEND: f64 = 0.4598;
    let count = f64::from((0.75 * BEND * radius / TOLERANCE).sqrt() as u32 + 1);
    let angle = std::f64::consts::FRAC_PI_2 / count;
    radius * (1.0 - angle * angle / 12.0)
}

pub(crate) fn smooth(shape: &Shape, transform: Affine) -> Shape {
    match shape {
        Shape::Rect(_) => shape.clone(),
        Shape::Path(path, rule) => {
            Shape::Path(flattened(path, tolerance(shape, transform)).into(), *rule)
        }
    }
}

/// The area that a stroke covers.
pub(crate) fn outline(shape: &Shape, stroke: &Stroke, transform: Affine) -> Shape {
    let tolerance = tolerance(shape, transform).max(stroke.width * 1e-6);
    let outline = match Circle::of(shape).and_then(|it| Some((it, it.ring(stroke)?))) {
        Some((circle, [outer, inner])) => {
            circle.curves(outer, 1.0).into_iter().chain(circle.curves(inner, -1.0)).collect()
        }
        None => kurbo::stroke(shape.to_path().iter(), stroke, &StrokeOpts::default(), tolerance),
    };
    Shape::path(flattened(&outline, tolerance))
}
