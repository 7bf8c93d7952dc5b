//! `shape-rendering: crispEdges`, which moves level and upright edges onto the device's pixels.
//! Curves and slopes stay smooth. <https://svgwg.org/svg2-draft/painting.html#ShapeRendering>

use peniko::kurbo::{self, Affine, BezPath, PathEl, PathSeg, Point, Stroke, StrokeOpts};
use rvst_style::values::ShapeRendering;

/// Edges that meet must round alike, whatever error their arithmetic has gathered.
const SLACK: f64 = 1e-3;

pub(super) fn is_asked_for(rendering: ShapeRendering) -> bool {
    match rendering {
        ShapeRendering::CrispEdges | ShapeRendering::OptimizeSpeed => true,
        ShapeRendering::Auto | ShapeRendering::GeometricPrecision => false,
    }
}

fn is_rectilinear(path: &BezPath, transform: Affine) -> bool {
    path.segments().all(|segment| match transform * segment {
        PathSeg::Line(line) => {
            (line.p0.x - line.p1.x).abs().min((line.p0.y - line.p1.y).abs()) < SLACK
        }
        _ => false,
    })
}

/// The polygon in device pixels, with each corner on the nearest one.
fn snapped(path: &BezPath, transform: Affine) -> Option<BezPath> {
    let snap = |point: Point| (transform * point + (0.5 + SLACK, 0.5 + SLACK)).floor();
    let each = |element| match element {
        PathEl::MoveTo(point) => Some(PathEl::MoveTo(snap(point))),
        PathEl::LineTo(point) => Some(PathEl::LineTo(snap(point))),
        PathEl::ClosePath => Some(element),
        PathEl::QuadTo(..) | PathEl::CurveTo(..) => None,
    };
    path.iter().map(each).collect()
}

pub(super) fn fill(path: &BezPath, transform: Affine) -> Option<BezPath> {
    is_rectilinear(path, transform).then(|| snapped(path, transform))?
}

/// What to fill for a stroke. One under a pixel wide might vanish, and so stays smooth.
pub(super) fn stroke(path: &BezPath, stroke: &Stroke, transform: Affine) -> Option<BezPath> {
    const MAX_DASHES: f64 = 10_000.0;
    let [a, b, c, d, ..] = transform.as_coeffs();
    let width = stroke.width * a.hypot(b).min(c.hypot(d));
    let period: f64 = stroke.dash_pattern.iter().sum();
    let is_affordable = || {
        stroke.dash_pattern.is_empty() || kurbo::Shape::perimeter(path, 1.0) < period * MAX_DASHES
    };
    (width.is_finite() && width > 1.0 - SLACK && is_rectilinear(path, transform) && is_affordable())
        .then(|| snapped(&kurbo::stroke(path, stroke, &StrokeOpts::default(), 0.1), transform))?
}
