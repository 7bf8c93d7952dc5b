//! The frames of an animated PNG.
//!
//! <https://www.w3.org/TR/png-3/#apng-frame-based-animation>

use std::io::Cursor;
use std::sync::Arc;

use png::{BlendOp, DisposeOp, Transformations};

use super::Frames;
use super::canvas::{Canvas, Disposal, Patch};
use crate::pixels::Samples;
use crate::{Error, Result, damaged, zeroed};

pub(super) struct Apng {
    reader: png::Reader<Cursor<Arc<[u8]>>>,
    canvas: Canvas,
    frames_left: u32,
}

impl Apng {
    pub fn new(bytes: Arc<[u8]>, size: (u32, u32)) -> Result<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(Transformations::normalize_to_color8());
        let reader = decoder.read_info().map_err(damaged)?;
        let frames_left = reader.info().animation_control.map_or(0, |it| it.num_frames);
        let mut apng = Self { reader, canvas: Canvas::new(size)?, frames_left };
        // Such a picture is only for programs that know no animation.
        if apng.reader.info().frame_control.is_none() {
            apng.read()?;
        }
        Ok(apng)
    }

    fn read(&mut self) -> Result<Samples> {
        let mut data = zeroed(self.reader.output_buffer_size().ok_or(Error::OutOfMemory)?)?;
        let read = self.reader.next_frame(&mut data).map_err(damaged)?;
        data.truncate(read.buffer_size());
        let (size, channels) = ((read.width, read.height), read.color_type.samples());
        Ok(Samples { size, channels, data }.into_rgba())
    }
}

impl Frames for Apng {
    fn plays(&self) -> Option<u32> {
        Some(self.reader.info().animation_control?.num_plays).filter(|&plays| plays > 0)
    }

    fn next(&mut self) -> Result<Option<(Samples, f64)>> {
        let Some(left) = self.frames_left.checked_sub(1) else { return Ok(None) };
        self.frames_left = left;
        let samples = self.read()?;
        let control = self.reader.info().frame_control.unwrap_or_default();
        let patch = Patch {
            corner: (control.x_offset, control.y_offset),
            width: samples.size.0,
            pixels: &samples.data,
            blends: control.blend_op == BlendOp::Over,
            disposal: match control.dispose_op {
                DisposeOp::None => Disposal::Keep,
                DisposeOp::Background => Disposal::Clear,
                DisposeOp::Previous => Disposal::Undo,
            },
        };
        let per_second = if control.delay_den == 0 { 100 } else { control.delay_den };
        let duration = f64::from(control.delay_num) * 1000.0 / f64::from(per_second);
        Ok(Some((self.canvas.show(&patch), duration)))
    }
}
