//! Fills and strokes small circles from each pixel's distance to the center, with no outline.

use rvst_display_list::{Item, ItemKind, PixelRect};

use super::ink::{SolidColor, Target};
use super::with_simd;
use crate::circle::Circle;
use crate::curves::flattened_radius;

const LANES: usize = 8;
/// In pixels. The edge of a smaller one bends too much within a pixel, and a larger one has too many.
const RADII: std::ops::RangeInclusive<f64> = 2.0..=16.0;

/// In device pixels. A disc is one with a negative inner radius.
pub(super) struct Ring {
    center: [f64; 2],
    radii: [f32; 2],
}

impl Ring {
    pub fn of(item: &Item) -> Option<Self> {
        let [a, b, c, d, ..] = item.transform.as_coeffs();
        ([a, b] == [d, -c] || [a, b] == [-d, c]).then_some(())?;
        let in_pixels = |radius: f64| {
            let radius = Some(radius * (a * a + b * b).sqrt()).filter(|it| RADII.contains(it))?;
            // Across a pixel the edge falls short of its tangent by this much, on average.
            Some((flattened_radius(radius) - 1.0 / (24.0 * radius)) as f32)
        };
        let (circle, radii) = match &item.kind {
            ItemKind::Fill(shape, _) => {
                let circle = Circle::of(shape)?;
                (circle, [in_pixels(circle.radius())?, -1.0])
            }
            ItemKind::Stroke(shape, stroke, _) => {
                let circle = Circle::of(shape)?;
                let [outer, inner] = circle.ring(stroke)?;
                (circle, [in_pixels(outer)?, in_pixels(inner)?])
            }
            _ => return None,
        };
        let center = item.transform * circle.center;
        Some(Self { center: [center.x, center.y], radii })
    }

    pub fn draw(&self, ink: SolidColor, clip: PixelRect, target: &mut Target<'_>) {
        let ([x, y], reach) = (self.center, f64::from(self.radii[0]));
        let around = peniko::kurbo::Rect::new(x - reach, y - reach, x + reach, y + reach);
        let shown = PixelRect::around(around).intersect(clip);
        if !shown.is_empty() {
            with_simd!(self.draw_rows(ink, shown, target));
        }
    }

    #[inline(always)]
    fn draw_rows(&self, ink: SolidColor, shown: PixelRect, target: &mut Target<'_>) {
        let (region, stride) = (target.region, target.region.width() as usize);
        let (left, top) = ((shown.left - region.left) as usize, (shown.top - region.top) as usize);
        let first_x = (f64::from(shown.left) + 0.5 - self.center[0]) as f32;
        let first_y = (f64::from(shown.top) + 0.5 - self.center[1]) as f32;
        let width = shown.width() as usize;
        for x in (0..width).step_by(LANES) {
            let across: [f32; LANES] =
                std::array::from_fn(|lane| (first_x + (x + lane) as f32).abs());
            let wanted: [u32; LANES] =
                std::array::from_fn(|lane| if x + lane < width { !0 } else { 0 });
            for y in 0..shown.height() as usize {
                let down = (first_y + y as f32).abs();
                let mut levels = [0; LANES];
                for ((level, across), wanted) in levels.iter_mut().zip(across).zip(wanted) {
                    *level = super::coverage::level(self.area(across, down)) & wanted;
                }
                let pixels = &mut target.pixels[(top + y) * stride + left + x..];
                match pixels.first_chunk_mut::<LANES>() {
                    Some(block) => blend(block, levels, ink),
                    None => blend(pixels, levels, ink),
                }
            }
        }
    }

    /// How much it covers of the pixel whose middle is this far from the center. Within a pixel each
    /// edge is taken for a line, which cuts off a triangle or a trapezium.
    #[inline(always)]
    fn area(&self, across: f32, down: f32) -> f32 {
        const TINY: f32 = 1e-3;
        let (long, short) = if across > down { (across, down) } else { (down, across) };
        let (long, short) = (long + TINY, short + TINY);
        let distance = (long * long + short * short).sqrt();
        let scale = 0.5 / (long * short);
        let inside = |radius: f32| {
            // Lengths here are multiplied by the distance, which spares dividing by it.
            let past = (radius - distance) * distance;
            let depth = (long + short) * 0.5 - past.abs();
            let corner = if depth < short { depth } else { short };
            let cut = if depth > 0.0 { corner * (2.0 * depth - corner) * scale } else { 0.0 };
            if past > 0.0 { 1.0 - cut } else { cut }
        };
        inside(self.radii[0]) - inside(self.radii[1])
    }
}

#[inline(always)]
fn blend(pixels: &mut [u32], levels: [u32; LANES], ink: SolidColor) {
    for (pixel, level) in pixels.iter_mut().zip(levels) {
        *pixel = ink.over(*pixel, level);
    }
}
