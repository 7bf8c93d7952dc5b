//! The outlines that items fill, stroke and clip to.

use std::borrow::Cow;
use std::sync::Arc;

use peniko::Fill;
use peniko::kurbo::{self, BezPath, ParamCurve, PathEl, Point, Rect, Shape as _, Stroke, Vec2};

/// The two radii of each corner, clockwise from the top left.
pub type Corners = [Vec2; 4];

/// An outline.
#[derive(Clone, Debug)]
pub enum Shape {
    /// A rectangle, which renderers draw fastest.
    Rect(Rect),
    /// Any other.
    Path(Arc<BezPath>, Fill),
}

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rect(a), Self::Rect(b)) => a == b,
            (Self::Path(a, rule), Self::Path(b, other_rule)) => {
                rule == other_rule && (Arc::ptr_eq(a, b) || a == b)
            }
            _ => false,
        }
    }
}

/// How far along its tangents a quarter ellipse's control points lie.
const KAPPA: f64 = 0.552_284_749_8;

/// A path with fewer parts is stroked whole, however little of it is wanted.
const LONG_PATH: usize = 64;

impl Shape {
    /// A path under the non-zero rule.
    pub fn path(path: BezPath) -> Self {
        Self::Path(Arc::new(path), Fill::NonZero)
    }

    /// A rectangle with elliptical corners.
    pub fn rounded(rect: Rect, corners: Corners) -> Self {
        if corners.iter().all(|radii| radii.x <= 0.0 || radii.y <= 0.0) {
            return Self::Rect(rect);
        }
        let points =
            [(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)];
        let mut path = BezPath::with_capacity(10);
        for (index, (corner, radii)) in points.map(Point::from).into_iter().zip(corners).enumerate()
        {
            let radii = if radii.x > 0.0 && radii.y > 0.0 { radii } else { Vec2::ZERO };
            let (from, to) = match index {
                0 => (Vec2::new(0.0, radii.y), Vec2::new(radii.x, 0.0)),
                1 => (Vec2::new(-radii.x, 0.0), Vec2::new(0.0, radii.y)),
                2 => (Vec2::new(0.0, -radii.y), Vec2::new(-radii.x, 0.0)),
                _ => (Vec2::new(radii.x, 0.0), Vec2::new(0.0, -radii.y)),
            };
            match index {
                0 => path.move_to(corner + from),
                _ => path.line_to(corner + from),
            }
            if radii != Vec2::ZERO {
                path.curve_to(
                    corner + from * (1.0 - KAPPA),
                    corner + to * (1.0 - KAPPA),
                    corner + to,
                );
            }
        }
        path.close_path();
        Self::path(path)
    }

    /// What lies in just one of the two: a ring, when the other lies inside this one.
    pub fn without(&self, other: &Self) -> Self {
        let mut path = self.to_path().into_owned();
        path.extend(other.to_path().iter());
        Self::Path(Arc::new(path), Fill::EvenOdd)
    }

    /// The outline as a path.
    pub fn to_path(&self) -> Cow<'_, BezPath> {
        match self {
            Self::Rect(rect) => Cow::Owned(rect.to_path(0.1)),
            Self::Path(path, _) => Cow::Borrowed(path),
        }
    }

    /// The rule that decides its inside.
    pub fn fill_rule(&self) -> Fill {
        match self {
            Self::Rect(_) => Fill::NonZero,
            Self::Path(_, rule) => *rule,
        }
    }

    /// A rectangle around it, which is NaN when any of its points is not finite.
    pub fn bounds(&self) -> Rect {
        let bounds = match self {
            Self::Rect(rect) => Some(*rect),
            Self::Path(path, _) => control_box(path),
        };
        bounds.filter(Rect::is_finite).unwrap_or(Rect::new(f64::NAN, 0.0, 0.0, 0.0))
    }

    /// How far outside its bounds a stroke of any shape may draw.
    pub fn stroke_reach(stroke: &Stroke) -> f64 {
        stroke.width / 2.0 * stroke.miter_limit.max(1.5)
    }

    /// The parts of a long line whose stroke may touch an area. Its new ends lie outside that.
    pub fn stroked_near(&self, stroke: &Stroke, area: Rect) -> Self {
        let Self::Path(path, _) = self else { return self.clone() };
        if path.elements().len() < LONG_PATH || !stroke.dash_pattern.is_empty() {
            return self.clone();
        }
        let within = area.inflate(Self::stroke_reach(stroke), Self::stroke_reach(stroke));
        let mut kept = Vec::new();
        for subpath in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            // A cut would undo the join that closes it.
            if subpath.contains(&PathEl::ClosePath) {
                kept.extend_from_slice(subpath);
                continue;
            }
            let mut is_joined = false;
            for segment in kurbo::segments(subpath.iter().copied()) {
                let is_near = segment.bounding_box().overlaps(within);
                kept.extend((is_near && !is_joined).then(|| PathEl::MoveTo(segment.start())));
                kept.extend(is_near.then(|| segment.as_path_el()));
                is_joined = is_near;
            }
        }
        Self::path(BezPath::from_vec(kept))
    }

    /// Whether the point is inside.
    pub fn contains(&self, point: Point) -> bool {
        match self {
            Self::Rect(rect) => rect.contains(point),
            Self::Path(path, Fill::NonZero) => path.winding(point) != 0,
            Self::Path(path, Fill::EvenOdd) => path.winding(point) % 2 != 0,
        }
    }
}

/// None if a point is NaN. Kurbo's own passes over those, and takes several times as long.
fn control_box(path: &BezPath) -> Option<Rect> {
    let (mut low, mut high, mut has_nan) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2], false);
    let mut add = |point: Point| {
        for (axis, value) in [point.x, point.y].into_iter().enumerate() {
            low[axis] = if value < low[axis] { value } else { low[axis] };
            high[axis] = if value > high[axis] { value } else { high[axis] };
        }
        has_nan |= point.is_nan();
    };
    for element in path.elements() {
        match *element {
            PathEl::MoveTo(a) | PathEl::LineTo(a) => add(a),
            PathEl::QuadTo(a, b) => [a, b].into_iter().for_each(&mut add),
            PathEl::CurveTo(a, b, c) => [a, b, c].into_iter().for_each(&mut add),
            PathEl::ClosePath => {}
        }
    }
    let has_points = low[0] <= high[0];
    let bounds = if has_points { Rect::new(low[0], low[1], high[0], high[1]) } else { Rect::ZERO };
    (!has_nan).then_some(bounds)
}
