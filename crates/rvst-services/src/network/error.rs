//! Why an exchange failed, in words for the app's user.

use std::io;

/// A failed exchange.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("the connection was lost")]
    Lost,
    #[error("{0}")]
    Io(io::Error),
    #[error("{0}")]
    Tls(#[from] rustls::Error),
    #[error("{0}")]
    Socket(#[from] Box<tungstenite::Error>),
    #[error("the address is not valid")]
    Address,
    #[error("the request has an invalid {0}")]
    Request(&'static str),
    #[error("the response has an invalid {0}")]
    Response(&'static str),
    #[error("{0} is larger than {1} KB")]
    TooLarge(&'static str, u64),
    #[error("the server answered {0}")]
    Status(u16),
    #[error("it redirects too often")]
    Redirects,
    #[error("plain HTTP is only for this computer, and never follows HTTPS")]
    Insecure,
    /// Its value is left out, since it may hold a password.
    #[error("{0} is not the address of an http, https, socks4 or socks5 proxy")]
    ProxySetting(String),
    #[error("cannot reach the proxy: {0}")]
    ProxyUnreachable(Box<Error>),
    #[error("the proxy answered {0}")]
    ProxyStatus(u16),
    #[error("the SOCKS proxy {0}")]
    Socks(&'static str),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Lost,
            // What a socket's own time limit is reported as.
            io::ErrorKind::WouldBlock => Self::Io(io::ErrorKind::TimedOut.into()),
            _ => Self::Io(error),
        }
    }
}

impl From<tungstenite::Error> for Error {
    fn from(error: tungstenite::Error) -> Self {
        Box::new(error).into()
    }
}
