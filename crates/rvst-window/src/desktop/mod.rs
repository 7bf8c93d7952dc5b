//! What the desktop offers beside the window. Each part connects on first use.

#[cfg(target_os = "macos")]
pub(crate) mod app_delegate;
#[cfg(target_os = "linux")]
pub(crate) mod appearance;
#[cfg(target_os = "linux")]
pub(crate) mod bus;
pub(crate) mod clipboard;
pub(crate) mod dialog;
pub(crate) mod file_manager;
pub(crate) mod notifications;
#[cfg(not(target_os = "linux"))]
pub(crate) mod preferences;
#[cfg_attr(target_os = "linux", path = "shortcuts/freedesktop.rs")]
#[cfg_attr(not(target_os = "linux"), path = "shortcuts/system.rs")]
pub(crate) mod shortcuts;
#[cfg(not(target_os = "linux"))]
pub(crate) mod system_menu;
#[cfg_attr(target_os = "linux", path = "tray/status_notifier.rs")]
#[cfg_attr(not(target_os = "linux"), path = "tray/system.rs")]
pub(crate) mod tray;
