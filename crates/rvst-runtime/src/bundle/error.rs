//! Why an app, or something that it asks for, cannot be read.

use std::path::PathBuf;

use rvst_services::network;
use rvst_services::text_file::DecodeError;

use super::Refusal;

/// A failure to find an app, or to read one of its files or addresses.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("cannot find {}. Run `rvst build` first, or name a bundle or an index.html.", .0.display())]
    NotFound(PathBuf),
    #[error("{} is not a built app. Run `rvst build`, then name the .js bundle or the index.html.", .0.display())]
    NotBuilt(PathBuf),
    #[error("{} has no name that an address can hold", .0.display())]
    Unnamed(PathBuf),
    #[error("cannot read {file}: {cause}")]
    File { file: String, cause: FileError },
    #[error("cannot load {url}: {cause}")]
    Address { url: String, cause: AddressError },
    #[error("cannot read a data: address, which is malformed")]
    MalformedData,
}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum FileError {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Text(#[from] DecodeError),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("it must hold an object, such as {{ \"id\": \"com.example.notes\" }}")]
    NotAnObject,
}

/// What is wrong with an address.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum AddressError {
    #[error("scripts must be among the app's own files")]
    RemoteScript,
    #[error("the sandbox has no network")]
    Sandboxed,
    #[error("it was revoked or never made")]
    Revoked,
    #[error("only fs.url makes such addresses, and they last until the app closes")]
    Unsigned,
    #[error("{}: {}", .0.display(), .1)]
    File(PathBuf, std::io::Error),
    #[error("an app cannot read addresses of this kind")]
    Scheme,
    #[error("{0}")]
    Managed(String),
    #[error(transparent)]
    Network(network::Error),
    /// A client of the DevTools protocol has made it fail.
    #[error("{0}")]
    Debugger(String),
}
