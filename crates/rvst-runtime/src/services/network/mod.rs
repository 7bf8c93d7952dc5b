//! HTTP and WebSockets. Each exchange has a thread of its own, and reports by messages.

mod download;
mod error;
mod http;
mod integrity;
mod proxy;
mod route;
mod socket;
mod socks;
mod transfer;

use std::collections::HashMap;

use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;

pub(crate) use self::download::download;
use self::error::Error;
pub(crate) use self::integrity::has_integrity;
use self::socket::{Order, Socket};
use self::transfer::{Fetch, Transfer};
use crate::Realm;

const USER_AGENT: &str = concat!("RVST/", env!("CARGO_PKG_VERSION"));

/// What is under way, by the bridge's ids. Dropping an entry ends it.
#[derive(Default)]
pub(super) struct Connections {
    transfers: HashMap<u32, Transfer>,
    sockets: HashMap<u32, Socket>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Answered by `http` messages: the head, one for each chunk, then `done` or `error`.
    Fetch(Fetch),
    /// The next piece of a streamed request body, which a `hungry` message asks for. Empty at the end.
    Upload {
        id: u32,
    },
    TakeChunk {
        id: u32,
    },
    Close {
        id: u32,
    },
    /// Answered by `socket` messages.
    OpenSocket {
        id: u32,
        url: String,
        protocols: Vec<String>,
    },
    /// Sends the call's bytes.
    Send {
        id: u32,
        is_text: bool,
    },
    TakeMessage {
        id: u32,
    },
    CloseSocket {
        id: u32,
        code: Option<u16>,
        reason: String,
    },
    DropSocket {
        id: u32,
    },
}

pub(super) fn serve(realm: &mut Realm, request: Request, bytes: &[u8]) -> Answer {
    let Connections { transfers, sockets } = &mut realm.services.network;
    let mailbox = || realm.seed.handle.mailbox.clone();
    let order =
        |id, order| sockets.get(&id).into_iter().zip([order]).for_each(|(to, it)| to.order(it));
    match request {
        Request::Fetch(fetch) => {
            let (id, started) = (fetch.id, Transfer::start(fetch, bytes.to_vec(), mailbox()));
            transfers.insert(id, started.map_err(|error| error.to_string())?);
        }
        Request::Upload { id } => {
            transfers.get(&id).inspect(|transfer| transfer.upload(bytes.to_vec()));
        }
        Request::TakeChunk { id } => {
            return Ok(Reply::Bytes(
                transfers.get(&id).and_then(Transfer::take).unwrap_or_default(),
            ));
        }
        Request::Close { id } => drop(transfers.remove(&id)),
        Request::OpenSocket { id, url, protocols } => {
            let opened = Socket::open(id, url, protocols, mailbox());
            sockets.insert(id, opened.map_err(|error| error.to_string())?);
        }
        Request::Send { id, is_text: true } => {
            order(id, Order::Send(String::from_utf8_lossy(bytes).into_owned().into()))
        }
        Request::Send { id, is_text: false } => order(id, Order::Send(bytes.to_vec().into())),
        Request::TakeMessage { id } => {
            return Ok(Reply::Bytes(sockets.get(&id).and_then(Socket::take).unwrap_or_default()));
        }
        Request::CloseSocket { id, code, reason } => order(id, Order::Close(code, reason)),
        Request::DropSocket { id } => drop(sockets.remove(&id)),
    }
    json(())
}

fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    let thread = std::thread::Builder::new().name("rvst-network".to_owned());
    thread.spawn(work).map(drop)
}
