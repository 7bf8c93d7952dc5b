//! Animated pictures, decoded a frame at a time.

mod apng;
mod canvas;
pub(crate) mod gif;
mod webp;

use std::io::Cursor;

use image::ImageFormat;

use crate::color::ColorSpace;
use crate::pixels::Samples;
use crate::{File, Pixels, Result, avif};

/// One pass through a file's frames.
pub(crate) trait Frames: Send {
    /// How many passes the file asks for; none for no end.
    fn plays(&self) -> Option<u32>;

    /// The whole picture as it is next, and for how many milliseconds.
    fn next(&mut self) -> Result<Option<(Samples, f64)>>;

    /// It is asked after the first frame.
    fn color_space(&self, file: &File) -> Option<ColorSpace> {
        file.color_space()
    }
}

/// Whether the header of a PNG or WebP file announces an animation.
pub(crate) fn is_declared(bytes: &[u8], format: ImageFormat) -> bool {
    let source = Cursor::new(bytes);
    match format {
        ImageFormat::Png => png::Decoder::new(source).read_info().is_ok_and(|reader| {
            reader.info().animation_control.is_some_and(|control| control.num_frames > 1)
        }),
        ImageFormat::WebP => image_webp::WebPDecoder::new(source).is_ok_and(|it| it.is_animated()),
        _ => false,
    }
}

/// The whole picture at one moment.
pub struct Frame {
    /// Its pixels.
    pub pixels: Pixels,
    /// For how many milliseconds it shows.
    pub duration: f64,
}

/// A place in an animation. It holds about one frame's memory, however long the file is.
pub struct Animation {
    file: File,
    frames: Option<Box<dyn Frames>>,
    space: Option<Option<ColorSpace>>,
    plays: Option<u32>,
}

impl Animation {
    /// Stands before the first frame.
    pub fn new(file: File) -> Self {
        Self { file, frames: None, space: None, plays: Some(1) }
    }

    /// How many times it is to be played; none for no end. It is known once a frame has been read.
    pub fn plays(&self) -> Option<u32> {
        self.plays
    }

    /// The next frame, halved so many times. After the last comes none, and then the first again.
    pub fn next_frame(&mut self, halvings: u8) -> Result<Option<Frame>> {
        let mut frames = self.frames.take().map_or_else(|| self.open(), Ok)?;
        let next = frames.next()?;
        self.plays = frames.plays();
        let Some((samples, duration)) = next else { return Ok(None) };
        let space = self.space.get_or_insert_with(|| frames.color_space(&self.file));
        let pixels = samples.into_pixels(halvings, self.file.orientation, space.as_ref());
        self.frames = Some(frames);
        // Browsers slow down frames that claim next to no time.
        Ok(Some(Frame { pixels, duration: if duration <= 10.0 { 100.0 } else { duration } }))
    }

    fn open(&self) -> Result<Box<dyn Frames>> {
        let (bytes, size) = (self.file.bytes.clone(), self.file.stored_size);
        Ok(match self.file.format {
            ImageFormat::Gif => Box::new(gif::Gif::new(bytes, size)?),
            ImageFormat::Png => Box::new(apng::Apng::new(bytes, size)?),
            ImageFormat::Avif => Box::new(avif::Sequence::new(&bytes, size)?),
            _ => Box::new(webp::WebP::new(bytes)?),
        })
    }
}
