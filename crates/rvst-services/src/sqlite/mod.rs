//! What the SQLite files in the data folder have in common.

#[cfg(any(target_os = "linux", target_os = "macos"))]
mod locks;

use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE;
use rusqlite::{Connection, OpenFlags, TransactionBehavior, ffi};

use crate::folders::privacy;

/// How long to wait for another instance's write.
const BUSY_PATIENCE: Duration = Duration::from_secs(5);

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("it has format {0}, from a newer version of RVST")]
    Newer(i32),
    #[error("it holds some other kind of data")]
    Foreign,
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Sqlite(#[from] rusqlite::Error),
}

/// A kind of file. Both numbers stand in its header.
pub(crate) struct Format {
    pub application_id: i32,
    pub version: i32,
    /// The statements that fill an empty file.
    pub tables: &'static str,
}

impl Format {
    /// Opens a file, and makes it if it is missing. One that is not of this format is left as it is.
    pub fn open(&self, file: &Path) -> Result<Connection, Error> {
        file.parent().map(privacy::make_folder).transpose()?;
        if !file.try_exists()? {
            // SQLite gives its side files the mode of this one.
            privacy::file_options().append(true).open(file)?;
        }
        let mut connection = connect(file, OpenFlags::default())?;
        let is_empty = self.check(&connection)?;
        connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
        if is_empty {
            connection.pragma_update(None, "auto_vacuum", "FULL")?;
        }
        // With the log, a commit waits for no disk and still survives the end of the process.
        connection.execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
             PRAGMA journal_size_limit = 4194304;",
        )?;
        if is_empty {
            self.fill(&mut connection)?;
        }
        Ok(connection)
    }

    pub fn open_in_memory(&self) -> Result<Connection, Error> {
        let mut connection = Connection::open_in_memory()?;
        self.fill(&mut connection)?;
        Ok(connection)
    }

    /// Fails unless the file has this format or is empty, and says whether it is empty.
    pub fn check(&self, connection: &Connection) -> Result<bool, Error> {
        let header = "SELECT * FROM pragma_application_id, pragma_user_version,
                      (SELECT count(*) FROM sqlite_schema)";
        let read = |row: &rusqlite::Row<'_>| <(i32, i32, u32)>::try_from(row);
        match connection.prepare(header)?.query_row([], read)? {
            (0, 0, 0) => Ok(true),
            (id, version, _) if id != self.application_id || version < 1 => Err(Error::Foreign),
            (_, version, _) if version > self.version => Err(Error::Newer(version)),
            _ => Ok(false),
        }
    }

    fn fill(&self, connection: &mut Connection) -> Result<(), Error> {
        let Self { application_id, version, tables } = self;
        let work = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        // Another instance may have been quicker.
        if self.check(&work)? {
            work.execute_batch(&format!(
                "{tables}; PRAGMA application_id = {application_id}; PRAGMA user_version = {version}"
            ))?;
        }
        Ok(work.commit()?)
    }
}

/// The connection changes nothing until it is told to.
pub(crate) fn connect(file: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    locks::install();
    let connection = Connection::open_with_flags(file, flags)?;
    connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
    connection.busy_timeout(BUSY_PATIENCE)?;
    Ok(connection)
}

/// Whether the file has been deleted or replaced, so that nobody would find what is written to it.
#[allow(unsafe_code, reason = "rusqlite has no call for this")]
pub(crate) fn has_moved(connection: &Connection) -> bool {
    let mut moved: std::ffi::c_int = 0;
    let (question, answer) = (ffi::SQLITE_FCNTL_HAS_MOVED, (&raw mut moved).cast());
    // SAFETY: the connection is open, and this question's answer is an `int`.
    unsafe { ffi::sqlite3_file_control(connection.handle(), c"main".as_ptr(), question, answer) };
    moved != 0
}

pub(crate) fn with_suffix(file: &Path, suffix: &str) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
