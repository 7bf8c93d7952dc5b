//! What script can ask of a canvas.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use peniko::ImageAlphaType;
use peniko::kurbo::{ParamCurveNearest, Point};
use rvst_display_list::PixelRect;
use rvst_image::{MAX_PIXELS, encode};
use rvst_protocol::services::canvas::{self, CanvasState, Described, Rgba, Steps, TextMetrics};
use rvst_protocol::{Bytes, Error, ErrorCode, Result};
use rvst_render_cpu::{PixelMetadata, Pixmap};
use rvst_style::{ComputedStyle, cssom};

use super::commands::steps;
use super::path::Path;
use super::{Canvas, Context, batch, text};
use crate::Engine;

fn gone() -> Error {
    Error::failed("the canvas is gone")
}

impl Engine {
    fn canvas(&mut self, handle: u32) -> Result<&mut Canvas> {
        self.media.canvases.by_handle.get_mut(&handle).ok_or_else(gone)
    }
}

impl canvas::Canvas for Engine {
    fn reset(&mut self, handle: u32, width: u32, height: u32) -> Result<bool> {
        let canvas = self.media.canvases.by_handle.entry(handle).or_default();
        let before = canvas.byte_size();
        let fits = canvas.resize(width, height);
        canvas.context = Context::default();
        self.media.growth += canvas.byte_size().saturating_sub(before);
        if !fits {
            let most = format!("the most is {} a side and {MAX_PIXELS} pixels", u16::MAX);
            self.warn(format!(
                "a canvas of {width}x{height} stays blank: {most}, if there is memory for them"
            ));
        }
        Ok(fits)
    }

    fn link(&mut self, handle: u32) -> Result<u32> {
        Ok(self.media.canvases.placeholders.add(handle, self.background.waker()))
    }

    fn commit(&mut self, handle: u32, link: u32) -> Result<()> {
        self.canvas(handle).map(|canvas| canvas.commit(link))
    }

    fn draw(&mut self, handle: u32, described: Vec<Described>, bytes: &[u8]) -> Result<()> {
        self.activity.effects += 1;
        let mut canvas = self.media.canvases.by_handle.remove(&handle).ok_or_else(gone)?;
        let drawn = catch_unwind(AssertUnwindSafe(|| {
            for drawing in batch::drawings(&batch::numbers(bytes), described) {
                canvas.run(drawing, handle, self);
            }
            canvas.draw_waiting(&mut self.media.canvases.renderer);
        }));
        // A fault in one drawing must not lose the canvas.
        canvas.waiting = None;
        self.media.canvases.by_handle.insert(handle, canvas);
        if let Err(panic) = drawn {
            self.media.canvases.renderer = None;
            resume_unwind(panic);
        }
        Ok(())
    }

    fn read(&mut self, handle: u32, x: i32, y: i32, width: u32, height: u32) -> Result<Bytes> {
        let near = |at: i32| at.clamp(-1 << 20, 1 << 20);
        let area =
            PixelRect::from_size(width.min(1 << 20), height.min(1 << 20)).moved(near(x), near(y));
        let too_many = || {
            Error::new(ErrorCode::TooLarge, format!("{width}x{height} pixels are too many to read"))
        };
        let pixels = self.canvas(handle)?.read(area).ok_or_else(too_many)?;
        Ok(Bytes(pixels.take_rgba8(ImageAlphaType::Alpha)))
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
        if pixels.len() == usize::from(width) * usize::from(height) * 4 {
            let straight = PixelMetadata::new(ImageAlphaType::Alpha, true);
            self.canvas(handle)?.write(
                x,
                y,
                &Pixmap::from_parts(pixels.to_vec(), width, height, straight),
            );
        }
        Ok(())
    }

    fn encode(&mut self, handle: u32, quality: Option<u8>) -> Result<Bytes> {
        let canvas = self.canvas(handle)?;
        let file = canvas.read(canvas.area).map(|pixels| encode(pixels, quality)).transpose();
        file.map(|file| Bytes(file.unwrap_or_default())).map_err(Error::failed)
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
