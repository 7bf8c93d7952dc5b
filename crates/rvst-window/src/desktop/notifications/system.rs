//! Notifications on macOS and Windows, which say nothing of a notification once it shows.

use super::{Listener, Notice, NoticeEvent, NoticeSender as Sender};

pub(super) struct Server {
    app: Sender,
    listener: Listener,
}

impl Server {
    pub(super) fn new(app: Sender, listener: Listener) -> Self {
        introduce(&app);
        Self { app, listener }
    }

    pub(super) fn show(&mut self, notice: &Notice) -> notify_rust::error::Result<()> {
        let mut notification = notify_rust::Notification::new();
        notification.appname(&self.app.name).summary(&notice.title).body(&notice.body);
        #[cfg(windows)]
        notification.app_id(&self.app.id);
        notification.show()?;
        (self.listener)(notice.id, NoticeEvent::Show);
        Ok(())
    }

    /// The system takes it away in its own time.
    pub(super) fn close(&mut self, _id: u32) {}
}

/// Without this, the library asks the user where an app named "use_default" is.
#[cfg(target_os = "macos")]
fn introduce(app: &Sender) {
    // It fails outside a bundle, and for every page but the first.
    let _ = notify_rust::set_application(&app.id);
}

/// Windows shows no toast from an id that it has no name for.
/// <https://learn.microsoft.com/windows/apps/design/shell/tiles-and-notifications/send-local-toast-other-apps>
#[cfg(windows)]
#[allow(unsafe_code, reason = "no library that RVST has makes this call")]
fn introduce(app: &Sender) {
    use windows_sys::Win32::System::Registry::{HKEY_CURRENT_USER, REG_SZ, RegSetKeyValueW};
    let wide = |text: &str| text.encode_utf16().chain([0]).collect::<Vec<_>>();
    let key = wide(&format!(r"Software\Classes\AppUserModelId\{}", app.id));
    let (value, name) = (windows_sys::w!("DisplayName"), wide(&app.name));
    let (bytes, size) = (name.as_ptr().cast(), size_of_val(&*name) as u32);
    // SAFETY: each text ends with a zero, and outlives the call.
    unsafe { RegSetKeyValueW(HKEY_CURRENT_USER, key.as_ptr(), value, REG_SZ, bytes, size) };
}
