//! The layout of one document, kept up to date change by change.

use std::rc::Rc;

use rvst_core::{NodeId, Point, Size, Viewport};
use rvst_style::{Restyled, StyleEngine};
use rvst_text::Measure;
use rvst_tree::{Document, Journal};

use crate::build::{Builder, NodeData, picture_url};
use crate::scroll::Anchor;
use crate::solve::{Scratch, Solver};
use crate::tree::State;
use crate::units::snap;
use crate::{BoxId, BoxTree, NaturalSize};

/// Counts of the work done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    /// Boxes that were made.
    pub boxes_built: u64,
    /// Times that the inside of a box was laid out.
    pub boxes_laid_out: u64,
    /// Times that a box's overflow and ink were gathered.
    pub bounds_updated: u64,
}

/// Owns the box tree. Tell it of each style pass with [`Self::note`], then call [`Self::update`].
pub struct Layout {
    pub(crate) tree: BoxTree,
    pub(crate) data: NodeData,
    scratch: Scratch,
    stats: Stats,
    pub(crate) generation: u64,
    viewport: Size,
    pub(crate) scale: f32,
    /// The anchor and the offset of each scrolled box, from the first change until the update.
    pub(crate) anchors: Option<Vec<(Anchor, Point)>>,
    font_generation: u64,
    /// Whether an update has left trimming to its caller, which the next will not.
    is_trim_put_off: bool,
    /// Replaced elements whose natural size has been set since the last update.
    resized: Vec<NodeId>,
    /// Elements, or the document, whose scroll offset has changed and not been reported.
    pub(crate) scrolled: Vec<NodeId>,
}

impl Default for Layout {
    fn default() -> Self {
        let mut tree = BoxTree::default();
        tree.request(BoxId::ROOT, State::NEEDS_CHILDREN);
        Self {
            tree,
            data: NodeData::default(),
            scratch: Scratch::default(),
            stats: Stats::default(),
            generation: 0,
            viewport: Size::default(),
            scale: 1.0,
            anchors: None,
            font_generation: 0,
            is_trim_put_off: false,
            resized: Vec::new(),
            scrolled: Vec::new(),
        }
    }
}

impl Layout {
    /// The boxes as of the last update.
    pub fn tree(&self) -> &BoxTree {
        &self.tree
    }

    /// Changes whenever a box, its style or a scroll offset does.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// The work done so far.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Says how large the picture of an `img` or a `video` is; none while it has none.
    pub fn set_natural_size(&mut self, node: NodeId, size: Option<NaturalSize>) {
        match size {
            Some(size) => self.data.natural_sizes.insert(node, size),
            None => self.data.natural_sizes.remove(&node),
        };
        self.resized.push(node);
    }

    /// Asks `size_of` for each picture of `content` or `list-style-image` that has no size yet.
    /// Returns whether one got it, so that another update is due.
    pub fn size_pictures(
        &mut self,
        mut size_of: impl FnMut(&Rc<str>) -> Option<NaturalSize>,
    ) -> bool {
        let mut any = false;
        for id in std::mem::take(&mut self.data.unsized_pictures) {
            let Some(url) = self.tree.get(id).and_then(picture_url) else { continue };
            match size_of(url).map(NaturalSize::checked) {
                Some(size) => {
                    self.tree[id].rare_mut().natural = size;
                    self.tree.request(id, State::NEEDS_LAYOUT);
                    self.tree.request_parent_layout(id);
                    any = true;
                }
                None => drop(self.data.unsized_pictures.insert(id)),
            }
        }
        any
    }

    /// Drops every box, so that the next update starts from nothing. Scroll offsets and natural
    /// sizes are kept, but for those of the `dropped` nodes.
    pub fn reset(&mut self, dropped: &[NodeId]) {
        for node in dropped {
            self.data.natural_sizes.remove(node);
            self.data.scroll_offsets.remove(node);
            self.data.skipping.forget(*node);
        }
        self.data.unsized_pictures.clear();
        self.data.initial_letters.clear();
        let offset = self.data.scroll_offsets.get(&NodeId::DOCUMENT).copied().unwrap_or_default();
        self.scratch = Scratch::default();
        self.anchors = Some(Vec::new());
        self.tree = BoxTree::default();
        self.tree[BoxId::ROOT].rare_mut().scroll_offset = offset;
        self.tree.request(BoxId::ROOT, State::NEEDS_CHILDREN);
    }

