//! Pictures that are moved and scaled but not turned, and that cover whole pixels.

use peniko::kurbo::{Affine, Rect};
use peniko::{Extend, ImageQuality, ImageSampler};
use rvst_display_list::{Bitmap, PixelRect};

use super::words::{mix, over, scale};
use crate::direct::ink::Target;
use crate::direct::with_simd;

/// The first of two neighbouring pixels of the picture, and the second's weight out of 256.
type Tap = (i32, u32);

#[derive(Default)]
pub(super) struct Scratch {
    columns: Vec<Tap>,
    /// A row of the picture, mixed from two.
    source: Vec<u32>,
    /// The same at the target's columns.
    stretched: Vec<u32>,
}

pub(super) struct Sprite<'a> {
    bitmap: &'a Bitmap,
    /// From the target's pixels to the picture's, on each axis: a factor and an offset.
    axes: [(f64, f64); 2],
    is_smooth: bool,
    alpha: u32,
}

impl<'a> Sprite<'a> {
    /// `place` leads from the picture's pixels to the target's, of which it fills `rect`.
    pub fn new(
        bitmap: &'a Bitmap,
        sampler: &ImageSampler,
        place: Affine,
        rect: Rect,
    ) -> Option<Self> {
        let [across, 0.0, 0.0, down, x, y] = place.inverse().as_coeffs() else { return None };
        let is_plain = [sampler.x_extend, sampler.y_extend] == [Extend::Pad; 2];
        (is_plain && rect == rect.round()).then(|| Self {
            bitmap,
            axes: [(across, x), (down, y)],
            is_smooth: sampler.quality != ImageQuality::Low,
            alpha: (sampler.alpha * 255.0 + 0.5) as u32,
        })
    }

    /// Places beyond the picture come to just outside it, where its edge is repeated.
    fn tap(&self, axis: usize, at: i32, length: u16) -> Tap {
        let (factor, offset) = self.axes[axis];
        let centre = ((f64::from(at) + 0.5) * factor + offset).clamp(-1.0, f64::from(length) + 1.0);
        let steps =
            ((centre + 2.0) * 256.0 + if self.is_smooth { 0.5 - 128.0 } else { 0.0 }) as i32;
        (steps / 256 - 2, if self.is_smooth { steps as u32 % 256 } else { 0 })
    }

    pub fn draw(&self, clip: PixelRect, scratch: &mut Scratch, target: &mut Target<'_>) {
        with_simd!(self.draw_rows(clip, scratch, target));
    }

    #[inline(always)]
    fn draw_rows(&self, clip: PixelRect, scratch: &mut Scratch, target: &mut Target<'_>) {
        let Scratch { columns, source, stretched } = scratch;
        let (width, height) = (self.bitmap.width(), self.bitmap.height());
        let ends = [clip.left, clip.right - 1].map(|x| self.tap(0, x, width));
        let (from, to) = (ends[0].0.min(ends[1].0), ends[0].0.max(ends[1].0) + 2);
        let is_unscaled = self.axes[0].0 == 1.0 && to - from == clip.width() as i32 + 1;
        columns.clear();
        if !is_unscaled {
            columns.extend((clip.left..clip.right).map(|x| self.tap(0, x, width)));
        }
        source.resize((to - from) as usize, 0);
        stretched.resize(clip.width() as usize, 0);
        let pixels: &[u32] = bytemuck::cast_slice(self.bitmap.pixmap().data_as_u8_slice());
        let line = |y: i32| {
            &pixels[y.clamp(0, i32::from(height) - 1) as usize * usize::from(width)..]
                [..width.into()]
        };
        let mut held = None;
        for (y, row) in (clip.top..).zip(target.rows(clip)) {
            let tap = self.tap(1, y, height);
            if held.replace(tap) != Some(tap) {
                mix_lines(line(tap.0), line(tap.0 + 1), tap.1, from, source);
                if is_unscaled {
                    for (pixel, (&left, &right)) in
                        stretched.iter_mut().zip(source.iter().zip(&source[1..]))
                    {
                        *pixel = mix(left, right, ends[0].1);
                    }
                } else {
                    for (pixel, &(at, weight)) in stretched.iter_mut().zip(&*columns) {
                        let at = (at - from) as usize;
                        *pixel = mix(source[at], source[at + 1], weight);
                    }
                }
                if self.alpha < 255 {
                    stretched.iter_mut().for_each(|pixel| *pixel = scale(*pixel, self.alpha));
                }
            }
            row.iter_mut().zip(&*stretched).for_each(|(pixel, &top)| *pixel = over(*pixel, top));
        }
    }
}

/// Mixes two lines from column `from` on. Their ends are repeated beyond them.
#[inline(always)]
fn mix_lines(upper: &[u32], lower: &[u32], weight: u32, from: i32, mixed: &mut [u32]) {
    let (before, rest) = mixed.split_at_mut((-from).clamp(0, mixed.len() as i32) as usize);
    let (start, last) = ((from.max(0) as usize).min(upper.len()), upper.len() - 1);
    let (inside, after) = rest.split_at_mut((upper.len() - start).min(rest.len()));
    before.fill(mix(upper[0], lower[0], weight));
    for (pixel, (&upper, &lower)) in
        inside.iter_mut().zip(upper[start..].iter().zip(&lower[start..]))
    {
        *pixel = mix(upper, lower, weight);
    }
    after.fill(mix(upper[last], lower[last], weight));
}
