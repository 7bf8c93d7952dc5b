//! HTTP and WebSockets.

use serde::{Deserialize, Serialize};

use crate::Bytes;
use crate::service::service;

service! {
    /// Carries out exchanges, each under an id that script chooses, and reports by messages.
    Network {
        /// Answered by `http` messages: the head, one for each chunk, then `done` or `error`.
        json fetch(request: HttpRequest) with body;
        /// The next piece of a streamed request body, which `hungry` asks for. Empty at the end.
        json upload(id: u32) with piece;
        /// The oldest chunk of the response's body.
        json take_chunk(id: u32) -> Bytes;
        /// Ends a transfer.
        numbers close(id: u32);
        /// Answered by `socket` messages.
        json open_socket(id: u32, url: String, protocols: Vec<String>);
        /// Sends one message.
        json send(id: u32, is_text: bool) with message;
        /// The oldest binary message.
        json take_message(id: u32) -> Bytes;
        /// Begins the closing handshake.
        json close_socket(id: u32, code: Option<u16>, reason: String);
        /// Hangs up.
        numbers drop_socket(id: u32);
        /// For a debugger: all of the app's cookies, or those that go to an address.
        json cookies(url: Option<String>) -> Vec<Cookie>;
        /// For a debugger: takes a `Set-Cookie` header from an address, and says whether it is valid.
        json set_cookie(url: String, header: String) -> bool;
    }
}

/// One request. The bridge follows redirects itself.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct HttpRequest {
    pub id: u32,
    pub url: String,
    pub method: String,
    pub headers: Vec<(String, String)>,
    /// Whether the body comes piece by piece.
    pub streams: bool,
    /// Whether it sends the app's cookies, and keeps those that it is given.
    pub cookies: bool,
}

/// A cookie in the app's jar.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Cookie {
    pub domain: String,
    pub is_host_only: bool,
    pub path: String,
    pub name: String,
    pub value: String,
    pub is_secure: bool,
    /// In seconds since 1970. Without it, the cookie ends with the app.
    pub expires: Option<f64>,
}

/// The start of a response.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct HttpHead {
    pub status: u16,
    pub status_text: String,
    pub headers: Vec<(String, String)>,
}

/// How a transfer goes on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "type", content = "data", rename_all = "camelCase")]
pub enum HttpEvent {
    /// It wants the next piece of the request's body.
    Hungry,
    /// The response has begun.
    Head(HttpHead),
    /// A chunk waits for `takeChunk`.
    Chunk,
    /// The body is complete.
    Done,
    /// It has failed, for this reason.
    Error(String),
}

/// What happens to a WebSocket.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "type", content = "data", rename_all = "camelCase")]
pub enum SocketEvent {
    /// With the protocol that the server chose.
    Opened(String),
    /// A text message has come.
    Text(String),
    /// A binary message waits for `takeMessage`.
    Binary,
    /// So many bytes have left.
    Sent(usize),
    /// It has closed in order, with a code and a reason.
    Closed(u16, String),
    /// It has failed, for this reason.
    Error(String),
}
