//! What is done with a picture's file as it loads. It may run on any thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rvst_image::File;

use super::level::Level;

/// A picture of no more pixels is quick to decode, and seldom shown much smaller than it is.
const SMALL_PIXELS: usize = 1 << 20;

/// Why a picture cannot be shown.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum PictureError {
    #[error("it is not a PNG, JPEG, GIF, WebP, AVIF, BMP, ICO or SVG image")]
    UnknownFormat,
    #[error("its root is not an svg element with xmlns=\"http://www.w3.org/2000/svg\"")]
    NoSvgElement,
    #[error(transparent)]
    Codec(#[from] rvst_image::Error),
    #[error(transparent)]
    Xml(#[from] rvst_tree::xml::XmlError),
    #[error(transparent)]
    Markup(#[from] rvst_tree::TreeError),
}

/// The content of an image file.
pub struct Opened(pub(super) Content);

pub(super) enum Content {
    /// With what has been decoded of it.
    Raster(File, Vec<Level>),
    /// The elements and text of an SVG file.
    Vector(Vec<rvst_tree::html::Token>),
}

/// How many bytes of pixels may still be decoded before anything draws them.
#[derive(Clone, Default)]
pub struct Allowance(Arc<AtomicUsize>);

impl Allowance {
    pub(super) fn set(&self, bytes: usize) {
        self.0.store(bytes, Ordering::Relaxed);
    }

    fn spend(&self, bytes: usize) -> bool {
        let left = |left: usize| left.checked_sub(bytes);
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, left).is_ok()
    }
}

/// Reads a file, going by its content. A small picture is decoded too, so that the frame which
/// first has its size shows it.
pub fn open(bytes: Arc<[u8]>, allowance: &Allowance) -> Result<Opened, PictureError> {
    let Some(file) = File::open(bytes.clone())? else {
        return Ok(Opened(Content::Vector(super::vector::read(&bytes)?)));
    };
    let pixels = file.size().0 as usize * file.size().1 as usize;
    let is_due = pixels * 4 <= Level::PREVIEW_BYTES
        || (pixels <= SMALL_PIXELS && allowance.spend(pixels * 4));
    let levels = if is_due { Level::with_preview(file.decode(0)?, 0) } else { Vec::new() };
    Ok(Opened(Content::Raster(file, levels)))
}
