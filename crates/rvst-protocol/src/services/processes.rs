//! `shell.run` and `shell.spawn`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::service::service;
use crate::{Bytes, Error};

service! {
    /// Runs other programs. Script numbers each child, and hears of it in `process` messages.
    Processes {
        /// Starts a program, and answers its process id.
        json spawn(child: u32, program: Program) -> u32;
        /// Asks for the next piece of output. Nothing is read before, which holds the child back.
        json read(child: u32, pipe: Pipe);
        /// The piece that was announced. It is empty at the end.
        json take(child: u32, pipe: Pipe) -> Bytes;
        /// Closes a pipe, so that the child's writes to it fail.
        json stop_reading(child: u32, pipe: Pipe);
        /// Queues input. A `written` event follows.
        json write(child: u32) with bytes;
        /// Ends the input, after what is queued.
        json end_input(child: u32);
        /// Signals the child, and the programs that it has started.
        json kill(child: u32, signal: Signal);
    }
}

/// What to start.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Program {
    /// A path, or a name that is looked up on the `PATH`.
    pub name: String,
    /// Each reaches it as it is.
    pub args: Vec<String>,
    /// The folder that it starts in.
    pub cwd: Option<PathBuf>,
    /// Changes to the app's environment. Null removes a variable.
    pub env: BTreeMap<String, Option<String>>,
}

/// One of a child's outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Pipe {
    Stdout,
    Stderr,
}

/// On Windows each of them ends the child at once.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, clippy::upper_case_acronyms, reason = "they are POSIX's")]
pub enum Signal {
    SIGHUP,
    SIGINT,
    SIGKILL,
    SIGTERM,
}

/// News of a child.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "type", content = "data", rename_all = "camelCase")]
pub enum ProcessEvent {
    /// A piece of output can be taken.
    Output(Pipe),
    /// The earliest queued input has been written, or has failed.
    Written(Option<Error>),
    /// It has ended with this status, which for a signal is 128 and its number.
    Exited(i32),
}
