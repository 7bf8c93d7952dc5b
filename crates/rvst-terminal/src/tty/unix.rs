//! The system calls behind a terminal on Unix: its modes, its size, its input and its signals.

#![allow(unsafe_code, reason = "the C library has no safe interface to these")]

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::net::UnixStream;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use super::DeviceEvent;
use crate::output::RESET;

const ENDING_SIGNALS: [c_int; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];
/// Sent in place of a signal, to make the listening thread look at the mode again.
const NUDGE: c_int = 0;

struct Device {
    /// The keyboard and its modes as they were found, unless the process has none.
    keyboard: Option<(File, libc::termios)>,
    /// A signal's number is written to the second, and read from the first.
    signals: (UnixStream, UnixStream),
    at_exit: fn(),
}

static DEVICE: OnceLock<Device> = OnceLock::new();
static IS_RAW: AtomicBool = AtomicBool::new(false);
static IS_HUNG_UP: AtomicBool = AtomicBool::new(false);
static IS_ON_ALTERNATE_SCREEN: AtomicBool = AtomicBool::new(false);

/// Stdin, or the controlling terminal where stdin carries something else.
fn keyboard() -> Option<(File, libc::termios)> {
    let file = match io::stdin().is_terminal() {
        true => io::stdin().as_fd().try_clone_to_owned().ok()?.into(),
        false => File::open("/dev/tty").ok()?,
    };
    let mut modes = MaybeUninit::uninit();
    // SAFETY: the descriptor is open, and a call that succeeds has filled `modes`.
    unsafe {
        (libc::tcgetattr(file.as_raw_fd(), modes.as_mut_ptr()) == 0)
            .then(|| (file, modes.assume_init()))
    }
}

fn handle(signal: c_int, handler: libc::sighandler_t) {
    // SAFETY: all zeroes is a valid action, and each handler here makes only signal-safe calls.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler, libc::SA_RESTART);
        libc::sigaction(signal, &action, std::ptr::null_mut());
    }
}

fn address(handler: extern "C" fn(c_int)) -> libc::sighandler_t {
    handler as libc::sighandler_t
}

extern "C" fn forward(signal: c_int) {
    if let Some(device) = DEVICE.get() {
        // SAFETY: the descriptor is never closed, and the one byte outlives the call.
        unsafe { libc::write(device.signals.1.as_raw_fd(), [signal as u8].as_ptr().cast(), 1) };
    }
}

/// An abort goes on when this returns.
extern "C" fn on_abort(signal: c_int) {
    reset();
    handle(signal, libc::SIG_DFL);
    // SAFETY: it takes no pointers.
    unsafe { libc::raise(signal) };
}

extern "C" fn on_exit() {
    DEVICE.get().inspect(|device| (device.at_exit)());
}

pub(super) fn open(at_exit: fn()) -> io::Result<()> {
    let signals = UnixStream::pair()?;
    signals.1.set_nonblocking(true)?;
    DEVICE
        .set(Device { keyboard: keyboard(), signals, at_exit })
        .map_err(|_| io::Error::other("another app in this process has it"))?;
    for signal in ENDING_SIGNALS.into_iter().chain([libc::SIGWINCH, libc::SIGTSTP]) {
        handle(signal, address(forward));
    }
    handle(libc::SIGABRT, address(on_abort));
    // SAFETY: the function is in a library that is never unloaded.
    unsafe { libc::atexit(on_exit) };
    Ok(())
}

pub(super) fn size() -> (usize, usize) {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    super::usable_size(size.ws_col, size.ws_row)
}

/// Returns whether there is a keyboard.
pub(super) fn set_raw(is_raw: bool) -> bool {
    let Some((file, found)) = DEVICE.get().and_then(|device| device.keyboard.as_ref()) else {
        return false;
    };
    if IS_RAW.swap(is_raw, SeqCst) != is_raw {
        let mut modes = *found;
        // SAFETY: the descriptor is open, and `modes` is a whole `termios`.
        unsafe {
            if is_raw {
                libc::cfmakeraw(&mut modes);
                // Printed lines still need their carriage returns.
                modes.c_oflag = found.c_oflag;
            } else {
                // Reports that are still on their way must not reach the shell.
                libc::tcflush(file.as_raw_fd(), libc::TCIFLUSH);
            }
            libc::tcsetattr(file.as_raw_fd(), libc::TCSANOW, &modes);
        }
        forward(NUDGE);
    }
    true
}

