//! Tells the app that the user is logging off or that the display has gone, while it can still save.

use std::cell::OnceCell;

use rvst_traits::{SessionEnd, ShellError};

type Listener = Box<dyn Fn(SessionEnd)>;

thread_local! {
    static LISTENER: OnceCell<Listener> = const { OnceCell::new() };
}

/// Call it on the windows' thread.
pub(crate) fn listen(listener: Listener) {
    LISTENER.with(|slot| _ = slot.set(listener));
}

pub(crate) fn announce(end: SessionEnd) {
    LISTENER.with(|slot| _ = slot.get().map(|listener| listener(end)));
}

pub(crate) fn lost_display() -> ShellError {
    ShellError::Window("its display went away".to_owned())
}

/// Left alone, Xlib ends the process the moment that its connection breaks.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "Xlib's interface is C")]
pub(crate) fn watch_xlib() {
    use x11_dl::xlib::{Display, Xlib};

    extern "C" fn on_broken_connection(_: *mut Display) -> std::ffi::c_int {
        announce(SessionEnd::Failed(lost_display()));
        0
    }
    if let Ok(xlib) = Xlib::open() {
        // SAFETY: the handler has the signature that Xlib asks for, and makes no call to it.
        unsafe { (xlib.XSetIOErrorHandler)(Some(on_broken_connection)) };
    }
}

/// Windows sends the news straight to each window's procedure, and winit does not pass it on.
#[cfg(windows)]
#[allow(unsafe_code, reason = "the system's interface is C")]
pub(crate) fn watch(window: windows_sys::Win32::Foundation::HWND) {
    use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
    use windows_sys::Win32::UI::Shell::{DefSubclassProc, SetWindowSubclass};
    use windows_sys::Win32::UI::WindowsAndMessaging::WM_ENDSESSION;

    unsafe extern "system" fn procedure(
        window: HWND,
        message: u32,
        is_ending: WPARAM,
        reason: LPARAM,
        _: usize,
        _: usize,
    ) -> LRESULT {
        if message == WM_ENDSESSION && is_ending != 0 {
            announce(SessionEnd::LoggedOff);
        }
        // SAFETY: these are the arguments that the system gave.
        unsafe { DefSubclassProc(window, message, is_ending, reason) }
    }
    // SAFETY: the window was made on this thread, and the procedure keeps no data.
    unsafe { SetWindowSubclass(window, Some(procedure), 0, 0) };
}
