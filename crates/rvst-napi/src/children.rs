//! Ends the child processes of a page that has gone, whose event loop can no longer wait for them.
#![allow(unsafe_code, reason = "the standard library waits only for children of its own")]

use std::time::{Duration, Instant};

use napi_derive::napi;

const PATIENCE: Duration = Duration::from_secs(1);

/// Waits for children that have been sent `SIGTERM`, and kills those that stay.
#[napi(catch_unwind)]
pub fn reap_children(mut pids: Vec<i32>) {
    // SAFETY: no status is asked for.
    let is_running = |pid, flags| unsafe { libc::waitpid(pid, std::ptr::null_mut(), flags) == 0 };
    let deadline = Instant::now() + PATIENCE;
    while !pids.is_empty() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(1));
        pids.retain(|&pid| pid > 0 && is_running(pid, libc::WNOHANG));
    }
    for pid in pids {
        // SAFETY: it takes no pointers, and the number is still that child's.
        unsafe { libc::kill(pid, libc::SIGKILL) };
        is_running(pid, 0);
    }
}
