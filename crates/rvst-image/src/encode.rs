//! Pixels to a PNG or JPEG file.

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use peniko::ImageAlphaType;
use vello_cpu::Pixmap;

use crate::{Error, Result};

/// Writes a PNG, or with a quality from 1 to 100 a JPEG.
pub fn encode(pixmap: Pixmap, jpeg_quality: Option<u8>) -> Result<Vec<u8>> {
    let (width, height, mut file) = (pixmap.width().into(), pixmap.height().into(), Vec::new());
    let written = match jpeg_quality {
        // JPEG has no alpha, and premultiplied colours are those over black.
        Some(quality) => {
            let rgb: Vec<u8> = pixmap.data().iter().flat_map(|it| [it.r, it.g, it.b]).collect();
            let encoder = JpegEncoder::new_with_quality(&mut file, quality);
            encoder.write_image(&rgb, width, height, ExtendedColorType::Rgb8)
        }
        None => {
            let rgba = pixmap.take_rgba8(ImageAlphaType::Alpha);
            let encoder =
                PngEncoder::new_with_quality(&mut file, CompressionType::Fast, FilterType::Up);
            encoder.write_image(&rgba, width, height, ExtendedColorType::Rgba8)
        }
    };
    written.map(|()| file).map_err(Error::Encoding)
}
