//! A picture that is ready to draw.

use std::rc::Rc;

use peniko::kurbo::{Affine, Rect};
use peniko::{Extend, ImageQuality, ImageSampler};
use rvst_style::ComputedStyle;
use rvst_style::values::ImageRendering;

use super::level::Target;
use super::raster::Raster;
use super::vector::Vector;
use super::{CanvasPixels, Images, Natural, Opened, PictureError, decode};
use crate::Assets;
use rvst_display_list::{Bitmap, Brush, ListBuilder};

/// How pixels are stretched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampling {
    /// Blended.
    Smooth,
    /// As blocks.
    Nearest,
}

impl Sampling {
    /// The same for a brush, with what lies beyond the picture's edges.
    pub fn sampler(self, extend: Extend) -> ImageSampler {
        let quality = if self == Self::Smooth { ImageQuality::Medium } else { ImageQuality::Low };
        ImageSampler::new().with_extend(extend).with_quality(quality)
    }

    pub(crate) fn of(style: &ComputedStyle) -> Self {
        match style.ui.image_rendering {
            ImageRendering::Pixelated | ImageRendering::CrispEdges => Self::Nearest,
            _ => Self::Smooth,
        }
    }
}

/// A brush of pixels, which `place` maps to the coordinates of what it fills.
pub(crate) fn bitmap_brush(
    bitmap: Bitmap,
    place: Affine,
    extend: Extend,
    sampling: Sampling,
) -> Brush {
    Brush::Image((bitmap, sampling.sampler(extend), place).into())
}

/// The start of an address, for a message. One that holds its data may be megabytes long.
pub fn shown_url(url: &str) -> String {
    url.chars().take(if url.starts_with("data:") { 80 } else { 1000 }).collect()
}

#[derive(Clone)]
enum Content {
    Raster(Rc<Raster>),
    Vector(Rc<Vector>),
    Canvas(Rc<CanvasPixels>),
}

/// Pixels or SVG. It is cheap to clone.
#[derive(Clone)]
pub struct Picture {
    content: Content,
    /// Its pixels to one CSS pixel.
    density: f64,
}

impl From<Rc<CanvasPixels>> for Picture {
    fn from(pixels: Rc<CanvasPixels>) -> Self {
        Self { content: Content::Canvas(pixels), density: 1.0 }
    }
}

impl Picture {
    /// Readies what has been read from an address.
    pub fn new(opened: Opened, url: &str, images: &mut Images) -> Result<Self, PictureError> {
        let content = match opened.0 {
            decode::Content::Raster(file, levels) => {
                let raster = Rc::new(Raster::new(file, shown_url(url).into()));
                images.decoding.add(&raster, levels);
                Content::Raster(raster)
            }
            decode::Content::Vector(tokens) => {
                let fragment = url.split_once('#').unwrap_or_default().1;
                Content::Vector(Rc::new(Vector::new(tokens, fragment)?))
            }
        };
        Ok(Self { content, density: 1.0 })
    }

    /// The same picture with this many of its pixels to one CSS pixel.
    pub fn with_density(self, density: f64) -> Self {
        Self { density, ..self }
    }

    /// Its own size.
    pub fn natural(&self) -> Natural {
        let of = |(width, height): (u32, u32)| Natural::of(width.into(), height.into());
        let natural = match &self.content {
            Content::Raster(raster) => of(raster.file.size()),
            Content::Vector(vector) => vector.natural,
            Content::Canvas(pixels) => of(pixels.size()),
        };
        let shrink = |length: Option<f64>| length.map(|length| length / self.density);
        Natural { width: shrink(natural.width), height: shrink(natural.height), ..natural }
    }

    /// Its document, if it is SVG.
    pub(crate) fn vector(&self) -> Option<&Vector> {
        if let Content::Vector(vector) = &self.content { Some(vector) } else { None }
    }

    pub(super) fn raster(&self) -> Option<&Rc<Raster>> {
        if let Content::Raster(raster) = &self.content { Some(raster) } else { None }
    }

    /// Whether its pixels have to be decoded before it can be drawn.
    pub fn is_encoded(&self) -> bool {
        self.raster().is_some()
    }

    /// About how much memory it holds, besides decoded pixels, which have a budget of their own.
    pub fn byte_size(&self) -> usize {
        match &self.content {
            Content::Raster(raster) => raster.file.byte_size() + (8 << 10),
            Content::Vector(_) => 192 << 10,
            Content::Canvas(_) => 0,
        }
    }

    /// The one bitmap that [drawing](Self::draw) would stretch over `rect`, if there is such, and the
    /// transform from its pixels.
    pub fn bitmap_for(
        &self,
        images: &mut Images,
        transform: Affine,
        rect: Rect,
        sampling: Sampling,
    ) -> Option<(Bitmap, Affine)> {
        let target = Target { transform, rect, sampling };
        let bitmap = match &self.content {
            Content::Raster(raster) => {
                images.decoding.pixels(raster, &target, images.time)?.0.whole()
            }
            Content::Canvas(pixels) => pixels.whole(target.halvings(pixels.size())),
            Content::Vector(_) => None,
        }?;
        let place = target.place((bitmap.width().into(), bitmap.height().into()));
        Some((bitmap, place))
    }

    /// Stretches it over `rect`, of whose units `scale` make one CSS pixel. Answers false if it has
    /// no pixels yet.
    pub fn draw(
        &self,
        list: &mut ListBuilder,
        assets: &mut Assets<'_>,
        transform: Affine,
        rect: Rect,
        scale: f64,
        sampling: Sampling,
    ) -> bool {
        let (target, images) = (Target { transform, rect, sampling }, &mut *assets.images);
        match &self.content {
            Content::Vector(vector) => vector.draw(list, assets, transform, rect, scale),
            _ if !target.device_rect().overlaps(list.visible().to_rect()) => {}
            Content::Canvas(pixels) => pixels.draw(list, &target),
            Content::Raster(raster) => {
                let Some((level, change)) = images.decoding.pixels(raster, &target, images.time)
                else {
                    return raster.has_failed.get();
                };
                images.next_change = images.next_change.into_iter().chain(change).reduce(f64::min);
                level.draw(list, &target);
            }
        }
        true
    }
}
