//! The engine's one way to read sheets, fonts and images.

use std::sync::Arc;

use crate::Cancellation;

/// The content at an address.
#[derive(Clone, Debug)]
pub struct Resource {
    /// The body.
    pub bytes: Arc<[u8]>,
    /// The media type that came with it, which may be empty.
    pub content_type: String,
}

/// Reads absolute URLs. The implementation decides what an app may reach.
pub trait Resources: Send + Sync {
    /// Reads the whole resource, blocking the calling thread. The error is for users to read.
    fn read(&self, url: &str) -> Result<Resource, String>;

    /// As [`read`](Self::read), but gives up a slow read once it is cancelled.
    fn read_until(&self, url: &str, _cancellation: &Cancellation) -> Result<Resource, String> {
        self.read(url)
    }

    /// Whether bytes match an `integrity` attribute. What cannot be checked does not.
    fn has_integrity(&self, _bytes: &[u8], _metadata: &str) -> bool {
        false
    }

    /// Whether reading is quick enough for the app's thread: true of its own files and of `data:`.
    fn is_local(&self, url: &str) -> bool;
}

/// For an engine that has nothing to load from.
pub struct NoResources;

impl Resources for NoResources {
    fn read(&self, url: &str) -> Result<Resource, String> {
        Err(format!("cannot load {url}: this engine has no resources"))
    }

    fn is_local(&self, _url: &str) -> bool {
        true
    }
}
