//! Keeps Xlib from parsing its table of compose sequences, which takes 20 ms at every start.
//!
//! xkbcommon reads the same table in a fifth of the time, and winit composes with that, as it does
//! on Wayland. Given a file that is missing, Xlib goes without and xkbcommon looks further.
#![allow(unsafe_code, reason = "Xlib takes this setting only from the environment")]

use std::env::var_os;

const VARIABLE: &str = "XCOMPOSEFILE";
const NO_FILE: &str = "/dev/null/compose";

/// Call it before a window is opened, and before any thread that reads the environment starts.
pub(crate) fn skip_xlib_compose() {
    if var_os("DISPLAY").is_some() && var_os(VARIABLE).is_none() {
        // SAFETY: no such thread of ours runs yet, and `process.env` does the same under Node.
        unsafe { std::env::set_var(VARIABLE, NO_FILE) };
    }
}

/// Undoes that, before the app runs and any program can inherit it.
pub(crate) fn restore_environment() {
    if var_os(VARIABLE).is_some_and(|file| file == NO_FILE) {
        // SAFETY: it is the last variable, so no other moves, and the C library frees none.
        unsafe { std::env::remove_var(VARIABLE) };
    }
}
