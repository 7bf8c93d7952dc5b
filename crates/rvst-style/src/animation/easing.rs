//! Evaluates easing functions.
//!
//! <https://drafts.csswg.org/css-easing-1/>

use crate::values::{Easing, StepPosition};

impl Easing {
    /// The eased progress. `is_before` picks the lower step where the input lies just on one.
    pub(super) fn at(&self, input: f64, is_before: bool) -> f64 {
        match self {
            Self::Linear => input,
            Self::CubicBezier(points) => bezier(points.map(f64::from), input),
            Self::Steps(count, position) => steps(f64::from(*count), *position, input, is_before),
            Self::Points(points) => {
                let after = points
                    .partition_point(|point| f64::from(point.0) <= input)
                    .clamp(1, points.len() - 1);
                let [(x0, y0), (x1, y1)] =
                    [points[after - 1], points[after]].map(|(x, y)| (f64::from(x), f64::from(y)));
                if x0 == x1 { y1 } else { y0 + (y1 - y0) * (input - x0) / (x1 - x0) }
            }
        }
    }
}

fn steps(count: f64, position: StepPosition, input: f64, is_before: bool) -> f64 {
    let (head_start, jumps) = match position {
        StepPosition::JumpStart => (1.0, count),
        StepPosition::JumpEnd => (0.0, count),
        StepPosition::JumpNone => (0.0, count - 1.0),
        StepPosition::JumpBoth => (1.0, count + 1.0),
    };
    let is_on_edge = is_before && (input * count).fract() == 0.0;
    let step = (input * count).floor() + head_start - f64::from(is_on_edge);
    let (least, most) =
        (if input >= 0.0 { 0.0 } else { f64::MIN }, if input <= 1.0 { jumps } else { f64::MAX });
    step.clamp(least, most) / jumps
}

fn bezier([x1, y1, x2, y2]: [f64; 4], input: f64) -> f64 {
    // Outside its ends the curve goes on along its tangents.
    if input <= 0.0 {
        return input
            * [(x1, y1), (x2, y2)].iter().find(|point| point.0 > 0.0).map_or(0.0, |(x, y)| y / x);
    }
    if input >= 1.0 {
        let slope = [(x2, y2), (x1, y1)]
            .iter()
            .find(|point| point.0 < 1.0)
            .map_or(0.0, |(x, y)| (1.0 - y) / (1.0 - x));
        return 1.0 + (input - 1.0) * slope;
    }
    let curve = |first: f64, second: f64, t: f64| {
        3.0 * (1.0 - t) * t * ((1.0 - t) * first + t * second) + t * t * t
    };
    // Newton's method takes a few steps, unless the curve stands upright near the answer.
    let mut t = input;
    for _ in 0..6 {
        let slope = 3.0 * ((1.0 - t) * ((1.0 - t) * x1 + 2.0 * t * (x2 - x1)) + t * t * (1.0 - x2));
        let step = (curve(x1, x2, t) - input) / slope;
        t -= step;
        if step.abs() < 1e-9 {
            return curve(y1, y2, t);
        }
        if !(0.0..=1.0).contains(&t) {
            break;
        }
    }
    // Bisects without a branch, which would be mispredicted at every other step.
    let (mut middle, mut step) = (0.5, 0.25f64);
    for _ in 0..30 {
        middle -= step.copysign(curve(x1, x2, middle) - input);
        step /= 2.0;
    }
    curve(y1, y2, middle)
}
