//! Morphology and convolution, which make a pixel from those around it.

use rvst_display_list::{EdgeMode, Kernel, PixelRect};

use super::color::Space;
use super::{Plane, wrap};
use crate::blur::Pixel;

/// The steps by which a window grows to a radius, if each joins it with a copy on both sides.
pub fn strides(radius: i32) -> impl Iterator<Item = i32> {
    let mut covered = 0;
    std::iter::from_fn(move || {
        // No more than it covers, or a copy at the picture's edge would miss what lies between.
        let stride = (covered + 1).min(radius - covered);
        covered += stride;
        (stride > 0).then_some(stride)
    })
}

/// <https://drafts.fxtf.org/filter-effects/#feMorphologyElement>
pub(super) fn morphology(input: Plane<'_>, radii: [i32; 2], dilates: bool) -> Vec<Pixel> {
    let across = strides(radii[0]).map(|stride| (stride, 0));
    let mut pixels = input.pixels.to_vec();
    for (dx, dy) in across.chain(strides(radii[1]).map(|stride| (0, stride))) {
        let plane = Plane { pixels: &pixels, ..input };
        pixels = plane.generate(input.area, |x, y| {
            let [a, b, c] = [-1, 0, 1].map(|side| plane.at(x + side * dx, y + side * dy));
            std::array::from_fn(|at| match dilates {
                true => a[at].max(b[at]).max(c[at]),
                false => a[at].min(b[at]).min(c[at]),
            })
        });
    }
    pixels
}

/// <https://drafts.fxtf.org/filter-effects/#feConvolveMatrixElement>
pub(super) fn convolve(
    input: Plane<'_>,
    kernel: &Kernel,
    region: PixelRect,
    space: Space,
) -> Vec<Pixel> {
    let inside = |at: i32, from: i32, to: i32| match kernel.edge_mode {
        EdgeMode::None => at,
        EdgeMode::Duplicate => at.clamp(from, to - 1),
        EdgeMode::Wrap => wrap(at, from, to),
    };
    input.generate(region, |x, y| {
        let mut sum = [kernel.bias; 4];
        for (index, weight) in (0..).zip(&kernel.weights).filter(|(_, weight)| **weight != 0.0) {
            let pixel = input.at(
                inside(x - kernel.target[0] + index % kernel.order[0], region.left, region.right),
                inside(y - kernel.target[1] + index / kernel.order[0], region.top, region.bottom),
            );
            let color =
                if kernel.preserves_alpha { space.straight(pixel) } else { space.load(pixel) };
            sum = std::array::from_fn(|at| sum[at] + color[at] * weight);
        }
        match kernel.preserves_alpha {
            true => space.store_straight([sum[0], sum[1], sum[2], space.load(input.at(x, y))[3]]),
            false => space.store(sum),
        }
    })
}
