//! Has Xlib keep its table of compose keys, which it otherwise parses for 20 ms at every start.
#![allow(unsafe_code, reason = "Xlib takes this setting only from the environment")]

const VARIABLE: &str = "XCOMPOSECACHE";

/// Must run before the app and its window have threads of their own.
pub(crate) fn enable() {
    if !cfg!(target_os = "linux") || std::env::var_os(VARIABLE).is_some() {
        return;
    }
    let Some(folder) = dirs::cache_dir().map(|cache| cache.join("rvst/compose")) else { return };
    if std::fs::create_dir_all(&folder).is_ok() {
        // SAFETY: a packaged app has one thread so far. Node's others wait for work, and Node sets
        // variables from this thread itself.
        unsafe { std::env::set_var(VARIABLE, folder) }
    }
}
