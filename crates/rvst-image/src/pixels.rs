//! From a decoder's samples to upright, premultiplied sRGB of the size that is wanted.

use std::iter::once;
use std::ops::Range;

use image::metadata::Orientation;
use image::{DynamicImage, RgbaImage};
use peniko::ImageAlphaType;
use vello_cpu::{PixelMetadata, Pixmap};

use crate::color::ColorSpace;

/// The length of a side after it has been halved so many times.
pub fn shrunk_side(length: u32, halvings: u8) -> u32 {
    (length >> halvings.min(31)).max(1)
}

/// Bytes of grey or of RGB, with straight alpha after them if the count of channels is even.
pub(crate) struct Samples {
    pub size: (u32, u32),
    pub channels: usize,
    pub data: Vec<u8>,
}

/// Premultiplied sRGB, which unlike a `Pixmap` may have sides of any length.
pub struct Pixels {
    size: (u32, u32),
    data: Vec<u8>,
    is_opaque: bool,
}

impl Samples {
    /// Some samples halved so many times. They are used up.
    pub fn shrunk(data: &mut [u8], size: (u32, u32), channels: usize, halvings: u8) -> Self {
        if channels == 2 {
            let mut wide = Self { size, channels, data: data.to_vec() }.into_rgba();
            return Self::shrunk(&mut wide.data, size, 4, halvings);
        }
        let is_translucent = channels == 4 && !premultiply(data);
        let (size, mut data) = shrink(data, size, channels, halvings);
        if is_translucent {
            unpremultiply(&mut data);
        }
        Self { size, channels, data }
    }

    /// The costly steps come after shrinking, when there are fewest pixels.
    pub fn into_pixels(
        mut self,
        halvings: u8,
        orientation: Orientation,
        space: Option<&ColorSpace>,
    ) -> Pixels {
        if halvings > 0 {
            self = Self::shrunk(&mut self.data, self.size, self.channels, halvings);
        }
        let Self { mut size, mut data, .. } = self.into_rgba();
        if orientation != Orientation::NoTransforms {
            let image = RgbaImage::from_raw(size.0, size.1, data).expect("it is of its own size");
            let mut image = DynamicImage::from(image);
            image.apply_orientation(orientation);
            (size, data) = ((image.width(), image.height()), image.into_bytes());
        }
        if let Some(space) = space {
            space.to_srgb(&mut data);
        }
        let is_opaque = premultiply(&mut data);
        Pixels { size, data, is_opaque }
    }

    pub fn into_rgba(self) -> Self {
        fn widen<const N: usize>(data: &[u8], each: impl Fn([u8; N]) -> [u8; 4]) -> Vec<u8> {
            data.as_chunks().0.iter().map(|&it| each(it)).collect::<Vec<_>>().into_flattened()
        }
        let data = match self.channels {
            1 => widen(&self.data, |[grey]| [grey, grey, grey, 255]),
            2 => widen(&self.data, |[grey, alpha]| [grey, grey, grey, alpha]),
            3 => widen(&self.data, |[red, green, blue]| [red, green, blue, 255]),
            _ => self.data,
        };
        Self { size: self.size, channels: 4, data }
    }
}

impl Pixels {
    /// A part of a pixmap, halved so many times.
    pub fn of_part(source: &Pixmap, columns: Range<u32>, rows: Range<u32>, halvings: u8) -> Self {
        let stride = usize::from(source.width()) * 4;
        let size = (columns.len() as u32, rows.len() as u32);
        let lines = cut(source.data_as_u8_slice(), stride, columns, rows);
        let is_opaque = !source.may_have_transparency();
        match halvings {
            0 => Self { size, data: lines.collect::<Vec<_>>().concat(), is_opaque },
            _ => Self::mean_of(lines.map(once), size, halvings, is_opaque),
        }
    }

    /// A picture halved so many times, given each of its lines in pieces from left to right.
    pub fn mean_of<'a>(
        mut lines: impl Iterator<Item = impl Iterator<Item = &'a [u8]>>,
        size: (u32, u32),
        halvings: u8,
        is_opaque: bool,
    ) -> Self {
        let mut add_line = |sums: &mut [u32]| {
            lines
                .next()
                .into_iter()
                .flatten()
                .fold(0, |at, piece| at + add(&mut sums[at..], piece));
        };
        let (size, data) = shrink_lines(&mut add_line, size, 4, halvings);
        Self { size, data, is_opaque }
    }

    /// The width and the height.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// A copy that is halved so many times.
    pub fn shrunk(&self, halvings: u8) -> Self {
        let (size, data) = shrink(&self.data, self.size, 4, halvings);
        Self { size, data, ..*self }
    }

    /// A copy of a part.
    pub fn part(&self, columns: Range<u32>, rows: Range<u32>) -> Self {
        let size = (columns.len() as u32, rows.len() as u32);
        let lines: Vec<_> = cut(&self.data, self.size.0 as usize * 4, columns, rows).collect();
        Self { size, data: lines.concat(), ..*self }
    }

    /// The same pixels, unless a side is too long for a pixmap.
    pub fn into_pixmap(self) -> Option<Pixmap> {
        let (width, height) = (self.size.0.try_into().ok()?, self.size.1.try_into().ok()?);
        let metadata = PixelMetadata::new(ImageAlphaType::AlphaPremultiplied, !self.is_opaque);
        Some(Pixmap::from_parts(self.data.into_boxed_slice().into(), width, height, metadata))
    }
}

