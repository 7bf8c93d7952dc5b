//! Draws frames just as a window on the CPU does, so that `perf` can time that without one.

use std::sync::Arc;

use rvst_paint::list::{DisplayList, PixelRect, damage};
use rvst_render_cpu::WindowRenderer;

#[derive(Default)]
pub(super) struct Rehearsal {
    renderer: WindowRenderer,
    shown: Arc<DisplayList>,
    pixels: Vec<u32>,
}

impl Rehearsal {
    /// Brings the pixels up to date, and returns the rectangles that had changed.
    pub fn show(&mut self, list: Arc<DisplayList>) -> Vec<PixelRect> {
        let mut rects = damage(&self.shown, &list);
        rects.retain(|rect| !rect.is_empty());
        self.pixels.resize(list.area.area() as usize, 0);
        self.renderer.draw(&list, &rects, &mut self.pixels);
        self.shown = list;
        rects
    }
}
