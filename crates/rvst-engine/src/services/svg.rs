//! Measures SVG elements, and controls their animations.

use peniko::kurbo::{Affine, BezPath, ParamCurve, ParamCurveArclen, PathEl, Point, Shape as _};
use rvst_core::NodeId;
use rvst_paint::svg::smil::Timeline;
use rvst_paint::svg::{GraphicKind, Letter, parse_path};
use rvst_protocol::services::svg::Svg;
use rvst_protocol::{Message, Result};

use super::geometry;
use crate::Engine;

const ACCURACY: f64 = 1e-4;

impl Engine {
    /// Moves SMIL's animations to the time of the frame.
    pub(crate) fn animate_svg(&mut self) {
        let events = self.painting.svg_animations.apply(&mut self.document, self.painting.time);
        events
            .into_iter()
            .for_each(|(node, begins)| self.emit(Message::SvgAnimation(node, begins)));
    }

    /// Changes a timeline, so that what is measured next shows the change.
    fn control_timeline(&mut self, node: NodeId, now: f64, change: impl FnOnce(&mut Timeline)) {
        self.painting.time = now;
        if let Some(timeline) = self.painting.svg_animations.timeline(&self.document, node, now) {
            change(timeline);
        }
        self.animate_svg();
    }
}

impl Svg for Engine {
    fn animation_time(&mut self, node: NodeId, now: f64) -> Result<Option<[f64; 2]>> {
        let timeline = self.painting.svg_animations.timeline(&self.document, node, now);
        Ok(timeline.map(|it| it.time_at(now)).map(|(time, is_paused)| [time, is_paused.into()]))
    }

    fn seek_animations(&mut self, node: NodeId, now: f64, time: f64, paused: bool) -> Result<()> {
        self.control_timeline(node, now, |timeline| timeline.seek(now, time, paused));
        Ok(())
    }

    fn schedule_animation(
        &mut self,
        node: NodeId,
        now: f64,
        offset: f64,
        begins: bool,
    ) -> Result<()> {
        self.control_timeline(node, now, |timeline| timeline.schedule(now, node, offset, begins));
        Ok(())
    }

    fn measure(&mut self, node: NodeId) -> Result<Option<[f64; 10]>> {
        Ok(self.stage_for(node).with_graphic(node, |graphic, transform| {
            let [x, y, width, height] = geometry::numbers(graphic.local_rect().unwrap_or_default());
            let [a, b, c, d, e, f] = transform.as_coeffs();
            [x, y, width, height, a, b, c, d, e, f]
        }))
    }

    fn along_shape(&mut self, node: NodeId, distance: f64) -> Result<Option<[f64; 3]>> {
        let found = self.stage_for(node).with_graphic(node, |graphic, _| match &graphic.kind {
            GraphicKind::Shape(outline) => Some(along(&outline.path, distance)),
            _ => None,
        });
        Ok(found.flatten())
    }

    fn along_path(&mut self, data: String, distance: f64) -> Result<[f64; 3]> {
        Ok(along(&parse_path(&data), distance))
    }

    fn contains(&mut self, node: NodeId, x: f64, y: f64, stroke: bool) -> Result<bool> {
        let (stage, point) = (self.stage_for(node), Point::new(x, y));
        let found = stage.with_graphic(node, |graphic, transform| match stroke {
            true => graphic.stroke_contains(transform, point),
            false => graphic.fill_contains(point),
        });
        Ok(found == Some(true))
    }

    fn letters(&mut self, node: NodeId) -> Result<Vec<f64>> {
        let letters = self.stage_for(node).with_graphic(node, |graphic, _| graphic.letters());
        Ok(letters
            .into_iter()
            .flatten()
            .flat_map(|it| std::iter::repeat_n(measures(&it), it.units))
            .flatten()
            .collect())
    }

    fn parse(&mut self, data: String) -> Result<Vec<f64>> {
        Ok(parse_path(&data).iter().flat_map(numbers).collect())
    }
}

fn measures(letter: &Letter) -> [f64; 10] {
    let (place, cell) = (letter.place.unwrap_or(Affine::scale(0.0)), letter.cell);
    let [left, right] = [cell.x0, cell.x1].map(|x| place * Point::new(x, 0.0));
    let (start, end) = if letter.is_rtl { (right, left) } else { (left, right) };
    let ([across, down, ..], extent) = (place.as_coeffs(), place.transform_rect_bbox(cell));
    let advance = if letter.place.is_some() { left.distance(right) } else { cell.width() };
    let (advance, angle) = (advance / letter.units as f64, down.atan2(across).to_degrees());
    [
        extent.x0,
        extent.y0,
        extent.width(),
        extent.height(),
        start.x,
        start.y,
        end.x,
        end.y,
        angle,
        advance,
    ]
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
