//! Shaped strings, shared by all who show the same text in the same font.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::Shaped;

/// How many bytes of text that nobody shows are kept, each entry counting for a little more.
const SPARE_BYTES: usize = 128 * 1024;
const ENTRY_OVERHEAD: usize = 24;

/// Holds what is in use, plus at most as much again and a fixed spare.
#[derive(Default)]
pub(crate) struct ShapeCache {
    by_font: FxHashMap<(u64, bool), FxHashMap<Rc<str>, Rc<Shaped>>>,
    bytes: usize,
    bytes_in_use: usize,
}

impl ShapeCache {
    pub fn get(&self, font: u64, text: &str, rtl: bool) -> Option<&Rc<Shaped>> {
        self.by_font.get(&(font, rtl))?.get(text)
    }

    pub fn insert(&mut self, font: u64, shaped: Rc<Shaped>) {
        if self.bytes > 2 * self.bytes_in_use + SPARE_BYTES {
            self.sweep();
        }
        self.bytes += shaped.text.len() + ENTRY_OVERHEAD;
        self.by_font.entry((font, shaped.rtl)).or_default().insert(shaped.text.clone(), shaped);
    }

    pub fn len(&self) -> usize {
        self.by_font.values().map(FxHashMap::len).sum()
    }

    /// Drops what nobody else holds.
    pub fn sweep(&mut self) {
        self.by_font.retain(|_, entries| {
            entries.retain(|_, shaped| Rc::strong_count(shaped) > 1);
            entries.shrink_to(entries.len() * 2);
            !entries.is_empty()
        });
        let texts = self.by_font.values().flat_map(FxHashMap::keys);
        self.bytes = texts.map(|text| text.len() + ENTRY_OVERHEAD).sum();
        self.bytes_in_use = self.bytes;
    }
}
