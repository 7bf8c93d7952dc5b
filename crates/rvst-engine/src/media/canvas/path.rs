//! A canvas's paths, as script sends them.

use std::f64::consts::{FRAC_PI_2, TAU};

use peniko::Fill;
use peniko::kurbo::{Affine, BezPath, PathEl, Point, Rect, Vec2};
use rvst_display_list::Shape;

/// Each step is how many points follow, then the points: 0 closes, and 4 is a move to one point.
/// 5 is an arc from the pen: its centre, the ends of its two axes, its first angle and its sweep.
pub(super) struct Path<'a> {
    pub steps: &'a [f64],
    pub evenodd: bool,
}

impl Path<'_> {
    pub fn outline(&self) -> BezPath {
        let (mut path, mut numbers) =
            (BezPath::with_capacity(self.steps.len() / 3 + 2), self.steps.iter().copied());
        while let Some(step) = numbers.next() {
            let mut point =
                || Point::new(numbers.next().unwrap_or(0.0), numbers.next().unwrap_or(0.0));
            match step as u8 {
                4 => path.move_to(point()),
                _ if path.elements().is_empty() => break,
                0 => path.close_path(),
                1 => path.line_to(point()),
                2 => path.quad_to(point(), point()),
                3 => path.curve_to(point(), point(), point()),
                _ => add_arc(&mut path, [point(), point(), point()], point().into()),
            }
        }
        path
    }

    fn rule(&self) -> Fill {
        if self.evenodd { Fill::EvenOdd } else { Fill::NonZero }
    }

    pub fn shape(&self, transform: Affine) -> Shape {
        let mut outline = self.outline();
        outline.apply_affine(transform);
        Shape::Path(outline.into(), self.rule())
    }

    /// What it encloses, which is drawn sooner when it is known for a rectangle.
    pub fn area(&self) -> Shape {
        match *self.steps {
            [4.0, x0, y0, 1.0, x1, y1, 1.0, x2, y2, 1.0, x3, y3, 0.0]
                if [y0, x1, y2, x3] == [y1, x2, y3, x0] =>
            {
                Shape::Rect(Rect::new(x0, y0, x2, y2).abs())
            }
            _ => Shape::Path(self.outline().into(), self.rule()),
        }
    }

    /// The shape with each of its parts closed, as filling closes them.
    pub fn closed(&self) -> Shape {
        let mut closed = BezPath::new();
        for element in self.outline().iter().chain([PathEl::MoveTo(Point::ZERO)]) {
            if matches!(element, PathEl::MoveTo(_)) && !closed.elements().is_empty() {
                closed.close_path();
            }
            closed.push(element);
        }
        Shape::Path(closed.into(), self.rule())
    }
}

/// Adds a curve for each quarter turn.
fn add_arc(path: &mut BezPath, [center, first, second]: [Point; 3], (start, sweep): (f64, f64)) {
    let pieces = (sweep.abs().min(TAU) / FRAC_PI_2 - 1e-9).ceil();
    let pull = 4.0 / 3.0 * (sweep / pieces / 4.0).tan();
    // The point at an angle, moved along the tangent there.
    let at = |angle: Vec2, along: f64| {
        let unit = angle + angle.turn_90() * along;
        center + (first - center) * unit.x + (second - center) * unit.y
    };
    let mut from = Vec2::from_angle(start);
    for piece in 1..=pieces as u8 {
        let to = Vec2::from_angle(start + sweep * f64::from(piece) / pieces);
        path.curve_to(at(from, pull), at(to, -pull), at(to, 0.0));
        from = to;
    }
}
