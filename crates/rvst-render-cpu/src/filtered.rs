//! The latest results of blurring, by the pixels that went in.
//!
//! A blurred layer that only scrolls or fades, or that something else moves over, is the same in each
//! frame. Drawing it plain and comparing takes a fraction of the time of blurring it again.

use rvst_display_list::{Bitmap, Filter, PixelRect};
use vello_cpu::Pixmap;

use crate::blur::grid_of;
use crate::filters::{self, Edges};
use crate::graph::Draw;

const MAX_PIXELS: usize = 1 << 20;
/// What an entry counts for besides its pixels, which bounds the search.
const ENTRY_PIXELS: usize = 4096;
/// A frame has at most this many damaged rectangles, and each is a pass.
const KEPT_PASSES: u64 = 8;

struct Entry {
    source: Pixmap,
    chain: Vec<Filter>,
    edges: Edges,
    corner: (i32, i32),
    result: Bitmap,
    used_in: u64,
}

fn cost(pixmap: &Pixmap) -> usize {
    pixmap.data().len() + ENTRY_PIXELS
}

#[derive(Default)]
pub(crate) struct Filtered {
    entries: Vec<Entry>,
    pass: u64,
    pub made: u64,
}

impl Filtered {
    pub fn begin_pass(&mut self) {
        self.pass += 1;
        self.entries.retain(|entry| entry.used_in + KEPT_PASSES >= self.pass);
    }

    /// `area` is where the picture lies on the surface.
    pub fn apply(
        &mut self,
        mut pixmap: Pixmap,
        area: PixelRect,
        chain: &[Filter],
        edges: Edges,
        draw: Draw,
    ) -> Bitmap {
        let corner = (area.left, area.top);
        let is_same = |entry: &&mut Entry| {
            (entry.source.width(), entry.edges) == (pixmap.width(), edges)
                && is_alike(&entry.chain, chain)
                && share_grid(entry.corner, corner, chain)
                && entry.source.data_as_u8_slice() == pixmap.data_as_u8_slice()
        };
        if let Some(entry) = self.entries.iter_mut().find(is_same) {
            entry.used_in = self.pass;
            return entry.result.clone();
        }
        let is_slow = Filter::reach(chain) > 0 || matches!(chain, [Filter::Graph(_)]);
        let is_kept = is_slow && self.make_room(cost(&pixmap));
        let source = is_kept.then(|| pixmap.clone());
        filters::apply(&mut pixmap, area, chain, edges, draw);
        self.made += 1;
        let result = Bitmap::new(pixmap);
        self.entries.extend(source.map(|source| {
            let (chain, result) = (chain.to_vec(), result.clone());
            Entry { source, chain, edges, corner, result, used_in: self.pass }
        }));
        result
    }

    /// What this pass or the last has used stays, or a frame with more than fits would keep nothing.
    fn make_room(&mut self, needed: usize) -> bool {
        let fits = |entries: &[Entry]| {
            entries.iter().map(|entry| cost(&entry.source)).sum::<usize>() + needed <= MAX_PIXELS
        };
        if !fits(&self.entries) {
            self.entries.retain(|entry| entry.used_in + 1 >= self.pass);
        }
        fits(&self.entries)
    }
}

/// A graph works on pixels of its own, wherever those are then put.
fn is_alike(a: &[Filter], b: &[Filter]) -> bool {
    match (a, b) {
        ([Filter::Graph(a)], [Filter::Graph(b)]) => a.steps == b.steps,
        _ => a == b,
    }
}

/// Whether the chain treats a picture alike at both places.
fn share_grid(a: (i32, i32), b: (i32, i32), chain: &[Filter]) -> bool {
    chain.iter().all(|filter| match *filter {
        Filter::Blur(sigma) | Filter::DropShadow { sigma, .. } => {
            let grid = grid_of(sigma) as i32;
            (a.0 - b.0) % grid == 0 && (a.1 - b.1) % grid == 0
        }
        Filter::Matrix(_) => true,
        Filter::Graph(_) => a == b,
    })
}
