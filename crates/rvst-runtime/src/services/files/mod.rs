//! `__rvst.fs`. An error's message starts with Node's code for it, as in `ENOENT: …`.

mod operations;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use rvst_engine::services::{Answer, json};
use serde::Deserialize;

pub(crate) use self::operations::write_atomically;
use self::operations::{Operation, describe};
use crate::folders::Folder;
use crate::{Mailbox, Runtime};

/// How long the end of the app waits for each operation that is still queued.
const EXIT_PATIENCE: Duration = Duration::from_secs(10);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    Now(Operation),
    /// Queues an operation. A `fileDone` message follows for each, in order.
    Later(Operation),
    /// The outcome of the earliest queued operation.
    Take,
    Folder {
        name: Folder,
    },
}

/// One thread, so that operations take effect in the order of their calls.
pub(super) struct Worker {
    queue: Sender<(Operation, Vec<u8>)>,
    outcomes: Receiver<Answer>,
}

impl Worker {
    fn start(mailbox: Arc<Mailbox>) -> Self {
        let (queue, queued) = channel::<(Operation, Vec<u8>)>();
        let (finished, outcomes) = channel();
        std::thread::spawn(move || {
            for (operation, bytes) in queued {
                let _ = finished.send(operation.run(&bytes));
                mailbox.post("fileDone", ());
            }
        });
        Self { queue, outcomes }
    }

    /// Lets what is queued finish, such as a save that began as the app ended.
    pub(super) fn finish(self) {
        drop(self.queue);
        while self.outcomes.recv_timeout(EXIT_PATIENCE).is_ok() {}
    }
}

pub(super) fn serve(runtime: &mut Runtime, request: Request, bytes: &[u8]) -> Answer {
    let worker = &mut runtime.services.files;
    match request {
        Request::Now(operation) => operation.run(bytes),
        Request::Later(operation) => {
            let worker =
                worker.get_or_insert_with(|| Worker::start(runtime.launch.mailbox.clone()));
            let queued = worker.queue.send((operation, bytes.to_vec()));
            json(queued.map_err(|_| "EIO: the thread for files has ended")?)
        }
        Request::Take => {
            let outcome = worker.as_ref().and_then(|worker| worker.outcomes.try_recv().ok());
            outcome.ok_or("EIO: no operation has finished")?
        }
        Request::Folder { name } => {
            let folder = runtime.launch.folder(name);
            let folder = folder.ok_or("ENOENT: this user has no home folder; pass --data-dir")?;
            if name.is_apps_own() {
                std::fs::create_dir_all(&folder)
                    .map_err(|error| describe(&error, "make", &folder))?;
            }
            json(folder)
        }
    }
}
