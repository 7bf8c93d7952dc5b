//! Clips and layers, whose children are drawn as any other items are.

use peniko::kurbo::Rect;
use peniko::{BlendMode, Color, Compose, Mix};
use rvst_display_list::{Brush, Filter, Item, ItemKind, PixelRect};

use super::rects::share;
use super::shadow::Shadow;
use super::words::{erase, mix, over, plus, scale};
use super::{CanvasRenderer, upright};
use crate::direct::ink::Target;
use crate::direct::with_simd;

/// Vello is quicker with a larger clip of any shape, since it knows which spans lie inside.
const MAX_MASK_AREA: u64 = 16_384;

pub(super) enum Group<'a> {
    Clipped(Rect, &'a [Item]),
    /// By what an item covers.
    Masked(Item, &'a [Item]),
    Shadowed(Shadow, &'a [Item]),
    /// With an opacity out of 255.
    Composed(Compose, u32, &'a [Item]),
}

impl<'a> Group<'a> {
    pub fn of(item: &'a Item) -> Option<Self> {
        match &item.kind {
            ItemKind::Clip(shape, children) => match upright(item.transform, shape) {
                Some(rect) => Some(Self::Clipped(rect, children)),
                // Vello's clips do not hold back a layer that erases.
                None => (item.bounds.area() <= MAX_MASK_AREA || item.blends()).then(|| {
                    let kind = ItemKind::Fill(shape.clone(), Brush::Solid(Color::WHITE));
                    Self::Masked(Item { kind, ..*item }, children)
                }),
            },
            ItemKind::Layer(effects, children) => {
                let BlendMode { mix: Mix::Normal, compose } = effects.blend else { return None };
                match (compose, &effects.filters[..], effects.opacity) {
                    (Compose::SrcOver, &[Filter::DropShadow { x, y, sigma, color }], 1.0) => {
                        Some(Self::Shadowed(Shadow::new(x, y, sigma, color), children))
                    }
                    (Compose::SrcOver | Compose::Plus | Compose::DestOut, [], opacity) => {
                        Some(Self::Composed(compose, (opacity * 255.0 + 0.5) as u32, children))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

fn copy(parts: &[PixelRect], target: &mut Target<'_>) -> Vec<u32> {
    let mut pixels = Vec::with_capacity(parts.iter().map(|part| part.area() as usize).sum());
    for &part in parts.iter().filter(|part| !part.is_empty()) {
        target.rows(part).for_each(|row| pixels.extend_from_slice(row));
    }
    pixels
}

impl CanvasRenderer {
    pub(super) fn group(&mut self, group: Group<'_>, clip: PixelRect, target: &mut Target<'_>) {
        match group {
            Group::Clipped(rect, children) => self.clipped(rect, children, clip, target),
            Group::Masked(mask, children) => {
                let (before, mask) = (copy(&[clip], target), self.apart(&[mask], clip));
                self.items(children, clip, target);
                for ((pixel, before), mask) in target.rows(clip).flatten().zip(before).zip(mask) {
                    *pixel = mix(before, *pixel, (mask >> 24) + (mask >> 31));
                }
            }
            Group::Shadowed(shadow, children) => {
                self.shadow(&shadow, children, clip, target);
                self.items(children, clip, target);
            }
            Group::Composed(compose, opacity, children) => {
                let layer = self.apart(children, clip);
                match compose {
                    Compose::Plus => with_simd!(combine(plus, &layer, opacity, clip, target)),
                    Compose::DestOut => with_simd!(combine(erase, &layer, opacity, clip, target)),
                    _ => with_simd!(combine(over, &layer, opacity, clip, target)),
                }
            }
        }
    }

    /// The pixels of a region of some items alone.
    pub(super) fn apart(&mut self, items: &[Item], region: PixelRect) -> Vec<u32> {
        let mut pixels = vec![0; region.area() as usize];
        self.items(items, region, &mut Target { region, pixels: &mut pixels });
        pixels
    }

    /// Pixels that the rectangle's edges run through get back a share of what they were.
    fn clipped(&mut self, rect: Rect, children: &[Item], clip: PixelRect, target: &mut Target<'_>) {
        let within = |edge: f64, from: i32, to: i32| (edge as i32).clamp(from, to);
        let top = within(rect.y0.ceil(), clip.top, clip.bottom);
        let bottom = within(rect.y1.floor(), top, clip.bottom);
        let left = within(rect.x0.ceil(), clip.left, clip.right);
        let right = within(rect.x1.floor(), left, clip.right);
        let edges = [
            PixelRect { bottom: top, ..clip },
            PixelRect { top: bottom, ..clip },
            PixelRect { top, bottom, right: left, ..clip },
            PixelRect { top, bottom, left: right, ..clip },
        ];
        let mut before = copy(&edges, target).into_iter();
        self.items(children, clip, target);
        for edge in edges.into_iter().filter(|edge| !edge.is_empty()) {
            for (y, row) in (edge.top..).zip(target.rows(edge)) {
                let height = share(y, rect.y0, rect.y1) * 256.0;
                for ((pixel, x), before) in row.iter_mut().zip(edge.left..).zip(&mut before) {
                    *pixel =
                        mix(before, *pixel, (share(x, rect.x0, rect.x1) * height + 0.5) as u32);
                }
            }
        }
    }
}

#[inline(always)]
fn combine(
    compose: impl Fn(u32, u32) -> u32,
    layer: &[u32],
    opacity: u32,
    region: PixelRect,
    target: &mut Target<'_>,
) {
    for (row, line) in target.rows(region).zip(layer.chunks_exact(region.width() as usize)) {
        for (pixel, &top) in row.iter_mut().zip(line) {
            *pixel = compose(*pixel, scale(top, opacity));
        }
    }
}
