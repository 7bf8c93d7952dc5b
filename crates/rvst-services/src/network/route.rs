//! The way to a server, for HTTP and WebSockets alike: TCP, then any proxy, then any TLS.

use std::io::{self, BufReader, Read, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, Shutdown, SocketAddr, TcpStream, ToSocketAddrs};
use std::sync::mpsc::channel;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rustls::pki_types::ServerName;
use rustls::{ClientConfig, ClientConnection, StreamOwned};
use rustls_platform_verifier::BuilderVerifierExt;
use rvst_core::Cancellation;
use url::{Host, Url};

use super::http::Head;
use super::proxy::{self, Protocol, Proxy};
use super::{Error, socks};

const CONNECT_PATIENCE: Duration = Duration::from_secs(30);
/// <https://www.rfc-editor.org/rfc/rfc8305#section-5>
const ATTEMPT_DELAY: Duration = Duration::from_millis(250);

pub(super) trait Stream: Read + Write + Send {}
impl<T: Read + Write + Send> Stream for T {}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Route {
    host: Host,
    port: u16,
    is_secure: bool,
    is_socket: bool,
    proxy: Option<Proxy>,
}

impl Route {
    pub fn to(url: &Url) -> Result<Self, Error> {
        let ("http" | "https" | "ws" | "wss", Some(host), Some(port)) =
            (url.scheme(), url.host(), url.port_or_known_default())
        else {
            return Err(Error::Address);
        };
        let host = host.to_owned();
        let is_secure = matches!(url.scheme(), "https" | "wss");
        let proxy = proxy::choose(is_secure, &host, port, |name| {
            std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
        })?;
        Ok(Self { host, port, is_secure, is_socket: url.scheme().starts_with("ws"), proxy })
    }

    /// The proxy that takes whole requests. Many allow no tunnel to port 80.
    pub fn forwarder(&self) -> Option<&Proxy> {
        let speaks_http = |it: &&Proxy| matches!(it.protocol, Protocol::Http | Protocol::Https);
        self.proxy.as_ref().filter(|_| !self.is_secure && !self.is_socket).filter(speaks_http)
    }

    /// Connects to the first hop, with a limit on the wait for each read and write.
    pub fn dial(&self, cancellation: &Cancellation) -> Result<Arc<TcpStream>, Error> {
        let socket = Arc::new(match &self.proxy {
            Some(proxy) => race(&proxy.host, proxy.port)
                .map_err(|error| Error::ProxyUnreachable(Box::new(error.into())))?,
            None => race(&self.host, self.port)?,
        });
        socket.set_nodelay(true)?;
        set_patience(&socket, Some(CONNECT_PATIENCE))?;
        hang_up_on(cancellation, &socket);
        Ok(socket)
    }

    /// Takes a stream from the first hop on to the server.
    pub fn establish(&self, mut stream: Box<dyn Stream>) -> Result<Box<dyn Stream>, Error> {
        let Self { host, port, .. } = self;
        if let Some(proxy) = &self.proxy {
            let credentials = proxy.credentials.as_ref();
            if proxy.protocol == Protocol::Https {
                stream = secure(stream, &proxy.host)?;
            }
            match proxy.protocol {
                Protocol::Http | Protocol::Https if self.forwarder().is_some() => {}
                Protocol::Http | Protocol::Https => self.tunnel(&mut stream, proxy)?,
                Protocol::Socks4 => {
                    let found = resolve(host, *port)?.into_iter().find_map(|it| match it.ip() {
                        IpAddr::V4(address) => Some(Host::Ipv4(address)),
                        IpAddr::V6(_) => None,
                    });
                    let host = found.as_ref().unwrap_or(host);
                    socks::version_4(&mut stream, credentials, host, *port)?;
                }
                Protocol::Socks4a => socks::version_4(&mut stream, credentials, host, *port)?,
                Protocol::Socks5 => socks::version_5(&mut stream, credentials, host, *port)?,
            }
        }
        if self.is_secure { secure(stream, host) } else { Ok(stream) }
    }

