//! The pixels of a region, and how one colour is laid over them.

use peniko::Color;
use rvst_display_list::PixelRect;

/// A region's pixels, row by row.
pub(crate) struct Target<'a> {
    pub region: PixelRect,
    pub pixels: &'a mut [u32],
}

impl Target<'_> {
    /// Those of a part of the region.
    pub fn rows(&mut self, part: PixelRect) -> impl Iterator<Item = &mut [u32]> {
        let (left, width) = ((part.left - self.region.left) as usize, part.width() as usize);
        let all = self.pixels.chunks_mut(self.region.width() as usize);
        let rows = all.skip((part.top - self.region.top) as usize).take(part.height() as usize);
        rows.map(move |row| &mut row[left..][..width])
    }
}

/// Premultiplied, with alpha in the highest byte.
#[derive(Clone, Copy)]
pub(crate) struct SolidColor(pub u32);

impl SolidColor {
    /// For a window's ARGB words.
    pub fn new(color: Color) -> Self {
        let [r, g, b, a] = color.premultiply().to_rgba8().to_u8_array();
        Self(u32::from_be_bytes([a, r, g, b].map(|channel| channel.min(a))))
    }

    /// For a pixmap's RGBA bytes.
    pub fn rgba(color: Color) -> Self {
        Self(Self::new(color).0.swap_bytes().rotate_right(8))
    }

    /// Covers `level / 255` of a pixel, two channels at a time, and rounds as Vello does.
    #[inline(always)] // Into loops that are compiled for each kind of SIMD.
    pub fn over(self, pixel: u32, level: u32) -> u32 {
        const EVEN: u32 = 0x00ff_00ff;
        let rest = 255 - (((self.0 >> 24) * level + 255) >> 8);
        let mix = |own: u32, under: u32| (own & EVEN) * level + (under & EVEN) * rest + EVEN;
        (mix(self.0, pixel) >> 8 & EVEN) | (mix(self.0 >> 8, pixel >> 8) & !EVEN)
    }
}
