//! Fills a small shape by summing signed areas in a grid of its size.
//!
//! Vello sums the same areas, but first sorts them into tiles and strips. That pays for a large
//! shape, and is most of the time of a small one.

use peniko::Fill;
use peniko::kurbo::{Affine, PathEl, Point, Rect};
use rvst_display_list::{Item, ItemKind, PixelRect, Shape};
use vello_cpu::Level;
use vello_cpu_common::fearless_simd::dispatch;

use super::ink::{SolidColor, Target};
use super::rings::Ring;
use crate::curves::{outline, smooth};

/// Rows of a multiple of this many pixels are blended without a slow remainder.
const LANES: u32 = 8;
/// Rounding may take a line one cell too far, and each cell also feeds the one below.
const MARGIN: i32 = 3;

/// In pixels. Vello is quicker with a larger shape, since it fills the inside by spans.
const MAX_SHAPE_AREA: u64 = 8192;

/// The pixels around the whole of an item's shape, clipped or not.
pub(crate) fn bounds_if_small(item: &Item, shape: &Shape) -> Option<PixelRect> {
    let reach = match &item.kind {
        ItemKind::Stroke(_, stroke, _) => Shape::stroke_reach(stroke),
        _ => 0.0,
    };
    let rect = item.transform.transform_rect_bbox(shape.bounds().inflate(reach, reach));
    let bounds = PixelRect::around(rect);
    (bounds.area() <= MAX_SHAPE_AREA).then_some(bounds)
}

#[derive(Default)]
pub(crate) struct Coverage {
    /// How much more of each pixel is covered than of the one above it. Summing down the columns
    /// lets a whole row be done with SIMD.
    cells: Vec<f32>,
    /// The pixels that have cells.
    grid: PixelRect,
    pub traced: u64,
}

impl Coverage {
    /// Draws a fill or a stroke that lies within `bounds`.
    pub fn draw(
        &mut self,
        item: &Item,
        bounds: PixelRect,
        ink: SolidColor,
        clip: PixelRect,
        target: &mut Target<'_>,
    ) {
        self.traced += 1;
        if let Some(ring) = Ring::of(item) {
            return ring.draw(ink, clip, target);
        }
        let lines = match &item.kind {
            ItemKind::Fill(shape, _) => smooth(shape, item.transform),
            ItemKind::Stroke(shape, stroke, _) => outline(shape, stroke, item.transform),
            _ => unreachable!("only fills and strokes have shapes"),
        };
        self.trace(&lines, item.transform, bounds);
        self.fill(lines.fill_rule(), ink, clip, target);
    }

    /// Takes a shape that has no curves, and that the transform puts within `bounds`.
    fn trace(&mut self, shape: &Shape, transform: Affine, bounds: PixelRect) {
        self.grid = PixelRect { right: bounds.right + LANES as i32 - 1, ..bounds }.inflate(MARGIN);
        self.cells.clear();
        self.cells.resize(self.grid.area() as usize, 0.0);
        let origin = self.grid.to_rect().origin().to_vec2();
        let Rect { x0, y0, x1, y1 } = bounds.to_rect();
        let (mut start, mut pen) = (Point::ZERO, Point::ZERO);
        for element in shape.to_path().elements() {
            let to = element.end_point().map_or(start, |point| {
                let Point { x, y } = transform * point;
                Point::new(x.max(x0).min(x1), y.max(y0).min(y1)) - origin
            });
            match element {
                PathEl::MoveTo(_) => self.add_line(pen, std::mem::replace(&mut start, to)),
                _ => self.add_line(pen, to),
            }
            pen = to;
        }
        self.add_line(pen, start);
    }

