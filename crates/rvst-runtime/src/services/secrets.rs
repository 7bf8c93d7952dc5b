//! `__rvst.secrets`. A run whose data is temporary keeps its secrets in memory, away from the real ones.

use std::collections::HashMap;
use std::sync::OnceLock;
use std::sync::mpsc::{Sender, channel};

use rvst_protocol::services::secrets::Secrets;
use rvst_protocol::{Error, Message, Result};
use rvst_services::folders::Folders;
use rvst_services::secrets::{self, Access};

use crate::Realm;

type Job = Box<dyn FnOnce(&mut HashMap<String, String>) + Send>;

/// One thread, so that calls take effect in their order, and the user is asked to unlock once.
#[derive(Default)]
pub(super) struct Keychain(OnceLock<Sender<Job>>);

impl Secrets for Realm {
    fn get(&mut self, job: u32, key: String) -> Result<()> {
        self.use_keychain(job, "getSecret", key, Access::Get)
    }

    fn set(&mut self, job: u32, key: String, value: Option<String>) -> Result<()> {
        match value {
            Some(value) => self.use_keychain(job, "setSecret", key, Access::Set(value)),
            None => self.use_keychain(job, "deleteSecret", key, Access::Delete),
        }
    }
}

impl Realm {
    fn use_keychain(&mut self, job: u32, name: &str, key: String, access: Access) -> Result<()> {
        self.record(name, [key.as_str().into()]);
        let (mut id, mailbox) = (self.app.bundle.data_id(), self.seed.handle.mailbox.clone());
        // A test that is given a folder must not reach the secrets of the app in real use.
        if let Folders::Chosen(folder) = &*self.app.folders {
            id = format!(
                "{id} in {}",
                std::path::absolute(folder)
                    .map_err(Error::failed)?
                    .components()
                    .as_path()
                    .display()
            );
        }
        let is_real = self.app.folders.are_kept();
        let work = move |memory: &mut HashMap<_, _>| {
            let outcome = match access {
                _ if is_real => secrets::access(&id, &key, access),
                Access::Get => Ok(memory.get(&key).cloned()),
                Access::Set(value) => Ok(memory.insert(key, value).and(None)),
                Access::Delete => Ok(memory.remove(&key).and(None)),
            };
            mailbox.post(Message::Settled(job, outcome));
        };
        let queue = self.app.services.keychain.0.get_or_init(|| {
            let ((queue, queued), mut memory) = (channel::<Job>(), HashMap::new());
            std::thread::spawn(move || queued.into_iter().for_each(|job| job(&mut memory)));
            queue
        });
        queue.send(Box::new(work)).map_err(Error::failed)
    }
}
