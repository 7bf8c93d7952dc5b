//! Keeps connections open between exchanges.

use std::io::{self, BufReader, Read, Write};
use std::net::TcpStream;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rvst_core::Cancellation;

use crate::network::Error;
use crate::network::route::{Route, Stream, hang_up_on};

const BUFFER_BYTES: usize = 16 << 10;
const MAX_IDLE: usize = 12;
/// Routers forget a silent connection, and tell neither end.
const MAX_IDLE_TIME: Duration = Duration::from_secs(15);

static IDLE: Mutex<Vec<(Connection, Instant)>> = Mutex::new(Vec::new());

fn idle() -> MutexGuard<'static, Vec<(Connection, Instant)>> {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    idle.retain(|(_, since)| since.elapsed() < MAX_IDLE_TIME);
    idle
}

pub(super) struct Connection {
    pub stream: BufReader<Box<dyn Stream>>,
    pub socket: Arc<TcpStream>,
    route: Route,
    cancellation: Cancellation,
}

impl Connection {
    pub fn open(route: &Route, cancellation: &Cancellation) -> Result<Self, Error> {
        let socket = route.dial(cancellation)?;
        let stream = route.establish(Box::new(Shared(socket.clone())))?;
        let stream = BufReader::with_capacity(BUFFER_BYTES, stream);
        Ok(Self { stream, socket, route: route.clone(), cancellation: cancellation.clone() })
    }

    pub fn reuse(route: &Route, cancellation: &Cancellation) -> Option<Self> {
        let mut idle = idle();
        idle.retain(|(it, _)| it.route != *route || it.is_quiet().unwrap_or(false));
        let at = idle.iter().rposition(|(it, _)| it.route == *route)?;
        let connection = idle.remove(at).0;
        hang_up_on(cancellation, &connection.socket);
        Some(Self { cancellation: cancellation.clone(), ..connection })
    }

    /// Call it once a response has been read to its end.
    pub fn keep(self) {
        self.cancellation.set_interrupt(|| {});
        let mut idle = idle();
        if idle.len() == MAX_IDLE {
            idle.remove(0);
        }
        idle.push((self, Instant::now()));
    }

    /// Whether the server has neither hung up nor spoken unasked.
    fn is_quiet(&self) -> io::Result<bool> {
        self.socket.set_nonblocking(true)?;
        let waits =
            self.socket.peek(&mut [0]).is_err_and(|it| it.kind() == io::ErrorKind::WouldBlock);
        self.socket.set_nonblocking(false)?;
        Ok(waits && self.stream.buffer().is_empty())
    }
}

/// A socket that another thread can hang up.
struct Shared(Arc<TcpStream>);

impl Read for Shared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match (&*self.0).read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }
}

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (&*self.0).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
