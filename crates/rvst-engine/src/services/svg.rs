//! Measures SVG elements.

use peniko::kurbo::{BezPath, ParamCurve, ParamCurveArclen, PathEl, Point, Shape as _};
use rvst_core::NodeId;
use rvst_paint::svg::{GraphicKind, parse_path};
use serde::Deserialize;

use super::{Answer, json};
use crate::Engine;

const ACCURACY: f64 = 1e-4;

/// Each answers null for an element that is not drawn.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// The bounds in its own coordinates, and the matrix from those to the viewport's.
    Measure { id: u32 },
    /// The length of its outline, or of the path data given, and the point at a distance along it.
    Along { id: u32, data: Option<String>, distance: f64 },
    /// Path data as a canvas holds it.
    Parse { data: String },
}

pub(super) fn serve(engine: &mut Engine, request: Request) -> Answer {
    match request {
        Request::Measure { id } => {
            let measure = |graphic: &rvst_paint::svg::Graphic, transform: peniko::kurbo::Affine| {
                let bounds = graphic.local_rect().unwrap_or_default();
                serde_json::json!({ "bounds": bounds, "matrix": transform.as_coeffs() })
            };
            json(NodeId::new(id).and_then(|node| engine.stage().with_graphic(node, measure)))
        }
        Request::Along { data: Some(data), distance, .. } => {
            json(along(&parse_path(&data), distance))
        }
        Request::Along { id, distance, .. } => json(NodeId::new(id).and_then(|node| {
            engine.stage().with_graphic(node, |graphic, _| match &graphic.kind {
                GraphicKind::Path(path) => Some(along(path, distance)),
                _ => None,
            })
        })),
        Request::Parse { data } => {
            json(parse_path(&data).iter().flat_map(numbers).collect::<Vec<_>>())
        }
    }
}

fn along(path: &BezPath, distance: f64) -> serde_json::Value {
    let (mut left, mut point) = (distance.max(0.0), Point::ZERO);
    for segment in path.segments() {
        let length = segment.arclen(ACCURACY);
        point = if left < length {
            segment.eval(segment.inv_arclen(left, ACCURACY))
        } else {
            segment.end()
        };
        left -= length;
        if left < 0.0 {
            break;
        }
    }
    serde_json::json!({ "length": path.perimeter(ACCURACY), "x": point.x, "y": point.y })
}

/// How many points follow, then the points: 0 closes, and 4 is a move to one point.
fn numbers(element: PathEl) -> Vec<f64> {
    match element {
        PathEl::ClosePath => vec![0.0],
        PathEl::LineTo(a) => vec![1.0, a.x, a.y],
        PathEl::QuadTo(a, b) => vec![2.0, a.x, a.y, b.x, b.y],
        PathEl::CurveTo(a, b, c) => vec![3.0, a.x, a.y, b.x, b.y, c.x, c.y],
        PathEl::MoveTo(a) => vec![4.0, a.x, a.y],
    }
}