pub(super) fn set_alternate_screen(is_on: bool) {
    IS_ON_ALTERNATE_SCREEN.store(is_on, SeqCst);
}

/// Writes to stdout past Rust's lock and buffer, so that a signal handler may call it.
pub(super) fn write(text: &str) {
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        // SAFETY: the pointer and the length are those of a live slice.
        let written = unsafe { libc::write(libc::STDOUT_FILENO, rest.as_ptr().cast(), rest.len()) };
        match (usize::try_from(written), io::Error::last_os_error().kind()) {
            (Ok(written), _) => rest = &rest[written..],
            (_, ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                std::thread::sleep(Duration::from_millis(1));
            }
            _ => return,
        }
    }
}

/// Gives the terminal back without knowing what it shows.
pub(super) fn reset() {
    write(RESET);
    write(if IS_ON_ALTERNATE_SCREEN.swap(false, SeqCst) { "\x1b[?1049l" } else { "\n" });
    set_raw(false);
}

pub(super) fn request_redraw() {
    forward(libc::SIGWINCH);
}

/// Returns when the process is continued.
pub(super) fn stop(with_job: bool) {
    if with_job {
        handle(libc::SIGTSTP, libc::SIG_IGN);
        // SAFETY: it takes no pointers.
        unsafe { libc::kill(0, libc::SIGTSTP) };
    }
    handle(libc::SIGTSTP, libc::SIG_DFL);
    // SAFETY: it takes no pointers. Unlike `kill`, it stops this thread before it returns.
    unsafe { libc::raise(libc::SIGTSTP) };
    handle(libc::SIGTSTP, address(forward));
}

/// Which of the descriptors can be read. macOS cannot `poll` a terminal, so this uses `select`.
fn readable<const N: usize>(
    fds: [Option<c_int>; N],
    timeout: Option<Duration>,
) -> Option<[bool; N]> {
    let fds = fds.map(|fd| fd.filter(|&fd| (fd as usize) < libc::FD_SETSIZE));
    let mut time =
        timeout.map(|time| libc::timeval { tv_sec: 0, tv_usec: time.subsec_micros() as _ });
    let (time, none) =
        (time.as_mut().map_or(std::ptr::null_mut(), |time| time), std::ptr::null_mut());
    // SAFETY: all zeroes is an empty set, and every descriptor is within its size.
    unsafe {
        let mut set: libc::fd_set = std::mem::zeroed();
        fds.iter().flatten().for_each(|&fd| libc::FD_SET(fd, &mut set));
        let end = fds.iter().flatten().max().map_or(0, |last| last + 1);
        (libc::select(end, &mut set, none, none, time) >= 0)
            .then(|| fds.map(|fd| fd.is_some_and(|fd| libc::FD_ISSET(fd, &set))))
    }
}

/// Sleeps until something happens, or for the timeout, which is under a second.
pub(super) fn wait(timeout: Option<Duration>) -> DeviceEvent {
    let Some(Device { keyboard, signals, .. }) = DEVICE.get() else { return DeviceEvent::Silence };
    let mut buffer = [0; 4096];
    loop {
        let is_open = IS_RAW.load(SeqCst) && !IS_HUNG_UP.load(SeqCst);
        let keys = keyboard.as_ref().map(|each| &each.0).filter(|_| is_open);
        let fds = [Some(signals.0.as_raw_fd()), keys.map(File::as_raw_fd)];
        match (readable(fds, timeout), keys) {
            (Some([true, _]), _) if (&signals.0).read_exact(&mut buffer[..1]).is_ok() => {
                return match c_int::from(buffer[0]) {
                    NUDGE => continue,
                    libc::SIGWINCH => DeviceEvent::Redraw,
                    libc::SIGTSTP => DeviceEvent::Stop,
                    signal => DeviceEvent::End(signal),
                };
            }
            (Some([_, true]), Some(mut keys)) => match keys.read(&mut buffer) {
                Ok(length @ 1..) => return DeviceEvent::Bytes(buffer[..length].to_vec()),
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                _ => {
                    IS_HUNG_UP.store(true, SeqCst);
                    return DeviceEvent::End(libc::SIGHUP);
                }
            },
            (Some(_), _) => return DeviceEvent::Silence,
            (None, _) => {}
        }
    }
}
