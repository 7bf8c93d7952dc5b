//! Has SQLite lock open files, and not processes.
//!
//! A process loses its POSIX locks on a file whenever it closes any handle to it, as an app does
//! that backs up its data folder: <https://sqlite.org/howtocorrupt.html#posix_close_bug>. Open file
//! description locks last, and still exclude programs that take the older kind.
#![allow(unsafe_code, reason = "it stands in for a system call")]

use std::ffi::{c_int, c_void};
use std::sync::Once;

use rusqlite::ffi;

/// Call this before a connection opens.
pub(super) fn install() {
    static INSTALLED: Once = Once::new();
    // SAFETY: the default VFS lives as long as the process, and no connection is using it yet.
    // SQLite calls the replacement with the arguments of `fcntl`.
    INSTALLED.call_once(|| unsafe {
        let vfs = ffi::sqlite3_vfs_find(std::ptr::null());
        if let Some(replace) = vfs.as_ref().and_then(|vfs| vfs.xSetSystemCall) {
            let call = std::mem::transmute::<*const (), unsafe extern "C" fn()>(fcntl as *const ());
            replace(vfs, c"fcntl".as_ptr(), Some(call));
        }
    });
}

unsafe extern "C" fn fcntl(
    file: c_int,
    command: c_int,
    // There a variadic argument comes on the stack, so the six other registers are passed over.
    #[cfg(all(target_os = "macos", target_arch = "aarch64"))] _: u128,
    #[cfg(all(target_os = "macos", target_arch = "aarch64"))] _: u128,
    #[cfg(all(target_os = "macos", target_arch = "aarch64"))] _: u128,
    argument: *mut c_void,
) -> c_int {
    let lasting = match command {
        libc::F_GETLK => Some(libc::F_OFD_GETLK),
        libc::F_SETLK => Some(libc::F_OFD_SETLK),
        libc::F_SETLKW => Some(libc::F_OFD_SETLKW),
        _ => None,
    };
    // SAFETY: the argument is what SQLite meant for `fcntl`, which for a lock is a `flock`.
    unsafe {
        if let Some(lasting) = lasting {
            (*argument.cast::<libc::flock>()).l_pid = 0;
            let result = libc::fcntl(file, lasting, argument);
            let cause = std::io::Error::last_os_error().raw_os_error();
            // Some file systems have only the older kind.
            if result != -1 || !matches!(cause, Some(libc::EINVAL | libc::ENOTSUP)) {
                return result;
            }
        }
        libc::fcntl(file, command, argument)
    }
}
