//! The locks that an app's realms share.

use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// Grants the locks on each name in the order in which they were asked for.
    Locks {
        /// Asks for one lock on all of the names. Answers with its id and whether it is granted, or
        /// with null if it may not wait. One that waits gets a `lockGranted`.
        json request(names: Vec<String>, mode: LockMode, patience: LockPatience)
            -> Option<(LockId, bool)>;
        /// Releases a lock, or withdraws the request for it.
        numbers release(id: LockId);
        /// The locks and the requests whose names start so, oldest first.
        json list(prefix: String) -> Vec<LockInfo>;
    }
}

/// Names a lock, from the request for it to its release.
pub type LockId = u32;

/// Whether others may hold a lock too.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum LockMode {
    /// They may, in the same mode.
    Shared,
    /// They may not.
    Exclusive,
}

/// What a request does about those before it.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum LockPatience {
    /// It waits for them.
    Wait,
    /// It gives up.
    IfAvailable,
    /// It goes first, and the holders get a `lockStolen`.
    Steal,
}

/// A lock, or a request for one.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct LockInfo {
    /// What it locks.
    pub name: String,
    /// How.
    pub mode: LockMode,
    /// A number for the realm that asked.
    pub client: u32,
    /// Whether it is granted.
    pub is_held: bool,
}
