//! One WebSocket. A thread waits for bytes, and a second for those or for the app, so neither polls.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rvst_core::Cancellation;
use rvst_protocol::services::network::SocketEvent;
use tungstenite::client::IntoClientRequest;
use tungstenite::handshake::client::Request;
use tungstenite::http::{HeaderMap, HeaderValue};
use tungstenite::protocol::{CloseFrame, WebSocketConfig};
use tungstenite::{HandshakeError, Message, WebSocket};
use url::Url;

use super::Error;
use super::cookies::Jar;
use super::proxy::Credentials;
use super::route::{Route, Stream};
use crate::Client;
use crate::url::ORIGIN;

const BUFFER_BYTES: usize = 16 << 10;
const MAX_MESSAGE_BYTES: usize = 256 << 20;
/// How long the server has to answer a close.
const CLOSE_PATIENCE: Duration = Duration::from_secs(5);
/// The code that stands for a close without one.
const NO_STATUS: u16 = 1005;

pub(super) enum Order {
    Send(Message),
    Close(Option<u16>, String),
    /// Bytes from the server.
    Receive(Vec<u8>),
    /// The server has hung up, or the app has lost interest.
    End,
}

pub(super) struct Socket {
    orders: Sender<Order>,
    binaries: Receiver<Vec<u8>>,
    cancellation: Cancellation,
}

impl Socket {
    pub fn open(
        id: u32,
        url: String,
        protocols: Vec<String>,
        jar: Arc<Jar>,
        client: Arc<dyn Client>,
    ) -> io::Result<Self> {
        let ((orders, ordered), (arrived, binaries)) = (channel(), channel());
        let cancellation = Cancellation::default();
        let socket = Self { orders: orders.clone(), binaries, cancellation: cancellation.clone() };
        super::spawn(move || {
            let tell = |event| client.post(rvst_protocol::Message::Socket(id, event));
            let session = Session { ordered, arrived, tell: &tell, inbox: Inbox::default() };
            let outcome = Url::parse(&url).map_err(|_| Error::Address).and_then(|url| {
                let cookies = jar.header(&url, &*client).unwrap_or_default();
                let (route, request) =
                    (Route::to(&url)?, request(url.clone(), &protocols, &cookies)?);
                let keep_cookies = |headers: &HeaderMap| {
                    let text = |value: &HeaderValue| {
                        value.as_bytes().iter().map(|&it| char::from(it)).collect::<String>()
                    };
                    jar.keep(&url, headers.get_all("set-cookie").iter().map(text), &*client);
                };
                let stream = route.dial(&cancellation)?;
                let wire = Wire { stream: stream.clone(), inbox: session.inbox.clone() };
                let outcome = route
                    .establish(Box::new(wire))
                    .and_then(|wire| session.run(request, wire, &stream, orders, keep_cookies));
                let _ = stream.shutdown(Shutdown::Both);
                outcome
            });
            tell(match outcome {
                Ok(None) => SocketEvent::Closed(NO_STATUS, String::new()),
                Ok(Some(frame)) => {
                    SocketEvent::Closed(frame.code.into(), frame.reason.as_str().to_owned())
                }
                Err(error) => SocketEvent::Error(error.to_string()),
            });
        })?;
        Ok(socket)
    }

    pub fn order(&self, order: Order) {
        // A socket that has ended says so itself.
        let _ = self.orders.send(order);
    }

    /// The binary message that the latest `binary` news was about.
    pub fn take(&self) -> Option<Vec<u8>> {
        self.binaries.try_recv().ok()
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        self.order(Order::End);
        self.cancellation.cancel();
    }
}

fn request(mut url: Url, protocols: &[String], cookies: &str) -> Result<Request, Error> {
    let login = Credentials::of(&url).map(|it| it.basic());
    let _ = (url.set_username(""), url.set_password(None));
    let mut request = url.as_str().into_client_request()?;
    for (name, value) in [
        ("Origin", ORIGIN),
        ("User-Agent", super::USER_AGENT),
        ("Authorization", &login.unwrap_or_default()),
        ("Cookie", cookies),
        ("Sec-WebSocket-Protocol", &protocols.join(", ")),
    ] {
        if !value.is_empty() {
            // A header has one character for each byte.
            let bytes: Vec<u8> = value.chars().map(|each| each as u8).collect();
            let value = HeaderValue::from_bytes(&bytes).map_err(|_| Error::Request(name))?;
            request.headers_mut().insert(name, value);
        }
    }
    Ok(request)
}

/// What has come from the server and is unread. There is none during the handshake.
#[derive(Clone, Default)]
struct Inbox(Arc<Mutex<Option<VecDeque<u8>>>>);

