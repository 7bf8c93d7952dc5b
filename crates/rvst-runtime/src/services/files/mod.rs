//! `__rvst.fs`. An error's message starts with Node's code for it, as in `ENOENT: …`.

mod draft;
mod operations;
mod saving;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use rvst_engine::services::{Answer, json};
use serde::Deserialize;

use self::operations::{Operation, describe};
pub(crate) use self::saving::write_atomically;
use crate::folders::Folder;
use crate::{Mailbox, Realm};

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
    /// How many outcomes are still to be received.
    owed: usize,
    /// Those that were received before script asked for them.
    early: VecDeque<Answer>,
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
        Self { queue, outcomes, owed: 0, early: VecDeque::new() }
    }

    /// Waits for all that is queued.
    fn catch_up(&mut self) {
        self.early.extend(self.outcomes.iter().take(std::mem::take(&mut self.owed)));
    }

    fn take(&mut self) -> Option<Answer> {
        self.early.pop_front().or_else(|| self.outcomes.try_recv().ok().inspect(|_| self.owed -= 1))
    }

    /// Lets what is queued finish, such as a save that began as the page ended.
    pub(super) fn finish(self) {
        drop(self.queue);
        self.outcomes.iter().for_each(drop);
    }
}

pub(super) fn serve(realm: &mut Realm, request: Request, bytes: &[u8]) -> Answer {
    let worker = &mut realm.services.files;
    match request {
        Request::Now(operation) => {
            // An earlier write must not land after this one, nor be missed by a read.
            worker.iter_mut().for_each(Worker::catch_up);
            operation.run(bytes)
        }
        Request::Later(operation) => {
            let worker =
                worker.get_or_insert_with(|| Worker::start(realm.seed.handle.mailbox.clone()));
            let queued = worker.queue.send((operation, bytes.to_vec()));
            worker.owed += usize::from(queued.is_ok());
            json(queued.map_err(|_| "EIO: the thread for files has ended")?)
        }
        Request::Take => {
            worker.as_mut().and_then(Worker::take).ok_or("EIO: no operation has finished")?
        }
        Request::Folder { name } => {
            let folders = &realm.app.folders;
            let path = || folders.find(name).unwrap_or_else(|| "the folder".into());
            json(folders.make(name).map_err(|error| describe(&error, "make", &path()))?)
        }
    }
}
