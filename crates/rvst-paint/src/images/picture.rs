//! A picture that is ready to draw.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use peniko::kurbo::{Affine, Rect};
use peniko::{Extend, ImageQuality, ImageSampler};
use rvst_style::ComputedStyle;
use rvst_style::values::ImageRendering;
use vello_cpu::Pixmap;

use super::vector::Vector;
use super::{Decoded, Images, Natural, PictureError};
use crate::Assets;
use rvst_display_list::{Bitmap, Brush, ListBuilder, Shape};

/// How pixels are stretched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampling {
    /// Blended.
    Smooth,
    /// As blocks.
    Nearest,
}

impl Sampling {
    pub(crate) fn of(style: &ComputedStyle) -> Self {
        match style.ui.image_rendering {
            ImageRendering::Pixelated | ImageRendering::CrispEdges => Self::Nearest,
            _ => Self::Smooth,
        }
    }
}

/// A brush of pixels, which `place` maps to the coordinates of what it fills.
pub fn bitmap_brush(bitmap: Bitmap, place: Affine, extend: Extend, sampling: Sampling) -> Brush {
    let quality =
        if sampling == Sampling::Smooth { ImageQuality::Medium } else { ImageQuality::Low };
    Brush::Image(
        (bitmap, ImageSampler::new().with_extend(extend).with_quality(quality), place).into(),
    )
}

struct Raster {
    frames: Vec<(Bitmap, f64)>,
    /// A still picture at half its size, a quarter and so on, as far as that has been needed.
    halves: RefCell<Vec<Bitmap>>,
    first_shown: Cell<Option<f64>>,
}

#[derive(Clone)]
enum Content {
    Raster(Rc<Raster>),
    Vector(Rc<Vector>),
}

/// Pixels or SVG. It is cheap to clone.
#[derive(Clone)]
pub struct Picture {
    content: Content,
    /// Its pixels to one CSS pixel.
    density: f64,
}

impl From<Bitmap> for Picture {
    fn from(bitmap: Bitmap) -> Self {
        Self::of_frames(vec![(bitmap, 0.0)])
    }
}

impl Picture {
    /// Readies what has been decoded from an address.
    pub fn new(decoded: Decoded, url: &str) -> Result<Self, PictureError> {
        match decoded {
            Decoded::Frames(frames) => Ok(Self::of_frames(frames)),
            Decoded::Vector(tokens) => Ok(Self {
                content: Content::Vector(Rc::new(Vector::new(
                    tokens,
                    url.split_once('#').unwrap_or_default().1,
                )?)),
                density: 1.0,
            }),
        }
    }

    fn of_frames(frames: Vec<(Bitmap, f64)>) -> Self {
        let raster = Raster { frames, halves: RefCell::default(), first_shown: Cell::default() };
        Self { content: Content::Raster(Rc::new(raster)), density: 1.0 }
    }

    /// The same picture with this many of its pixels to one CSS pixel.
    pub fn with_density(self, density: f64) -> Self {
        Self { density, ..self }
    }

    /// Its own size.
    pub fn natural(&self) -> Natural {
        let natural = match &self.content {
            Content::Raster(raster) => {
                Natural::of(raster.frames[0].0.width().into(), raster.frames[0].0.height().into())
            }
            Content::Vector(vector) => vector.natural,
        };
        let shrink = |length: Option<f64>| length.map(|length| length / self.density);
        Natural { width: shrink(natural.width), height: shrink(natural.height), ..natural }
    }

    /// The pixels of its first frame, unless it is SVG.
    pub fn bitmap(&self) -> Option<&Bitmap> {
        match &self.content {
            Content::Raster(raster) => Some(&raster.frames[0].0),
            Content::Vector(_) => None,
        }
    }

    /// Its document, if it is SVG.
    pub(crate) fn vector(&self) -> Option<&Vector> {
        match &self.content {
            Content::Raster(_) => None,
            Content::Vector(vector) => Some(vector),
        }
    }

