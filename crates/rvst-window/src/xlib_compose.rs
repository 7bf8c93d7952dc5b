//! Has Xlib keep its table of compose sequences, which it would parse for 20 ms at every start.
#![allow(unsafe_code, reason = "Xlib takes this setting only from the environment")]

use std::env::var_os;
use std::os::unix::fs::DirBuilderExt;

const VARIABLE: &str = "XCOMPOSECACHE";

/// Call it before starting any thread that might read the environment.
pub fn use_compose_cache() {
    let is_set = |name| var_os(name).is_some_and(|value| !value.is_empty());
    // Xlib would not notice an edit to a file that the user's own table includes.
    let has_own_table = is_set("XCOMPOSEFILE")
        || dirs::home_dir().is_none_or(|home| home.join(".XCompose").exists());
    if !is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") || is_set(VARIABLE) || has_own_table {
        return;
    }
    let Some(folder) = dirs::cache_dir().map(|cache| cache.join("rvst/compose")) else { return };
    // An equals sign would end the folder's name.
    let is_usable = !folder.as_os_str().as_encoded_bytes().contains(&b'=')
        && std::fs::DirBuilder::new().recursive(true).mode(0o700).create(&folder).is_ok();
    if is_usable {
        // SAFETY: no thread of ours runs yet, and this is what `process.env` does under Node.
        unsafe { std::env::set_var(VARIABLE, folder) };
    }
}
