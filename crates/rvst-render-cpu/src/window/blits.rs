//! Text and small shapes that nothing else is drawn over, which are put on last, without Vello.
//!
//! Vello rasterizes every glyph's outline anew in each frame, which is most of the time of a page
//! of text.

use peniko::Color;
use peniko::kurbo::{CubicBez, PathEl, PathSeg, Rect, Vec2};
use rvst_display_list::{Brush, GlyphRun, Item, ItemKind, PixelRect, Shape};

use crate::direct::coverage::{Coverage, bounds_if_small};
use crate::direct::glyphs::{self, Placed};
use crate::direct::ink::{SolidColor, Target};
use crate::direct::masks::Masks;
use crate::scene::translation;

/// What has been drawn over is filed by bands of this many rows.
const BAND_HEIGHT: i32 = 32;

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
                    if glyphs::is_on_whole_row(run, by) =>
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
                _ => self.leave(item),
            }
        }
    }

    /// Leaves an item to Vello. The bounds of text are generous, and would take its neighbours along.
    fn leave(&mut self, item: &Item) {
        let ink = match &item.kind {
            ItemKind::Glyphs(run, _) => self.masks.ink_of(run),
            _ => None,
        };
        let bounds = ink
            .map_or(item.bounds, |ink| PixelRect::around(item.transform.transform_rect_bbox(ink)));
        if bounds.overlaps(self.region) {
            self.cover(bounds);
        }
    }

    /// What has no form as a blit is left to Vello.
    fn settle(&mut self, item: &'a Item, form: Option<Form>, color: Color, clip: Clip) {
        match form {
            Some(form) => {
                self.found.push(Blit { item, form, clip: clip.inner, ink: SolidColor::new(color) });
            }
            None => self.leave(item),
        }
    }

    fn place(&mut self, run: &GlyphRun, by: Vec2, clip: Clip) -> Option<Vec<Placed>> {
        let placed = glyphs::place(run, by, clip.outer, self.masks)?;
        let shown = placed.iter().map(|glyph| glyph.bounds.intersect(clip.outer));
        let ink = shown.fold(PixelRect::default(), PixelRect::union);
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
        match &self.form {
            Form::Glyphs(placed) => glyphs::draw(placed, self.ink, self.clip, masks, target),
            Form::Shape(bounds) => coverage.draw(self.item, *bounds, self.ink, self.clip, target),
        }
    }
}
