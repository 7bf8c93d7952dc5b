//! `fs.watch`.

use std::path::PathBuf;

use serde::Serialize;

use crate::service::service;

service! {
    /// Tells of changes to files, in `filesChanged` messages. Script numbers each watch.
    Watching {
        /// Watches a file, a folder's entries, or all that lies below a folder.
        json start(watch: u32, path: PathBuf, recursive: bool);
        /// Ends a watch.
        numbers stop(watch: u32);
    }
}

/// Files to which the same has happened.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct FileChange {
    pub kind: ChangeKind,
    pub paths: Vec<String>,
}

/// A rename removes one path and creates another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum ChangeKind {
    Remove,
    Create,
    Modify,
}
