//! A window's pixels without the window, for screenshots and for timing frames.

use std::sync::Arc;

use rvst_display_list::{DisplayList, PixelRect, damage};
use vello_cpu::Pixmap;

use crate::WindowRenderer;

/// The pixels of the latest display list, drawn just as a window on the CPU draws them.
#[derive(Default)]
pub struct Surface {
    renderer: WindowRenderer,
    shown: Arc<DisplayList>,
    /// Premultiplied ARGB.
    pixels: Vec<u32>,
}

/// What a window that opened on this list would show.
pub fn screenshot(list: &DisplayList) -> Pixmap {
    let mut pixmap = Pixmap::new(list.area.width() as u16, list.area.height() as u16);
    let mut pixels = vec![0; list.area.area() as usize];
    if !list.area.is_empty() {
        WindowRenderer::default().draw(list, &[list.area], &mut pixels);
    }
    copy_to_rgba(&pixels, &mut pixmap);
    pixmap
}

fn copy_to_rgba(argb: &[u32], pixmap: &mut Pixmap) {
    for (bytes, pixel) in pixmap.data_as_u8_slice_mut().chunks_exact_mut(4).zip(argb) {
        bytes.copy_from_slice(&pixel.rotate_left(8).to_be_bytes());
    }
    pixmap.set_may_have_transparency(true);
}

impl Surface {
    /// Brings the pixels up to date, and returns the rectangles that had changed.
    pub fn show(&mut self, list: &Arc<DisplayList>) -> Vec<PixelRect> {
        let mut rects = damage(&self.shown, list);
        rects.retain(|rect| !rect.is_empty());
        self.pixels.resize(list.area.area() as usize, 0);
        self.renderer.draw(list, &rects, &mut self.pixels);
        self.shown = list.clone();
        rects
    }

    /// The list that the pixels show.
    pub fn shown(&self) -> &DisplayList {
        &self.shown
    }

    /// The renderer, which counts its work.
    pub fn renderer(&self) -> &WindowRenderer {
        &self.renderer
    }

    /// A copy of the pixels, premultiplied.
    pub fn to_pixmap(&self) -> Pixmap {
        let mut pixmap =
            Pixmap::new(self.shown.area.width() as u16, self.shown.area.height() as u16);
        copy_to_rgba(&self.pixels, &mut pixmap);
        pixmap
    }
}
