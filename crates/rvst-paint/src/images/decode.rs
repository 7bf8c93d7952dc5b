//! Image files to pixels and back. It may run on any thread.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngDecoder, PngEncoder};
use image::codecs::webp::WebPDecoder;
use image::{
    AnimationDecoder, DynamicImage, Frames, ImageDecoder, ImageFormat, ImageReader, ImageResult,
    Limits, RgbaImage,
};
use peniko::ImageAlphaType;
use vello_cpu::Pixmap;

use rvst_display_list::Bitmap;

const MAX_SIDE: u32 = 16_384;
/// An animation that needs more is cut short.
const MAX_ANIMATION_BYTES: usize = 256 << 20;

/// Why a picture cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum PictureError {
    #[error("it is not a PNG, JPEG, GIF, WebP or SVG image")]
    UnknownFormat,
    #[error("the picture is damaged")]
    Damaged,
    #[error("its root is not an svg element with xmlns=\"http://www.w3.org/2000/svg\"")]
    NoSvgElement,
    #[error(transparent)]
    Codec(image::ImageError),
    #[error(transparent)]
    Xml(#[from] rvst_tree::xml::XmlError),
    #[error(transparent)]
    Markup(#[from] rvst_tree::TreeError),
}

/// The content of an image file.
pub enum Decoded {
    /// Each frame, and for how many milliseconds it shows.
    Frames(Vec<(Bitmap, f64)>),
    /// The elements and text of an SVG file.
    Vector(Vec<rvst_tree::html::Token>),
}

/// Reads PNG, JPEG, GIF, WebP or SVG, going by the content.
pub fn decode(bytes: &[u8]) -> Result<Decoded, PictureError> {
    let Ok(format) = image::guess_format(bytes) else {
        return super::vector::read(bytes).map(Decoded::Vector);
    };
    let frames =
        animation(bytes, format).ok().flatten().map(collect).filter(|frames| frames.len() > 1);
    match frames {
        Some(frames) => Ok(Decoded::Frames(frames)),
        None => still(bytes, format)
            .map(|image| Decoded::Frames(vec![(bitmap(image), 0.0)]))
            .map_err(PictureError::Codec),
    }
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE), Some(MAX_SIDE));
    limits
}

fn animation(bytes: &[u8], format: ImageFormat) -> ImageResult<Option<Frames<'_>>> {
    let source = Cursor::new(bytes);
    Ok(match format {
        ImageFormat::Gif => {
            let mut decoder = GifDecoder::new(source)?;
            decoder.set_limits(limits())?;
            Some(decoder.into_frames())
        }
        ImageFormat::WebP => Some(WebPDecoder::new(source)?)
            .filter(WebPDecoder::has_animation)
            .map(WebPDecoder::into_frames),
        ImageFormat::Png => {
            let decoder = PngDecoder::with_limits(source, limits())?;
            if decoder.is_apng()? { Some(decoder.apng()?.into_frames()) } else { None }
        }
        _ => None,
    })
}

fn collect(frames: Frames<'_>) -> Vec<(Bitmap, f64)> {
    let mut size = 0;
    let fitting = frames.map_while(Result::ok).take_while(|frame| {
        size += frame.buffer().len();
        size <= MAX_ANIMATION_BYTES
    });
    let timed = fitting.map(|frame| {
        let delay = std::time::Duration::from(frame.delay()).as_secs_f64() * 1000.0;
        // Browsers slow down frames that claim next to no time.
        (bitmap(frame.into_buffer()), if delay <= 10.0 { 100.0 } else { delay })
    });
    timed.collect()
}

fn still(bytes: &[u8], format: ImageFormat) -> ImageResult<RgbaImage> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits());
    let mut decoder = reader.into_decoder()?;
    limits().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation();
    let mut image = DynamicImage::from_decoder(decoder)?;
    if let Ok(orientation) = orientation {
        image.apply_orientation(orientation);
    }
    Ok(image.into_rgba8())
}

fn bitmap(image: RgbaImage) -> Bitmap {
    Bitmap::new(pixmap_from_rgba(image.width() as u16, image.height() as u16, &image))
}

/// Premultiplies straight RGBA bytes.
pub fn pixmap_from_rgba(width: u16, height: u16, rgba: &[u8]) -> Pixmap {
    let mut pixmap = Pixmap::new(width, height);
    for (to, from) in pixmap.data_as_u8_slice_mut().chunks_exact_mut(4).zip(rgba.chunks_exact(4)) {
        let scale = |channel: u8| ((u16::from(channel) * u16::from(from[3]) + 127) / 255) as u8;
        to.copy_from_slice(&[scale(from[0]), scale(from[1]), scale(from[2]), from[3]]);
    }
    pixmap.recompute_may_have_transparency();
    pixmap
}

/// Writes a PNG, or with a quality from 1 to 100 a JPEG.
pub fn encode(pixmap: Pixmap, jpeg_quality: Option<u8>) -> Result<Vec<u8>, PictureError> {
    let (width, height) = (pixmap.width().into(), pixmap.height().into());
    // JPEG has no alpha, and premultiplied colours are those over black.
    let alpha = if jpeg_quality.is_some() {
        ImageAlphaType::AlphaPremultiplied
    } else {
        ImageAlphaType::Alpha
    };
    let image = RgbaImage::from_raw(width, height, pixmap.take_rgba8(alpha))
        .ok_or(PictureError::Damaged)?;
    let mut file = Vec::new();
    let written = match jpeg_quality {
        Some(quality) => DynamicImage::from(image)
            .into_rgb8()
            .write_with_encoder(JpegEncoder::new_with_quality(&mut file, quality)),
        None => image.write_with_encoder(PngEncoder::new_with_quality(
            &mut file,
            CompressionType::Fast,
            FilterType::Up,
        )),
    };
    written.map(|()| file).map_err(PictureError::Codec)
}
