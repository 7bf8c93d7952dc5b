//! The frames of a GIF.

use std::io::Cursor;
use std::sync::Arc;

use gif::{ColorOutput, DecodeOptions, Decoder, DisposalMethod, MemoryLimit, Repeat};

use super::Frames;
use super::canvas::{Canvas, Disposal, Patch};
use crate::pixels::Samples;
use crate::{Result, checked_size, damaged, zeroed};

fn options() -> DecodeOptions {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::RGBA);
    options.allow_unknown_blocks(true);
    // Sizes are checked here, against the limit of all formats.
    options.set_memory_limit(MemoryLimit::Unlimited);
    options
}

/// The size, which grows to hold the first frame, and whether there is a second.
pub(crate) fn header(bytes: &[u8]) -> Result<((u32, u32), bool)> {
    let mut options = options();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(bytes).map_err(damaged)?;
    let (width, height) = (u32::from(decoder.width()), u32::from(decoder.height()));
    let first = decoder.next_frame_info().map_err(damaged)?;
    let first = first.ok_or_else(|| damaged("it has no frame"))?;
    let end = |start: u16, length: u16| u32::from(start) + u32::from(length);
    let size = (width.max(end(first.left, first.width)), height.max(end(first.top, first.height)));
    Ok((size, matches!(decoder.next_frame_info(), Ok(Some(_)))))
}

pub(super) struct Gif {
    decoder: Decoder<Cursor<Arc<[u8]>>>,
    canvas: Canvas,
}

impl Gif {
    pub fn new(bytes: Arc<[u8]>, size: (u32, u32)) -> Result<Self> {
        let decoder = options().read_info(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { decoder, canvas: Canvas::new(size)? })
    }
}

impl Frames for Gif {
    /// The file counts the plays after the first.
    fn plays(&self) -> Option<u32> {
        match self.decoder.repeat() {
            Repeat::Finite(repeats) => Some(u32::from(repeats) + 1),
            Repeat::Infinite => None,
        }
    }

    fn next(&mut self) -> Result<Option<(Samples, f64)>> {
        let Some(frame) = self.decoder.next_frame_info().map_err(damaged)? else { return Ok(None) };
        let gif::Frame { left, top, width, height, delay, dispose, .. } = *frame;
        checked_size(width.max(1).into(), height.max(1).into())?;
        let mut pixels = zeroed(self.decoder.buffer_size())?;
        // As in a browser, a frame that ends early shows what it has.
        let _ = self.decoder.read_into_buffer(&mut pixels);
        let disposal = match dispose {
            DisposalMethod::Any | DisposalMethod::Keep => Disposal::Keep,
            DisposalMethod::Background => Disposal::Clear,
            DisposalMethod::Previous => Disposal::Undo,
        };
        let corner = (left.into(), top.into());
        let patch = Patch { corner, width: width.into(), pixels: &pixels, blends: true, disposal };
        Ok(Some((self.canvas.show(&patch), f64::from(delay) * 10.0)))
    }
}
