//! Workers.

use serde::{Deserialize, Serialize};

use super::ports::PortId;
use crate::RealmId;
use crate::service::service;

service! {
    /// Starts and stops workers.
    Workers {
        /// Answers with the worker's realm, and the caller's end of the channel to it.
        json start(url: String, is_module: bool, name: String) -> (RealmId, PortId);
        /// Stops one of the caller's workers.
        numbers terminate(realm: RealmId);
        /// Tells this worker's owner of what it has left uncaught.
        json report_error(error: WorkerError);
        /// For a debugger: tells this worker's owner what a method of its console has printed.
        json report_console(method: String, text: String);
    }
}

/// What a worker left uncaught. Without a place, its script could not be loaded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct WorkerError {
    pub name: String,
    pub message: String,
    pub stack: String,
    pub place: Option<ErrorPlace>,
}

/// Where an error was thrown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields carry their names in `ErrorEvent`")]
pub struct ErrorPlace {
    pub message: String,
    pub filename: String,
    pub lineno: u32,
    pub colno: u32,
}
