//! Writes to the process's streams. A closed stream is no error, and an app's text stays text.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::sync::{Mutex, OnceLock, PoisonError};

/// What was the process's stdout, once that has been reserved.
static RESULTS: OnceLock<Mutex<File>> = OnceLock::new();

/// Spells out control characters, so that no escape sequence reaches a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && !matches!(character, '\n' | '\t') {
            let _ = write!(shown, "\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Writes a line to stderr, clear of an app that is drawn in the same terminal.
pub fn log(text: &str) {
    let text = printable(text);
    if !rvst_terminal::tty::print_error(&format!("{text}\n")) {
        write_line(&mut std::io::stderr().lock(), &text);
    }
}

/// Writes a line to stdout as it is, and says whether anybody is still reading.
pub(crate) fn print(text: &str) -> bool {
    match RESULTS.get() {
        Some(results) => {
            write_line(&mut *results.lock().unwrap_or_else(PoisonError::into_inner), text)
        }
        None => write_line(&mut std::io::stdout().lock(), text),
    }
}

/// Keeps stdout for [`print`]. What the app or its children write there goes to stderr, so that
/// nobody takes it for a reply.
pub(crate) fn reserve_stdout() {
    #[cfg(unix)]
    if let Ok(results) = std::os::fd::AsFd::as_fd(&std::io::stdout()).try_clone_to_owned()
        && RESULTS.set(Mutex::new(results.into())).is_ok()
    {
        #[allow(unsafe_code, reason = "the standard library cannot replace a stream")]
        // SAFETY: it takes no pointers, and stdout stays open.
        unsafe {
            libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO)
        };
    }
}

/// Prints a message and ends the process as a failure.
pub fn fail(message: &str) -> ! {
    log(&format!("rvst: {message}"));
    crate::ending::exit(1)
}

fn write_line(stream: &mut impl Write, text: &str) -> bool {
    let line = [text, "\n"].concat();
    let mut rest = line.as_bytes();
    loop {
        let step = if rest.is_empty() { stream.flush().map(|()| 0) } else { stream.write(rest) };
        match step {
            Ok(0) => return rest.is_empty(),
            Ok(written) => rest = &rest[written..],
            Err(error) => {
                if !wait_if_busy(&error) {
                    return false;
                }
            }
        }
    }
}

/// Node may leave a standard stream non-blocking, so being told to try again is no failure.
pub(crate) fn wait_if_busy(error: &std::io::Error) -> bool {
    let busy = matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted);
    if busy {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    busy
}
