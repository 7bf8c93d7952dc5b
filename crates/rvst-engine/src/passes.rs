//! Runs the passes in order. Each is cheap to call when nothing has changed.

use rvst_core::Size;
use rvst_layout::StyleFonts;

use crate::Engine;

/// How often styles may be redone for the sizes of query containers: once for each that is nested.
const MAX_CONTAINER_ROUNDS: usize = 16;

impl Engine {
    /// Brings computed styles up to date.
    pub fn update_style(&mut self) {
        let journal = self.document.take_journal();
        let fonts = &mut StyleFonts(&mut self.text);
        let restyled = self.styles.update(&self.document, &journal, &self.viewport, fonts);
        self.layout.note(&self.document, &self.styles, &journal, &restyled);
    }

    /// Brings styles and boxes up to date.
    pub fn update_layout(&mut self) {
        for _ in 0..MAX_CONTAINER_ROUNDS {
            self.update_style();
            let viewport = Size::new(self.viewport.width, self.viewport.height);
            self.layout.update(&self.document, &self.styles, viewport, &mut self.text);
            let tree = self.layout.tree();
            let size_of = |node| Some(tree[tree.box_of(node)?].content_box().size());
            if !self.styles.set_container_sizes(size_of) {
                break;
            }
        }
    }
}