impl Inbox {
    fn lock(&self) -> MutexGuard<'_, Option<VecDeque<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Writes to the server, and after the handshake reads only what has come already.
struct Wire {
    stream: Arc<TcpStream>,
    inbox: Inbox,
}

impl Read for Wire {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut *self.inbox.lock() {
            None => (&*self.stream).read(buffer),
            Some(bytes) if bytes.is_empty() => Err(ErrorKind::WouldBlock.into()),
            Some(bytes) => bytes.read(buffer),
        }
    }
}

impl Write for Wire {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (&*self.stream).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Session<'a> {
    ordered: Receiver<Order>,
    arrived: Sender<Vec<u8>>,
    tell: &'a dyn Fn(SocketEvent),
    inbox: Inbox,
}

impl Session<'_> {
    /// Serves the socket until it closes, and returns the server's reason.
    fn run(
        &self,
        request: Request,
        wire: Box<dyn Stream>,
        stream: &TcpStream,
        orders: Sender<Order>,
        keep_cookies: impl FnOnce(&HeaderMap),
    ) -> Result<Option<CloseFrame>, Error> {
        let config = WebSocketConfig::default()
            .read_buffer_size(BUFFER_BYTES)
            .max_frame_size(Some(MAX_MESSAGE_BYTES))
            .max_message_size(Some(MAX_MESSAGE_BYTES));
        let handshake = tungstenite::client::client_with_config(request, wire, Some(config));
        let (mut socket, response) = handshake.map_err(|error| match error {
            HandshakeError::Failure(error) => error.into(),
            HandshakeError::Interrupted(_) => Error::Io(ErrorKind::TimedOut.into()),
        })?;
        keep_cookies(response.headers());
        stream.set_read_timeout(None)?;
        self.inbox.lock().replace(VecDeque::new());
        let incoming = stream.try_clone()?;
        super::spawn(move || forward(incoming, &orders))?;
        let protocol = response.headers().get("Sec-WebSocket-Protocol");
        let protocol = protocol.and_then(|name| name.to_str().ok()).unwrap_or_default();
        (self.tell)(SocketEvent::Opened(protocol.to_owned()));

        let mut deadline: Option<Instant> = None;
        loop {
            if let Some(frame) = self.read_messages(&mut socket)? {
                return Ok(frame);
            }
            let order = match deadline {
                None => self.ordered.recv().ok(),
                Some(end) => {
                    self.ordered.recv_timeout(end.saturating_duration_since(Instant::now())).ok()
                }
            };
            match order.unwrap_or(Order::End) {
                Order::Send(message) => {
                    let length = message.len();
                    socket.send(message)?;
                    (self.tell)(SocketEvent::Sent(length));
                }
                Order::Close(code, reason) => {
                    deadline = Some(Instant::now() + CLOSE_PATIENCE);
                    socket.close(
                        code.map(|code| CloseFrame { code: code.into(), reason: reason.into() }),
                    )?;
                }
                Order::Receive(bytes) => self.inbox.lock().get_or_insert_default().extend(bytes),
                Order::End => return Err(Error::Lost),
            }
        }
    }

    /// Passes on each whole message that has come. If one is a close, returns its frame.
    fn read_messages(
        &self,
        socket: &mut WebSocket<impl Read + Write>,
    ) -> Result<Option<Option<CloseFrame>>, Error> {
        loop {
            match socket.read() {
                Ok(Message::Text(text)) => (self.tell)(SocketEvent::Text(text.as_str().to_owned())),
                Ok(Message::Binary(bytes)) => {
                    self.arrived.send(bytes.into()).map_err(|_| Error::Lost)?;
                    (self.tell)(SocketEvent::Binary);
                }
                Ok(Message::Close(frame)) => {
                    // Our answer is a courtesy to a server that may have gone already.
                    let _ = socket.flush();
                    return Ok(Some(frame));
                }
                Ok(Message::Ping(_) | Message::Pong(_) | Message::Frame(_)) => {}
                Err(tungstenite::Error::Io(error)) if error.kind() == ErrorKind::WouldBlock => {
                    return Ok(None);
                }
                Err(error) => return Err(error.into()),
            }
        }
    }
}

fn forward(mut stream: TcpStream, orders: &Sender<Order>) {
    let mut buffer = vec![0; BUFFER_BYTES];
    loop {
        let goes_on = match stream.read(&mut buffer) {
            Ok(length @ 1..) => orders.send(Order::Receive(buffer[..length].to_vec())).is_ok(),
            result => result.is_err_and(|error| error.kind() == ErrorKind::Interrupted),
        };
        if !goes_on {
            let _ = orders.send(Order::End);
            return;
        }
    }
}
