//! One WebSocket. A thread waits for bytes, and a second for those or for the app, so neither polls.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::error::Error;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tungstenite::client::IntoClientRequest;
use tungstenite::handshake::client::Request;
use tungstenite::protocol::{CloseFrame, WebSocketConfig};
use tungstenite::{Message, WebSocket};

use super::tunnel;
use crate::Mailbox;
use crate::app::ORIGIN;

const BUFFER_BYTES: usize = 16 << 10;
const MAX_MESSAGE_BYTES: usize = 256 << 20;
/// How long the server has to answer a close.
const CLOSE_PATIENCE: Duration = Duration::from_secs(5);
/// The code that stands for a close without one.
const NO_STATUS: u16 = 1005;

type Failure = Box<dyn Error>;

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
}

impl Socket {
    pub fn open(
        id: u32,
        url: String,
        protocols: Vec<String>,
        mailbox: Arc<Mailbox>,
    ) -> Result<Self, String> {
        let ((orders, ordered), (arrived, binaries)) = (channel(), channel());
        let socket = Self { orders: orders.clone(), binaries };
        super::spawn(move || {
            let tell = |news: Value| mailbox.post("socket", (id, news));
            let session = Session { ordered, arrived, tell: &tell, inbox: RefCell::default() };
            let outcome = request(&url, &protocols).and_then(|request| {
                let stream = tunnel::connect(request.uri())?;
                let outcome = session.run(request, &stream, orders);
                let _ = stream.shutdown(Shutdown::Both);
                outcome
            });
            tell(match outcome {
                Ok(None) => json!({ "closed": [NO_STATUS, ""] }),
                Ok(Some(frame)) => {
                    json!({ "closed": [u16::from(frame.code), frame.reason.as_str()] })
                }
                Err(error) => json!({ "error": error.to_string() }),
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
    }
}

fn request(url: &str, protocols: &[String]) -> Result<Request, Failure> {
    let mut request = url.into_client_request()?;
    let headers = request.headers_mut();
    headers.insert("Origin", ORIGIN.parse()?);
    headers.insert("User-Agent", super::USER_AGENT.parse()?);
    if !protocols.is_empty() {
        headers.insert("Sec-WebSocket-Protocol", protocols.join(", ").parse()?);
    }
    Ok(request)
}

/// What has come from the server and is unread. There is none during the handshake.
type Inbox = RefCell<Option<VecDeque<u8>>>;

/// Writes to the server, and after the handshake reads only what has come already.
struct Wire<'a> {
    stream: &'a TcpStream,
    inbox: &'a Inbox,
}

impl Read for Wire<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut *self.inbox.borrow_mut() {
            None => self.stream.read(buffer),
            Some(bytes) if bytes.is_empty() => Err(ErrorKind::WouldBlock.into()),
            Some(bytes) => bytes.read(buffer),
        }
    }
}

impl Write for Wire<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

struct Session<'a> {
    ordered: Receiver<Order>,
    arrived: Sender<Vec<u8>>,
    tell: &'a dyn Fn(Value),
    inbox: Inbox,
}

impl Session<'_> {
    /// Serves the socket until it closes, and returns the server's reason.
    fn run(
        &self,
        request: Request,
        stream: &TcpStream,
        orders: Sender<Order>,
    ) -> Result<Option<CloseFrame>, Failure> {
        let config = WebSocketConfig::default()
            .read_buffer_size(BUFFER_BYTES)
            .max_frame_size(Some(MAX_MESSAGE_BYTES))
            .max_message_size(Some(MAX_MESSAGE_BYTES));
        let wire = Wire { stream, inbox: &self.inbox };
        let (mut socket, response) =
            tungstenite::client_tls_with_config(request, wire, Some(config), None)
                .map_err(|error| error.to_string())?;
        stream.set_read_timeout(None)?;
        self.inbox.replace(Some(VecDeque::new()));
        let incoming = stream.try_clone()?;
        super::spawn(move || forward(incoming, &orders))?;
        let protocol = response.headers().get("Sec-WebSocket-Protocol");
        (self.tell)(json!({ "opened": protocol.map_or(Ok(""), |name| name.to_str())? }));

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
                    (self.tell)(json!({ "sent": length }));
                }
                Order::Close(code, reason) => {
                    deadline = Some(Instant::now() + CLOSE_PATIENCE);
                    socket.close(
                        code.map(|code| CloseFrame { code: code.into(), reason: reason.into() }),
                    )?;
                }
                Order::Receive(bytes) => {
                    self.inbox.borrow_mut().get_or_insert_default().extend(bytes)
                }
                Order::End => return Err("the connection was lost".into()),
            }
        }
    }

    /// Passes on each whole message that has come. If one is a close, returns its frame.
    fn read_messages(
        &self,
        socket: &mut WebSocket<impl Read + Write>,
    ) -> Result<Option<Option<CloseFrame>>, Failure> {
        loop {
            match socket.read() {
                Ok(Message::Text(text)) => (self.tell)(json!({ "text": text.as_str() })),
                Ok(Message::Binary(bytes)) => {
                    self.arrived.send(bytes.into())?;
                    (self.tell)(json!({ "binary": true }));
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
