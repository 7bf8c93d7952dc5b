//! Drives an app by harness commands, from a thread other than the app's.

pub(crate) mod harness;
mod once;
pub mod registry;
mod remote;

pub(crate) use remote::Link;
pub use remote::{Ended, Remote};

use crate::Control;

pub(crate) fn start(control: Control, remote: Remote) {
    if !matches!(control, Control::None) {
        crate::output::reserve_stdout();
    }
    match control {
        Control::None => {}
        Control::Harness => drop(std::thread::spawn(move || harness::serve(&remote))),
        Control::Once { settle, command, print } => {
            std::thread::spawn(move || {
                remote.quit(remote.answering(|| once::run(&remote, settle, command, &print)));
            });
        }
    }
}
