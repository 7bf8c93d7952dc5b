//! Keeps IndexedDB's entries in SQLite. The bridge has the standard's algorithms.

mod changes;
mod connections;
mod entries;
mod file;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use rvst_protocol::services::indexed_db::{
    self as protocol, ConnectionId, KeySpan, SessionId, Space,
};
use rvst_protocol::{Bytes, Error, ErrorCode, Message, Result, ServiceId};

use self::changes::Changes;
use self::connections::{Connections, State};
use self::entries::Entries;
use self::file::{Database, Turn};
use crate::folders::{Folder, Folders};
use crate::{Client, Connection, Service, lock};

const FILE_NAME: &str = "indexed-db.sqlite3";

/// The app's databases, in a file or, in a run that keeps nothing, in memory.
pub struct IndexedDb {
    folders: Arc<Folders>,
    quota: Option<usize>,
    shared: Mutex<Shared>,
    connections: Mutex<Connections>,
}

struct Session {
    client: Arc<dyn Client>,
    changes: Changes,
}

#[derive(Default)]
struct Shared {
    database: Database,
    turn: Turn,
    sessions: BTreeMap<SessionId, Session>,
    last_session: SessionId,
}

impl Shared {
    fn give_up_idle_turn(&mut self) {
        if self.sessions.is_empty() && !matches!(self.turn, Turn::Awaited) {
            self.turn = Turn::Unwanted;
        }
    }
}

impl IndexedDb {
    /// Nothing is opened until a realm asks. A quota limits, in bytes, what is stored and also
    /// what waits to be.
    pub fn new(folders: Arc<Folders>, quota: Option<usize>) -> Self {
        Self { folders, quota, shared: Mutex::default(), connections: Mutex::default() }
    }

    /// None in a run that keeps nothing.
    fn file(&self) -> std::io::Result<Option<PathBuf>> {
        let folder = self.folders.are_kept().then(|| self.folders.make(Folder::Data));
        Ok(folder.transpose()?.map(|folder| folder.join(FILE_NAME)))
    }

    fn take_turn(self: Arc<Self>) -> std::io::Result<Turn> {
        let Some(file) = self.file()? else { return Ok(Turn::Unwanted) };
        Turn::take(&file, move |turn| {
            let mut shared = lock(&self.shared);
            shared.turn = turn;
            shared.sessions.iter().for_each(|(&id, it)| it.client.post(Message::SessionReady(id)));
            shared.give_up_idle_turn();
        })
    }

    fn error(&self, code: ErrorCode, cause: impl Display) -> Error {
        let place = self.file().ok().flatten().map(|file| format!(" in {}", file.display()));
        Error::new(code, format!("cannot use IndexedDB{}: {cause}", place.unwrap_or_default()))
    }
}

impl Service for IndexedDb {
    fn id(&self) -> ServiceId {
        ServiceId::IndexedDb
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server = Server { service: self, client };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }

    fn finish(&self) {
        lock(&self.shared).database.connection = None;
    }
}

struct Server {
    service: Arc<IndexedDb>,
    client: Arc<dyn Client>,
}

impl Drop for Server {
    fn drop(&mut self) {
        lock(&self.service.connections).remove_all_of(&self.client);
        let mut shared = lock(&self.service.shared);
        shared.sessions.retain(|_, session| !Arc::ptr_eq(&session.client, &self.client));
        shared.give_up_idle_turn();
    }
}

