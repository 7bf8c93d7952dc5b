//! Lengths on Chromium's grid of 1/64 pixel, which also keeps every number finite.

use rvst_core::Sides;
use rvst_style::values::{LengthAuto, LengthPercentage};

/// The smallest step of a length.
pub(crate) const STEP: f32 = 1.0 / 64.0;

/// Cuts a length to the grid. NaN becomes zero, and nothing exceeds about 33 million.
#[inline]
pub(crate) fn snap(length: f32) -> f32 {
    ((length * 64.0) as i32) as f32 * STEP
}

/// Rounds a length up to the grid, forgiving the error of a sum of advances.
#[inline]
pub(crate) fn snap_up(length: f32) -> f32 {
    ((length * 64.0 - 0.02).ceil() as i32) as f32 * STEP
}

/// Rounds a length to the nearest step.
#[inline]
pub(crate) fn snap_near(length: f32) -> f32 {
    ((length * 64.0).round() as i32) as f32 * STEP
}

#[inline]
pub(crate) fn resolve(length: &LengthPercentage, basis: f32) -> f32 {
    snap(length.resolve(basis))
}

/// A margin or an inset, unless it is `auto`.
#[inline]
pub(crate) fn resolve_auto(length: &LengthAuto, basis: f32) -> Option<f32> {
    length.value().map(|length| resolve(length, basis))
}

/// Left plus right.
#[inline]
pub(crate) fn across(sides: Sides<f32>) -> f32 {
    sides.left + sides.right
}

/// Top plus bottom.
#[inline]
pub(crate) fn down(sides: Sides<f32>) -> f32 {
    sides.top + sides.bottom
}
