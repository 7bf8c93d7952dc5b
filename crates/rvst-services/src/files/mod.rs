//! `__rvst.fs`.

pub mod addresses;
mod copying;
mod draft;
mod operations;
mod saving;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use rvst_protocol::services::files::{
    self as protocol, FileErrorCode, FileOperation, FileOutcome, Folder,
};
use rvst_protocol::{Message, Result, ServiceId};

pub(crate) use self::draft::is_draft;
use self::operations::run;
pub use self::saving::write_atomically;
use crate::folders::Folders;
use crate::media_type::content_type;
use crate::system_error::{describe, failure};
use crate::{Client, Connection, FileAccess, Service};

/// Reads and writes the user's files, and knows the app's folders.
pub struct Files(pub Arc<Folders>);

impl Service for Files {
    fn id(&self) -> ServiceId {
        ServiceId::Files
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server = Server { folders: self.0.clone(), client, worker: None };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

/// One thread, so that operations take effect in the order of their calls.
struct Worker {
    queue: Sender<(FileOperation, Vec<u8>)>,
    outcomes: Receiver<Result<FileOutcome>>,
    /// How many outcomes are still to be received.
    owed: usize,
    /// Those that were received before script asked for them.
    early: VecDeque<Result<FileOutcome>>,
}

impl Worker {
    fn start(client: Arc<dyn Client>) -> Self {
        let (queue, queued) = channel::<(FileOperation, Vec<u8>)>();
        let (finished, outcomes) = channel();
        std::thread::spawn(move || {
            for (operation, bytes) in queued {
                let _ = finished.send(run(operation, &bytes));
                client.post(Message::FileDone);
            }
        });
        Self { queue, outcomes, owed: 0, early: VecDeque::new() }
    }

    /// Waits for all that is queued.
    fn catch_up(&mut self) {
        self.early.extend(self.outcomes.iter().take(std::mem::take(&mut self.owed)));
    }

    fn take(&mut self) -> Option<Result<FileOutcome>> {
        self.early.pop_front().or_else(|| self.outcomes.try_recv().ok().inspect(|_| self.owed -= 1))
    }

    /// Lets what is queued finish, such as a save that began as the page ended.
    fn finish(self) {
        drop(self.queue);
        self.outcomes.iter().for_each(drop);
    }
}

struct Server {
    folders: Arc<Folders>,
    client: Arc<dyn Client>,
    worker: Option<Worker>,
}

impl Server {
    fn check(&self, access: FileAccess<'_>) -> Result<()> {
        let refusal = || failure(FileErrorCode::EACCES, "the user has not chosen this file");
        self.client.allows(access).then_some(()).ok_or_else(refusal)
    }
}

fn access_for(operation: &FileOperation) -> FileAccess<'_> {
    use FileOperation::*;
    match operation {
        ReadBytes { path } | Exists { path } | Stat { path } | ReadDir { path } => {
            FileAccess::Read(path)
        }
        Write { path } => FileAccess::Write(path),
        _ => FileAccess::Full,
    }
}

impl protocol::Files for Server {
    fn now(&mut self, operation: FileOperation, content: &[u8]) -> Result<FileOutcome> {
        self.check(access_for(&operation))?;
        // An earlier write must not land after this one, nor be missed by a read.
        self.worker.iter_mut().for_each(Worker::catch_up);
        run(operation, content)
    }

    fn later(&mut self, operation: FileOperation, content: &[u8]) -> Result<()> {
        self.check(access_for(&operation))?;
        let worker = self.worker.get_or_insert_with(|| Worker::start(self.client.clone()));
        let queued = worker.queue.send((operation, content.to_vec()));
        worker.owed += usize::from(queued.is_ok());
        queued.map_err(|_| failure(FileErrorCode::EIO, "the thread for files has ended"))
    }

    fn take(&mut self) -> Result<FileOutcome> {
        let outcome = self.worker.as_mut().and_then(Worker::take);
        outcome.ok_or_else(|| failure(FileErrorCode::EIO, "no operation has finished"))?
    }

    fn folder(&mut self, name: Folder) -> Result<PathBuf> {
        self.check(FileAccess::Full)?;
        let path = || self.folders.find(name).unwrap_or_else(|| "the folder".into());
        self.folders.make(name).map_err(|error| describe(&error, "make", &path()))
    }

    fn url(&mut self, path: PathBuf) -> Result<String> {
        self.check(FileAccess::Full)?;
        addresses::url_of(&path).map_err(|error| describe(&error, "find", &path))
    }

    fn media_type(&mut self, path: String) -> Result<&'static str> {
        Ok(content_type(&path))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.worker.take().into_iter().for_each(Worker::finish);
    }
}
