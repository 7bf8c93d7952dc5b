//! Opens the storage file, and puts one that cannot be used out of harm's way.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::database::Database;
use crate::output;

/// "RVST", in the file's header.
const APPLICATION_ID: i32 = 0x5256_5354;
const FORMAT_VERSION: i32 = 1;
/// How long to wait for another instance's write.
const BUSY_PATIENCE: Duration = Duration::from_secs(5);

/// What is wrong with a file: a word for its new name, and a clause for the warning.
type Flaw = (&'static str, String);

enum Content {
    Nothing,
    Items,
    Unusable(Flaw),
}

pub(super) fn open(file: &Path) -> Result<Database, String> {
    // Instances that start together take turns, so that one alone makes or moves the file.
    let connection = match take_turn(file) {
        Ok(_turn) => open_for_writing(file),
        Err(error) if error.kind() == io::ErrorKind::StorageFull => Err(error.to_string()),
        Err(error) => open_for_reading(file).ok_or(error.to_string()),
    };
    connection.map(Database::new)
}

fn take_turn(file: &Path) -> io::Result<File> {
    file.parent().map(fs::create_dir_all).transpose()?;
    let turn =
        File::options().create(true).append(true).read(true).open(with_suffix(file, "-lock"))?;
    turn.lock()?;
    Ok(turn)
}

fn open_for_writing(file: &Path) -> Result<Connection, String> {
    let failed = |error: rusqlite::Error| error.to_string();
    let connection = Connection::open(file).map_err(failed)?;
    match examine(&connection).map_err(failed)? {
        Content::Unusable((word, cause)) => {
            drop(connection);
            let aside = set_aside(file, word).map_err(|error| format!("{cause}, and {error}"))?;
            let (file_name, aside) = (file.display(), aside.display());
            output::log(&format!(
                "rvst: localStorage starts empty: {file_name} {cause}. It is kept as {aside}"
            ));
            Connection::open(file).and_then(|fresh| prepare(fresh, true)).map_err(failed)
        }
        content => prepare(connection, matches!(content, Content::Nothing)).map_err(failed),
    }
}

/// For a disk that cannot be written to, where SQLite may be unable to make its own side files.
fn open_for_reading(file: &Path) -> Option<Connection> {
    let address = url::Url::from_file_path(std::path::absolute(file).ok()?).ok()?;
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    ["", "?immutable=1"].into_iter().find_map(|query| {
        let connection = Connection::open_with_flags(format!("{address}{query}"), flags).ok()?;
        matches!(examine(&connection), Ok(Content::Items)).then_some(connection)
    })
}

/// Looks without changing anything.
fn examine(connection: &Connection) -> rusqlite::Result<Content> {
    connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
    connection.busy_timeout(BUSY_PATIENCE)?;
    let damaged = |cause: &str| Content::Unusable(("damaged", format!("is damaged ({cause})")));
    let number = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    let look = || {
        Ok(match (number("application_id")?, number("user_version")?) {
            (0, 0) if number("schema_version")? == 0 => Content::Nothing,
            (APPLICATION_ID, FORMAT_VERSION) => {
                connection.prepare("SELECT key, value FROM items")?;
                let verdict: String =
                    connection.pragma_query_value(None, "quick_check", |row| row.get(0))?;
                if verdict == "ok" { Content::Items } else { damaged("it fails SQLite's check") }
            }
            (APPLICATION_ID, version) if version > FORMAT_VERSION => Content::Unusable((
                "newer",
                format!("has format {version}, from a newer version of RVST"),
            )),
            _ => damaged("it is some other database"),
        })
    };
    look().or_else(|error: rusqlite::Error| match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt | ErrorCode::Unknown) | None => {
            Ok(damaged(&error.to_string()))
        }
        // A busy, full or failing disk says nothing about the file.
        Some(_) => Err(error),
    })
}

fn prepare(connection: Connection, is_new: bool) -> rusqlite::Result<Connection> {
    connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
    connection.busy_timeout(BUSY_PATIENCE)?;
    // With the log, a commit waits for no disk and still survives the end of the process.
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
         PRAGMA cache_size = -256; PRAGMA journal_size_limit = 4194304;",
    )?;
    if is_new {
        connection.execute_batch(&format!(
            "BEGIN IMMEDIATE;
             CREATE TABLE items (key TEXT PRIMARY KEY NOT NULL, value TEXT NOT NULL);
             PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION};
             COMMIT;"
        ))?;
    }
    Ok(connection)
}

/// Renames the file and its log to a name that is free.
fn set_aside(file: &Path, word: &str) -> io::Result<PathBuf> {
    let mut names = (1..).map(|count| file.with_extension(format!("{word}-{count}.sqlite3")));
    let aside = names.find(|name| !name.exists()).ok_or(io::ErrorKind::AlreadyExists)?;
    for suffix in ["-wal", "-shm", ""] {
        match fs::rename(with_suffix(file, suffix), with_suffix(&aside, suffix)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
    }
    Ok(aside)
}

fn with_suffix(file: &Path, suffix: &str) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
