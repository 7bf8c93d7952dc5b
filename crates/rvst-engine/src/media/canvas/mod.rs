//! The 2D canvas. Script keeps the state and builds the paths; commands arrive here in batches, and
//! become pixels only when those are shown or read.

mod batch;
mod commands;
mod path;
mod service;
mod style;
mod text;

use peniko::Extend;
use peniko::kurbo::Affine;
use rvst_display_list::{Bitmap, Filter, ListBuilder, PixelRect, Shape};
use rvst_paint::images::{CanvasPixels, Picture, Sampling, bitmap_brush};
use rvst_protocol::services::canvas::{CanvasPaint, CanvasState};
use rvst_render_cpu::CpuRenderer;

pub(crate) struct Canvas {
    area: PixelRect,
    /// None while it is blank.
    drawn: Option<Bitmap>,
    /// What is still to be drawn over that, and how many commands it took.
    waiting: Option<(ListBuilder, usize)>,
    clips: Vec<Shape>,
    state: CanvasState,
    /// What the state's `filter` comes to.
    filters: Vec<Filter>,
    paint: CanvasPaint,
}

impl Canvas {
    fn new(width: u32, height: u32) -> Self {
        Self {
            area: PixelRect::from_size(width, height),
            drawn: None,
            waiting: None,
            clips: Vec::new(),
            state: CanvasState::default(),
            filters: Vec::new(),
            paint: CanvasPaint::default(),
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

pub(super) fn picture_of(bitmap: Bitmap) -> Picture {
    Picture::from(std::rc::Rc::new(CanvasPixels::new(bitmap)))
}
