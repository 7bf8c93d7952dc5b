//! A picture's pixels at one size, in tiles that any renderer can hold.

use std::ops::Range;
use std::sync::Arc;

use peniko::Extend;
use peniko::kurbo::{Affine, Rect, Size};
use rvst_display_list::{Bitmap, ListBuilder, PixelRect, Shape};
use rvst_image::Pixels;

use super::{Sampling, bitmap_brush};

/// The longest side that every GPU's textures may have.
pub(super) const MAX_TILE_SIDE: u32 = 8192;
/// How many of its neighbours' pixels a tile holds, to blend with at its edges.
const OVERLAP: i32 = 2;

/// Where a picture is drawn.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub transform: Affine,
    pub rect: Rect,
    pub sampling: Sampling,
}

impl Target {
    /// Blending four neighbours skips pixels when shrinking by more than half, so halve first.
    pub fn halvings(&self, size: (u32, u32)) -> u8 {
        match self.sampling {
            Sampling::Smooth => halvings_for(size, self.device_rect().size()),
            Sampling::Nearest => 0,
        }
    }

    pub fn device_rect(&self) -> Rect {
        self.transform.transform_rect_bbox(self.rect)
    }

    /// Whether the edges of tiles run along the device's rows and columns.
    pub fn is_upright(&self) -> bool {
        let [a, b, c, d, ..] = self.transform.as_coeffs();
        (b, c) == (0.0, 0.0) || (a, d) == (0.0, 0.0)
    }

    /// From the pixels of a level of this size to the coordinates of the rectangle.
    pub fn place(&self, (width, height): (u32, u32)) -> Affine {
        let Size { width: across, height: down } = self.rect.size();
        Affine::translate(self.rect.origin().to_vec2())
            * Affine::scale_non_uniform(across / f64::from(width), down / f64::from(height))
    }
}

/// How often a picture can be halved and still have as many pixels as are shown.
pub(super) fn halvings_for((width, height): (u32, u32), shown: Size) -> u8 {
    let is_large = |&times: &u8| {
        let is_twice = |side: u32, shown: f64| f64::from(side >> times) >= (shown * 2.0).max(2.0);
        is_twice(width, shown.width) && is_twice(height, shown.height)
    };
    (0..u32::BITS as u8).take_while(is_large).count() as u8
}

pub(super) struct Tile {
    pub bitmap: Bitmap,
    /// The pixels of the level that it draws.
    pub own: PixelRect,
    /// Those that its bitmap holds.
    pub held: PixelRect,
}

impl Tile {
    /// `cut` gives some columns and rows of the level, which is `whole`.
    pub fn new(
        own: PixelRect,
        whole: PixelRect,
        cut: impl FnOnce(Range<u32>, Range<u32>) -> Pixels,
    ) -> Option<Self> {
        let held = own.inflate(OVERLAP).intersect(whole);
        let pixels = cut(held.left as u32..held.right as u32, held.top as u32..held.bottom as u32);
        Some(Self { bitmap: Bitmap::new(pixels.into_pixmap()?), own, held })
    }

    /// The squares of a grid that touch an area, cut to the whole.
    pub fn grid(side: i32, area: PixelRect, whole: PixelRect) -> impl Iterator<Item = PixelRect> {
        let area = area.intersect(whole);
        let starts = move |from: i32, to: i32| (from / side * side..to).step_by(side as usize);
        let square =
            move |left, top| PixelRect { left, top, right: left + side, bottom: top + side };
        starts(area.top, area.bottom).filter(move |_| !area.is_empty()).flat_map(move |top| {
            starts(area.left, area.right).map(move |left| square(left, top).intersect(whole))
        })
    }

