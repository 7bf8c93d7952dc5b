//! The 2D canvas. Script keeps the state and builds the paths; commands arrive here in batches, and
//! become pixels only when those are shown or read.

mod batch;
mod commands;
mod path;
mod style;
mod text;

use peniko::kurbo::{Affine, ParamCurveNearest, Point};
use peniko::{Extend, ImageAlphaType};
use rvst_display_list::{Bitmap, ListBuilder, PixelRect, Shape};
use rvst_paint::images::{Sampling, bitmap_brush, encode};
use rvst_render_cpu::{CpuRenderer, Pixmap};
use serde::Deserialize;

use self::commands::{Described, steps};
use self::path::Path;
use self::style::{Paint, State};
use crate::Engine;
use crate::services::{Answer, Reply, json};

const MAX_SIDE: u32 = 16_384;
const MAX_PIXELS: u64 = 1 << 27;
/// Commands are drawn after this many, so that a canvas which is never shown holds no more.
const MAX_WAITING: usize = 50_000;

pub(crate) struct Canvas {
    area: PixelRect,
    /// None while it is blank.
    drawn: Option<Bitmap>,
    /// What is still to be drawn over that, and how many commands it took.
    waiting: Option<(ListBuilder, usize)>,
    clips: Vec<Shape>,
    state: State,
    paint: Paint,
}

impl Canvas {
    fn new(width: u32, height: u32) -> Self {
        Self {
            area: PixelRect::from_size(width, height),
            drawn: None,
            waiting: None,
            clips: Vec::new(),
            state: State::default(),
            paint: Paint::default(),
        }
    }

    fn byte_size(&self) -> usize {
        self.area.width() as usize * self.area.height() as usize * 4
    }

    /// The list to draw in, with the clips in force.
    fn list(&mut self) -> &mut ListBuilder {
        let (list, count) = self.waiting.get_or_insert_with(|| {
            let mut list = ListBuilder::new(self.area);
            if let Some(drawn) = self.drawn.take() {
                list.fill(
                    Affine::IDENTITY,
                    Shape::Rect(self.area.to_rect()),
                    bitmap_brush(drawn, Affine::IDENTITY, Extend::Pad, Sampling::Nearest),
                );
            }
            (list, 0)
        });
        *count += 1;
        list.pop_to(self.clips.len());
        self.clips[list.depth()..]
            .iter()
            .for_each(|clip| list.push_clip(Affine::IDENTITY, clip.clone()));
        list
    }

