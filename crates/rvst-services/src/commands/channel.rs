//! The two pipes between an app and the program that serves its commands.
//!
//! The program inherits them, and finds their numbers in its environment, so that its standard
//! streams stay its own. A call is the line `[id, name, args]`, and its answer `[id, outcome]`.
#![allow(unsafe_code, reason = "the standard library hands a child only its three streams")]

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Write};
use std::process::{Child, Command};
use std::sync::{Arc, Mutex};

use rvst_protocol::services::commands::{Rejection, RejectionCode};
use serde_json::{Value, json};

use super::{Commands, Outcome};
use crate::lock;

const VARIABLE: &str = "RVST_COMMAND_PIPES";

/// The program's ends of the pipes.
pub struct Channel {
    pub(super) calls: PipeReader,
    pub(super) answers: PipeWriter,
}

impl Channel {
    /// The channel that this program was started to serve, if any. It changes the environment.
    pub fn inherited() -> Option<Self> {
        let numbers = std::env::var(VARIABLE).ok()?;
        // SAFETY: `App::run` is documented to come before any other thread.
        unsafe { std::env::remove_var(VARIABLE) };
        let (calls, answers) = numbers.split_once(',')?;
        // SAFETY: `hand_to` has left them open for this process, and they are taken once.
        let take = |number: &str| unsafe { system::take(number.parse().ok()?) };
        Some(Self { calls: take(calls)?.into(), answers: take(answers)?.into() })
    }

    /// Answers calls until the app has ended.
    pub fn serve(self, commands: &Commands) {
        let answers = Arc::new(Mutex::new(self.answers));
        for line in BufReader::new(self.calls).lines().map_while(Result::ok) {
            let Ok((id, name, args)) = serde_json::from_str::<(u64, String, Value)>(&line) else {
                return;
            };
            let answers = answers.clone();
            let answer = move |outcome: Outcome| {
                let line = format!("{}\n", json!([id, outcome]));
                let _ = lock(&answers).write_all(line.as_bytes());
            };
            if let Err(error) = commands.start(name, args, answer.clone()) {
                answer(Err(Rejection { code: RejectionCode::Failed, message: error.to_string() }));
            }
        }
    }

    pub(super) fn hand_to(&self, mut command: Command) -> io::Result<Child> {
        let [calls, answers] = system::bequeath(self, &mut command)?;
        command.env(VARIABLE, format!("{calls},{answers}")).spawn()
    }
}

#[cfg(unix)]
mod system {
    use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
    use std::os::unix::process::CommandExt;

    use super::{Channel, Command, io};

    pub(super) fn bequeath(channel: &Channel, command: &mut Command) -> io::Result<[RawFd; 2]> {
        let ends = [channel.calls.as_raw_fd(), channel.answers.as_raw_fd()];
        // Control+C is for the app, which may still invoke commands in `pagehide`.
        command.process_group(0);
        // SAFETY: `fcntl` may be called between `fork` and `exec`.
        unsafe {
            command.pre_exec(move || match ends.map(|end| libc::fcntl(end, libc::F_SETFD, 0)) {
                [0, 0] => Ok(()),
                _ => Err(io::Error::last_os_error()),
            })
        };
        Ok(ends)
    }

    pub(super) unsafe fn take(end: RawFd) -> Option<OwnedFd> {
        // SAFETY: the caller owns it.
        unsafe {
            (libc::fcntl(end, libc::F_SETFD, libc::FD_CLOEXEC) == 0)
                .then(|| OwnedFd::from_raw_fd(end))
        }
    }
}

#[cfg(windows)]
mod system {
    use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle, RawHandle};
    use std::os::windows::process::CommandExt;

    use windows_sys::Win32::Foundation::{HANDLE_FLAG_INHERIT, SetHandleInformation};

    use super::{Channel, Command, io};

    const CREATE_NO_WINDOW: u32 = 0x0800_0000;

    pub(super) fn bequeath(channel: &Channel, command: &mut Command) -> io::Result<[usize; 2]> {
        let ends = [channel.calls.as_raw_handle(), channel.answers.as_raw_handle()];
        command.creation_flags(CREATE_NO_WINDOW);
        for end in ends {
            // SAFETY: the channel keeps it open.
            if unsafe { SetHandleInformation(end, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) } == 0 {
                return Err(io::Error::last_os_error());
            }
        }
        Ok(ends.map(|end| end as usize))
    }

    pub(super) unsafe fn take(end: usize) -> Option<OwnedHandle> {
        let end = end as RawHandle;
        // SAFETY: the caller owns it.
        unsafe {
            (SetHandleInformation(end, HANDLE_FLAG_INHERIT, 0) != 0)
                .then(|| OwnedHandle::from_raw_handle(end))
        }
    }
}
