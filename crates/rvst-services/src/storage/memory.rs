//! The items of a run that keeps nothing, which its pages share all the same.

use serde_json::{Map, Value};

use super::Items;
use super::database::Change;
use super::store::Revision;

#[derive(Default)]
pub(super) struct Memory {
    /// A map that keeps its order.
    items: Map<String, Value>,
    revision: Revision,
}

impl Memory {
    /// Every item, unless a page that has `seen` so much knows them already.
    pub(super) fn load(&self, seen: &mut Revision) -> Option<Items> {
        let item =
            |(key, value): (&String, &Value)| Some((key.clone(), value.as_str()?.to_owned()));
        let is_stale = std::mem::replace(seen, self.revision) != self.revision;
        is_stale.then(|| self.items.iter().filter_map(item).collect())
    }

    pub(super) fn write(&mut self, change: Change, seen: &mut Revision) {
        match change {
            Change::Set { key, value } => drop(self.items.insert(key, value.into())),
            Change::Remove { key } => drop(self.items.shift_remove(&key)),
            Change::Clear => self.items.clear(),
        }
        self.revision.advance(seen);
    }
}
