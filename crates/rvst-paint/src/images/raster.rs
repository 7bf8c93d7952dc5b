//! A file of pixels, and what has been decoded of it.

use std::cell::{Cell, RefCell};

use rvst_image::File;

use super::level::Level;
use super::playback::Playback;

/// When some pixels were last of use.
#[derive(Clone, Copy, Default)]
pub(super) struct Use {
    /// Counts all uses.
    pub order: u64,
    /// The frame that last showed them.
    pub shown_in: Option<u64>,
    /// The frame before which a canvas last drew them.
    pub drawn_in: Option<u64>,
}

/// What can be let go of by itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    /// By its halvings.
    Level(u8),
    Playback,
}

pub(super) struct Raster {
    pub file: File,
    /// The start of its address, for a warning.
    pub name: Box<str>,
    levels: RefCell<Vec<(Level, Use)>>,
    pub playback: RefCell<Playback>,
    pub playback_use: Cell<Use>,
    /// Whether another thread is decoding it.
    pub is_busy: Cell<bool>,
    pub has_failed: Cell<bool>,
    /// Whether the budget knows of it.
    pub is_listed: Cell<bool>,
}

impl Raster {
    pub fn new(file: File, name: Box<str>) -> Self {
        let (levels, playback, playback_use, is_busy, has_failed, is_listed) = Default::default();
        Self { file, name, levels, playback, playback_use, is_busy, has_failed, is_listed }
    }

    pub fn add(&self, level: Level, used: Use) {
        let mut levels = self.levels.borrow_mut();
        if levels.iter().all(|(other, _)| other.halvings != level.halvings) {
            levels.push((level, used));
        }
    }

    /// The smallest level that has enough pixels, or else the largest.
    pub fn nearest(&self, halvings: u8) -> Option<Level> {
        let distance = |own: u8| (own > halvings, own.abs_diff(halvings));
        let levels = self.levels.borrow();
        levels.iter().map(|(level, _)| level).min_by_key(|level| distance(level.halvings)).cloned()
    }

    /// Whether it can be drawn at this size with no more decoding.
    pub fn has(&self, halvings: u8) -> bool {
        self.nearest(halvings).is_some_and(|level| level.halvings <= halvings)
    }

    /// Changes the record of a level's use, and answers it.
    pub fn mark(&self, halvings: u8, change: impl FnOnce(&mut Use)) -> Option<Use> {
        let mut levels = self.levels.borrow_mut();
        let (_, used) = levels.iter_mut().find(|(level, _)| level.halvings == halvings)?;
        change(used);
        Some(*used)
    }

    /// All but the preview, each with its bytes.
    pub fn parts(&self) -> Vec<(Part, usize, Use)> {
        let playing = self.playback.borrow().byte_size(self.file.size());
        let levels = self.levels.borrow();
        let levels =
            levels.iter().map(|(it, used)| (Part::Level(it.halvings), it.byte_size(), *used));
        let levels = levels.filter(|part| part.1 > Level::PREVIEW_BYTES);
        levels
            .chain((playing > 0).then(|| (Part::Playback, playing, self.playback_use.get())))
            .collect()
    }

    pub fn release(&self, part: Part) {
        match part {
            Part::Level(halvings) => {
                self.levels.borrow_mut().retain(|it| it.0.halvings != halvings)
            }
            Part::Playback => self.playback.borrow_mut().release(),
        }
    }
}
