//! Tells a page that can be debugged what it loads by other means than `fetch`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::UNIX_EPOCH;

use rvst_core::{Cancellation, Resource, ResourceError, Resources};
use rvst_protocol::Message;
use rvst_protocol::services::debugging::{LoadStep, LoadVerdict};
use rvst_services::media_type::content_type;
use rvst_services::network;

use super::RealmHandle;
use crate::bundle::{AddressError, AppResources, Error};

static LAST_ID: AtomicU32 = AtomicU32::new(0);

pub(crate) struct LoadLog {
    pub(crate) resources: Arc<AppResources>,
    pub(crate) page: Arc<RealmHandle>,
}

fn guess_type(url: &str) -> &str {
    content_type(url.split(['?', '#']).next().unwrap_or(url))
}

/// The status that a server gave, or would give in the place of the app's folder.
fn status_of(error: &Error) -> Option<u16> {
    match error {
        Error::Address { cause: AddressError::Network(network::Error::Status(status)), .. } => {
            Some(*status)
        }
        Error::File { .. } => Some(404),
        _ => None,
    }
}

impl LoadLog {
    /// What the page holds itself is no request, and has no id.
    fn id_for(&self, url: &str) -> Option<u32> {
        let is_request = url.starts_with("http") && !self.resources.registered().contains_key(url);
        is_request.then(|| LAST_ID.fetch_add(1, Ordering::Relaxed))
    }

    fn tell(&self, id: Option<u32>, step: LoadStep) {
        let time = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
        if let Some(id) = id {
            self.page.mailbox.post(Message::LoadStep(id, time, step));
        }
    }

    fn begin(&self, id: Option<u32>, url: &str, is_held: bool) {
        let media_type = guess_type(url).to_owned();
        self.tell(id, LoadStep::Began { url: url.to_owned(), media_type, is_held });
    }

    /// What was loaded is given as its media type and its size.
    fn end(&self, id: Option<u32>, outcome: Result<(&str, usize), &Error>) {
        let step = match outcome {
            Ok((media_type, size)) => LoadStep::Ended { media_type: media_type.to_owned(), size },
            Err(error) => LoadStep::Failed { cause: error.to_string(), status: status_of(error) },
        };
        self.tell(id, step);
    }

    pub(crate) fn script(
        &self,
        url: &str,
        read: impl FnOnce() -> Result<String, Error>,
    ) -> Result<String, Error> {
        let id = self.id_for(url);
        self.begin(id, url, false);
        let outcome = read();
        self.end(id, outcome.as_ref().map(|source| ("text/javascript", source.len())));
        outcome
    }

    /// Only a load on another thread can wait, since it is the page's thread that releases it.
    fn load(&self, url: &str, until: Option<&Cancellation>) -> Result<Resource, ResourceError> {
        let id = self.id_for(url);
        let held = id.zip(until).and_then(|(id, until)| {
            let (receiver, page) = (self.page.held_loads.hold(id)?, self.page.clone());
            until.set_interrupt(move || page.held_loads.cancel(id));
            Some(receiver)
        });
        self.begin(id, url, held.is_some());
        let until = until.cloned().unwrap_or_default();
        let outcome = match held.and_then(|receiver| receiver.recv().ok()) {
            None => self.resources.load(url, &until),
            Some((LoadVerdict::Proceed { url }, _)) => self.resources.load(&url, &until),
            Some((LoadVerdict::Fulfil { media_type }, bytes)) => {
                Ok(Resource { bytes, content_type: media_type })
            }
            Some((LoadVerdict::Fail { cause }, _)) => {
                Err(Error::Address { url: url.to_owned(), cause: AddressError::Debugger(cause) })
            }
        };
        self.end(id, outcome.as_ref().map(|it| (it.content_type.as_str(), it.bytes.len())));
        outcome.map_err(|error| ResourceError::Failed(Arc::new(error)))
    }
}

impl Resources for LoadLog {
    fn read(&self, url: &str) -> Result<Resource, ResourceError> {
        self.load(url, None)
    }

    fn read_until(&self, url: &str, until: &Cancellation) -> Result<Resource, ResourceError> {
        self.load(url, Some(until))
    }

    fn has_integrity(&self, bytes: &[u8], metadata: &str) -> bool {
        self.resources.has_integrity(bytes, metadata)
    }

    fn is_local(&self, url: &str) -> bool {
        // The app's own pictures can wait like a server's. Its script expects its sheets at once.
        let may_wait = || url.starts_with("http") && guess_type(url).starts_with("image/");
        self.resources.is_local(url) && !(self.page.held_loads.is_holding() && may_wait())
    }
}
