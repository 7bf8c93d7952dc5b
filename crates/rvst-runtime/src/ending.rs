//! Ends the process from any thread, whatever the others are doing.

use std::sync::OnceLock;

static HOST_HOOK: OnceLock<fn()> = OnceLock::new();

/// The signal that asked the process to end.
#[cfg(unix)]
static SIGNAL: OnceLock<i32> = OnceLock::new();

/// The status with which a shell reports Control+C.
pub(crate) const INTERRUPTED: i32 = status_of_signal(2);

/// The status with which a shell reports a signal.
pub(crate) const fn status_of_signal(signal: i32) -> i32 {
    128 + signal
}

/// Makes [`exit`] die of this signal, so that whoever sent it sees that it worked.
#[cfg(unix)]
pub(crate) fn end_by_signal(signal: i32) {
    SIGNAL.get_or_init(|| signal);
}

/// Lets the process's host undo what its own exit handlers would have.
pub fn set_hook(hook: fn()) {
    HOST_HOOK.get_or_init(|| hook);
}

/// Gives the terminal back and ends the process, with no library's exit handlers.
///
/// Those of Node and of GPU drivers free what other threads still use, which then crash or hang.
pub fn exit(status: i32) -> ! {
    rvst_terminal::tty::restore();
    HOST_HOOK.get().inspect(|hook| hook());
    terminate(status)
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "the standard library always runs the exit handlers")]
fn terminate(status: i32) -> ! {
    SIGNAL.get().inspect(|&&signal| _ = signal_hook::low_level::emulate_default_handler(signal));
    // SAFETY: it takes no pointers.
    unsafe { libc::_exit(status) }
}

#[cfg(not(unix))]
#[allow(clippy::disallowed_methods, reason = "Windows stops the other threads first")]
fn terminate(status: i32) -> ! {
    std::process::exit(status)
}
