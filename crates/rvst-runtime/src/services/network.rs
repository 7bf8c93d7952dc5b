//! HTTP for `fetch` and for remote images, fonts and sheets. Each transfer has its own thread.

use std::collections::HashMap;
use std::io::Read;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, LazyLock};

use rvst_core::Resource;
use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;
use serde_json::json as object;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, ResponseExt, http};

use crate::{Mailbox, Runtime};

const MAX_DOWNLOAD_BYTES: u64 = 256 << 20;
const CHUNK_BYTES: usize = 64 << 10;
/// How far a transfer may run ahead of the script that reads it.
const CHUNKS_AHEAD: usize = 16;

static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build();
    let config =
        Agent::config_builder().http_status_as_error(false).allow_non_standard_methods(true);
    config
        .max_redirects(20)
        .user_agent(concat!("RVST/", env!("CARGO_PKG_VERSION")))
        .tls_config(tls)
        .build()
        .into()
});

/// The unread chunks of each response body. Dropping a receiver ends its transfer.
pub(super) type Transfers = HashMap<u32, Receiver<Vec<u8>>>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// Answered by `http` messages: the head, one for each chunk, then `done` or `error`.
    Fetch(Fetch),
    TakeChunk {
        id: u32,
    },
    Close {
        id: u32,
    },
}

#[derive(Deserialize)]
pub(super) struct Fetch {
    id: u32,
    url: String,
    method: String,
    headers: Vec<(String, String)>,
    follow: bool,
}

pub(super) fn serve(runtime: &mut Runtime, request: Request, body: &[u8]) -> Answer {
    let transfers = &mut runtime.services.network;
    match request {
        Request::Fetch(fetch) => {
            let (sender, receiver) = sync_channel(CHUNKS_AHEAD);
            transfers.insert(fetch.id, receiver);
            let (mailbox, body) = (runtime.launch.mailbox.clone(), body.to_vec());
            let run = move || match transfer(&fetch, &body, &sender, &mailbox) {
                Ok(()) => mailbox.post("http", object!({ "id": fetch.id, "done": true })),
                Err(error) => {
                    mailbox.post("http", object!({ "id": fetch.id, "error": error.to_string() }))
                }
            };
            std::thread::Builder::new().spawn(run).map_err(|error| error.to_string())?;
        }
        Request::TakeChunk { id } => {
            let chunk = transfers.get(&id).and_then(|chunks| chunks.try_recv().ok());
            return Ok(Reply::Bytes(chunk.unwrap_or_default()));
        }
        Request::Close { id } => drop(transfers.remove(&id)),
    }
    json(())
}

fn transfer(
    fetch: &Fetch,
    body: &[u8],
    chunks: &SyncSender<Vec<u8>>,
    mailbox: &Arc<Mailbox>,
) -> Result<(), ureq::Error> {
    let mut request = http::Request::builder().method(fetch.method.as_str()).uri(&fetch.url);
    for (name, value) in &fetch.headers {
        request = request.header(name, value.chars().map(|each| each as u8).collect::<Vec<_>>());
    }
    let redirects = if fetch.follow { 20 } else { 0 };
    let response = if body.is_empty() && !matches!(fetch.method.as_str(), "POST" | "PUT" | "PATCH")
    {
        AGENT.run(AGENT.configure_request(request.body(())?).max_redirects(redirects).build())
    } else {
        AGENT.run(AGENT.configure_request(request.body(body)?).max_redirects(redirects).build())
    }?;

    let latin1 = |value: &http::HeaderValue| {
        value.as_bytes().iter().map(|&byte| char::from(byte)).collect::<String>()
    };
    let headers: Vec<_> =
        response.headers().iter().map(|(name, value)| (name.as_str(), latin1(value))).collect();
    let head = object!({
        "url": response.get_uri().to_string(),
        "status": response.status().as_u16(),
        "statusText": response.status().canonical_reason().unwrap_or_default(),
        "headers": headers,
    });
    mailbox.post("http", object!({ "id": fetch.id, "head": head }));

    let mut reader = response.into_body().into_reader();
    let mut buffer = vec![0; CHUNK_BYTES];
    while let length @ 1.. = reader.read(&mut buffer)?
        && chunks.send(buffer[..length].to_vec()).is_ok()
    {
        mailbox.post("http", object!({ "id": fetch.id, "chunk": true }));
    }
    Ok(())
}

pub(crate) fn download(url: &str) -> Result<Resource, String> {
    let failed = |cause: &dyn std::fmt::Display| format!("cannot load {url}: {cause}");
    let mut response = AGENT.get(url).call().map_err(|error| failed(&error))?;
    if !response.status().is_success() {
        return Err(failed(&response.status()));
    }
    let content_type = response.body().mime_type().unwrap_or_default().to_owned();
    let bytes = response.body_mut().with_config().limit(MAX_DOWNLOAD_BYTES).read_to_vec();
    Ok(Resource { bytes: bytes.map_err(|error| failed(&error))?.into(), content_type })
}
