//! Draws glyphs from their masks.
//!
//! A glyph between two phases is a mix of their masks, within a few levels of Vello's own.

use peniko::kurbo::Vec2;
use rvst_display_list::{GlyphRun, PixelRect};

use super::ink::{SolidColor, Target};
use super::masks::{MaskId, Masks, PHASES};

/// Into how many steps the way from one phase to the next is divided.
const STEPS: u32 = 16;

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
    for &Placed { mask, bounds, offset } in glyphs {
        let (phase, share) = ((offset / STEPS) as usize, offset % STEPS);
        let [before, after] = masks.pair(mask, [phase, phase + usize::from(share > 0)]);
        let shown = bounds.intersect(clip);
        for (y, row) in (shown.top..).zip(target.rows(shown)) {
            let from = (y - bounds.top) as usize * bounds.width() as usize
                + (shown.left - bounds.left) as usize;
            let levels = before[from..].iter().zip(&after[from..]);
            for (pixel, (&before, &after)) in row.iter_mut().zip(levels) {
                let mixed = u32::from(before) * (STEPS - share) + u32::from(after) * share;
                *pixel = ink.over(*pixel, (mixed + STEPS / 2) / STEPS);
            }
        }
    }
}
