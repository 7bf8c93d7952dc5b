//! Finds the circles among paths, since the marks of charts and particles are drawn by the thousand.

use peniko::kurbo::{Cap, PathEl, Point, Stroke, Vec2};
use rvst_display_list::Shape;

/// How far along its tangents a quarter circle's control points lie.
const KAPPA: f64 = 0.552_284_749_8;
/// How far a point may be from its place, as a share of the radius.
const TOLERANCE: f64 = 1e-4;

#[derive(Clone, Copy)]
pub(crate) struct Circle {
    pub center: Point,
    /// From the center to where the path starts.
    spoke: Vec2,
    is_closed: bool,
}

impl Circle {
    /// The circle that a shape of four curves is, if it is one.
    pub fn of(shape: &Shape) -> Option<Self> {
        let Shape::Path(path, _) = shape else { return None };
        let (start, curves, is_closed) = match path.elements() {
            [PathEl::MoveTo(start), curves @ .., PathEl::ClosePath] => (*start, curves, true),
            [PathEl::MoveTo(start), curves @ ..] => (*start, curves, false),
            _ => return None,
        };
        let [PathEl::CurveTo(_, _, quarter), PathEl::CurveTo(_, _, opposite), _, _] = *curves
        else {
            return None;
        };
        let center = start.midpoint(opposite);
        let spoke = start - center;
        let turn = |it: Vec2| it.turn_90() * spoke.cross(quarter - center).signum();
        let is_at = |point: Point, place: Vec2| {
            (point - center - place).hypot2() < spoke.hypot2() * TOLERANCE * TOLERANCE
        };
        let mut from = spoke;
        let is_quarter = |curve: &PathEl| {
            let (start, end) = (from, turn(from));
            from = end;
            matches!(*curve, PathEl::CurveTo(a, b, c)
                if is_at(a, start + end * KAPPA) && is_at(b, end + start * KAPPA) && is_at(c, end))
        };
        curves.iter().all(is_quarter).then_some(Self { center, spoke, is_closed })
    }

    pub fn radius(&self) -> f64 {
        self.spoke.hypot2().sqrt()
    }

    /// The outer and the inner radius of a stroke along it, if that is a ring.
    pub fn ring(&self, stroke: &Stroke) -> Option<[f64; 2]> {
        let (radius, half) = (self.radius(), stroke.width / 2.0);
        let has_corners = [stroke.start_cap, stroke.end_cap].contains(&Cap::Square);
        (stroke.dash_pattern.is_empty() && half < radius && (self.is_closed || !has_corners))
            .then_some([radius + half, radius - half])
    }

    /// One of another radius around the same center. `direction` is 1 or -1.
    pub fn curves(&self, radius: f64, direction: f64) -> [PathEl; 6] {
        let mut from = self.spoke * (radius / self.radius());
        let start = PathEl::MoveTo(self.center + from);
        let mut quarter = || {
            let (start, end) = (from, from.turn_90() * direction);
            from = end;
            let at = |place| self.center + place;
            PathEl::CurveTo(at(start + end * KAPPA), at(end + start * KAPPA), at(end))
        };
        [start, quarter(), quarter(), quarter(), quarter(), PathEl::ClosePath]
    }
}
