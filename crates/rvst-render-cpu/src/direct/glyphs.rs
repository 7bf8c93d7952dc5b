//! Draws glyphs from their masks.
//!
//! A glyph between two phases is a mix of their masks, within a few levels of Vello's own.

use peniko::kurbo::Vec2;
use rvst_display_list::{GlyphRun, PixelRect};

use super::ink::{SolidColor, Target};
use super::masks::{MaskId, Masks, PHASES};
use super::with_simd;

/// Into how many steps the way from one phase to the next is divided.
const STEPS: u32 = 16;
const LANES: usize = 8;

pub(crate) struct Placed {
    mask: MaskId,
    pub bounds: PixelRect,
    /// How far its pen is past a whole pixel, in steps.
    offset: u32,
}

/// Masks are made only for a baseline between two rows.
pub(crate) fn is_on_whole_row(run: &GlyphRun, by: Vec2) -> bool {
    run.glyphs.iter().all(|glyph| (f64::from(glyph.y) + by.y).fract() == 0.0)
}

/// Those of a moved run's glyphs that touch an area, unless it has no masks.
pub(crate) fn place(
    run: &GlyphRun,
    by: Vec2,
    area: PixelRect,
    masks: &mut Masks,
) -> Option<Vec<Placed>> {
    const PER_PIXEL: i64 = PHASES as i64 * STEPS as i64;
    const FAR: f64 = 1e6;
    let mut placed = Vec::with_capacity(run.glyphs.len());
    for (glyph, mask) in run.glyphs.iter().zip(masks.of_run(run)?) {
        let x = (f64::from(glyph.x) + by.x).clamp(-FAR, FAR);
        let steps = ((x + FAR) * PER_PIXEL as f64 + 0.5) as i64;
        let x = (steps / PER_PIXEL) as i32 - FAR as i32;
        let y = (f64::from(glyph.y) + by.y).clamp(-FAR, FAR) as i32;
        let bounds = masks.bounds(mask).moved(x, y);
        if bounds.overlaps(area) {
            placed.push(Placed { mask, bounds, offset: (steps % PER_PIXEL) as u32 });
        }
    }
    Some(placed)
}

pub(crate) fn draw(
    glyphs: &[Placed],
    ink: SolidColor,
    clip: PixelRect,
    masks: &mut Masks,
    target: &mut Target<'_>,
) {
    with_simd!(draw_each(glyphs, ink, clip, masks, target));
}

#[inline(always)]
fn draw_each(
    glyphs: &[Placed],
    ink: SolidColor,
    clip: PixelRect,
    masks: &mut Masks,
    target: &mut Target<'_>,
) {
    let (region, stride) = (target.region, target.region.width() as usize);
    for &Placed { mask, bounds, offset } in glyphs {
        let (phase, share) = ((offset / STEPS) as usize, offset % STEPS);
        let [before, after] = masks.pair(mask, [phase, phase + usize::from(share > 0)]);
        let level = |before: u8, after: u8| {
            let before = u32::from(before).wrapping_mul(STEPS - share);
            before.wrapping_add(u32::from(after).wrapping_mul(share)).wrapping_add(STEPS / 2)
                / STEPS
        };
        let (shown, mask_width) = (bounds.intersect(clip), bounds.width() as usize);
        let (left, top) = ((shown.left - region.left) as usize, (shown.top - region.top) as usize);
        let first =
            (shown.top - bounds.top) as usize * mask_width + (shown.left - bounds.left) as usize;
        let (width, height) = (shown.width() as usize, shown.height() as usize);
        // A glyph's rows are short, so each is done in whole blocks whose spare lanes change nothing.
        for x in (0..width).step_by(LANES) {
            let wanted: [u32; LANES] =
                std::array::from_fn(|lane| if x + lane < width { !0 } else { 0 });
            for y in 0..height {
                let (before, after) =
                    (&before[first + y * mask_width + x..], &after[first + y * mask_width + x..]);
                let pixels = &mut target.pixels[(top + y) * stride + left + x..];
                if let (Some(pixels), Some(before), Some(after)) = (
                    pixels.first_chunk_mut::<LANES>(),
                    before.first_chunk::<LANES>(),
                    after.first_chunk::<LANES>(),
                ) {
                    let (mut block, before, after) = (*pixels, *before, *after);
                    #[allow(
                        clippy::needless_range_loop,
                        reason = "this is the form that becomes SIMD"
                    )]
                    for lane in 0..LANES {
                        block[lane] =
                            ink.over(block[lane], level(before[lane], after[lane]) & wanted[lane]);
                    }
                    *pixels = block;
                    continue;
                }
                for (pixel, (&before, &after)) in
                    pixels.iter_mut().zip(before.iter().zip(after)).take((width - x).min(LANES))
                {
                    *pixel = ink.over(*pixel, level(before, after));
                }
            }
        }
    }
}
