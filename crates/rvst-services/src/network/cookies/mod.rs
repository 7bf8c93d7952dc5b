//! The app's cookies. Those with an end are in a file, and the others in memory.

mod cookie;
mod date;
mod table;

use std::cmp::Reverse;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use rusqlite::Connection;
use rvst_protocol::services::network as protocol;
use url::Url;

use self::cookie::{Cookie, is_secure, site_of};
use self::table::{FORMAT, Stored};
use crate::folders::{Folder, Folders};
use crate::{Client, lock, sqlite};

const FILE_NAME: &str = "cookies.sqlite3";

pub(super) struct Jar {
    folders: Arc<Folders>,
    tables: Mutex<Tables>,
}

#[derive(Default)]
struct Tables {
    memory: Option<Connection>,
    file: Option<Connection>,
    has_complained: bool,
    last_created: i64,
}

impl Jar {
    pub fn new(folders: Arc<Folders>) -> Self {
        Self { folders, tables: Mutex::default() }
    }

    pub fn close(&self) {
        *lock(&self.tables) = Tables::default();
    }

    /// The `Cookie` header for a request, if any cookie goes there.
    pub fn header(&self, url: &Url, client: &dyn Client) -> Option<String> {
        let mut found = self.open(client).read(Some(site_of(url)));
        found.retain(|(cookie, _)| cookie.goes_to(url));
        found.sort_by_key(|(cookie, created)| (Reverse(cookie.path.len()), *created));
        let pair = |(Cookie { name, value, .. }, _): Stored| match name.is_empty() {
            true => value,
            false => format!("{name}={value}"),
        };
        found.into_iter().map(pair).reduce(|all, pair| format!("{all}; {pair}"))
    }

    /// Takes in the `Set-Cookie` headers of a response.
    pub fn keep(&self, url: &Url, headers: impl Iterator<Item: AsRef<str>>, client: &dyn Client) {
        for header in headers {
            self.keep_one(url, header.as_ref(), client);
        }
    }

    /// Says whether the header is valid for this address.
    pub fn keep_one(&self, url: &Url, header: &str, client: &dyn Client) -> bool {
        let mut jar = self.open(client);
        Cookie::parse(header, url, jar.now.as_second()).map(|it| jar.set(it, url)).is_some()
    }

    /// All cookies, or those that go to an address.
    pub fn list(&self, url: Option<&Url>, client: &dyn Client) -> Vec<protocol::Cookie> {
        let found = self.open(client).read(url.map(site_of)).into_iter().map(|(it, _)| it);
        let describe = |cookie: Cookie| {
            let Cookie { domain, is_host_only, path, name, value, is_secure, expires } = cookie;
            let expires = expires.map(|seconds| seconds as f64);
            protocol::Cookie { domain, is_host_only, path, name, value, is_secure, expires }
        };
        found.filter(|it| url.is_none_or(|url| it.goes_to(url))).map(describe).collect()
    }

    fn open<'a>(&'a self, client: &'a dyn Client) -> OpenJar<'a> {
        let folder = self.folders.are_kept().then(|| self.folders.find(Folder::Data)).flatten();
        let file = folder.map(|folder| folder.join(FILE_NAME));
        OpenJar { tables: lock(&self.tables), file, client, now: jiff::Timestamp::now() }
    }
}

struct OpenJar<'a> {
    tables: std::sync::MutexGuard<'a, Tables>,
    /// None in a run that keeps nothing.
    file: Option<PathBuf>,
    client: &'a dyn Client,
    now: jiff::Timestamp,
}

impl OpenJar<'_> {
    /// None if there is no file to work on, or it cannot be used. Requests go on without it.
    fn in_file<T>(
        &mut self,
        makes_it: bool,
        work: impl FnOnce(&Connection) -> rusqlite::Result<T>,
    ) -> Option<T> {
        let path = self.file.as_ref().filter(|path| makes_it || path.exists())?;
        let kept = self.tables.file.take().filter(|file| !sqlite::has_moved(file));
        let outcome = kept.map_or_else(|| FORMAT.open(path), Ok).and_then(|file| {
            // A newer RVST may convert the file while it is open here.
            FORMAT.check(&file)?;
            Ok(work(self.tables.file.insert(file))?)
        });
        if let Err(cause) = &outcome
            && !std::mem::replace(&mut self.tables.has_complained, true)
        {
            self.client.log(&format!("rvst: cannot keep cookies in {}: {cause}", path.display()));
        }
        outcome.ok()
    }

    fn in_memory<T>(&self, work: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Option<T> {
        work(self.tables.memory.as_ref()?).ok()
    }

    fn read(&mut self, site: Option<&str>) -> Vec<Stored> {
        let now = self.now.as_second();
        let passing = self.in_memory(|it| table::read(it, site, now)).unwrap_or_default();
        let mut kept = self.in_file(false, |it| table::read(it, site, now)).unwrap_or_default();
        kept.retain(|(old, _)| !passing.iter().any(|(new, _)| new.replaces(old)));
        kept.extend(passing);
        kept
    }

    fn set(&mut self, cookie: Cookie, url: &Url) {
        let (site, now) = (site_of(url), self.now.as_second());
        let others = self.read(Some(site));
        if !is_secure(url) && others.iter().any(|(it, _)| it.is_secure && cookie.shadows(it)) {
            return;
        }
        self.tables.last_created = self.now.as_microsecond().max(self.tables.last_created + 1);
        let former = others.iter().find(|(other, _)| cookie.replaces(other));
        let stored = (cookie, former.map_or(self.tables.last_created, |(_, created)| *created));
        let write = |table: &Connection| table::write(table, site, &stored, now);
        let remove = |table: &Connection| table::remove(table, site, &stored.0);

        let outlasts_app = stored.0.expires.is_some_and(|time| time > now);
        if outlasts_app && self.in_file(true, write).is_some() {
            self.in_memory(remove);
        } else {
            self.in_file(false, remove);
            self.tables.memory = self.tables.memory.take().or_else(|| FORMAT.open_in_memory().ok());
            self.in_memory(write);
        }
    }
}
