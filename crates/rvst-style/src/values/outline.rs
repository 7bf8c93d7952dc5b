//! The outline of a basic shape, for what runs along it or flows around it.
//!
//! <https://drafts.csswg.org/css-shapes-1/#basic-shape-functions>

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use peniko::kurbo::{Arc, BezPath, Point, Rect, Vec2};

use super::{BasicShape, Position2d, RadialExtent, Radius, ShapeCommand, ShapeRadius};

const TOLERANCE: f64 = 0.01;

/// A rounded rectangle, clockwise from the left end of its top edge. Percentages are of `basis`.
pub fn rounded_outline(rect: Rect, radii: [&Radius; 4], basis: (f32, f32)) -> BezPath {
    let [a, b, c, d] =
        radii.map(|it| Vec2::new(it.x.resolve(basis.0).into(), it.y.resolve(basis.1).into()));
    let (width, height) = (rect.width(), rect.height());
    let fits =
        [width / (a.x + b.x), width / (d.x + c.x), height / (a.y + d.y), height / (b.y + c.y)];
    let [a, b, c, d] = [a, b, c, d].map(|it| it * fits.into_iter().fold(1.0, f64::min));
    let corners = [
        ((rect.x1 - b.x, rect.y0 + b.y), b, (rect.x1 - b.x, rect.y0), -FRAC_PI_2),
        ((rect.x1 - c.x, rect.y1 - c.y), c, (rect.x1, rect.y1 - c.y), 0.0),
        ((rect.x0 + d.x, rect.y1 - d.y), d, (rect.x0 + d.x, rect.y1), FRAC_PI_2),
        ((rect.x0 + a.x, rect.y0 + a.y), a, (rect.x0, rect.y0 + a.y), PI),
    ];
    let mut path = BezPath::new();
    path.move_to((rect.x0 + a.x, rect.y0));
    for (center, radii, start, angle) in corners {
        path.line_to(start);
        if radii != Vec2::ZERO {
            path.extend(Arc::new(center, radii, angle, FRAC_PI_2, 0.0).append_iter(TOLERANCE));
        }
    }
    path.close_path();
    path
}

fn ellipse(center: Point, radii: Vec2) -> BezPath {
    let mut path = BezPath::new();
    path.move_to((center.x + radii.x, center.y));
    path.extend(Arc::new(center, radii, 0.0, TAU, 0.0).append_iter(TOLERANCE));
    path.close_path();
    path
}

/// How far the nearest or the farthest sides of a box are from a point, along each axis.
pub(super) fn side_distances(
    extent: RadialExtent,
    from: Point,
    (width, height): (f32, f32),
) -> Vec2 {
    let is_closest = matches!(extent, RadialExtent::ClosestSide | RadialExtent::ClosestCorner);
    let pick = if is_closest { f64::min } else { f64::max };
    let along = |at: f64, length: f32| pick(at.abs(), (f64::from(length) - at).abs());
    Vec2::new(along(from.x, width), along(from.y, height))
}

pub(super) fn extent_distance(extent: RadialExtent, from: Point, size: (f32, f32)) -> f64 {
    let sides = side_distances(extent, from, size);
    match extent {
        RadialExtent::ClosestSide => sides.x.min(sides.y),
        RadialExtent::FarthestSide => sides.x.max(sides.y),
        _ => sides.length(),
    }
}

impl BasicShape {
    /// The outline in a reference box of this size, from its corner.
    pub fn outline(&self, width: f32, height: f32) -> BezPath {
        let size = (width, height);
        let point =
            |at: &Position2d| Point::new(at.x.resolve(width).into(), at.y.resolve(height).into());
        match self {
            Self::Inset { sides, radii } => {
                let (left, top) = (sides.left.resolve(width), sides.top.resolve(height));
                let right = (width - sides.right.resolve(width)).max(left);
                let bottom = (height - sides.bottom.resolve(height)).max(top);
                rounded_outline(
                    Rect::new(left.into(), top.into(), right.into(), bottom.into()),
                    radii.each_ref(),
                    size,
                )
            }
            Self::Circle { radius, center } => {
                let radius = match radius {
                    ShapeRadius::Extent(extent) => extent_distance(*extent, point(center), size),
                    ShapeRadius::Length(length) => {
                        length.resolve(width.hypot(height) / std::f32::consts::SQRT_2).into()
                    }
                };
                ellipse(point(center), Vec2::splat(radius))
            }
            Self::Ellipse { x, y, center } => {
                let radii = |radius: &ShapeRadius| match radius {
                    ShapeRadius::Extent(extent) => side_distances(*extent, point(center), size),
                    ShapeRadius::Length(length) => {
                        Vec2::new(length.resolve(width).into(), length.resolve(height).into())
                    }
                };
                ellipse(point(center), Vec2::new(radii(x).x, radii(y).y))
            }
            Self::Polygon { points, .. } => {
                let mut path = BezPath::new();
                path.move_to(points.first().map_or(Point::ZERO, point));
                points.iter().skip(1).for_each(|each| path.line_to(point(each)));
                path.close_path();
                path
            }
            Self::Path { rule, data } => {
                Self::Shape { rule: *rule, commands: ShapeCommand::of_path(data) }
                    .outline(width, height)
            }
            Self::Shape { commands, .. } => {
                BezPath::from_svg(&ShapeCommand::to_path(commands, width, height))
                    .unwrap_or_default()
            }
        }
    }
}
