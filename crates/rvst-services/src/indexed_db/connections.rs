//! The connections of all realms, which an upgrade or a deletion asks to close.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use rvst_protocol::Message;
use rvst_protocol::services::indexed_db::ConnectionId;

use crate::Client;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Open,
    Asked,
    Closing,
}

struct Connection {
    database: String,
    client: Arc<dyn Client>,
    state: State,
}

struct Asker {
    client: Arc<dyn Client>,
    is_blocked: bool,
}

#[derive(Default)]
pub(super) struct Connections {
    open: BTreeMap<ConnectionId, Connection>,
    /// By database. The bridge lets one request at a time get this far.
    askers: HashMap<String, Asker>,
    last: ConnectionId,
}

impl Connections {
    pub fn add(&mut self, database: String, client: Arc<dyn Client>) -> ConnectionId {
        self.last += 1;
        self.open.insert(self.last, Connection { database, client, state: State::Open });
        self.last
    }

    pub fn remove(&mut self, id: ConnectionId) {
        if let Some(closed) = self.open.remove(&id) {
            self.report(closed.database);
        }
    }

    pub fn remove_all_of(&mut self, client: &Arc<dyn Client>) {
        self.askers.retain(|_, asker| !Arc::ptr_eq(&asker.client, client));
        let own = self.open.iter().filter(|(_, each)| Arc::ptr_eq(&each.client, client));
        own.map(|(&id, _)| id).collect::<Vec<_>>().into_iter().for_each(|id| self.remove(id));
    }

    /// Says whether there is anyone to ask.
    pub fn ask(
        &mut self,
        database: String,
        (old, new): (f64, Option<f64>),
        client: Arc<dyn Client>,
    ) -> bool {
        let mut is_any = false;
        for (&id, each) in self.open.iter_mut().filter(|(_, each)| each.database == database) {
            (each.state, is_any) = (State::Asked, true);
            each.client.post_in_turn(Message::VersionChange(id, old, new));
        }
        if is_any {
            self.askers.insert(database, Asker { client, is_blocked: false });
        }
        is_any
    }

    pub fn answer(&mut self, id: ConnectionId, state: State) {
        let Some(connection) = self.open.get_mut(&id) else { return };
        connection.state = state;
        let database = connection.database.clone();
        self.report(database);
    }

    /// Tells the asker when all have closed, and once before that if any has refused.
    fn report(&mut self, database: String) {
        let Some(asker) = self.askers.get_mut(&database) else { return };
        let left = self.open.values().filter(|each| each.database == database);
        let states: Vec<_> = left.map(|each| each.state).collect();
        let is_refused = states.contains(&State::Open) && !states.contains(&State::Asked);
        if states.is_empty() {
            asker.client.post_in_turn(Message::ConnectionsAnswered(database.clone(), false));
            self.askers.remove(&database);
        } else if is_refused && !std::mem::replace(&mut asker.is_blocked, true) {
            asker.client.post_in_turn(Message::ConnectionsAnswered(database, true));
        }
    }
}