    /// Cuts a line where it passes from one pixel to the next, and adds the area under each piece.
    fn add_line(&mut self, from: Point, to: Point) {
        let change = to - from;
        if change.x == 0.0 {
            return;
        }
        let (column, row, stride) = (from.x as i32, from.y as i32, self.grid.width() as usize);
        let mut at = row as usize * stride + column as usize;
        // How far below the top of the row at hand the line starts.
        let mut depth = from.y - f64::from(row);
        let mut across = Crossings::new(from.x - f64::from(column), change.x);
        let mut down = Crossings::new(depth, change.y);
        let mut done = 0.0;
        loop {
            let mut add_piece = |end: f64| {
                let width = change.x * (end - done);
                let below = width * (depth + change.y * 0.5 * (done + end));
                self.cells[at] += (width - below) as f32;
                self.cells[at + stride] += below as f32;
            };
            if across.next < down.next && across.next < 1.0 {
                add_piece(across.next);
                done = across.pass();
                at = at.wrapping_add_signed(across.direction);
            } else if down.next < 1.0 {
                add_piece(down.next);
                done = down.pass();
                at = at.wrapping_add_signed(down.direction * stride as isize);
                depth -= down.direction as f64;
            } else {
                return add_piece(1.0);
            }
        }
    }

    /// Draws what has been traced, as far as it lies in `clip`.
    fn fill(&mut self, rule: Fill, ink: SolidColor, clip: PixelRect, target: &mut Target<'_>) {
        let simd = Level::try_detect().unwrap_or(Level::baseline());
        match rule {
            Fill::NonZero => dispatch!(simd, _ => self.blend(|sum| sum, ink, clip, target)),
            Fill::EvenOdd => dispatch!(simd, _ => self.blend(from_nearest_even, ink, clip, target)),
        }
    }

    #[inline(always)]
    fn blend(
        &mut self,
        rule: impl Fn(f32) -> f32,
        ink: SolidColor,
        clip: PixelRect,
        target: &mut Target<'_>,
    ) {
        let mut shown = self.grid.inflate(-MARGIN);
        shown.right -= (shown.width() % LANES) as i32;
        let shown = shown.intersect(clip);
        if shown.is_empty() {
            return;
        }
        let (stride, left) = (self.grid.width() as usize, (shown.left - self.grid.left) as usize);
        // The first row is margin, which is free to hold the sums.
        let (sums, cells) = self.cells.split_at_mut(stride);
        let sums = &mut sums[left..][..shown.width() as usize];
        let mut cells = cells.chunks_exact(stride).map(|row| &row[left..]);
        for hidden in cells.by_ref().take((shown.top - self.grid.top - 1) as usize) {
            sums.iter_mut().zip(hidden).for_each(|(sum, cell)| *sum += cell);
        }
        for (pixels, cells) in target.rows(shown).zip(cells) {
            for ((pixel, sum), cell) in pixels.iter_mut().zip(&mut *sums).zip(cells) {
                *sum += cell;
                *pixel = ink.over(*pixel, level(rule(*sum)));
            }
        }
    }
}

/// Where a line crosses the pixels' edges on one axis, in shares of its length.
struct Crossings {
    next: f64,
    step: f64,
    direction: isize,
}

impl Crossings {
    /// The line starts `past` an edge.
    fn new(past: f64, change: f64) -> Self {
        let step = (change.abs() + f64::MIN_POSITIVE).recip();
        let (ahead, direction) = if change < 0.0 { (past, -1) } else { (1.0 - past, 1) };
        Self { next: step * ahead, step, direction }
    }

    fn pass(&mut self) -> f64 {
        let passed = self.next;
        self.next += self.step;
        passed
    }
}

/// Adding this to a small number rounds it, and leaves it in the lowest bits.
const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

#[inline(always)]
fn from_nearest_even(sum: f32) -> f32 {
    sum - (sum + 2.0 * ROUNDER - 2.0 * ROUNDER)
}

/// From 0 to 255. A cast would saturate, which SIMD cannot.
#[inline(always)]
pub(super) fn level(area: f32) -> u32 {
    (area.abs().min(1.0) * 255.0 + ROUNDER).to_bits() & 0xff
}
