//! Tells a page that can be debugged what it loads by other means than `fetch`.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::UNIX_EPOCH;

use rvst_core::{Cancellation, Resource, ResourceError, Resources};
use rvst_protocol::Message;
use rvst_protocol::services::debugging::LoadStep;
use rvst_services::media_type::content_type;

use crate::Mailbox;
use crate::bundle::AppResources;

static LAST_ID: AtomicU32 = AtomicU32::new(0);

pub(crate) struct LoadLog {
    pub(crate) resources: Arc<AppResources>,
    pub(crate) mailbox: Arc<Mailbox>,
}

impl LoadLog {
    /// `measure` gives the media type and the size of what was loaded.
    pub(crate) fn around<T, E: Display>(
        &self,
        url: &str,
        load: impl FnOnce() -> Result<T, E>,
        measure: impl FnOnce(&T) -> (String, usize),
    ) -> Result<T, E> {
        // What the page holds itself is no request.
        if !url.starts_with("http") || self.resources.registered().contains_key(url) {
            return load();
        }
        let id = LAST_ID.fetch_add(1, Ordering::Relaxed);
        let tell = |step| {
            let time = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
            self.mailbox.post(Message::LoadStep(id, time, step));
        };
        let media_type = content_type(url.split(['?', '#']).next().unwrap_or(url)).to_owned();
        tell(LoadStep::Began { url: url.to_owned(), media_type });
        let outcome = load();
        tell(match outcome.as_ref().map(measure) {
            Ok((media_type, size)) => LoadStep::Ended { media_type, size },
            Err(cause) => LoadStep::Failed { cause: cause.to_string() },
        });
        outcome
    }
}

impl Resources for LoadLog {
    fn read(&self, url: &str) -> Result<Resource, ResourceError> {
        self.read_until(url, &Cancellation::default())
    }

    fn read_until(&self, url: &str, until: &Cancellation) -> Result<Resource, ResourceError> {
        let measure = |it: &Resource| (it.content_type.clone(), it.bytes.len());
        self.around(url, || self.resources.read_until(url, until), measure)
    }

    fn has_integrity(&self, bytes: &[u8], metadata: &str) -> bool {
        self.resources.has_integrity(bytes, metadata)
    }

    fn is_local(&self, url: &str) -> bool {
        self.resources.is_local(url)
    }
}
