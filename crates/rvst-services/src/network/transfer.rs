//! An exchange that `fetch` asked for, and its news.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};

use rvst_core::Cancellation;
use rvst_protocol::Message;
use rvst_protocol::services::network::{HttpEvent, HttpHead, HttpRequest};
use url::Url;

use super::Error;
use super::cookies::Jar;
use super::http::{Body, Head, Request, Response};
use crate::Client;

const CHUNK_BYTES: usize = 64 << 10;
/// How far a transfer may run ahead of the script that reads it.
const CHUNKS_AHEAD: usize = 16;

pub(super) struct Transfer {
    chunks: Receiver<Vec<u8>>,
    upload: Sender<Vec<u8>>,
    cancellation: Cancellation,
}

impl Transfer {
    pub fn start(
        fetch: HttpRequest,
        body: Vec<u8>,
        jar: Option<Arc<Jar>>,
        client: Arc<dyn Client>,
    ) -> io::Result<Self> {
        let ((arrived, chunks), (upload, pieces)) = (sync_channel(CHUNKS_AHEAD), channel());
        let cancellation = Cancellation::default();
        let transfer = Self { chunks, upload, cancellation: cancellation.clone() };
        super::spawn(move || {
            let tell = |event| client.post(Message::Http(fetch.id, event));
            let mut next = || {
                tell(HttpEvent::Hungry);
                pieces.recv().map_err(|_| Error::Lost)
            };
            let outcome = Url::parse(&fetch.url).map_err(|_| Error::Address).and_then(|url| {
                let body = if fetch.streams { Body::Pieces(&mut next) } else { Body::Whole(&body) };
                let (method, mut fields) = (&fetch.method, fetch.headers.clone());
                if fields.iter().all(|(name, _)| name != "cookie") {
                    let cookies = jar.as_ref().and_then(|jar| jar.header(&url, &*client));
                    fields.extend(cookies.map(|cookies| ("cookie".to_owned(), cookies)));
                }
                let request = Request { method, url: &url, fields: &fields, body, patience: None };
                let response = request.send(&cancellation)?;
                if let Some(jar) = jar {
                    let given =
                        response.head.fields.iter().filter(|(name, _)| name == "set-cookie");
                    jar.keep(&url, given.map(|(_, value)| value), &*client);
                }
                receive(response, &arrived, &tell)
            });
            tell(match outcome {
                Ok(()) => HttpEvent::Done,
                Err(error) => HttpEvent::Error(error.to_string()),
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
        self.cancellation.cancel();
    }
}

fn receive(
    response: Response,
    chunks: &SyncSender<Vec<u8>>,
    tell: &dyn Fn(HttpEvent),
) -> Result<(), Error> {
    let Head { status, reason, fields, .. } = &response.head;
    tell(HttpEvent::Head(HttpHead {
        status: *status,
        status_text: reason.clone(),
        headers: fields.clone(),
    }));
    let mut content = response.into_content()?;
    let mut buffer = vec![0; CHUNK_BYTES];
    while let length @ 1.. = content.read(&mut buffer)?
        && chunks.send(buffer[..length].to_vec()).is_ok()
    {
        tell(HttpEvent::Chunk);
    }
    Ok(())
}
