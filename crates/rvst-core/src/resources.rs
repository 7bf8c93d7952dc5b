//! The engine's one way to read sheets, fonts and images.

use std::error::Error;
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

/// Why an address could not be read. It is shared, since several may wait for one download.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ResourceError {
    /// The engine has nothing to load from.
    #[error("cannot load {0}: this engine has no resources")]
    NoResources(String),
    /// The error of whatever implements [`Resources`], for users to read.
    #[error(transparent)]
    Failed(Arc<dyn Error + Send + Sync>),
    /// The thread that read it panicked.
    #[error("the reader failed")]
    Panicked,
}

/// Reads absolute URLs. The implementation decides what an app may reach.
pub trait Resources: Send + Sync {
    /// Reads the whole resource, blocking the calling thread.
    fn read(&self, url: &str) -> Result<Resource, ResourceError>;

    /// As [`read`](Self::read), but gives up a slow read once it is cancelled.
    fn read_until(
        &self,
        url: &str,
        _cancellation: &Cancellation,
    ) -> Result<Resource, ResourceError> {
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
    fn read(&self, url: &str) -> Result<Resource, ResourceError> {
        Err(ResourceError::NoResources(url.to_owned()))
    }

    fn is_local(&self, _url: &str) -> bool {
        true
    }
}
