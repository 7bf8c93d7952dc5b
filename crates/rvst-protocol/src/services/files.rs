//! `__rvst.fs`.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::service::service;
use crate::{Bytes, JsonReply, Reply, Result};

service! {
    /// Reads and writes the user's files. Operations take effect in the order of their calls.
    Files {
        /// Runs an operation. The content is for one that writes.
        json now(operation: FileOperation) with content -> FileOutcome;
        /// Queues an operation. A `fileDone` message follows for each, in order.
        json later(operation: FileOperation) with content;
        /// The outcome of the earliest queued operation.
        json take() -> FileOutcome;
        /// Where a folder is. One of the app's own is made.
        json folder(name: Folder) -> PathBuf;
        /// An address for a file, which nobody could make without this call.
        json url(path: PathBuf) -> String;
        /// The media type that a file's name suggests.
        json media_type(path: String) -> &'static str;
    }
}

/// What can be done to a file.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "name", rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum FileOperation {
    ReadText { path: PathBuf },
    ReadBytes { path: PathBuf },
    Write { path: PathBuf },
    Exists { path: PathBuf },
    Stat { path: PathBuf },
    RealPath { path: PathBuf },
    Lstat { path: PathBuf },
    ReadDir { path: PathBuf },
    Entries { path: PathBuf },
    Copy { path: PathBuf, to: PathBuf },
    MakeDir { path: PathBuf },
    Rename { path: PathBuf, to: PathBuf },
    Remove { path: PathBuf, recursive: bool },
}

/// What an operation gives.
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(untagged))]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum FileOutcome {
    Done,
    Bytes(Bytes),
    Text(String),
    Exists(bool),
    Status(FileStatus),
    Names(Vec<String>),
    Entries(Vec<FileEntry>),
}

impl JsonReply for FileOutcome {
    fn into_reply(self) -> Result<Reply> {
        match self {
            Self::Done => Ok(Reply::Null),
            Self::Bytes(bytes) => bytes.into_reply(),
            Self::Text(text) => text.into_reply(),
            Self::Exists(exists) => exists.into_reply(),
            Self::Status(status) => status.into_reply(),
            Self::Names(names) => names.into_reply(),
            Self::Entries(entries) => entries.into_reply(),
        }
    }
}

/// What `stat` gives. Its time is in milliseconds since 1970.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct FileStatus {
    pub size: u64,
    pub modified: i64,
    pub is_file: bool,
    pub is_directory: bool,
    /// Only `lstat` says.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub is_symbolic_link: Option<bool>,
}

/// Something in a folder.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct FileEntry {
    pub name: String,
    #[cfg_attr(feature = "typescript", ts(type = "'file' | 'directory' | 'symlink' | 'other'"))]
    pub kind: &'static str,
}

/// The app's own three folders, and the user's.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Folder {
    Data,
    Config,
    Cache,
    Home,
    Desktop,
    Documents,
    Downloads,
    Pictures,
}

/// Why an operation failed, by Node's code for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(
    missing_docs,
    non_camel_case_types,
    clippy::upper_case_acronyms,
    reason = "they are Node's"
)]
pub enum FileErrorCode {
    ENOENT,
    EACCES,
    EEXIST,
    EISDIR,
    ENOTDIR,
    ENOTEMPTY,
    ENOSPC,
    EROFS,
    EDQUOT,
    EXDEV,
    EBUSY,
    EFBIG,
    ENAMETOOLONG,
    EINVAL,
    ENOTSUP,
    EPIPE,
    EIO,
    ERR_ENCODING_INVALID_ENCODED_DATA,
}
