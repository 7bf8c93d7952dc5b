//! The file, which the app's processes use by turns.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use rusqlite::Connection;

use super::entries::FORMAT;
use crate::folders::privacy;
use crate::sqlite::{self, Error};

/// A process has the turn for as long as it has a session.
#[derive(Default)]
pub(super) enum Turn {
    #[default]
    Unwanted,
    Awaited,
    Held(#[allow(dead_code, reason = "closing it ends the turn")] File),
    Failed(io::Error),
}

impl Turn {
    /// If another process has it, a thread waits and then calls `arrived`.
    pub fn take(file: &Path, arrived: impl FnOnce(Self) + Send + 'static) -> io::Result<Self> {
        file.parent().map(privacy::make_folder).transpose()?;
        let lock = privacy::file_options().append(true).open(sqlite::with_suffix(file, "-lock"))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self::Held(lock)),
            Err(TryLockError::Error(error)) => Err(error),
            Err(TryLockError::WouldBlock) => {
                let wait =
                    move || arrived(lock.lock().map_or_else(Self::Failed, |()| Self::Held(lock)));
                let thread = std::thread::Builder::new().name("rvst-indexed-db".to_owned());
                thread.spawn(wait).map(|_| Self::Awaited)
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Database {
    pub connection: Option<Connection>,
    /// Goes up whenever the entries may have changed by other hands.
    revision: u32,
    /// SQLite's count of other connections' commits, as of the last look.
    looked_at: Option<i64>,
}

impl Database {
    /// Opens the file, or memory if there is none, and answers the revision.
    pub fn refresh(&mut self, file: Option<&Path>, quota: Option<usize>) -> Result<u32, Error> {
        let connection = match self.connection.take().filter(|it| !sqlite::has_moved(it)) {
            Some(connection) => self.connection.insert(connection),
            None => {
                let opened = file.map_or_else(|| FORMAT.open_in_memory(), |it| FORMAT.open(it))?;
                if let Some(quota) = quota {
                    let size: u32 = opened.pragma_query_value(None, "page_size", |it| it.get(0))?;
                    opened.pragma_update(None, "max_page_count", quota as i64 / i64::from(size))?;
                }
                self.looked_at = None;
                self.connection.insert(opened)
            }
        };
        let version = connection.prepare("PRAGMA data_version")?.query_row([], |it| it.get(0))?;
        if self.looked_at != Some(version) {
            // A newer RVST may convert the file while it is open here.
            FORMAT.check(connection)?;
            self.looked_at = Some(version);
            self.revision += 1;
        }
        Ok(self.revision)
    }
}
