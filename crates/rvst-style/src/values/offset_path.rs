//! Paths that a box is moved along.
//!
//! <https://drafts.fxtf.org/motion-1/#calculating-path-transform>

use peniko::kurbo::{self, BezPath, ParamCurve, ParamCurveArclen, PathEl, Point, Vec2};
use rvst_core::Rect;

use super::outline::extent_distance;
use super::*;
use crate::ComputedStyle;

const ACCURACY: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub enum OffsetPath {
    Ray(Ray),
    /// A shape in a box of the containing block, or that box itself.
    Outline(ClipPath),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ray {
    /// Clockwise from straight up.
    pub degrees: f32,
    /// None for `sides`.
    pub extent: Option<RadialExtent>,
    pub contains: bool,
    pub start: Option<Position2d>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OffsetRotate {
    pub follows_path: bool,
    pub degrees: f32,
}

/// The point so far along a path, and the direction there in radians.
fn along(path: &BezPath, distance: &LengthPercentage) -> (Point, f64) {
    let segments: Vec<_> = path
        .segments()
        .map(|each| (each, each.arclen(ACCURACY)))
        .filter(|each| each.1 > 0.0)
        .collect();
    let length: f64 = segments.iter().map(|each| each.1).sum();
    let mut left = f64::from(distance.resolve(length as f32));
    if path.elements().last() == Some(&PathEl::ClosePath)
        && !(0.0..=length + ACCURACY).contains(&left)
    {
        left = left.rem_euclid(length);
    }
    for (index, (segment, own)) in segments.iter().enumerate() {
        if left <= *own || index + 1 == segments.len() {
            let at = segment.inv_arclen(left.max(0.0).min(*own), ACCURACY);
            let direction = segment.eval((at + 1e-5).min(1.0)) - segment.eval((at - 1e-5).max(0.0));
            return (segment.eval(at), direction.atan2());
        }
        left -= own;
    }
    (path.elements().first().and_then(PathEl::end_point).unwrap_or_default(), 0.0)
}

impl Ray {
    fn length(&self, start: Point, heading: Vec2, (width, height): (f32, f32)) -> f64 {
        if let Some(extent) = self.extent {
            return extent_distance(extent, start, (width, height));
        }
        let to_side = |at: f64, way: f64, length: f32| {
            let room = if way > 0.0 { f64::from(length) - at } else { at };
            if (0.0..=f64::from(length)).contains(&at) { room / way.abs().max(1e-9) } else { 0.0 }
        };
        to_side(start.x, heading.x, width).min(to_side(start.y, heading.y, height))
    }
}

impl ComputedStyle {
    /// The offset transform of a box of this size, about its transform origin. `outer` gives the
    /// boxes of its containing block, relative to its own corner.
    pub(crate) fn offset_matrix(
        &self,
        (width, height): (f32, f32),
        outer: &dyn Fn(BoxArea) -> Rect,
    ) -> Option<Matrix> {
        let own = &self.offset;
        let point = |at: &Position2d, (width, height)| {
            Point::new(at.x.resolve(width).into(), at.y.resolve(height).into())
        };
        let (path, which) = match own.offset_path.as_ref()? {
            path @ OffsetPath::Outline(ClipPath::Shape(_, which) | ClipPath::Box(which)) => {
                (path, *which)
            }
            path => (path, BoxArea::BorderBox),
        };
        let area = outer(which);
        let (size, mut corner) =
            ((area.width, area.height), Vec2::new(area.x.into(), area.y.into()));
        let (at, angle) = match path {
            OffsetPath::Ray(ray) => {
                let start = match (&ray.start, &own.offset_position) {
                    (Some(at), _) | (_, Some(AutoOr::Value(at))) => point(at, size),
                    (_, Some(AutoOr::Auto)) => Point::ZERO - corner,
                    (_, None) => Point::new(f64::from(size.0) / 2.0, f64::from(size.1) / 2.0),
                };
                let angle = f64::from(ray.degrees - 90.0).to_radians();
                let heading = Vec2::from_angle(angle);
                let spared = if ray.contains { width.max(height) / 2.0 } else { 0.0 };
                let length = (ray.length(start, heading, size) as f32 - spared).max(0.0);
                (start + heading * f64::from(own.offset_distance.resolve(length)), angle)
            }
            OffsetPath::Outline(ClipPath::Shape(shape, _)) => {
                // As in Chromium, path data starts from the box's own corner.
                if matches!(**shape, BasicShape::Path { .. }) {
                    corner = Vec2::ZERO;
                }
                along(&shape.outline(size.0, size.1), &own.offset_distance)
            }
            OffsetPath::Outline(_) => {
                let whole = kurbo::Rect::new(0.0, 0.0, size.0.into(), size.1.into());
                along(
                    &rounded_outline(whole, [&Pair::both(LengthPercentage::ZERO); 4], size),
                    &own.offset_distance,
                )
            }
        };
        let Translate { x, y, .. } = self.transform.transform_origin.clone();
        let origin = point(&Pair { x, y }, (width, height));
        let anchor = own.offset_anchor.value().map_or(origin, |at| point(at, (width, height)));
        let OffsetRotate { follows_path, degrees } = own.offset_rotate;
        let degrees = degrees + if follows_path { angle.to_degrees() as f32 } else { 0.0 };
        let turn = TransformFunction::Rotate(Rotate { axis: [0.0, 0.0, 1.0], degrees })
            .to_matrix(0.0, 0.0);
        let shift = |by: Vec2| translation(by.x as f32, by.y as f32, 0.0);
        Some(multiply(&multiply(&shift(at + corner - origin), &turn), &shift(origin - anchor)))
    }
}
