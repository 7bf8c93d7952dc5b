//! A child and the programs that it starts, as a session of their own.
#![allow(unsafe_code, reason = "the standard library has no process groups")]

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::sync::{Condvar, Mutex};
use std::time::Duration;

use rvst_protocol::services::processes::Signal;

use crate::lock;

pub(super) struct Group {
    leader: libc::pid_t,
    is_leader_gone: Mutex<bool>,
    leader_left: Condvar,
}

fn send(target: libc::pid_t, signal: libc::c_int) -> bool {
    // SAFETY: it takes no pointers.
    unsafe { libc::kill(target, signal) == 0 }
}

impl Group {
    pub(super) fn spawn(command: &mut Command) -> io::Result<(Child, Self)> {
        // SAFETY: these calls take no pointers, and are safe between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                // With no terminal it cannot be stopped by a prompt that nobody sees.
                libc::setsid();
                #[cfg(target_os = "linux")]
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            })
        };
        let child = command.spawn()?;
        let leader = child.id() as libc::pid_t;
        Ok((child, Self { leader, is_leader_gone: false.into(), leader_left: Condvar::new() }))
    }

    pub(super) fn wait(&self, mut child: Child) -> i32 {
        let status = child.wait().ok();
        *lock(&self.is_leader_gone) = true;
        self.leader_left.notify_all();
        status.and_then(|it| it.code().or(it.signal().map(|signal| 128 + signal))).unwrap_or(-1)
    }

    pub(super) fn await_leader(&self, patience: Duration) {
        drop(
            self.leader_left
                .wait_timeout_while(lock(&self.is_leader_gone), patience, |gone| !*gone),
        );
    }

    /// A leader's number is given out again only once its group is empty, so one that is in use
    /// after the leader has gone is a stranger's.
    pub(super) fn is_alive(&self) -> bool {
        !*lock(&self.is_leader_gone) || (!send(self.leader, 0) && send(-self.leader, 0))
    }

    pub(super) fn signal(&self, signal: Signal) {
        let number = match signal {
            Signal::SIGHUP => libc::SIGHUP,
            Signal::SIGINT => libc::SIGINT,
            Signal::SIGKILL => libc::SIGKILL,
            Signal::SIGTERM => libc::SIGTERM,
        };
        if self.is_alive() {
            send(-self.leader, number);
        }
    }
}
