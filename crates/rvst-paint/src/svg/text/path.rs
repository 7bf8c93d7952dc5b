//! The shape that a `textPath` or an `animateMotion` runs along.

use peniko::kurbo::{self, Affine, BezPath, Line, PathEl, Point};
use rvst_core::{NodeId, Size};
use rvst_tree::Element;

use crate::svg::build::own_transform;
use crate::svg::{Svg, attributes, shapes};

/// How far the straight stretches that stand for a curve may stray, as a share of its size.
const TOLERANCE: f64 = 1e-5;

/// A shape that text runs along.
pub(in crate::svg) struct Track {
    /// Each straight stretch, with the distance at which it begins.
    stretches: Vec<(f64, Line)>,
    length: f64,
    /// The distance at which the text is anchored.
    start: f64,
}

impl Svg<'_, '_> {
    pub(super) fn track(
        &mut self,
        node: NodeId,
        element: &Element,
        viewport: Size,
    ) -> Option<Track> {
        let given =
            element.attribute_named("path").map(shapes::parse_path).filter(|it| !it.is_empty());
        let (path, stated) = match given {
            Some(path) => (path, None),
            None => {
                let target = self.resolve(attributes::href(element)?, node)?;
                let (shape, style) = (self.document.element(target)?, self.referred_style(target));
                let (outline, _) =
                    shapes::outline(shape, &style, viewport, &mut self.drawings().paths)?;
                let transform =
                    own_transform(shape.attribute_named("transform"), &style, viewport, None);
                (transform * &*outline.path, shapes::stated_length(shape))
            }
        };
        let is_reversed = element.attribute_named("side") == Some("right");
        let mut track = Track::new(if is_reversed { path.reverse_subpaths() } else { path })?;
        let stated = stated.unwrap_or(track.length);
        let offset = attributes::length(element, "startOffset", stated).filter(|&it| it != 0.0);
        track.start = offset.map_or(0.0, |offset| offset * track.length / stated);
        Some(track)
    }
}

impl Track {
    pub fn new(path: BezPath) -> Option<Self> {
        let tolerance = path.control_box().size().max_side() * TOLERANCE;
        if !(path.is_finite() && tolerance > 0.0) {
            return None;
        }
        let mut track = Self { stretches: Vec::new(), length: 0.0, start: 0.0 };
        let (mut first, mut at) = (Point::ZERO, Point::ZERO);
        kurbo::flatten(path, tolerance, |element| {
            let to = element.end_point().unwrap_or(first);
            if matches!(element, PathEl::MoveTo(_)) {
                first = to;
            } else if to != at {
                track.stretches.push((track.length, Line::new(at, to)));
                track.length += at.distance(to);
            }
            at = to;
        });
        (track.length > 0.0).then_some(track)
    }

    /// Puts the origin at a distance from its start, with `x` running its way.
    pub fn frame_at(&self, distance: f64) -> Option<Affine> {
        let distance = self.start + distance;
        let after = self.stretches.partition_point(|(start, _)| *start <= distance);
        let (start, line) =
            self.stretches[after.checked_sub(1).filter(|_| distance <= self.length)?];
        let along = (line.p1 - line.p0).normalize();
        let at = line.p0 + along * (distance - start);
        Some(Affine::new([along.x, along.y, -along.y, along.x, at.x, at.y]))
    }

    /// The same at a share of its length.
    pub fn frame_at_share(&self, share: f64) -> Option<Affine> {
        self.frame_at(share.clamp(0.0, 1.0) * self.length)
    }

    pub fn end(&self) -> Point {
        self.stretches.last().map_or(Point::ZERO, |(_, line)| line.p1)
    }
}
