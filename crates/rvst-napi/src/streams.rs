//! Leaves the standard streams as they were found, as Node's own exit handler does.

#![allow(unsafe_code, reason = "the C library has no safe interface to these")]

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;

use libc::{F_GETFL, F_SETFL, O_NONBLOCK, fcntl};

const STREAMS: [c_int; 3] = [libc::STDIN_FILENO, libc::STDOUT_FILENO, libc::STDERR_FILENO];

static FOUND_FLAGS: OnceLock<[c_int; 3]> = OnceLock::new();

/// Call this before an app can have used them.
pub(crate) fn restore_at_exit() {
    FOUND_FLAGS.get_or_init(|| STREAMS.map(flags));
    rvst_runtime::ending::set_hook(|| {
        make_blocking_again();
        leave_raw_mode();
    });
}

/// Has every bit set if the stream is closed.
fn flags(stream: c_int) -> c_int {
    // SAFETY: it takes no pointers.
    unsafe { fcntl(stream, F_GETFL) }
}

/// Node makes a pipe non-blocking, for every process that shares it.
fn make_blocking_again() {
    for (stream, found) in STREAMS.into_iter().zip(FOUND_FLAGS.get().into_iter().flatten()) {
        if found & O_NONBLOCK == 0 {
            // SAFETY: it takes no pointers.
            unsafe { fcntl(stream, F_SETFL, flags(stream) & !O_NONBLOCK) };
        }
    }
}

/// Undoes `process.stdin.setRawMode`.
fn leave_raw_mode() {
    // SAFETY: libuv's function has this signature, and may be called from any thread.
    unsafe {
        let address = libc::dlsym(libc::RTLD_DEFAULT, c"uv_tty_reset_mode".as_ptr());
        let reset = std::mem::transmute::<*mut c_void, Option<extern "C" fn() -> c_int>>(address);
        reset.inspect(|reset| _ = reset());
    }
}
