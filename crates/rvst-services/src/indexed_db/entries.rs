//! The table of entries, as a session sees it through its changes.

use rusqlite::{Connection, Result, TransactionBehavior, params};
use rvst_protocol::services::indexed_db::{KeySpan, Space};

use super::changes::{Changes, Edits};
use crate::sqlite::Format;

/// The version also covers what the bridge puts in keys and values (`web/indexed-db`).
pub(super) const FORMAT: Format = Format {
    application_id: i32::from_be_bytes(*b"RVID"),
    version: 1,
    // Values lie apart from the sorted keys, so that large ones do not slow a search.
    // The bridge has the spaces below 16 for its own lists.
    tables: "CREATE TABLE entries (
               space INTEGER NOT NULL, key TEXT NOT NULL, value BLOB NOT NULL, UNIQUE (space, key));
             CREATE TABLE spaces (last INTEGER NOT NULL);
             INSERT INTO spaces VALUES (15)",
};

const FORWARDS: &str =
    "SELECT key FROM entries WHERE space = ?1 AND key >= ?2 AND key < ?3 ORDER BY key";
const BACKWARDS: &str =
    "SELECT key FROM entries WHERE space = ?1 AND key >= ?2 AND key < ?3 ORDER BY key DESC";
const SET: &str = "INSERT INTO entries VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET value = ?3";

pub(super) struct Entries<'a> {
    pub connection: &'a mut Connection,
    pub changes: &'a mut Changes,
}

impl Entries<'_> {
    pub fn new_space(&self) -> Result<Space> {
        let work = self.connection.unchecked_transaction()?;
        let next = "UPDATE spaces SET last = last + 1 RETURNING last";
        let space = work.query_row(next, [], |row| row.get(0))?;
        work.commit().map(|()| space)
    }

    /// Visits the keys of a span in order, until there have been `limit`.
    pub fn scan(
        &self,
        KeySpan { space, from, to }: KeySpan,
        mut limit: u32,
        backwards: bool,
        mut visit: impl FnMut(&str),
    ) -> Result<()> {
        if from >= to {
            return Ok(());
        }
        let mut query = self.connection.prepare([FORWARDS, BACKWARDS][usize::from(backwards)])?;
        let rows = query.query_map(params![space, from, to], |row| row.get::<_, String>(0))?;
        let mut rows =
            rows.take(if self.changes.cleared.contains(&space) { 0 } else { usize::MAX });
        let none = Edits::new();
        let mut edits = self.changes.edits.get(&space).unwrap_or(&none).range(from..to);
        let mut next_edit = || if backwards { edits.next_back() } else { edits.next() };

        let (mut stored, mut edit) = (rows.next().transpose()?, next_edit());
        while limit > 0 {
            let is_before = |key: &String, other| if backwards { key > other } else { key < other };
            if let Some(key) =
                stored.as_ref().filter(|key| edit.is_none_or(|it| is_before(key, it.0)))
            {
                visit(key);
                limit -= 1;
                stored = rows.next().transpose()?;
                continue;
            }
            let Some((key, value)) = edit else { break };
            if stored.as_ref() == Some(key) {
                stored = rows.next().transpose()?;
            }
            if value.is_some() {
                visit(key);
                limit -= 1;
            }
            edit = next_edit();
        }
        Ok(())
    }

    /// Each value after its length.
    pub fn values(&self, space: Space, keys: &[String]) -> Result<Vec<u8>> {
        let mut packed = Vec::new();
        let mut add = |value: &[u8]| {
            packed.extend((value.len() as u32).to_be_bytes());
            packed.extend(value);
        };
        let select = "SELECT value FROM entries WHERE space = ?1 AND key = ?2";
        let mut query = self.connection.prepare(select)?;
        for key in keys {
            match self.changes.edits.get(&space).and_then(|edits| edits.get(key)) {
                Some(edited) => add(edited.as_deref().unwrap_or_default()),
                None if self.changes.cleared.contains(&space) => add(&[]),
                None => match query.query(params![space, key])?.next()? {
                    Some(row) => add(row.get_ref(0)?.as_bytes()?),
                    None => add(&[]),
                },
            }
        }
        Ok(packed)
    }

    pub fn commit(&mut self, waits_for_disk: bool) -> Result<()> {
        let changes = std::mem::take(self.changes);
        if changes.is_empty() {
            return Ok(());
        }
        let level = if waits_for_disk { "FULL" } else { "NORMAL" };
        self.connection.pragma_update(None, "synchronous", level)?;
        let work = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        for space in changes.cleared {
            work.execute("DELETE FROM entries WHERE space = ?1", [space])?;
        }
        let mut set = work.prepare(SET)?;
        let mut remove = work.prepare("DELETE FROM entries WHERE space = ?1 AND key = ?2")?;
        for (space, edits) in changes.edits {
            for (key, value) in edits {
                match value {
                    Some(value) => set.execute(params![space, key, value]),
                    None => remove.execute(params![space, key]),
                }?;
            }
        }
        drop((set, remove));
        work.commit()
    }
}