fn cut(
    rgba: &[u8],
    stride: usize,
    columns: Range<u32>,
    rows: Range<u32>,
) -> impl Iterator<Item = &[u8]> {
    let lines = rgba.chunks_exact(stride).take(rows.end as usize).skip(rows.start as usize);
    lines.map(move |line| &line[columns.start as usize * 4..columns.end as usize * 4])
}

/// Answers whether every pixel is opaque.
fn premultiply(rgba: &mut [u8]) -> bool {
    let mut is_opaque = true;
    for [color @ .., alpha] in rgba.as_chunks_mut::<4>().0.iter_mut().filter(|it| it[3] < 255) {
        *color = color.map(|it| ((u16::from(it) * u16::from(*alpha) + 127) / 255) as u8);
        is_opaque = false;
    }
    is_opaque
}

pub(crate) fn unpremultiply(rgba: &mut [u8]) {
    for [color @ .., alpha] in rgba.as_chunks_mut::<4>().0 {
        if let alpha @ 1..255 = u16::from(*alpha) {
            *color = color.map(|it| ((u16::from(it) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
    }
}

fn shrink(data: &[u8], size: (u32, u32), channels: usize, halvings: u8) -> ((u32, u32), Vec<u8>) {
    let mut lines = data.chunks_exact(size.0 as usize * channels);
    shrink_lines(&mut |sums| _ = add(sums, lines.next().unwrap_or(&[])), size, channels, halvings)
}

#[inline(never)] // A caller that is built for size would keep this loop from SIMD.
fn add(sums: &mut [u32], bytes: &[u8]) -> usize {
    sums.iter_mut().zip(bytes).for_each(|(sum, &byte)| *sum = sum.wrapping_add(byte.into()));
    bytes.len()
}

/// Each pixel becomes the mean of a square. Those at the far edges also take what is left over.
fn shrink_lines(
    add_line: &mut dyn FnMut(&mut [u32]),
    (width, height): (u32, u32),
    channels: usize,
    halvings: u8,
) -> ((u32, u32), Vec<u8>) {
    let small = (shrunk_side(width, halvings), shrunk_side(height, halvings));
    let span = |at: u32, count: u32, length: u32| {
        let end = if at + 1 == count { length } else { (at + 1) << halvings };
        (at << halvings) as usize..end as usize
    };
    let mut sums = vec![0_u32; width as usize * channels];
    let mut data = Vec::with_capacity(small.0 as usize * small.1 as usize * channels);
    for rows in (0..small.1).map(|y| span(y, small.1, height).len()) {
        sums.fill(0);
        (0..rows).for_each(|_| add_line(&mut sums));
        let spans = (0..small.0).map(|x| span(x, small.0, width));
        match channels {
            1 => add_means::<1>(&sums, spans, rows, &mut data),
            3 => add_means::<3>(&sums, spans, rows, &mut data),
            _ => add_means::<4>(&sums, spans, rows, &mut data),
        }
    }
    (small, data)
}

fn add_means<const N: usize>(
    sums: &[u32],
    spans: impl Iterator<Item = Range<usize>>,
    rows: usize,
    means: &mut Vec<u8>,
) {
    for columns in spans.map(|span| &sums.as_chunks::<N>().0[span]) {
        let share = 1.0 / (columns.len() * rows) as f32;
        let totals = columns.iter().fold([0.0; N], |totals: [f32; N], column| {
            std::array::from_fn(|at| totals[at] + column[at] as f32)
        });
        means.extend(totals.map(|total| (total * share + 0.5) as u8));
    }
}

/// A clear pixmap, unless it is beyond the limits or the memory cannot be had.
pub fn blank(width: u32, height: u32) -> Option<Pixmap> {
    let size =
        crate::checked_size(width, height).ok().filter(|_| width.max(height) <= u16::MAX.into())?;
    let data = crate::zeroed(width as usize * height as usize * 4).ok()?;
    Pixels { size, data, is_opaque: false }.into_pixmap()
}
