//! What a session has changed and not yet committed.
//!
//! SQLite has one writer at a time, and IndexedDB any number on different stores. So changes wait
//! here, and reach the file in one short transaction.

use std::collections::{BTreeMap, BTreeSet};

use rvst_protocol::services::indexed_db::Space;

/// By key: the new value, or none if the entry is removed.
pub(super) type Edits = BTreeMap<String, Option<Vec<u8>>>;

/// About what an edit takes beside its key and its value.
const OVERHEAD: usize = 64;

#[derive(Default)]
pub(super) struct Changes {
    /// The spaces whose stored entries no longer count.
    pub cleared: BTreeSet<Space>,
    pub edits: BTreeMap<Space, Edits>,
    /// How many bytes the edits take.
    pub size: usize,
}

fn size_of(key_length: usize, value: &Option<Vec<u8>>) -> usize {
    OVERHEAD + key_length + value.as_ref().map_or(0, Vec::len)
}

impl Changes {
    pub fn edit(&mut self, space: Space, key: String, value: Option<Vec<u8>>) {
        let length = key.len();
        self.size += size_of(length, &value);
        let former = self.edits.entry(space).or_default().insert(key, value);
        self.size -= former.map_or(0, |former| size_of(length, &former));
    }

    pub fn clear(&mut self, space: Space) {
        let edits = self.edits.remove(&space).unwrap_or_default();
        self.size -= edits.iter().map(|(key, value)| size_of(key.len(), value)).sum::<usize>();
        self.cleared.insert(space);
    }

    pub fn is_empty(&self) -> bool {
        self.cleared.is_empty() && self.edits.is_empty()
    }
}
