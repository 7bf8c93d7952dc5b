//! Keeps `localStorage` on disk. Each change is a transaction of its own, made before the call returns.
//!
//! Keys and values travel as JSON literals, since a Rust string cannot hold a lone surrogate.

mod database;
mod memory;
mod opening;
mod salvage;
mod store;

use std::sync::{Arc, Mutex};

use rvst_protocol::services::storage::{self as protocol, StoredItems};
use rvst_protocol::{Message, Result, ServiceId};

use self::database::Change;
use self::memory::Memory;
use self::store::{Revision, Store};
use crate::folders::{Folder, Folders};
use crate::sqlite::with_suffix;
use crate::{Client, Connection, Service, lock};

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

/// The app's items, in a file or, in a run that keeps nothing, in memory.
pub struct Storage {
    folders: Arc<Folders>,
    shared: Mutex<Shared>,
}

#[derive(Default)]
struct Shared {
    store: Option<Store>,
    memory: Memory,
}

impl Storage {
    /// Nothing is opened until a page asks.
    pub fn new(folders: Arc<Folders>) -> Self {
        Self { folders, shared: Mutex::default() }
    }

    /// None in a run that keeps nothing.
    fn store<'a>(&self, opened: &'a mut Option<Store>) -> Option<&'a mut Store> {
        let open = || Store::new(self.folders.find(Folder::Data));
        self.folders.are_kept().then(|| opened.get_or_insert_with(open))
    }
}

impl Service for Storage {
    fn id(&self) -> ServiceId {
        ServiceId::Storage
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server =
            Server { storage: self, client, seen: Revision::default(), foreign_changes: 0 };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }

    fn finish(&self) {
        *lock(&self.shared) = Shared::default();
    }
}

/// How far one page has followed the items.
struct Server {
    storage: Arc<Storage>,
    client: Arc<dyn Client>,
    seen: Revision,
    foreign_changes: u64,
}

impl protocol::Storage for Server {
    fn load(&mut self) -> Result<StoredItems> {
        let Shared { store, memory } = &mut *lock(&self.storage.shared);
        let Some(store) = self.storage.store(store) else {
            let items = memory.load(&mut self.seen);
            return Ok(StoredItems { items, problems: Vec::new(), is_foreign: false });
        };
        let (items, problems) = (store.load(&mut self.seen), store.take_problems());
        problems.iter().for_each(|problem| self.client.log(&format!("rvst: {problem}")));
        let known = std::mem::replace(&mut self.foreign_changes, store.foreign_changes);
        Ok(StoredItems { items, problems, is_foreign: known != store.foreign_changes })
    }

    fn change(
        &mut self,
        key: Option<String>,
        value: Option<String>,
        event: Option<String>,
    ) -> Result<Option<String>> {
        let change = match (key, value) {
            (Some(key), Some(value)) => Change::Set { key, value },
            (Some(key), None) => Change::Remove { key },
            (None, _) => Change::Clear,
        };
        let Shared { store, memory } = &mut *lock(&self.storage.shared);
        match self.storage.store(store) {
            Some(store) => {
                if let Err(cause) = store.write(&change, &mut self.seen) {
                    return Ok(Some(format!("cannot save localStorage in {store}: {cause}")));
                }
            }
            None => memory.write(change, &mut self.seen),
        }
        event
            .into_iter()
            .for_each(|event| self.client.post_to_other_pages(Message::Storage(event)));
        Ok(None)
    }
}
