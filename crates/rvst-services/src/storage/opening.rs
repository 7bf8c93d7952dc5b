//! Opens the storage file, and repairs one that is damaged.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::database::{APPLICATION_ID, Database, FORMAT_VERSION};
use super::{Error, Items, salvage, with_suffix};
use crate::folders::privacy;
use crate::sqlite::connect;

/// A greater number in the header is damage.
const LAST_CONCEIVABLE_VERSION: i32 = 0xffff;

enum Content {
    Nothing,
    Items,
    Damaged,
}

pub(super) struct Repair {
    pub recovered: usize,
    /// Where the damaged file is kept.
    pub original: PathBuf,
}

pub(super) fn exists(file: &Path) -> io::Result<bool> {
    match file.symlink_metadata() {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(false)
        }
        found => found.map(|_| true),
    }
}

pub(super) fn open(file: &Path) -> Result<(Database, Option<Repair>), Error> {
    file.parent().map(privacy::make_folder).transpose()?;
    // Instances that start together take turns, so that one alone makes or repairs the file.
    let turn = privacy::file_options().append(true).open(with_suffix(file, "-lock"))?;
    turn.lock()?;
    if !exists(file)? {
        remove_side_files(file)?;
        // SQLite gives its side files the mode of this one.
        privacy::file_options().append(true).open(file)?;
    }
    for suffix in ["", "-wal", "-shm"] {
        privacy::restrict(&with_suffix(file, suffix));
    }
    let (mut connection, mut repaired) = (connect(file, OpenFlags::default())?, None);
    let content = examine(&connection, file)?;
    if matches!(content, Content::Damaged) {
        drop(connection);
        repaired = Some(repair(file)?);
        connection = connect(file, OpenFlags::default())?;
    }
    connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
    // With the log, a commit waits for no disk and still survives the end of the process.
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
         PRAGMA cache_size = -256; PRAGMA journal_size_limit = 4194304;",
    )?;
    let mut database = Database::new(connection);
    if matches!(content, Content::Nothing) {
        database.create(&Items::new())?;
    }
    Ok((database, repaired))
}

/// For a disk that is full or read-only, where SQLite cannot make the index of its log.
/// See <https://sqlite.org/wal.html#noshm>.
pub(super) fn read_without_writing(file: &Path) -> Result<Items, Error> {
    let address = url::Url::from_file_path(std::path::absolute(file)?);
    let address = address.map_err(|()| io::Error::from(ErrorKind::InvalidFilename))?;
    let query = match (has_log(file), cfg!(windows)) {
        (false, _) => "immutable=1",
        (true, false) => "vfs=unix-none",
        (true, true) => "vfs=win32-none",
    };
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let connection = connect(Path::new(&format!("{address}?{query}")), flags)?;
    connection.pragma_update(None, "locking_mode", "EXCLUSIVE")?;
    Ok(match examine(&connection, file)? {
        Content::Nothing => Items::new(),
        Content::Items => Database::new(connection).items()?,
        Content::Damaged => salvage::read(file)?,
    })
}

fn has_log(file: &Path) -> bool {
    with_suffix(file, "-wal").metadata().is_ok_and(|log| log.len() > 0)
}

fn examine(connection: &Connection, file: &Path) -> Result<Content, Error> {
    // SQLite would delete the log of an empty file.
    if file.metadata()?.len() == 0 && has_log(file) {
        return Ok(Content::Damaged);
    }
    let number = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    let look = || {
        Ok(match (number("application_id")?, number("user_version")?) {
            (0, 0) if number("page_count")? <= 1 => Content::Nothing,
            (APPLICATION_ID, FORMAT_VERSION) => {
                connection.prepare("SELECT key, value FROM items")?;
                let verdict: String =
                    connection.pragma_query_value(None, "integrity_check", |row| row.get(0))?;
                if verdict == "ok" { Content::Items } else { Content::Damaged }
            }
            (APPLICATION_ID, version @ FORMAT_VERSION..=LAST_CONCEIVABLE_VERSION) => {
                return Err(Error::Newer(version));
            }
            _ => Content::Damaged,
        })
    };
    // A busy, full or failing disk says nothing about the file.
    let is_damage = |code| {
        matches!(code, ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt | ErrorCode::Unknown)
    };
    match look() {
        Err(Error::Sqlite(error)) if error.sqlite_error_code().is_none_or(is_damage) => {
            Ok(Content::Damaged)
        }
        content => content,
    }
}

/// Puts a file with the rows that can be read in the damaged one's place. That stays until the last step.
fn repair(file: &Path) -> Result<Repair, Error> {
    let items = salvage::read(file)?;
    let draft = with_suffix(file, "-repair");
    privacy::file_options().write(true).truncate(true).open(&draft)?;
    let connection = connect(&draft, OpenFlags::default())?;
    connection.pragma_update(None, "journal_mode", "MEMORY")?;
    Database::new(connection).create(&items)?;

    let mut names = (1..).map(|count| file.with_extension(format!("damaged-{count}.sqlite3")));
    let original = names.find(|name| !name.exists()).expect("the names are endless");
    let unfinished = with_suffix(file, "-damaged");
    if has_log(file) {
        fs::copy(with_suffix(file, "-wal"), with_suffix(&original, "-wal"))?;
    }
    fs::copy(file, &unfinished)?;
    File::options().write(true).open(&unfinished)?.sync_all()?;
    fs::rename(unfinished, &original)?;

    remove_side_files(file)?;
    fs::rename(draft, file)?;
    Ok(Repair { recovered: items.len(), original })
}

/// They describe a file that has gone, and would garble its successor.
fn remove_side_files(file: &Path) -> io::Result<()> {
    ["-wal", "-shm"].into_iter().try_for_each(|suffix| {
        match fs::remove_file(with_suffix(file, suffix)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            outcome => outcome,
        }
    })
}