impl Server {
    fn within<T>(
        &self,
        id: SessionId,
        work: impl FnOnce(&mut Entries<'_>) -> rusqlite::Result<T>,
    ) -> Result<T> {
        let Shared { database, sessions, .. } = &mut *lock(&self.service.shared);
        let (Some(connection), Some(Session { changes, .. })) =
            (&mut database.connection, sessions.get_mut(&id))
        else {
            return Err(self.service.error(ErrorCode::Failed, "it has been closed"));
        };
        work(&mut Entries { connection, changes }).map_err(|cause| {
            let is_full = matches!(
                cause.sqlite_error_code(),
                Some(rusqlite::ErrorCode::DiskFull | rusqlite::ErrorCode::TooBig)
            );
            self.service.error(if is_full { ErrorCode::TooLarge } else { ErrorCode::Failed }, cause)
        })
    }

    fn edit(&self, id: SessionId, edit: impl FnOnce(&mut Changes)) -> Result<()> {
        self.within(id, |entries| {
            edit(entries.changes);
            Ok(())
        })?;
        let waiting =
            || lock(&self.service.shared).sessions.values().map(|it| it.changes.size).sum();
        match self.service.quota.filter(|&quota| quota < waiting()) {
            Some(quota) => {
                let cause = format!("it holds no more than {} MB here", quota >> 20);
                Err(self.service.error(ErrorCode::TooLarge, cause))
            }
            None => Ok(()),
        }
    }
}

impl protocol::IndexedDb for Server {
    fn begin(&mut self) -> Result<(SessionId, bool)> {
        let shared = &mut *lock(&self.service.shared);
        shared.last_session += 1;
        let session = Session { client: self.client.clone(), changes: Changes::default() };
        shared.sessions.insert(shared.last_session, session);
        if matches!(shared.turn, Turn::Unwanted) {
            shared.turn = self.service.clone().take_turn().unwrap_or_else(Turn::Failed);
        }
        Ok((shared.last_session, !matches!(shared.turn, Turn::Awaited)))
    }

    fn open(&mut self, _: SessionId) -> Result<u32> {
        let failed = |cause: &dyn Display| self.service.error(ErrorCode::Failed, cause);
        let Shared { database, turn, .. } = &mut *lock(&self.service.shared);
        let file = match turn {
            Turn::Failed(cause) => return Err(failed(cause)),
            Turn::Awaited => return Err(failed(&"another instance is using it")),
            _ => self.service.file().map_err(|cause| failed(&cause))?,
        };
        database.refresh(file.as_deref(), self.service.quota).map_err(|cause| failed(&cause))
    }

    fn new_space(&mut self, id: SessionId) -> Result<Space> {
        self.within(id, |entries| entries.new_space())
    }

    fn keys(
        &mut self,
        id: SessionId,
        span: KeySpan,
        limit: u32,
        back: bool,
    ) -> Result<Vec<String>> {
        let mut keys = Vec::new();
        self.within(id, |it| it.scan(span, limit, back, |key| keys.push(key.to_owned())))?;
        Ok(keys)
    }

    fn count(&mut self, id: SessionId, span: KeySpan) -> Result<f64> {
        let mut count = 0.0;
        self.within(id, |entries| entries.scan(span, u32::MAX, false, |_| count += 1.0))?;
        Ok(count)
    }

    fn values(&mut self, id: SessionId, space: Space, keys: Vec<String>) -> Result<Bytes> {
        self.within(id, |entries| entries.values(space, &keys)).map(Bytes)
    }

    fn put(&mut self, id: SessionId, space: Space, key: String, value: &[u8]) -> Result<()> {
        self.edit(id, |changes| changes.edit(space, key, Some(value.to_vec())))
    }

    fn change(
        &mut self,
        id: SessionId,
        removed: Vec<(Space, String)>,
        added: Vec<(Space, String)>,
    ) -> Result<()> {
        self.edit(id, |changes| {
            removed.into_iter().for_each(|(space, key)| changes.edit(space, key, None));
            added.into_iter().for_each(|(space, key)| changes.edit(space, key, Some(Vec::new())));
        })
    }

    fn clear(&mut self, id: SessionId, space: Space) -> Result<()> {
        self.edit(id, |changes| changes.clear(space))
    }

    fn commit(&mut self, id: SessionId, waits_for_disk: bool) -> Result<()> {
        self.within(id, |entries| entries.commit(waits_for_disk))
    }

    fn end(&mut self, id: SessionId) -> Result<()> {
        let mut shared = lock(&self.service.shared);
        shared.sessions.remove(&id);
        shared.give_up_idle_turn();
        Ok(())
    }

    fn connect(&mut self, database: String) -> Result<ConnectionId> {
        Ok(lock(&self.service.connections).add(database, self.client.clone()))
    }

    fn disconnect(&mut self, connection: ConnectionId) -> Result<()> {
        lock(&self.service.connections).remove(connection);
        Ok(())
    }

    fn ask_to_close(&mut self, database: String, old: f64, new: Option<f64>) -> Result<bool> {
        Ok(lock(&self.service.connections).ask(database, (old, new), self.client.clone()))
    }

    fn answer(&mut self, connection: ConnectionId, is_closing: bool) -> Result<()> {
        let state = if is_closing { State::Closing } else { State::Open };
        lock(&self.service.connections).answer(connection, state);
        Ok(())
    }
}
