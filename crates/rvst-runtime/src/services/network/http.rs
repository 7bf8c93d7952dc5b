//! HTTP for `fetch`, and for remote images, fonts and sheets.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rvst_core::Resource;
use serde::Deserialize;
use serde_json::{Value, json};
use ureq::{Agent, AsSendBody, SendBody, http};

use super::agents;
use crate::Mailbox;

const MAX_DOWNLOAD_BYTES: u64 = 256 << 20;
/// A download holds one of the few threads that load pictures, so it may not wait for ever.
const DOWNLOAD_PATIENCE: Duration = Duration::from_secs(300);
const CHUNK_BYTES: usize = 64 << 10;
/// How far a transfer may run ahead of the script that reads it.
const CHUNKS_AHEAD: usize = 16;

/// One request. The bridge follows redirects itself.
#[derive(Deserialize)]
pub(in crate::services) struct Fetch {
    pub id: u32,
    url: String,
    method: String,
    headers: Vec<(String, String)>,
    /// Whether the body comes piece by piece.
    streams: bool,
}

/// Holds the client for as long as it is at work.
#[derive(Clone)]
struct Busy(Arc<Mutex<Option<Agent>>>);

impl Busy {
    fn take(&self) -> Option<Agent> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

pub(super) struct Transfer {
    chunks: Receiver<Vec<u8>>,
    upload: Sender<Vec<u8>>,
    busy: Busy,
}

impl Transfer {
    pub fn start(fetch: Fetch, body: Vec<u8>, mailbox: Arc<Mailbox>) -> Result<Self, String> {
        let ((arrived, chunks), (upload, pieces)) = (sync_channel(CHUNKS_AHEAD), channel());
        let agent = agents::borrow();
        let busy = Busy(Arc::new(Mutex::new(Some(agent.clone()))));
        let transfer = Self { chunks, upload, busy: busy.clone() };
        super::spawn(move || {
            let tell = |news: Value| mailbox.post("http", (fetch.id, news));
            let response = if fetch.streams {
                let mut upload = Upload { pieces, piece: Cursor::default(), tell: &tell };
                send(&agent, &fetch, SendBody::from_reader(&mut upload))
            } else if body.is_empty() && !matches!(fetch.method.as_str(), "POST" | "PUT" | "PATCH")
            {
                send(&agent, &fetch, ())
            } else {
                send(&agent, &fetch, body)
            };
            let outcome = response.and_then(|response| receive(response, &arrived, &tell));
            if let Some(agent) = busy.take() {
                agents::give_back(agent);
            }
            tell(match outcome {
                Ok(()) => json!({ "done": true }),
                Err(error) => json!({ "error": error.to_string() }),
            });
        })?;
        Ok(transfer)
    }

    pub fn upload(&self, piece: Vec<u8>) {
        // The transfer may have failed meanwhile, which it reports itself.
        let _ = self.upload.send(piece);
    }

    pub fn take(&self) -> Option<Vec<u8>> {
        self.chunks.try_recv().ok()
    }
}

impl Drop for Transfer {
    fn drop(&mut self) {
        if let Some(agent) = self.busy.take() {
            agent.shutdown();
        }
    }
}

/// A request's body, which asks script for each piece.
struct Upload<'a> {
    pieces: Receiver<Vec<u8>>,
    piece: Cursor<Vec<u8>>,
    tell: &'a dyn Fn(Value),
}

impl Read for Upload<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            (self.tell)(json!({ "hungry": true }));
            self.piece = Cursor::new(self.pieces.recv().map_err(io::Error::other)?);
        }
        self.piece.read(buffer)
    }
}

type Response = http::Response<ureq::Body>;

fn send(agent: &Agent, fetch: &Fetch, body: impl AsSendBody) -> Result<Response, ureq::Error> {
    let mut request = http::Request::builder().method(fetch.method.as_str()).uri(&fetch.url);
    for (name, value) in &fetch.headers {
        request = request.header(name, value.chars().map(|each| each as u8).collect::<Vec<_>>());
    }
    agent.run(agent.configure_request(request.body(body)?).max_redirects(0).build())
}

fn receive(
    response: Response,
    chunks: &SyncSender<Vec<u8>>,
    tell: &dyn Fn(Value),
) -> Result<(), ureq::Error> {
    let latin1 = |value: &http::HeaderValue| {
        value.as_bytes().iter().map(|&byte| char::from(byte)).collect::<String>()
    };
    let headers: Vec<_> =
        response.headers().iter().map(|(name, value)| (name.as_str(), latin1(value))).collect();
    tell(json!({ "head": {
        "status": response.status().as_u16(),
        "statusText": response.status().canonical_reason().unwrap_or_default(),
        "headers": headers,
    } }));

    let mut reader = response.into_body().into_reader();
    let mut buffer = vec![0; CHUNK_BYTES];
    while let length @ 1.. = reader.read(&mut buffer)?
        && chunks.send(buffer[..length].to_vec()).is_ok()
    {
        tell(json!({ "chunk": true }));
    }
    Ok(())
}

pub(crate) fn download(url: &str) -> Result<Resource, String> {
    let failed = |cause: &dyn std::fmt::Display| format!("cannot load {url}: {cause}");
    let agent = agents::borrow();
    let request = agent.get(url).config().timeout_global(Some(DOWNLOAD_PATIENCE)).build();
    let mut response = request.call().map_err(|error| failed(&error))?;
    if !response.status().is_success() {
        return Err(failed(&response.status()));
    }
    let content_type = response.body().mime_type().unwrap_or_default().to_owned();
    let bytes = response.body_mut().with_config().limit(MAX_DOWNLOAD_BYTES).read_to_vec();
    agents::give_back(agent);
    Ok(Resource { bytes: bytes.map_err(|error| failed(&error))?.into(), content_type })
}
