//! The two pipes that `rvst dev` starts its app with, after the standard streams.
#![allow(unsafe_code, reason = "they are known only by their numbers")]

use std::fs::File;

/// The one from the server, and the one to it. Call it once.
pub(crate) fn take() -> [File; 2] {
    // SAFETY: nothing else in this process knows of them.
    [3, 4].map(|number| unsafe {
        #[cfg(unix)]
        return std::os::fd::FromRawFd::from_raw_fd(number);
        #[cfg(windows)]
        return std::os::windows::io::FromRawHandle::from_raw_handle(
            libc::get_osfhandle(number) as _
        );
    })
}
