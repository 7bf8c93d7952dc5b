//! A TCP connection for a WebSocket: direct, or through the proxy that `fetch` uses.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use ureq::http::Uri;
use ureq::{Proxy, ProxyProtocol};

use super::agents::CONNECT_PATIENCE;

const MAX_HEAD_BYTES: usize = 16 << 10;

/// Connects, with a limit on the wait for each read and write.
pub(super) fn connect(uri: &Uri) -> io::Result<TcpStream> {
    let host = uri.host().ok_or(io::ErrorKind::InvalidInput)?;
    let port = uri.port_u16().unwrap_or(if uri.scheme_str() == Some("wss") { 443 } else { 80 });
    let target = format!("{host}:{port}");
    let Some(proxy) = Proxy::try_from_env().filter(|proxy| !proxy.is_no_proxy(uri)) else {
        return dial(&target);
    };
    if proxy.protocol() != ProxyProtocol::Http {
        return Err(io::Error::other("a WebSocket can only pass through an http:// proxy"));
    }
    let mut stream = dial(&format!("{}:{}", proxy.host(), proxy.port()))?;
    let credentials = proxy.username().map_or_else(String::new, |name| {
        let pair = BASE64_STANDARD.encode(format!("{name}:{}", proxy.password().unwrap_or("")));
        format!("Proxy-Authorization: Basic {pair}\r\n")
    });
    let request = format!("CONNECT {target} HTTP/1.1\r\nHost: {target}\r\n{credentials}\r\n");
    stream.write_all(request.as_bytes())?;
    // Byte by byte, since what follows the head belongs to the tunnel.
    let (mut head, mut byte) = (Vec::new(), [0]);
    while !head.ends_with(b"\r\n\r\n") && head.len() < MAX_HEAD_BYTES {
        stream.read_exact(&mut byte)?;
        head.extend(byte);
    }
    match String::from_utf8_lossy(&head).split_ascii_whitespace().nth(1).unwrap_or("nothing") {
        status if status.starts_with('2') => Ok(stream),
        status => Err(io::Error::other(format!("the proxy answered {status}"))),
    }
}

fn dial(target: &str) -> io::Result<TcpStream> {
    let mut outcome = Err(io::ErrorKind::AddrNotAvailable.into());
    for address in target.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_PATIENCE));
    }
    let stream = outcome?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(CONNECT_PATIENCE))?;
    stream.set_write_timeout(Some(CONNECT_PATIENCE))?;
    Ok(stream)
}
