//! Keeps `localStorage` on disk. Each change is a transaction of its own, made before the call returns.
//!
//! Keys and values travel as JSON literals, since a Rust string cannot hold a lone surrogate.

mod database;
#[cfg(any(target_os = "linux", target_os = "macos"))]
mod locks;
mod memory;
mod opening;
mod salvage;
mod store;

use std::path::PathBuf;

use rvst_engine::services::{Answer, json};
use serde::Deserialize;
use serde_json::json as object;

use self::database::Change;
use self::memory::Memory;
use self::store::{Revision, Store};
use crate::folders::Folder;
use crate::{Realm, lock, output};

/// Keys and values, in the order in which the keys were added.
type Items = Vec<(String, String)>;

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("it has format {0}, from a newer version of RVST")]
    Newer(i32),
    #[error("it could not be read when the app started")]
    Unread,
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Sqlite(#[from] rusqlite::Error),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// The `items`, or null if nobody else has changed any since the last call, and any `problems`.
    /// `isForeign` says that another process made some of the changes, which nothing has announced.
    Load,
    /// Removes a key that has no value, and every key if there is none. Other windows get a
    /// `storage` message with the `event`. Answers with the cause if the change cannot be kept.
    Change { key: Option<String>, value: Option<String>, event: String },
}

/// The app's items, in a file or, in a run that keeps nothing, in memory.
#[derive(Default)]
pub(super) struct Shared {
    store: Option<Store>,
    memory: Memory,
}

/// How far a page has followed them.
#[derive(Default)]
pub(super) struct Seen {
    revision: Revision,
    foreign_changes: u64,
}

pub(super) fn serve(realm: &mut Realm, request: Request) -> Answer {
    let (app, seen) = (&realm.app, &mut realm.services.storage);
    let Shared { store, memory } = &mut *lock(&app.services.storage);
    let open = || Store::new(app.folders.find(Folder::Data));
    let store = app.folders.are_kept().then(|| store.get_or_insert_with(open));
    let Request::Change { key, value, event } = request else {
        let Some(store) = store else {
            return json(object!({ "items": memory.load(&mut seen.revision), "problems": [] }));
        };
        let (items, problems) = (store.load(&mut seen.revision), store.take_problems());
        problems.iter().for_each(|problem| output::log(&format!("rvst: {problem}")));
        let known = std::mem::replace(&mut seen.foreign_changes, store.foreign_changes);
        let is_foreign = known != store.foreign_changes;
        return json(object!({ "items": items, "problems": problems, "isForeign": is_foreign }));
    };
    let change = match (key, value) {
        (Some(key), Some(value)) => Change::Set { key, value },
        (Some(key), None) => Change::Remove { key },
        (None, _) => Change::Clear,
    };
    match store {
        Some(store) => {
            if let Err(cause) = store.write(&change, &mut seen.revision) {
                return json(format!("cannot save localStorage in {store}: {cause}"));
            }
        }
        None => memory.write(change, &mut seen.revision),
    }
    let pages = app.windows().into_iter().filter_map(|window| window.page());
    pages
        .filter(|page| page.id != realm.seed.handle.id)
        .for_each(|page| page.mailbox.post_in_turn("storage", &event));
    json(())
}

fn with_suffix(file: &std::path::Path, suffix: &str) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
