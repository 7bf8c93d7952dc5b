//! Bounds the memory of decoded pictures that are not in view.

use std::rc::{Rc, Weak};

use super::decode::Allowance;
use super::raster::{Raster, Use};

/// Past this, those that have gone unused for longest are let go, all but their previews.
pub(super) const SPARE_BYTES: usize = 48 << 20;
/// Those that a canvas keeps drawing may take this much, since it has to wait for each decoding.
const CANVAS_BYTES: usize = 256 << 20;
const CANVAS_FRAMES: u64 = 2;
/// Counting goes through every picture, so it waits for this many new bytes.
const COUNTED_GROWTH: usize = 4 << 20;

pub(super) struct Budget {
    rasters: Vec<Weak<Raster>>,
    uses: u64,
    growth: usize,
    pub allowance: Allowance,
    /// Whether a picture has ever lacked its pixels.
    pub has_run_short: bool,
}

impl Default for Budget {
    fn default() -> Self {
        let allowance = Allowance::default();
        allowance.set(SPARE_BYTES / 2);
        Self { rasters: Vec::new(), uses: 0, growth: 0, allowance, has_run_short: false }
    }
}

impl Budget {
    /// The order of a use that is made now.
    pub fn next_use(&mut self) -> u64 {
        self.uses += 1;
        self.uses
    }

    /// Hears that a picture has new pixels.
    pub fn note(&mut self, raster: &Rc<Raster>, bytes: usize) {
        if !raster.is_listed.replace(true) {
            self.rasters.push(Rc::downgrade(raster));
        }
        self.growth += bytes;
    }

    /// The bytes of all that has been decoded, but for previews.
    pub fn held_bytes(&self) -> usize {
        let parts = self.rasters.iter().filter_map(Weak::upgrade).flat_map(|raster| raster.parts());
        parts.map(|(_, bytes, _)| bytes).sum()
    }

    /// `frame` is the latest that has been painted whole.
    pub fn enforce(&mut self, frame: u64) {
        if self.growth < COUNTED_GROWTH {
            return;
        }
        self.rasters.retain(|raster| raster.strong_count() > 0);
        let mut spare = Vec::new();
        for raster in self.rasters.iter().filter_map(Weak::upgrade) {
            let parts = raster.parts().into_iter().filter(|part| part.2.shown_in != Some(frame));
            spare.extend(parts.map(|(part, bytes, used)| (raster.clone(), part, bytes, used)));
        }
        spare.sort_unstable_by_key(|(.., used)| used.order);
        let mut total: usize = spare.iter().map(|(_, _, bytes, _)| bytes).sum();
        // The newest is about to be drawn.
        spare.pop();
        let is_on_canvas = |used: Use| used.drawn_in.is_some_and(|at| at + CANVAS_FRAMES >= frame);
        for (raster, part, bytes, used) in spare {
            if total > if is_on_canvas(used) { CANVAS_BYTES } else { SPARE_BYTES } {
                raster.release(part);
                (total, self.has_run_short) = (total - bytes, true);
            }
        }
        self.growth = 0;
        self.allowance.set((SPARE_BYTES / 2).saturating_sub(total));
    }
}
