//! The pictures that a page shows: where each one stands in loading, and what each element shows.

mod budget;
mod canvas;
mod decode;
mod decoding;
mod level;
mod natural;
mod picture;
mod playback;
mod raster;
mod vector;

use std::rc::Rc;

pub use canvas::CanvasPixels;
pub use decode::{Allowance, Opened, PictureError, open};
pub use decoding::{DecodeJob, Decoded, Decoding, Purpose};
pub use natural::Natural;
pub(crate) use picture::bitmap_brush;
pub use picture::{Picture, Sampling, shown_url};
use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use vello_cpu::Pixmap;

use crate::svg::Drawings;
use rvst_display_list::{Bitmap, DisplayList};

/// When files of so many bytes have been stored, those that no style names are let go.
const CACHE_BYTES: usize = 32 << 20;
/// What an address counts for by itself.
const ENTRY_BYTES: usize = 1024;
const KEPT_TILES: usize = 32;

/// Draws a list to pixels. It comes from the renderer, which this crate lies below.
pub type Rasterizer = Box<dyn FnMut(&DisplayList) -> Pixmap>;

struct Entry {
    /// None while it loads, or when that failed.
    picture: Option<Picture>,
    used_in: u64,
}

/// The store of pictures.
pub struct Images {
    /// Those of a view transition.
    pub captures: crate::Captures,
    by_url: FxHashMap<Rc<str>, Entry>,
    wanted: Vec<Rc<str>>,
    /// About how many bytes have been stored since the last sweep.
    growth: usize,
    shown: FxHashMap<NodeId, Picture>,
    /// What elements showed before, until what they show now has been decoded.
    replaced: FxHashMap<NodeId, Picture>,
    /// The decoded pixels.
    pub decoding: Decoding,
    tiles: Vec<(DisplayList, Bitmap)>,
    rasterizer: Rasterizer,
    frame: u64,
    pub(crate) time: f64,
    pub(crate) device_scale: f64,
    pub(crate) next_change: Option<f64>,
    /// The content of inline `svg` elements, or of the SVG file that is being drawn.
    pub drawings: Drawings,
    /// What each `iframe` shows.
    pub frames: FxHashMap<NodeId, std::sync::Arc<DisplayList>>,
}

impl Images {
    /// An empty store.
    pub fn new(rasterizer: Rasterizer) -> Self {
        let (by_url, shown, replaced, decoding) = Default::default();
        Self {
            captures: crate::Captures::default(),
            by_url,
            wanted: Vec::new(),
            growth: 0,
            shown,
            replaced,
            decoding,
            tiles: Vec::new(),
            rasterizer,
            frame: 0,
            time: 0.0,
            device_scale: 1.0,
            next_change: None,
            drawings: Drawings::default(),
            frames: FxHashMap::default(),
        }
    }

    /// Starts painting a frame at this time, in milliseconds.
    pub fn begin_frame(&mut self, time: f64, device_scale: f32) {
        self.device_scale = device_scale.into();
        self.decoding.begin_frame();
        (self.frame, self.time, self.next_change) = (self.frame + 1, time, None);
    }

    /// Whether enough has been stored for a [sweep](Self::sweep).
    pub fn is_sweep_due(&self) -> bool {
        self.growth > CACHE_BYTES
    }

    /// Forgets the addresses that the latest frame did not use, except those that are still named.
    pub fn sweep(&mut self, is_named: impl Fn(&str) -> bool) {
        self.by_url.retain(|url, entry| entry.used_in == self.frame || is_named(url));
        self.growth = 0;
    }

    /// When an animated picture in the latest frame moves on.
    pub fn next_change(&self) -> Option<f64> {
        self.next_change
    }

    /// The picture at an address. One that is not known yet becomes wanted.
    pub fn by_url(&mut self, url: &Rc<str>) -> Option<Picture> {
        // As in a browser, an SVG file shows only the pictures that are inside it.
        if self.drawings.is_file && !url.starts_with("data:") {
            return None;
        }
        let entry = self.by_url.entry(url.clone()).or_insert_with(|| {
            self.wanted.push(url.clone());
            self.growth += ENTRY_BYTES;
            Entry { picture: None, used_in: 0 }
        });
        entry.used_in = self.frame;
        entry.picture.clone()
    }

    /// The picture at an address, if it has been loaded.
    pub fn cached(&self, url: &str) -> Option<Picture> {
        self.by_url.get(url)?.picture.clone()
    }

    /// Whether a picture has loaded, has failed or is on its way to be painted.
    pub fn was_asked_for(&self, url: &str) -> bool {
        self.by_url.contains_key(url)
    }

    /// The addresses that painting has asked for since the last call.
    pub fn take_wanted(&mut self) -> Vec<Rc<str>> {
        std::mem::take(&mut self.wanted)
    }

    /// Forgets an address that the latest frame did not ask for, and says whether it did.
    pub fn forget_unless_painted(&mut self, url: &str) -> bool {
        let is_stale = self.by_url.get(url).is_none_or(|entry| entry.used_in != self.frame);
        if is_stale {
            self.by_url.remove(url);
        }
        is_stale
    }

    /// Stores a picture that has been loaded.
    pub fn finish(&mut self, url: &str, picture: Picture) {
        self.growth += picture.byte_size() + url.len();
        let used_in = self.by_url.get(url).map_or(0, |entry| entry.used_in);
        self.by_url.insert(url.into(), Entry { picture: Some(picture), used_in });
    }

    /// Sets what an element shows.
    pub fn show(&mut self, node: NodeId, picture: Option<Picture>) {
        let may_wait = picture.as_ref().is_some_and(Picture::is_encoded);
        let old = match picture {
            Some(picture) => self.shown.insert(node, picture),
            None => self.shown.remove(&node),
        };
        match old.filter(|_| may_wait) {
            Some(old) => _ = self.replaced.entry(node).or_insert(old),
            None => self.drop_replaced(node),
        }
    }

    /// What an element goes on showing while its new picture has no pixels.
    pub(crate) fn replaced(&self, node: NodeId) -> Option<Picture> {
        self.replaced.get(&node).cloned()
    }

    pub(crate) fn drop_replaced(&mut self, node: NodeId) {
        if !self.replaced.is_empty() {
            self.replaced.remove(&node);
        }
    }

    /// Lets go of what these nodes showed.
    pub fn forget(&mut self, nodes: &[NodeId]) {
        if !self.shown.is_empty() {
            nodes.iter().for_each(|&node| self.show(node, None));
        }
    }

    /// What an element shows.
    pub fn of_node(&self, node: NodeId) -> Option<Picture> {
        self.shown.get(&node).filter(|_| !self.drawings.is_file).cloned()
    }

    /// The pixels of a list. An equal list gives the same bitmap, so that it damages nothing.
    pub fn rasterize(&mut self, list: DisplayList) -> Bitmap {
        let known = self
            .tiles
            .iter()
            .position(|(other, _)| *other == list)
            .map(|at| self.tiles.remove(at).1);
        let bitmap = known.unwrap_or_else(|| Bitmap::new((self.rasterizer)(&list)));
        self.tiles.truncate(KEPT_TILES - 1);
        self.tiles.insert(0, (list, bitmap.clone()));
        bitmap
    }
}