    /// <https://www.rfc-editor.org/rfc/rfc9110#section-9.3.6>
    fn tunnel(&self, stream: &mut impl Stream, proxy: &Proxy) -> Result<(), Error> {
        let target = format!("{}:{}", self.host, self.port);
        let login = proxy.credentials.as_ref();
        let login = login.map(|it| format!("Proxy-Authorization: {}\r\n", it.basic()));
        let request = format!(
            "CONNECT {target} HTTP/1.1\r\nHost: {target}\r\nUser-Agent: {}\r\n{}\r\n",
            super::USER_AGENT,
            login.unwrap_or_default(),
        );
        stream.write_all(request.as_bytes())?;
        stream.flush()?;
        // Byte by byte, since what follows the head belongs to the tunnel.
        match Head::read(&mut BufReader::with_capacity(1, stream))?.status {
            200..300 => Ok(()),
            status => Err(Error::ProxyStatus(status)),
        }
    }
}

pub(super) fn set_patience(socket: &TcpStream, patience: Option<Duration>) -> io::Result<()> {
    socket.set_read_timeout(patience)?;
    socket.set_write_timeout(patience)
}

/// Hanging up wakes the thread that waits on the socket.
pub(super) fn hang_up_on(cancellation: &Cancellation, socket: &Arc<TcpStream>) {
    let socket = Arc::downgrade(socket);
    cancellation.set_interrupt(move || _ = socket.upgrade().map(|it| it.shutdown(Shutdown::Both)));
}

fn resolve(host: &Host, port: u16) -> io::Result<Vec<SocketAddr>> {
    Ok(match proxy::address_of(host) {
        Some(address) => vec![(address, port).into()],
        None if proxy::is_loopback(host) => {
            vec![(Ipv4Addr::LOCALHOST, port).into(), (Ipv6Addr::LOCALHOST, port).into()]
        }
        None => (host.to_string(), port).to_socket_addrs()?.collect(),
    })
}

/// Tries a host's addresses, of each family in turn, without waiting long for any one of them.
fn race(host: &Host, port: u16) -> io::Result<TcpStream> {
    let mut addresses = resolve(host, port)?;
    if let [only] = addresses[..] {
        return TcpStream::connect_timeout(&only, CONNECT_PATIENCE);
    }
    let (report, attempts) = channel();
    let mut outcome = Err(io::ErrorKind::AddrNotAvailable.into());
    let mut was_v4 = None;
    while !addresses.is_empty() && outcome.is_err() {
        let other = addresses.iter().position(|each| Some(each.is_ipv4()) != was_v4);
        let (address, report) = (addresses.remove(other.unwrap_or(0)), report.clone());
        was_v4 = Some(address.is_ipv4());
        super::spawn(move || {
            _ = report.send(TcpStream::connect_timeout(&address, CONNECT_PATIENCE))
        })?;
        outcome = attempts.recv_timeout(ATTEMPT_DELAY).unwrap_or(outcome);
    }
    drop(report);
    while outcome.is_err()
        && let Ok(attempt) = attempts.recv()
    {
        outcome = attempt;
    }
    outcome
}

fn secure(mut stream: Box<dyn Stream>, host: &Host) -> Result<Box<dyn Stream>, Error> {
    static CONFIG: OnceLock<Result<Arc<ClientConfig>, rustls::Error>> = OnceLock::new();
    let config = CONFIG.get_or_init(|| {
        #[allow(deprecated, reason = "the provider with post-quantum keys is several megabytes")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let builder = ClientConfig::builder_with_provider(provider);
        let builder = builder.with_safe_default_protocol_versions()?.with_platform_verifier()?;
        Ok(Arc::new(builder.with_no_client_auth()))
    });
    let name = match proxy::address_of(host) {
        Some(address) => address.into(),
        None => ServerName::try_from(host.to_string()).map_err(|_| Error::Address)?,
    };
    let mut session = ClientConnection::new(config.clone()?, name)?;
    session.complete_io(&mut stream)?;
    Ok(Box::new(StreamOwned::new(session, stream)))
}
