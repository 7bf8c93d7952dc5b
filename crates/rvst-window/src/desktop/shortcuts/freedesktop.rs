//! Shortcuts on Linux. The `global-hotkey` crate would poll here, and has nothing for Wayland.

mod keysyms;
mod portal;
mod x11;

use rvst_traits::{Accelerator, ShellError, ShortcutListener};

pub(crate) fn set(
    id: u64,
    keys: Option<(Accelerator, ShortcutListener)>,
) -> Result<(), ShellError> {
    // A grab through XWayland hears nothing while one of Wayland's own programs has the focus.
    let is_wayland = std::env::var_os("WAYLAND_DISPLAY").is_some_and(|name| !name.is_empty());
    if is_wayland { portal::set(id, keys) } else { x11::set(id, keys) }
}

fn lacking(cause: impl ToString) -> ShellError {
    ShellError::Unsupported(format!("this desktop has no global shortcuts: {}", cause.to_string()))
}
