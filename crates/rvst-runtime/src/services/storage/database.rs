//! The table of items.
//!
//! A key or a value is `TEXT`. One with a lone surrogate is a `BLOB` that holds its JSON literal.

use std::collections::HashMap;

use rusqlite::types::{Value, ValueRef};
use rusqlite::{Connection, Result, TransactionBehavior};

/// Changes that go in together: first the clearing, then the items.
#[derive(Default)]
pub(super) struct Changes {
    pub clears: bool,
    pub items: HashMap<String, Option<String>>,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        !self.clears && self.items.is_empty()
    }
}

pub(super) struct Database {
    connection: Connection,
    /// SQLite's count of other connections' commits, as of the last read.
    read_at: Option<i64>,
}

impl Database {
    pub fn new(connection: Connection) -> Self {
        Self { connection, read_at: None }
    }

    pub fn read_if_changed(&mut self) -> Result<Option<Vec<(String, String)>>> {
        let version = self.connection.pragma_query_value(None, "data_version", |row| row.get(0))?;
        if self.read_at == Some(version) {
            return Ok(None);
        }
        let mut query = self.connection.prepare("SELECT key, value FROM items ORDER BY rowid")?;
        let rows =
            query.query_map([], |row| Ok((literal(row.get_ref(0)?), literal(row.get_ref(1)?))));
        let items = rows?.collect::<Result<_>>()?;
        self.read_at = Some(version);
        Ok(Some(items))
    }

    pub fn write(&mut self, changes: &Changes) -> Result<()> {
        let work = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        if changes.clears {
            work.execute("DELETE FROM items", [])?;
        }
        for (key, value) in &changes.items {
            match value {
                Some(value) => work.execute(
                    "INSERT INTO items VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2",
                    [stored(key), stored(value)],
                ),
                None => work.execute("DELETE FROM items WHERE key = ?1", [stored(key)]),
            }?;
        }
        work.commit()
    }
}

fn stored(literal: &str) -> Value {
    serde_json::from_str(literal).map_or_else(|_| Value::Blob(literal.into()), Value::Text)
}

fn literal(stored: ValueRef<'_>) -> String {
    let text = String::from_utf8_lossy(stored.as_bytes().unwrap_or_default());
    let is_literal = matches!(stored, ValueRef::Blob(_))
        && text.starts_with('"')
        && serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
    if is_literal { text.into_owned() } else { serde_json::Value::from(text).to_string() }
}
