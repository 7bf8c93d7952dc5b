//! Runs the passes in order. Each is cheap to call when nothing has changed.

use std::time::Instant;

use rvst_layout::StyleFonts;

use crate::Engine;
use crate::activity::Pass;

/// How often a layout may be redone for a font that it asked for, or for nested query containers.
const MAX_ROUNDS: usize = 16;

impl Engine {
    /// Brings computed styles up to date.
    pub fn update_style(&mut self) {
        let started = Instant::now();
        let journal = self.document.take_journal();
        let fonts = &mut StyleFonts(&mut self.text);
        let restyled = self.styles.update(&self.document, &journal, &self.viewport, fonts);
        self.layout.note(&self.document, &self.styles, &journal, &restyled);
        self.finish_style_update();
        self.update_media(&journal);
        if !(journal.is_empty() && restyled.is_empty()) {
            self.painting.last = None;
        }
        self.activity.note(&self.document, &journal, restyled.len());
        self.activity.record(Pass::Style, started);
    }

    /// Brings styles and boxes up to date.
    pub fn update_layout(&mut self) {
        for _ in 0..MAX_ROUNDS {
            self.update_style();
            if self.update_fonts() {
                self.update_style();
            }
            let started = Instant::now();
            self.layout.update(&self.document, &self.styles, &self.viewport, &mut self.text);
            self.activity.record(Pass::Layout, started);
            let tree = self.layout.tree();
            let size_of = |node| Some(tree[tree.box_of(node)?].content_box().size());
            let containers_changed = self.styles.set_container_sizes(size_of);
            if !self.update_fonts() && !containers_changed {
                break;
            }
        }
        let scrolled = self.layout.take_scrolled();
        if !scrolled.is_empty() {
            self.emit("scrolled", scrolled);
        }
    }
}
