//! Turns curves into lines more finely than Vello does.
//!
//! Its fixed tolerance of a quarter pixel makes thin rounded borders and icons visibly uneven.

use peniko::kurbo::{self, Affine, BezPath, Stroke, StrokeOpts};
use rvst_paint::list::Shape;

/// In device pixels.
const TOLERANCE: f64 = 0.04;

/// The tolerance in a shape's own units. It grows with a huge shape, to bound the number of lines.
fn tolerance(shape: &Shape, transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    (TOLERANCE / a.hypot(b).max(c.hypot(d))).max(shape.bounds().size().max_side() * 1e-6)
}

fn flattened(path: &BezPath, tolerance: f64) -> BezPath {
    let mut lines = BezPath::with_capacity(path.elements().len() * 4);
    kurbo::flatten(path, tolerance, |element| lines.push(element));
    lines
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
    let outline = kurbo::stroke(shape.to_path().iter(), stroke, &StrokeOpts::default(), tolerance);
    Shape::path(flattened(&outline, tolerance))
}
