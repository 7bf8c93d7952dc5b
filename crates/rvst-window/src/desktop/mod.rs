//! What the desktop offers beside the window. Each part connects on first use.

#[cfg(target_os = "linux")]
pub(crate) mod appearance;
#[cfg(target_os = "linux")]
pub(crate) mod bus;
pub(crate) mod clipboard;
pub(crate) mod dialog;
pub(crate) mod notifications;
