//! `__rvst.sql`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::Bytes;
use crate::service::service;

service! {
    /// Runs SQLite, on a thread for each database. A `settled` message answers each job.
    Sql {
        /// The job's number names the database from then on.
        json open(job: u32, path: PathBuf);
        /// Runs statements. Their outcome can be taken once the job has settled.
        json execute(job: u32, database: u32, query: SqlQuery) with blobs;
        /// The outcome, without its blobs.
        json take(job: u32) -> SqlOutcome;
        /// The blobs of the outcome that was last taken.
        json take_blobs() -> Bytes;
        /// Closes it, after what is queued.
        json close(job: u32, database: u32);
    }
}

/// Some SQL and its parameters.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SqlQuery {
    /// It may hold several statements only if there are no parameters.
    pub text: String,
    /// The values to bind.
    pub parameters: SqlParameters,
    /// Whether to keep the rows.
    pub wants_rows: bool,
    /// Whether it must fail if SQLite has rolled the transaction back on its own.
    pub is_in_transaction: bool,
}

/// Values by position or by name.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum SqlParameters {
    Positional(Vec<SqlValue>),
    Named(BTreeMap<String, SqlValue>),
}

/// One of SQLite's values.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum SqlValue {
    Null,
    /// One that a script's number holds exactly.
    Integer(#[cfg_attr(feature = "typescript", ts(type = "number"))] i64),
    Text(String),
    /// Any integer, in decimal digits.
    Big {
        integer: String,
    },
    /// As text, since JSON has no infinity and its readers round differently.
    Real {
        real: String,
    },
    /// A range of the bytes that travel beside it.
    Blob {
        start: usize,
        end: usize,
    },
}

/// What a query gave.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct SqlOutcome {
    pub columns: Vec<String>,
    /// Row after row.
    pub values: Vec<SqlValue>,
    pub changes: f64,
    pub last_insert_id: SqlValue,
}

/// Why SQLite refused, by its own name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, non_camel_case_types, reason = "they are SQLite's")]
pub enum SqlErrorCode {
    SQLITE_ABORT,
    SQLITE_BUSY,
    SQLITE_CANTOPEN,
    SQLITE_CONSTRAINT,
    SQLITE_CORRUPT,
    SQLITE_ERROR,
    SQLITE_FULL,
    SQLITE_IOERR,
    SQLITE_MISMATCH,
    SQLITE_MISUSE,
    SQLITE_NOTADB,
    SQLITE_RANGE,
    SQLITE_READONLY,
    SQLITE_TOOBIG,
}
