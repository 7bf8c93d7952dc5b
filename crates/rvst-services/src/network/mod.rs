//! HTTP and WebSockets. Each exchange has a thread of its own, and reports by messages.

mod cookies;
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
use std::sync::Arc;

use rvst_protocol::services::network::{self as protocol, HttpRequest};
use rvst_protocol::{Bytes, Result, ServiceId};

use self::cookies::Jar;
pub(crate) use self::download::open_securely;
pub use self::download::{download, download_within_origin};
pub use self::error::Error;
pub use self::integrity::has_integrity;
use self::socket::{Order, Socket};
use self::transfer::Transfer;
use crate::folders::Folders;
use crate::{Client, Connection, Service};

const USER_AGENT: &str = concat!("RVST/", env!("CARGO_PKG_VERSION"));

/// Serves `fetch` and `WebSocket`.
pub struct Network {
    jar: Arc<Jar>,
}

impl Network {
    /// Its cookies are kept in the data folder.
    pub fn new(folders: Arc<Folders>) -> Self {
        Self { jar: Arc::new(Jar::new(folders)) }
    }
}

impl Service for Network {
    fn id(&self) -> ServiceId {
        ServiceId::Network
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server = Server {
            client,
            jar: self.jar.clone(),
            transfers: HashMap::new(),
            sockets: HashMap::new(),
        };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }

    fn finish(&self) {
        self.jar.close();
    }
}

/// What is under way, by the bridge's ids. Dropping an entry ends it.
struct Server {
    client: Arc<dyn Client>,
    jar: Arc<Jar>,
    transfers: HashMap<u32, Transfer>,
    sockets: HashMap<u32, Socket>,
}

impl Server {
    fn order(&self, id: u32, order: Order) -> Result<()> {
        self.sockets.get(&id).inspect(|socket| socket.order(order));
        Ok(())
    }
}

impl protocol::Network for Server {
    fn fetch(&mut self, mut request: HttpRequest, body: &[u8]) -> Result<()> {
        request.url = self.client.route(request.url)?;
        let (id, jar) = (request.id, request.cookies.then(|| self.jar.clone()));
        let started = Transfer::start(request, body.to_vec(), jar, self.client.clone());
        self.transfers.insert(id, started.map_err(rvst_protocol::Error::failed)?);
        Ok(())
    }

    fn upload(&mut self, id: u32, piece: &[u8]) -> Result<()> {
        self.transfers.get(&id).inspect(|transfer| transfer.upload(piece.to_vec()));
        Ok(())
    }

    fn take_chunk(&mut self, id: u32) -> Result<Bytes> {
        Ok(Bytes(self.transfers.get(&id).and_then(Transfer::take).unwrap_or_default()))
    }

    fn close(&mut self, id: u32) -> Result<()> {
        self.transfers.remove(&id);
        Ok(())
    }

    fn open_socket(&mut self, id: u32, url: String, protocols: Vec<String>) -> Result<()> {
        let url = self.client.route(url)?;
        let opened = Socket::open(id, url, protocols, self.jar.clone(), self.client.clone());
        self.sockets.insert(id, opened.map_err(rvst_protocol::Error::failed)?);
        Ok(())
    }

    fn send(&mut self, id: u32, is_text: bool, message: &[u8]) -> Result<()> {
        let message = match is_text {
            true => String::from_utf8_lossy(message).into_owned().into(),
            false => message.to_vec().into(),
        };
        self.order(id, Order::Send(message))
    }

    fn take_message(&mut self, id: u32) -> Result<Bytes> {
        Ok(Bytes(self.sockets.get(&id).and_then(Socket::take).unwrap_or_default()))
    }

    fn close_socket(&mut self, id: u32, code: Option<u16>, reason: String) -> Result<()> {
        self.order(id, Order::Close(code, reason))
    }

    fn drop_socket(&mut self, id: u32) -> Result<()> {
        self.sockets.remove(&id);
        Ok(())
    }

    fn cookies(&mut self, url: Option<String>) -> Result<Vec<protocol::Cookie>> {
        let url = url.map(|url| url.parse()).transpose().map_err(rvst_protocol::Error::failed)?;
        Ok(self.jar.list(url.as_ref(), &*self.client))
    }

    fn set_cookie(&mut self, url: String, header: String) -> Result<bool> {
        let url = url.parse().map_err(rvst_protocol::Error::failed)?;
        Ok(self.jar.keep_one(&url, &header, &*self.client))
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    let thread = std::thread::Builder::new().name("rvst-network".to_owned());
    thread.spawn(work).map(drop)
}
