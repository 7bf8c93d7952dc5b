//! The body of a response: where it ends, and how it is compressed.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use super::head::{Head, read_section};
use super::pool::Connection;
use crate::network::Error;

const BUFFER_BYTES: usize = 16 << 10;
const MAX_CHUNK_LINE_BYTES: u64 = 16 << 10;
const MAX_CODINGS: usize = 5;

/// <https://www.rfc-editor.org/rfc/rfc9112#section-6.3>
#[derive(Clone, Copy, PartialEq)]
enum Framing {
    Length,
    Chunks { is_first: bool },
    UntilClose,
}

/// A body as it was sent. A connection that ends too soon is an error.
pub(super) struct Framed {
    /// None after the end.
    connection: Option<Connection>,
    framing: Framing,
    /// What is left of the body, or of its current chunk.
    left: u64,
    is_persistent: bool,
}

impl Framed {
    pub fn new(
        connection: Connection,
        head: &Head,
        method: &str,
        is_clean: bool,
    ) -> Result<Self, Error> {
        let (codings, lengths) = (head.list("transfer-encoding"), head.list("content-length"));
        let (framing, left) = match (codings.last(), lengths.first()) {
            _ if method == "HEAD" || matches!(head.status, 101 | 204 | 304) => (Framing::Length, 0),
            (Some(last), _) if last == "chunked" => (Framing::Chunks { is_first: true }, 0),
            (None, Some(length)) => {
                let agreed = length.parse().ok().filter(|_| lengths.iter().all(|it| it == length));
                (Framing::Length, agreed.ok_or(Error::Response("Content-Length"))?)
            }
            _ => (Framing::UntilClose, u64::MAX),
        };
        let says = |option: &str| head.list("connection").iter().any(|it| it == option);
        let stays_open = if head.is_version_1_0 { says("keep-alive") } else { !says("close") };
        let is_persistent =
            is_clean && stays_open && head.status != 101 && framing != Framing::UntilClose;
        let mut body = Self { connection: Some(connection), framing, left, is_persistent };
        body.finish_if(framing == Framing::Length && left == 0);
        Ok(body)
    }

    fn finish_if(&mut self, has_ended: bool) {
        if let Some(connection) = self.connection.take_if(|_| has_ended)
            && self.is_persistent
        {
            connection.keep();
        }
    }
}

impl Read for Framed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(Connection { stream, .. }) = &mut self.connection else { return Ok(0) };
        if buffer.is_empty() {
            return Ok(0);
        }
        if let (Framing::Chunks { is_first }, 0) = (&mut self.framing, self.left) {
            self.left = next_chunk(stream, std::mem::take(is_first)).map_err(io::Error::other)?;
            if self.left == 0 {
                self.finish_if(true);
                return Ok(0);
            }
        }
        let ends_by_closing = self.framing == Framing::UntilClose;
        let length = match stream.take(self.left).read(buffer) {
            // Many servers hang up without ending TLS first, which browsers put up with.
            Err(error) if ends_by_closing && error.kind() == ErrorKind::UnexpectedEof => 0,
            Ok(0) if !ends_by_closing => return Err(ErrorKind::UnexpectedEof.into()),
            outcome => outcome?,
        };
        self.left -= length as u64;
        self.finish_if(length == 0 || (self.framing == Framing::Length && self.left == 0));
        Ok(length)
    }
}

/// Reads up to a chunk's bytes, and gives its size: <https://www.rfc-editor.org/rfc/rfc9112#section-7.1>
fn next_chunk(stream: &mut impl BufRead, is_first: bool) -> Result<u64, Error> {
    let invalid = Error::Response("chunk");
    let mut line = || {
        let mut line = Vec::new();
        stream.take(MAX_CHUNK_LINE_BYTES).read_until(b'\n', &mut line)?;
        if line.ends_with(b"\n") { Ok(line.trim_ascii().to_vec()) } else { Err(Error::Lost) }
    };
    if !is_first && !line()?.is_empty() {
        return Err(invalid);
    }
    let line = line()?;
    let digits = line.split(|&byte| byte == b';').next().unwrap_or_default().trim_ascii();
    let size = u64::from_str_radix(&String::from_utf8_lossy(digits), 16).map_err(|_| invalid)?;
    if size == 0 {
        read_section(stream)?;
    }
    Ok(size)
}

/// Undoes the codings that a head names. It waits for the body's first bytes.
/// <https://fetch.spec.whatwg.org/#handle-content-codings>
pub(super) fn decode(body: Framed, head: &Head) -> Result<Box<dyn Read>, Error> {
    let mut codings = head.list("content-encoding");
    codings.retain(|coding| coding != "identity");
    let mut body: Box<dyn Read> = Box::new(body);
    if !codings.iter().all(|it| matches!(it.as_str(), "gzip" | "x-gzip" | "deflate" | "br")) {
        return Ok(body);
    }
    if codings.len() > MAX_CODINGS {
        return Err(Error::Response("Content-Encoding"));
    }
    for coding in codings.iter().rev() {
        let mut coded = BufReader::with_capacity(BUFFER_BYTES, body);
        body = match (coding.as_str(), coded.fill_buf()?.first()) {
            (_, None) => Box::new(io::empty()),
            ("br", _) => Box::new(brotli_decompressor::Decompressor::new(coded, BUFFER_BYTES)),
            // The name means zlib's format, but some servers leave out its header.
            ("deflate", Some(first)) if first & 0x0f == 8 => Box::new(ZlibDecoder::new(coded)),
            ("deflate", _) => Box::new(DeflateDecoder::new(coded)),
            _ => Box::new(MultiGzDecoder::new(coded)),
        };
    }
    Ok(body)
}
