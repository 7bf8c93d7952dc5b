//! The queues between realms, behind `MessagePort`, `BroadcastChannel`, workers and windows.
//!
//! A message stays here until script takes it, so a port can move without losing any.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use rvst_protocol::services::ports::{self as protocol, PortId, Recipient};
use rvst_protocol::{Bytes, Message, Result};

use crate::Realm;
use crate::realm::{RealmHandle, RealmId};

#[derive(Default)]
struct Port {
    owner: Option<Arc<RealmHandle>>,
    is_started: bool,
    queue: VecDeque<Vec<u8>>,
    channel: Option<String>,
    /// Whether the other end has closed, so that nothing more can come.
    is_orphaned: bool,
}

#[derive(Default)]
pub(crate) struct Ports {
    open: BTreeMap<PortId, Port>,
    last: PortId,
}

impl Ports {
    fn add(&mut self, port: Port) -> PortId {
        self.last += 2;
        self.open.insert(self.last, port);
        self.last
    }

    pub(crate) fn create_inbox(&mut self) -> PortId {
        self.add(Port::default())
    }

    /// Returns one end. Both are the realm's until they are handed over.
    pub(crate) fn create_pair(&mut self, realm: &Arc<RealmHandle>) -> PortId {
        let end = || Port { owner: Some(realm.clone()), ..Port::default() };
        let first = self.add(end());
        self.open.insert(first ^ 1, end());
        first
    }

    pub(crate) fn claim(&mut self, id: PortId, realm: &Arc<RealmHandle>) {
        self.open.entry(id).and_modify(|port| port.owner = Some(realm.clone()));
    }

    pub(crate) fn start(&mut self, id: PortId, realm: &Arc<RealmHandle>) {
        let Some(port) = self.open.get_mut(&id) else { return };
        (port.owner, port.is_started) = (Some(realm.clone()), true);
        port.queue.iter().for_each(|_| port.announce(Message::PortMessage(id)));
        if port.is_orphaned {
            port.announce(Message::PortOrphaned(id));
        }
    }

    pub(crate) fn release(&mut self, id: PortId) {
        self.open.entry(id).and_modify(|port| (port.owner, port.is_started) = (None, false));
    }

    pub(crate) fn close(&mut self, id: PortId) {
        if self.open.remove(&id).is_some()
            && let Some(peer) = self.open.get_mut(&(id ^ 1))
        {
            peer.is_orphaned = true;
            peer.announce(Message::PortOrphaned(id ^ 1));
        }
    }

    pub(crate) fn close_all_of(&mut self, realm: RealmId) {
        self.matching(|port| port.is_owned_by(realm)).into_iter().for_each(|id| self.close(id));
    }

    fn matching(&self, test: impl Fn(&Port) -> bool) -> Vec<PortId> {
        self.open.iter().filter(|(_, port)| test(port)).map(|(&id, _)| id).collect()
    }

    fn post(&mut self, id: PortId, message: &[u8]) {
        if let Some(port) = self.open.get_mut(&id) {
            port.queue.push_back(message.to_vec());
            port.announce(Message::PortMessage(id));
        }
    }

    fn broadcast(&mut self, from: PortId, message: &[u8]) {
        let Some(channel) = self.open.get(&from).and_then(|port| port.channel.as_ref()) else {
            return;
        };
        let listeners = self.matching(|port| port.channel.as_ref() == Some(channel));
        listeners.into_iter().filter(|&id| id != from).for_each(|id| self.post(id, message));
    }
}

impl Port {
    fn is_owned_by(&self, realm: RealmId) -> bool {
        self.owner.as_ref().is_some_and(|owner| owner.id == realm)
    }

    fn announce(&self, message: Message) {
        if let Some(owner) = self.owner.as_ref().filter(|_| self.is_started) {
            owner.mailbox.post_in_turn(message);
        }
    }
}

impl protocol::Ports for Realm {
    fn create_pair(&mut self) -> Result<PortId> {
        Ok(self.app.services.ports().create_pair(&self.seed.handle))
    }

    fn subscribe(&mut self, channel: String) -> Result<PortId> {
        Ok(self.app.services.ports().add(Port { channel: Some(channel), ..Port::default() }))
    }

    fn claim(&mut self, port: PortId) -> Result<()> {
        self.app.services.ports().claim(port, &self.seed.handle);
        Ok(())
    }

    fn start(&mut self, port: PortId) -> Result<()> {
        self.app.services.ports().start(port, &self.seed.handle);
        Ok(())
    }

    fn post(&mut self, to: Recipient, message: &[u8]) -> Result<()> {
        let ports = || self.app.services.ports();
        match to {
            Recipient::Port(port) => ports().post(port, message),
            Recipient::OthersThan(port) => ports().broadcast(port, message),
            Recipient::Window(id) => {
                self.app.window(id).inspect(|window| ports().post(window.inbox, message));
            }
        }
        Ok(())
    }

    fn take(&mut self, port: PortId) -> Result<Bytes> {
        let mut ports = self.app.services.ports();
        let port = ports.open.get_mut(&port).filter(|port| port.is_owned_by(self.id()));
        Ok(Bytes(port.and_then(|it| it.queue.pop_front()).unwrap_or_default()))
    }

    fn release(&mut self, port: PortId) -> Result<()> {
        self.app.services.ports().release(port);
        Ok(())
    }

    fn close(&mut self, port: PortId) -> Result<()> {
        self.app.services.ports().close(port);
        Ok(())
    }
}