    pub fn pixels(&mut self, renderer: &mut CpuRenderer) -> Option<Bitmap> {
        if let Some((list, _)) = self.waiting.take().filter(|_| !self.area.is_empty()) {
            let mut pixmap = renderer.draw(&list.finish(), self.area);
            pixmap.set_may_have_transparency(true);
            self.drawn = Some(Bitmap::new(pixmap));
        }
        self.drawn.clone()
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Request {
    /// Makes a blank canvas in place of any that the handle had.
    Reset {
        handle: u32,
        width: u32,
        height: u32,
    },
    /// Takes the numbers of a batch.
    Draw {
        handle: u32,
        described: Vec<Described>,
    },
    /// Answers straight RGBA bytes.
    Read {
        handle: u32,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
    },
    /// Takes straight RGBA bytes.
    Write {
        handle: u32,
        x: i32,
        y: i32,
        width: u16,
        height: u16,
    },
    /// Answers a PNG file, or with a quality a JPEG file.
    Encode {
        handle: u32,
        quality: Option<u8>,
    },
    /// Answers the colour's four bytes, or null.
    Color {
        text: String,
    },
    IsFont {
        text: String,
    },
    Measure {
        font: String,
        text: String,
    },
    /// Whether a point is in a path, or with a width on its outline.
    Contains {
        steps: Vec<Option<f64>>,
        #[serde(default)]
        evenodd: bool,
        x: f64,
        y: f64,
        width: Option<f64>,
    },
}

pub(crate) fn serve(engine: &mut Engine, request: Request, bytes: &[u8]) -> Answer {
    match request {
        Request::Reset { handle, width, height } => {
            let fits =
                width.max(height) <= MAX_SIDE && u64::from(width) * u64::from(height) <= MAX_PIXELS;
            if !fits {
                engine.warn(format!("a canvas of {width}x{height} stays blank: the most is {MAX_SIDE} a side and {MAX_PIXELS} pixels"));
            }
            let canvas = if fits { Canvas::new(width, height) } else { Canvas::new(0, 0) };
            let size = canvas.byte_size();
            let old = engine.media.canvases.insert(handle, canvas);
            engine.media.growth += size.saturating_sub(old.map_or(0, |old| old.byte_size()));
        }
        Request::Draw { handle, described } => {
            engine.activity.effects += 1;
            let mut canvas = engine.media.canvases.remove(&handle).ok_or("the canvas is gone")?;
            for drawing in batch::drawings(&batch::numbers(bytes), described) {
                canvas.run(drawing, handle, engine);
                if canvas.waiting.as_ref().is_some_and(|(_, count)| *count > MAX_WAITING) {
                    canvas.pixels(&mut engine.media.renderer);
                }
            }
            engine.media.canvases.insert(handle, canvas);
        }
        Request::Read { handle, x, y, width, height } => {
            return read(engine, handle, (x, y), width, height).map(Reply::Bytes);
        }
        Request::Write { handle, x, y, width, height } => {
            engine.activity.effects += 1;
            engine
                .media
                .canvases
                .get_mut(&handle)
                .ok_or("the canvas is gone")?
                .write(x, y, width, height, bytes);
        }
        Request::Encode { handle, quality } => {
            let canvas = engine.media.canvases.get_mut(&handle).ok_or("the canvas is gone")?;
            // One that is beyond the limits has no pixels either.
            if canvas.area.is_empty() {
                return Ok(Reply::Bytes(Vec::new()));
            }
            let blank = Pixmap::new(canvas.area.width() as u16, canvas.area.height() as u16);
            let pixmap = canvas
                .pixels(&mut engine.media.renderer)
                .map_or(blank, |bitmap| (**bitmap.pixmap()).clone());
            return encode(pixmap, quality).map(Reply::Bytes);
        }
        Request::Color { text } => {
            return json(
                rvst_style::cssom::parse_color(&text, &rvst_style::ComputedStyle::initial())
                    .map(|color| color.rgba),
            );
        }
        Request::IsFont { text } => return json(text::parse_font(&text).is_some()),
        Request::Measure { font, text } => return json(text::measure(engine, &font, &text)),
        Request::Contains { steps: numbers, evenodd, x, y, width } => {
            let path = Path { steps: &steps(&numbers), evenodd };
            let point = Point::new(x, y);
            let is_near = |width: f64| {
                path.outline()
                    .segments()
                    .any(|segment| segment.nearest(point, 0.01).distance_sq <= width * width / 4.0)
            };
            return json(width.map_or_else(|| path.closed().contains(point), is_near));
        }
    }
    json(())
}

fn read(
    engine: &mut Engine,
    handle: u32,
    (x, y): (i32, i32),
    width: u32,
    height: u32,
) -> Result<Vec<u8>, String> {
    if u64::from(width) * u64::from(height) > MAX_PIXELS || width.max(height) > u16::MAX.into() {
        return Err(format!("{width}x{height} pixels are too many to read"));
    }
    let canvas = engine.media.canvases.get_mut(&handle).ok_or("the canvas is gone")?;
    let mut part = Pixmap::new(width as u16, height as u16);
    let wanted = PixelRect {
        left: x,
        top: y,
        right: x.saturating_add_unsigned(width),
        bottom: y.saturating_add_unsigned(height),
    };
    let inside = wanted.intersect(canvas.area);
    if let Some(bitmap) = canvas.pixels(&mut engine.media.renderer).filter(|_| !inside.is_empty()) {
        for row in inside.top..inside.bottom {
            let from = row as usize * canvas.area.width() as usize + inside.left as usize;
            let to = (row - y) as usize * width as usize + (inside.left - x) as usize;
            part.data_mut()[to..][..inside.width() as usize]
                .copy_from_slice(&bitmap.pixmap().data()[from..][..inside.width() as usize]);
        }
    }
    part.set_may_have_transparency(true);
    Ok(part.take_rgba8(ImageAlphaType::Alpha))
}
