//! Measures SVG elements.

use peniko::kurbo::{BezPath, ParamCurve, ParamCurveArclen, PathEl, Point, Shape as _};
use rvst_core::NodeId;
use rvst_paint::svg::{GraphicKind, parse_path};
use rvst_protocol::Result;
use rvst_protocol::services::svg::Svg;

use super::geometry;
use crate::Engine;

const ACCURACY: f64 = 1e-4;

impl Svg for Engine {
    fn measure(&mut self, node: NodeId) -> Result<Option<[f64; 10]>> {
        Ok(self.stage().with_graphic(node, |graphic, transform| {
            let [x, y, width, height] = geometry::numbers(graphic.local_rect().unwrap_or_default());
            let [a, b, c, d, e, f] = transform.as_coeffs();
            [x, y, width, height, a, b, c, d, e, f]
        }))
    }

    fn along_shape(&mut self, node: NodeId, distance: f64) -> Result<Option<[f64; 3]>> {
        let found = self.stage().with_graphic(node, |graphic, _| match &graphic.kind {
            GraphicKind::Path(path) => Some(along(path, distance)),
            _ => None,
        });
        Ok(found.flatten())
    }

    fn along_path(&mut self, data: String, distance: f64) -> Result<[f64; 3]> {
        Ok(along(&parse_path(&data), distance))
    }

    fn contains(&mut self, node: NodeId, x: f64, y: f64, stroke: bool) -> Result<bool> {
        let (stage, point) = (self.stage(), Point::new(x, y));
        let found = stage.with_graphic(node, |graphic, transform| match stroke {
            true => graphic.stroke_contains(stage.document, transform, point),
            false => graphic.fill_contains(point),
        });
        Ok(found == Some(true))
    }

    fn parse(&mut self, data: String) -> Result<Vec<f64>> {
        Ok(parse_path(&data).iter().flat_map(numbers).collect())
    }
}

fn along(path: &BezPath, distance: f64) -> [f64; 3] {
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
    [path.perimeter(ACCURACY), point.x, point.y]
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
