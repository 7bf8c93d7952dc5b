//! SQLite's errors as script sees them.

use std::path::Path;

use rusqlite::ErrorCode as Sqlite;
use rvst_protocol::services::sql::SqlErrorCode::{self, *};
use rvst_protocol::{Error, ErrorCode};

pub(super) fn refusal(code: SqlErrorCode, text: &str) -> Error {
    Error::new(ErrorCode::Sql(code), format!("{code:?}: {text}"))
}

/// The file is named if it is what could not be opened.
pub(super) fn translate(error: rusqlite::Error, opening: Option<&Path>) -> Error {
    let code = match error.sqlite_error_code() {
        Some(Sqlite::OperationAborted | Sqlite::OperationInterrupted) => SQLITE_ABORT,
        Some(Sqlite::DatabaseBusy | Sqlite::DatabaseLocked) => SQLITE_BUSY,
        Some(Sqlite::CannotOpen) => SQLITE_CANTOPEN,
        Some(Sqlite::ConstraintViolation) => SQLITE_CONSTRAINT,
        Some(Sqlite::DatabaseCorrupt) => SQLITE_CORRUPT,
        Some(Sqlite::DiskFull) => SQLITE_FULL,
        Some(Sqlite::SystemIoFailure) => SQLITE_IOERR,
        Some(Sqlite::TypeMismatch) => SQLITE_MISMATCH,
        Some(Sqlite::NotADatabase) => SQLITE_NOTADB,
        Some(Sqlite::ReadOnly) => SQLITE_READONLY,
        Some(Sqlite::TooBig) => SQLITE_TOOBIG,
        _ => SQLITE_ERROR,
    };
    match opening {
        Some(file) => refusal(code, &format!("cannot open {}: {error}", file.display())),
        None => refusal(code, &error.to_string()),
    }
}
