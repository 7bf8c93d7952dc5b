//! One HTTP/1.1 exchange: <https://www.rfc-editor.org/rfc/rfc9112>

mod body;
mod head;
mod pool;

use std::io::{BufRead, Read, Write};
use std::time::Duration;

use rvst_core::Cancellation;
use url::{Position, Url};

use self::body::Framed;
pub(super) use self::head::Head;
use self::pool::Connection;
use super::Error;
use super::proxy::Credentials;
use super::route::{Route, set_patience};

pub(super) struct Request<'a> {
    pub method: &'a str,
    pub url: &'a Url,
    /// As in [`Head::fields`].
    pub fields: &'a [(String, String)],
    pub body: Body<'a>,
    /// How long the server may stay silent.
    pub patience: Option<Duration>,
}

pub(super) enum Body<'a> {
    Whole(&'a [u8]),
    /// Gives each piece in turn, and an empty one at the end.
    Pieces(&'a mut dyn FnMut() -> Result<Vec<u8>, Error>),
}

pub(super) struct Response {
    pub head: Head,
    body: Framed,
}

impl Response {
    pub fn into_content(self) -> Result<Box<dyn Read>, Error> {
        body::decode(self.body, &self.head)
    }
}

impl Request<'_> {
    pub fn send(mut self, cancellation: &Cancellation) -> Result<Response, Error> {
        let route = Route::to(self.url)?;
        let head = self.head(&route)?;
        let is_whole = matches!(self.body, Body::Whole(_));
        let can_repeat = matches!(self.method, "GET" | "HEAD" | "OPTIONS" | "PUT" | "DELETE");
        let mut kept = is_whole.then(|| Connection::reuse(&route, cancellation)).flatten();
        loop {
            let is_reused = kept.is_some();
            let mut connection = match kept.take() {
                Some(connection) => connection,
                None => Connection::open(&route, cancellation)?,
            };
            set_patience(&connection.socket, self.patience)?;
            let sent = match self.write(&head, connection.stream.get_mut()) {
                // A server may answer and hang up before it has read the whole body.
                sent @ (Ok(()) | Err(Error::Io(_))) => sent,
                Err(error) => return Err(error),
            };
            let answers = connection.stream.fill_buf().map(|bytes| !bytes.is_empty());
            if answers.as_ref().is_ok_and(|answers| *answers) {
                let head = Head::read(&mut connection.stream)?;
                if head.status == 407 && route.forwarder().is_some() {
                    return Err(Error::ProxyStatus(head.status));
                }
                let body = Framed::new(connection, &head, self.method, sent.is_ok())?;
                return Ok(Response { head, body });
            }
            // The server may have closed a kept connection just as it was taken up.
            if !(is_reused && can_repeat) || cancellation.is_cancelled() {
                sent?;
                answers?;
                return Err(Error::Lost);
            }
        }
    }

    fn field(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|(each, _)| each == name).map(|(_, value)| value.as_str())
    }

    /// The length of the body, unless it is sent in chunks.
    fn length(&self) -> Option<usize> {
        match self.body {
            Body::Whole(bytes) => Some(bytes.len()),
            Body::Pieces(_) => self.field("content-length")?.parse().ok(),
        }
    }

    fn head(&self, route: &Route) -> Result<Vec<u8>, Error> {
        let Self { method, url, .. } = *self;
        let host = &url[Position::BeforeHost..Position::AfterPort];
        let origin = route.forwarder().map(|_| format!("http://{host}")).unwrap_or_default();
        let target = &url[Position::BeforePath..Position::AfterQuery];
        let login = Credentials::of(url).map(|it| it.basic());
        let proxy_login = route.forwarder().and_then(|it| Some(it.credentials.as_ref()?.basic()));
        // Part of a compressed body could not be unpacked.
        let codings = if self.field("range").is_some() { "identity" } else { "gzip, deflate, br" };
        let defaults = [
            ("host", Some(host)),
            ("accept", Some("*/*")),
            ("accept-encoding", Some(codings)),
            ("user-agent", Some(super::USER_AGENT)),
            ("authorization", login.as_deref()),
            ("proxy-authorization", proxy_login.as_deref()),
        ];
        let length = self.length().map(|length| length.to_string());
        let framing = match length.as_deref() {
            Some("0") if !matches!(method, "POST" | "PUT" | "PATCH") => None,
            Some(length) => Some(("content-length", length)),
            None => Some(("transfer-encoding", "chunked")),
        };
        let given = self.fields.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let fields = defaults
            .into_iter()
            .filter_map(|(name, value)| Some((name, value.filter(|_| self.field(name).is_none())?)))
            .chain(
                given.filter(|(name, _)| !matches!(*name, "content-length" | "transfer-encoding")),
            )
            .chain(framing);

        let is_token = |text: &str| text.bytes().all(|it| it.is_ascii_graphic() && it != b':');
        if !is_token(method) {
            return Err(Error::Request("method"));
        }
        let mut head = format!("{method} {origin}{target} HTTP/1.1\r\n");
        for (name, value) in fields {
            if !is_token(name)
                || value.contains(|it| matches!(it, '\0' | '\r' | '\n' | '\u{100}'..))
            {
                return Err(Error::Request("header"));
            }
            head.extend([name, ": ", value, "\r\n"]);
        }
        Ok((head + "\r\n").chars().map(|each| each as u8).collect())
    }

    fn write(&mut self, head: &[u8], stream: &mut impl Write) -> Result<(), Error> {
        let mut send = |bytes: &[u8]| stream.write_all(bytes).and_then(|()| stream.flush());
        let mut left = self.length();
        send(head)?;
        let next = match &mut self.body {
            Body::Whole(bytes) => return Ok(send(bytes)?),
            Body::Pieces(next) => next,
        };
        loop {
            let piece = next()?;
            match &mut left {
                None => {
                    send(&[format!("{:x}\r\n", piece.len()).as_bytes(), &piece, b"\r\n"].concat())?
                }
                Some(left) if piece.len() > *left || (piece.is_empty() && *left > 0) => {
                    return Err(Error::Request("Content-Length"));
                }
                Some(left) => {
                    *left -= piece.len();
                    send(&piece)?;
                }
            }
            if piece.is_empty() {
                return Ok(());
            }
        }
    }
}
