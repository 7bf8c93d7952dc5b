//! Text that nothing is drawn over, which is put on last from masks and never reaches Vello.
//!
//! Vello rasterizes every glyph's outline anew in each frame, which is most of the time of a page
//! of text. A glyph between two phases is a mix of their masks, within a few levels of Vello's own.

use peniko::kurbo::{CubicBez, PathEl, PathSeg, Rect, Vec2};
use rvst_paint::list::{Brush, GlyphRun, Item, ItemKind, PixelRect, Shape};

use super::masks::{MaskId, Masks, PHASES};
use crate::scene::translation;

/// Into how many steps the way from one phase to the next is divided.
const STEPS: u32 = 16;
/// What has been drawn over is filed by bands of this many rows.
const BAND_HEIGHT: i32 = 32;

/// A run of glyphs in one colour.
pub(super) struct Stamp<'a> {
    pub item: &'a Item,
    glyphs: Vec<Placed>,
    /// The pixels that it may touch.
    clip: PixelRect,
    /// Premultiplied ARGB.
    color: u32,
}

struct Placed {
    mask: MaskId,
    bounds: PixelRect,
    /// How far its pen is past a whole pixel, in steps.
    offset: u32,
}

/// The pixels that a clip lets through whole, and those that it lets through at all.
#[derive(Clone, Copy)]
struct Clip {
    inner: PixelRect,
    outer: PixelRect,
}

/// The runs in a region that can be stamped, from the bottom up.
pub(super) fn choose<'a>(
    items: &'a [Item],
    region: PixelRect,
    masks: &mut Masks,
) -> Vec<Stamp<'a>> {
    let covered = vec![Vec::new(); region.height().div_ceil(BAND_HEIGHT as u32) as usize];
    let mut search = Search { region, masks, covered, outlines: Vec::new(), found: Vec::new() };
    search.visit(items, Clip { inner: region, outer: region });
    search.found.reverse();
    search.found
}

struct Search<'a, 'b> {
    region: PixelRect,
    masks: &'b mut Masks,
    /// The bounds of what Vello draws above the item at hand.
    covered: Vec<Vec<PixelRect>>,
    /// The clips around it that are no rectangles, and how far each is moved.
    outlines: Vec<(&'a Shape, Vec2)>,
    found: Vec<Stamp<'a>>,
}

impl<'a> Search<'a, '_> {
    fn visit(&mut self, items: &'a [Item], clip: Clip) {
        for item in items.iter().rev() {
            if matches!(&item.kind, ItemKind::Layer(effects, _) if effects.erases()) {
                self.cover(self.region);
            }
            if !item.bounds.overlaps(self.region) {
                continue;
            }
            match (&item.kind, translation(item.transform)) {
                (ItemKind::Clip(Shape::Rect(rect), children), Some(by)) => {
                    self.visit(children, clip.within(*rect + by));
                }
                (ItemKind::Clip(shape, children), Some(by)) if is_simple(shape) => {
                    self.outlines.push((shape, by));
                    self.visit(children, clip.within(shape.bounds() + by));
                    self.outlines.pop();
                }
                (ItemKind::Glyphs(run, Brush::Solid(color)), Some(by))
                    if run
                        .glyphs
                        .iter()
                        .all(|glyph| (f64::from(glyph.y) + by.y).fract() == 0.0) =>
                {
                    let [r, g, b, a] = color.premultiply().to_rgba8().to_u8_array();
                    let color = u32::from_be_bytes([a, r, g, b]);
                    match self.place(run, by, clip) {
                        Some(glyphs) => {
                            self.found.push(Stamp { item, glyphs, clip: clip.inner, color })
                        }
                        None => self.cover(item.bounds),
                    }
                }
                // A backdrop reads what is behind it from the list, and draws only in its bounds.
                _ => self.cover(item.bounds),
            }
        }
    }

