//! Runs the passes in order. Each is cheap to call when nothing has changed.

use std::time::Instant;

use rvst_core::NodeId;
use rvst_layout::{NaturalSize, StyleFonts};
use rvst_paint::images::Natural;
use rvst_paint::{Assets, svg};
use rvst_protocol::Message;
use rvst_text::{CellText, Measure, TextSystem};

use crate::Engine;
use crate::activity::Pass;

/// How often a layout may be redone for a font that it asked for, or for nested query containers.
const MAX_ROUNDS: usize = 16;

fn measure<'a>(cells: &'a mut Option<CellText>, fonts: &'a mut TextSystem) -> &'a mut dyn Measure {
    match cells {
        Some(cells) => cells,
        None => fonts,
    }
}

impl Engine {
    /// Brings computed styles up to date.
    pub fn update_style(&mut self) {
        let started = Instant::now();
        self.journal = self.document.take_journal();
        let fonts = &mut StyleFonts(measure(&mut self.cells, &mut self.text));
        let restyled = self.styles.update(&self.document, &self.journal, &self.viewport, fonts);
        self.layout.note(&self.document, &self.styles, &self.journal, &restyled);
        let journal = std::mem::take(&mut self.journal);
        self.update_media(&journal);
        self.finish_style_update();
        let drawings = &mut self.media.images.drawings;
        let has_new_rules = drawings.note(&self.document, &self.styles, &journal, &restyled);
        if has_new_rules || !(journal.is_empty() && restyled.is_empty()) {
            (self.painting.last, self.painting.foreign_objects_placed) = (None, None);
        }
        if !journal.is_empty() {
            self.scroll_markers.generation = None;
        }
        self.activity.note(&self.document, &journal, restyled.len());
        self.activity.record(Pass::Style, started);
    }

    /// Drops the styles, the boxes and the display list, which a panic may have left half made, so
    /// that the next pass makes them again. The document and all that script has set are kept.
    pub fn recover(&mut self) {
        let unread = std::mem::take(&mut self.journal);
        self.styles.reset(&self.document);
        self.layout.reset(&unread.dropped);
        self.forget_media(&unread.dropped);
        self.media.images.drawings.clear();
        self.painting.last = None;
    }

    /// Tells layout the sizes of the pictures in generated content. Those not loaded become wanted.
    fn size_generated_pictures(&mut self) -> bool {
        let narrow = |length: Option<f64>| length.map(|length| length as f32);
        self.layout.size_pictures(|url| {
            let Natural { width, height, ratio } = self.media.images.by_url(url)?.natural();
            Some(NaturalSize { width: narrow(width), height: narrow(height), ratio: narrow(ratio) })
        })
    }

    /// Tells layout where SVG puts its boxes. Returns whether another layout is due.
    fn place_foreign_objects(&mut self) -> bool {
        let generation = Some(self.layout.generation());
        if std::mem::replace(&mut self.painting.foreign_objects_placed, generation) == generation {
            return false;
        }
        let mut assets = Assets { text: &mut self.text, images: &mut self.media.images };
        let mut reader = svg::Svg::new(&self.document, &self.styles, &mut assets);
        svg::place_foreign_objects(&mut reader, &mut self.layout, |_| None)
    }

    /// Does what can wait until a frame is on its way: starts on the pictures near the viewport, and
    /// frees what the last changes left over.
    pub fn tidy(&mut self) {
        self.look_ahead();
        self.layout.trim(measure(&mut self.cells, &mut self.text));
    }

    /// Also lays out any content around a node that `content-visibility` has skipped.
    pub(crate) fn update_layout_of(&mut self, node: NodeId) {
        self.update_layout();
        while self.layout.reach(&self.document, node) {
            self.update_layout();
        }
    }

    /// Also lays out all such content, for what reads the whole page.
    pub fn update_whole_layout(&mut self) {
        self.update_layout();
        while self.layout.reach_all() {
            self.update_layout();
        }
    }

    /// Brings styles and boxes up to date.
    pub fn update_layout(&mut self) {
        for _ in 0..MAX_ROUNDS {
            self.update_style();
            if self.update_fonts() {
                self.update_style();
            }
            let started = Instant::now();
            let text = measure(&mut self.cells, &mut self.text);
            self.layout.update(&self.document, &self.styles, &self.viewport, text);
            self.activity.record(Pass::Layout, started);
            let tree = self.layout.tree();
            let size_of = |node| Some(tree[tree.box_of(node)?].content_box().size());
            let containers_changed = self.styles.set_container_sizes(size_of);
            let has_scrolled = self.styles.follow_scrolling(|node, pseudo, driver| {
                tree.timeline_progress(node, pseudo, driver)
            });
            let markers_changed = self.mark_scroll_targets();
            let pictures_changed = self.size_generated_pictures();
            let svg_changed = self.place_foreign_objects();
            if !self.update_fonts()
                && !containers_changed
                && !markers_changed
                && !pictures_changed
                && !svg_changed
                && !has_scrolled
            {
                break;
            }
        }
        let scrolled = self.layout.take_scrolled();
        if !scrolled.is_empty() {
            self.emit(Message::Scrolled(scrolled));
        }
    }
}
