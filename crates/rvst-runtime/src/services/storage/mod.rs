//! Keeps `localStorage` on disk. Each change is a transaction of its own, made before the call returns.
//!
//! Keys and values travel as JSON literals, since a Rust string cannot hold a lone surrogate.

mod database;
mod opening;

use std::collections::HashMap;
use std::path::PathBuf;

use rvst_engine::services::{Answer, json};
use serde::Deserialize;

use self::database::{Changes, Database};
use crate::folders::Folder;
use crate::{Launch, Runtime, output};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// Whether there is a file behind it in this run.
    Persists,
    /// Every item, or null if no other instance has changed any since the last call.
    Load,
    /// With no value, removes the key.
    Set {
        key: String,
        value: Option<String>,
    },
    Clear,
}

pub(super) struct Store {
    file: PathBuf,
    /// Opened on first use, and made by the first change.
    database: Option<Database>,
    /// What the disk has refused so far. It is offered again with each change, and at the end.
    unsaved: Changes,
    last_warning: String,
}

impl Store {
    pub(super) fn new(launch: &Launch) -> Option<Self> {
        let folder = launch.keeps_data().then(|| launch.folder(Folder::Data))??;
        let unsaved = Changes::default();
        Some(Self {
            file: folder.join("local-storage.sqlite3"),
            database: None,
            unsaved,
            last_warning: String::new(),
        })
    }

    /// Runs `work` on the database. A failure is a warning, since the page goes on in memory.
    fn attempt<T>(
        &mut self,
        verb: &str,
        work: impl Fn(&mut Database, &Changes) -> rusqlite::Result<T>,
    ) -> Option<T> {
        let opened = self.database.take().map_or_else(|| opening::open(&self.file), Ok);
        let outcome = opened.and_then(|database| {
            work(self.database.insert(database), &self.unsaved).map_err(|error| error.to_string())
        });
        let file = self.file.display();
        let failure = outcome.as_ref().err();
        let warning =
            failure.map(|cause| format!("rvst: cannot {verb} localStorage in {file}: {cause}"));
        if let Some(warning) = warning.filter(|warning| *warning != self.last_warning) {
            output::log(&warning);
            self.last_warning = warning;
        }
        outcome.ok()
    }

    fn load(&mut self) -> Option<Vec<(String, String)>> {
        // What the disk holds would hide what it has not taken yet.
        if !self.unsaved.is_empty() || (self.database.is_none() && !self.file.exists()) {
            return None;
        }
        self.attempt("read", |database, _| database.read_if_changed())?
    }

    pub(super) fn save(&mut self) {
        if !self.unsaved.is_empty() && self.attempt("save", Database::write).is_some() {
            self.unsaved = Changes::default();
        }
    }
}

pub(super) fn serve(runtime: &mut Runtime, request: Request) -> Answer {
    let Some(store) = &mut runtime.services.storage else { return json(()) };
    match request {
        Request::Persists => return json(true),
        Request::Load => return json(store.load()),
        Request::Set { key, value } => drop(store.unsaved.items.insert(key, value)),
        Request::Clear => store.unsaved = Changes { clears: true, items: HashMap::new() },
    }
    store.save();
    json(())
}
