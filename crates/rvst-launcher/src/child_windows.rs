//! Runs a program as if it took this process's place, which on Windows it cannot.
#![allow(unsafe_code, reason = "the standard library has no jobs")]

use std::io;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Command, ExitStatus};
use std::ptr::null;

use windows_sys::Win32::System::JobObjects::*;
use windows_sys::Win32::System::Threading::CREATE_NO_WINDOW;

/// The child ends if this process is killed. What the child starts, such as a relaunch, does not.
pub(crate) fn run(command: &mut Command) -> io::Result<ExitStatus> {
    // A terminal app has a console, which the child must share. Otherwise it would open one.
    let has_console = std::fs::File::open("CONIN$").is_ok();
    let mut child =
        command.creation_flags(if has_console { 0 } else { CREATE_NO_WINDOW }).spawn()?;
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags =
        JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
    let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
    // SAFETY: the limits outlive the call that reads them, and the job's handle is never closed.
    unsafe {
        let job = CreateJobObjectW(null(), null());
        SetInformationJobObject(job, class, (&raw const limits).cast(), size);
        AssignProcessToJobObject(job, child.as_raw_handle());
    }
    child.wait()
}
