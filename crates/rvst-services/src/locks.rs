//! Named locks among an app's realms, for Web Locks and for IndexedDB's transactions.
//!
//! A request joins the queues of all its names at once, so two can never wait for each other.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::{Arc, Mutex};

use rvst_protocol::services::locks::{self as protocol, LockId, LockInfo, LockMode, LockPatience};
use rvst_protocol::{Message, Result, ServiceId};

use crate::{Client, Connection, Service, lock};

/// The app's locks. A realm's are released when it ends.
#[derive(Default)]
pub struct Locks(Mutex<Table>);

struct Request {
    names: Vec<String>,
    mode: LockMode,
    /// In how many of its queues it still waits.
    waits: usize,
    realm: u32,
    client: Arc<dyn Client>,
}

#[derive(Default)]
struct Queue {
    holders: BTreeSet<LockId>,
    is_exclusive: bool,
    waiting: VecDeque<LockId>,
}

impl Queue {
    fn admits(&self, mode: LockMode) -> bool {
        self.holders.is_empty() || (mode == LockMode::Shared && !self.is_exclusive)
    }

    fn hold(&mut self, id: LockId, mode: LockMode) {
        self.holders.insert(id);
        self.is_exclusive = mode == LockMode::Exclusive;
    }
}

#[derive(Default)]
struct Table {
    requests: BTreeMap<LockId, Request>,
    queues: HashMap<String, Queue>,
    last_id: LockId,
    last_realm: u32,
}

impl Table {
    fn is_available(&self, name: &str, mode: LockMode) -> bool {
        self.queues.get(name).is_none_or(|queue| queue.waiting.is_empty() && queue.admits(mode))
    }

    /// Takes requests out of their queues, and then grants what they kept waiting.
    fn remove(&mut self, ids: impl IntoIterator<Item = LockId>) {
        let mut names = Vec::new();
        for id in ids {
            for name in self.requests.remove(&id).map(|it| it.names).unwrap_or_default() {
                let Some(queue) = self.queues.get_mut(&name) else { continue };
                if !queue.holders.remove(&id) {
                    queue
                        .waiting
                        .iter()
                        .position(|&it| it == id)
                        .map(|at| queue.waiting.remove(at));
                }
                names.push(name);
            }
        }
        names.iter().for_each(|name| self.advance(name));
    }

    fn advance(&mut self, name: &str) {
        let Some(queue) = self.queues.get_mut(name) else { return };
        while let Some(&id) = queue.waiting.front()
            && let Some(request) = self.requests.get_mut(&id)
            && queue.admits(request.mode)
        {
            queue.waiting.pop_front();
            queue.hold(id, request.mode);
            request.waits -= 1;
            if request.waits == 0 {
                request.client.post_in_turn(Message::LockGranted(id));
            }
        }
        if queue.holders.is_empty() {
            self.queues.remove(name);
        }
    }
}

impl Service for Locks {
    fn id(&self) -> ServiceId {
        ServiceId::Locks
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let realm = {
            let mut table = lock(&self.0);
            table.last_realm += 1;
            table.last_realm
        };
        let mut server = Server { locks: self, client, realm };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

struct Server {
    locks: Arc<Locks>,
    client: Arc<dyn Client>,
    realm: u32,
}

impl Drop for Server {
    fn drop(&mut self) {
        let mut table = lock(&self.locks.0);
        let own = table.requests.iter().filter(|(_, request)| request.realm == self.realm);
        let ids: Vec<_> = own.map(|(&id, _)| id).collect();
        table.remove(ids);
    }
}

impl protocol::Locks for Server {
    fn request(
        &mut self,
        names: Vec<String>,
        mode: LockMode,
        patience: LockPatience,
    ) -> Result<Option<(LockId, bool)>> {
        let table = &mut *lock(&self.locks.0);
        let is_busy = |name: &String| !table.is_available(name, mode);
        if patience == LockPatience::IfAvailable && names.iter().any(is_busy) {
            return Ok(None);
        }
        table.last_id += 1;
        let (id, mut waits, mut robbed) = (table.last_id, 0, BTreeSet::new());
        for name in &names {
            let is_available = table.is_available(name, mode);
            let queue = table.queues.entry(name.clone()).or_default();
            if patience == LockPatience::Steal {
                robbed.append(&mut queue.holders);
            } else if !is_available {
                queue.waiting.push_back(id);
                waits += 1;
                continue;
            }
            queue.hold(id, mode);
        }
        let (realm, client) = (self.realm, self.client.clone());
        table.requests.insert(id, Request { names, mode, waits, realm, client });
        for id in &robbed {
            table.requests[id].client.post_in_turn(Message::LockStolen(*id));
        }
        table.remove(robbed);
        Ok(Some((id, waits == 0)))
    }

    fn release(&mut self, id: LockId) -> Result<()> {
        lock(&self.locks.0).remove([id]);
        Ok(())
    }

    fn list(&mut self, prefix: String) -> Result<Vec<LockInfo>> {
        let mut listed = Vec::new();
        for Request { names, mode, waits, realm, .. } in lock(&self.locks.0).requests.values() {
            let describe = |name: &String| LockInfo {
                name: name.clone(),
                mode: *mode,
                client: *realm,
                is_held: *waits == 0,
            };
            listed.extend(names.iter().filter(|name| name.starts_with(&prefix)).map(describe));
        }
        Ok(listed)
    }
}
