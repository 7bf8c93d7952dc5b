//! Drives an app by harness commands, from a thread other than the app's.

pub(crate) mod harness;
mod link;
mod once;
pub mod registry;
mod remote;

pub use link::Ended;
pub(crate) use link::Link;
pub use remote::Remote;

use crate::Control;

pub(crate) fn start(control: Control, remote: Remote) {
    match control {
        Control::None => {}
        Control::Harness => drop(std::thread::spawn(move || harness::serve(&remote))),
        Control::Once { settle, command, print } => {
            std::thread::spawn(move || {
                let status =
                    remote.app.link.answering(|| once::run(&remote, settle, command, &print));
                remote.app.quit_process(status, unresponsive);
            });
        }
    }
}

fn unresponsive() {
    crate::output::fail(crate::app::UNRESPONSIVE);
}
