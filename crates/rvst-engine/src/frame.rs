//! The last pass: from boxes to a display list.

use std::sync::Arc;

use rvst_paint::list::{DisplayList, ListBuilder, PixelRect};

use crate::Engine;

impl Engine {
    /// Runs every pass and returns the picture.
    pub fn frame(&mut self) -> Arc<DisplayList> {
        self.update_layout();
        let (width, height) = self.viewport.pixel_size();
        Arc::new(ListBuilder::new(PixelRect::from_size(width, height)).finish())
    }
}
