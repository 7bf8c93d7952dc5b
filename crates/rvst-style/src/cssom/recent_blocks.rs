//! The blocks that script has lately used, kept parsed so that an edit reads only its own value.

use rustc_hash::FxHashMap;

use super::Declarations;

/// Past this much text, the blocks that were not used since the last time are dropped.
const MOST_BYTES: usize = 128 << 10;

/// Parsed blocks, by their text.
#[derive(Default)]
pub struct RecentBlocks {
    newer: FxHashMap<String, Declarations>,
    older: FxHashMap<String, Declarations>,
    bytes: usize,
}

impl RecentBlocks {
    /// Hands over the block of a text, for [`Self::keep`] to take back.
    pub fn take(&mut self, text: &str) -> Declarations {
        let newer = self.newer.remove(text).inspect(|_| self.bytes -= text.len());
        newer.or_else(|| self.older.remove(text)).unwrap_or_else(|| Declarations::parse(text))
    }

    /// Keeps a block that `text` parses to.
    pub fn keep(&mut self, text: String, block: Declarations) {
        if self.bytes > MOST_BYTES {
            (self.older, self.bytes) = (std::mem::take(&mut self.newer), 0);
        }
        let length = text.len();
        if self.newer.insert(text, block).is_none() {
            self.bytes += length;
        }
    }

    /// Answers a question about the block of a text.
    pub fn read<T>(&mut self, text: String, ask: impl FnOnce(&mut Declarations) -> T) -> T {
        let mut block = self.take(&text);
        let answer = ask(&mut block);
        self.keep(text, block);
        answer
    }
}