    /// `size` is the level's.
    pub fn draw(&self, list: &mut ListBuilder, target: &Target, size: (u32, u32)) {
        let place = target.place(size);
        let corner = Affine::translate(self.held.to_rect().origin().to_vec2());
        let brush = |to: Affine| {
            bitmap_brush(self.bitmap.clone(), to * corner, Extend::Pad, target.sampling)
        };
        if (self.own.width(), self.own.height()) == size {
            return list.fill(target.transform, Shape::Rect(target.rect), brush(place));
        }
        let local = place.transform_rect_bbox(self.own.to_rect());
        if !target.is_upright() {
            return list.fill(target.transform, Shape::Rect(local), brush(place));
        }
        // Tiles that shared a pixel would let what is behind them show through it.
        let (part, whole) = (target.transform.transform_rect_bbox(local), target.device_rect());
        let edge = |own: f64, outer: f64| match (own - outer).abs() < 1e-6 {
            true => outer,
            false => (own + 1e-6).round(),
        };
        let (x0, x1) = (edge(part.x0, whole.x0), edge(part.x1, whole.x1));
        let snapped = Rect::new(x0, edge(part.y0, whole.y0), x1, edge(part.y1, whole.y1));
        let brush = brush(target.transform * place);
        list.fill(Affine::IDENTITY, Shape::Rect(snapped.intersect(whole)), brush);
    }
}

/// A picture that has been halved some number of times. It is cheap to clone.
#[derive(Clone)]
pub(super) struct Level {
    pub halvings: u8,
    size: (u32, u32),
    tiles: Arc<[Tile]>,
}

impl Level {
    /// A level this small is kept for as long as its picture, to stand in for the others.
    pub const PREVIEW_BYTES: usize = 8 << 10;

    pub fn new(pixels: Pixels, halvings: u8) -> Self {
        let size = pixels.size();
        let whole = PixelRect::from_size(size.0, size.1);
        let tiles = match size.0.max(size.1) <= MAX_TILE_SIDE {
            true => Tile::new(whole, whole, |_, _| pixels).into_iter().collect(),
            false => Tile::grid(MAX_TILE_SIDE as i32 / 2, whole, whole)
                .filter_map(|own| Tile::new(own, whole, |columns, rows| pixels.part(columns, rows)))
                .collect(),
        };
        Self { halvings, size, tiles }
    }

    pub fn with_preview(pixels: Pixels, halvings: u8) -> Vec<Self> {
        let is_large = |&more: &u8| Self::bytes_at(pixels.size(), more) > Self::PREVIEW_BYTES;
        let more = (0..).take_while(is_large).count() as u8;
        let preview = (more > 0).then(|| Self::new(pixels.shrunk(more), halvings + more));
        preview.into_iter().chain([Self::new(pixels, halvings)]).collect()
    }

    pub fn bytes_at((width, height): (u32, u32), halvings: u8) -> usize {
        let side = |length| rvst_image::shrunk_side(length, halvings) as usize;
        side(width) * side(height) * 4
    }

    pub fn byte_size(&self) -> usize {
        Self::bytes_at(self.size, 0)
    }

    /// A level with more halvings than this one.
    pub fn shrunk_to(&self, halvings: u8) -> Self {
        let (tiles, (width, height)) = (&self.tiles, self.size);
        let line = |y: i32| {
            let crossed =
                tiles.iter().filter(move |tile| (tile.own.top..tile.own.bottom).contains(&y));
            crossed.map(move |Tile { bitmap, own, held }| {
                let start = (y - held.top) * i32::from(bitmap.width()) + own.left - held.left;
                &bitmap.pixmap().data_as_u8_slice()[start as usize * 4..]
                    [..own.width() as usize * 4]
            })
        };
        let is_opaque = tiles.iter().all(|tile| !tile.bitmap.pixmap().may_have_transparency());
        let lines = (0..height as i32).map(line);
        Self::new(
            Pixels::mean_of(lines, (width, height), halvings - self.halvings, is_opaque),
            halvings,
        )
    }

    /// Its pixels, unless they are in several tiles.
    pub fn whole(&self) -> Option<Bitmap> {
        if let [only] = &self.tiles[..] { Some(only.bitmap.clone()) } else { None }
    }

    pub fn draw(&self, list: &mut ListBuilder, target: &Target) {
        self.tiles.iter().for_each(|tile| tile.draw(list, target, self.size));
    }
}
