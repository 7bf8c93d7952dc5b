//! Turns the signals that ask a process to end, as logging off sends them, into `pagehide`.
#![allow(unsafe_code, reason = "signal-hook cannot take a signal from another handler")]

use std::sync::Arc;

use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int};
use signal_hook::iterator::Signals;

use super::App;
use crate::ending;
use crate::window::Insistence;

/// Takes a signal from Node, whose handler ends the process at once and which signal-hook would
/// call first. One that is ignored, as under `nohup`, stays so.
fn claim(signal: c_int) -> bool {
    // SAFETY: neither action is a function.
    unsafe {
        let was_ignored = libc::signal(signal, SIG_DFL) == SIG_IGN;
        if was_ignored {
            libc::signal(signal, SIG_IGN);
        }
        !was_ignored
    }
}

pub(super) fn listen(app: Arc<App>) {
    let claimed = [SIGTERM, SIGINT, SIGHUP].into_iter().filter(|&signal| claim(signal));
    let Ok(mut signals) = Signals::new(claimed) else { return };
    std::thread::spawn(move || {
        let mut first: Option<Insistence> = None;
        for signal in &mut signals {
            ending::end_by_signal(signal);
            let (app, status) = (app.clone(), ending::status_of_signal(signal));
            match &first {
                None => drop(std::thread::spawn(move || app.quit_process(status, || {}))),
                // Logging off sends several signals, and only Control+C is a person's.
                Some(first) if signal == SIGINT && first.is_repeated() => ending::exit(status),
                Some(_) => {}
            }
            first.get_or_insert_with(Insistence::begin);
        }
    });
}
