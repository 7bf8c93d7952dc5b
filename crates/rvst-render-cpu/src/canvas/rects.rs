//! Upright rectangles of one colour.

use peniko::kurbo::Rect;
use rvst_display_list::PixelRect;

use super::words::{over, scale};
use crate::direct::ink::{SolidColor, Target};
use crate::direct::with_simd;

/// How much of the pixel that starts at `at` a stretch covers.
pub(super) fn share(at: i32, from: f64, to: f64) -> f64 {
    (to.min(f64::from(at) + 1.0) - from.max(at.into())).max(0.0)
}

/// `clip` lies within the pixels that the rectangle touches.
pub(super) fn fill(rect: Rect, ink: SolidColor, clip: PixelRect, target: &mut Target<'_>) {
    with_simd!(fill_rows(rect, ink.0, clip, target));
}

#[inline(always)]
fn fill_rows(rect: Rect, ink: u32, clip: PixelRect, target: &mut Target<'_>) {
    let ends = [clip.left, clip.right - 1].map(|x| share(x, rect.x0, rect.x1));
    for (y, row) in (clip.top..).zip(target.rows(clip)) {
        let height = share(y, rect.y0, rect.y1) * 255.0;
        let part = |width: f64| scale(ink, (width * height + 0.5) as u32);
        let Some((first, rest)) = row.split_first_mut() else { return };
        *first = over(*first, part(ends[0]));
        let Some((last, inside)) = rest.split_last_mut() else { continue };
        *last = over(*last, part(ends[1]));
        match part(1.0) {
            opaque @ 0xff00_0000.. => inside.fill(opaque),
            ink => inside.iter_mut().for_each(|pixel| *pixel = over(*pixel, ink)),
        }
    }
}
