//! Counts and times what the passes do.

use std::time::Instant;

use rvst_core::ElementState;
use rvst_core::trace::{self, Track};
use rvst_tree::{Change, Document, Journal};
use serde_json::{Value, json};

use crate::Engine;

#[derive(Clone, Copy)]
pub(crate) enum Pass {
    Style,
    Layout,
    Paint,
}

/// Running totals since the engine started.
#[derive(Clone, Copy, Debug, Default)]
pub struct Activity {
    /// Elements whose computed style changed.
    pub restyled: u64,
    /// What the app did that adds and removes nothing: setting an attribute, checking a box, drawing, calling the desktop.
    pub effects: u64,
    /// Display lists that were made.
    pub frames: u64,
    /// Milliseconds of each pass since the last display list.
    running: [f64; 3],
    /// The same, for that list.
    last: [f64; 3],
}

impl Activity {
    pub(crate) fn record(&mut self, pass: Pass, started: Instant) {
        trace::record(Track::App, ["style", "layout", "display list"][pass as usize], started);
        self.running[pass as usize] += started.elapsed().as_secs_f64() * 1000.0;
        if matches!(pass, Pass::Paint) {
            self.last = std::mem::take(&mut self.running);
            self.frames += 1;
        }
    }

    pub(crate) fn note(&mut self, document: &Document, journal: &Journal, restyled: usize) {
        let passing = ElementState::HOVER
            | ElementState::ACTIVE
            | ElementState::FOCUS
            | ElementState::FOCUS_VISIBLE
            | ElementState::FOCUS_WITHIN;
        let is_effect = |change: &&Change| match change {
            Change::State { changed, .. } => !passing.contains(*changed),
            Change::Attribute { node, name, old } => document
                .element(*node)
                .is_some_and(|element| element.attribute(name) != old.as_deref()),
            other => matches!(other, Change::TopLayer { .. }),
        };
        self.effects += journal.changes.iter().filter(is_effect).count() as u64;
        self.restyled += restyled as u64;
    }
}

impl Engine {
    /// The times of the latest frame's passes, and the work done so far.
    pub fn performance(&mut self) -> Value {
        self.frame();
        let [style, layout, paint] =
            self.activity.last.map(|time| (time * 1000.0).round() / 1000.0);
        json!({
            "frame_count": self.activity.frames,
            "last_style_ms": style,
            "last_layout_ms": layout,
            "last_scene_build_ms": paint,
            "nodes": self.document.node_count(),
            "boxes": self.layout.tree().box_count(),
            "elements_restyled": self.activity.restyled,
            "elements_matched": self.styles.stats().matched,
            "boxes_laid_out": self.layout.stats().boxes_laid_out,
            "runs_shaped": self.text.runs_shaped(),
            "decoded_picture_bytes": self.media.images.decoding.held_bytes(),
            "pictures_left_blank": self.media.images.decoding.left_blank,
            "graphics_built": self.media.images.drawings.built,
            "graphics_painted": self.media.images.drawings.painted,
        })
    }
}
