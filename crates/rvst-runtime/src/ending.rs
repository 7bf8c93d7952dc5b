//! Ends the process from any thread, whatever the others are doing.

use std::io;
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

static HOST_HOOK: OnceLock<fn()> = OnceLock::new();
static RELAUNCHES: AtomicBool = AtomicBool::new(false);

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

/// Makes [`exit`] run the program again, with the same arguments.
pub(crate) fn relaunch_at_exit() {
    RELAUNCHES.store(true, Ordering::Relaxed);
}

fn start_again() -> io::Result<()> {
    // That is what Linux calls a program whose file has been replaced, as by an update.
    let program = std::env::current_exe()?;
    let replaced = program.to_str().and_then(|path| path.strip_suffix(" (deleted)"));
    let mut command = Command::new(replaced.map_or(&*program, std::path::Path::new));
    command.args(std::env::args_os().skip(1));
    #[cfg(unix)]
    {
        for stream in 0..3 {
            #[allow(unsafe_code, reason = "Node has marked the standard streams to close")]
            // SAFETY: it takes no pointers.
            unsafe {
                libc::fcntl(stream, libc::F_SETFD, 0)
            };
        }
        Err(std::os::unix::process::CommandExt::exec(&mut command))
    }
    #[cfg(not(unix))]
    command.spawn().map(drop)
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
    rvst_services::processes::kill_all();
    HOST_HOOK.get().inspect(|hook| hook());
    if RELAUNCHES.load(Ordering::Relaxed)
        && let Err(cause) = start_again()
    {
        crate::output::log(&format!("rvst: cannot start the app again: {cause}"));
    }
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
