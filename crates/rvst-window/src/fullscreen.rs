//! Puts a window on the full screen, and tells whether it is there.
//!
//! On X11 winit only remembers what it last asked for, although the window manager can change it at
//! any time. There the window's own state is read and written.

use winit::window::{Fullscreen, Window};

/// Asks the desktop, which answers later.
pub fn set_fullscreen(window: &Window, enabled: bool) {
    #[cfg(target_os = "linux")]
    if x11::ask(window, enabled).is_some() && (enabled || window.fullscreen().is_none()) {
        return;
    }
    window.set_fullscreen(enabled.then_some(Fullscreen::Borderless(None)));
}

/// Whether the desktop has granted it.
pub fn is_fullscreen(window: &Window) -> bool {
    #[cfg(target_os = "linux")]
    if let Some(is_granted) = x11::read(window) {
        return is_granted;
    }
    window.fullscreen().is_some()
}

/// <https://specifications.freedesktop.org/wm-spec/latest/ar01s05.html#id-1.6.8>
#[cfg(target_os = "linux")]
mod x11 {
    use std::sync::OnceLock;

    use winit::platform::wayland::WindowExtWayland;
    use winit::window::Window;
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::{AtomEnum, ClientMessageEvent, ConnectionExt, EventMask};
    use x11rb::rust_connection::RustConnection;

    x11rb::atom_manager! {
        Atoms: AtomsCookie { _NET_WM_STATE, _NET_WM_STATE_FULLSCREEN, }
    }

    struct Display {
        connection: RustConnection,
        root: u32,
        atoms: Atoms,
    }

    static DISPLAY: OnceLock<Option<Display>> = OnceLock::new();

    /// Nothing for a window that no window manager holds yet, whose wish winit keeps.
    fn find(window: &Window) -> Option<(&'static Display, u32)> {
        if window.xdg_toplevel().is_some() || window.is_visible() != Some(true) {
            return None;
        }
        let display = DISPLAY.get_or_init(|| {
            let (connection, screen) = x11rb::connect(None).ok()?;
            let atoms = Atoms::new(&connection).ok()?.reply().ok()?;
            Some(Display { root: connection.setup().roots.get(screen)?.root, connection, atoms })
        });
        Some((display.as_ref()?, u64::from(window.id()).try_into().ok()?))
    }

    pub(super) fn ask(window: &Window, enabled: bool) -> Option<()> {
        const FROM_APPLICATION: u32 = 1;
        let (Display { connection, root, atoms }, id) = find(window)?;
        let data = [enabled.into(), atoms._NET_WM_STATE_FULLSCREEN, 0, FROM_APPLICATION, 0];
        let message = ClientMessageEvent::new(32, id, atoms._NET_WM_STATE, data);
        let listeners = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        connection.send_event(false, *root, listeners, message).ok()?.check().ok()
    }

    pub(super) fn read(window: &Window) -> Option<bool> {
        // Most apps never need the connection.
        let is_narrow = || Some(window.inner_size().width < window.current_monitor()?.size().width);
        if DISPLAY.get().is_none() && window.fullscreen().is_none() && is_narrow()? {
            return None;
        }
        let (Display { connection, atoms, .. }, id) = find(window)?;
        let asked = connection.get_property(false, id, atoms._NET_WM_STATE, AtomEnum::ATOM, 0, 64);
        let states = asked.ok()?.reply().ok()?;
        Some(states.value32().into_iter().flatten().any(|it| it == atoms._NET_WM_STATE_FULLSCREEN))
    }
}
