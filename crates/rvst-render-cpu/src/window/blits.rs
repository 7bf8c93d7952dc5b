//! Text and small shapes that nothing else is drawn over, which are put on last, without Vello.
//!
//! Vello rasterizes every glyph's outline anew in each frame, which is most of the time of a page
//! of text. A glyph between two phases is a mix of their masks, within a few levels of Vello's own.

use peniko::Color;
use peniko::kurbo::{CubicBez, PathEl, PathSeg, Rect, Vec2};
use rvst_display_list::{Brush, GlyphRun, Item, ItemKind, PixelRect, Shape};

use super::coverage::Coverage;
use super::ink::{SolidColor, Target};
use super::masks::{MaskId, Masks, PHASES};
use crate::curves::{outline, smooth};
use crate::scene::translation;

/// Into how many steps the way from one phase to the next is divided.
const STEPS: u32 = 16;
/// What has been drawn over is filed by bands of this many rows.
const BAND_HEIGHT: i32 = 32;
/// In pixels. Vello is quicker with a larger shape, since it fills the inside by spans.
const MAX_SHAPE_AREA: u64 = 8192;

/// A run of glyphs or a shape, in one colour.
pub(super) struct Blit<'a> {
    pub item: &'a Item,
    form: Form,
    /// The pixels that it may touch.
    clip: PixelRect,
    ink: SolidColor,
}

enum Form {
    Glyphs(Vec<Placed>),
    /// The pixels around the whole shape, clipped or not.
    Shape(PixelRect),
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

/// The items in a region that can be blitted, from the bottom up.
pub(super) fn choose<'a>(items: &'a [Item], region: PixelRect, masks: &mut Masks) -> Vec<Blit<'a>> {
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
    found: Vec<Blit<'a>>,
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
                (ItemKind::Shared(children), _) => self.visit(children, clip),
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
                    let glyphs = self.place(run, by, clip);
                    self.settle(item, glyphs.map(Form::Glyphs), *color, clip);
                }
                // Vello has a quick way with these.
                (ItemKind::Fill(Shape::Rect(_), _), Some(_)) => self.cover(item.bounds),
                (
                    ItemKind::Fill(shape, Brush::Solid(color))
                    | ItemKind::Stroke(shape, _, Brush::Solid(color)),
                    _,
                ) => {
                    let bounds = bounds_if_small(item, shape)
                        .filter(|bounds| self.is_clear(bounds.intersect(clip.outer), clip));
                    self.settle(item, bounds.map(Form::Shape), *color, clip);
                }
                // A backdrop reads what is behind it from the list, and draws only in its bounds.
                _ => self.cover(item.bounds),
            }
        }
    }

    /// What has no form as a blit is left to Vello.
    fn settle(&mut self, item: &'a Item, form: Option<Form>, color: Color, clip: Clip) {
        match form {
            Some(form) => {
                self.found.push(Blit { item, form, clip: clip.inner, ink: SolidColor::new(color) });
            }
            None => self.cover(item.bounds),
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
        self.is_clear(ink, clip).then_some(placed)
    }

    /// Whether no edge of a clip runs through these pixels, and Vello draws nothing over them.
    fn is_clear(&self, ink: PixelRect, clip: Clip) -> bool {
        ink.is_empty()
            || (ink.intersect(clip.inner) == ink
                && self.outlines.iter().all(|&(shape, by)| encloses(shape, ink.to_rect() - by))
                && !self.covered[self.bands(ink)].iter().flatten().any(|it| it.overlaps(ink)))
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

fn bounds_if_small(item: &Item, shape: &Shape) -> Option<PixelRect> {
    let reach = match &item.kind {
        ItemKind::Stroke(_, stroke, _) => Shape::stroke_reach(stroke),
        _ => 0.0,
    };
    let rect = item.transform.transform_rect_bbox(shape.bounds().inflate(reach, reach));
    let bounds = PixelRect::around(rect);
    (bounds.area() <= MAX_SHAPE_AREA).then_some(bounds)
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

impl Blit<'_> {
    /// Draws it over the region that it was chosen in.
    pub fn draw(&self, masks: &mut Masks, coverage: &mut Coverage, target: &mut Target<'_>) {
        let Item { transform, ref kind, .. } = *self.item;
        let (lines, bounds) = match (&self.form, kind) {
            (Form::Glyphs(glyphs), _) => return self.draw_glyphs(glyphs, masks, target),
            (Form::Shape(bounds), ItemKind::Fill(shape, _)) => (smooth(shape, transform), bounds),
            (Form::Shape(bounds), ItemKind::Stroke(shape, stroke, _)) => {
                (outline(shape, stroke, transform), bounds)
            }
            (Form::Shape(_), _) => unreachable!("only fills and strokes are chosen as shapes"),
        };
        coverage.trace(&lines, transform, *bounds);
        coverage.fill(lines.fill_rule(), self.ink, self.clip, target);
    }

    fn draw_glyphs(&self, glyphs: &[Placed], masks: &mut Masks, target: &mut Target<'_>) {
        for &Placed { mask, bounds, offset } in glyphs {
            let (phase, share) = ((offset / STEPS) as usize, offset % STEPS);
            let [before, after] = masks.pair(mask, [phase, phase + usize::from(share > 0)]);
            let shown = bounds.intersect(self.clip);
            for (y, row) in (shown.top..).zip(target.rows(shown)) {
                let from = (y - bounds.top) as usize * bounds.width() as usize
                    + (shown.left - bounds.left) as usize;
                let levels = before[from..].iter().zip(&after[from..]);
                for (pixel, (&before, &after)) in row.iter_mut().zip(levels) {
                    let mixed = u32::from(before) * (STEPS - share) + u32::from(after) * share;
                    *pixel = self.ink.over(*pixel, (mixed + STEPS / 2) / STEPS);
                }
            }
        }
    }
}
