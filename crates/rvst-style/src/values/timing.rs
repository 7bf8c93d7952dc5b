//! Easing functions.

use super::{List, StepPosition};

#[derive(Clone, Debug, PartialEq)]
pub enum Easing {
    Linear,
    CubicBezier([f32; 4]),
    Steps(u32, StepPosition),
    /// The points of `linear()`, as input and output.
    Points(List<(f32, f32)>),
}

impl Easing {
    pub const EASE: Self = Self::CubicBezier([0.25, 0.1, 0.25, 1.0]);
}
