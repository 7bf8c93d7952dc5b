//! What script can ask of a canvas.

use peniko::ImageAlphaType;
use peniko::kurbo::{ParamCurveNearest, Point};
use rvst_display_list::PixelRect;
use rvst_image::encode;
use rvst_protocol::services::canvas::{self, CanvasState, Described, Rgba, Steps, TextMetrics};
use rvst_protocol::{Bytes, Error, ErrorCode, Result};
use rvst_render_cpu::Pixmap;
use rvst_style::{ComputedStyle, cssom};

use super::commands::steps;
use super::path::Path;
use super::{Canvas, batch, text};
use crate::Engine;

const MAX_SIDE: u32 = 16_384;
const MAX_PIXELS: u64 = 1 << 27;
/// Commands are drawn after this many, so that a canvas which is never shown holds no more.
const MAX_WAITING: usize = 50_000;

fn gone() -> Error {
    Error::failed("the canvas is gone")
}

impl canvas::Canvas for Engine {
    fn reset(&mut self, handle: u32, width: u32, height: u32) -> Result<()> {
        let fits =
            width.max(height) <= MAX_SIDE && u64::from(width) * u64::from(height) <= MAX_PIXELS;
        if !fits {
            self.warn(format!("a canvas of {width}x{height} stays blank: the most is {MAX_SIDE} a side and {MAX_PIXELS} pixels"));
        }
        let canvas = if fits { Canvas::new(width, height) } else { Canvas::new(0, 0) };
        let size = canvas.byte_size();
        let old = self.media.canvases.insert(handle, canvas);
        self.media.growth += size.saturating_sub(old.map_or(0, |old| old.byte_size()));
        Ok(())
    }

    fn draw(&mut self, handle: u32, described: Vec<Described>, bytes: &[u8]) -> Result<()> {
        self.activity.effects += 1;
        let mut canvas = self.media.canvases.remove(&handle).ok_or_else(gone)?;
        for drawing in batch::drawings(&batch::numbers(bytes), described) {
            canvas.run(drawing, handle, self);
            if canvas.waiting.as_ref().is_some_and(|(_, count)| *count > MAX_WAITING) {
                canvas.pixels(&mut self.media.renderer);
            }
        }
        self.media.canvases.insert(handle, canvas);
        Ok(())
    }

    fn read(&mut self, handle: u32, x: i32, y: i32, width: u32, height: u32) -> Result<Bytes> {
        if u64::from(width) * u64::from(height) > MAX_PIXELS || width.max(height) > u16::MAX.into()
        {
            let message = format!("{width}x{height} pixels are too many to read");
            return Err(Error::new(ErrorCode::TooLarge, message));
        }
        let canvas = self.media.canvases.get_mut(&handle).ok_or_else(gone)?;
        let mut part = Pixmap::new(width as u16, height as u16);
        let wanted = PixelRect {
            left: x,
            top: y,
            right: x.saturating_add_unsigned(width),
            bottom: y.saturating_add_unsigned(height),
        };
        let inside = wanted.intersect(canvas.area);
        if let Some(bitmap) = canvas.pixels(&mut self.media.renderer).filter(|_| !inside.is_empty())
        {
            for row in inside.top..inside.bottom {
                let from = row as usize * canvas.area.width() as usize + inside.left as usize;
                let to = (row - y) as usize * width as usize + (inside.left - x) as usize;
                part.data_mut()[to..][..inside.width() as usize]
                    .copy_from_slice(&bitmap.pixmap().data()[from..][..inside.width() as usize]);
            }
        }
        part.set_may_have_transparency(true);
        Ok(Bytes(part.take_rgba8(ImageAlphaType::Alpha)))
    }

    fn write(
        &mut self,
        handle: u32,
        x: i32,
        y: i32,
        width: u16,
        height: u16,
        pixels: &[u8],
    ) -> Result<()> {
        self.activity.effects += 1;
        self.media.canvases.get_mut(&handle).ok_or_else(gone)?.write(x, y, width, height, pixels);
        Ok(())
    }

    fn encode(&mut self, handle: u32, quality: Option<u8>) -> Result<Bytes> {
        let canvas = self.media.canvases.get_mut(&handle).ok_or_else(gone)?;
        // One that is beyond the limits has no pixels either.
        if canvas.area.is_empty() {
            return Ok(Bytes::default());
        }
        let blank = Pixmap::new(canvas.area.width() as u16, canvas.area.height() as u16);
        let pixels = canvas.pixels(&mut self.media.renderer);
        let pixmap = pixels.map_or(blank, |bitmap| (**bitmap.pixmap()).clone());
        encode(pixmap, quality).map(Bytes).map_err(Error::failed)
    }

    fn color(&mut self, text: String) -> Result<Option<Rgba>> {
        Ok(cssom::parse_color(&text, &ComputedStyle::initial()).map(|color| color.rgba))
    }

    fn is_font(&mut self, text: String) -> Result<bool> {
        Ok(text::parse_font(&text).is_some())
    }

    fn measure(&mut self, state: CanvasState, text: String) -> Result<TextMetrics> {
        Ok(text::measure(self, &state, &text))
    }

    fn fill_contains(&mut self, numbers: Steps, evenodd: bool, x: f64, y: f64) -> Result<bool> {
        Ok(Path { steps: &steps(&numbers), evenodd }.closed().contains(Point::new(x, y)))
    }

    fn stroke_contains(&mut self, numbers: Steps, width: f64, x: f64, y: f64) -> Result<bool> {
        let outline = Path { steps: &steps(&numbers), evenodd: false }.outline();
        let mut nearest = outline.segments().map(|segment| segment.nearest(Point::new(x, y), 0.01));
        Ok(nearest.any(|found| found.distance_sq <= width * width / 4.0))
    }
}
