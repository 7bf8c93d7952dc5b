//! A picture that is kept up to date by redrawing only what changed.

use std::sync::Arc;

use rvst_paint::list::{DisplayList, PixelRect, damage};
use vello_cpu::Pixmap;

use crate::CpuRenderer;

/// The pixels of the latest display list.
pub struct Surface {
    renderer: CpuRenderer,
    shown: Arc<DisplayList>,
    pixmap: Pixmap,
}

impl Default for Surface {
    fn default() -> Self {
        Self { renderer: CpuRenderer::default(), shown: Arc::default(), pixmap: Pixmap::new(0, 0) }
    }
}

impl Surface {
    /// Brings the pixels up to date, and returns the rectangles that it redrew.
    pub fn show(&mut self, list: &Arc<DisplayList>) -> Vec<PixelRect> {
        let rects = damage(&self.shown, list);
        for &rect in &rects {
            let patch = self.renderer.draw(list, rect);
            if rect == list.area {
                self.pixmap = patch;
                continue;
            }
            let stride = usize::from(self.pixmap.width());
            let rows = self.pixmap.data_mut().chunks_exact_mut(stride).skip(rect.top as usize);
            for (row, pixels) in rows.zip(patch.data().chunks_exact(rect.width() as usize)) {
                row[rect.left as usize..rect.right as usize].copy_from_slice(pixels);
            }
        }
        self.pixmap.set_may_have_transparency(true);
        self.shown = list.clone();
        rects
    }

    /// The pixels, premultiplied.
    pub fn pixmap(&self) -> &Pixmap {
        &self.pixmap
    }
}
