//! The table of cookies.

use rusqlite::{Connection, Result, Row, params};

use super::cookie::Cookie;
use crate::sqlite::Format;

pub(super) const FORMAT: Format = Format {
    application_id: i32::from_be_bytes(*b"RVCK"),
    version: 1,
    tables: "CREATE TABLE cookies (
               site TEXT NOT NULL, domain TEXT NOT NULL, is_host_only INTEGER NOT NULL,
               path TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL,
               is_secure INTEGER NOT NULL, expires INTEGER, created INTEGER NOT NULL,
               UNIQUE (site, domain, is_host_only, path, name))",
};

/// Chromium's limits. Beyond them, the cookies that were set longest ago go.
const MAX_PER_SITE: u32 = 180;
const MAX_IN_ALL: u32 = 3300;

/// A cookie, and when the first of its name was set, in microseconds since 1970.
pub(super) type Stored = (Cookie, i64);

/// With no site, the cookies of all.
pub(super) fn read(table: &Connection, site: Option<&str>, now: i64) -> Result<Vec<Stored>> {
    let stored = |row: &Row<'_>| {
        let (domain, is_host_only, path, name, value, is_secure, expires, created) =
            row.try_into()?;
        Ok((Cookie { domain, is_host_only, path, name, value, is_secure, expires }, created))
    };
    let select = "SELECT domain, is_host_only, path, name, value, is_secure, expires, created
                  FROM cookies WHERE (expires IS NULL OR expires > ?2)";
    // Two statements, so that the usual one can use the index.
    let filter = if site.is_some() { "site = ?1" } else { "?1 IS NULL" };
    table
        .prepare(&format!("{select} AND {filter}"))?
        .query_map(params![site, now], stored)?
        .collect()
}

pub(super) fn remove(table: &Connection, site: &str, cookie: &Cookie) -> Result<()> {
    let Cookie { domain, is_host_only, path, name, .. } = cookie;
    let delete =
        "DELETE FROM cookies WHERE (site, domain, is_host_only, path, name) = (?1, ?2, ?3, ?4, ?5)";
    table.execute(delete, params![site, domain, is_host_only, path, name]).map(drop)
}

pub(super) fn write(table: &Connection, site: &str, stored: &Stored, now: i64) -> Result<()> {
    let (Cookie { domain, is_host_only, path, name, value, is_secure, expires }, created) = stored;
    let work = table.unchecked_transaction()?;
    work.execute(
        "REPLACE INTO cookies VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
        params![site, domain, is_host_only, path, name, value, is_secure, expires, created],
    )?;
    work.execute(
        "DELETE FROM cookies WHERE expires <= ?1
           OR rowid IN (SELECT rowid FROM cookies WHERE site = ?2 ORDER BY rowid DESC LIMIT -1 OFFSET ?3)
           OR rowid IN (SELECT rowid FROM cookies ORDER BY rowid DESC LIMIT -1 OFFSET ?4)",
        params![now, site, MAX_PER_SITE, MAX_IN_ALL],
    )?;
    work.commit()
}
