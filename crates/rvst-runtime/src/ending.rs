//! Ends the process from any thread, whatever the others are doing.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::Config;

static HOST_HOOK: OnceLock<fn()> = OnceLock::new();
static RELAUNCH: OnceLock<(PathBuf, Vec<OsString>)> = OnceLock::new();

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
pub(crate) fn relaunch_at_exit(config: &Config) -> io::Result<()> {
    let mut args: Vec<_> = std::env::args_os().skip(1).collect();
    let program = match config.package() {
        // An update replaces this program, and not the Node that it has put before the app's arguments.
        Some(package) => {
            args.drain(..args.len().saturating_sub(config.args.len()));
            package.to_owned()
        }
        None => {
            let program = std::env::current_exe()?;
            // That is what Linux calls a program whose file has been replaced.
            let replaced = program.to_str().and_then(|path| path.strip_suffix(" (deleted)"));
            replaced.map(PathBuf::from).unwrap_or(program)
        }
    };
    RELAUNCH.get_or_init(|| (program, args));
    Ok(())
}

fn start_again(program: &Path, args: &[OsString]) -> io::Result<()> {
    let mut command = Command::new(program);
    command.args(args);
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
    if let Some((program, args)) = RELAUNCH.get()
        && let Err(cause) = start_again(program, args)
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
