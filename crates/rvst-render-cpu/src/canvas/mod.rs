//! Draws over a canvas's pixels in place, at a cost that follows what is drawn.
//!
//! What a canvas draws by the thousand goes straight into the pixels: rectangles, small shapes, text,
//! upright pictures and their shadows. The rest is gathered into runs for Vello.

mod groups;
mod rects;
mod shadow;
mod sprites;
mod words;

use peniko::kurbo::{Affine, Rect};
use peniko::{Color, ImageQuality, ImageSampler};
use rvst_display_list::{Bitmap, Brush, Item, ItemKind, PixelRect, Shape};
use vello_cpu::Pixmap;

use self::groups::Group;
use self::sprites::Sprite;
use crate::CpuRenderer;
use crate::direct::coverage::{Coverage, bounds_if_small};
use crate::direct::glyphs::{self, Placed};
use crate::direct::ink::{SolidColor, Target};
use crate::direct::masks::Masks;
use crate::scene::translation;

/// The longest side of one pass of Vello's.
const MAX_PASS_SIDE: i32 = 8192;
/// An item costs Vello about as much as this many pixels of a pass do, however small it is.
const ITEM_PIXELS: u64 = 16_384;

/// Keeps its buffers and glyph caches from one drawing to the next.
#[derive(Default)]
pub struct CanvasRenderer {
    vello: CpuRenderer,
    masks: Masks,
    coverage: Coverage,
    scratch: sprites::Scratch,
}

/// A way to draw an item without Vello.
enum Direct<'a> {
    Rect(Rect, Color),
    Shape(PixelRect, Color),
    Glyphs(Vec<Placed>, Color),
    Sprite(Sprite<'a>),
    Group(Group<'a>),
}

/// Items that wait to be drawn by Vello.
#[derive(Default)]
struct Run<'a> {
    items: Vec<&'a Item>,
    bounds: PixelRect,
    /// The size of a pass that would take as long as they do.
    pixels: u64,
}

/// The device's pixels that a rectangle covers, if it stays a rectangle.
fn upright(transform: Affine, shape: &Shape) -> Option<Rect> {
    match (shape, transform.as_coeffs()) {
        (Shape::Rect(rect), [_, 0.0, 0.0, ..] | [0.0, _, _, 0.0, ..]) => {
            Some(transform.transform_rect_bbox(*rect))
        }
        _ => None,
    }
}

impl CanvasRenderer {
    /// Draws items over what a pixmap holds, blending with that.
    #[inline(never)] // The caller is built for size, which would keep these loops from SIMD.
    pub fn draw(&mut self, items: &[Item], pixmap: &mut Pixmap) {
        let region = PixelRect::from_size(pixmap.width().into(), pixmap.height().into());
        let pixels = bytemuck::cast_slice_mut(pixmap.data_as_u8_slice_mut());
        self.masks.trim();
        self.items(items, region, &mut Target { region, pixels });
    }

    fn items(&mut self, items: &[Item], clip: PixelRect, target: &mut Target<'_>) {
        let mut run = Run::default();
        for item in items {
            let bounds = item.bounds.intersect(clip);
            if bounds.is_empty() {
                continue;
            }
            let is_covered = run.bounds.overlaps(bounds);
            // Ending a run of a few scattered items would cost more than adding this one to it.
            let may_be_direct = !is_covered || run.bounds.area() <= run.pixels;
            let Some(direct) = may_be_direct.then(|| self.direct(item, bounds)).flatten() else {
                run.items.push(item);
                run.bounds = run.bounds.union(bounds);
                run.pixels += bounds.area() * 2 + ITEM_PIXELS;
                continue;
            };
            if is_covered {
                self.run(std::mem::take(&mut run), target);
            }
            match direct {
                Direct::Rect(rect, color) => {
                    rects::fill(rect, SolidColor::rgba(color), bounds, target)
                }
                Direct::Shape(whole, color) => {
                    self.coverage.draw(item, whole, SolidColor::rgba(color), bounds, target);
                }
                Direct::Glyphs(placed, color) => {
                    glyphs::draw(&placed, SolidColor::rgba(color), bounds, &mut self.masks, target);
                }
                Direct::Sprite(sprite) => sprite.draw(bounds, &mut self.scratch, target),
                Direct::Group(group) => self.group(group, bounds, target),
            }
        }
        self.run(run, target);
    }

    fn direct<'a>(&mut self, item: &'a Item, bounds: PixelRect) -> Option<Direct<'a>> {
        match &item.kind {
            ItemKind::Fill(shape, Brush::Solid(color)) => match upright(item.transform, shape) {
                Some(rect) => Some(Direct::Rect(rect, *color)),
                None => Some(Direct::Shape(bounds_if_small(item, shape)?, *color)),
            },
            ItemKind::Stroke(shape, _, Brush::Solid(color)) => {
                Some(Direct::Shape(bounds_if_small(item, shape)?, *color))
            }
            ItemKind::Fill(shape, Brush::Image(image)) => {
                let (bitmap, sampler, place) = &**image;
                let rect = upright(item.transform, shape)?;
                Sprite::new(bitmap, sampler, item.transform * *place, rect).map(Direct::Sprite)
            }
            ItemKind::Glyphs(run, Brush::Solid(color)) => {
                let by =
                    translation(item.transform).filter(|&by| glyphs::is_on_whole_row(run, by))?;
                Some(Direct::Glyphs(glyphs::place(run, by, bounds, &mut self.masks)?, *color))
            }
            _ => Group::of(item).map(Direct::Group),
        }
    }

    fn run(&mut self, Run { items, bounds, .. }: Run<'_>, target: &mut Target<'_>) {
        let starts = |from: i32, to: i32| (from..to).step_by(MAX_PASS_SIDE as usize);
        let blends = items.iter().any(|item| item.blends());
        for top in starts(bounds.top, bounds.bottom) {
            for left in starts(bounds.left, bounds.right) {
                let side = MAX_PASS_SIDE as u32;
                let region = PixelRect::from_size(side, side).moved(left, top).intersect(bounds);
                let backdrop = blends.then(|| lift(region, target));
                let items: Vec<_> = backdrop.iter().chain(items.iter().copied()).collect();
                self.vello.draw_over(&items, region, target);
            }
        }
    }
}

/// Takes a region's pixels out of the target, as an item that others can blend with.
fn lift(region: PixelRect, target: &mut Target<'_>) -> Item {
    let mut pixmap = Pixmap::new(region.width() as u16, region.height() as u16);
    let copies = pixmap.data_as_u8_slice_mut().chunks_exact_mut(region.width() as usize * 4);
    for (row, copy) in target.rows(region).zip(copies) {
        copy.copy_from_slice(bytemuck::cast_slice(row));
        row.fill(0);
    }
    let (rect, sampler) = (region.to_rect(), ImageSampler::new().with_quality(ImageQuality::Low));
    let brush = Brush::Image(
        (Bitmap::new(pixmap), sampler, Affine::translate(rect.origin().to_vec2())).into(),
    );
    Item {
        bounds: region,
        transform: Affine::IDENTITY,
        kind: ItemKind::Fill(Shape::Rect(rect), brush),
    }
}
