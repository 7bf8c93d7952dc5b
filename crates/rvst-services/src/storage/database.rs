//! The table of items.
//!
//! A key or a value is `TEXT`. One with a lone surrogate is a `BLOB` that holds its JSON literal.

use rusqlite::types::{Value, ValueRef};
use rusqlite::{Connection, Result, TransactionBehavior};

use super::Items;

/// "RVST", in the file's header.
pub(super) const APPLICATION_ID: i32 = 0x5256_5354;
pub(super) const FORMAT_VERSION: i32 = 1;

const SET: &str = "INSERT INTO items VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2";

pub(super) enum Change {
    Set { key: String, value: String },
    Remove { key: String },
    Clear,
}

pub(super) struct Database {
    connection: Connection,
    /// SQLite's count of other connections' commits, as of the last look.
    looked_at: Option<i64>,
}

impl Database {
    pub fn new(connection: Connection) -> Self {
        Self { connection, looked_at: None }
    }

    /// Makes the table in an empty file.
    pub fn create(&mut self, items: &Items) -> Result<()> {
        let work = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        work.execute_batch(&format!(
            "CREATE TABLE items (key TEXT PRIMARY KEY NOT NULL, value TEXT NOT NULL);
             PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION};"
        ))?;
        for (key, value) in items {
            work.execute(SET, [stored(key), stored(value)])?;
        }
        work.commit()
    }

    /// Whether another instance has committed since the last call.
    pub fn has_changed(&mut self) -> Result<bool> {
        let version = self.connection.pragma_query_value(None, "data_version", |row| row.get(0))?;
        Ok(self.looked_at.replace(version) != Some(version))
    }

    /// A newer RVST may convert the file while it is open here.
    pub fn is_still_ours(&self) -> bool {
        let version = || self.connection.pragma_query_value(None, "user_version", |row| row.get(0));
        !crate::sqlite::has_moved(&self.connection) && version() == Ok(FORMAT_VERSION)
    }

    pub fn items(&self) -> Result<Items> {
        let mut query = self.connection.prepare("SELECT key, value FROM items ORDER BY rowid")?;
        query
            .query_map([], |row| Ok((literal(row.get_ref(0)?), literal(row.get_ref(1)?))))?
            .collect()
    }

    pub fn write(&mut self, change: &Change) -> Result<()> {
        let work = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        match change {
            Change::Set { key, value } => work.execute(SET, [stored(key), stored(value)]),
            Change::Remove { key } => {
                work.execute("DELETE FROM items WHERE key = ?1", [stored(key)])
            }
            Change::Clear => work.execute("DELETE FROM items", []),
        }?;
        work.commit()
    }
}

fn stored(literal: &str) -> Value {
    serde_json::from_str(literal).map_or_else(|_| Value::Blob(literal.into()), Value::Text)
}

pub(super) fn literal(stored: ValueRef<'_>) -> String {
    let text = String::from_utf8_lossy(stored.as_bytes().unwrap_or_default());
    let is_literal = matches!(stored, ValueRef::Blob(_))
        && text.starts_with('"')
        && serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
    if is_literal { text.into_owned() } else { serde_json::Value::from(text).to_string() }
}
