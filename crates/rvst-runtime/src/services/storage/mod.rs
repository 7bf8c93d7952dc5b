//! Keeps `localStorage` on disk. Each change is a transaction of its own, made before the call returns.
//!
//! Keys and values travel as JSON literals, since a Rust string cannot hold a lone surrogate.

mod database;
#[cfg(any(target_os = "linux", target_os = "macos"))]
mod locks;
mod opening;
mod salvage;
mod store;

use std::path::PathBuf;

use rvst_engine::services::{Answer, json};
use serde::Deserialize;
use serde_json::json as object;

use self::database::Change;
use self::store::{Revision, Store};
use crate::folders::Folder;
use crate::{Runtime, output};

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
    /// Whether there is a file behind it in this run.
    Persists,
    /// The `items`, or null if nobody else has changed any since the last call, and any `problems`.
    Load,
    /// With no value, removes the key. Answers with the cause if the change cannot be kept.
    Set {
        key: String,
        value: Option<String>,
    },
    Clear,
}

/// A page's view of the store, which is opened on first use.
#[derive(Default)]
pub(super) struct Area {
    store: Option<Store>,
    seen: Revision,
}

pub(super) fn serve(runtime: &mut Runtime, request: Request) -> Answer {
    let (launch, Area { store, seen }) = (&runtime.launch, &mut runtime.services.storage);
    if !launch.folders.are_kept() {
        return json(());
    }
    let store = store.get_or_insert_with(|| Store::new(launch.folders.find(Folder::Data)));
    let change = match request {
        Request::Persists => return json(true),
        Request::Load => {
            let (items, problems) = (store.load(seen), store.take_problems());
            problems.iter().for_each(|problem| output::log(&format!("rvst: {problem}")));
            return json(object!({ "items": items, "problems": problems }));
        }
        Request::Set { key, value: Some(value) } => Change::Set { key, value },
        Request::Set { key, value: None } => Change::Remove { key },
        Request::Clear => Change::Clear,
    };
    let refusal = store.write(&change, seen).err();
    json(refusal.map(|cause| format!("cannot save localStorage in {store}: {cause}")))
}

fn with_suffix(file: &std::path::Path, suffix: &str) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