    fn builder<'a>(&'a mut self, document: &'a Document, styles: &'a StyleEngine) -> Builder<'a> {
        let Self { tree, data, stats, .. } = self;
        Builder {
            tree,
            document,
            styles,
            data,
            stats,
            orphans: Vec::new(),
            recount: false,
            first_lines: Vec::new(),
        }
    }

    /// Takes in what one run of the style pass read and changed.
    pub fn note(
        &mut self,
        document: &Document,
        styles: &StyleEngine,
        journal: &Journal,
        restyled: &[Restyled],
    ) {
        if journal.is_empty() && restyled.is_empty() {
            return;
        }
        self.choose_anchors();
        self.anchors
            .iter_mut()
            .for_each(|anchors| anchors.retain(|(anchor, _)| anchor.survives(journal)));
        self.builder(document, styles).note(journal, restyled);
        self.generation += u64::from(!restyled.is_empty());
    }

    /// Does the work that has been noted. Returns whether there was any.
    pub fn update(
        &mut self,
        document: &Document,
        styles: &StyleEngine,
        viewport: &Viewport,
        text: &mut dyn Measure,
    ) -> bool {
        let mut has_worked = self.update_once(document, styles, viewport, text);
        for round in 0.. {
            if !self.reach_near(self.viewport, round) {
                break;
            }
            has_worked |= self.update_once(document, styles, viewport, text);
        }
        has_worked
    }

    fn update_once(
        &mut self,
        document: &Document,
        styles: &StyleEngine,
        viewport: &Viewport,
        text: &mut dyn Measure,
    ) -> bool {
        self.scale = if viewport.scale > 0.0 { viewport.scale } else { 1.0 };
        for node in std::mem::take(&mut self.resized) {
            self.builder(document, styles).update_natural_size(node);
        }
        if std::mem::replace(&mut self.font_generation, text.generation()) != self.font_generation {
            self.forget_fonts();
        }
        let viewport = Size::new(snap(viewport.width).max(0.0), snap(viewport.height).max(0.0));
        if std::mem::replace(&mut self.viewport, viewport) == viewport
            && self.tree.queues.is_empty()
        {
            self.anchors = None;
            return false;
        }
        self.choose_anchors();
        self.builder(document, styles).run();
        self.solve(text);
        #[cfg(debug_assertions)]
        self.tree.assert_consistent();
        self.follow_anchors();
        // That may have scrolled what a box is anchored to.
        if !self.tree.queues.is_empty() {
            self.solve(text);
        }
        if std::mem::replace(&mut self.is_trim_put_off, true) {
            self.trim(text);
        }
        self.generation += 1;
        true
    }

    fn solve(&mut self, text: &mut dyn Measure) {
        let mut solver = Solver::new(&mut self.tree, text, &mut self.scratch, &mut self.stats);
        self.data.initial_letters.drain(..).for_each(|id| _ = solver.fit_initial_letter(id));
        solver.finish(self.viewport);
        for id in std::mem::take(&mut solver.scrolled) {
            self.record_scroll(id);
        }
    }

    /// Gives back the room of boxes and text that are gone, if that is worth the time.
    pub fn trim(&mut self, text: &mut dyn Measure) {
        self.is_trim_put_off = false;
        // Work that waits may name boxes that are gone.
        if self.tree.queues.is_empty() && self.anchors.is_none() && self.tree.trim() {
            text.release_unused();
        }
    }

    fn forget_fonts(&mut self) {
        self.scratch.fonts = Default::default();
        for id in self.tree.ids().collect::<Vec<_>>() {
            if let Some(paragraph) = &mut self.tree[id].paragraph {
                paragraph.unprepare();
            }
            self.data.initial_letters.extend(self.tree[id].initial_letter().map(|_| id));
            self.tree.request(id, State::NEEDS_LAYOUT);
        }
    }
}