    /// About how much memory it holds.
    pub fn byte_size(&self) -> usize {
        match &self.content {
            Content::Raster(raster) => {
                raster.frames.len() * raster.frames[0].0.pixmap().data_as_u8_slice().len()
            }
            Content::Vector(_) => 192 << 10,
        }
    }

    /// Stretches it over `rect`, of whose units `scale` make one CSS pixel.
    pub fn draw(
        &self,
        list: &mut ListBuilder,
        assets: &mut Assets<'_>,
        transform: Affine,
        rect: Rect,
        scale: f64,
        sampling: Sampling,
    ) {
        let raster = match &self.content {
            Content::Vector(vector) => return vector.draw(list, assets, transform, rect, scale),
            Content::Raster(raster) => raster,
        };
        let shown = transform.transform_rect_bbox(rect).size();
        let bitmap = match sampling {
            _ if raster.frames.len() > 1 => raster.current_frame(assets.images),
            Sampling::Smooth => raster.no_larger_than(shown.width * 2.0, shown.height * 2.0),
            Sampling::Nearest => raster.frames[0].0.clone(),
        };
        let (width, height) = (f64::from(bitmap.width()), f64::from(bitmap.height()));
        let place = Affine::translate(rect.origin().to_vec2())
            * Affine::scale_non_uniform(rect.width() / width, rect.height() / height);
        if width * height > 0.0 {
            list.fill(
                transform,
                Shape::Rect(rect),
                bitmap_brush(bitmap, place, Extend::Pad, sampling),
            );
        }
    }
}

impl Raster {
    fn current_frame(&self, images: &mut Images) -> Bitmap {
        let start = self.first_shown.get().unwrap_or(images.time);
        self.first_shown.set(Some(start));
        let mut left = (images.time - start) % self.frames.iter().map(|frame| frame.1).sum::<f64>();
        let current = self.frames.iter().find(|(_, delay)| {
            left -= delay;
            left < 0.0
        });
        let change = images.time - left.min(0.0);
        images.next_change = Some(images.next_change.map_or(change, |other| other.min(change)));
        current.unwrap_or(&self.frames[0]).0.clone()
    }

    /// Blending four neighbours skips pixels when shrinking by more than half, so halve first.
    fn no_larger_than(&self, width: f64, height: f64) -> Bitmap {
        let mut halves = self.halves.borrow_mut();
        let mut bitmap = self.frames[0].0.clone();
        for level in 0.. {
            let is_large = f64::from(bitmap.width()) > width && f64::from(bitmap.height()) > height;
            if !is_large || bitmap.width().min(bitmap.height()) < 2 {
                break;
            }
            if level == halves.len() {
                halves.push(Bitmap::new(halve(bitmap.pixmap())));
            }
            bitmap = halves[level].clone();
        }
        bitmap
    }
}

fn halve(source: &Pixmap) -> Pixmap {
    let mut half = Pixmap::new(source.width() / 2, source.height() / 2);
    let (stride, half_stride) = (usize::from(source.width()) * 4, usize::from(half.width()) * 4);
    let pairs = source.data_as_u8_slice().chunks_exact(stride * 2);
    for (row, pair) in half.data_as_u8_slice_mut().chunks_exact_mut(half_stride).zip(pairs) {
        let (upper, lower) = pair.split_at(stride);
        let squares = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
        for (pixel, (&upper, &lower)) in row.as_chunks_mut().0.iter_mut().zip(squares) {
            *pixel =
                mean_of_four(u64::from_le_bytes(upper), u64::from_le_bytes(lower)).to_le_bytes();
        }
    }
    half.set_may_have_transparency(source.may_have_transparency());
    half
}

/// Of two pairs of pixels. Every other channel is added at once, with room for the carry.
fn mean_of_four(upper: u64, lower: u64) -> u32 {
    const EVEN: u64 = 0x00ff_00ff_00ff_00ff;
    let mean = |shift: u32| {
        let columns = (upper >> shift & EVEN) + (lower >> shift & EVEN);
        (columns as u32 + (columns >> 32) as u32 + 0x0002_0002) >> 2 & EVEN as u32
    };
    mean(0) | mean(8) << 8
}
