//! Bends a line of text along the shape that a `textPath` names.

use peniko::kurbo::{self, Affine, BezPath, Line, PathEl, Point, Rect};
use rvst_core::{NodeId, Size};
use rvst_tree::Element;

use super::{Graphic, GraphicKind, Svg, attributes, shapes};
use rvst_display_list::{Glyph, GlyphRun};

/// How far the straight stretches that stand for a curve may stray, as a share of its size.
const TOLERANCE: f64 = 1e-5;

/// A shape that text runs along.
pub(super) struct Track {
    /// Each straight stretch, with the distance at which it begins.
    stretches: Vec<(f64, Line)>,
    length: f64,
    /// The distance at which the text is anchored.
    pub start: f64,
}

impl Svg<'_, '_> {
    pub(super) fn track(
        &mut self,
        node: NodeId,
        element: &Element,
        viewport: Size,
    ) -> Option<Track> {
        let target = self.resolve(attributes::href(element)?, node)?;
        let (shape, style) = (self.document.element(target)?, self.referred_style(target));
        let (outline, _) = shapes::outline(shape, &style, viewport, &mut self.assets.images.paths)?;
        let mut track =
            Track::new(attributes::transform(shape.attribute_named("transform")) * &*outline)?;
        let stated = attributes::length(shape, "pathLength", 0.0).filter(|&length| length > 0.0);
        let stated = stated.unwrap_or(track.length);
        let offset = attributes::length(element, "startOffset", stated).unwrap_or(0.0);
        track.start = offset * track.length / stated;
        Some(track)
    }
}

impl Track {
    fn new(path: BezPath) -> Option<Self> {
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

    /// Puts the origin at a distance along it, with `x` running its way.
    fn frame_at(&self, distance: f64) -> Option<Affine> {
        let after = self.stretches.partition_point(|(start, _)| *start <= distance);
        let (start, line) =
            self.stretches[after.checked_sub(1).filter(|_| distance <= self.length)?];
        let along = (line.p1 - line.p0).normalize();
        let at = line.p0 + along * (distance - start);
        Some(Affine::new([along.x, along.y, -along.y, along.x, at.x, at.y]))
    }

    /// Each glyph of a straight piece by itself. One whose middle is past an end is left out.
    pub fn bend(&self, piece: &Graphic) -> Vec<Graphic> {
        let (GraphicKind::Text(runs), Some(bounds)) = (&piece.kind, piece.bounds) else {
            return Vec::new();
        };
        let glyphs = runs.iter().flat_map(|run| run.glyphs.iter().map(move |glyph| (run, *glyph)));
        let mut glyphs: Vec<_> = glyphs.collect();
        glyphs.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
        let ends = glyphs.iter().skip(1).map(|(_, next)| f64::from(next.x)).chain([bounds.x1]);
        let origin = piece.transform.translation();
        let bent = glyphs.iter().zip(ends).filter_map(|(&(run, glyph), end)| {
            let half = (end - f64::from(glyph.x)) / 2.0;
            let frame = self.frame_at(origin.x + f64::from(glyph.x) + half)?;
            let (font, coords, glyphs) =
                (run.font.clone(), run.coords.clone(), vec![Glyph { x: 0.0, ..glyph }]);
            Some(Graphic {
                transform: frame * Affine::translate((-half, origin.y)),
                bounds: Some(Rect { x0: 0.0, x1: half * 2.0, ..bounds }),
                kind: GraphicKind::Text(vec![GlyphRun {
                    font,
                    coords,
                    glyphs,
                    stroke: None,
                    ..*run
                }]),
                style: piece.style.clone(),
                ..*piece
            })
        });
        bent.collect()
    }
}
