//! The shadow of one drawing, for which only its alpha is blurred.
//!
//! <https://html.spec.whatwg.org/multipage/canvas.html#when-shadows-are-drawn>

use peniko::Color;
use peniko::kurbo::{Rect, Vec2};
use rvst_display_list::{Brush, Filter, Item, ItemKind, PixelRect};

use super::words::{over, scale};
use super::{CanvasRenderer, rects, upright};
use crate::blur::{Edges, blur};
use crate::direct::ink::{SolidColor, Target};
use crate::direct::with_simd;

/// A narrower blur does not show.
const LEAST_SIGMA: f32 = 0.3;

pub(super) struct Shadow {
    offset: Vec2,
    sigma: f32,
    color: Color,
}

impl Shadow {
    pub fn new(x: f32, y: f32, sigma: f32, color: Color) -> Self {
        let [x, y] = [x, y].map(|by| f64::from(by.clamp(-Filter::MAX_OFFSET, Filter::MAX_OFFSET)));
        Self { offset: Vec2::new(x, y), sigma: sigma.min(Filter::MAX_SIGMA), color }
    }

    /// A blurred rectangle is the product of two blurred stretches.
    fn of_rect(&self, rect: Rect, alpha: f32, clip: PixelRect, target: &mut Target<'_>) {
        let (rect, ink) = (rect + self.offset, SolidColor::rgba(self.color.multiply_alpha(alpha)));
        let reach = if self.sigma < LEAST_SIGMA { 0.0 } else { f64::from(self.sigma) * 3.0 };
        let clip = clip.intersect(PixelRect::around(rect.inflate(reach, reach)));
        if clip.is_empty() {
            return;
        } else if reach == 0.0 {
            return rects::fill(rect, ink, clip, target);
        }
        let level = |at: i32, from: f64, to: f64| {
            let past = |edge: f64| normal((f64::from(at) + 0.5 - edge) as f32 / self.sigma);
            ((past(from) - past(to)) * 4096.0 + 0.5) as u32
        };
        let across: Vec<_> = (clip.left..clip.right).map(|x| level(x, rect.x0, rect.x1)).collect();
        with_simd!({
            for (y, row) in (clip.top..).zip(target.rows(clip)) {
                let down = level(y, rect.y0, rect.y1) * 255;
                for (pixel, across) in row.iter_mut().zip(&across) {
                    let level = across.wrapping_mul(down).wrapping_add(1 << 23) >> 24;
                    *pixel = over(*pixel, scale(ink.0, level));
                }
            }
        });
    }
}

/// The normal distribution function, to within a fiftieth of a percent.
fn normal(x: f32) -> f32 {
    let x = x.clamp(-5.0, 5.0);
    1.0 / (1.0 + (-x * (1.5976 + 0.070_566 * x * x)).exp())
}

impl CanvasRenderer {
    pub(super) fn shadow(
        &mut self,
        shadow: &Shadow,
        items: &[Item],
        clip: PixelRect,
        target: &mut Target<'_>,
    ) {
        if let [Item { kind: ItemKind::Fill(shape, Brush::Solid(color)), transform, .. }] = items
            && let Some(rect) = upright(*transform, shape)
        {
            return shadow.of_rect(rect, color.components[3], clip, target);
        }
        let (x, y) = (shadow.offset.x.round() as i32, shadow.offset.y.round() as i32);
        let reach = Filter::blur_reach(shadow.sigma);
        let drawn = items.iter().fold(PixelRect::default(), |all, item| all.union(item.bounds));
        let source = drawn.intersect(clip.moved(-x, -y).inflate(reach));
        if source.is_empty() {
            return;
        }
        let pixels = self.apart(items, source);
        let lines = || pixels.chunks_exact(source.width() as usize);
        // An item's bounds are generous, and those of text most of all.
        let inked = (source.top..).zip(lines()).fold(PixelRect::default(), |all, (top, line)| {
            let ends =
                line.iter().position(|&it| it != 0).zip(line.iter().rposition(|&it| it != 0));
            let row = |(from, to)| PixelRect {
                left: from as i32,
                top,
                right: to as i32 + 1,
                bottom: top + 1,
            };
            all.union(ends.map(row).unwrap_or_default().moved(source.left, 0))
        });
        let area = inked.inflate(reach);
        let (shown, width) = (area.moved(x, y).intersect(clip), area.width() as usize);
        if shown.is_empty() {
            return;
        }
        let mut levels = vec![[0_u8]; area.area() as usize];
        let rows = levels.chunks_exact_mut(width).skip(reach as usize);
        for (row, line) in rows.zip(lines().skip((inked.top - source.top) as usize)) {
            let line = &line[(inked.left - source.left) as usize..][..inked.width() as usize];
            row[reach as usize..]
                .iter_mut()
                .zip(line)
                .for_each(|(level, it)| *level = [(it >> 24) as u8]);
        }
        blur(&mut levels, width, (area.left, area.top), [shadow.sigma; 2], Edges::Clear);
        let lines = levels.chunks_exact(width).skip((shown.top - y - area.top) as usize);
        let (ink, left) = (SolidColor::rgba(shadow.color), (shown.left - x - area.left) as usize);
        with_simd!({
            for (row, line) in target.rows(shown).zip(lines) {
                for (pixel, &[level]) in row.iter_mut().zip(&line[left..]) {
                    *pixel = over(*pixel, scale(ink.0, level.into()));
                }
            }
        });
    }
}
