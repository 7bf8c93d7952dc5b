//! A picture's file: what its header says, and the way to its pixels.

use std::io::Cursor;
use std::sync::Arc;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader};
use memmap2::MmapMut;

use crate::color::ColorSpace;
use crate::pixels::Samples;
use crate::{
    Animation, Error, Pixels, Result, animation, avif, checked_size, damaged, icon, zeroed,
};

/// The encoded bytes of a picture whose header has been read. It is cheap to clone.
#[derive(Clone)]
pub struct File {
    pub(crate) bytes: Arc<[u8]>,
    pub(crate) format: ImageFormat,
    /// Before it is turned upright.
    pub(crate) stored_size: (u32, u32),
    pub(crate) orientation: Orientation,
    is_animated: bool,
}

/// <https://mimesniff.spec.whatwg.org/#matching-an-image-type-pattern>
fn sniff(bytes: &[u8]) -> Result<Option<ImageFormat>> {
    use ImageFormat::{Avif, Bmp, Gif, Ico, Jpeg, Png, Tiff, WebP};
    match (image::guess_format(bytes), bytes.get(4..12)) {
        (_, Some(b"ftypavif" | b"ftypavis")) => Ok(Some(Avif)),
        (_, Some(b"ftypheic" | b"ftypheix" | b"ftypmif1")) => Err(Error::Unsupported("HEIC")),
        (Ok(Tiff), _) => Err(Error::Unsupported("TIFF")),
        (Ok(format @ (Bmp | Gif | Ico | Jpeg | Png | WebP)), _) => Ok(Some(format)),
        _ => Ok(bytes.starts_with(&[0, 0, 2, 0]).then_some(Ico)),
    }
}

fn decoder(bytes: &[u8], format: ImageFormat) -> Result<impl ImageDecoder> {
    ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(damaged)
}

/// Leaves one byte for each sample, and answers how many that makes.
fn read_samples(decoder: impl ImageDecoder, data: &mut [u8]) -> Result<usize> {
    let kind = decoder.color_type();
    decoder.read_image(data).map_err(damaged)?;
    if kind.bytes_per_pixel() == kind.channel_count() {
        return Ok(data.len());
    }
    for at in 0..data.len() / 2 {
        data[at] = (u16::from_ne_bytes([data[at * 2], data[at * 2 + 1]]) >> 8) as u8;
    }
    Ok(data.len() / 2)
}

impl File {
    /// Reads the header, going by the content. Answers none if that is no format of pixels.
    pub fn open(mut bytes: Arc<[u8]>) -> Result<Option<Self>> {
        if bytes.is_empty() {
            return Err(Error::Empty);
        }
        let Some(mut format) = sniff(&bytes)? else { return Ok(None) };
        if format == ImageFormat::Ico {
            bytes = icon::largest(&bytes)?.into();
            format = sniff(&bytes)?.unwrap_or(format);
        }
        let ((width, height), orientation, is_animated) = match format {
            ImageFormat::Avif => avif::header(&bytes)?,
            ImageFormat::Gif => {
                let (size, is_animated) = animation::gif::header(&bytes)?;
                (size, Orientation::NoTransforms, is_animated)
            }
            _ => {
                let mut decoder = decoder(&bytes, format)?;
                let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
                (decoder.dimensions(), orientation, animation::is_declared(&bytes, format))
            }
        };
        let stored_size = checked_size(width, height)?;
        Ok(Some(Self { bytes, format, stored_size, orientation, is_animated }))
    }

    /// The width and height in pixels, once it is upright.
    pub fn size(&self) -> (u32, u32) {
        use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
        let (width, height) = self.stored_size;
        match self.orientation {
            Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => (height, width),
            _ => (width, height),
        }
    }

    /// The length of the file.
    pub fn byte_size(&self) -> usize {
        self.bytes.len()
    }

    /// Whether it has more than one frame.
    pub fn is_animated(&self) -> bool {
        self.is_animated
    }

    /// The picture or its first frame, halved so many times.
    pub fn decode(&self, halvings: u8) -> Result<Pixels> {
        if self.is_animated || self.format == ImageFormat::Gif {
            let first = Animation::new(self.clone()).next_frame(halvings)?;
            return Ok(first.ok_or_else(|| damaged("it has no frame"))?.pixels);
        }
        if self.format == ImageFormat::Avif {
            let (samples, space) = avif::still(&self.bytes, self.stored_size)?;
            return Ok(samples.into_pixels(halvings, self.orientation, space.as_ref()));
        }
        let decoder = decoder(&self.bytes, self.format)?;
        let (size, length) = (self.stored_size, decoder.total_bytes() as usize);
        let channels = decoder.color_type().channel_count().into();
        let samples = if halvings > 0 {
            // The allocator would keep so large a block long after the moment for which it is needed.
            let mut scratch = MmapMut::map_anon(length).map_err(|_| Error::OutOfMemory)?;
            let length = read_samples(decoder, &mut scratch)?;
            Samples::shrunk(&mut scratch[..length], size, channels, halvings)
        } else {
            let mut data = zeroed(length)?;
            let length = read_samples(decoder, &mut data)?;
            data.truncate(length);
            Samples { size, channels, data }
        };
        Ok(samples.into_pixels(0, self.orientation, self.color_space().as_ref()))
    }

    /// None stands for sRGB. A profile that cannot be read is ignored, as in a browser.
    pub(crate) fn color_space(&self) -> Option<ColorSpace> {
        match self.format {
            ImageFormat::Png => {
                let reader = png::Decoder::new(Cursor::new(&self.bytes[..])).read_info().ok()?;
                ColorSpace::of_png(reader.info())
            }
            ImageFormat::Jpeg | ImageFormat::WebP => {
                ColorSpace::of_icc(&decoder(&self.bytes, self.format).ok()?.icc_profile().ok()??)
            }
            _ => None,
        }
    }
}
