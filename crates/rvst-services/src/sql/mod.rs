//! `__rvst.sql`: the app's own SQLite files, each on a thread.

mod error;
mod query;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE;
use rusqlite::{InterruptHandle, OpenFlags};
use rvst_protocol::services::sql::{self as protocol, SqlErrorCode, SqlOutcome, SqlQuery};
use rvst_protocol::{Bytes, Message, Result, ServiceId};

use self::error::{refusal, translate};
use crate::folders::{Folder, Folders};
use crate::system_error::describe;
use crate::{Client, Connection, Service, lock, sqlite};

/// How long what is queued may run on when its realm has ended.
const GRACE: Duration = Duration::from_secs(1);

type Outcomes = Arc<Mutex<HashMap<u32, (SqlOutcome, Vec<u8>)>>>;

/// Opens databases. A relative path lies in the app's data folder.
pub struct Sql(pub Arc<Folders>);

impl Service for Sql {
    fn id(&self) -> ServiceId {
        ServiceId::Sql
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let (databases, outcomes, blobs) = Default::default();
        let mut server = Server { folders: self.0.clone(), client, databases, outcomes, blobs };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

enum Request {
    Execute(SqlQuery, Vec<u8>),
    Close,
}

struct Database {
    queue: Sender<(u32, Request)>,
    interrupter: Arc<OnceLock<InterruptHandle>>,
    /// Closes when the thread ends.
    ended: Receiver<()>,
}

impl Database {
    fn has_ended(&self, patience: Duration) -> bool {
        self.ended.recv_timeout(patience) != Err(RecvTimeoutError::Timeout)
    }

    /// Closing rolls back a transaction that was left open.
    fn finish(self) {
        let _ = self.queue.send((0, Request::Close));
        while !self.has_ended(GRACE) {
            self.interrupter.get().inspect(|it| it.interrupt());
        }
    }
}

struct Server {
    folders: Arc<Folders>,
    client: Arc<dyn Client>,
    databases: HashMap<u32, Database>,
    outcomes: Outcomes,
    blobs: Vec<u8>,
}

fn connect(file: &Path) -> rusqlite::Result<rusqlite::Connection> {
    let connection = sqlite::connect(file, OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI)?;
    connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
    // This also finds out now if it is no database. One that exists keeps its journal mode.
    if connection.pragma_query_value(None, "page_count", |row| row.get::<_, i64>(0))? == 0 {
        connection.execute_batch("PRAGMA journal_mode = WAL")?;
    }
    Ok(connection)
}

impl Server {
    fn locate(&self, path: &Path) -> Result<PathBuf> {
        if path.is_absolute() || path == Path::new(":memory:") {
            return Ok(path.to_owned());
        }
        let data =
            self.folders.make(Folder::Data).map_err(|error| describe(&error, "open", path))?;
        Ok(data.join(path))
    }

    fn send(&self, job: u32, database: u32, request: Request) -> Result<()> {
        let sent = self.databases.get(&database).and_then(|it| it.queue.send((job, request)).ok());
        sent.ok_or_else(|| refusal(SqlErrorCode::SQLITE_MISUSE, "the database is closed"))
    }
}

impl protocol::Sql for Server {
    fn open(&mut self, job: u32, path: PathBuf) -> Result<()> {
        let file = self.locate(&path)?;
        let ((queue, queued), (running, ended)) = (channel(), channel());
        let database = Database { queue, interrupter: Arc::default(), ended };
        let (client, outcomes) = (self.client.clone(), self.outcomes.clone());
        let interrupter = database.interrupter.clone();
        let serve = move || {
            let _running: Sender<()> = running;
            let settle = |job, outcome: Result<()>| {
                client.post(Message::Settled(job, outcome.map(|()| None)))
            };
            let connection = match connect(&file) {
                Ok(connection) => connection,
                Err(cause) => return settle(job, Err(translate(cause, Some(&file)))),
            };
            interrupter.get_or_init(|| connection.get_interrupt_handle());
            settle(job, Ok(()));
            for (job, request) in queued {
                let Request::Execute(query, blobs) = request else {
                    return settle(job, connection.close().map_err(|it| translate(it.1, None)));
                };
                let outcome = query::execute(&connection, &query, &blobs);
                settle(job, outcome.map(|outcome| drop(lock(&outcomes).insert(job, outcome))));
            }
        };
        let thread = std::thread::Builder::new().name("rvst-sql".to_owned());
        thread.spawn(serve).map_err(|error| describe(&error, "open", &path))?;
        self.databases.retain(|_, database| !database.has_ended(Duration::ZERO));
        self.databases.insert(job, database);
        Ok(())
    }

    fn execute(&mut self, job: u32, database: u32, query: SqlQuery, blobs: &[u8]) -> Result<()> {
        self.send(job, database, Request::Execute(query, blobs.to_vec()))
    }

    fn take(&mut self, job: u32) -> Result<SqlOutcome> {
        let taken = lock(&self.outcomes).remove(&job);
        let (outcome, blobs) =
            taken.ok_or_else(|| refusal(SqlErrorCode::SQLITE_MISUSE, "the query has not ended"))?;
        self.blobs = blobs;
        Ok(outcome)
    }

    fn take_blobs(&mut self) -> Result<Bytes> {
        Ok(Bytes(std::mem::take(&mut self.blobs)))
    }

    fn close(&mut self, job: u32, database: u32) -> Result<()> {
        self.send(job, database, Request::Close)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.databases.drain().for_each(|(_, database)| database.finish());
    }
}
