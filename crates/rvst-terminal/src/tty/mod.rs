//! The process's own terminal: taking it, listening to it, and giving it back whatever happens.
//!
//! This does not stand on crossterm. Its reader keeps the raw bytes, which `useStdin` hands to the
//! app, and has no event for the reply that names the background colour. On Windows it reads console
//! records, which carry no bracketed paste. Here both systems give escape sequences to one decoder,
//! and on Unix a signal handler can restore the terminal, since that takes no lock.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod device;

use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

use crate::{Decoder, Depth, Event, Modes, Presenter};

/// Asks for the background colour, and then for what every terminal answers.
const QUERIES: &str = "\x1b]11;?\x1b\\\x1b[c";
/// How long the rest of a sequence may take before its start counts as the Escape key.
const ESCAPE_DELAY: Duration = Duration::from_millis(25);

struct Session {
    presenter: Presenter,
    size: (usize, usize),
    /// Whether keys come to the app one by one, or stay with the terminal.
    wants_keys: bool,
}

static SESSION: Mutex<Option<Session>> = Mutex::new(None);

/// What happens at the terminal.
pub enum Notice {
    /// It sent these bytes, which complete these events. The mouse's rows are the page's.
    Input(Vec<u8>, Vec<Event>),
    /// It has this many columns and rows, and what it showed must be drawn again.
    Redraw(usize, usize),
    /// The process was told to end by the signal of this number.
    Ended(i32),
}

enum DeviceEvent {
    Bytes(Vec<u8>),
    /// The time ran out.
    Silence,
    Redraw,
    #[cfg(unix)]
    Stop,
    End(i32),
}

/// The size to draw for, also where the terminal does not know its own.
fn usable_size(columns: u16, rows: u16) -> (usize, usize) {
    match (columns.min(2048), rows.min(1024)) {
        (0, _) | (_, 0) => (80, 24),
        (columns, rows) => (columns.into(), rows.into()),
    }
}

fn lock() -> MutexGuard<'static, Option<Session>> {
    SESSION.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether stdout is a terminal that can move its cursor.
pub fn is_available() -> bool {
    std::io::stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Takes the keyboard and asks for the terminal's colours. Returns its columns and rows.
///
/// The listener runs on a thread of its own. A process can do this once.
pub fn open(
    modes: Modes,
    listener: impl FnMut(Notice) + Send + 'static,
) -> std::io::Result<(usize, usize)> {
    device::open(restore)?;
    let size = device::size();
    let presenter = Presenter::new(modes, Depth::from_environment(), size.1);
    *lock() = Some(Session { presenter, size, wants_keys: true });
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
        // The panic may be caught, and the app go on.
        device::request_redraw();
    }));
    if device::set_raw(true) {
        device::write(QUERIES);
    }
    let thread = std::thread::Builder::new().name("rvst-terminal".to_owned());
    thread.spawn(|| listen(listener))?;
    Ok(size)
}

/// Sends what the presenter says.
pub fn update(change: impl FnOnce(&mut Presenter) -> String) {
    if let Some(session) = &mut *lock() {
        let out = change(&mut session.presenter);
        device::set_raw(session.wants_keys);
        device::set_alternate_screen(session.presenter.is_on_alternate_screen());
        device::write(&out);
    }
}

/// Asks the presenter something.
pub fn look<T>(question: impl FnOnce(&Presenter) -> T) -> Option<T> {
    lock().as_ref().map(|session| question(&session.presenter))
}

/// Takes the keyboard, or leaves it to the terminal's own line editing and to other readers.
pub fn take_keys(wanted: bool) {
    if let Some(session) = &mut *lock() {
        session.wants_keys = wanted;
        device::set_raw(wanted);
    }
}

/// Prints what is meant for stderr without tearing the picture. Returns false if stderr is
/// somewhere else, or no app has the terminal.
pub fn print_error(text: &str) -> bool {
    let mut session = lock();
    let session = session.as_mut().filter(|_| std::io::stderr().is_terminal());
    session.map(|session| device::write(&session.presenter.print(text))).is_some()
}

fn leave(session: &mut Option<Session>) {
    if let Some(session) = session {
        device::write(&session.presenter.leave());
        device::set_alternate_screen(false);
        device::set_raw(false);
    }
}

/// Gives the terminal back, until the next frame.
pub fn release() {
    let mut session = lock();
    session.iter_mut().for_each(|session| session.wants_keys = false);
    leave(&mut session);
}

/// Gives the terminal back as the process ends or panics, perhaps while this thread is drawing.
pub fn restore() {
    for _ in 0..200 {
        match SESSION.try_lock() {
            Ok(mut session) => return leave(&mut session),
            Err(TryLockError::Poisoned(error)) => return leave(&mut error.into_inner()),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(1)),
        }
    }
    device::reset();
}

/// Stops the process and its job as Ctrl+Z does, with the terminal given back meanwhile.
#[cfg(unix)]
pub fn suspend() {
    stop(true);
}

#[cfg(unix)]
fn stop(with_job: bool) {
    let mut session = lock();
    leave(&mut session);
    device::stop(with_job);
    device::request_redraw();
}

fn listen(mut listener: impl FnMut(Notice)) {
    let mut decoder = Decoder::default();
    loop {
        match device::wait(decoder.is_waiting().then_some(ESCAPE_DELAY)) {
            DeviceEvent::Bytes(bytes) => {
                let events = placed(decoder.feed(&bytes));
                listener(Notice::Input(bytes, events));
            }
            DeviceEvent::Silence => listener(Notice::Input(Vec::new(), decoder.flush())),
            DeviceEvent::Redraw => {
                let (columns, rows) = device::size();
                if let Some(session) = &mut *lock()
                    && std::mem::replace(&mut session.size, (columns, rows)) != (columns, rows)
                {
                    session.presenter.resize(rows);
                }
                listener(Notice::Redraw(columns, rows));
            }
            #[cfg(unix)]
            DeviceEvent::Stop => stop(false),
            DeviceEvent::End(signal) => listener(Notice::Ended(signal)),
        }
    }
}

fn placed(mut events: Vec<Event>) -> Vec<Event> {
    for event in events.iter_mut().filter(|event| !matches!(event, Event::Key(_))) {
        lock().iter_mut().for_each(|session| session.presenter.place(event));
    }
    events
}
