//! Ends the process from any thread, whatever the others are doing.

use std::sync::OnceLock;

static HOST_HOOK: OnceLock<fn()> = OnceLock::new();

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
    // SAFETY: it takes no pointers.
    unsafe { libc::_exit(status) }
}

#[cfg(not(unix))]
#[allow(clippy::disallowed_methods, reason = "Windows stops the other threads first")]
fn terminate(status: i32) -> ! {
    std::process::exit(status)
}
