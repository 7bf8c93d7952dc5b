//! One app's stored items, for any number of pages. It is `Send`, and knows nothing of a runtime.

use std::fmt;
use std::path::PathBuf;

use rusqlite::ErrorCode::{DatabaseCorrupt, NotADatabase};

use super::database::{Change, Database};
use super::{Error, Items, opening};

/// How far a page has followed the store's changes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Revision(u64);

impl Revision {
    /// Counts a change by a page that has `seen` so much, which need not be told of its own change.
    pub fn advance(&mut self, seen: &mut Self) {
        seen.0 += u64::from(seen == self);
        self.0 += 1;
    }
}

pub(super) struct Store {
    /// Missing if the user has no home folder.
    file: Option<PathBuf>,
    /// Opened on first use, and made by the first change.
    database: Option<Database>,
    revision: Revision,
    /// How often another process has been found to have changed it.
    pub foreign_changes: u64,
    /// Whether the first load succeeded. If not, the app has built its state on nothing, and
    /// whatever it saved would replace the real items.
    was_read: Option<bool>,
    problems: Vec<String>,
    last_problem: String,
}

impl Store {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self {
            file: folder.map(|folder| folder.join("local-storage.sqlite3")),
            database: None,
            revision: Revision(1),
            foreign_changes: 0,
            was_read: None,
            problems: Vec::new(),
            last_problem: String::new(),
        }
    }

    /// Every item, unless a page that has `seen` so much knows them already.
    pub fn load(&mut self, seen: &mut Revision) -> Option<Items> {
        let outcome = self.read(seen);
        self.was_read.get_or_insert(outcome.is_ok());
        outcome.unwrap_or_else(|cause| {
            self.report(format!(
                "cannot read localStorage in {self}, which is left as it is: {cause}"
            ));
            None
        })
    }

    /// Commits a change by a page that has `seen` so much. After an error nothing has changed.
    pub fn write(&mut self, change: &Change, seen: &mut Revision) -> Result<(), Error> {
        if self.was_read == Some(false) {
            return Err(Error::Unread);
        }
        self.with_database(|database| database.write(change))?;
        self.revision.advance(seen);
        Ok(())
    }

    /// What the app and its user should hear of, each once.
    pub fn take_problems(&mut self) -> Vec<String> {
        std::mem::take(&mut self.problems)
    }

    fn read(&mut self, seen: &mut Revision) -> Result<Option<Items>, Error> {
        let Some(file) = self.file.clone() else { return Ok(None) };
        if !opening::exists(&file)? {
            // Somebody may have deleted it, and the items with it.
            let was_deleted = u64::from(self.database.take().is_some());
            self.revision.0 += was_deleted;
            self.foreign_changes += was_deleted;
            return Ok((std::mem::replace(seen, self.revision) != self.revision).then(Items::new));
        }
        let fresh = self.with_database(Database::has_changed).and_then(|has_changed| {
            self.revision.0 += u64::from(has_changed);
            self.foreign_changes += u64::from(has_changed);
            (*seen != self.revision).then(|| self.with_database(|it| it.items())).transpose()
        });
        let items = match fresh {
            Err(Error::Io(_) | Error::Sqlite(_)) if *seen == Revision::default() => {
                Some(opening::read_without_writing(&file)?)
            }
            // The page goes on with what it has, and its next write says what is wrong.
            Err(Error::Io(_) | Error::Sqlite(_)) => return Ok(None),
            fresh => fresh?,
        };
        *seen = self.revision;
        Ok(items)
    }

    /// Damage that `work` meets is repaired by opening the file again.
    fn with_database<T>(
        &mut self,
        work: impl Fn(&mut Database) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        if let Some(mut database) = self.database.take().filter(Database::is_still_ours) {
            let outcome = work(&mut database);
            let code = outcome.as_ref().err().and_then(rusqlite::Error::sqlite_error_code);
            if !matches!(code, Some(DatabaseCorrupt | NotADatabase)) {
                self.database = Some(database);
                return Ok(outcome?);
            }
        }
        let homeless = || std::io::Error::other("this user has no home folder");
        let (database, repair) = opening::open(self.file.as_ref().ok_or_else(homeless)?)?;
        if let Some(opening::Repair { recovered, original }) = repair {
            self.report(format!(
                "localStorage in {self} was damaged, and {recovered} items were recovered. It is kept as {}",
                original.display()
            ));
        }
        Ok(work(self.database.insert(database))?)
    }

    fn report(&mut self, problem: String) {
        if problem != self.last_problem {
            self.last_problem.clone_from(&problem);
            self.problems.push(problem);
        }
    }
}

impl fmt::Display for Store {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => file.display().fmt(out),
            None => out.write_str("the data folder"),
        }
    }
}
