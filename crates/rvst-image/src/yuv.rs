//! From AV1's planes of luma and chroma to RGB.
//!
//! <https://www.itu.int/rec/T-REC-H.273>, section 8.3

use re_rav1d::{Picture, PixelLayout, PlanarImageComponent as Component};

use crate::pixels::Samples;

const IDENTITY: u8 = 0;
const YCGCO: u8 = 8;

/// How a picture's numbers stand for colours.
#[derive(Clone, Copy)]
pub(crate) struct Coding {
    pub matrix: u8,
    pub is_full_range: bool,
}

/// The shares of red and blue in luma.
fn weights(matrix: u8) -> (f32, f32) {
    match matrix {
        1 => (0.2126, 0.0722),
        4 => (0.30, 0.11),
        7 => (0.212, 0.087),
        9 | 10 => (0.2627, 0.0593),
        _ => (0.299, 0.114),
    }
}

/// One plane, whose rows come out at the picture's size and with a range of 255.
struct Plane {
    data: re_rav1d::Plane,
    stride: usize,
    is_deep: bool,
    size: (usize, usize),
    is_halved: (bool, bool),
    zero: f32,
    scale: f32,
}

impl Plane {
    fn new(picture: &Picture, component: Component, is_chroma: bool, is_full_range: bool) -> Self {
        let is_halved = match picture.pixel_layout() {
            PixelLayout::I420 if component != Component::Y => (true, true),
            PixelLayout::I422 if component != Component::Y => (true, false),
            _ => (false, false),
        };
        let side = |length: u32, is_halved| length.div_ceil(1 + u32::from(is_halved)) as usize;
        let step = (1 << (picture.bit_depth() - 8)) as f32;
        let (zero, range) = match (is_chroma, is_full_range) {
            (false, true) => (0.0, 256.0 * step - 1.0),
            (false, false) => (16.0 * step, 219.0 * step),
            (true, true) => (128.0 * step, 256.0 * step - 1.0),
            (true, false) => (128.0 * step, 224.0 * step),
        };
        Self {
            data: picture.plane(component),
            stride: picture.stride(component) as usize,
            is_deep: picture.bit_depth() > 8,
            size: (side(picture.width(), is_halved.0), side(picture.height(), is_halved.1)),
            is_halved,
            zero,
            scale: 255.0 / range,
        }
    }

    fn stored_row(&self, y: usize) -> Vec<f32> {
        let bytes = &self.data[y * self.stride..];
        let level = |stored: f32| (stored - self.zero) * self.scale;
        match self.is_deep {
            true => {
                let words = &bytes.as_chunks().0[..self.size.0];
                words.iter().map(|&word| level(u16::from_ne_bytes(word).into())).collect()
            }
            false => bytes[..self.size.0].iter().map(|&byte| level(byte.into())).collect(),
        }
    }

    /// A halved axis is blended from the two nearest samples.
    fn row(&self, y: usize) -> Vec<f32> {
        let second = |at: usize, count: usize| match at % 2 {
            0 => (at / 2).saturating_sub(1),
            _ => (at / 2 + 1).min(count - 1),
        };
        let mut row = self.stored_row(y >> u8::from(self.is_halved.1));
        if self.is_halved.1 {
            let other = self.stored_row(second(y, self.size.1));
            row.iter_mut().zip(other).for_each(|(own, other)| *own = *own * 0.75 + other * 0.25);
        }
        if !self.is_halved.0 {
            return row;
        }
        (0..row.len() * 2).map(|x| row[x / 2] * 0.75 + row[second(x, row.len())] * 0.25).collect()
    }
}

/// The target's pixels from a corner on, a row at a time, as far as the picture has rows.
fn rows_at<'a>(
    target: &'a mut Samples,
    picture: &Picture,
    (left, top): (u32, u32),
) -> impl Iterator<Item = (usize, std::slice::ChunksExactMut<'a, u8>)> + use<'a> {
    let (channels, left) = (target.channels, left.min(target.size.0) as usize);
    let rows = target.data.chunks_exact_mut(target.size.0 as usize * channels).skip(top as usize);
    let rows = rows.map(move |row| row[left * channels..].chunks_exact_mut(channels));
    rows.take(picture.height() as usize).enumerate()
}

pub(crate) fn write_color(
    picture: &Picture,
    Coding { matrix, is_full_range }: Coding,
    target: &mut Samples,
    corner: (u32, u32),
) {
    let luma = Plane::new(picture, Component::Y, false, is_full_range);
    let chroma = (picture.pixel_layout() != PixelLayout::I400).then(|| {
        [Component::U, Component::V]
            .map(|it| Plane::new(picture, it, matrix != IDENTITY, is_full_range))
    });
    let (red, blue) = weights(matrix);
    let (by_v, by_u, green) = (2.0 - 2.0 * red, 2.0 - 2.0 * blue, 1.0 - red - blue);
    let factors = match matrix {
        _ if chroma.is_none() => [[1.0, 0.0, 0.0]; 3],
        IDENTITY => [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
        YCGCO => [[1.0, -1.0, 1.0], [1.0, 1.0, 0.0], [1.0, -1.0, -1.0]],
        _ => [[1.0, 0.0, by_v], [1.0, -by_u * blue / green, -by_v * red / green], [1.0, by_u, 0.0]],
    };
    for (row, pixels) in rows_at(target, picture, corner) {
        let lumas = luma.row(row);
        let chromas = chroma.as_ref().map(|planes| planes.each_ref().map(|it| it.row(row)));
        let [us, vs] = chromas.as_ref().map_or([&lumas; 2], <[_; 2]>::each_ref);
        for (pixel, ((y, u), v)) in pixels.zip(lumas.iter().zip(us).zip(vs)) {
            pixel[..3]
                .copy_from_slice(&factors.map(|[a, b, c]| (a * y + b * u + c * v + 0.5) as u8));
        }
    }
}

/// Alpha is the luma of a picture of its own.
pub(crate) fn write_alpha(
    picture: &Picture,
    is_full_range: bool,
    target: &mut Samples,
    corner: (u32, u32),
) {
    let plane = Plane::new(picture, Component::Y, false, is_full_range);
    for (row, pixels) in rows_at(target, picture, corner) {
        pixels.zip(plane.row(row)).for_each(|(pixel, alpha)| pixel[3] = (alpha + 0.5) as u8);
    }
}
