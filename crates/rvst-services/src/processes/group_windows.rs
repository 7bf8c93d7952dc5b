//! A child and the programs that it starts, as a job that ends when its handle closes.
#![allow(unsafe_code, reason = "the standard library has no jobs")]

use std::io;
use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};
use std::time::Duration;

use rvst_protocol::services::processes::Signal;
use windows_sys::Win32::System::JobObjects::*;
use windows_sys::Win32::System::Threading::CREATE_NO_WINDOW;

pub(super) struct Group(OwnedHandle);

impl Group {
    pub(super) fn spawn(command: &mut Command) -> io::Result<(Child, Self)> {
        let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
        // SAFETY: the new handle is ours, and the limits outlive the call that reads them.
        unsafe {
            let job = HandleOrNull::from_raw_handle(CreateJobObjectW(null(), null()));
            let job = OwnedHandle::try_from(job).map_err(|_| io::Error::last_os_error())?;
            let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
            SetInformationJobObject(job.as_raw_handle(), class, (&raw const limits).cast(), size);
            let child = command.creation_flags(CREATE_NO_WINDOW).spawn()?;
            AssignProcessToJobObject(job.as_raw_handle(), child.as_raw_handle());
            Ok((child, Self(job)))
        }
    }

    pub(super) fn wait(&self, mut child: Child) -> i32 {
        child.wait().ok().and_then(|status| status.code()).unwrap_or(-1)
    }

    /// Any signal ends a job at once.
    pub(super) fn await_leader(&self, _: Duration) {}

    pub(super) fn is_alive(&self) -> bool {
        let mut counts = JOBOBJECT_BASIC_ACCOUNTING_INFORMATION::default();
        let (class, size) = (JobObjectBasicAccountingInformation, size_of_val(&counts) as u32);
        // SAFETY: the handle is open, and the counts are as large as is said.
        unsafe {
            QueryInformationJobObject(
                self.0.as_raw_handle(),
                class,
                (&raw mut counts).cast(),
                size,
                null_mut(),
            )
        };
        counts.ActiveProcesses > 0
    }

    pub(super) fn signal(&self, signal: Signal) {
        let number = match signal {
            Signal::SIGHUP => 1,
            Signal::SIGINT => 2,
            Signal::SIGKILL => 9,
            Signal::SIGTERM => 15,
        };
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(self.0.as_raw_handle(), 128 + number) };
    }
}
