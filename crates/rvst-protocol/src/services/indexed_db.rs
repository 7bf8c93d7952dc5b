//! The sorted entries behind IndexedDB, and the list of its connections.

use serde::Deserialize;

use crate::Bytes;
use crate::service::service;

service! {
    /// Keeps entries in numbered spaces. A session sees its own changes, and others see them once
    /// it commits. The bridge keeps sessions that would conflict apart.
    IndexedDb {
        /// Answers a new session and whether it is ready. If not, a `sessionReady` follows once no
        /// other process is using the file.
        json begin() -> (SessionId, bool);
        /// Comes first in a session. The answer changes when another process has changed the file.
        numbers open(session: SessionId) -> u32;
        /// Answers a space that has never been used.
        numbers new_space(session: SessionId) -> Space;
        /// The first keys of a span, or its last ones.
        json keys(session: SessionId, span: KeySpan, limit: u32, backwards: bool) -> Vec<String>;
        /// How many keys a span holds.
        json count(session: SessionId, span: KeySpan) -> f64;
        /// Each value after its length, in four bytes with the highest first. A missing one is empty.
        json values(session: SessionId, space: Space, keys: Vec<String>) -> Bytes;
        /// Sets an entry.
        json put(session: SessionId, space: Space, key: String) with value;
        /// Removes entries, and then adds some with empty values.
        json change(session: SessionId, removed: Vec<(Space, String)>, added: Vec<(Space, String)>);
        /// Removes all of a space's entries.
        numbers clear(session: SessionId, space: Space);
        /// Keeps all of the session's changes, or fails and keeps none.
        numbers commit(session: SessionId, waits_for_disk: bool);
        /// Ends a session, and drops what it has not committed.
        numbers end(session: SessionId);

        /// Lists a connection to a database, and answers its id.
        json connect(database: String) -> ConnectionId;
        /// It has closed.
        numbers disconnect(connection: ConnectionId);
        /// Sends a `versionChange` to each connection, and answers whether there is any. If so, a
        /// `connectionsAnswered` follows.
        json ask_to_close(database: String, old_version: f64, new_version: Option<f64>) -> bool;
        /// A connection has had its `versionChange`.
        numbers answer(connection: ConnectionId, is_closing: bool);
    }
}

/// Names a session.
pub type SessionId = u32;
/// Names a connection.
pub type ConnectionId = u32;
/// Names a set of entries, such as a store or an index.
pub type Space = u32;

/// Some keys of a space.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct KeySpan {
    /// The space.
    pub space: Space,
    /// The lowest key that is within.
    pub from: String,
    /// The lowest key above those that are within.
    pub to: String,
}
