//! The commands of `shape()`, which path data can be written as too.
//!
//! <https://drafts.csswg.org/css-shapes-2/#shape-function>

use std::fmt::Write;

use svgtypes::{PathParser, PathSegment};

use super::{LengthPercentage, Pair, Position2d};

/// What a command draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShapeVerb {
    Move,
    Line,
    HorizontalLine,
    VerticalLine,
    Curve,
    Smooth,
    Arc,
    Close,
}

/// What a point is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShapeAnchor {
    Origin,
    Start,
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ShapeArc {
    pub radius: LengthPercentage,
    /// Without it, the arc is of a circle.
    pub second_radius: Option<LengthPercentage>,
    pub degrees: f32,
    pub is_large: bool,
    pub is_clockwise: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ShapeCommand {
    pub verb: ShapeVerb,
    /// The end, and then any control points.
    pub points: Vec<(Position2d, ShapeAnchor)>,
    pub arc: Option<ShapeArc>,
}

impl ShapeCommand {
    /// Reads path data up to its first error.
    pub(crate) fn of_path(data: &str) -> Vec<Self> {
        let px = |length: f64| LengthPercentage::Length(length as f32);
        let command = |segment: PathSegment| {
            let mut arc = None;
            let (verb, points) = match segment {
                PathSegment::MoveTo { x, y, .. } => (ShapeVerb::Move, vec![(x, y)]),
                PathSegment::LineTo { x, y, .. } => (ShapeVerb::Line, vec![(x, y)]),
                PathSegment::HorizontalLineTo { x, .. } => {
                    (ShapeVerb::HorizontalLine, vec![(x, 0.0)])
                }
                PathSegment::VerticalLineTo { y, .. } => (ShapeVerb::VerticalLine, vec![(0.0, y)]),
                PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                    (ShapeVerb::Curve, vec![(x, y), (x1, y1), (x2, y2)])
                }
                PathSegment::Quadratic { x1, y1, x, y, .. } => {
                    (ShapeVerb::Curve, vec![(x, y), (x1, y1)])
                }
                PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                    (ShapeVerb::Smooth, vec![(x, y), (x2, y2)])
                }
                PathSegment::SmoothQuadratic { x, y, .. } => (ShapeVerb::Smooth, vec![(x, y)]),
                PathSegment::EllipticalArc {
                    rx,
                    ry,
                    x_axis_rotation,
                    large_arc,
                    sweep,
                    x,
                    y,
                    ..
                } => {
                    let (radius, second_radius, degrees) =
                        (px(rx), Some(px(ry)), x_axis_rotation as f32);
                    arc = Some(ShapeArc {
                        radius,
                        second_radius,
                        degrees,
                        is_large: large_arc,
                        is_clockwise: sweep,
                    });
                    (ShapeVerb::Arc, vec![(x, y)])
                }
                PathSegment::ClosePath { .. } => (ShapeVerb::Close, Vec::new()),
            };
            let anchor = if segment.is_abs() { ShapeAnchor::Origin } else { ShapeAnchor::Start };
            let points = points.into_iter().map(|(x, y)| (Pair { x: px(x), y: px(y) }, anchor));
            Self { verb, points: points.collect(), arc }
        };
        PathParser::from(data).map_while(Result::ok).map(command).collect()
    }

    /// Absolute path data, for a reference box of this size.
    pub fn to_path(commands: &[Self], width: f32, height: f32) -> String {
        let (mut data, mut pen, mut start) = (String::new(), (0.0, 0.0), (0.0, 0.0));
        for Self { verb, points, arc } in commands {
            let resolve = |(point, anchor): &(Position2d, ShapeAnchor), end: (f32, f32)| {
                let (x, y) = match anchor {
                    ShapeAnchor::Origin => (0.0, 0.0),
                    ShapeAnchor::Start => pen,
                    ShapeAnchor::End => end,
                };
                (x + point.x.resolve(width), y + point.y.resolve(height))
            };
            let (x, y) = points.first().map_or(start, |end| resolve(end, pen));
            let mut numbers: Vec<f32> = Vec::new();
            numbers
                .extend(points.iter().skip(1).flat_map(|it| <[f32; 2]>::from(resolve(it, (x, y)))));
            if let Some(ShapeArc { radius, second_radius, degrees, is_large, is_clockwise }) = arc {
                numbers.extend(match second_radius {
                    Some(second) => [radius.resolve(width), second.resolve(height)],
                    None => [radius.resolve(width.hypot(height) / std::f32::consts::SQRT_2); 2],
                });
                numbers.extend([*degrees, (*is_large).into(), (*is_clockwise).into()]);
            }
            let (letter, end, to): (_, &[f32], _) = match (verb, points.len()) {
                (ShapeVerb::Move, _) => ('M', &[x, y], (x, y)),
                (ShapeVerb::Line, _) => ('L', &[x, y], (x, y)),
                (ShapeVerb::HorizontalLine, _) => ('H', &[x], (x, pen.1)),
                (ShapeVerb::VerticalLine, _) => ('V', &[y], (pen.0, y)),
                (ShapeVerb::Curve, count) => (if count == 3 { 'C' } else { 'Q' }, &[x, y], (x, y)),
                (ShapeVerb::Smooth, count) => (if count == 2 { 'S' } else { 'T' }, &[x, y], (x, y)),
                (ShapeVerb::Arc, _) => ('A', &[x, y], (x, y)),
                (ShapeVerb::Close, _) => ('Z', &[], start),
            };
            data.extend([' ', letter]);
            numbers.iter().chain(end).for_each(|number| _ = write!(data, " {number}"));
            (pen, start) = (to, if letter == 'M' { to } else { start });
        }
        data.trim_start().into()
    }
}
