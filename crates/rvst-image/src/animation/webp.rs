//! The frames of an animated WebP, which its decoder puts together.

use std::io::Cursor;
use std::sync::Arc;

use image_webp::{DecodingError, LoopCount, WebPDecoder};

use super::Frames;
use crate::pixels::Samples;
use crate::{Error, Result, damaged, zeroed};

pub(super) struct WebP(WebPDecoder<Cursor<Arc<[u8]>>>);

impl WebP {
    pub fn new(bytes: Arc<[u8]>) -> Result<Self> {
        let mut decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(damaged)?;
        // Browsers clear to nothing, whatever colour the file suggests.
        decoder.set_background_color([0; 4]).map_err(damaged)?;
        Ok(Self(decoder))
    }
}

impl Frames for WebP {
    fn plays(&self) -> Option<u32> {
        match self.0.loop_count() {
            LoopCount::Times(plays) => Some(plays.get().into()),
            LoopCount::Forever => None,
        }
    }

    fn next(&mut self) -> Result<Option<(Samples, f64)>> {
        let (size, channels) = (self.0.dimensions(), 3 + usize::from(self.0.has_alpha()));
        let mut data = zeroed(self.0.output_buffer_size().ok_or(Error::OutOfMemory)?)?;
        match self.0.read_frame(&mut data) {
            Ok(duration) => Ok(Some((Samples { size, channels, data }, duration.into()))),
            Err(DecodingError::NoMoreFrames) => Ok(None),
            Err(error) => Err(damaged(error)),
        }
    }
}