    fn place(&mut self, run: &GlyphRun, by: Vec2, clip: Clip) -> Option<Vec<Placed>> {
        const PER_PIXEL: i64 = PHASES as i64 * STEPS as i64;
        const FAR: f64 = 1e6;
        let (mut placed, mut ink) = (Vec::with_capacity(run.glyphs.len()), PixelRect::default());
        for (glyph, mask) in run.glyphs.iter().zip(self.masks.of_run(run)?) {
            let x = (f64::from(glyph.x) + by.x).clamp(-FAR, FAR);
            let steps = ((x + FAR) * PER_PIXEL as f64 + 0.5) as i64;
            let x = (steps / PER_PIXEL) as i32 - FAR as i32;
            let y = (f64::from(glyph.y) + by.y).clamp(-FAR, FAR) as i32;
            let PixelRect { left, top, right, bottom } = self.masks.bounds(mask);
            let bounds =
                PixelRect { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
            if bounds.overlaps(clip.outer) {
                ink = ink.union(bounds.intersect(clip.outer));
                placed.push(Placed { mask, bounds, offset: (steps % PER_PIXEL) as u32 });
            }
        }
        let is_covered =
            |ink| self.covered[self.bands(ink)].iter().flatten().any(|it| it.overlaps(ink));
        let is_whole = |ink: PixelRect| {
            ink.intersect(clip.inner) == ink
                && self.outlines.iter().all(|&(shape, by)| encloses(shape, ink.to_rect() - by))
        };
        (ink.is_empty() || (is_whole(ink) && !is_covered(ink))).then_some(placed)
    }

    fn cover(&mut self, bounds: PixelRect) {
        let bands = self.bands(bounds.intersect(self.region));
        self.covered[bands].iter_mut().for_each(|band| band.push(bounds));
    }

    /// Those that a part of the region crosses.
    fn bands(&self, rect: PixelRect) -> std::ops::RangeInclusive<usize> {
        let band = |row: i32| ((row - self.region.top) / BAND_HEIGHT) as usize;
        band(rect.top)..=band(rect.bottom - 1)
    }
}

impl Clip {
    fn within(self, rect: Rect) -> Self {
        let rect = rect.abs();
        let whole = Rect::new(rect.x0.ceil(), rect.y0.ceil(), rect.x1.floor(), rect.y1.floor());
        Self {
            inner: self.inner.intersect(PixelRect::around(whole)),
            outer: self.outer.intersect(PixelRect::around(rect)),
        }
    }
}

/// Whether it is one closed line of a few pieces, as a rounded rectangle is.
fn is_simple(shape: &Shape) -> bool {
    const MAX_PIECES: usize = 12;
    let is_piece = |element: &PathEl| !matches!(element, PathEl::MoveTo(_) | PathEl::ClosePath);
    matches!(shape.to_path().elements(), [PathEl::MoveTo(_), pieces @ .., PathEl::ClosePath]
        if pieces.len() <= MAX_PIECES && pieces.iter().all(is_piece))
}

/// A rectangle that no piece of the outline comes near is all inside it or all outside.
fn encloses(shape: &Shape, rect: Rect) -> bool {
    let is_apart = |piece: PathSeg| {
        let CubicBez { p0, p1, p2, p3 } = piece.to_cubic();
        let hull = Rect::from_points(p0, p1).union_pt(p2).union_pt(p3);
        hull.x1 <= rect.x0 || hull.x0 >= rect.x1 || hull.y1 <= rect.y0 || hull.y0 >= rect.y1
    };
    shape.to_path().segments().all(is_apart) && shape.contains(rect.center())
}

impl Stamp<'_> {
    /// Draws it over the pixels of the region that it was chosen in.
    pub fn press(&self, masks: &mut Masks, region: PixelRect, pixels: &mut [u32]) {
        let stride = region.width() as usize;
        for &Placed { mask, bounds, offset } in &self.glyphs {
            let (phase, share) = ((offset / STEPS) as usize, offset % STEPS);
            let [before, after] = masks.pair(mask, [phase, phase + usize::from(share > 0)]);
            let shown = bounds.intersect(self.clip);
            let width = shown.width() as usize;
            for y in shown.top..shown.bottom {
                let from = (y - bounds.top) as usize * bounds.width() as usize
                    + (shown.left - bounds.left) as usize;
                let to = (y - region.top) as usize * stride + (shown.left - region.left) as usize;
                let levels = before[from..][..width].iter().zip(&after[from..][..width]);
                for (pixel, (&before, &after)) in pixels[to..][..width].iter_mut().zip(levels) {
                    let mixed = u32::from(before) * (STEPS - share) + u32::from(after) * share;
                    let ink = scaled(self.color, (mixed + STEPS / 2) / STEPS);
                    *pixel = ink.wrapping_add(scaled(*pixel, 255 - (ink >> 24)));
                }
            }
        }
    }
}

/// Multiplies all four channels by `level / 255`, two at a time.
#[inline]
fn scaled(pixel: u32, level: u32) -> u32 {
    const EVEN: u32 = 0x00ff_00ff;
    let scale = |pair: u32| {
        let product = pair * level + 0x0080_0080;
        (product + (product >> 8 & EVEN)) >> 8 & EVEN
    };
    scale(pixel & EVEN) | scale(pixel >> 8 & EVEN) << 8
}
